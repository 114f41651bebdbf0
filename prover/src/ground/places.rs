//! The terms that a premise or a head must have, within compound terms too.

use std::collections::HashMap;

use disputa_cert_format::internal::{Condition, Operand, Term, TermId, Terms, Variable};

/// An argument, and then an argument of that, and so on.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    column: usize,
    path: Vec<usize>,
}

impl Place {
    pub fn column(column: usize) -> Place {
        Place {
            column,
            path: Vec::new(),
        }
    }

    /// Where there is no such part any term will do, since the rule cannot match.
    #[inline]
    pub fn of(&self, arguments: &[TermId], terms: &Terms) -> TermId {
        let part = |term, &position: &usize| match terms.get(term) {
            Term::Compound(_, parts) => parts.get(position).copied().unwrap_or(term),
            _ => term,
        };
        self.path.iter().fold(arguments[self.column], part)
    }
}

/// No index looks deeper.
const DEEPEST: usize = 6;

/// The known parts of some arguments that are not known, as the conditions right after them take
/// those apart. A candidate that lacks them then fails before it has any effect.
pub fn known_parts<'a>(
    arguments: &[Operand],
    after: impl Iterator<Item = &'a Condition>,
    is_known: impl Fn(Operand) -> bool,
) -> Vec<(Place, Operand)> {
    let is_split = |own: &&Condition| matches!(own, Condition::Compound(..));
    let (mut after, mut parts) = (after.take_while(is_split).peekable(), Vec::new());
    if after.peek().is_none() {
        return parts;
    }
    let unknown = arguments
        .iter()
        .enumerate()
        .filter(|&(_, &own)| !is_known(own));
    let mut sources: HashMap<Variable, Place> = unknown
        .filter_map(|(column, own)| Some((own.variable()?, Place::column(column))))
        .collect();
    while let Some(Condition::Compound(whole, _, operands)) = after.next() {
        let Some(source) = sources
            .get(whole)
            .filter(|own| own.path.len() < DEEPEST)
            .cloned()
        else {
            break;
        };
        for (position, &operand) in operands.iter().enumerate() {
            let mut place = source.clone();
            place.path.push(position);
            match operand.variable().filter(|_| !is_known(operand)) {
                Some(variable) => drop(sources.insert(variable, place)),
                None => parts.push((place, operand)),
            }
        }
    }
    parts
}
