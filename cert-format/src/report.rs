//! A statement with its verdicts or models, as text and as JSON.

use std::fmt::{self, Display, Formatter};

use serde::{Deserialize, Serialize};

use crate::print::{Escaped, Json, Shown, joined};
use crate::program::{BodyLiteral, LiteralId, Predicate, Program};
use crate::semantics::Meaning;
use crate::statement::{Format, Settings, Statement};

/// The answer to a query. The first four belong to the semantics with one model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    True,
    Undefined,
    False,
    /// True and false: a contradiction, or what rests on one.
    Both,
    Yes,
    No,
    /// There is no model.
    Vacuous,
}

/// How a true literal stands to a contradiction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Grade {
    NonContradictory,
    BasedOnContradiction,
    Contradictory,
}

const VERDICTS: [&str; 7] = ["true", "undefined", "false", "both", "yes", "no", "vacuous"];

#[doc(hidden)]
impl Verdict {
    pub fn of(is_true: bool, is_false: bool) -> Verdict {
        [
            [Verdict::Undefined, Verdict::False],
            [Verdict::True, Verdict::Both],
        ][usize::from(is_true)][usize::from(is_false)]
    }

    pub fn is_true(self) -> bool {
        matches!(self, Verdict::True | Verdict::Both)
    }

    /// The verdict on `not L`, from that on L.
    pub fn swapped(self) -> Verdict {
        Verdict::of(
            matches!(self, Verdict::False | Verdict::Both),
            self.is_true(),
        )
    }
}

impl Display for Verdict {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_str(VERDICTS[*self as usize])
    }
}

impl std::str::FromStr for Verdict {
    type Err = crate::UnknownName;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let all = [
            Self::True,
            Self::Undefined,
            Self::False,
            Self::Both,
            Self::Yes,
            Self::No,
            Self::Vacuous,
        ];
        all.into_iter()
            .find(|&v| VERDICTS[v as usize] == name)
            .ok_or_else(|| crate::UnknownName("verdict", name.into()))
    }
}

impl Display for Grade {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        out.write_str(
            [
                "non-contradictory",
                "based-on-contradiction",
                "contradictory",
            ][*self as usize],
        )
    }
}

/// One of several models. Every literal that it does not list is false, or hidden by `#show`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Model {
    pub true_literals: Vec<String>,
    pub undefined_literals: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
pub struct Answer {
    pub literal: LiteralId,
    pub negated: bool,
    pub verdict: Verdict,
    pub grade: Option<Grade>,
}

/// A literal's value in all the models, or the atom that holds its value in each.
#[derive(Clone, Copy, Debug)]
pub enum Value {
    Fixed(Verdict),
    Open(u32),
}

#[derive(Clone, Debug)]
pub struct Models {
    pub literals: Vec<(LiteralId, Value)>,
    /// For each model, the value of each atom.
    pub values: Vec<Vec<Verdict>>,
    pub exhaustive: bool,
}

#[derive(Clone, Debug)]
pub enum Outcome {
    Answers(Vec<Answer>),
    Models(Models),
    /// Under `o-semantics`, there is no model.
    Contradictory,
}

/// A statement and its answer. It prints as text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// Its sources are detached.
    pub statement: Statement,
    #[doc(hidden)]
    pub program: Program,
    #[doc(hidden)]
    pub outcome: Outcome,
}

impl Report {
    #[doc(hidden)]
    pub fn new(statement: &Statement, program: Program, outcome: Outcome) -> Report {
        let Statement {
            sources,
            settings,
            queries,
            verdicts,
        } = statement;
        let sources = sources.iter().map(|source| source.detached()).collect();
        let statement =
            Statement::new(sources, settings.clone(), queries.clone(), verdicts.clone());
        Report {
            statement,
            program,
            outcome,
        }
    }

