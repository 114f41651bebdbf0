//! A rule and an order, as steps over registers.

use std::collections::HashMap;

use disputa_cert_format::internal::*;

use super::calls::CallId;
use super::engine::Engine;
use super::oddity::Site;
use super::order::{self, Costs};

/// A rule's variables come first, then its constants and its premises.
pub type Register = usize;

#[derive(Clone, Copy)]
pub enum Access {
    /// Nothing is known: every member.
    All,
    /// Everything is known: the table of literals.
    One,
    Index(usize),
}

/// A literal in a body.
pub struct Probe {
    pub predicate: PredicateId,
    pub arguments: Vec<Register>,
    /// The registers of the arguments that are known beforehand.
    pub key: Vec<Register>,
    /// Columns, with the register that each fills or must equal.
    pub binds: Vec<(usize, Register)>,
    pub tests: Vec<(usize, Register)>,
    pub access: Access,
    /// The index in which to wait, if the relation can still grow.
    pub waits: Option<usize>,
    pub call: Option<CallId>,
    /// Holds the literal that matched.
    pub found: Register,
}

pub enum Step {
    Scan(Probe),
    Compare {
        position: usize,
        left: Register,
        comparison: Comparison,
        right: Register,
    },
    Evaluate {
        position: usize,
        /// The variables that are bound before it.
        bound: Box<[bool]>,
        is_watched: bool,
    },
    /// In a trial, the test that the suspect meets odd values.
    Suspect(Site),
    Interval {
        position: usize,
        member: Register,
        binds: bool,
        low: Register,
        high: Register,
    },
}

/// The body as the instance keeps it, in the order of the source.
pub enum Part {
    Premise(Register),
    Guard(Probe),
    /// A `not` with `_`, and its position.
    Wildcard(Probe, usize),
}

pub struct Plan {
    pub number: u32,
    pub rule: usize,
    pub order: Vec<u32>,
    pub registers: Vec<TermId>,
    /// For each term of a pattern, its register, and whether it fills it.
    pub entry: Vec<(Register, bool)>,
    pub steps: Vec<Step>,
    pub predicate: PredicateId,
    pub head: Vec<Register>,
    pub parts: Vec<Part>,
    /// It has a `not` on a settled predicate that may not be complete when an instance is found.
    pub defers: bool,
    pub keeps: bool,
    /// It has a wildcard on an unsettled predicate, whose guards are known only at the end.
    pub keeps_late: bool,
    /// If its rule is a trial, the site that is tried.
    pub suspect: Option<Site>,
}

struct Compiler {
    registers: Vec<TermId>,
    bound: Vec<bool>,
    /// Matched in a premise, or computed from such alone. These range over finitely many terms.
    anchored: Vec<bool>,
    /// Computed from a pattern's terms. To pass these down a recursion could go on for ever.
    loose: Vec<bool>,
}

impl Compiler {
    fn register(&mut self, operand: Operand) -> Register {
        match operand {
            Operand::Variable(variable) => variable.index(),
            Operand::Term(term) => {
                self.registers.push(term);
                self.registers.len() - 1
            }
        }
    }

    /// Whether this use of an operand is the one that binds it.
    fn binds(&mut self, operand: Operand) -> bool {
        operand
            .variable()
            .is_some_and(|variable| !std::mem::replace(&mut self.bound[variable.index()], true))
    }

    fn bind_all(&mut self, condition: &Condition) {
        let (old, new): (Vec<_>, Vec<_>) = condition
            .variables()
            .into_iter()
            .partition(|v| self.bound[v.index()]);
        let anchored = old.iter().all(|variable| self.anchored[variable.index()]);
        let shrinks = match condition {
            Condition::Compound(whole, ..) => self.bound[whole.index()],
            other => matches!(other, Condition::Compare(..)),
        };
        let loose =
            !anchored && (!shrinks || old.iter().any(|variable| self.loose[variable.index()]));
        for variable in new.into_iter().map(Variable::index) {
            (
                self.bound[variable],
                self.anchored[variable],
                self.loose[variable],
            ) = (true, anchored, loose);
        }
    }
}

