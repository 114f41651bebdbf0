//! A framework as a program whose semi-stable models are its stage extensions.
//!
//! The literals `#in(a)` choose a set with no conflict. An argument is then true if it is in that set,
//! false if the set attacks it, and otherwise undefined.

use std::ops::Range;

use super::builder::Builder;
use super::graph::Graph;
use crate::language::ids::LiteralId;
use crate::language::input_error::Fault;
use crate::language::program::{BodyLiteral, Kind};

impl Builder<'_> {
    pub(super) fn add_stage(&mut self, graph: &Graph, source: &Range<u32>) -> Result<(), Fault> {
        let count = graph.declared.len();
        self.room.take(4 * count as u64, source)?;
        let inside = self.predicate("in", 1, Kind::Special);
        let nodes = self.program.literal_ids();
        let literals = &mut self.program.literals;
        let choose = |node| literals.intern(inside, &[literals.arguments(node)[0]]);
        let chosen: Vec<LiteralId> = nodes.clone().map(choose).collect();

        let (mut attackers, mut opponents) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        for attack in &graph.attacks {
            let (from, to) = (attack.attacker.index(), attack.attacked.index());
            attackers[to].push(chosen[from]);
            opponents[to].push(chosen[from]);
            opponents[from].push(chosen[to]);
        }
        for ((node, mut attackers), opponents) in nodes.zip(attackers).zip(opponents) {
            let at = graph.declared[node.index()].expect("each node is an argument");
            let own = chosen[node.index()];
            if !attackers.contains(&own) {
                self.program.add(own, none_of(opponents), at);
            }
            let premise = BodyLiteral {
                literal: own,
                negated: false,
            };
            self.program.add(node, [premise], at);
            attackers.push(node);
            self.program.add(node, none_of(attackers), at);
        }
        Ok(())
    }
}

fn none_of(mut literals: Vec<LiteralId>) -> impl Iterator<Item = BodyLiteral> {
    literals.sort_unstable();
    literals.dedup();
    literals.into_iter().map(BodyLiteral::assumed_false)
}