    /// Sorts by predicate, and then by the order of terms.
    #[doc(hidden)]
    pub fn sort<T>(&self, items: &mut [T], literal: impl Fn(&T) -> LiteralId) {
        let Program {
            literals, terms, ..
        } = &self.program;
        let signature = |id| {
            let Predicate {
                name, arity, kind, ..
            } = *self.program.predicate(id);
            (terms.name(name), arity, kind)
        };
        items.sort_by(|left, right| {
            let [left, right] =
                [left, right].map(|item| (literals.predicate(literal(item)), literal(item)));
            if left.0 != right.0 {
                return signature(left.0).cmp(&signature(right.0));
            }
            let difference = literals
                .arguments(left.1)
                .iter()
                .zip(literals.arguments(right.1))
                .find(|(l, r)| l != r);
            difference.map_or(std::cmp::Ordering::Equal, |(&left, &right)| {
                terms.compare(left, right)
            })
        });
    }

    /// The answers in their fixed order, each once.
    #[doc(hidden)]
    pub fn answers(&self) -> Vec<Answer> {
        let Outcome::Answers(answers) = &self.outcome else {
            return Vec::new();
        };
        let mut answers = answers.clone();
        answers.sort_by_key(|answer| answer.negated);
        self.sort(&mut answers, |answer| answer.literal);
        answers.dedup_by_key(|answer| (answer.literal, answer.negated));
        answers
    }

    fn subject(
        &self,
        &Answer {
            literal, negated, ..
        }: &Answer,
    ) -> impl Display {
        self.program.body_literal(BodyLiteral { literal, negated })
    }

    /// Each ground query with its verdict; for an open query or a whole model, each literal that is not false.
    pub fn verdicts(&self) -> Vec<(String, Verdict)> {
        self.answers()
            .iter()
            .map(|answer| (self.subject(answer).to_string(), answer.verdict))
            .collect()
    }

    /// Under the four strong and weak semantics, the grade of each true literal among the verdicts.
    pub fn grades(&self) -> Vec<(String, Grade)> {
        self.answers()
            .iter()
            .filter_map(|answer| Some((self.subject(answer).to_string(), answer.grade?)))
            .collect()
    }

    /// The shown literals and the models, both in their fixed order.
    #[doc(hidden)]
    pub fn sorted_models(&self) -> (Vec<(LiteralId, Value)>, Vec<&[Verdict]>) {
        let Outcome::Models(Models {
            literals, values, ..
        }) = &self.outcome
        else {
            return Default::default();
        };
        let mut literals = literals.clone();
        literals
            .retain(|&(literal, _)| self.program.shows(self.program.literals.predicate(literal)));
        self.sort(&mut literals, |&(literal, _)| literal);
        let open: Vec<Value> = literals
            .iter()
            .map(|l| l.1)
            .filter(|value| matches!(value, Value::Open(_)))
            .collect();
        let mut models: Vec<&[Verdict]> = values.iter().map(Vec::as_slice).collect();
        models.sort_by(|left, right| {
            open.iter()
                .map(|v| v.within(left))
                .cmp(open.iter().map(|v| v.within(right)))
        });
        (literals, models)
    }

    /// The models, if the semantics has several and there was no query.
    pub fn models(&self) -> Vec<Model> {
        let (literals, models) = self.sorted_models();
        let list = |model, verdict| {
            having(&literals, model, verdict)
                .map(|l| self.program.literal(l).to_string())
                .collect()
        };
        let model = |model| Model {
            true_literals: list(model, Verdict::True),
            undefined_literals: list(model, Verdict::Undefined),
        };
        models.into_iter().map(model).collect()
    }

    /// There are no models but those of [`Report::models`].
    pub fn is_exhaustive(&self) -> bool {
        matches!(
            self.outcome,
            Outcome::Models(Models {
                exhaustive: true,
                ..
            })
        )
    }

    /// Under `o-semantics`, the program is contradictory and has no model.
    pub fn is_contradictory(&self) -> bool {
        matches!(self.outcome, Outcome::Contradictory)
    }

    /// One JSON object, on one line.
    pub fn json(&self) -> impl Display {
        Shown(|out| write!(out, "{{{}}}", self.json_fields()))
    }