impl Engine<'_> {
    pub(super) fn compile(&mut self, number: usize, ground: &[bool]) -> Plan {
        let (rule, count) = (&self.rules[number], self.rules[number].variables.len());
        let none = vec![false; count];
        let mut compiler = Compiler {
            registers: vec![TermId::default(); count],
            bound: none.clone(),
            anchored: none.clone(),
            loose: none,
        };
        let given = rule
            .head
            .arguments
            .iter()
            .zip(ground)
            .filter(|(_, ground)| **ground);
        let entry = given
            .map(|(&operand, _)| (compiler.register(operand), compiler.binds(operand)))
            .collect();
        let (zero, whole) = (self.program.terms.integer(0), self.scope.whole);
        let order = order::plan(rule, &compiler.bound, zero, whole, self);

        let mut found = HashMap::new();
        let steps: Vec<Step> = order
            .iter()
            .map(|&position| self.step(number, position as usize, &mut compiler))
            .collect();
        for (step, &position) in steps.iter().zip(&order) {
            if let Step::Scan(probe) = step {
                found.insert(position as usize, probe.found);
            }
        }
        let (mut parts, mut defers, mut keeps_late) = (Vec::new(), false, false);
        for (position, condition) in rule.body.iter().enumerate() {
            match condition {
                Condition::Holds(atom) if self.keeps(atom.predicate) => {
                    parts.push(Part::Premise(found[&position]))
                }
                Condition::Not(predicate, shapes) => {
                    let operands = shapes.iter().map(|shape| {
                        if let Shape::Is(operand) = shape {
                            Some(*operand)
                        } else {
                            None
                        }
                    });
                    let probe =
                        self.probe(rule, *predicate, operands.collect(), &mut compiler, false);
                    let (settled, plain) = (
                        self.strata.is_settled(*predicate),
                        matches!(probe.access, Access::One),
                    );
                    defers |= settled && self.can_grow(*predicate);
                    keeps_late |= !settled && !plain;
                    parts.push(if plain {
                        Part::Guard(probe)
                    } else {
                        Part::Wildcard(probe, position)
                    });
                }
                _ => {}
            }
        }
        let (predicate, head) = (
            rule.head.predicate,
            rule.head
                .arguments
                .iter()
                .map(|&a| compiler.register(a))
                .collect(),
        );
        let (keeps, registers, rule, number) = (
            self.keeps(predicate),
            compiler.registers,
            number,
            narrow(self.plans.len()),
        );
        Plan {
            number,
            rule,
            order,
            registers,
            entry,
            steps,
            predicate,
            head,
            parts,
            defers,
            keeps,
            keeps_late,
            suspect: self.watch.trials.get(&rule).map(|trial| trial.suspect),
        }
    }

    fn step(&mut self, number: usize, position: usize, compiler: &mut Compiler) -> Step {
        let trial = self.watch.trials.get(&number);
        if let Some(trial) = trial.filter(|trial| trial.test == position) {
            return Step::Suspect(trial.suspect);
        }
        let rule = &self.rules[number];
        let condition = &rule.body[position];
        let step = match *condition {
            Condition::Holds(ref atom) => {
                let probe = self.probe(
                    rule,
                    atom.predicate,
                    atom.arguments.iter().copied().map(Some).collect(),
                    compiler,
                    true,
                );
                for variable in condition.variables() {
                    (
                        compiler.anchored[variable.index()],
                        compiler.loose[variable.index()],
                    ) = (true, false);
                }
                return Step::Scan(probe);
            }
            Condition::Compare(left, comparison, right)
                if condition
                    .variables()
                    .iter()
                    .all(|v| compiler.bound[v.index()]) =>
            {
                Step::Compare {
                    position,
                    left: compiler.register(left),
                    comparison,
                    right: compiler.register(right),
                }
            }
            Condition::Interval(member, low, high) => {
                let (low, high, binds) = (
                    compiler.register(low),
                    compiler.register(high),
                    !compiler.bound[member.index()],
                );
                Step::Interval {
                    position,
                    member: member.index(),
                    binds,
                    low,
                    high,
                }
            }
            _ => Step::Evaluate {
                position,
                bound: compiler.bound.as_slice().into(),
                is_watched: self.watch.exact.contains(&Site {
                    rule: number,
                    position,
                }),
            },
        };
        compiler.bind_all(condition);
        step
    }

    /// An operand that is `None` has a `_` in it.
    fn probe(
        &mut self,
        rule: &Rule,
        predicate: PredicateId,
        operands: Vec<Option<Operand>>,
        compiler: &mut Compiler,
        is_premise: bool,
    ) -> Probe {
        let is_known = |operand: &Option<Operand>| {
            operand.is_some_and(|o| o.variable().is_none_or(|v| compiler.bound[v.index()]))
        };
        let known: Vec<bool> = operands.iter().map(is_known).collect();
        let recursive = self.strata.component[predicate.index()]
            == self.strata.component[rule.head.predicate.index()];
        let is_loose = |operand: &Option<Operand>| {
            operand
                .and_then(Operand::variable)
                .is_some_and(|v| compiler.loose[v.index()])
        };
        let passed = operands
            .iter()
            .zip(&known)
            .map(|(operand, &known)| known && !(is_premise && recursive && is_loose(operand)));
        let call = self.call(predicate, passed);

        let (mut arguments, mut key, mut binds, mut tests) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (column, operand) in operands.into_iter().enumerate() {
            let operand = operand.unwrap_or(Operand::Term(TermId::default()));
            let register = compiler.register(operand);
            arguments.push(register);
            key.extend(known[column].then_some(register));
            if compiler.binds(operand) {
                binds.push((column, register))
            } else {
                tests.push((column, register))
            }
        }
        let access = match key.len() {
            all if all == known.len() => Access::One,
            0 => Access::All,
            _ => Access::Index(self.index(predicate, &known)),
        };
        let waits = (is_premise && self.can_grow(predicate)).then(|| self.index(predicate, &known));
        Probe {
            predicate,
            arguments,
            key,
            binds,
            tests,
            access,
            waits,
            call,
            found: compiler.register(Operand::Term(TermId::default())),
        }
    }

    /// The size of a group of members that agree in the `known` columns, from a sample.
    fn sample(&self, predicate: PredicateId, known: &[bool]) -> f64 {
        const SAMPLE: usize = 512;
        let members = &self.relations[predicate.index()].members;
        let (size, taken) = (members.len(), members.len().min(SAMPLE));
        // One from each stretch of the list, at a place that no period in the data will follow.
        let place =
            |n: usize| n * size / taken + (n.wrapping_mul(0x9e37_79b9) >> 8) % (size / taken);
        let key = |n| -> Vec<u32> {
            let arguments = self.program.literals.arguments(members[place(n)]);
            arguments
                .iter()
                .zip(known)
                .filter_map(|(term, &known)| known.then_some(term.0))
                .collect()
        };
        let mut keys: Vec<Vec<u32>> = (0..taken).map(key).collect();
        keys.sort_unstable();
        let pairs: usize = keys
            .chunk_by(|a, b| a == b)
            .map(|group| group.len() * (group.len() - 1))
            .sum();
        (size.min(1) as f64)
            + size.saturating_sub(1) as f64 * pairs as f64
                / (taken * taken.saturating_sub(1)).max(1) as f64
    }
}

