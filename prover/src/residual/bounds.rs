//! The atoms that stand for a bound on an aggregate.

/// An atom, or `not` that atom, with a weight above 0.
#[derive(Clone, Copy, Debug)]
pub struct Weighted {
    pub atom: u32,
    pub negated: bool,
    pub weight: u64,
}

impl Weighted {
    pub fn holds_in(&self, model: &[bool]) -> bool {
        model[self.atom as usize] != self.negated
    }

    /// What those that hold in a model weigh.
    pub fn sum(parts: &[Weighted], model: &[bool]) -> i128 {
        let held = parts.iter().filter(|part| part.holds_in(model));
        held.map(|part| i128::from(part.weight)).sum()
    }
}

/// An atom that has no instance, and holds if the parts that hold weigh at least `need`.
pub struct Bound {
    pub atom: u32,
    pub need: i128,
    /// In the order of their atoms.
    pub parts: Vec<Weighted>,
}
