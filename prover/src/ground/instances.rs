//! Ground rules, in flat arrays.

use disputa_cert_format::internal::{BodyLiteral, LiteralId, narrow};

#[derive(Default)]
pub struct Instances {
    heads: Vec<LiteralId>,
    ends: Vec<u32>,
    /// Twice a literal, plus one under `not`.
    body: Vec<u32>,
    /// Where each instance's rule stands, unless the grounding keeps only what the solver needs.
    positions: Vec<u32>,
}

impl Instances {
    pub fn count(&self) -> u32 {
        narrow(self.heads.len())
    }

    pub fn size(&self) -> usize {
        self.heads.len() + self.body.len()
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
