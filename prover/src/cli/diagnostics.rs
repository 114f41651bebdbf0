//! Errors and warnings on standard error, each with its line of source and what to do.

use std::fmt;
use std::io::{self, IsTerminal, Write};

use disputa::Warning;
use disputa_cert_format::internal::Place;
use miette::{
    Diagnostic, GraphicalReportHandler, GraphicalTheme, LabeledSpan, Severity, SourceCode,
};

use super::excerpt::Excerpt;

/// A line on standard error. If that is closed, there is nobody to tell.
pub fn say(line: fmt::Arguments) {
    let _ = writeln!(io::stderr(), "{line}");
}

pub fn warn(warnings: &[Warning]) {
    show_all(Severity::Warning, warnings);
}

pub fn show_all(severity: Severity, warnings: &[Warning]) {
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

pub fn show(severity: Severity, message: String, remedy: &str, place: Option<&Place>) {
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
