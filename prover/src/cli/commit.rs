//! `disputa commit`.

use std::io::Write;
use std::path::{Path, PathBuf};

use disputa::{Dataset, Secret};
use disputa_cert_format::internal::MAGIC;
use disputa_check::internal::OptionFlags;

use super::destination::Destination;
use super::failure::Failure;
use super::flags::LimitFlags;
use super::tables::TableFlags;
use super::{diagnostics, files, monitor};

const EXAMPLES: &str = "Examples:
  disputa commit policy.lp manager.csv incident.csv -o june.data
  disputa prove policy.lp --dataset june.data -q 'allowed(p7,r3)' -o p7.cert
  disputa-check p7.cert --program policy.lp --root ROOT";

/// No more of a secret's file is read, so that it may be a device.
const LONGEST_SECRET: u64 = 1 << 16;
/// A shorter one can be guessed.
const SHORTEST_SECRET: usize = 16;

/// Commit to some tables: write them as a dataset, and print the root to publish
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("dataset", |flag| flag.hide(true)))]
pub struct Commit {
    /// The programs that declare the tables, and the tables' files
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Write the dataset here. It holds every row, and only its owner may read it
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Salt the rows from this file, or as this dataset does, so that the same rows give the same root
    #[arg(long, value_name = "FILE")]
    secret: Option<PathBuf>,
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

fn secret(path: &Path) -> Result<Secret, Failure> {
    let bytes = files::read_at_most(path, LONGEST_SECRET)
        .map_err(|error| files::unreadable(path, error))?;
    if bytes.starts_with(MAGIC) {
        return Ok(Secret::of(&Dataset::open(path)?));
    }
    if bytes.is_empty() {
        return Err(Failure::Usage(format!(
            "{} is empty, and so is no secret",
            path.display()
        )));
    }
    if bytes.len() < SHORTEST_SECRET {
        diagnostics::say(format_args!(
            "warning: the secret is so short that it can be guessed, and then so can the rows"
        ));
    }
    Ok(Secret::from_bytes(&bytes))
}

impl Commit {
    pub fn run(self) -> Result<u8, Failure> {
        let limits = self.limits.start(true);
        let destination =
            Destination::new(&self.output, self.files.iter().chain(&self.secret))?.private();
        if destination.is_standard_output() {
            return Err(Failure::Usage(
                "the root takes standard output: write the dataset to a file".into(),
            ));
        }
        let secret = match &self.secret {
            Some(path) => secret(path)?,
            None => Secret::random()?,
        };
        let (mut request, paths) = self.tables.request(&self.files)?;
        destination.spare(&paths)?;
        request.options = self.options.options();
        request.strict = self.strict;
        request.limits = limits;
        request.progress = monitor::progress();
        let committed = disputa::commit(&request, secret)?;
        destination.write_with(&|out| committed.write_to(out))?;
        monitor::finish();
        diagnostics::warn(&committed.warnings);
        files::print(|out| writeln!(out, "{}", committed.root())).map(|()| 0)
    }
}