    #[doc(hidden)]
    pub fn json_fields(&self) -> impl Display {
        Shown(|out| {
            self.write_json_statement(out)
                .and_then(|()| self.write_json_outcome(out))
        })
    }

    fn write_json_statement(&self, out: &mut Formatter) -> fmt::Result {
        let Statement {
            sources,
            settings,
            queries,
            ..
        } = &self.statement;
        let sources = sources.iter().map(|s| {
            format!(
                "{{\"name\":{},\"sha256\":{}}}",
                Json(s.name()),
                Json(s.sha256())
            )
        });
        write!(
            out,
            "\"sources\":[{}],\"semantics\":{}",
            joined(sources, ","),
            Json(&settings.semantics)
        )?;
        if settings.format != Format::Lp {
            write!(out, ",\"format\":{}", Json(settings.format))?;
        }
        for (key, _) in [
            ("credulous", settings.credulous),
            ("herbrand", settings.herbrand),
        ]
        .iter()
        .filter(|flag| flag.1)
        {
            write!(out, ",\"{key}\":true")?;
        }
        if !settings.constants.is_empty() {
            let constants = settings
                .constants
                .iter()
                .map(|(name, value)| format!("{}:{}", Json(name), Json(value)));
            write!(out, ",\"constants\":{{{}}}", joined(constants, ","))?;
        }
        write!(
            out,
            ",\"queries\":[{}]",
            joined(queries.iter().map(Json), ",")
        )
    }

    fn write_json_outcome(&self, out: &mut Formatter) -> fmt::Result {
        if let Outcome::Models(Models { exhaustive, .. }) = self.outcome {
            let (literals, models) = self.sorted_models();
            let list = |model, verdict| {
                joined(
                    having(&literals, model, verdict).map(|l| Json(self.program.literal(l))),
                    ",",
                )
            };
            let model = |&model| {
                let [held, open] =
                    [Verdict::True, Verdict::Undefined].map(|verdict| list(model, verdict));
                Shown(move |out| write!(out, "{{\"true\":[{held}],\"undefined\":[{open}]}}"))
            };
            return write!(
                out,
                ",\"models\":[{}],\"exhaustive\":{exhaustive}",
                joined(models.iter().map(model), ",")
            );
        }
        let answers = self.answers();
        let pair = |answer, value: String| {
            Shown(move |out| write!(out, "{}:\"{value}\"", Json(self.subject(answer))))
        };
        write!(
            out,
            ",\"verdicts\":{{{}}}",
            joined(answers.iter().map(|a| pair(a, a.verdict.to_string())), ",")
        )?;
        if matches!(
            self.statement.settings.semantics.meaning(),
            Meaning::Graded(..)
        ) {
            write!(
                out,
                ",\"grades\":{{{}}}",
                joined(
                    answers
                        .iter()
                        .filter_map(|a| Some(pair(a, a.grade?.to_string()))),
                    ","
                )
            )?;
        }
        out.write_str(if self.is_contradictory() {
            ",\"contradictory\":true"
        } else {
            ""
        })
    }

    /// The sources, options and queries, one to a line.
    #[doc(hidden)]
    pub fn heading(&self) -> impl Display {
        Shown(|out| {
            let Settings {
                format,
                semantics,
                credulous,
                constants,
                herbrand,
            } = &self.statement.settings;
            for source in &self.statement.sources {
                writeln!(
                    out,
                    "  source     {}  {}",
                    source.sha256(),
                    Escaped(source.name())
                )?;
            }
            let mode = if *credulous {
                ", credulous"
            } else {
                ", skeptical"
            };
            let mode = if matches!(semantics.meaning(), Meaning::Models(_)) {
                mode
            } else {
                ""
            };
            writeln!(
                out,
                "  semantics  {semantics}{mode}{}",
                if *herbrand { ", with --herbrand" } else { "" }
            )?;
            if *format != Format::Lp {
                writeln!(out, "  format     {format}")?;
            }
            constants.iter().try_for_each(|(k, v)| {
                writeln!(out, "  constant   {} = {}", Escaped(k), Escaped(v))
            })?;
            self.statement
                .queries
                .iter()
                .try_for_each(|query| writeln!(out, "  query      {}", Escaped(query)))
        })
    }

