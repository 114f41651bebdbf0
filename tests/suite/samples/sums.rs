//! Random sums over a dozen guessed atoms, with weights too varied to be written out as clauses,
//! and their models by trying every guess.

use std::fmt;

use quickcheck::{Arbitrary, Gen};

use super::below;
use super::syntax::{Relation, joined};
use crate::reference::Set;
use crate::reference::optimal::{Cost, Optimal};

/// The guessed atoms are `x(0)` and on, and the derived ones `y(0)` and on.
const MOST_GUESSED: usize = 14;
const DERIVED: usize = 4;

/// The true atoms, as bits. The derived ones come after the guessed.
type Bits = u32;

#[derive(Clone, Copy)]
struct Addend {
    weight: i64,
    atom: usize,
    is_negated: bool,
}

/// Each addend has a tuple of its own.
#[derive(Clone)]
struct Sum(Vec<Addend>);

#[derive(Clone)]
enum Use {
    /// `y(N) :- Sum >= Bound`. No weight is negative, and no derived atom is under `not`.
    Derives(usize, i64),
    /// `:- not Sum Relation Bound`.
    Bounded(Relation, i64),
    /// `:- not Low <= Sum <= High`.
    Between(i64, i64),
    /// At a priority.
    Minimized(i64),
    Maximized(i64),
}

#[derive(Clone)]
pub struct Sums {
    guessed: usize,
    /// Each weight and bound is written as a decimal with so many places.
    places: u32,
    statements: Vec<(Sum, Use)>,
}

fn name(atom: usize) -> String {
    match atom.checked_sub(MOST_GUESSED) {
        Some(derived) => format!("y({derived})"),
        None => format!("x({atom})"),
    }
}

fn decimal(units: i64, places: u32) -> String {
    (units as f64 / 10f64.powi(places as i32)).to_string()
}

impl Sum {
    fn random(random: &mut Gen, guessed: usize, derives: bool) -> Sum {
        let (is_mixed, has_derived) = (below(random, 3) == 0 && !derives, below(random, 3) > 0);
        let heaviest = [1000, 1000, 1000, 20, 1][below(random, 5)];
        let derived = (MOST_GUESSED..MOST_GUESSED + DERIVED).filter(|_| has_derived);
        let mut addends = Vec::new();
        for atom in (0..guessed).chain(derived) {
            // An atom may be missing, or there twice, perhaps once under `not`.
            for _ in 0..[0, 1, 1, 1, 1, 1, 1, 1, 1, 2][below(random, 10)] {
                let sign = if is_mixed && below(random, 3) == 0 {
                    -1
                } else {
                    1
                };
                addends.push(Addend {
                    weight: sign * (1 + below(random, heaviest) as i64),
                    atom,
                    is_negated: below(random, 5) == 0 && !(derives && atom >= MOST_GUESSED),
                });
            }
        }
        Sum(addends)
    }

    fn value(&self, bits: Bits) -> i64 {
        let counts = |own: &&Addend| (bits >> own.atom & 1 == 1) != own.is_negated;
        self.0.iter().filter(counts).map(|own| own.weight).sum()
    }

    /// `mark` tells its tuples from those of other sums.
    fn written(&self, priority: &str, mark: usize, places: u32) -> String {
        let element = |(place, own): (usize, &Addend)| {
            let sign = if own.is_negated { "not " } else { "" };
            format!(
                "{}{priority},{mark},{place} : {sign}{}",
                decimal(own.weight, places),
                name(own.atom)
            )
        };
        format!(
            "{{ {} }}",
            joined(self.0.iter().enumerate().map(element), "; ")
        )
    }
}

impl Sums {
    /// The one model that a guess can have: the rules are monotone in what they derive.
    fn closure(&self, guess: Bits) -> Bits {
        let mut bits = guess;
        loop {
            let before = bits;
            for (sum, purpose) in &self.statements {
                if let Use::Derives(atom, bound) = *purpose {
                    bits |= Bits::from(sum.value(bits) >= bound) << atom;
                }
            }
            if bits == before {
                return bits;
            }
        }
    }

    fn allows(&self, bits: Bits) -> bool {
        self.statements.iter().all(|(sum, purpose)| match *purpose {
            Use::Bounded(relation, bound) => relation.holds(sum.value(bits), bound),
            Use::Between(low, high) => (low..=high).contains(&sum.value(bits)),
            _ => true,
        })
    }

    fn cost(&self, bits: Bits) -> Cost {
        let mut cost = Cost::new();
        for (sum, purpose) in &self.statements {
            match *purpose {
                Use::Minimized(priority) => *cost.entry(priority).or_default() += sum.value(bits),
                Use::Maximized(priority) => *cost.entry(priority).or_default() -= sum.value(bits),
                _ => {}
            }
        }
        cost
    }

