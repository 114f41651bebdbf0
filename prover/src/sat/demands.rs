//! How the solver is held to what a threshold says: by a few clauses, by a counter, or by a scale.

use disputa_cert_format::internal::narrow;

use super::clauses::Clauses;
use super::counters::{Counters, Guard};
use super::sums::Demand;

/// Up to this many terms, "all but one" is a clause for each pair.
const PAIRWISE: usize = 7;
/// A counter takes about its literals times its count in clauses. It may take this many for each
/// literal, and some more besides.
const CLAUSES_FOR_EACH: usize = 8;
const SPARE_CLAUSES: usize = 4_000;

/// `sharers` is how many demands have the same terms, and so would share a counter.
pub fn enforce(demand: &Demand, sharers: usize, counters: &mut Counters, clauses: &mut Clauses) {
    let size = demand.terms.len();
    let positions = 0..narrow(size);
    let weights = || demand.terms.iter().map(|&(_, weight)| weight);
    let lightest = weights().min().unwrap_or(1);
    let slack = demand.slack();
    if demand.need <= 0 {
        return;
    }
    if slack < 0 {
        clauses.add_forced(demand, &[]);
    } else if demand.need <= lightest.into() {
        clauses.add_forced(demand, &Vec::from_iter(positions));
    } else if slack < lightest.into() {
        for position in positions {
            clauses.add_forced(demand, &[position]);
        }
    } else if weights().all(|weight| weight == lightest) {
        let too_many =
            usize::try_from(slack / i128::from(lightest)).expect("it is below the size") + 1;
        enforce_count(demand, too_many, sharers, counters, clauses);
    } else {
        clauses.weigh(demand);
    }
}

/// The terms weigh the same, and `too_many` of them may not fail.
fn enforce_count(
    demand: &Demand,
    too_many: usize,
    sharers: usize,
    counters: &mut Counters,
    clauses: &mut Clauses,
) {
    let size = demand.terms.len();
    let width = too_many.min(size + 1 - too_many);
    if too_many == 2 && size <= PAIRWISE {
        for second in 0..narrow(size) {
            for first in 0..second {
                clauses.add_forced(demand, &[first, second]);
            }
        }
    } else if width <= CLAUSES_FOR_EACH * sharers + SPARE_CLAUSES / size {
        let failures = counters.shared(demand.terms.iter().map(|&(literal, _)| !literal));
        let guard = Guard {
            literal: demand.guard,
            weight: demand.terms[0].1,
        };
        counters.forbid(failures, too_many, guard, clauses);
    } else {
        clauses.weigh(demand);
    }
}
