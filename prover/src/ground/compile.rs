//! From a rule, and the arguments of its head that a call gives, to a plan.

use std::collections::HashMap;

use disputa_cert_format::internal::{
    Condition, Operand, PredicateId, Rule, Shape, TermId, Variable, narrow,
};

use super::costs::{Costs, Estimates};
use super::oddity::Site;
use super::order;
use super::places::{Place, known_parts};
use super::plan::{Access, Part, Plan, Probe, Register, Step};
use super::spans::{self, Layout};
use super::store::Store;
use super::watch::Watch;

/// Numbers the plans, and keeps the planner's samples from one to the next.
#[derive(Default)]
pub struct Compiler {
    plans: u32,
    spans: u32,
    estimates: Estimates,
}

impl Compiler {
    /// `ground` says which arguments of the head are given. `first` is the position of a premise to
    /// start with.
    pub fn compile(
        &mut self,
        (number, first): (usize, Option<usize>),
        rules: &[Rule],
        ground: &[bool],
        watch: &Watch,
        store: &mut Store,
    ) -> Plan {
        let rule = &rules[number];
        let mut registers = Registers::new(rule.variables.len());
        let given = rule.head.arguments.iter().zip(ground);
        let entry = given
            .filter(|(_, ground)| **ground)
            .map(|(&operand, _)| (registers.of(operand), registers.binds(operand)))
            .collect();
        let zero = store.program.terms.integer(0);
        let explore = store.schedule.scope().whole;
        let mut plan = || {
            let mut costs = Costs::new(store, rules, zero, &mut self.estimates);
            match first {
                Some(first) => order::plan_from(rule, first, zero, &mut costs),
                None => order::plan(rule, &registers.bound, zero, explore, &mut costs),
            }
        };
        let order = match watch.trial(number) {
            None if first.is_none() => store.schedule.supply().order(number, ground, &mut plan),
            _ => plan(),
        };

        let given = registers.bound.clone();
        let mut draft = Draft {
            rule,
            registers,
            found: HashMap::new(),
            store,
        };
        let site = |&position: &u32| Site {
            rule: number,
            position: position as usize,
        };
        let step = |(step, position)| draft.step(site(position), &order[step + 1..], watch);
        let steps: Vec<Step> = order.iter().enumerate().map(step).collect();
        let parts = draft.parts();
        let Draft { mut registers, .. } = draft;
        let head = rule
            .head
            .arguments
            .iter()
            .map(|&operand| registers.of(operand))
            .collect();

        let schedule = &store.schedule;
        let defers = |part: &Part| match part {
            Part::Premise(_) => false,
            Part::Guard(probe) | Part::Wildcard(probe, _) => {
                schedule.is_settled(probe.predicate) && schedule.can_grow(probe.predicate)
            }
        };
        let is_late = |part: &Part| matches!(part, Part::Wildcard(probe, _) if !schedule.is_settled(probe.predicate));
        let is_plain = |step: &Step| match step {
            Step::Scan(probe) => !schedule.keeps(probe.predicate),
            _ => true,
        };
        let spans = match watch.trial(number) {
            None => spans::find((rule, &order), &steps, &given, is_plain),
            Some(_) => Vec::new(),
        };
        let layout = Layout::new(steps, &order, spans);
        let first_span = self.spans;
        self.spans += narrow(layout.spans.len());
        self.plans += 1;
        Plan {
            number: self.plans - 1,
            rule: number,
            constants: constants(rule, ground, &order),
            order,
            registers: registers.values,
            entry,
            steps: layout.steps,
            positions: layout.positions,
            first_step: layout.first,
            spans: layout.spans,
            first_span,
            predicate: rule.head.predicate,
            head,
            defers: parts.iter().any(defers),
            keeps: schedule.keeps(rule.head.predicate),
            keeps_late: parts.iter().any(is_late),
            parts,
            suspect: watch.trial(number).map(|trial| trial.suspect),
        }
    }
}

