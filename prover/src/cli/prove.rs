//! `disputa prove`.

use std::io::Write;
use std::path::PathBuf;

use disputa::internal::Phase;
use disputa::{Demands, Proved, Source};
use disputa_check::internal::OptionFlags;

use super::destination::Destination;
use super::failure::Failure;
use super::flags::LimitFlags;
use super::tables::TableFlags;
use super::{diagnostics, files, monitor};

const EXAMPLES: &str = "Examples:
  disputa prove access.lp -q 'allowed(emp42,R)' -o emp42.cert
  disputa prove access.lp --json
  disputa prove policy.lp payment.csv --data approval=export.xlsx -q 'blocked(P)'
  disputa prove rota.lp -s stable -n 1
  disputa prove debate.apx -s preferred --credulous -q a --check";

/// Decide queries about a program or a framework, and certify the verdicts
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Prove {
    /// Programs and the files of their tables, or one framework; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// A literal, `not` and a literal, or #false. With none: the whole model, or all the models
    #[arg(short, long, value_name = "QUERY", allow_hyphen_values = true)]
    query: Vec<String>,
    #[command(flatten)]
    options: OptionFlags,
    /// List at most this many models; 0 for no limit
    #[arg(short = 'n', long, value_name = "N", default_value_t = 1_000)]
    models: usize,
    /// Write the certificate here; - is standard output
    #[arg(short, long, value_name = "CERT")]
    output: Option<PathBuf>,
    /// Keep only the hashes of the sources in the certificate
    #[arg(long)]
    detach: bool,
    /// Make every warning an error, and write no certificate
    #[arg(long)]
    strict: bool,
    /// Run the checker on the certificate before reporting
    #[arg(long)]
    check: bool,
    /// Print the statement as one line of JSON
    #[arg(long, conflicts_with = "quiet")]
    json: bool,
    /// Print no verdicts and no progress
    #[arg(long)]
    quiet: bool,
    #[command(flatten)]
    tables: TableFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Prove {
    pub fn run(self) -> Result<u8, Failure> {
        let limits = self.limits.start(!self.quiet);
        let destination = self
            .output
            .as_ref()
            .map(|path| Destination::new(path, &self.files))
            .transpose()?;
        let takes_output = destination
            .as_ref()
            .is_some_and(Destination::is_standard_output);
        if self.json && takes_output {
            return Err(Failure::Usage(
                "-o - and --json both need standard output: write the certificate to a file".into(),
            ));
        }
        let destination = destination.map(Destination::binary).transpose()?;
        let (mut request, paths) = self.tables.request(&self.files)?;
        if let Some(destination) = &destination {
            destination.spare(&paths)?;
        }
        request.queries = self.query;
        request.options = self.options.options();
        request.max_models = (self.models > 0).then_some(self.models);
        // The checker needs the sources first.
        request.detach = self.detach && !self.check;
        request.strict = self.strict;
        request.limits = limits;
        request.progress = monitor::progress();
        let mut demands = Demands::default();
        // The certificate is our own, and the prover's limits have bounded it.
        demands.max_steps = u64::MAX;

        let Proved {
            mut certificate,
            mut report,
            warnings,
            ..
        } = disputa::prove(request)?;
        if self.detach && self.check {
            let sources = &mut certificate.statement.sources;
            demands.programs = std::mem::take(sources);
            sources.extend(demands.programs.iter().map(Source::detached));
        }
        if self.check {
            monitor::progress().enter(Phase::Checking);
            report = disputa_check::check(&certificate.to_bytes(), &demands)?;
        }
        if let Some(destination) = &destination {
            destination.write_with(&|out| certificate.write_to(out))?;
        }
        monitor::finish();
        diagnostics::warn(&warnings);
        if self.json {
            files::print(|out| writeln!(out, "{}", report.json()))?;
        } else if takes_output && !self.quiet {
            diagnostics::say(format_args!("{}", report.to_string().trim_end()));
        } else if !self.quiet {
            files::print(|out| write!(out, "{report}"))?;
        }
        if self.check && !self.json && !self.quiet {
            diagnostics::say(format_args!("The checker accepts the certificate."));
        }
        // The process is about to end, and to free a large model takes time.
        std::mem::forget((certificate, report));
        Ok(0)
    }
}
