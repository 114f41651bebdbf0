//! A plan as moves over batches.

use std::rc::Rc;

use disputa_cert_format::internal::{Condition, PredicateId, Rule, Shape};

use super::batch::Source;
use super::runs::Age;
use super::tables::{IndexId, Tables};
use crate::ground::plan::{Access, Part, Plan, Probe, Register, Step};
use crate::ground::store::Store;

/// A pass takes some of the stack, and a batch, for each move.
const MOST_MOVES: usize = 48;

/// What a column must equal.
#[derive(Clone, Copy)]
pub enum Test {
    Source(Source),
    Column(usize),
}

pub struct Read {
    pub age: Age,
    pub tests: Vec<(usize, Test)>,
    pub binds: Vec<(usize, Register)>,
}

pub enum Action {
    Scan(PredicateId, Read),
    LookUp(IndexId, Vec<Source>, Read),
    /// Keeps the bindings under which a literal is derived, or those under which it is not.
    Has(PredicateId, Vec<Source>, bool),
    /// Keeps those under which no literal has a key.
    Lacks(IndexId, Vec<Source>),
    /// A step of the plan that reads no predicate.
    Compute {
        step: usize,
        reads: Vec<Register>,
        binds: Vec<Register>,
    },
}

pub struct Move {
    pub action: Action,
    /// The variables that are bound before it, and needed after it.
    pub carries: Vec<Register>,
}

pub struct Route {
    pub plan: Rc<Plan>,
    pub variables: usize,
    pub moves: Vec<Move>,
    pub head: Vec<Source>,
    pub indexes: Vec<IndexId>,
}

/// The position and the predicate of each premise that can still grow. `None` if a `not` can too.
pub fn recursive_premises(plan: &Plan) -> Option<Vec<(usize, PredicateId)>> {
    let recursive = |(step, &position): (&Step, &u32)| match step {
        Step::Scan(probe) if probe.waits.is_some() => Some((position as usize, probe.predicate)),
        _ => None,
    };
    let steps = plan.steps.iter().zip(&plan.positions);
    let is_fit = !plan.defers && plan.spans.is_empty() && plan.steps.len() <= MOST_MOVES;
    is_fit.then(|| steps.filter_map(recursive).collect())
}

/// The position of the first step, if that is a premise.
pub fn leading_premise(plan: &Plan) -> Option<usize> {
    matches!(plan.steps.first()?, Step::Scan(_)).then(|| plan.positions[0] as usize)
}

/// Nothing in it can overflow, so the checker may join it in another order than we do.
pub fn has_any_order(rule: &Rule) -> bool {
    let is_safe = |own: &Condition| {
        matches!(
            own,
            Condition::Holds(_) | Condition::Not(..) | Condition::Compare(..)
        )
    };
    rule.body.iter().all(is_safe)
}

/// The position of a rule's first premise, if it could pay to start there and not at another.
pub fn detour_start(rule: &Rule, recent: usize) -> Option<usize> {
    let is_premise = |&position: &usize| matches!(rule.body[position], Condition::Holds(_));
    let mut premises = (0..rule.body.len()).filter(is_premise);
    let first = premises.next().filter(|&first| first != recent)?;
    (premises.count() >= 2 && has_any_order(rule)).then_some(first)
}

impl Route {
    /// The premise at the position `recent` ranges over the recent literals.
    /// `None` if the plan has a span, a trial, or an index into a compound term.
    pub fn new(
        plan: Rc<Plan>,
        rule: &Rule,
        recent: Option<usize>,
        tables: &mut Tables,
    ) -> Option<Route> {
        let mut draft = Draft {
            plan: &plan,
            rule,
            recent,
            tables,
            indexes: Vec::new(),
            bound_after: vec![usize::MAX; rule.variables.len()],
            needed_by: vec![0; rule.variables.len()],
            actions: Vec::new(),
        };
        for step in 0..plan.steps.len() {
            let action = draft.step(step)?;
            draft.actions.push(action);
        }
        for part in &plan.parts {
            let action = draft.guard(part)?;
            draft.actions.push(action);
        }
        if draft.actions.len() > MOST_MOVES {
            return None;
        }
        let head = draft.sources(&plan.head);
        let (moves, indexes) = draft.finish();
        Some(Route {
            variables: rule.variables.len(),
            plan,
            moves,
            head,
            indexes,
        })
    }

    /// Whether it asks if some literal of its head's predicate is derived.
    pub fn reads_own_set(&self) -> bool {
        let own = self.plan.predicate;
        let mut actions = self.moves.iter().map(|own| &own.action);
        actions.any(|action| matches!(*action, Action::Has(predicate, ..) if predicate == own))
    }

    /// How many literals it starts from.
    pub fn breadth(&self, tables: &Tables, store: &Store) -> usize {
        match self.moves.first().map(|first| &first.action) {
            Some(&Action::Scan(predicate, ref read)) => {
                tables.members(predicate, read.age, store).len()
            }
            _ => 1,
        }
    }
}

