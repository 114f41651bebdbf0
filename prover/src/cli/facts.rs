//! `disputa facts`.

use std::path::PathBuf;

use disputa_check::internal::OptionFlags;

use super::destination::Destination;
use super::failure::Failure;
use super::flags::LimitFlags;
use super::tables::TableFlags;
use super::{diagnostics, monitor};

const EXAMPLES: &str = "Examples:
  disputa facts policy.lp payment.csv --data approval='export 3.xlsx' -o facts.lp
  disputa-check april.cert --program policy.lp --program facts.lp";

/// Write the rows of some tables as the one source that a certificate holds for them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("dataset", |flag| flag.hide(true)))]
pub struct Facts {
    /// The programs that declare the tables, and the tables' files
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Write the source here; - is standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// Make every warning an error, and write nothing
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    options: OptionFlags,
    #[command(flatten)]
    tables: TableFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Facts {
    pub fn run(self) -> Result<u8, Failure> {
        let limits = self.limits.start(true);
        let destination = Destination::new(&self.output, &self.files)?;
        let (mut request, paths) = self.tables.request(&self.files)?;
        destination.spare(&paths)?;
        request.options = self.options.options();
        request.strict = self.strict;
        request.limits = limits;
        request.progress = monitor::progress();
        let facts = disputa::facts(&request)?;
        destination.write(facts.source.bytes().unwrap_or_default())?;
        monitor::finish();
        diagnostics::warn(&facts.warnings);
        Ok(0)
    }
}
