//! A conditional literal `L : C` in a body into a hidden premise.

use std::collections::HashSet;

use super::builder::Builder;
use super::parts::{names, variables};
use crate::language::hidden::Role;
use crate::language::ids::NameId;
use crate::language::input_error::Fault;
use crate::language::parse::tree::{Node, Tree};

impl Builder<'_> {
    /// With I for the other variables that L and C share, adds `#needed(G,I) :- C`,
    /// `#met(G,I) :- L` and `#met(G,I) :- not #needed(G,I)`, and returns `#every(G)`.
    pub(super) fn conditional(
        &mut self,
        element: &Tree,
        globals: &HashSet<NameId>,
    ) -> Result<Tree, Fault> {
        let (literal, conditions) = element.children.split_at(1);
        let in_conditions = names(conditions, true);
        let shared = variables([element], |name| globals.contains(&name));
        let own = variables(literal, |name| {
            in_conditions.contains(&name) && !globals.contains(&name)
        });
        let needed = self.hide(Role::Needed, [shared.len(), own.len()], element)?;
        let met = self.hide(Role::Met, [shared.len() + own.len(), 0], element)?;
        let every = self.hide(Role::Every { needed, met }, [shared.len(), 0], element)?;

        let is_needed = self.join(element, Node::Hidden(needed), &[&shared, &own])?;
        let is_met = self.join(element, Node::Hidden(met), &[&shared, &own])?;
        let is_not_needed = [is_needed.clone().negated()];
        for (head, body) in [
            (is_needed, conditions),
            (is_met.clone(), literal),
            (is_met, &is_not_needed),
        ] {
            let rule = self.join(element, Node::Rule, &[&[head], body])?;
            self.add_rules(&rule)?;
        }
        Ok(element.with(Node::Hidden(every), shared))
    }
}
