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
    pub const FACT: Label = Label::held_from(1);

    /// That of a guard that is never decided, which is what makes an instance a choice.
    pub const OPEN: Label = Label {
        won: NEVER,
        ..Label::FACT
    };

    /// That of a literal that both players have at a step.
    pub const fn held_from(step: u32) -> Label {
        Label {
            won: step,
            beaten: NEVER,
            derived: step,
            last: step,
        }
    }

    /// The label that `not` this literal would have as a premise.
    #[must_use]
    pub fn negated(self) -> Label {
        let derived = if self.is_won() { NEVER } else { 0 };
        Label {
            won: self.beaten,
            beaten: self.won.saturating_add(1),
            derived,
            last: derived,
        }
    }

    /// That of two premises together.
    #[must_use]
    pub fn and(self, other: Label) -> Label {
        Label {
            won: self.won.max(other.won),
            beaten: self.beaten.min(other.beaten),
            derived: self.derived.max(other.derived),
            last: self.last.max(other.last),
        }
    }

    /// That of one premise in place of two instances that differ only in having this or the other.
    #[must_use]
    pub fn or(self, other: Label) -> Label {
        Label {
            won: self.won.min(other.won),
            beaten: self.beaten.max(other.beaten),
            derived: self.derived.min(other.derived),
            last: self.last.min(other.last),
        }
    }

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