    pub fn optimal(&self) -> Optimal {
        let all = (0..1 << self.guessed).map(|guess| self.closure(guess));
        let priced = all
            .filter(|&bits| self.allows(bits))
            .map(|bits| (bits, self.cost(bits)));
        let named = |bits: Bits| -> Set {
            let atoms = (0..MOST_GUESSED + DERIVED).filter(|atom| bits >> atom & 1 == 1);
            atoms.map(name).collect()
        };
        let mut optimal = Optimal::among(priced.collect(), !self.cost(0).is_empty(), named);
        for (_, sum) in optimal.cost.iter_mut().flatten() {
            *sum = decimal(sum.parse().unwrap(), self.places);
        }
        optimal
    }

    pub fn queries(&self) -> Vec<String> {
        [0, 1, 2, MOST_GUESSED, MOST_GUESSED + 1].map(name).into()
    }

    /// The same with a bound or a weight changed, or with an addend or a statement left out.
    pub fn altered(&self, random: &mut Gen) -> Sums {
        let mut altered = self.clone();
        if altered.statements.is_empty() {
            return altered;
        }
        let place = below(random, altered.statements.len());
        let step = [1, -1, 1, -1, 30, -30, 400, -400][below(random, 8)];
        let (Sum(addends), purpose) = &mut altered.statements[place];
        let addend = below(random, addends.len());
        match (below(random, 7), purpose) {
            (0, _) => drop(altered.statements.remove(place)),
            (1, _) if addends.len() > 1 => drop(addends.remove(addend)),
            (2 | 3, Use::Derives(_, bound) | Use::Bounded(_, bound) | Use::Between(bound, _))
            | (4, Use::Derives(_, bound) | Use::Bounded(_, bound) | Use::Between(_, bound)) => {
                *bound += step
            }
            (_, Use::Derives(..)) => addends[addend].weight = (addends[addend].weight + step).abs(),
            _ => addends[addend].weight += step,
        }
        altered
    }
}

impl Arbitrary for Sums {
    /// The bounds lie about the sums of one guess, so that most programs have a model, and few many.
    fn arbitrary(random: &mut Gen) -> Self {
        let guessed = MOST_GUESSED - below(random, 5);
        let mut sums = Sums {
            guessed,
            places: [0, 0, 1, 2][below(random, 4)],
            statements: Vec::new(),
        };
        let any_guess = |random: &mut Gen| Bits::arbitrary(random) % (1 << guessed);
        for _ in 0..below(random, 6) {
            let sum = Sum::random(random, guessed, true);
            let bound = sum.value(any_guess(random)) + below(random, 2) as i64;
            let atom = MOST_GUESSED + below(random, DERIVED);
            sums.statements.push((sum, Use::Derives(atom, bound)));
        }
        let planted = sums.closure(any_guess(random));
        for _ in 0..1 + below(random, 4) {
            let sum = Sum::random(random, guessed, false);
            let (value, slack) = (sum.value(planted), below(random, 200) as i64);
            let purpose = match below(random, 9) {
                0..3 => Use::Between(value - slack, value + slack / 2),
                3 => Use::Bounded(Relation::AtMost, value),
                4 => Use::Bounded(Relation::AtLeast, value),
                _ => Use::Bounded(Relation::ALL[below(random, 6)], value),
            };
            sums.statements.push((sum, purpose));
        }
        for _ in 0..below(random, 4) {
            let purpose =
                [Use::Minimized, Use::Maximized][below(random, 2)](below(random, 2) as i64);
            sums.statements
                .push((Sum::random(random, guessed, false), purpose));
        }
        sums
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let mut all = Vec::new();
        for (place, (Sum(addends), _)) in self.statements.iter().enumerate() {
            let mut smaller = self.clone();
            smaller.statements.remove(place);
            all.insert(0, smaller);
            for addend in (0..addends.len()).filter(|_| addends.len() > 1) {
                let mut smaller = self.clone();
                smaller.statements[place].0.0.remove(addend);
                all.push(smaller);
            }
        }
        Box::new(all.into_iter())
    }
}

impl fmt::Display for Sums {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{{ x(0..{}) }}.", self.guessed - 1)?;
        for (mark, (sum, purpose)) in self.statements.iter().enumerate() {
            let plain = sum.written("", mark, self.places);
            let number = |units| decimal(units, self.places);
            let at = |priority| sum.written(&format!("@{priority}"), mark, self.places);
            match *purpose {
                Use::Derives(atom, bound) => {
                    writeln!(out, "{} :- #sum {plain} >= {}.", name(atom), number(bound))
                }
                Use::Bounded(relation, bound) => {
                    writeln!(out, ":- not #sum {plain} {relation} {}.", number(bound))
                }
                Use::Between(low, high) => writeln!(
                    out,
                    ":- not {} <= #sum {plain} <= {}.",
                    number(low),
                    number(high)
                ),
                Use::Minimized(priority) => writeln!(out, "#minimize {}.", at(priority)),
                Use::Maximized(priority) => writeln!(out, "#maximize {}.", at(priority)),
            }?;
        }
        Ok(())
    }
}

impl fmt::Debug for Sums {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "\n{self}")
    }
}
