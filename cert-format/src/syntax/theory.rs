//! A theory's facts as a program whose stable models are its extensions.

use std::ops::Range;

use super::Fault;
use super::lower::Builder;
use crate::input_error::Problem;
use crate::print::brief;
use crate::program::{BodyLiteral, Kind, LiteralId, Program};

impl Builder<'_> {
    pub fn translate_theory(&mut self) -> Result<(), Fault> {
        let invalid =
            |at: u32, message: String, remedy| Err((at..at + 1, Problem::Invalid(message, remedy)));
        let not_a_fact = |at| {
            invalid(
                at,
                "this is not part of a theory".into(),
                "write `claims(a,c).` or `conflict(a,b,…).`",
            )
        };
        let Program {
            rules,
            ground_rules,
            written_queries,
            ..
        } = &self.program;
        let others = rules
            .iter()
            .map(|rule| rule.at)
            .chain(ground_rules.iter().map(|rule| rule.at));
        if let Some(at) = others
            .chain(written_queries.iter().map(|query| query.span.start))
            .min()
        {
            return not_a_fact(at);
        }
        let (inside, claim) = (
            self.predicate("in", 1, Kind::Bare),
            self.predicate("claim", 1, Kind::Bare),
        );
        let outside = self.predicate("out", 1, Kind::Special);
        self.program
            .predicates
            .iter_mut()
            .for_each(|predicate| (predicate.defined, predicate.shown) = (false, false));
        (
            self.program.selective,
            self.program.predicates[inside.index()].shown,
        ) = (true, true);

        let (mut facts, mut conflicts) = (std::mem::take(&mut self.program.facts), Vec::new());
        facts.sort_by_key(|&(fact, _)| fact);
        facts.dedup_by_key(|&mut (fact, _)| fact);
        for (fact, at) in facts {
            let program = &mut self.program;
            let (predicate, terms) = (
                program.predicate(program.literals.predicate(fact)),
                program.literals.arguments(fact),
            );
            match (predicate.kind, program.terms.name(predicate.name), terms) {
                (Kind::Positive, "conflict", [_, ..]) => conflicts.push((terms.to_vec(), at)),
                (Kind::Positive, "claims", &[argument, claimed]) => {
                    if program.literals.find(inside, &[argument]).is_some() {
                        let message = format!(
                            "the argument {} has a second claim",
                            brief(program.term(argument), 40)
                        );
                        return invalid(at, message, "give each argument one claim");
                    }
                    let [accepted, rejected] =
                        [inside, outside].map(|id| program.literals.intern(id, &[argument]));
                    program.add(
                        accepted,
                        [BodyLiteral {
                            literal: rejected,
                            negated: true,
                        }],
                        at,
                    );
                    let claimed = program.literals.intern(claim, &[claimed]);
                    program.add(
                        claimed,
                        [BodyLiteral {
                            literal: accepted,
                            negated: false,
                        }],
                        at,
                    );
                }
                _ => return not_a_fact(at),
            }
        }
        for (members, at) in conflicts {
            self.spend((members.len() as u64).pow(2) / 4, &(at..at + 1))?;
            let (program, mut accepted) = (&mut self.program, Vec::new());
            for &member in &members {
                let Some(literal) = program.literals.find(inside, &[member]) else {
                    let message = format!(
                        "the argument {} is undeclared",
                        brief(program.term(member), 40)
                    );
                    return invalid(
                        at,
                        message,
                        "give it a claim with `claims`, or check its spelling",
                    );
                };
                accepted.push(BodyLiteral {
                    literal,
                    negated: false,
                });
            }
            for (&member, own) in members.iter().zip(&accepted) {
                let rejected = program.literals.intern(outside, &[member]);
                program.add(
                    rejected,
                    accepted.iter().copied().filter(|other| other != own),
                    at,
                );
            }
        }
        Ok(())
    }

    pub fn claim(&mut self, span: Range<u32>) -> Result<Option<LiteralId>, Fault> {
        let (tree, claim) = (
            self.parse_query(span)?,
            self.predicate("claim", 1, Kind::Bare),
        );
        Ok(self
            .ground_term(&tree)
            .and_then(|term| self.program.literals.find(claim, &[term])))
    }
}
