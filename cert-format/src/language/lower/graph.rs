//! What the formats of frameworks share: nodes, their names, and the attacks between them.

use super::builder::{Builder, invalid};
use crate::language::characters::{NOT_TEXT, is_formatting, is_hidden};
use crate::language::display::brief;
use crate::language::ids::{LiteralId, PredicateId};
use crate::language::input_error::{Fault, Problem};
use crate::language::settings::Format;
use crate::language::text::{Concealment, Effect};

/// The predicate of a framework's arguments or atoms. The nth that is declared is literal n.
pub const NODE: PredicateId = PredicateId(2);

#[derive(Default)]
pub struct Graph {
    /// For each node that is an argument or an assumption, where it is declared.
    pub declared: Vec<Option<u32>>,
    pub attacks: Vec<Attack>,
}

pub struct Attack {
    pub attacked: LiteralId,
    pub attacker: LiteralId,
}

/// The lines that are not blank, trimmed.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split('\n')
        .map(str::trim)
        .filter(|line| !line.is_empty())
}

impl Builder<'_> {
    /// A mistake in a piece of the text.
    pub(super) fn mistake(&self, piece: &str, fault: &str, remedy: &'static str) -> Fault {
        let span = self.texts.span_of(piece);
        if piece.contains(NOT_TEXT) {
            return (span, Problem::Encoding);
        }
        invalid(&span, format!("`{}` {fault}", brief(piece, 40)), remedy)
    }

    /// Declares an argument by name. To do so again changes nothing.
    pub(super) fn declare(&mut self, name: &str, graph: &mut Graph) -> Result<(), Fault> {
        if name.is_empty() || name.contains(is_formatting) {
            let fault = "is empty, or holds an invisible character";
            return Err(self.mistake(name, fault, "give the argument another name"));
        }
        let span = self.texts.span_of(name);
        let term = self.program.terms.string(name);
        if self.program.literals.intern(NODE, &[term]).index() == graph.declared.len() {
            graph.declared.push(Some(span.start));
            if let Some(character) = name.chars().find(|&character| is_hidden(character)) {
                let effect = Effect::AltersName;
                self.program.concealments.push(Concealment {
                    span,
                    character,
                    effect,
                });
            }
        }
        Ok(())
    }

    pub(super) fn node(&mut self, name: &str) -> Result<LiteralId, Fault> {
        if matches!(self.settings.format, Format::Af | Format::Aba) {
            let remedy = "use the numbers from 1 to the header's";
            return self
                .numbered_node(name)
                .ok_or_else(|| self.mistake(name, "is undeclared", remedy));
        }
        let term = self.program.terms.string(name);
        let found = self.program.literals.find(NODE, &[term]);
        found
            .ok_or_else(|| self.mistake(name, "is undeclared", "declare it, or check its spelling"))
    }

    fn numbered_node(&self, name: &str) -> Option<LiteralId> {
        let node = LiteralId(name.parse::<u32>().ok()?.checked_sub(1)?);
        let literals = &self.program.literals;
        let is_node = node.index() < literals.count() && literals.predicate(node) == NODE;
        (!name.starts_with('+') && is_node).then_some(node)
    }

    pub(super) fn attack(&mut self, attacker: &str, attacked: &str) -> Result<Attack, Fault> {
        Ok(Attack {
            attacked: self.node(attacked)?,
            attacker: self.node(attacker)?,
        })
    }
}
