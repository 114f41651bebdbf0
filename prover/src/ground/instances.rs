//! Ground rules, in flat arrays.

use disputa_cert_format::internal::{BodyLiteral, LiteralId, narrow};

/// A hidden literal that has no instance. It holds if its parts that hold weigh at least `need`.
pub struct Bound {
    pub literal: LiteralId,
    pub need: i128,
    /// Each weighs more than 0.
    pub parts: Vec<(BodyLiteral, u64)>,
}

#[derive(Default)]
pub struct Instances {
    heads: Vec<LiteralId>,
    ends: Vec<u32>,
    /// Twice a literal, plus one under `not`.
    body: Vec<u32>,
    /// Where each instance's rule stands, unless the grounding keeps only what the solver needs.
    positions: Vec<u32>,
    /// In rising order.
    choices: Vec<u32>,
    bounds: Vec<Bound>,
    /// How many parts the bounds have in all.
    parts: usize,
}

impl Instances {
    pub fn count(&self) -> u32 {
        narrow(self.heads.len())
    }

    pub fn size(&self) -> usize {
        self.heads.len() + self.body.len() + 4 * self.parts
    }

    #[inline]
    pub fn push(&mut self, head: LiteralId, body: &[BodyLiteral]) {
        self.heads.push(head);
        self.body.extend(
            body.iter()
                .map(|part| part.literal.0 * 2 + u32::from(part.negated)),
        );
        self.ends.push(narrow(self.body.len()));
    }

    /// Says that the newest instance is a choice.
    pub fn mark_choice(&mut self) {
        self.choices.push(self.count() - 1);
    }

    pub fn choices(&self) -> &[u32] {
        &self.choices
    }

    #[inline]
    pub fn is_choice(&self, instance: u32) -> bool {
        self.choices.binary_search(&instance).is_ok()
    }

    pub fn push_bound(&mut self, bound: Bound) {
        self.parts += bound.parts.len();
        self.bounds.push(bound);
    }

    /// Those whose tuples are not settled.
    pub fn bounds(&self) -> &[Bound] {
        &self.bounds
    }

    /// Says where the rule stands that gave the instances that have no position yet.
    pub fn place_the_newest(&mut self, at: u32) {
        self.positions.resize(self.heads.len(), at);
    }

    pub fn position(&self, instance: u32) -> u32 {
        self.positions[instance as usize]
    }

    #[inline]
    pub fn head(&self, instance: u32) -> LiteralId {
        self.heads[instance as usize]
    }

    #[inline]
    pub fn body(&self, instance: u32) -> impl Iterator<Item = BodyLiteral> + Clone {
        let start = instance
            .checked_sub(1)
            .map_or(0, |before| self.ends[before as usize]);
        let parts = &self.body[start as usize..self.ends[instance as usize] as usize];
        parts.iter().map(|&part| BodyLiteral {
            literal: LiteralId(part / 2),
            negated: part % 2 == 1,
        })
    }
}
