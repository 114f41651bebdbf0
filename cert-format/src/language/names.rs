//! Interning of text: equal names get equal ids, counted from 0.

use std::ops::Range;

use super::display::printed_width;
use super::ids::{NameId, narrow};
use super::slots::{Hash, Slots};

#[derive(Clone, Debug)]
struct Name {
    span: Range<u32>,
    width: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Names {
    /// All the names, one after another.
    text: String,
    names: Vec<Name>,
    slots: Slots,
    seed: Hash,
}

impl Names {
    pub fn get(&self, id: NameId) -> &str {
        let span = &self.names[id.0 as usize].span;
        &self.text[span.start as usize..span.end as usize]
    }

    pub fn length(&self, id: NameId) -> u32 {
        let span = &self.names[id.0 as usize].span;
        span.end - span.start
    }

    /// The most bytes that a name prints as.
    pub fn width(&self, id: NameId) -> u32 {
        self.names[id.0 as usize].width
    }

    pub fn find(&self, name: &str) -> Option<NameId> {
        self.slots
            .find(self.hash(name), |id| self.get(NameId(id)) == name)
            .map(NameId)
    }

    pub fn intern(&mut self, name: &str) -> NameId {
        let hash = self.hash(name);
        if let Some(id) = self.slots.find(hash, |id| self.get(NameId(id)) == name) {
            return NameId(id);
        }
        let id = narrow(self.names.len());
        let start = narrow(self.text.len());
        self.text.push_str(name);
        self.names.push(Name {
            span: start..narrow(self.text.len()),
            width: u32::try_from(printed_width(name)).unwrap_or(u32::MAX),
        });
        self.slots.insert(hash, id);
        NameId(id)
    }

    fn hash(&self, name: &str) -> u32 {
        let word = |bytes: &[u8]| {
            bytes
                .iter()
                .fold(1, |word, &byte| word << 8 | u64::from(byte))
        };
        let words = name.as_bytes().chunks(4).map(word);
        words.fold(self.seed, Hash::with).finish()
    }
}
