//! `assumptions`, the evidence of format 1. It is written today only where it has one set.
//!
//! The first release removed an untenable set with all its subsets. So where all the maximal sets
//! were untenable it did not give them, and some of its verdicts were wrong.

use super::candidates::Candidates;
use super::model::{Assumed, is_consistent};
use super::sustainable::Sustainable;
use crate::budget::account::Paid;
use crate::budget::list::List;
use crate::budget::lists::Lists;
use crate::coverage::shapes::Matcher;
use crate::refutation::atoms::AtomId;
use crate::refutation::goals::{Goal, Goals};
use crate::rejection::{Checked, Rejection};
use crate::semantics::interface::Position;

pub fn family(candidates: &Candidates, goals: &mut Goals) -> Checked<Sustainable> {
    let position = candidates.position;
    if candidates.sets.count() > 1 {
        if Assumed::model(position.residual.set(candidates.all.inside())?, position)?.is_none() {
            return candidates
                .product(|part| Ok(o3c_checker_finds_the_sets(part.atoms, position)?));
        }
        o3b_given_sets_are_the_maximal_ones(candidates, goals)?;
    }
    let mut sets = position.budget.lists()?;
    for set in position.budget.over(candidates.sets.iter())? {
        sets.push_slice(set)?;
    }
    Ok(Sustainable::below(sets, position.budget)?)
}

/// O3b. In `assumptions`, if there are several sets and P+`candidates` is not contradictory, there
/// are more goals. For each set: the units ¬P(a) for its members, and the clause of ¬P(a) for the
/// other candidates. Then one with no unit, and each of those clauses.
fn o3b_given_sets_are_the_maximal_ones(candidates: &Candidates, goals: &mut Goals) -> Paid {
    let budget = candidates.position.budget;
    let variables = goals.variables;
    let assumed = |&atom: &AtomId| !variables.is_possible(atom);
    let all = budget.collect(candidates.all.inside())?;
    let mut another = Goal::new(None, "there is another maximal sustainable set", budget)?;
    for set in budget.over(candidates.sets.iter())? {
        let outside = budget.difference(&all, set)?;
        let mut larger = Goal::new(None, "a sustainable set is not maximal", budget)?;
        larger.units.extend(set.iter().map(assumed))?;
        larger.clauses.push(outside.iter().map(assumed))?;
        goals.demand_refutation(larger)?;
        another.clauses.push(outside.iter().map(assumed))?;
    }
    goals.demand_refutation(another)
}

/// The sets that hold all of `required`, and may hold any of `optional`.
struct Between {
    required: List<AtomId>,
    optional: List<AtomId>,
}

/// O3c. If there are several and it is contradictory, the checker finds the consistent sets of each
/// part by itself. A set that does not lie within a given one has a first atom outside it.
fn o3c_checker_finds_the_sets(part: &[AtomId], position: Position) -> Paid<Lists<AtomId>> {
    let budget = position.budget;
    let mut maximal = budget.lists()?;
    let all = Between {
        required: budget.list(),
        optional: budget.collect(part.iter().copied())?,
    };
    let mut pending = budget.collect([all])?;
    while let Some(Between {
        required,
        mut optional,
    }) = pending.pop()
    {
        budget.turn()?;
        if !is_consistent(&required, position)? {
            continue;
        }
        let known = holder(&required, part, &mut maximal, position)?;
        for &first in budget.over(&budget.difference(&optional, known)?)? {
            optional = budget.difference(&optional, &[first])?;
            pending.push(Between {
                required: budget.union(&required, &[first])?,
                optional: budget.collect(optional.iter().copied())?,
            })?;
        }
    }
    Ok(maximal)
}

/// One of the maximal sets that holds a consistent set. If none does yet, one is added.
fn holder<'a>(
    set: &[AtomId],
    part: &[AtomId],
    maximal: &'a mut Lists<AtomId>,
    position: Position,
) -> Paid<&'a [AtomId]> {
    let budget = position.budget;
    for number in budget.over(0..maximal.count())? {
        if budget
            .over(set)?
            .all(|atom| maximal[number].binary_search(atom).is_ok())
        {
            return Ok(&maximal[number]);
        }
    }
    let mut grown = budget.collect(set.iter().copied())?;
    for &atom in budget.over(part)? {
        let larger = budget.union(&grown, &[atom])?;
        if is_consistent(&larger, position)? {
            grown = larger;
        }
    }
    maximal.push_slice(&grown)?;
    Ok(&maximal[maximal.count() - 1])
}

/// O5. In `assumptions`, the first reading gives the right verdict on each atom that the statement
/// lists without naming it: those that a whole model shows, and the instances of an open query.
pub fn o5_first_reading_agrees(candidates: &Candidates, model: &Assumed) -> Checked {
    let position = candidates.position;
    let Position {
        program,
        residual,
        budget,
        ..
    } = position;
    if candidates.sets.count() <= 1 {
        return Ok(());
    }
    let first = first_reading(candidates)?;
    let mut matcher = Matcher::new(program, budget);
    for atom in budget
        .over(residual.atoms())?
        .filter(|&atom| first.verdict(atom) != model.verdict(atom))
    {
        let literal = residual.literals[atom.index()];
        let mut is_listed =
            program.queries.is_empty() && program.shows(program.literals.predicate(literal));
        for query in budget
            .over(&program.queries)?
            .filter(|query| query.literal.is_none())
        {
            is_listed |= matcher.is_instance(literal, query)?;
        }
        if is_listed {
            return Err(Rejection::Superseded(position.name(atom)));
        }
    }
    Ok(())
}

/// Removes the untenable ones from the given sets, until none is.
fn first_reading(candidates: &Candidates) -> Checked<Assumed> {
    let position = candidates.position;
    let Position {
        residual, budget, ..
    } = position;
    let mut sets = budget.collect(candidates.sets.iter())?;
    loop {
        budget.turn()?;
        let mut union = budget.list();
        for set in budget.over(&sets)? {
            union.extend(set.iter().copied())?;
        }
        let mut tenable = budget.list();
        match Assumed::model(residual.set(union.iter().copied())?, position)? {
            Some(model) if !model.refutes_itself(position)? => return Ok(model),
            Some(model) => {
                for &set in budget.over(&sets)? {
                    if budget.scan(set)?.all(|&atom| !model.held[atom]) {
                        tenable.push(set)?;
                    }
                }
            }
            None if sets.is_empty() => return Err(Rejection::Inconsistent("the empty set")),
            None => {}
        }
        sets = tenable;
    }
}
