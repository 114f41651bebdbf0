//! The command line.

use std::path::PathBuf;

use clap::Parser;
use disputa_check::internal::{OptionFlags, read_sources};
use disputa_check::{Demands, Verdict};

const EXAMPLES: &str = "Examples:
  disputa-check emp42.cert
  disputa-check emp42.cert --program access.lp --expect 'allowed(emp42,ledger)=true'
  disputa-check june.data --root ROOT
  disputa-check archive/ --json

Exit status: 0 valid and as expected, 1 rejected, 2 bad usage or cannot be checked, 3 a limit was reached.";

/// Checks Disputa certificates from the source text, and prints exactly what each proves
#[derive(Parser)]
#[command(name = "disputa-check", version, after_help = EXAMPLES)]
pub struct Arguments {
    /// Certificates, datasets, or directories of .cert files; - is standard input
    #[arg(required = true, value_name = "CERT")]
    pub certificates: Vec<PathBuf>,
    /// Supply a detached source, or demand that the sources be exactly these and what they include
    #[arg(long, value_name = "FILE")]
    program: Vec<PathBuf>,
    /// Demand that the rows of the tables come from the dataset with this root
    #[arg(long, value_name = "HEX", value_parser = root)]
    root: Option<String>,
    /// Demand a verdict, under exactly the semantics and options given here
    #[arg(long, value_name = "QUERY=VERDICT", value_parser = expectation, allow_hyphen_values = true)]
    expect: Vec<(String, Verdict)>,
    #[command(flatten)]
    options: OptionFlags,
    /// Print the rules as the checker understood them
    #[arg(long, conflicts_with = "quiet")]
    pub print_program: bool,
    /// Limit the work, and so the memory, spent on each certificate
    #[arg(long, value_name = "N", default_value_t = Demands::default().max_steps)]
    max_steps: u64,
    /// Print one line of JSON for each certificate
    #[arg(long, conflicts_with = "quiet")]
    pub json: bool,
    /// Print only notes and the reasons for refusals, to standard error
    #[arg(long)]
    pub quiet: bool,
}

fn expectation(text: &str) -> Result<(String, Verdict), &'static str> {
    const USAGE: &str =
        "write QUERY=VERDICT, with true, false, undefined, both, yes, no or vacuous";
    let (query, verdict) = text.rsplit_once('=').ok_or(USAGE)?;
    Ok((query.into(), verdict.trim().parse().map_err(|_| USAGE)?))
}

fn root(text: &str) -> Result<String, &'static str> {
    let text = text.trim();
    let is_hex = text
        .trim_start_matches(|digit: char| digit.is_ascii_hexdigit())
        .is_empty();
    (is_hex && text.len() == 64)
        .then(|| text.into())
        .ok_or("write the 64 hex digits that `disputa commit` printed")
}

impl Arguments {
    pub fn demands(&self) -> Result<Demands, String> {
        let mut demands = Demands::default();
        demands.expect = self.expect.clone();
        demands.options = self.options.options();
        demands.root = self.root.clone();
        demands.max_steps = self.max_steps;
        let sources = read_sources(&self.program)?.into_iter();
        demands.programs = sources.map(|(_, source)| source).collect();
        Ok(demands)
    }
}
