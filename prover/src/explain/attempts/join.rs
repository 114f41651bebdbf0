//! One rule against the checked literals. Unlike the grounder's join, it reports where each attempt
//! fails.

use disputa_cert_format::internal::{
    Atom, BodyLiteral, Condition, LiteralId, Operand, PredicateId, Program, Rule, Shape, Term,
    TermId, Variable,
};

use super::attempt::{Attempt, Wanted};
use super::binding::Binding;
use super::goal::Goal;
use crate::explain::record::Record;
use crate::ground::{evaluate, has_shape};
use crate::solve::catalogue::Written;

/// No more members of one interval are tried.
const LONGEST_INTERVAL: usize = 10_000_000;

type Choices = Box<dyn Iterator<Item = Binding>>;

enum Step {
    Met(Choices),
    Failed(Attempt),
    /// The head has another shape than the goal, so this is no attempt at all.
    Irrelevant,
}

/// Which condition to meet next, the most urgent first. Facts come before rules: they say which
/// derived premise was needed, and that one's failure is the reason worth giving.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Urgency {
    Test,
    KnownPremise,
    ConnectedFacts,
    ConnectedRules,
    Unconnected,
    OpenInterval,
    Aggregate,
    /// A table that is not looked up by a key gives other people's rows.
    Unkeyed,
}

/// Whether an atom is no table's, or has a key of its table bound.
fn has_key(atom: &Atom, binding: &Binding, program: &Program) -> bool {
    let is_bound = |&column: &u32| binding.value(atom.arguments[column as usize]).is_some();
    let table = program
        .tables
        .iter()
        .find(|table| table.predicate == atom.predicate);
    table.is_none_or(|table| table.keys.iter().any(|key| key.iter().all(is_bound)))
}

/// Adds a rule's wanted attempts at a goal. Returns whether it stopped short.
pub fn join(
    record: &mut Record,
    number: usize,
    goal: &Goal,
    wanted: &Wanted,
    found: &mut Vec<Attempt>,
) -> bool {
    let rule = record.program().rules[number].clone();
    let limit = found.len().saturating_add(wanted.each);
    let Some(start) = Binding::for_goal(number, &rule, goal) else {
        return false;
    };
    let mut stack: Vec<Choices> = vec![Box::new([start].into_iter())];
    while let Some(choices) = stack.last_mut() {
        let Some(binding) = choices.next() else {
            stack.pop();
            continue;
        };
        let attempt = match next_condition(record, &rule, &binding) {
            None => complete(record, &rule, binding),
            Some(position) => match meet(record, &rule, position, binding) {
                Step::Met(choices) => {
                    stack.push(choices);
                    None
                }
                Step::Failed(attempt) => Some(attempt),
                Step::Irrelevant => None,
            },
        };
        if let Some(attempt) = attempt.filter(|attempt| (wanted.test)(record, attempt)) {
            if found.len() == limit {
                return true;
            }
            found.push(attempt);
        }
    }
    false
}

fn next_condition(record: &mut Record, rule: &Rule, binding: &Binding) -> Option<usize> {
    let zero = record.report.program.terms.integer(0);
    (0..rule.body.len())
        .filter(|&position| !binding.done[position])
        .filter_map(|position| {
            Some((
                urgency(record, &rule.body[position], binding, zero)?,
                position,
            ))
        })
        .min()
        .map(|(_, position)| position)
}

/// `None` if the condition cannot be met yet: a test lacks a value, or the evidence does not cover
/// a premise.
fn urgency(
    record: &Record,
    condition: &Condition,
    binding: &Binding,
    zero: TermId,
) -> Option<Urgency> {
    let is_bound = |variable: &Variable| binding.bound[variable.index()];
    match condition {
        Condition::Holds(atom) => {
            let variables = condition.variables();
            let urgency = if record.program().predicate(atom.predicate).hidden.is_some() {
                Urgency::Aggregate
            } else if variables.iter().all(is_bound) {
                Urgency::KnownPremise
            } else if !has_key(atom, binding, record.program()) {
                Urgency::Unkeyed
            } else if !variables.iter().any(is_bound) {
                Urgency::Unconnected
            } else if record.indexes.rules(atom.predicate).is_empty() {
                Urgency::ConnectedFacts
            } else {
                Urgency::ConnectedRules
            };
            record
                .covers(atom.predicate, |at| binding.value(atom.arguments[at]))
                .then_some(urgency)
        }
        other if !other.is_ready(&binding.bound, zero) => None,
        Condition::Interval(member, ..) if !is_bound(member) => Some(Urgency::OpenInterval),
        _ => Some(Urgency::Test),
    }
}