impl Costs for Engine<'_> {
    fn matches(&mut self, atom: &Atom, known: &[bool]) -> f64 {
        let by_variable = atom
            .arguments
            .iter()
            .zip(known)
            .any(|(operand, &known)| known && operand.variable().is_some());
        match (self.can_grow(atom.predicate), self.scope.whole) {
            // A recursive premise goes first: it then needs one waiter, and no index.
            (true, true) if !by_variable => 1000.0,
            (true, true) => 8.0,
            // Under a query, bindings pass from left to right through the rules, as their author would expect.
            (true, false) if by_variable => 1.5,
            (true, false) => {
                if known.contains(&true) {
                    1e3
                } else {
                    1e9
                }
            }
            (false, _) if !known.contains(&true) => {
                self.relations[atom.predicate.index()].members.len() as f64
            }
            (false, _) => {
                let key = (atom.predicate, known.to_vec());
                let estimate = self
                    .estimates
                    .get(&key)
                    .copied()
                    .unwrap_or_else(|| self.sample(atom.predicate, known));
                *self.estimates.entry(key).or_insert(estimate)
            }
        }
    }

    fn setup(&mut self, atom: &Atom, known: &[bool]) -> f64 {
        match (known.contains(&true), self.can_grow(atom.predicate)) {
            (false, _) => 0.0,
            (true, true) => 1e12,
            (true, false) => 2.0 * self.relations[atom.predicate.index()].members.len() as f64,
        }
    }
}
