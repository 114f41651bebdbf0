//! The guards that follow from an instance's head L: the complement of L, and `!L`.

use disputa_cert_format::internal::{Condition, Guards, PredicateId, Program};

use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;

/// The predicates of those guards, for one predicate, where the game has them.
#[derive(Clone, Copy)]
pub struct Rivals {
    pub complement: Option<PredicateId>,
    pub denied: Option<PredicateId>,
}

/// The rivals of each predicate, where `kind` has all the guards that the game uses. Under a weak
/// kind, the program gains `!p` for each predicate p that stands in a premise of a denial.
pub fn find_rivals(program: &mut Program, kind: Guards, budget: &Budget) -> Paid<List<Rivals>> {
    let mut denied = budget.list();
    if kind == Guards::Weak {
        // `!#false` has the same derivations as `#false`.
        denied.push((Program::FALSE, Some(Program::FALSE)))?;
        for &premise in budget.over(&premises_of_denials(program, budget)?)? {
            denied.push((premise, program.denied(premise)))?;
        }
    }
    let mut rivals = budget.list();
    for predicate in budget.over(program.predicate_ids())? {
        let complement = program
            .complement(predicate)
            .filter(|_| kind >= Guards::Seminormal);
        rivals.push(Rivals {
            complement,
            denied: None,
        })?;
    }
    for &(predicate, guard) in budget.over(&denied)? {
        rivals[predicate.index()].denied = guard;
    }
    Ok(rivals)
}

fn premises_of_denials(program: &Program, budget: &Budget) -> Paid<List<PredicateId>> {
    let mut premises = budget.list();
    for rule in budget.over(&program.rules)? {
        if rule.head.predicate == Program::FALSE {
            premises.extend(rule.body.iter().filter_map(|condition| match condition {
                Condition::Holds(atom) => Some(atom.predicate),
                _ => None,
            }))?;
        }
    }
    let predicate = |literal| program.literals.predicate(literal);
    for rule in budget.over(&program.ground_rules)? {
        if predicate(rule.head) == Program::FALSE {
            let body = budget.scan(program.body(rule))?;
            premises.extend(
                body.filter(|part| !part.negated)
                    .map(|part| predicate(part.literal)),
            )?;
        }
    }
    Ok(premises)
}
