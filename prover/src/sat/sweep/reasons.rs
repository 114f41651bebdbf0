//! The clause in the log that makes each literal hold.

use super::trail::{Reason, Trail};
use crate::sat::encoding::Lit;
use crate::sat::log::{Log, Origin};
use crate::sat::propagators::Propagators;

/// The log has given up, and holds no clause any more.
pub struct Stopped;

pub struct Reasons<'a> {
    pub log: &'a mut Log,
    pub propagators: Option<&'a mut Propagators>,
}

impl Reasons<'_> {
    /// For a literal that holds. `None` if it is decided or assumed.
    #[inline]
    pub fn of(&mut self, literal: Lit, trail: &mut Trail) -> Result<Option<u32>, Stopped> {
        Ok(match trail.cause(literal).reason {
            Reason::None => None,
            Reason::Clause(id) => Some(id),
            Reason::Forced => {
                let id = self.explain(literal)?;
                trail.set_reason(literal, id);
                Some(id)
            }
        })
    }

    /// The clause by which a propagator forced a literal.
    pub fn explain(&mut self, literal: Lit) -> Result<u32, Stopped> {
        let propagators = self.propagators.as_mut().expect("one of them forced it");
        let mut clause = Vec::new();
        let name = propagators.reason(self.log.external(literal), &mut clause);
        let literals = Vec::from_iter(clause.iter().map(|&own| self.log.internal(own)));
        self.log
            .add(Origin::Reason, &literals, &name)
            .ok_or(Stopped)
    }
}
