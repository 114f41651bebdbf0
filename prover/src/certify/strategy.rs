//! The columns that say at which step each listed literal is decided.

use disputa_cert_format::internal::{ColumnWriter, Strategy};

use crate::solve::Steps;

#[derive(Default)]
pub struct StrategyWriter {
    has_last_pass: bool,
    floors: ColumnWriter,
    won: ColumnWriter,
    opposed: ColumnWriter,
    last: ColumnWriter,
}

impl StrategyWriter {
    pub fn new(has_last_pass: bool) -> StrategyWriter {
        StrategyWriter {
            has_last_pass,
            ..StrategyWriter::default()
        }
    }

    pub fn add_floor(&mut self, floor: u32) {
        self.floors.push(floor);
    }

    #[inline]
    pub fn add_steps(&mut self, steps: Steps) {
        self.won.push(steps.won);
        // A literal is beaten or possible, so one number holds either step.
        self.opposed.push(match steps.beaten {
            0 => 2 * steps.possible + 1,
            beaten => 2 * beaten,
        });
        if self.has_last_pass {
            self.last.push(steps.last);
        }
    }

    pub fn finish(self) -> Strategy {
        Strategy {
            floors: self.floors.finish(),
            won: self.won.finish(),
            opposed: self.opposed.finish(),
            last: self.last.finish(),
        }
    }
}
