//! Which of a few conventions a whole column follows.

use disputa_cert_format::internal::brief;

use super::records::{Fault, Mark};

/// How to speak of the conventions.
pub struct Words<const N: usize> {
    pub names: [&'static str; N],
    pub flag: &'static str,
    /// What the flag takes for each.
    pub values: [&'static str; N],
}

/// A cell that two conventions read differently.
struct Witness {
    between: [usize; 2],
    mark: Mark,
    cell: String,
    values: [String; 2],
}

pub struct Convention<const N: usize> {
    words: &'static Words<N>,
    /// For each, what has ruled it out, if anything has.
    ruled_out: [Option<String>; N],
    /// The first for each pair.
    witnesses: Vec<Witness>,
}

impl<const N: usize> Convention<N> {
    pub fn new(words: &'static Words<N>, given: Option<usize>) -> Self {
        let by_flag = |own| {
            let given = given.filter(|&given| given != own)?;
            Some(format!("{} {}", words.flag, words.values[given]))
        };
        Convention {
            words,
            ruled_out: std::array::from_fn(by_flag),
            witnesses: Vec::new(),
        }
    }

    /// Whether the first convention is the only one left.
    #[inline]
    pub fn is_the_first(&self) -> bool {
        self.ruled_out[0].is_none() && self.ruled_out[1..].iter().all(Option::is_some)
    }

    fn is_left(&self, own: usize) -> bool {
        self.ruled_out[own].is_none()
    }

    /// The value of a cell under the first convention that is left. It has one under some.
    pub fn choose<V: Copy + PartialEq + ToString>(
        &mut self,
        values: [Option<V>; N],
        mark: Mark,
        cell: &str,
    ) -> Result<V, Fault> {
        let left = (0..N).filter(|&own| self.is_left(own));
        let left: Vec<(usize, V)> = left.filter_map(|own| Some((own, values[own]?))).collect();
        let Some(&(_, value)) = left.first() else {
            let own = values.iter().position(Option::is_some).unwrap_or(0);
            let cause = self.ruled_out[own].as_deref().unwrap_or_default();
            let problem = format!(
                "has {}, which does not go with {cause}",
                self.words.names[own]
            );
            return Err(Fault::new(problem, "write the whole column in one way"));
        };
        for own in (0..N).filter(|&own| values[own].is_none()) {
            self.ruled_out[own].get_or_insert_with(|| format!("`{}` above it", brief(cell, 60)));
        }
        for (place, &(one, first)) in left.iter().enumerate() {
            for &(other, second) in left[place + 1..].iter().filter(|own| own.1 != first) {
                let between = [one, other];
                if self.witnesses.iter().all(|own| own.between != between) {
                    self.witnesses.push(Witness {
                        between,
                        mark,
                        cell: cell.into(),
                        values: [first, second].map(|value| value.to_string()),
                    });
                }
            }
        }
        Ok(value)
    }

    /// To be called after the last row. Says whether the rows must be read again, since some came
    /// before the one that settled it.
    pub fn settle(&mut self) -> Result<bool, Fault> {
        let witnesses = std::mem::take(&mut self.witnesses);
        let is_open = |own: &&Witness| own.between.iter().all(|&own| self.is_left(own));
        let Some(Witness {
            between,
            mark,
            cell,
            values: [first, second],
        }) = witnesses.iter().find(is_open)
        else {
            return Ok(!witnesses.is_empty());
        };
        let Words {
            names,
            flag,
            values,
        } = self.words;
        let [one, other] = *between;
        let problem = format!(
            "is {first} with {}, and {second} with {}, and no other cell says which",
            names[one], names[other]
        );
        let remedy = format!("pass {flag} {} or {flag} {}", values[one], values[other]);
        Err(Fault::new(problem, remedy).at(*mark).of_cell(cell))
    }
}