fn meet(record: &mut Record, rule: &Rule, position: usize, before: Binding) -> Step {
    let condition = &rule.body[position];
    let mut binding = before.clone();
    binding.done[position] = true;
    let choices = match *condition {
        Condition::Holds(ref atom) => {
            let goal = binding.goal(atom);
            return match meet_premise(record, atom, &goal, &binding) {
                Some(choices) => Step::Met(choices),
                None => Step::Failed(Attempt::Missing(before, goal)),
            };
        }
        Condition::Interval(member, low, high) => {
            meet_interval(record, Operand::Variable(member), [low, high], binding)
        }
        _ => meet_test(record, condition, binding),
    };
    match (choices, condition) {
        (Some(choices), _) => Step::Met(choices),
        (None, Condition::Compound(whole, ..))
            if before.progress() == 0
                && rule.head.arguments.contains(&Operand::Variable(*whole)) =>
        {
            Step::Irrelevant
        }
        (None, _) => Step::Failed(Attempt::Refused(before, position)),
    }
}

fn meet_premise(
    record: &mut Record,
    atom: &Atom,
    goal: &Goal,
    binding: &Binding,
) -> Option<Choices> {
    let mut choices = Vec::new();
    for member in record.members(goal) {
        let mut choice = binding.clone();
        let terms = record.program().literals.arguments(member);
        if atom
            .arguments
            .iter()
            .zip(terms)
            .all(|(&operand, &term)| choice.unify(operand, term))
        {
            choices.push(choice);
        }
    }
    (!choices.is_empty()).then(|| Box::new(choices.into_iter()) as Choices)
}

fn meet_interval(
    record: &mut Record,
    member: Operand,
    [low, high]: [Operand; 2],
    binding: Binding,
) -> Option<Choices> {
    let terms = &mut record.report.program.terms;
    let integer = |operand| match terms.get(binding.value(operand)?) {
        Term::Integer(integer) => Some(integer),
        _ => None,
    };
    let low = integer(low)?;
    let high = integer(high)?;
    let range = integer(member).map_or(low..=high, |own| own.max(low)..=own.min(high));
    let known = binding.value(member);
    let most = if known.is_some() { 1 } else { LONGEST_INTERVAL };
    let values: Vec<TermId> = range
        .take(most)
        .map(|integer| terms.integer(integer))
        .collect();
    if !values
        .iter()
        .any(|&term| known.is_none_or(|own| own == term))
    {
        return None;
    }
    Some(Box::new(values.into_iter().filter_map(move |term| {
        let mut choice = binding.clone();
        choice.unify(member, term).then_some(choice)
    })))
}

fn meet_test(record: &mut Record, condition: &Condition, mut binding: Binding) -> Option<Choices> {
    let Program { terms, numbers, .. } = &mut record.report.program;
    if evaluate(
        condition,
        &binding.bound,
        &mut binding.values,
        *numbers,
        terms,
    ) != Ok(Some(true))
    {
        return None;
    }
    for variable in condition.variables() {
        binding.bound[variable.index()] = true;
    }
    Some(Box::new([binding].into_iter()))
}

/// The instance, unless some condition could never be met.
fn complete(record: &mut Record, rule: &Rule, binding: Binding) -> Option<Attempt> {
    let mut body = Vec::new();
    for (condition, &done) in rule.body.iter().zip(&binding.done) {
        match condition {
            Condition::Holds(atom) if done => {
                let literal = record.literal(&binding.goal(atom))?;
                if atom.predicate != Program::UNIVERSE {
                    body.push(BodyLiteral {
                        literal,
                        negated: false,
                    });
                }
            }
            Condition::Not(predicate, shapes) => {
                for literal in assumed(record, *predicate, shapes, &binding) {
                    body.push(BodyLiteral {
                        literal,
                        negated: true,
                    });
                }
            }
            _ if done => {}
            _ => return None,
        }
    }
    let head = record.literal(&binding.goal(&rule.head))?;
    let written = Written {
        head,
        body,
        at: rule.at,
    };
    Some(Attempt::Instance(written, Some(binding)))
}

/// The literals that a `not` assumes false. With `_` among its arguments there may be many.
fn assumed(
    record: &mut Record,
    predicate: PredicateId,
    shapes: &[Shape],
    binding: &Binding,
) -> Vec<LiteralId> {
    let known = |shape: &Shape| match shape {
        Shape::Is(operand) => binding.value(*operand),
        _ => None,
    };
    let goal = Goal {
        predicate,
        arguments: shapes.iter().map(known).collect(),
    };
    let mut literals = match record.literal(&goal) {
        Some(literal) => vec![literal],
        None => record.members(&goal),
    };
    let program = record.program();
    let mut value = |variable: Variable, _| binding.values[variable.index()];
    literals.retain(|&literal| {
        let mut arguments = program.literals.arguments(literal).iter().zip(shapes);
        arguments.all(|(&term, shape)| has_shape(term, shape, &program.terms, &mut value))
    });
    literals
}
