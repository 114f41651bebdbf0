//! Errors and warnings on standard error, each with its line of source and what to do.

use std::fmt;
use std::io::{self, IsTerminal, Write};

use clap::error::{ContextKind, ContextValue};
use disputa::internal::nearest;
use disputa::{Error, Semantics, Warning};
use disputa_cert_format::internal::{Escaped, Place};
use miette::{
    Diagnostic, GraphicalReportHandler, GraphicalTheme, LabeledSpan, MietteError,
    MietteSpanContents, Severity, SourceCode, SourceSpan, SpanContents,
};

use super::{hints, monitor};

/// How much of a long line is shown on each side of a mistake.
const MARGIN: usize = 70;

pub enum Failure {
    Flags(clap::Error),
    Library(Error),
    /// Bad usage, or a file that cannot be read or written.
    Usage(String),
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        Failure::Library(error.into())
    }
}

impl Failure {
    /// Prints it, and returns the exit status.
    pub fn report(self) -> u8 {
        monitor::finish();
        match &self {
            Failure::Flags(error) => {
                let _ = error.print();
                if let Some(name) = nearest_semantics(error) {
                    say(format_args!("\nDid you mean `{name}`?"));
                }
                return if error.use_stderr() { 2 } else { 0 };
            }
            Failure::Library(Error::Input(error)) => {
                let hint = error
                    .place
                    .as_ref()
                    .and_then(|place| hints::for_habit(&error.problem, place));
                show(
                    Severity::Error,
                    error.message(),
                    hint.unwrap_or(error.remedy()),
                    error.place.as_deref(),
                )
            }
            Failure::Library(Error::Strict(warnings)) => {
                show_all(Severity::Error, warnings);
                say(format_args!("error: --strict makes every warning an error"));
            }
            Failure::Library(error) => say(format_args!("error: {error}")),
            Failure::Usage(message) => say(format_args!("error: {}", Escaped(message))),
        }
        if let Failure::Library(error) = self {
            error.exit_status()
        } else {
            2
        }
    }
}

fn nearest_semantics(error: &clap::Error) -> Option<Semantics> {
    let (ContextValue::String(flag), ContextValue::String(value)) = (
        error.get(ContextKind::InvalidArg)?,
        error.get(ContextKind::InvalidValue)?,
    ) else {
        return None;
    };
    let (value, names) = (value.to_lowercase(), || {
        Semantics::all().map(|semantics| (semantics.clone(), semantics.to_string()))
    });
    let closest = || {
        names().max_by(|a, b| {
            strsim::jaro_winkler(&value, &a.1).total_cmp(&strsim::jaro_winkler(&value, &b.1))
        })
    };
    flag.starts_with("--semantics")
        .then(|| nearest(&value, names()).or_else(|| closest().map(|found| found.0)))?
}

/// A line on standard error. If that is closed, there is nobody to tell.
pub fn say(line: fmt::Arguments) {
    let _ = writeln!(io::stderr(), "{line}");
}

pub fn warn(warnings: &[Warning]) {
    show_all(Severity::Warning, warnings);
}

fn show_all(severity: Severity, warnings: &[Warning]) {
    for Warning {
        place,
        message,
        remedy,
        ..
    } in warnings
    {
        show(severity, message.clone(), remedy, Some(place));
    }
}

fn show(severity: Severity, message: String, remedy: &str, place: Option<&Place>) {
    let message = format!(
        "{}: {message}",
        if severity == Severity::Error {
            "error"
        } else {
            "warning"
        }
    );
    let notice = Notice {
        severity,
        message,
        remedy: remedy.into(),
        excerpt: place.map(Excerpt::new),
    };
    let in_colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let theme = if in_colour {
        GraphicalTheme::unicode()
    } else {
        GraphicalTheme::unicode_nocolor()
    };
    let mut text = String::new();
    match GraphicalReportHandler::new_themed(theme)
        .with_wrap_lines(false)
        .render_report(&mut text, &notice)
    {
        Ok(()) => say(format_args!("{}", text.trim_end())),
        Err(_) => say(format_args!("{}", notice.message)),
    }
}

/// The part of one line around a mistake, escaped, with its true position.
#[derive(Debug)]
struct Excerpt {
    place: Place,
    text: String,
    marked: SourceSpan,
}

impl Excerpt {
    fn new(place: &Place) -> Excerpt {
        let characters: Vec<char> = place
            .line_text
            .chars()
            .map(|c| if c == '\t' { ' ' } else { c })
            .collect();
        let (start, width) = (place.column - 1, place.width.min(MARGIN));
        let (from, to) = (
            start.saturating_sub(MARGIN),
            characters.len().min(start + width + MARGIN),
        );
        let piece = |from: usize, to: usize| {
            Escaped(&String::from_iter(&characters[from..to]).replace('\u{ffff}', "\u{fffd}"))
                .to_string()
        };
        let before = format!("{}{}", if from > 0 { "…" } else { "" }, piece(from, start));
        let marked = piece(start, start + width);
        let text = format!(
            "{before}{marked}{}{} ",
            piece(start + width, to),
            if to < characters.len() { "…" } else { "" }
        );
        let place = Place {
            source: Escaped(&place.source).to_string(),
            line_text: String::new(),
            ..*place
        };
        Excerpt {
            place,
            text,
            marked: (before.len(), marked.len().max(1)).into(),
        }
    }
}

impl SourceCode for Excerpt {
    fn read_span<'a>(
        &'a self,
        _: &SourceSpan,
        _: usize,
        _: usize,
    ) -> Result<Box<dyn SpanContents<'a> + 'a>, MietteError> {
        let (
            Place {
                source,
                line,
                column,
                ..
            },
            whole,
        ) = (&self.place, (0, self.text.len()).into());
        Ok(Box::new(MietteSpanContents::new_named(
            source.clone(),
            self.text.as_bytes(),
            whole,
            line - 1,
            column - 1,
            1,
        )))
    }
}

#[derive(Debug)]
struct Notice {
    severity: Severity,
    message: String,
    remedy: String,
    excerpt: Option<Excerpt>,
}

impl fmt::Display for Notice {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Notice {}

impl Diagnostic for Notice {
    fn severity(&self) -> Option<Severity> {
        Some(self.severity)
    }

    fn help(&self) -> Option<Box<dyn fmt::Display + '_>> {
        Some(Box::new(&self.remedy))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        Some(self.excerpt.as_ref()?)
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        Some(Box::new(std::iter::once(LabeledSpan::underline(
            self.excerpt.as_ref()?.marked,
        ))))
    }
}
