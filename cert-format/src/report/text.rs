//! A report as text.

use std::fmt::{self, Display, Formatter};

use super::findings::Report;
use super::outcome::{Outcome, Value};
use crate::certificate::verdict::Verdict;
use crate::language::display::{Escaped, Shown, joined};
use crate::language::ids::LiteralId;
use crate::language::program::BodyLiteral;
use crate::language::semantics::Meaning;
use crate::language::settings::Format;

/// One line of a model: those of some literals that have a verdict.
struct Row<'a> {
    title: &'static str,
    literals: &'a [(LiteralId, Value)],
    verdict: Verdict,
    /// Each is printed after `not`.
    negated: bool,
}

impl Display for Report {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.body("").fmt(out)
    }
}

impl Report {
    /// The sources, options and queries, one to a line.
    #[doc(hidden)]
    pub fn heading(&self) -> impl Display {
        Shown(|out| {
            for source in &self.statement.sources {
                let name = Escaped(source.name());
                writeln!(out, "  source     {}  {name}", source.sha256())?;
            }
            if let Some(root) = self.statement.root() {
                writeln!(out, "  root       {root}")?;
            }
            self.write_semantics(out)?;
            let format = self.statement.settings.format;
            if format != Format::Lp {
                writeln!(out, "  format     {format}")?;
            }
            for (name, value) in self.constants() {
                writeln!(out, "  constant   {} = {}", Escaped(name), Escaped(&value))?;
            }
            for fact in self.facts() {
                writeln!(out, "  fact       {}", Escaped(&fact))?;
            }
            for query in self.queries() {
                writeln!(out, "  query      {}", Escaped(&query))?;
            }
            Ok(())
        })
    }

    fn write_semantics(&self, out: &mut Formatter) -> fmt::Result {
        let settings = &self.statement.settings;
        let mode = match settings.semantics.meaning() {
            Meaning::Models(_) if settings.credulous => ", credulous",
            Meaning::Models(_) => ", skeptical",
            _ => "",
        };
        let herbrand = if settings.herbrand {
            ", with --herbrand"
        } else {
            ""
        };
        writeln!(out, "  semantics  {}{mode}{herbrand}", settings.semantics)
    }

    /// The verdicts or the models, each line after `indent`.
    #[doc(hidden)]
    pub fn body(&self, indent: &str) -> impl Display {
        Shown(move |out| {
            match self.outcome {
                Outcome::Answers(_) => self.write_answers(out, indent)?,
                Outcome::Models(_) => self.write_models(out, indent)?,
                Outcome::Contradictory => writeln!(
                    out,
                    "{indent}The program is contradictory, and has no model."
                )?,
            }
            if self.shows_terms() {
                writeln!(
                    out,
                    "{indent}The terms of #show are listed as if they were literals."
                )?;
            }
            self.write_cost(out, indent)
        })
    }

    #[doc(hidden)]
    pub fn cost_in_words(&self) -> Option<String> {
        let level = |(priority, sum): &(i64, String)| format!("{sum} at priority {priority}");
        Some(match &self.cost()?[..] {
            [] => "0".into(),
            [(0, sum)] => sum.clone(),
            levels => joined(levels.iter().map(level), ", ").to_string(),
        })
    }

    fn write_cost(&self, out: &mut Formatter, indent: &str) -> fmt::Result {
        match self.cost_in_words() {
            Some(cost) => writeln!(out, "{indent}The cost is {cost}, and no model is cheaper."),
            None => Ok(()),
        }
    }

    fn write_answers(&self, out: &mut Formatter, indent: &str) -> fmt::Result {
        let program = &self.program;
        for answer in self.answers() {
            let subject = program.body_literal(answer.subject());
            write!(out, "{indent}{subject}: {}", answer.verdict)?;
            match answer.grade {
                Some(grade) => writeln!(out, " ({grade})")?,
                None => writeln!(out)?,
            }
        }
        for query in program
            .queries
            .iter()
            .filter(|query| query.literal.is_none())
        {
            let query = program.query(query);
            writeln!(
                out,
                "{indent}Every instance of {query} not listed is false."
            )?;
        }
        if program.queries.is_empty() {
            let hidden = self.shown().map_or("", |_| ", or hidden by #show");
            writeln!(out, "{indent}Every literal not listed is false{hidden}.")?;
        }
        Ok(())
    }

    fn write_models(&self, out: &mut Formatter, indent: &str) -> fmt::Result {
        let (literals, models) = self.sorted_models();
        let mut labelled = literals.clone();
        labelled.retain(|&(literal, _)| self.is_labelled(literal));
        let rows = self.rows(&literals, &labelled);
        for (number, model) in (1..).zip(&models) {
            writeln!(out, "{indent}Model {number}")?;
            for &Row {
                title,
                literals,
                verdict,
                negated,
            } in &rows
            {
                let name = |literal| self.program.body_literal(BodyLiteral { literal, negated });
                let names = self.having(literals, model, verdict).map(name);
                if names.clone().next().is_some() {
                    writeln!(out, "{indent}  {title:<9}  {}", joined(names, ", "))?;
                }
            }
        }
        match (models.len(), self.is_exhaustive()) {
            (0, true) => writeln!(out, "{indent}There is no model."),
            (_, true) if self.cost.is_some() => {
                writeln!(out, "{indent}There is no other model at this cost.")
            }
            (_, true) => writeln!(out, "{indent}There is no other model."),
            (_, false) => writeln!(out, "{indent}There may be other models."),
        }
    }

    /// Whether a literal stands for an argument or an assumption, and so is IN, OUT or UNDEC.
    fn is_labelled(&self, literal: LiteralId) -> bool {
        let program = &self.program;
        match program.format {
            Format::Lp => {
                program
                    .predicate(program.literals.predicate(literal))
                    .assumed
            }
            _ => program.is_compared(literal),
        }
    }

    fn rows<'a>(
        &self,
        literals: &'a [(LiteralId, Value)],
        labelled: &'a [(LiteralId, Value)],
    ) -> Vec<Row<'a>> {
        let value = |title, verdict| Row {
            title,
            literals,
            verdict,
            negated: false,
        };
        // An argument is IN where it is true, and the assumption `not p` where p is false.
        let negated = self.program.format == Format::Lp;
        let inside = if negated {
            Verdict::False
        } else {
            Verdict::True
        };
        let label = |title, verdict| Row {
            title,
            literals: labelled,
            verdict,
            negated,
        };
        let mut rows = Vec::new();
        if matches!(self.program.format, Format::Lp | Format::Aba) {
            rows.push(value("true", Verdict::True));
            rows.push(value("undefined", Verdict::Undefined));
        }
        rows.push(label("IN", inside));
        rows.push(label("OUT", inside.swapped()));
        rows.push(label("UNDEC", Verdict::Undefined));
        rows
    }
}