    /// The verdicts or the models, each line after `indent`.
    #[doc(hidden)]
    pub fn body(&self, indent: &str) -> impl Display {
        Shown(move |out| match self.outcome {
            Outcome::Contradictory => writeln!(
                out,
                "{indent}The program is contradictory, and has no model."
            ),
            Outcome::Models(_) => self.write_models(out, indent),
            Outcome::Answers(_) => {
                for answer in self.answers() {
                    let grade = answer
                        .grade
                        .map(|grade| format!(" ({grade})"))
                        .unwrap_or_default();
                    writeln!(
                        out,
                        "{indent}{}: {}{grade}",
                        self.subject(&answer),
                        answer.verdict
                    )?;
                }
                for query in self
                    .program
                    .queries
                    .iter()
                    .filter(|query| query.literal.is_none())
                {
                    writeln!(
                        out,
                        "{indent}Every instance of {} not listed is false.",
                        self.program.query(query)
                    )?;
                }
                let hidden = if self.program.selective && self.program.format == Format::Lp {
                    ", or hidden by #show"
                } else {
                    ""
                };
                if self.program.queries.is_empty() {
                    writeln!(out, "{indent}Every literal not listed is false{hidden}.")?;
                }
                Ok(())
            }
        })
    }

    fn write_models(&self, out: &mut Formatter, indent: &str) -> fmt::Result {
        let (program, (literals, models)) = (&self.program, self.sorted_models());
        let (mut labelled, bare) = (literals.clone(), program.format != Format::Lp);
        match program.format {
            Format::Lp => {
                labelled.retain(|l| program.predicate(program.literals.predicate(l.0)).assumed)
            }
            Format::Aba => labelled.retain(|l| program.assumptions.binary_search(&l.0).is_ok()),
            _ => {}
        }
        // An argument is IN where it is true, and the assumption `not p` where p is false.
        let (inside, outside) = if bare {
            (Verdict::True, Verdict::False)
        } else {
            (Verdict::False, Verdict::True)
        };
        let values = [("true", Verdict::True), ("undefined", Verdict::Undefined)]
            .map(|row| (row, &literals, false));
        let labels = [
            ("IN", inside),
            ("OUT", outside),
            ("UNDEC", Verdict::Undefined),
        ]
        .map(|row| (row, &labelled, !bare));
        let values = if matches!(program.format, Format::Lp | Format::Aba) {
            &values[..]
        } else {
            &[]
        };
        for (number, model) in models.iter().enumerate() {
            writeln!(out, "{indent}Model {}", number + 1)?;
            for &((title, verdict), literals, negated) in values.iter().chain(&labels) {
                let row = having(literals, model, verdict)
                    .map(|literal| program.body_literal(BodyLiteral { literal, negated }));
                if row.clone().next().is_some() {
                    writeln!(out, "{indent}  {title:<9}  {}", joined(row, ", "))?;
                }
            }
        }
        match (models.len(), self.is_exhaustive()) {
            (0, true) => writeln!(out, "{indent}There is no model."),
            (_, true) => writeln!(out, "{indent}There is no other model."),
            (_, false) => writeln!(out, "{indent}There may be other models."),
        }
    }
}

impl Value {
    pub fn within(self, model: &[Verdict]) -> Verdict {
        match self {
            Value::Fixed(verdict) => verdict,
            Value::Open(atom) => model[atom as usize],
        }
    }
}

fn having<'a>(
    all: &'a [(LiteralId, Value)],
    model: &'a [Verdict],
    verdict: Verdict,
) -> impl Iterator<Item = LiteralId> + Clone {
    all.iter()
        .filter(move |(_, value)| value.within(model) == verdict)
        .map(|&(literal, _)| literal)
}

impl Display for Report {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        self.body("").fmt(out)
    }
}
