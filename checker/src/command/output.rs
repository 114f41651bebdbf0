//! Prints the judgements, as text or as JSON.

use std::fmt::Display;
use std::io::{self, BufWriter, StdoutLock, Write};
use std::path::Path;

use disputa_cert_format::internal::{Escaped, Json};
use disputa_check::Report;

use super::arguments::Arguments;
use super::judgement::{Failure, Judgement, Valid};

/// A line on standard error. If it cannot be written, the exit status still says what matters.
pub fn aside(line: impl Display) {
    let _ = writeln!(io::stderr(), "{line}");
}

pub struct Output<'a> {
    arguments: &'a Arguments,
    out: BufWriter<StdoutLock<'static>>,
    /// The first failure to write. It ends the output but not the checks, so that the exit status
    /// still covers every file.
    failure: Option<io::Error>,
}

impl<'a> Output<'a> {
    pub fn new(arguments: &'a Arguments) -> Output<'a> {
        Output {
            arguments,
            out: BufWriter::with_capacity(1 << 16, io::stdout().lock()),
            failure: None,
        }
    }

    fn attempt(&mut self, write: impl FnOnce(&mut Self) -> io::Result<()>) {
        if self.failure.is_none() {
            self.failure = write(self).err();
        }
    }

    pub fn judgement(&mut self, path: &Path, judgement: &Judgement) {
        let name = path.to_string_lossy();
        self.attempt(|output| match &judgement.result {
            _ if output.arguments.json => output.json(&name, judgement),
            Ok(Valid::Certificate(report)) => output.report(Escaped(&name), report),
            Ok(Valid::Dataset(_)) if output.arguments.quiet => Ok(()),
            Ok(Valid::Dataset(report)) => {
                write!(output.out, "{}: a valid dataset\n{report}", Escaped(&name))
            }
            Err(failure) => output.refusal(Escaped(&name), failure),
        });
    }

    fn json(&mut self, name: &str, judgement: &Judgement) -> io::Result<()> {
        let out = &mut self.out;
        write!(out, "{{\"file\":{},", Json(name))?;
        match &judgement.sha256 {
            Some(hash) => write!(out, "\"sha256\":{},", Json(hash))?,
            None => write!(out, "\"sha256\":null,")?,
        }
        let report = match &judgement.result {
            Ok(Valid::Certificate(report)) => report,
            Ok(Valid::Dataset(report)) => {
                return writeln!(out, "\"valid\":true,{}}}", report.json_fields());
            }
            Err(failure) => {
                return writeln!(
                    out,
                    "\"valid\":false,\"reason\":{}}}",
                    Json(&failure.reason)
                );
            }
        };
        write!(out, "\"valid\":true,{}", report.json_fields())?;
        let notes = report.notes();
        if !notes.is_empty() {
            let notes: Vec<String> = notes.iter().map(|note| Json(note).to_string()).collect();
            write!(out, ",\"notes\":[{}]", notes.join(","))?;
        }
        if self.arguments.print_program {
            write!(out, ",\"program\":{}", Json(&report.program))?;
        }
        writeln!(out, "}}")
    }

    fn report(&mut self, name: impl Display, report: &Report) -> io::Result<()> {
        if self.arguments.quiet {
            for note in report.notes() {
                aside(format_args!("{name}: note: {note}"));
            }
            return Ok(());
        }
        write!(
            self.out,
            "{name}: valid\n{}{}",
            report.heading(),
            report.disclosures()
        )?;
        for note in report.notes() {
            writeln!(self.out, "  note       {note}")?;
        }
        write!(self.out, "  proves\n{}", report.body("    "))?;
        if self.arguments.print_program {
            write!(self.out, "  program\n{:4}", report.program)?;
        }
        Ok(())
    }

    fn refusal(&mut self, name: impl Display, failure: &Failure) -> io::Result<()> {
        let word = if failure.status == 1 {
            "REJECTED"
        } else {
            "NOT JUDGED"
        };
        let line = format!("{name}: {word}: {}", failure.reason);
        if self.arguments.quiet {
            aside(line);
            return Ok(());
        }
        writeln!(self.out, "{line}")
    }

    /// Beside JSON it goes to standard error, so that each line of the output is JSON.
    pub fn summary(&mut self, line: &str) {
        self.attempt(|output| {
            if output.arguments.json {
                output.out.flush().map(|()| aside(line))
            } else {
                writeln!(output.out, "{line}")
            }
        });
    }

    /// A reader that closes its pipe has had all that it wants, so that is no failure.
    pub fn finish(mut self) -> Result<(), String> {
        self.attempt(|output| output.out.flush());
        match self.failure {
            Some(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(format!("the report cannot be written: {error}"))
            }
            _ => Ok(()),
        }
    }
}
