//! The registers of the join in hand, and the literals that match a probe under them.

use std::ops::RangeInclusive;

use disputa_cert_format::internal::{LiteralId, PredicateId, Shape, TermId, Terms, Variable};

use super::chains::Link;
use super::plan::{Access, Plan, Probe, Register};
use super::relations::{IndexId, Relations};
use super::shapes::has_shape;
use super::store::Store;

/// What is left to try at a step.
#[derive(Clone)]
pub enum Cursor {
    Members {
        next: usize,
        end: usize,
    },
    Chain(IndexId, Link),
    Integers(Register, RangeInclusive<i64>),
    /// The next answer of a span.
    Answers(u32),
    Once(bool),
}

impl Cursor {
    /// The next literal that may match.
    #[inline]
    pub fn candidate(
        &mut self,
        predicate: PredicateId,
        relations: &Relations,
    ) -> Option<LiteralId> {
        match self {
            Cursor::Members { next, end } if *next < *end => {
                *next += 1;
                Some(relations.members(predicate)[*next - 1])
            }
            Cursor::Chain(index, link) => relations.next_member(*index, link),
            _ => None,
        }
    }
}

#[derive(Default)]
pub struct Bindings {
    registers: Vec<TermId>,
    /// Scratch space for the arguments of a literal.
    row: Vec<TermId>,
}

impl Bindings {
    #[inline]
    pub fn values(&self) -> &[TermId] {
        &self.registers
    }

    #[inline]
    pub fn values_mut(&mut self) -> &mut [TermId] {
        &mut self.registers
    }

    #[inline]
    pub fn load(&mut self, values: &[TermId]) {
        self.registers.clear();
        self.registers.extend_from_slice(values);
    }

    /// Starts a plan on a pattern, and says whether its head matches.
    #[inline]
    pub fn enter(&mut self, plan: &Plan, pattern: &[TermId]) -> bool {
        self.load(&plan.registers);
        for (&(register, binds), &term) in plan.entry.iter().zip(pattern) {
            if binds {
                self.registers[register] = term;
            } else if self.registers[register] != term {
                return false;
            }
        }
        true
    }

    /// Binds what a candidate binds, and says whether it matches.
    #[inline]
    pub fn accept(&mut self, probe: &Probe, literal: LiteralId, store: &Store) -> bool {
        let arguments = store.program.literals.arguments(literal);
        for &(column, register) in &probe.binds {
            self.registers[register] = arguments[column];
        }
        self.registers[probe.found] = TermId(literal.0);
        probe
            .tests
            .iter()
            .all(|&(column, register)| self.registers[register] == arguments[column])
    }

    /// Takes the next choice at a step that reads no predicate, if there is one.
    #[inline]
    pub fn take_value(&mut self, cursor: &mut Cursor, terms: &mut Terms) -> bool {
        match cursor {
            Cursor::Once(first) => std::mem::take(first),
            Cursor::Integers(register, range) => range
                .next()
                .map(|value| self.registers[*register] = terms.integer(value))
                .is_some(),
            _ => false,
        }
    }

    /// The literal that a premise has matched.
    #[inline]
    pub fn found(&self, register: Register) -> LiteralId {
        LiteralId(self.registers[register].0)
    }

    #[inline]
    pub fn gather(&mut self, registers: &[Register]) -> &[TermId] {
        self.row.clear();
        self.row
            .extend(registers.iter().map(|&register| self.registers[register]));
        &self.row
    }

    pub fn gather_both(&mut self, first: &[Register], then: &[Register]) -> &[TermId] {
        self.gather(first);
        self.row
            .extend(then.iter().map(|&register| self.registers[register]));
        &self.row
    }

    #[inline]
    pub fn key(&self, probe: &Probe, relations: &Relations) -> u32 {
        relations.hash(probe.key.iter().map(|&register| self.registers[register]))
    }

    /// Calls the pattern that a probe needs, if any.
    #[inline]
    pub fn ask(&mut self, probe: &Probe, store: &mut Store) {
        if let Some(call) = probe.call {
            store.calls.demand(call, self.gather(&probe.arguments));
        }
    }

    #[inline]
    pub fn look_up(&mut self, probe: &Probe, store: &mut Store) -> Cursor {
        let literals = &store.program.literals;
        match probe.access {
            Access::All => Cursor::Members {
                next: 0,
                end: store.relations.members(probe.predicate).len(),
            },
            // A settled literal is in no instance, so its id is not needed.
            Access::One if store.relations.set(probe.predicate).is_some() => {
                Cursor::Once(store.has(probe.predicate, self.gather(&probe.arguments)))
            }
            Access::One => match literals.find(probe.predicate, self.gather(&probe.arguments)) {
                Some(literal) => {
                    self.registers[probe.found] = TermId(literal.0);
                    Cursor::Once(store.derived.is_published(literal))
                }
                None => Cursor::Once(false),
            },
            Access::Index(index) => {
                let hash = self.key(probe, &store.relations);
                let link = store.relations.first_member(index, hash, store.program);
                store.relations.warm(index, link, literals);
                Cursor::Chain(index, link)
            }
        }
    }

    /// The next literal that a `not` with `_` assumes false.
    pub fn next_guard(
        &self,
        probe: &Probe,
        shapes: &[Shape],
        cursor: &mut Cursor,
        store: &Store,
    ) -> Option<LiteralId> {
        let program = &*store.program;
        let mut value = |variable: Variable, _| self.registers[variable.index()];
        let mut candidates =
            std::iter::from_fn(|| cursor.candidate(probe.predicate, &store.relations));
        candidates.find(|&literal| {
            let mut arguments = program.literals.arguments(literal).iter().zip(shapes);
            arguments.all(|(&term, shape)| has_shape(term, shape, &program.terms, &mut value))
        })
    }
}
