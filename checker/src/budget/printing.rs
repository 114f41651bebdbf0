//! Printing. It comes after the check, so it is paid for beforehand, at a step for each byte.

use std::fmt::{self, Display, Write};

use disputa_cert_format::internal::{Answer, LiteralId, Models, Outcome, Program};
use disputa_cert_format::{Format, Report};

use super::account::{Budget, Paid, STEP, Spent};

/// The bytes of a line beside its literal, such as a verdict.
const LINE: usize = 16;
/// Those beside a literal in a list: `not`, quotes and a comma.
const ITEM: usize = 4;
/// For each model, all the shown literals are gone through this many times.
const PASSES: usize = 10;

/// Pays for what is written to it, and keeps none of it.
struct Rehearsal<'a>(&'a Budget);

impl Write for Rehearsal<'_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        // Once for now, and once for the printing itself.
        self.0
            .pay(2 * STEP * text.len())
            .map_err(|Spent| fmt::Error)
    }
}

/// The ticks that one of `count` items takes in a sort, where each comparison may read it all.
fn sorting(width: usize, count: usize) -> usize {
    (4 + width / 4) * count.max(1).ilog2() as usize
}

impl Budget {
    /// Pays to print anything, by going through it.
    pub fn print(&self, value: impl Display) -> Paid {
        write!(Rehearsal(self), "{value}").map_err(|fmt::Error| Spent)
    }

    /// Pays to sort and to print a report, as text or as JSON. The rest of it repeats the file.
    pub fn report(&self, report: &Report) -> Paid {
        let program = &report.program;
        for query in program
            .queries
            .iter()
            .filter(|query| query.literal.is_none())
        {
            self.print(program.query(query))?;
        }
        for &row in report.lookups.iter().flat_map(|lookup| &lookup.rows) {
            self.pay(sorting(program.width(row), program.facts.len()))?;
        }
        self.print(report.disclosures())?;
        match &report.outcome {
            Outcome::Answers(answers) => self.answers(program, answers),
            Outcome::Models(models) => self.models(program, models),
            Outcome::Contradictory => Ok(()),
        }
    }

    fn answers(&self, program: &Program, answers: &[Answer]) -> Paid {
        for answer in answers {
            let width = program.width(answer.literal);
            // JSON has the grades apart from the verdicts.
            let times = 1 + usize::from(answer.grade.is_some());
            self.pay(STEP * times * (width + LINE) + sorting(width, answers.len()))?;
        }
        Ok(())
    }

    fn models(&self, program: &Program, models: &Models) -> Paid {
        let count = models.values.len();
        for &(literal, _) in self.over(&models.literals)? {
            if program.shows(program.literals.predicate(literal)) {
                let width = program.width(literal);
                let printing = STEP * times_in_a_model(program, literal) * (width + ITEM);
                let in_each = printing + PASSES + count.max(1).ilog2() as usize;
                self.pay(in_each.saturating_mul(count))?;
                self.pay(width + sorting(width, models.literals.len()))?;
            }
        }
        Ok(())
    }
}

/// The text gives an assumption once for its value, and once for its label.
fn times_in_a_model(program: &Program, literal: LiteralId) -> usize {
    let is_assumed = program
        .predicate(program.literals.predicate(literal))
        .assumed;
    1 + usize::from(is_assumed || program.format == Format::Aba)
}
