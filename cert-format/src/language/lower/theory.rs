//! A theory's facts as a program whose stable models are its extensions.
//!
//! `claims(a,c)` becomes `in(a) :- not out(a)` and `claim(c) :- in(a)`. A conflict puts each of its
//! members out if all the others are in.

use std::ops::Range;

use super::builder::{Builder, invalid};
use super::flat::Flat;
use crate::language::display::brief;
use crate::language::ids::{LiteralId, PredicateId, TermId};
use crate::language::input_error::Fault;
use crate::language::program::{BodyLiteral, Kind};

#[derive(Clone, Copy)]
struct Vocabulary {
    inside: PredicateId,
    claim: PredicateId,
    outside: PredicateId,
}

fn not_a_fact(at: u32) -> Fault {
    let remedy = "write `claims(a,c).` or `conflict(a,b,…).`";
    invalid(&(at..at + 1), "this is not part of a theory", remedy)
}

impl Builder<'_> {
    pub fn translate_theory(&mut self) -> Result<(), Fault> {
        if let Some(at) = self.first_that_is_no_fact() {
            return Err(not_a_fact(at));
        }
        let vocabulary = self.vocabulary();
        let mut facts = std::mem::take(&mut self.program.facts);
        facts.sort_by_key(|&(fact, _)| fact);
        facts.dedup_by_key(|&mut (fact, _)| fact);
        let mut conflicts = Vec::new();
        for (fact, at) in facts {
            let program = &self.program;
            let predicate = program.predicate(program.literals.predicate(fact));
            let name = program.terms.name(predicate.name);
            match (predicate.kind, name, program.literals.arguments(fact)) {
                (Kind::Positive, "conflict", members @ [_, ..]) => {
                    conflicts.push((members.to_vec(), at))
                }
                (Kind::Positive, "claims", &[argument, claim]) => {
                    self.add_argument(vocabulary, argument, claim, at)?
                }
                _ => return Err(not_a_fact(at)),
            }
        }
        for (members, at) in conflicts {
            self.add_conflict(vocabulary, &members, at)?;
        }
        Ok(())
    }

    fn first_that_is_no_fact(&self) -> Option<u32> {
        let rules = self.program.rules.iter().map(|rule| rule.at);
        let ground_rules = self.program.ground_rules.iter().map(|rule| rule.at);
        let queries = self
            .program
            .written_queries
            .iter()
            .map(|query| query.span.start);
        rules.chain(ground_rules).chain(queries).min()
    }

    /// The predicates of the translation, which take the place of those that were written.
    fn vocabulary(&mut self) -> Vocabulary {
        let vocabulary = Vocabulary {
            inside: self.predicate("in", 1, Kind::Bare),
            claim: self.predicate("claim", 1, Kind::Bare),
            outside: self.predicate("out", 1, Kind::Special),
        };
        for predicate in &mut self.program.predicates {
            predicate.defined = false;
            predicate.shown = false;
        }
        self.program.selective = true;
        self.program.predicate_mut(vocabulary.inside).shown = true;
        vocabulary
    }

    fn add_argument(
        &mut self,
        vocabulary: Vocabulary,
        argument: TermId,
        claim: TermId,
        at: u32,
    ) -> Result<(), Fault> {
        let program = &mut self.program;
        if program
            .literals
            .find(vocabulary.inside, &[argument])
            .is_some()
        {
            let name = brief(program.term(argument), 40);
            let message = format!("the argument {name} has a second claim");
            return Err(invalid(
                &(at..at + 1),
                message,
                "give each argument one claim",
            ));
        }
        let inside = program.literals.intern(vocabulary.inside, &[argument]);
        let outside = program.literals.intern(vocabulary.outside, &[argument]);
        let claimed = program.literals.intern(vocabulary.claim, &[claim]);
        program.add(inside, [BodyLiteral::assumed_false(outside)], at);
        program.add(claimed, [BodyLiteral::premise(inside)], at);
        Ok(())
    }

    fn add_conflict(
        &mut self,
        vocabulary: Vocabulary,
        members: &[TermId],
        at: u32,
    ) -> Result<(), Fault> {
        let span = at..at + 1;
        self.room.take((members.len() as u64).pow(2) / 4, &span)?;
        let program = &mut self.program;
        let mut all_inside = Vec::new();
        for &member in members {
            let Some(inside) = program.literals.find(vocabulary.inside, &[member]) else {
                let name = brief(program.term(member), 40);
                let remedy = "give it a claim with `claims`, or check its spelling";
                return Err(invalid(
                    &span,
                    format!("the argument {name} is undeclared"),
                    remedy,
                ));
            };
            all_inside.push(BodyLiteral::premise(inside));
        }
        for (&member, own) in members.iter().zip(&all_inside) {
            let outside = program.literals.intern(vocabulary.outside, &[member]);
            let others = all_inside.iter().copied().filter(|other| other != own);
            program.add(outside, others, at);
        }
        Ok(())
    }

    /// The literal for the claim that a query spells, if the theory has it.
    pub(super) fn claim(&mut self, span: Range<u32>) -> Result<Option<LiteralId>, Fault> {
        let tree = self.parser(self.lexer(span))?.query()?;
        let claim = self.predicate("claim", 1, Kind::Bare);
        if tree.has.pool || !tree.is_atom() {
            return Ok(None);
        }
        let operand = self.operand(&tree, &mut Flat::default()).ok();
        let term = operand.and_then(|operand| operand.term());
        Ok(term.and_then(|term| self.program.literals.find(claim, &[term])))
    }
}
