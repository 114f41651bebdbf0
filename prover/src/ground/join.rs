//! Running a plan: the join of a body, and what is done with each instance.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use disputa_cert_format::internal::*;

use super::arithmetic::{compare, evaluate, holds};
use super::chains::Link;
use super::compile::{Access, Part, Plan, Probe, Register, Step};
use super::engine::{Deferred, Engine, State};
use super::oddity::{Site, is_odd, mixed_pair};
use crate::error::{Error, Limit};

/// What is left to try at a step.
#[derive(Clone)]
pub enum Cursor {
    Members(usize, usize),
    Chain(usize, Link),
    Integers(Register, RangeInclusive<i64>),
    Once(bool),
}

/// Whether a term has a shape. `value` gives each variable its value, and may take the term that it meets.
pub fn has_shape(
    term: TermId,
    shape: &Shape,
    terms: &Terms,
    value: &mut impl FnMut(Variable, TermId) -> TermId,
) -> bool {
    match shape {
        Shape::Any => true,
        Shape::Is(Operand::Term(own)) => term == *own,
        Shape::Is(Operand::Variable(variable)) => term == value(*variable, term),
        Shape::Compound(functor, shapes) => match terms.get(term) {
            Term::Compound(own, parts) if own == *functor && parts.len() == shapes.len() => parts
                .iter()
                .zip(shapes)
                .all(|(&part, shape)| has_shape(part, shape, terms, value)),
            _ => false,
        },
    }
}