/// The terms that a pattern must have, to match a rule's head.
fn constants(rule: &Rule, ground: &[bool], order: &[u32]) -> Vec<(Place, TermId)> {
    let given = rule.head.arguments.iter().zip(ground).filter(|own| *own.1);
    let arguments: Vec<Operand> = given.map(|own| *own.0).collect();
    let after = order.iter().map(|&own| &rule.body[own as usize]);
    let parts = known_parts(&arguments, after, |own| own.term().is_some());
    let whole = (0..).map(Place::column).zip(arguments);
    whole
        .chain(parts)
        .filter_map(|(place, own)| Some((place, own.term()?)))
        .collect()
}

/// The registers so far, and what is known of each variable.
struct Registers {
    values: Vec<TermId>,
    bound: Vec<bool>,
    /// Matched in a premise, or computed from such alone. These range over finitely many terms.
    anchored: Vec<bool>,
    /// Computed from a pattern's terms. To pass these down a recursion could go on for ever.
    loose: Vec<bool>,
}

impl Registers {
    fn new(variables: usize) -> Registers {
        Registers {
            values: vec![TermId::default(); variables],
            bound: vec![false; variables],
            anchored: vec![false; variables],
            loose: vec![false; variables],
        }
    }

    fn of(&mut self, operand: Operand) -> Register {
        match operand {
            Operand::Variable(variable) => variable.index(),
            Operand::Term(term) => {
                self.values.push(term);
                self.values.len() - 1
            }
        }
    }

    fn is_known(&self, operand: Operand) -> bool {
        operand
            .variable()
            .is_none_or(|variable| self.bound[variable.index()])
    }

    fn is_loose(&self, operand: Operand) -> bool {
        operand
            .variable()
            .is_some_and(|variable| self.loose[variable.index()])
    }

    /// Whether this use of an operand is the one that binds it.
    fn binds(&mut self, operand: Operand) -> bool {
        operand
            .variable()
            .is_some_and(|variable| !std::mem::replace(&mut self.bound[variable.index()], true))
    }

    fn anchor(&mut self, premise: &Condition) {
        for variable in premise.variables() {
            self.anchored[variable.index()] = true;
            self.loose[variable.index()] = false;
        }
    }

