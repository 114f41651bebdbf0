//! `disputa iccma`: the protocol of the International Competition on Computational Models of
//! Argumentation.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use disputa::internal::prove_with_witness;
use disputa::{Format, Report, Request, Verdict};
use disputa_cert_format::UnknownName;
use disputa_cert_format::internal::joined;

use super::destination::Destination;
use super::failure::Failure;
use super::files;
use super::flags::LimitFlags;
use super::monitor;

const EXAMPLES: &str = "Examples:
  disputa iccma -p DS-PR -f debate.af -a 2 --certificate debate.cert
  disputa iccma -p EE-ST -f debate.apx -fo apx";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Problem {
    Credulous,
    Skeptical,
    SomeExtension,
    EveryExtension,
    Count,
}

const PROBLEMS: [(&str, Problem); 5] = [
    ("DC", Problem::Credulous),
    ("DS", Problem::Skeptical),
    ("SE", Problem::SomeExtension),
    ("EE", Problem::EveryExtension),
    ("CE", Problem::Count),
];
const SEMANTICS: [(&str, &str); 7] = [
    ("CO", "complete"),
    ("GR", "grounded"),
    ("PR", "preferred"),
    ("ST", "stable"),
    ("SST", "semi-stable"),
    ("STG", "stage"),
    ("ID", "ideal"),
];

type Task = (Problem, &'static str);

fn tasks() -> impl Iterator<Item = (String, Task)> + Clone {
    PROBLEMS.iter().flat_map(|problem| {
        SEMANTICS.map(|semantics| ([problem.0, semantics.0].join("-"), (problem.1, semantics.1)))
    })
}

fn task(name: &str) -> Result<Task, &'static str> {
    let found = tasks().find(|(own, _)| own == name).map(|(_, task)| task);
    found.ok_or("a task is DC, DS, SE, EE or CE, a dash, and CO, GR, PR, ST, SST, STG or ID")
}

/// `i23` is the harnesses' name for the numbered format of 2023.
fn format(name: &str) -> Result<Format, UnknownName> {
    if name == "i23" {
        Ok(Format::Af)
    } else {
        name.parse()
    }
}

/// A harness is given the path of one file, and adds the competition's flags with no subcommand. So
/// that is implied by those flags, or by a name that ends in `iccma`.
pub fn adapt(words: &mut Vec<OsString>) {
    const FIRST: [&str; 6] = ["-p", "-f", "-fo", "-a", "--problems", "--formats"];
    let name = words
        .first()
        .and_then(|own| Path::new(own).file_stem()?.to_str());
    let is_named = name.is_some_and(|name| name.ends_with("iccma"));
    let first = words
        .get(1)
        .and_then(|own| own.to_str())
        .unwrap_or_default();
    if first != "iccma" {
        if !is_named && !FIRST.contains(&first) {
            return;
        }
        words.insert(1, "iccma".into());
    }
    // The competition spells this flag with one dash.
    for word in words.iter_mut().filter(|word| *word == "-fo") {
        *word = "--fo".into();
    }
}