struct Draft<'a> {
    plan: &'a Plan,
    rule: &'a Rule,
    recent: Option<usize>,
    tables: &'a mut Tables,
    indexes: Vec<IndexId>,
    /// For each variable, the move that binds it, and the last that reads it.
    bound_after: Vec<usize>,
    needed_by: Vec<usize>,
    actions: Vec<Action>,
}

impl Draft<'_> {
    fn source(&mut self, register: Register) -> Source {
        let Some(needed_by) = self.needed_by.get_mut(register) else {
            return Source::Constant(self.plan.registers[register]);
        };
        *needed_by = self.actions.len();
        Source::Variable(register)
    }

    fn sources(&mut self, registers: &[Register]) -> Vec<Source> {
        registers.iter().map(|&own| self.source(own)).collect()
    }

    fn step(&mut self, step: usize) -> Option<Action> {
        let position = self.plan.positions[step] as usize;
        match &self.plan.steps[step] {
            Step::Scan(probe) => self.premise(probe, position),
            Step::Suspect(_) | Step::Span(..) | Step::Witness(_) => None,
            Step::Compare { .. } | Step::Evaluate { .. } | Step::Interval { .. } => {
                let variables = self.rule.body[position].variables();
                let mut variables = Vec::from_iter(variables.iter().map(|own| own.index()));
                variables.sort_unstable();
                variables.dedup();
                let (reads, binds): (Vec<_>, Vec<_>) = variables
                    .iter()
                    .partition(|&&own| self.bound_after[own] < step);
                self.sources(&reads);
                for &variable in &binds {
                    self.bound_after[variable] = step;
                }
                Some(Action::Compute { step, reads, binds })
            }
        }
    }

    fn age(&self, probe: &Probe, position: usize) -> Age {
        let is_alike = |recent: usize| matches!(&self.rule.body[recent], Condition::Holds(atom) if atom.predicate == probe.predicate);
        match self.recent {
            Some(recent) if position == recent => Age::Recent,
            Some(recent) if position < recent && is_alike(recent) => Age::Older,
            _ => Age::Any,
        }
    }

    fn premise(&mut self, probe: &Probe, position: usize) -> Option<Action> {
        let age = self.age(probe, position);
        let is_first = self.actions.is_empty();
        let is_scan = age == Age::Recent && is_first || matches!(probe.access, Access::All);
        if !is_scan && matches!(probe.access, Access::One) {
            let arguments = self.sources(&probe.arguments);
            return Some(Action::Has(probe.predicate, arguments, true));
        }
        let mut tests = Vec::new();
        for &(column, register) in &probe.tests {
            match probe.binds.iter().find(|own| own.1 == register) {
                Some(&(first, _)) => tests.push((column, Test::Column(first))),
                None if is_scan => tests.push((column, Test::Source(self.source(register)))),
                None => {}
            }
        }
        for &(_, variable) in &probe.binds {
            self.bound_after[variable] = self.actions.len();
        }
        let binds = probe.binds.clone();
        let read = Read { age, tests, binds };
        if is_scan {
            return Some(Action::Scan(probe.predicate, read));
        }
        let (index, key) = self.index(probe)?;
        Some(Action::LookUp(index, key, read))
    }

    fn guard(&mut self, part: &Part) -> Option<Action> {
        match *part {
            Part::Premise(_) => None,
            Part::Guard(ref probe) => {
                let arguments = self.sources(&probe.arguments);
                Some(Action::Has(probe.predicate, arguments, false))
            }
            Part::Wildcard(ref probe, position) => {
                let is_deep = |shape: &Shape| matches!(shape, Shape::Compound(..));
                if matches!(&self.rule.body[position], Condition::Not(_, shapes) if shapes.iter().any(is_deep))
                {
                    return None;
                }
                let (index, key) = self.index(probe)?;
                Some(Action::Lacks(index, key))
            }
        }
    }

    fn index(&mut self, probe: &Probe) -> Option<(IndexId, Vec<Source>)> {
        let known = Vec::from_iter(probe.arguments.iter().map(|own| probe.key.contains(own)));
        if known.iter().filter(|&&own| own).count() < probe.key.len() {
            return None;
        }
        let index = self.tables.index(probe.predicate, known);
        self.indexes.push(index);
        Some((index, self.sources(&probe.key)))
    }

    /// Leaves out of each move the variables that nothing after it reads.
    fn finish(self) -> (Vec<Move>, Vec<IndexId>) {
        let is_needed = |variable: Register, after: usize| self.needed_by[variable] > after;
        let finish = |(number, mut action): (usize, Action)| {
            match &mut action {
                Action::Scan(_, read) | Action::LookUp(_, _, read) => {
                    read.binds.retain(|own| is_needed(own.1, number));
                }
                Action::Compute { binds, .. } => binds.retain(|&own| is_needed(own, number)),
                Action::Has(..) | Action::Lacks(..) => {}
            }
            let carries = (0..self.needed_by.len())
                .filter(|&own| self.bound_after[own] < number && is_needed(own, number))
                .collect();
            Move { action, carries }
        };
        let moves = self.actions.into_iter().enumerate().map(finish).collect();
        (moves, self.indexes)
    }
}
