//! `disputa-check`: checks certificates in parallel, and reports them in order.

#![forbid(unsafe_code)]
#![deny(
    clippy::cast_possible_truncation,
    clippy::cast_possible_wrap,
    clippy::cast_sign_loss
)]

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::mpsc::sync_channel;
use std::thread;

use clap::Parser;
use disputa_cert_format::internal::{Escaped, Json, hex, sha256};
use disputa_check::internal::{OptionFlags, read_file};
use disputa_check::{Demands, Report, Source, Verdict, check};

const EXAMPLES: &str = "Examples:
  disputa-check emp42.cert
  disputa-check emp42.cert --program access.lp --expect 'allowed(emp42,ledger)=true'
  disputa-check archive/ --json

Exit status: 0 valid and as expected, 1 rejected, 2 bad usage or cannot be checked, 3 a limit was reached.";

/// Checks Disputa certificates from the source text, and prints exactly what each proves
#[derive(Parser)]
#[command(name = "disputa-check", version, after_help = EXAMPLES)]
struct Arguments {
    /// Certificates, or directories of .cert files; - is standard input
    #[arg(required = true, value_name = "CERT")]
    certificates: Vec<PathBuf>,
    /// Supply a detached source, or demand that the sources be exactly these
    #[arg(long, value_name = "FILE")]
    program: Vec<PathBuf>,
    /// Demand a verdict, under exactly the semantics and options given here
    #[arg(long, value_name = "QUERY=VERDICT", value_parser = expectation, allow_hyphen_values = true)]
    expect: Vec<(String, Verdict)>,
    #[command(flatten)]
    options: OptionFlags,
    /// Print the rules as the checker understood them
    #[arg(long, conflicts_with = "quiet")]
    print_program: bool,
    /// Limit the work, and so the memory, spent on each certificate
    #[arg(long, value_name = "N", default_value_t = Demands::default().max_steps)]
    max_steps: u64,
    /// Print one line of JSON for each certificate
    #[arg(long, conflicts_with = "quiet")]
    json: bool,
    /// Print only the reasons for refusals, to standard error
    #[arg(long)]
    quiet: bool,
}

fn expectation(text: &str) -> Result<(String, Verdict), &'static str> {
    let parts = text
        .rsplit_once('=')
        .and_then(|(query, verdict)| Some((query.into(), verdict.trim().parse().ok()?)));
    parts.ok_or("write QUERY=VERDICT, with true, false, undefined, both, yes, no or vacuous")
}

/// The hash of a file, if it is wanted and the file could be read, and its report or an exit status and a reason.
type Judged = (Option<String>, Result<Report, (u8, String)>);

/// Adds a file, or the `.cert` files under a directory. Links to directories are not followed, as they can loop.
fn gather(path: &Path, files: &mut Vec<PathBuf>) {
    let entries = std::fs::read_dir(path).and_then(|entries| {
        entries
            .map(|entry| Ok(entry?.path()))
            .collect::<io::Result<Vec<_>>>()
    });
    let Ok(mut entries) = entries else {
        return files.push(path.into());
    };
    entries.sort();
    let is_certificate = |entry: &PathBuf| {
        entry.extension().is_some_and(|end| end == "cert") && (entry.is_file() || !entry.exists())
    };
    entries.retain(|entry| is_certificate(entry) || entry.is_dir() && !entry.is_symlink());
    entries.iter().for_each(|entry| gather(entry, files));
}

impl Arguments {
    fn judge(&self, path: &Path, demands: &Demands) -> Judged {
        let refused = |why: disputa_check::Refusal| (why.exit_status(), why.to_string());
        match read_file(path) {
            Ok(bytes) => (
                self.json.then(|| hex(&sha256(&bytes))),
                check(&bytes, demands).map_err(refused),
            ),
            Err(error) => (None, Err((2, format!("it cannot be read: {error}")))),
        }
    }

