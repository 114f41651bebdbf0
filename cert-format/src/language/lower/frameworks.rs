//! A framework as ground rules: an argument or an assumption holds if none of its attackers does.

use std::ops::Range;

use super::builder::Builder;
use super::graph::{Graph, NODE};
use crate::language::ids::LiteralId;
use crate::language::input_error::Fault;
use crate::language::program::{BodyLiteral, Kind};
use crate::language::rule::{Operand, Query, Shape};
use crate::language::semantics::{Family, Meaning};
use crate::language::settings::Format;

impl Builder<'_> {
    pub fn read_framework(&mut self, source: Range<u32>) -> Result<(), Fault> {
        self.predicate("node", 1, Kind::Bare);
        self.program.selective = true;
        self.program.predicate_mut(NODE).shown = true;
        let text = self.texts.get(source.clone());
        let mut graph = Graph::default();
        match self.settings.format {
            Format::Apx => self.read_apx(text, &mut graph)?,
            Format::Tgf => self.read_tgf(text, &mut graph)?,
            _ => self.read_numbered(text, &mut graph)?,
        }
        let meaning = self.settings.semantics.meaning();
        self.marks.is_extended |= meaning.needs_abstract_framework();
        match meaning {
            Meaning::Models(Family::Stage) => self.add_stage(&graph, &source)?,
            _ => self.add_graph(graph),
        }
        Ok(())
    }

    fn add_graph(&mut self, graph: Graph) {
        let mut attackers = vec![Vec::new(); graph.declared.len()];
        for attack in graph.attacks {
            attackers[attack.attacked.index()].push(attack.attacker);
        }
        for (node, mut attackers) in self.program.literal_ids().zip(attackers) {
            if let Some(at) = graph.declared[node.index()] {
                attackers.sort_unstable();
                attackers.dedup();
                self.program.add(
                    node,
                    attackers.into_iter().map(BodyLiteral::assumed_false),
                    at,
                );
                self.program.assumptions.push(node);
            }
        }
    }

    /// A name as the framework or the theory spells it, or `not` and such a name.
    pub fn framework_query(&mut self, span: Range<u32>) -> Result<Query, Fault> {
        let text = self.texts.get(span.clone()).trim();
        let after_not = text.strip_prefix("not ");
        let literal = self.named_literal(after_not.unwrap_or(text).trim_start())?;
        let literals = &self.program.literals;
        Ok(Query {
            negated: after_not.is_some(),
            predicate: literals.predicate(literal),
            shapes: vec![Shape::Is(Operand::Term(literals.arguments(literal)[0]))],
            variables: Vec::new(),
            literal: Some(literal),
            span,
        })
    }

    fn named_literal(&mut self, name: &str) -> Result<LiteralId, Fault> {
        if self.settings.format == Format::Theory {
            let claim = self.claim(self.texts.span_of(name))?;
            let fault = "is not a claim of the theory";
            return claim.ok_or_else(|| self.mistake(name, fault, "check its spelling"));
        }
        let without_stop = name.strip_suffix('.').unwrap_or(name);
        self.node(name).or_else(|_| self.node(without_stop))
    }
}
