//! A report as JSON.

use std::fmt::{self, Display, Formatter};

use super::findings::Report;
use super::outcome::{Answer, Outcome};
use crate::certificate::source::Source;
use crate::certificate::verdict::Verdict;
use crate::language::display::{Json, Shown, joined};
use crate::language::semantics::Meaning;
use crate::language::settings::Format;

fn array(items: impl Iterator<Item: Display> + Clone) -> impl Display {
    Shown(move |out| write!(out, "[{}]", joined(items.clone(), ",")))
}

fn object(fields: impl Iterator<Item: Display> + Clone) -> impl Display {
    Shown(move |out| write!(out, "{{{}}}", joined(fields.clone(), ",")))
}

/// A key whose value is a string.
fn field(key: impl Display, value: impl Display) -> impl Display {
    Shown(move |out| write!(out, "{}:{}", Json(&key), Json(&value)))
}

fn source(source: &Source) -> impl Display {
    let name = field("name", source.name());
    let hash = field("sha256", source.sha256());
    Shown(move |out| write!(out, "{{{name},{hash}}}"))
}

impl Report {
    /// One JSON object, on one line.
    pub fn json(&self) -> impl Display {
        Shown(|out| write!(out, "{{{}}}", self.json_fields()))
    }

    #[doc(hidden)]
    pub fn json_fields(&self) -> impl Display {
        Shown(|out| {
            self.write_json_statement(out)?;
            match self.outcome {
                Outcome::Models(_) => self.write_json_models(out)?,
                _ => self.write_json_answers(out)?,
            }
            if let Some(cost) = self.cost() {
                let level = |(priority, sum): &(i64, String)| format!(r#""{priority}":{sum}"#);
                write!(out, r#","cost":{}"#, object(cost.iter().map(level)))?;
            }
            if self.shows_terms() {
                out.write_str(r#","shows_terms":true"#)?;
            }
            if let Some(shown) = self.shown() {
                let signatures = shown.map(|id| Json(self.program.signature(id)));
                write!(out, r#","shown":{}"#, array(signatures))?;
            }
            Ok(())
        })
    }

    fn write_json_statement(&self, out: &mut Formatter) -> fmt::Result {
        let settings = &self.statement.settings;
        let sources = self.statement.sources.iter().map(source);
        write!(out, r#""sources":{}"#, array(sources))?;
        write!(out, ",{}", field("semantics", &settings.semantics))?;
        if settings.format != Format::Lp {
            write!(out, ",{}", field("format", settings.format))?;
        }
        if settings.credulous {
            out.write_str(r#","credulous":true"#)?;
        }
        if settings.herbrand {
            out.write_str(r#","herbrand":true"#)?;
        }
        if !settings.constants.is_empty() {
            let constants = self.constants().map(|(name, value)| field(name, value));
            write!(out, r#","constants":{}"#, object(constants))?;
        }
        if !settings.facts.is_empty() {
            write!(out, r#","facts":{}"#, array(self.facts().map(Json)))?;
        }
        if let Some(root) = self.statement.root() {
            let rows = self
                .disclosed_rows()
                .into_iter()
                .map(|row| Json(self.program.literal(row)));
            write!(
                out,
                r#",{},"disclosed":{}"#,
                field("root", root),
                array(rows)
            )?;
            write!(out, r#","absent":{}"#, array(self.vain_lookups().map(Json)))?;
        }
        write!(out, r#","queries":{}"#, array(self.queries().map(Json)))
    }

    /// The key `verdicts`, and those that go with it, each after a comma.
    #[doc(hidden)]
    pub fn json_answers(&self) -> impl Display {
        Shown(|out| self.write_json_answers(out))
    }

    fn write_json_answers(&self, out: &mut Formatter) -> fmt::Result {
        let answers = self.answers();
        let subject = |answer: &Answer| self.program.body_literal(answer.subject());
        let verdicts = answers
            .iter()
            .map(|answer| field(subject(answer), answer.verdict));
        write!(out, r#","verdicts":{}"#, object(verdicts))?;
        if let Meaning::Graded(..) = self.statement.settings.semantics.meaning() {
            let grade = |answer| Some(field(subject(answer), answer.grade?));
            write!(
                out,
                r#","grades":{}"#,
                object(answers.iter().filter_map(grade))
            )?;
        }
        if self.is_contradictory() {
            out.write_str(r#","contradictory":true"#)?;
        }
        Ok(())
    }

    fn write_json_models(&self, out: &mut Formatter) -> fmt::Result {
        let (literals, models) = self.sorted_models();
        let name = |literal| Json(self.program.literal(literal));
        let list = |model, verdict| array(self.having(&literals, model, verdict).map(name));
        let model = |&model| {
            let held = list(model, Verdict::True);
            let open = list(model, Verdict::Undefined);
            Shown(move |out| write!(out, r#"{{"true":{held},"undefined":{open}}}"#))
        };
        write!(out, r#","models":{}"#, array(models.iter().map(model)))?;
        write!(out, r#","exhaustive":{}"#, self.is_exhaustive())
    }
}
