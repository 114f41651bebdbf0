//! What only the ground program shows to be outside the language.

use std::collections::HashMap;

use disputa_cert_format::internal::{Kind, LiteralId, Origin, Problem, Program, Role, brief};
use disputa_cert_format::{InputError, Verdict};

use crate::ground::{Instances, Lists};
use crate::solve::{Method, Position};

pub fn check(position: &Position, method: &dyn Method) -> Result<(), InputError> {
    let program = position.program;
    let is_unsettled =
        |id| program.predicate(id).kind == Kind::Hidden && !position.ground.strata.is_settled(id);
    match program.predicate_ids().any(is_unsettled) {
        false => Ok(()),
        true if method.weighs() => refuse_loops(program, &position.ground.instances),
        true => refuse_open_aggregates(position, method.goes_on()),
    }
}

fn role(literal: LiteralId, program: &Program) -> Option<Role> {
    program
        .predicate(program.literals.predicate(literal))
        .role()
}

/// An error at the text that a hidden literal stands for.
fn refusal(
    literal: LiteralId,
    message: String,
    remedy: &'static str,
    program: &Program,
) -> InputError {
    let hidden = &program
        .predicate(program.literals.predicate(literal))
        .hidden;
    let span = hidden.as_ref().expect("it is hidden").span.clone();
    program.texts.error(span, Problem::Invalid(message, remedy))
}

/// Refuses an assignment that the game does not decide, and with `all` any such hidden literal.
pub fn refuse_open_aggregates(position: &Position, all: bool) -> Result<(), InputError> {
    let program = position.program;
    for &literal in &position.ground.derived {
        let what = match role(literal, program) {
            Some(Role::Value { .. }) => "this aggregate has no one value",
            Some(_) if all => "this must be decided under this semantics, and is not",
            _ => continue,
        };
        let steps = position.strategy.steps(literal, program);
        let is_won = steps.won != 0;
        if is_won == (steps.beaten != 0)
            || position.verdict(literal) != Verdict::of(is_won, !is_won)
        {
            let cause = if is_won {
                "a contradiction"
            } else {
                "a deadlock"
            };
            let message = format!("{what}, since {cause} leaves open what it is about");
            let remedy = "use -s stable, or compare the aggregate with a bound under well-founded";
            return Err(refusal(literal, message, remedy, program));
        }
    }
    Ok(())
}

/// For each literal, its component in the graph of what may help to derive what.
fn components(program: &Program, instances: &Instances) -> Vec<u32> {
    let graph = Lists::build(program.literals.count(), |add| {
        for number in 0..instances.count() {
            let head = instances.head(number);
            // `L : C` has C under `not`, where clingo has an implication.
            let is_condition = |literal| role(literal, program) == Some(Role::Needed);
            for part in instances
                .body(number)
                .filter(|part| !part.negated || is_condition(part.literal))
            {
                add(head.0, part.literal.0);
            }
        }
        for bound in instances.bounds() {
            for (part, _) in bound.parts.iter().filter(|(part, _)| !part.negated) {
                add(bound.literal.0, part.literal.0);
            }
        }
    });
    graph.components()
}

fn in_a_loop(literal: LiteralId, what: &str, program: &Program) -> InputError {
    let message = format!(
        "{what} stands in a positive loop: its rule's head helps to derive what it is about"
    );
    let remedy = "guess that head with a choice and check it with a denial, \
                  or use a bound that more tuples can only help";
    refusal(literal, message, remedy, program)
}

/// Refuses the programs whose stable models might not be clingo's.
fn refuse_loops(program: &Program, instances: &Instances) -> Result<(), InputError> {
    let component = components(program, instances);
    let together =
        |one: LiteralId, other: LiteralId| component[one.index()] == component[other.index()];
    let in_a_loop = |literal, what| Err(in_a_loop(literal, what, program));
    for bound in instances.bounds() {
        let mut parts = bound.parts.iter().map(|(part, _)| part);
        if parts.clone().any(|part| part.negated)
            && parts.any(|part| !part.negated && together(part.literal, bound.literal))
        {
            return in_a_loop(bound.literal, "this sum with weights of both signs");
        }
    }
    for number in 0..instances.count() {
        let head = instances.head(number);
        let mut looping = instances
            .body(number)
            .filter(|part| together(part.literal, head));
        match role(head, program) {
            Some(Role::Differs) if looping.next().is_some() => {
                return in_a_loop(head, "this aggregate with `!=`");
            }
            Some(Role::Met)
                if looping.any(|part| role(part.literal, program) == Some(Role::Needed)) =>
            {
                return in_a_loop(head, "this condition");
            }
            _ => {}
        }
    }
    refuse_head_cycles(program, instances, &component)
}

/// The disjuncts of one ground disjunction are the heads of the choices that share its bound.
fn refuse_head_cycles(
    program: &Program,
    instances: &Instances,
    component: &[u32],
) -> Result<(), InputError> {
    let is_disjunction = |&literal: &LiteralId| {
        matches!(role(literal, program), Some(Role::Bound(aggregate, _))
            if program.predicate(aggregate.tuples).role() == Some(Role::Tuple(Origin::Disjunction)))
    };
    let together =
        |one: LiteralId, other: LiteralId| component[one.index()] == component[other.index()];
    let mut disjuncts = HashMap::new();
    for &number in instances.choices() {
        let head = instances.head(number);
        let Some(disjunction) = instances
            .body(number)
            .map(|part| part.literal)
            .find(is_disjunction)
        else {
            continue;
        };
        // A disjunct's condition comes after the bound.
        let mut conditions = instances
            .body(number)
            .skip_while(|part| part.literal != disjunction);
        if conditions.any(|part| !part.negated && together(part.literal, head)) {
            return Err(in_a_loop(
                disjunction,
                "a condition in this disjunction",
                program,
            ));
        }
        let other = *disjuncts
            .entry((disjunction, component[head.index()]))
            .or_insert(head);
        if other != head {
            let [one, other] = [other, head].map(|literal| brief(program.literal(literal), 100));
            let message = format!(
                "this disjunction has a head cycle: {one} and {other} help to derive each other"
            );
            let remedy = "if any of them may hold, write a choice such as `1 { a ; b }`; saturation is not supported";
            return Err(refusal(disjunction, message, remedy, program));
        }
    }
    Ok(())
}
