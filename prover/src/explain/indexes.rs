//! Indexes over the program and the checked literals. Each is built when it is first needed.

use std::collections::HashMap;

use disputa_cert_format::internal::{GroundRule, Hash, LiteralId, PredicateId, Program, TermId};

use crate::ground::{Chains, Lists, NONE};

#[derive(Default)]
pub struct Indexes {
    seed: Hash,
    /// For a predicate, and which of its arguments are known.
    members: HashMap<(PredicateId, Vec<bool>), Chains>,
    fact_positions: Vec<u32>,
    ground_rules: Lists,
    rules: Lists,
}

impl Indexes {
    /// Those of a predicate's members that may have the known arguments. Some may only hash alike.
    pub fn candidates(
        &mut self,
        program: &Program,
        predicate: PredicateId,
        members: &[LiteralId],
        arguments: &[Option<TermId>],
    ) -> Vec<LiteralId> {
        let seed = self.seed;
        let known: Vec<bool> = arguments.iter().map(Option::is_some).collect();
        let chains = self
            .members
            .entry((predicate, known))
            .or_insert_with_key(|(_, known)| {
                let pair = |&literal: &LiteralId| {
                    let terms = program.literals.arguments(literal).iter().zip(known);
                    let key = terms.filter_map(|(&term, &known)| known.then_some(term));
                    (seed.key(key), literal.0)
                };
                Chains::of(&Vec::from_iter(members.iter().map(pair)))
            });
        let mut link = chains.first(seed.key(arguments.iter().flatten().copied()));
        std::iter::from_fn(|| chains.next(&mut link))
            .map(LiteralId)
            .collect()
    }

    /// Must come before any of the lookups below.
    pub fn prepare(&mut self, program: &Program) {
        if self.rules.keys() > 0 {
            return;
        }
        let predicates = program.rules.iter().map(|rule| rule.head.predicate.0);
        self.rules = Lists::positions(program.predicates.len(), predicates);
        let heads = program.ground_rules.iter().map(|rule| rule.head.0);
        let keys = heads.clone().max().map_or(0, |last| last as usize + 1);
        self.ground_rules = Lists::positions(keys, heads);
        let facts = program.facts.iter().map(|(fact, _)| fact.index() + 1);
        self.fact_positions = vec![NONE; facts.max().unwrap_or(0)];
        // Backwards, so that a repeated fact is cited where it first stands.
        for &(fact, at) in program.facts.iter().rev() {
            self.fact_positions[fact.index()] = at;
        }
    }

    pub fn fact_position(&self, literal: LiteralId) -> Option<u32> {
        self.fact_positions
            .get(literal.index())
            .copied()
            .filter(|&at| at != NONE)
    }

    pub fn ground_rules<'a>(&self, program: &'a Program, head: LiteralId) -> Vec<&'a GroundRule> {
        if head.index() >= self.ground_rules.keys() {
            return Vec::new();
        }
        let numbers = self.ground_rules.of(head.0).iter();
        numbers
            .map(|&number| &program.ground_rules[number as usize])
            .collect()
    }

    /// The numbers of a predicate's rules with variables.
    pub fn rules(&self, predicate: PredicateId) -> &[u32] {
        self.rules.of(predicate.0)
    }
}