/// Answer a task in the protocol of the argumentation competition, ICCMA
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Iccma {
    /// DC, DS, SE, EE or CE, a dash, and CO, GR, PR, ST, SST, STG or ID
    #[arg(short = 'p', value_name = "TASK", value_parser = task, requires = "file")]
    task: Option<Task>,
    /// The framework
    #[arg(short = 'f', value_name = "FILE", requires = "task")]
    file: Option<PathBuf>,
    /// The argument that DC and DS ask about
    #[arg(
        short = 'a',
        value_name = "ARGUMENT",
        requires = "task",
        allow_hyphen_values = true
    )]
    argument: Option<String>,
    /// Read the file as apx, tgf or i23, whatever its name. It may be written -fo
    #[arg(long = "fo", value_name = "FORMAT", value_parser = format)]
    format: Option<Format>,
    /// Write the certificate to this file
    #[arg(long, value_name = "CERT", requires = "task")]
    certificate: Option<PathBuf>,
    /// List the tasks
    #[arg(long, exclusive = true)]
    problems: bool,
    /// List the formats that -fo takes
    #[arg(long, exclusive = true)]
    formats: bool,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Iccma {
    pub fn run(self) -> Result<u8, Failure> {
        let (Some((problem, semantics)), Some(file)) = (self.task, &self.file) else {
            let line = match (self.problems, self.formats) {
                (true, _) => format!("[{}]", joined(tasks().map(|(name, _)| name), ",")),
                (_, true) => "[apx,tgf,i23]".into(),
                _ => concat!(
                    "disputa ",
                    env!("CARGO_PKG_VERSION"),
                    "\nThe Disputa authors"
                )
                .into(),
            };
            return files::print(|out| writeln!(out, "{line}")).map(|()| 0);
        };
        let limits = self.limits.start(false);
        let decides = matches!(problem, Problem::Credulous | Problem::Skeptical);
        if decides && self.argument.is_none() {
            return Err(Failure::Usage(
                "DC and DS need an argument: give it with -a".into(),
            ));
        }
        let destination = self
            .certificate
            .as_ref()
            .map(|path| Destination::new(path, [file]))
            .transpose()?;
        if destination
            .as_ref()
            .is_some_and(Destination::is_standard_output)
        {
            return Err(Failure::Usage(
                "the answer takes standard output, so give --certificate a file".into(),
            ));
        }
        let mut request = Request::new(files::read_sources(std::slice::from_ref(file))?);
        request.queries = self.argument.into_iter().filter(|_| decides).collect();
        request.limits = limits;
        request.max_models = (problem == Problem::SomeExtension).then_some(1);
        let options = &mut request.options;
        options.semantics = semantics.parse().ok();
        options.credulous = problem == Problem::Credulous;
        let is_aba = options.settle(&request.sources).format == Format::Aba;
        // Both kinds of framework are in the numbered format, and the header tells them apart.
        options.format = self.format.filter(|&own| own != Format::Af || !is_aba);
        let format = options.settle(&request.sources).format;
        if matches!(format, Format::Lp | Format::Theory) {
            let remedy = "start it with the header `p af N` or `p aba N`, or name its format with -fo apx or -fo tgf";
            return Err(Failure::Usage(format!(
                "{}:1: this is not a framework: {remedy}",
                file.display()
            )));
        }

        let (proved, witness) = prove_with_witness(request, decides && format == Format::Af)?;
        if let Some(destination) = destination {
            destination.write(&proved.certificate.to_bytes())?;
        }
        monitor::finish();
        files::print(|out| answer(out, problem, &proved.report, witness))?;
        std::mem::forget(proved);
        Ok(0)
    }
}

fn answer(
    out: &mut impl Write,
    problem: Problem,
    report: &Report,
    witness: Option<Vec<String>>,
) -> io::Result<()> {
    let program = &report.program;
    let (literals, models) = report.sorted_models();
    let is_numbered = matches!(program.format, Format::Af | Format::Aba);
    let written = |members: Vec<String>| match is_numbered {
        // The space stays after an empty extension, since some readers skip two characters.
        true => format!("w {}", members.join(" ")),
        false => format!("[{}]", members.join(",")),
    };
    let extensions = models.iter().map(|model| {
        let members = literals.iter().filter(|(literal, value)| {
            value.within(model) == Verdict::True && program.is_compared(*literal)
        });
        written(
            members
                .map(|&(literal, _)| program.literal(literal).to_string())
                .collect(),
        )
    });
    match problem {
        Problem::Credulous | Problem::Skeptical => {
            writeln!(
                out,
                "{}",
                if report.statement.verdicts == [Verdict::No] {
                    "NO"
                } else {
                    "YES"
                }
            )?;
            if let Some(members) = witness {
                writeln!(out, "{}", written(members))?;
            }
            Ok(())
        }
        Problem::SomeExtension if models.is_empty() => writeln!(out, "NO"),
        Problem::EveryExtension if !is_numbered => writeln!(out, "[{}]", joined(extensions, ",")),
        Problem::SomeExtension | Problem::EveryExtension => {
            for line in extensions {
                writeln!(out, "{line}")?;
            }
            Ok(())
        }
        Problem::Count => writeln!(out, "{}", models.len()),
    }
}
