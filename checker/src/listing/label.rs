//! The steps at which the strategy decides a literal.

use disputa_cert_format::internal::ColumnReader;

use crate::rejection::{Checked, Rejection};

/// Later than every step.
pub const NEVER: u32 = u32::MAX;

pub const STEP_TOO_LARGE: Rejection = Rejection::Malformed("a step is too large");

#[derive(Clone, Copy, Debug, Default)]
pub struct Label {
    /// When the proponent wins it.
    pub won: u32,
    /// When every argument for it is answered.
    pub beaten: u32,
    /// When the opponent derives it.
    pub derived: u32,
    /// When the last pass derives it.
    pub last: u32,
}

impl Label {
    /// That of a fact that is not listed.
    pub const FACT: Label = Label {
        won: 1,
        beaten: NEVER,
        derived: 1,
        last: 1,
    };

    /// That of any other literal that is not listed.
    pub fn unlisted(floor: u32) -> Label {
        Label {
            won: NEVER,
            beaten: floor,
            derived: NEVER,
            last: NEVER,
        }
    }

    pub fn is_won(self) -> bool {
        self.won != NEVER
    }

    pub fn is_beaten(self) -> bool {
        self.beaten != NEVER
    }
}

/// The next step of a column in which 0 is never.
pub fn read_step(column: &mut ColumnReader) -> Checked<u32> {
    match column.take()? {
        0 => Ok(NEVER),
        step @ ..0x8000_0000 => Ok(step),
        _ => Err(STEP_TOO_LARGE),
    }
}
