//! The attacks that a player may use.

use disputa_cert_format::internal::Attack;

#[derive(Clone, Copy, Debug)]
pub struct Arsenal {
    pub notion: Attack,
    /// A violated denial attacks what it rests on.
    pub denials: bool,
}

impl Arsenal {
    pub fn of(notion: Attack) -> Arsenal {
        Arsenal {
            notion,
            denials: false,
        }
    }
}
