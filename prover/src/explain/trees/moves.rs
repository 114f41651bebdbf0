//! What is yet to be shown under a node.

use disputa_cert_format::internal::LiteralId;

use crate::explain::attempts::Goal;
use crate::explain::document::{Link, Node, Role};

/// Something to show, which is shown in full only the first time.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Move {
    /// The proponent's argument for a literal.
    Prove(LiteralId),
    /// The opponent's nth way to argue for a literal.
    Oppose(LiteralId, usize),
    WhyNot(Goal),
    /// A listed argument.
    Listed(Role, u32),
}

pub enum Branch {
    Move(Option<Link>, Move),
    /// A node that is never referred to, with its children.
    Made(Box<Node>, Vec<Branch>),
}

pub type Expansion = (Node, Vec<Branch>);
