//! What the spans of one join come to. To forget it costs only time, so little of it is kept.

use std::rc::Rc;

use disputa_cert_format::internal::TermId;

use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::budget::map::Map;
use crate::listing::label::Label;

/// So many summaries and answers are kept for one rule.
const ROOM: usize = 1 << 17;

/// Some outputs, and the label that stands for all the ways through a span that give them.
pub type Answer = (List<TermId>, Label);

#[derive(Clone)]
pub enum Summary {
    /// Of a span with no outputs: its one label, if there is a way through.
    Closed(Option<Label>),
    Open(Rc<List<Answer>>),
}

pub struct Witnesses {
    /// By a span's first step, and its inputs.
    known: Map<(usize, List<TermId>), Summary>,
    room: usize,
}

impl Witnesses {
    pub fn new(budget: &Budget) -> Witnesses {
        Witnesses {
            known: budget.map(),
            room: ROOM,
        }
    }

    pub fn room(&self) -> usize {
        self.room
    }

    /// Nothing more is kept.
    pub fn give_up(&mut self) {
        self.room = 0;
    }

    pub fn recall(
        &self,
        start: usize,
        inputs: impl FnOnce() -> Paid<List<TermId>>,
    ) -> Paid<Option<Summary>> {
        if self.room == ROOM {
            return Ok(None);
        }
        Ok(self.known.get(&(start, inputs()?))?.cloned())
    }

    pub fn remember(&mut self, start: usize, inputs: List<TermId>, summary: &Summary) -> Paid {
        if self.room > 0 {
            self.known.insert((start, inputs), summary.clone())?;
        }
        let size = match summary {
            Summary::Closed(_) => 1,
            Summary::Open(answers) => 1 + answers.len(),
        };
        self.room = self.room.saturating_sub(size);
        Ok(())
    }
}
