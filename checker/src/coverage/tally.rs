//! One group of an aggregate's tuples: what its bounds come to, and the values that it can have.

use disputa_cert_format::internal::{
    BodyLiteral, Comparison, Extreme, Function, LiteralId, Number, Numbers, Program, Term, TermId,
};

use super::arithmetic::holds;
use super::conditions::Scope;
use super::decimals::{Exact, c2b_no_overflow, floor_in_places, in_places, negate};
use super::instance::{Part, Threshold};
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::listing::label::{Label, NEVER};

/// The tuples that are decided before the floor are *fixed*, and are added up once. The others are
/// *loose*.
pub enum Tally {
    /// A count or a sum. A tuple that adds nothing is left out.
    Sum {
        /// Each weight is in units of the last of these.
        places: u32,
        fixed: i128,
        loose: List<(LiteralId, i128)>,
    },
    /// `beats` is `>` for a maximum, and `<` for a minimum.
    Extremum {
        beats: Comparison,
        fixed: TermId,
        loose: List<(LiteralId, TermId)>,
    },
}

/// Whether a tuple is in or out for every player before a step, if it is either.
fn fixed_before(floor: u32, tuple: LiteralId, scope: Scope) -> Option<bool> {
    let label = scope.listing.label(tuple);
    let last = scope.listing.has_last_pass.then_some(label.last);
    if label.won.max(label.derived).max(last.unwrap_or(0)) < floor {
        return Some(true);
    }
    (label.beaten < floor && !label.is_won() && label.last == NEVER).then_some(false)
}

fn first_term(tuple: LiteralId, program: &Program) -> TermId {
    let given = program.predicate(program.literals.predicate(tuple)).given();
    program.literals.arguments(tuple)[given]
}

/// What a tuple adds to a count or a sum.
fn weight(function: Function, tuple: LiteralId, program: &Program) -> Number {
    if function == Function::Count {
        return 1.into();
    }
    let number = program.terms.get(first_term(tuple, program)).number();
    let counts = |own: &Number| own.units() > 0 || function == Function::Sum;
    number.filter(counts).unwrap_or(0.into())
}

fn is_upward(comparison: Comparison) -> bool {
    matches!(comparison, Comparison::Greater | Comparison::GreaterOrEqual)
}

impl Scope<'_> {
    fn compares(self, left: TermId, comparison: Comparison, right: TermId) -> Paid<bool> {
        let order = self.budget.compare(&self.program.terms, left, right)?;
        Ok(holds(comparison, order))
    }
}

impl Tally {
    /// That of no tuple.
    pub fn new(function: Function, program: &mut Program, budget: &Budget) -> Tally {
        let (beats, start) = match function {
            Function::Max => (Comparison::Greater, Extreme::Infimum),
            Function::Min => (Comparison::Less, Extreme::Supremum),
            Function::Count | Function::Sum | Function::PositiveSum => {
                let loose = budget.list();
                return Tally::Sum {
                    places: 0,
                    fixed: 0,
                    loose,
                };
            }
        };
        Tally::Extremum {
            beats,
            fixed: program.terms.extreme(start),
            loose: budget.list(),
        }
    }

    /// Adds the members of the group.
    pub fn add_all(
        &mut self,
        function: Function,
        tuples: &[LiteralId],
        floor: u32,
        scope: Scope,
    ) -> Exact<()> {
        if let Tally::Sum { places, .. } = self {
            let weights = scope
                .budget
                .scan(tuples)?
                .map(|&own| weight(function, own, scope.program));
            *places = weights.map(Number::places).max().unwrap_or(0);
        }
        scope
            .budget
            .over(tuples)?
            .try_for_each(|&tuple| self.add(function, tuple, floor, scope))
    }

    fn add(&mut self, function: Function, tuple: LiteralId, floor: u32, scope: Scope) -> Exact<()> {
        let first = || first_term(tuple, scope.program);
        match (fixed_before(floor, tuple, scope), self) {
            (Some(false), _) => {}
            (
                is_in,
                Tally::Sum {
                    places,
                    fixed,
                    loose,
                },
            ) => {
                let units = in_places(weight(function, tuple, scope.program), *places);
                let numbers = if is_in.is_some() {
                    Numbers::Exact
                } else {
                    Numbers::Integers
                };
                let weight = c2b_no_overflow(units, 0, numbers)?.units();
                match is_in {
                    Some(_) => *fixed += weight,
                    None if weight != 0 => loose.push((tuple, weight))?,
                    None => {}
                }
            }
            (None, Tally::Extremum { loose, .. }) => loose.push((tuple, first()))?,
            (Some(true), Tally::Extremum { beats, fixed, .. }) => {
                if scope.compares(first(), *beats, *fixed)? {
                    *fixed = first();
                }
            }
        }
        Ok(())
    }

    pub fn is_fixed(&self) -> bool {
        match self {
            Tally::Sum { loose, .. } => loose.is_empty(),
            Tally::Extremum { loose, .. } => loose.is_empty(),
        }
    }