    fn print(&self, path: &Path, (hash, judged): &Judged, out: &mut impl Write) -> io::Result<()> {
        let name = path.to_string_lossy();
        if self.json {
            let hash = hash
                .as_ref()
                .map_or("null".into(), |hash| Json(hash).to_string());
            write!(
                out,
                "{{\"file\":{},\"sha256\":{hash},\"valid\":{},",
                Json(&name),
                judged.is_ok()
            )?;
        }
        match (judged, Escaped(&name)) {
            (Err((_, reason)), _) if self.json => writeln!(out, "\"reason\":{}}}", Json(reason)),
            (Err((status, reason)), name) => {
                let line = format!(
                    "{name}: {}: {reason}",
                    if *status == 1 {
                        "REJECTED"
                    } else {
                        "NOT JUDGED"
                    }
                );
                if self.quiet {
                    writeln!(io::stderr(), "{line}")
                } else {
                    writeln!(out, "{line}")
                }
            }
            (Ok(_), _) if self.quiet => Ok(()),
            (Ok(report), _) if self.json && self.print_program => {
                writeln!(
                    out,
                    "{},\"program\":{}}}",
                    report.json_fields(),
                    Json(&report.program)
                )
            }
            (Ok(report), _) if self.json => writeln!(out, "{}}}", report.json_fields()),
            (Ok(report), name) => {
                write!(
                    out,
                    "{name}: valid\n{}  proves\n{}",
                    report.heading(),
                    report.body("    ")
                )?;
                if self.print_program {
                    write!(out, "  program\n{:4}", report.program)
                } else {
                    Ok(())
                }
            }
        }
    }

    fn run(&self) -> Result<u8, String> {
        let (mut demands, mut files) = (Demands::default(), Vec::new());
        (demands.expect, demands.options, demands.max_steps) =
            (self.expect.clone(), self.options.options(), self.max_steps);
        for path in &self.program {
            let bytes = read_file(path)
                .map_err(|error| format!("{} cannot be read: {error}", path.display()))?;
            demands
                .programs
                .push(Source::new(&path.to_string_lossy(), bytes));
        }
        for path in &self.certificates {
            let before = files.len();
            gather(path, &mut files);
            (files.len() > before)
                .then_some(())
                .ok_or_else(|| format!("{} holds no .cert file", path.display()))?;
        }
        // A closed pipe ends the output but not the checks, so that the exit status still covers every file.
        let (mut out, mut written, mut counts) = (
            BufWriter::with_capacity(1 << 16, io::stdout().lock()),
            Ok(()),
            [0usize; 4],
        );
        let workers = thread::available_parallelism()
            .map_or(1, usize::from)
            .min(files.len());
        thread::scope(|scope| {
            let start = |first: usize| {
                let ((sender, receiver), mut own) =
                    (sync_channel(1), files.iter().skip(first).step_by(workers));
                let demands = &demands;
                let work =
                    move || own.try_for_each(|path| sender.send(self.judge(path, demands)).ok());
                thread::Builder::new()
                    .stack_size(16 << 20)
                    .spawn_scoped(scope, work)
                    .map(|_| receiver)
            };
            let results = (0..workers)
                .map(start)
                .collect::<io::Result<Vec<_>>>()
                .map_err(|error| error.to_string())?;
            for (path, results) in files.iter().zip(results.iter().cycle()) {
                let judged = results.recv().map_err(|_| "a check ended with no result")?;
                counts[usize::from(judged.1.as_ref().err().map_or(0, |refusal| refusal.0))] += 1;
                written = std::mem::replace(&mut written, Ok(()))
                    .and_then(|()| self.print(path, &judged, &mut out));
            }
            Ok::<(), String>(())
        })?;
        if !self.quiet && (files.len() > 1 || files != self.certificates) {
            let ([valid, rejected, ..], all) = (counts, files.len());
            let summary = format!(
                "{all} checked: {valid} valid, {rejected} rejected, {} not judged",
                all - valid - rejected
            );
            written = written.and_then(|()| {
                if self.json {
                    out.flush().and(writeln!(io::stderr(), "{summary}"))
                } else {
                    writeln!(out, "{summary}")
                }
            });
        }
        match written.and_then(|()| out.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(format!("the report cannot be written: {error}"))
            }
            _ => Ok((1..4)
                .find(|&status| counts[usize::from(status)] > 0)
                .unwrap_or(0)),
        }
    }
}

fn main() -> ExitCode {
    ExitCode::from(Arguments::parse().run().unwrap_or_else(|message| {
        eprintln!("disputa-check: {}", Escaped(&message));
        2
    }))
}