impl Engine<'_> {
    pub(super) fn start(&mut self, plan: &Plan, pattern: &[TermId]) -> Result<(), Error> {
        self.registers.clone_from(&plan.registers);
        for (&(register, binds), &term) in plan.entry.iter().zip(pattern) {
            if binds {
                self.registers[register] = term;
            } else if self.registers[register] != term {
                return Ok(());
            }
        }
        self.join(plan, 0)
    }

    fn save(&mut self, plan: &Plan, step: usize) -> Result<u32, Limit> {
        let place = narrow(self.saved.len());
        self.saved
            .extend([TermId(plan.number), TermId(narrow(step))]);
        self.saved.extend_from_slice(&self.registers);
        self.check_size(self.saved.len()).map(|()| place)
    }

    #[inline]
    fn restore(&mut self, place: u32) -> (std::rc::Rc<Plan>, usize) {
        let saved = &self.saved[place as usize..];
        let plan = self.plans[saved[0].0 as usize].clone();
        self.registers.clear();
        self.registers
            .extend_from_slice(&saved[2..2 + plan.registers.len()]);
        (plan, saved[1].0 as usize)
    }

    pub(super) fn resume(&mut self, waiter: u32, literal: LiteralId) -> Result<(), Error> {
        let (plan, step) = self.restore(waiter);
        let Step::Scan(probe) = &plan.steps[step] else {
            unreachable!("only a scan waits")
        };
        if self.accept(probe, literal) {
            self.join(&plan, step + 1)
        } else {
            Ok(())
        }
    }

    fn join(&mut self, plan: &Plan, first: usize) -> Result<(), Error> {
        let mut cursors = std::mem::take(&mut self.cursors);
        'deeper: loop {
            match plan.steps.get(first + cursors.len()) {
                Some(step) => cursors.push(self.enter(plan, step, first + cursors.len())?),
                None => self.found(plan)?,
            }
            while let Some(depth) = cursors.len().checked_sub(1) {
                if self.advance(&plan.steps[first + depth], &mut cursors[depth]) {
                    continue 'deeper;
                }
                cursors.pop();
            }
            self.cursors = cursors;
            return Ok(());
        }
    }

    #[inline]
    fn accept(&mut self, probe: &Probe, literal: LiteralId) -> bool {
        let arguments = self.program.literals.arguments(literal);
        probe
            .binds
            .iter()
            .for_each(|&(column, register)| self.registers[register] = arguments[column]);
        self.registers[probe.found] = TermId(literal.0);
        probe
            .tests
            .iter()
            .all(|&(column, register)| self.registers[register] == arguments[column])
    }

    #[inline]
    fn gather(&mut self, registers: &[Register]) {
        self.row.clear();
        self.row
            .extend(registers.iter().map(|&register| self.registers[register]));
    }

    #[inline]
    fn key(&self, probe: &Probe) -> u32 {
        self.hash(probe.key.iter().map(|&register| self.registers[register]))
    }

    #[inline]
    fn ask(&mut self, probe: &Probe) {
        if let Some(call) = probe.call {
            self.gather(&probe.arguments);
            self.calls.demand(call, &self.row);
        }
    }

    #[inline]
    fn look_up(&mut self, probe: &Probe) -> Cursor {
        match probe.access {
            Access::All => {
                Cursor::Members(0, self.relations[probe.predicate.index()].members.len())
            }
            Access::One => {
                self.gather(&probe.arguments);
                let found = self.program.literals.find(probe.predicate, &self.row);
                found
                    .iter()
                    .for_each(|literal| self.registers[probe.found] = TermId(literal.0));
                Cursor::Once(
                    found.is_some_and(|literal| self.states[literal.index()] == State::Published),
                )
            }
            Access::Index(index) => {
                if self.indexes[index].members.is_none() {
                    self.fill(index);
                }
                let members = self.indexes[index].members.as_ref().expect("just filled");
                Cursor::Chain(index, members.first(self.key(probe)))
            }
        }
    }

    #[inline]
    fn candidate(&self, predicate: PredicateId, cursor: &mut Cursor) -> Option<LiteralId> {
        match cursor {
            Cursor::Members(next, end) if *next < *end => {
                *next += 1;
                Some(self.relations[predicate.index()].members[*next - 1])
            }
            Cursor::Chain(index, link) => self.indexes[*index]
                .members
                .as_ref()?
                .next(link)
                .map(LiteralId),
            _ => None,
        }
    }

    #[inline]
    fn enter(&mut self, plan: &Plan, step: &Step, number: usize) -> Result<Cursor, Error> {
        Ok(match *step {
            Step::Scan(ref probe) => {
                self.ask(probe);
                let cursor = self.look_up(probe);
                if let Some(index) = probe
                    .waits
                    .filter(|_| !matches!(cursor, Cursor::Once(true)))
                {
                    let (hash, place) = (self.key(probe), self.save(plan, number)?);
                    self.indexes[index].waiters.insert(hash, place);
                }
                cursor
            }
            Step::Compare {
                position,
                left,
                comparison,
                right,
            } => {
                let left = self.registers[left];
                let right = self.registers[right];
                let terms = &self.program.terms;
                Cursor::Once(match comparison {
                    Comparison::Equal => left == right,
                    Comparison::Unequal => left != right,
                    _ => match (terms.get(left), terms.get(right)) {
                        (Term::Integer(left), Term::Integer(right)) => {
                            holds(comparison, left.cmp(&right))
                        }
                        _ if mixed_pair(left, right, terms).is_none() => {
                            compare(left, comparison, right, terms)
                        }
                        _ => {
                            // One oddity must not acquit another, so in a trial it passes.
                            let holds =
                                compare(left, comparison, right, terms) || plan.suspect.is_some();
                            self.odd(plan, number, position);
                            holds
                        }
                    },
                })
            }
            Step::Suspect(site) => {
                let condition = &self.rules[site.rule].body[site.position];
                Cursor::Once(
                    is_odd(condition, &self.registers, &self.program.terms)
                        && !self.watch.confirmed.contains(&site),
                )
            }
            Step::Evaluate {
                position,
                ref bound,
                is_watched,
            } => {
                let rule = &self.rules[plan.rule];
                match evaluate(
                    &rule.body[position],
                    bound,
                    &mut self.registers,
                    &mut self.program.terms,
                ) {
                    Ok(Some(holds)) => {
                        if is_watched
                            && is_odd(&rule.body[position], &self.registers, &self.program.terms)
                        {
                            self.odd(plan, number, position);
                        }
                        Cursor::Once(holds)
                    }
                    Ok(None) => self.undefined(rule, position),
                    Err(problem) => {
                        return Err(self
                            .program
                            .texts
                            .error(rule.spans[position].clone(), problem)
                            .into());
                    }
                }
            }
            Step::Interval {
                position,
                member,
                binds,
                low,
                high,
            } => {
                match [low, high, member]
                    .map(|register| self.program.terms.get(self.registers[register]))
                {
                    [Term::Integer(low), Term::Integer(high), _] if binds => {
                        Cursor::Integers(member, low..=high)
                    }
                    [Term::Integer(low), Term::Integer(high), member] => Cursor::Once(
                        matches!(member, Term::Integer(member) if (low..=high).contains(&member)),
                    ),
                    _ => self.undefined(&self.rules[plan.rule], position),
                }
            }
        })
    }

    #[cold]
    fn undefined(&mut self, rule: &Rule, position: usize) -> Cursor {
        self.watch
            .undefined(rule, position, &self.registers, self.program);
        Cursor::Once(false)
    }

    /// Notes an oddity at a step. It needs no trial if nothing after that step could rule the case out.
    #[cold]
    fn odd(&mut self, plan: &Plan, step: usize, position: usize) {
        if plan.suspect.is_some() {
            return;
        }
        let is_last = step + 1 == plan.steps.len()
            && plan
                .parts
                .iter()
                .all(|part| matches!(part, Part::Premise(_)));
        let site = Site {
            rule: plan.rule,
            position,
        };
        self.watch.odd(
            site,
            is_last,
            &self.rules[plan.rule],
            &self.registers,
            self.program,
        );
    }

    #[inline]
    fn advance(&mut self, step: &Step, cursor: &mut Cursor) -> bool {
        match (step, cursor) {
            (_, Cursor::Once(first)) => std::mem::take(first),
            (_, Cursor::Integers(register, range)) => range
                .next()
                .map(|value| self.registers[*register] = self.program.terms.integer(value))
                .is_some(),
            (Step::Scan(probe), cursor) => {
                while let Some(literal) = self.candidate(probe.predicate, cursor) {
                    if self.accept(probe, literal) {
                        return true;
                    }
                }
                false
            }
            _ => false,
        }
    }

    #[inline]
    fn found(&mut self, plan: &Plan) -> Result<(), Limit> {
        for part in &plan.parts {
            if let Part::Guard(probe) | Part::Wildcard(probe, _) = part {
                self.ask(probe);
            }
        }
        if !plan.defers {
            return self.fire(plan);
        }
        let place = self.save(plan, 0)?;
        self.deferred.push(Reverse((
            self.strata.stage[plan.predicate.index()],
            Deferred::Saved(place),
        )));
        Ok(())
    }

    pub(super) fn fire_saved(&mut self, place: u32) -> Result<(), Limit> {
        let (plan, _) = self.restore(place);
        self.fire(&plan)
    }

    /// Derives the head, unless a settled literal under `not` is true.
    #[inline]
    fn fire(&mut self, plan: &Plan) -> Result<(), Limit> {
        for part in &plan.parts {
            let blocked = match part {
                Part::Guard(probe) if self.strata.is_settled(probe.predicate) => {
                    matches!(self.look_up(probe), Cursor::Once(true))
                }
                Part::Wildcard(probe, position) if self.strata.is_settled(probe.predicate) => {
                    let mut cursor = self.look_up(probe);
                    self.next_guard(plan, probe, *position, &mut cursor)
                        .is_some()
                }
                _ => false,
            };
            if blocked {
                return Ok(());
            }
        }
        if let Some(site) = plan.suspect {
            self.watch.odd(
                site,
                true,
                &self.rules[site.rule],
                &self.registers,
                self.program,
            );
            return Ok(());
        }
        self.gather(&plan.head);
        let head = self.intern(plan.predicate)?;
        self.derive(head)?;
        if plan.keeps_late {
            let place = self.save(plan, head.index())?;
            self.late.push(place);
            return Ok(());
        }
        if plan.keeps {
            self.keep_instance(plan, head)
        } else {
            Ok(())
        }
    }

    pub(super) fn keep_late(&mut self, place: u32) -> Result<(), Limit> {
        let (plan, head) = self.restore(place);
        self.keep_instance(&plan, LiteralId(narrow(head)))
    }

    fn keep_instance(&mut self, plan: &Plan, head: LiteralId) -> Result<(), Limit> {
        for part in &plan.parts {
            match part {
                Part::Premise(found) => self.body.push(BodyLiteral {
                    literal: LiteralId(self.registers[*found].0),
                    negated: false,
                }),
                Part::Guard(probe) if self.keeps(probe.predicate) => {
                    self.gather(&probe.arguments);
                    let literal = self.intern(probe.predicate)?;
                    self.body.push(BodyLiteral {
                        literal,
                        negated: true,
                    });
                }
                Part::Guard(_) => {}
                Part::Wildcard(probe, position) => {
                    let mut cursor = self.look_up(probe);
                    while let Some(literal) = self.next_guard(plan, probe, *position, &mut cursor) {
                        self.body.push(BodyLiteral {
                            literal,
                            negated: true,
                        });
                    }
                }
            }
        }
        self.keep(head, self.rules[plan.rule].at)
    }

    fn next_guard(
        &self,
        plan: &Plan,
        probe: &Probe,
        position: usize,
        cursor: &mut Cursor,
    ) -> Option<LiteralId> {
        let Condition::Not(_, shapes) = &self.rules[plan.rule].body[position] else {
            unreachable!("a wildcard is under `not`")
        };
        let (
            Program {
                literals, terms, ..
            },
            mut value,
        ) = (&*self.program, |v: Variable, _| self.registers[v.index()]);
        std::iter::from_fn(|| self.candidate(probe.predicate, cursor)).find(|&literal| {
            literals
                .arguments(literal)
                .iter()
                .zip(shapes)
                .all(|(&term, shape)| has_shape(term, shape, terms, &mut value))
        })
    }
}