    /// What it takes for the aggregate to be `<`, `<=`, `>` or `>=` a term.
    pub fn threshold(&self, comparison: Comparison, term: TermId, scope: Scope) -> Paid<Threshold> {
        let budget = scope.budget;
        let limit = scope.program.terms.get(term);
        match (self, limit.number()) {
            (
                Tally::Sum {
                    places,
                    fixed,
                    loose,
                },
                Some(bound),
            ) => {
                let (sign, bound) = if is_upward(comparison) {
                    (1, bound)
                } else {
                    (-1, negate(bound))
                };
                // The fewest units that pass it.
                let least = match comparison {
                    Comparison::Less | Comparison::Greater => floor_in_places(bound, *places) + 1,
                    _ => -floor_in_places(negate(bound), *places),
                };
                let need = least - sign * fixed;
                let mut threshold = Threshold::new(need, budget);
                for &(tuple, weight) in budget.over(loose)? {
                    threshold.add(tuple, sign * weight)?;
                }
                Ok(threshold)
            }
            // Only `#inf` comes before the numbers.
            (Tally::Sum { .. }, None) => {
                let is_above = limit == Term::Extreme(Extreme::Infimum);
                let fails = is_above != is_upward(comparison);
                Ok(Threshold::new(fails.into(), budget))
            }
            // It takes one tuple that passes the bound, or else that none fails it.
            (
                Tally::Extremum {
                    beats,
                    fixed,
                    loose,
                },
                _,
            ) => {
                let takes_one = is_upward(*beats) == is_upward(comparison);
                let passes = |weight| scope.compares(weight, comparison, term);
                let mut threshold = Threshold::new((!passes(*fixed)?).into(), budget);
                for &(tuple, weight) in budget.over(loose)? {
                    if passes(weight)? == takes_one {
                        threshold.add(tuple, if takes_one { 1 } else { -1 })?;
                    }
                }
                Ok(threshold)
            }
        }
    }

    /// The value of the fixed tuples with each set of the loose ones.
    pub fn values(&self, program: &mut Program, budget: &Budget) -> Exact<List<TermId>> {
        let mut values = budget.list();
        match self {
            Tally::Sum {
                places,
                fixed,
                loose,
            } => {
                let mut sums = budget.collect([*fixed])?;
                for &(_, weight) in budget.over(loose)? {
                    let more = budget.collect(sums.iter().map(|sum| sum + weight))?;
                    sums = budget.union(&sums, &more)?;
                }
                for &sum in budget.over(&sums)? {
                    let sum = c2b_no_overflow(Some(sum), *places, program.numbers)?;
                    values.push(budget.number(&mut program.terms, sum)?)?;
                }
            }
            Tally::Extremum {
                beats,
                fixed,
                loose,
            } => {
                values.push(*fixed)?;
                for &(_, weight) in budget.over(loose)? {
                    if holds(*beats, budget.compare(&program.terms, weight, *fixed)?) {
                        values.push(weight)?;
                    }
                }
                values.order_by(|term| term.0)?;
            }
        }
        Ok(values)
    }
}

impl Threshold {
    fn new(need: i128, budget: &Budget) -> Threshold {
        let parts = budget.list();
        Threshold { need, parts }
    }

    /// To lose something by a tuple is to gain it by `not` that tuple, and to need that much more.
    fn add(&mut self, literal: LiteralId, gain: i128) -> Paid {
        let negated = gain < 0;
        self.need -= gain.min(0);
        self.parts.push(Part {
            literal: BodyLiteral { literal, negated },
            weight: gain.abs(),
        })
    }

    /// Its steps as a premise: each is the first at which enough of its parts have theirs. The
    /// fixed tuples, and those that are no members, have had theirs by the floor.
    pub fn label(&self, floor: u32, scope: Scope) -> Paid<Label> {
        let total: i128 = scope
            .budget
            .scan(&self.parts)?
            .map(|part| part.weight)
            .sum();
        let when = |need, step| Ok(self.first_step(need, step, scope)?.max(floor));
        Ok(Label {
            won: when(self.need, |label| label.won)?,
            beaten: when(total - self.need + 1, |label| label.beaten)?,
            derived: when(self.need, |label| label.derived)?,
            last: when(self.need, |label| label.last)?,
        })
    }

    fn first_step(&self, mut need: i128, step: fn(Label) -> u32, scope: Scope) -> Paid<u32> {
        let step_of = |(position, part): (usize, &Part)| {
            let BodyLiteral { literal, negated } = part.literal;
            let label = scope.listing.label(literal);
            (
                step(if negated { label.negated() } else { label }),
                position,
            )
        };
        let mut steps = scope
            .budget
            .collect(self.parts.iter().enumerate().map(step_of))?;
        steps.order_by(|&both| both)?;
        let mut reached = 0;
        for &(step, position) in scope.budget.scan(&steps)? {
            if need > 0 {
                need -= self.parts[position].weight;
                reached = step;
            }
        }
        Ok(if need > 0 { NEVER } else { reached })
    }
}
