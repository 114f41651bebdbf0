//! How the recent literals of one premise go through its rule.
//!
//! To start from them is mostly best. But each may find many partners that a later premise then turns
//! down, as in a points-to analysis. The rule as written may then be quicker, though it goes through all
//! of its first premise each time. So the effort of each way is measured, and the lesser taken.

use super::route::Route;

/// Less would not pay for the indexes of a detour.
const LEAST_SAVING: u64 = 10_000;

pub struct Reader {
    /// It starts from the recent literals.
    direct: Route,
    /// It starts from the rule's first premise.
    detour: Option<Route>,
    /// The effort that each took last: the first for each recent literal, and the second in all.
    rate: u64,
    toll: u64,
}

impl Reader {
    pub fn new(direct: Route, detour: Option<Route>) -> Reader {
        Reader {
            direct,
            detour,
            rate: 0,
            toll: 0,
        }
    }

    pub fn direct(&self) -> &Route {
        &self.direct
    }

    /// `follow` returns the effort that a route took, and breaks off where that is above a limit.
    pub fn read<E>(
        &mut self,
        recent: usize,
        mut follow: impl FnMut(&Route, u64) -> Result<u64, E>,
    ) -> Result<(), E> {
        let expected = self.rate.saturating_mul(recent as u64);
        if let Some(detour) = &self.detour
            && expected / 2 > self.toll.max(LEAST_SAVING)
        {
            self.toll = follow(detour, expected)?;
            if self.toll <= expected {
                return Ok(());
            }
        }
        self.rate = follow(&self.direct, u64::MAX)? / recent as u64;
        Ok(())
    }
}