    fn bind_all(&mut self, condition: &Condition) {
        let variables = condition.variables().into_iter().map(Variable::index);
        let (old, new): (Vec<_>, Vec<_>) = variables.partition(|&variable| self.bound[variable]);
        let anchored = old.iter().all(|&variable| self.anchored[variable]);
        let shrinks = match condition {
            Condition::Compound(whole, ..) => self.bound[whole.index()],
            other => matches!(other, Condition::Compare(..)),
        };
        let loose = !anchored && (!shrinks || old.iter().any(|&variable| self.loose[variable]));
        for variable in new {
            self.bound[variable] = true;
            self.anchored[variable] = anchored;
            self.loose[variable] = loose;
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Premise,
    Guard,
}

/// A plan in the making.
struct Draft<'a, 'b> {
    rule: &'a Rule,
    registers: Registers,
    /// For the position of each premise, the register of the literal that matched.
    found: HashMap<usize, Register>,
    store: &'a mut Store<'b>,
}

impl Draft<'_, '_> {
    /// `after` has the positions of the steps that follow.
    fn step(&mut self, site: Site, after: &[u32], watch: &Watch) -> Step {
        if let Some(trial) = watch
            .trial(site.rule)
            .filter(|trial| trial.test == site.position)
        {
            return Step::Suspect(trial.suspect);
        }
        let condition = &self.rule.body[site.position];
        let registers = &mut self.registers;
        let step = match *condition {
            Condition::Holds(ref atom) => {
                let operands: Vec<_> = atom.arguments.iter().copied().map(Some).collect();
                let after = after.iter().map(|&own| &self.rule.body[own as usize]);
                let parts = known_parts(&atom.arguments, after, |own| registers.is_known(own));
                let probe = self.probe(atom.predicate, &operands, parts, Role::Premise);
                self.registers.anchor(condition);
                self.found.insert(site.position, probe.found);
                return Step::Scan(probe);
            }
            Condition::Compare(left, comparison, right)
                if registers.is_known(left) && registers.is_known(right) =>
            {
                Step::Compare {
                    left: registers.of(left),
                    comparison,
                    right: registers.of(right),
                }
            }
            Condition::Interval(member, low, high) => Step::Interval {
                member: member.index(),
                binds: !registers.bound[member.index()],
                low: registers.of(low),
                high: registers.of(high),
            },
            _ => Step::Evaluate {
                position: site.position,
                bound: registers.bound.as_slice().into(),
                is_watched: watch.ought_to_be_exact(site),
            },
        };
        registers.bind_all(condition);
        step
    }

    /// To be called after the last step.
    fn parts(&mut self) -> Vec<Part> {
        let mut parts = Vec::new();
        for (position, condition) in self.rule.body.iter().enumerate() {
            match condition {
                Condition::Holds(atom) if self.store.schedule.keeps(atom.predicate) => {
                    parts.push(Part::Premise(self.found[&position]));
                }
                Condition::Not(predicate, shapes) => {
                    let operand = |shape: &Shape| match shape {
                        Shape::Is(operand) => Some(*operand),
                        Shape::Any | Shape::Compound(..) => None,
                    };
                    let operands: Vec<_> = shapes.iter().map(operand).collect();
                    let probe = self.probe(*predicate, &operands, Vec::new(), Role::Guard);
                    parts.push(match probe.access {
                        Access::One => Part::Guard(probe),
                        Access::All | Access::Index(_) => Part::Wildcard(probe, position),
                    });
                }
                _ => {}
            }
        }
        parts
    }

    /// An operand that is `None` has a `_` in it.
    fn probe(
        &mut self,
        predicate: PredicateId,
        operands: &[Option<Operand>],
        parts: Vec<(Place, Operand)>,
        role: Role,
    ) -> Probe {
        let Draft {
            rule,
            registers,
            store,
            ..
        } = self;
        let is_known =
            |operand: &Option<Operand>| operand.is_some_and(|own| registers.is_known(own));
        let known: Vec<bool> = operands.iter().map(is_known).collect();
        let recurs = role == Role::Premise
            && store
                .schedule
                .depend_on_each_other(predicate, rule.head.predicate);
        let mut is_passed = |operand: &Option<Operand>| {
            let known = operand.filter(|&own| registers.is_known(own));
            known.is_some_and(|own| {
                !(recurs && registers.is_loose(own)) || store.calls.passes_computed()
            })
        };
        let passed: Vec<bool> = operands.iter().map(&mut is_passed).collect();
        let is_constant = |column: usize| matches!(operands[column], Some(Operand::Term(_)));
        let reach = store.schedule.reach(predicate);
        let key = reach.and_then(|own| own.narrow_with(&passed, is_constant));
        let call = store.call(predicate, key.unwrap_or(passed).into_iter());

        let mut arguments = Vec::new();
        let mut key = Vec::new();
        let mut binds = Vec::new();
        let mut tests = Vec::new();
        for (column, operand) in operands.iter().enumerate() {
            let operand = operand.unwrap_or(Operand::Term(TermId::default()));
            let register = registers.of(operand);
            arguments.push(register);
            key.extend(known[column].then_some(register));
            if registers.binds(operand) {
                binds.push((column, register));
            } else {
                tests.push((column, register));
            }
        }
        let is_all = key.len() == known.len();
        let (places, parts): (Vec<Place>, Vec<Operand>) = parts.into_iter().unzip();
        key.extend(parts.into_iter().map(|operand| registers.of(operand)));
        let access = match key.len() {
            _ if is_all => Access::One,
            0 => Access::All,
            _ => Access::Index(store.relations.index(predicate, &known, &places)),
        };
        let waits = role == Role::Premise && store.schedule.can_grow(predicate);
        Probe {
            predicate,
            arguments,
            key,
            binds,
            tests,
            access,
            waits: waits.then(|| store.relations.index(predicate, &known, &places)),
            call,
            found: registers.of(Operand::Term(TermId::default())),
        }
    }
}
