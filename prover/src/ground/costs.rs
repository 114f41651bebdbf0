//! What the planner needs to know of the relations, from samples of them.

use std::collections::HashMap;

use disputa_cert_format::internal::{
    Atom, Condition, Numbers, Operand, Operator, PredicateId, Rule, TermId,
};

use super::modes::{Inquiry, Modes};
use super::store::Store;
use super::supply::Reach;
use super::widths::Guesser;

const SAMPLE: usize = 512;
/// An interval that is wider waits for every premise that could bind its variable.
const WIDE: f64 = 1e6;
const VAST: f64 = 1e12;
/// The guess at how many literals have a given part in a compound term.
const WITH_A_PART: f64 = 4.0;
/// The estimate for a call that would look a table up with no key.
const IMPOSSIBLE: f64 = 1e15;

/// The results of the samples so far, by the columns that are known.
#[derive(Default)]
pub struct Estimates {
    samples: HashMap<(PredicateId, Vec<bool>), f64>,
    modes: Modes,
}

pub struct Costs<'a> {
    store: &'a Store<'a>,
    /// Only where facts are fetched.
    inquiry: Option<Inquiry<'a>>,
    estimates: &'a mut Estimates,
}

impl<'a> Costs<'a> {
    pub fn new(
        store: &'a Store<'a>,
        rules: &'a [Rule],
        zero: TermId,
        estimates: &'a mut Estimates,
    ) -> Self {
        let schedule = &store.schedule;
        let inquiry = schedule.has_supply().then_some(Inquiry {
            rules,
            schedule,
            zero,
        });
        Costs {
            store,
            inquiry,
            estimates,
        }
    }

    pub fn is_hidden(&self, condition: &Condition) -> bool {
        let program = &self.store.program;
        matches!(condition, Condition::Holds(atom) if program.predicate(atom.predicate).hidden.is_some())
    }

    /// It is an error for some values, which the rest of the body may be there to rule out.
    pub fn is_wary(&self, condition: &Condition) -> bool {
        self.store.program.numbers != Numbers::Integers
            && matches!(
                condition,
                Condition::Compute(_, Operator::Divide | Operator::Power, ..)
            )
    }

    /// About how many literals match an atom whose `known` arguments are given.
    pub fn matches(&mut self, atom: &Atom, known: &[bool]) -> f64 {
        let store = self.store;
        // Whatever one request has, so that its plans serve the next.
        if store.program.predicate(atom.predicate).is_input {
            return 1.0;
        }
        if let Some(inquiry) = self
            .inquiry
            .as_ref()
            .filter(|_| !store.schedule.scope().whole)
        {
            if !self
                .estimates
                .modes
                .is_possible((atom.predicate, known.to_vec()), inquiry)
            {
                return IMPOSSIBLE;
            }
            match store.schedule.reach(atom.predicate) {
                Some(Reach::Freely(count))
                    if store.schedule.rules_for(atom.predicate).is_empty() =>
                {
                    return guess(atom, known, false).min(count as f64);
                }
                Some(reach) => return guess(atom, &reach.narrow(known).unwrap_or_default(), false),
                None => {}
            }
        }
        if store.schedule.can_grow(atom.predicate) {
            return guess(atom, known, store.schedule.scope().whole);
        }
        if !known.contains(&true) {
            return store.relations.members(atom.predicate).len() as f64;
        }
        let estimate = self
            .estimates
            .samples
            .entry((atom.predicate, known.to_vec()));
        *estimate.or_insert_with(|| sample(atom.predicate, known, store))
    }

    /// The same where a variable within a compound term is known too. That narrows no call.
    pub fn narrowed(&self, atom: &Atom, matches: f64) -> f64 {
        let schedule = &self.store.schedule;
        match schedule.can_grow(atom.predicate) && !schedule.scope().whole {
            true => matches / 2.0,
            false => matches.min(WITH_A_PART),
        }
    }

    /// About how many integers an interval has, after some conditions.
    pub fn width(&self, low: Operand, high: Operand, placed: &[&Condition]) -> f64 {
        let Store {
            program,
            relations,
            schedule,
            ..
        } = self.store;
        let sample = |predicate, column: usize| {
            // What one request has fetched must not shape a plan for the next.
            let is_sampled = !schedule.has_supply() && !program.predicate(predicate).is_input;
            let members = if is_sampled {
                relations.members(predicate)
            } else {
                &[]
            };
            let taken = members.iter().step_by(members.len() / SAMPLE + 1);
            taken
                .map(|&own| program.literals.arguments(own)[column])
                .collect()
        };
        let terms = &program.terms;
        match (Guesser {
            placed,
            terms,
            sample,
        })
        .width(low, high)
        {
            width if width > WIDE => VAST,
            width => width,
        }
    }

    /// What it costs, once, to be able to look them up.
    pub fn setup(&self, atom: &Atom, known: &[bool]) -> f64 {
        if !known.contains(&true) {
            0.0
        } else if self.store.schedule.can_grow(atom.predicate) {
            1e12
        } else {
            2.0 * self.store.relations.members(atom.predicate).len() as f64
        }
    }
}

/// A relation that can still grow has no sample.
fn guess(atom: &Atom, known: &[bool], whole: bool) -> f64 {
    let mut arguments = atom.arguments.iter().zip(known);
    let by_variable = arguments.any(|(operand, &known)| known && operand.variable().is_some());
    match (whole, by_variable) {
        // A recursive premise goes first: it then needs one waiter, and no index.
        (true, false) => 1000.0,
        (true, true) => 8.0,
        // Under a query, bindings pass from left to right through the rules, as their author would
        // expect.
        (false, true) => 1.5,
        (false, false) if known.contains(&true) => 1e3,
        (false, false) => 1e9,
    }
}

/// The size of a group of members that agree in the `known` columns.
fn sample(predicate: PredicateId, known: &[bool], store: &Store) -> f64 {
    let members = store.relations.members(predicate);
    let size = members.len();
    let taken = size.min(SAMPLE);
    // One from each stretch of the list, at a place that no period in the data will follow.
    let place = |stretch: usize| {
        stretch * size / taken + (stretch.wrapping_mul(0x9e37_79b9) >> 8) % (size / taken)
    };
    let key = |stretch| -> Vec<u32> {
        let arguments = store.program.literals.arguments(members[place(stretch)]);
        let columns = arguments.iter().zip(known);
        columns
            .filter_map(|(term, &known)| known.then_some(term.0))
            .collect()
    };
    let mut keys: Vec<Vec<u32>> = (0..taken).map(key).collect();
    keys.sort_unstable();
    let groups = keys.chunk_by(|one, other| one == other);
    let pairs: usize = groups.map(|group| group.len() * (group.len() - 1)).sum();
    let all_pairs = (taken * taken.saturating_sub(1)).max(1);
    size.min(1) as f64 + size.saturating_sub(1) as f64 * pairs as f64 / all_pairs as f64
}
