//! `disputa arguments`.

use std::io::Write;
use std::path::PathBuf;

use disputa::internal::Overview;
use disputa_check::internal::OptionFlags;

use super::failure::Failure;
use super::flags::LimitFlags;
use super::tables::TableFlags;
use super::{diagnostics, files, monitor};

const EXAMPLES: &str = "Examples:
  disputa arguments retention.lp -s strong/weak
  disputa arguments rules.lp -s prakken-sartor --json";

const SEMANTICS: &str = "well-founded (the default), dung, prakken-sartor, x/y over u, a, d, sa and su, or p/o over strong and weak";

/// List the arguments, their attacks and each one's status, with no certificate
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("semantics", |flag| flag.help(SEMANTICS)), mut_arg("credulous", |flag| flag.hide(true)))]
pub struct Arguments {
    /// Programs, or one framework; - is standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    options: OptionFlags,
    /// Make every warning an error
    #[arg(long)]
    strict: bool,
    /// Print one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    tables: TableFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Arguments {
    pub fn run(self) -> Result<u8, Failure> {
        let limits = self.limits.start(true);
        let (mut request, _) = self.tables.request(&self.files)?;
        request.options = self.options.options();
        request.strict = self.strict;
        request.limits = limits;
        request.progress = monitor::progress();
        let overview = Overview::new(request)?;
        monitor::finish();
        diagnostics::warn(&overview.warnings);
        files::print(|out| {
            if self.json {
                writeln!(out, "{}", overview.json())
            } else {
                write!(out, "{overview}")
            }
        })
        .map(|()| 0)
    }
}
