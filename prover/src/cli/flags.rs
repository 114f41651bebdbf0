//! The flags that several commands share.

use std::path::PathBuf;
use std::time::Duration;

use disputa::{Demands, Limits};

use super::failure::Failure;
use super::{files, monitor};

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitFlags {
    /// Stop if grounding makes more atoms than this
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_atoms)]
    max_atoms: u64,
    /// Stop if more arguments than this must be listed
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_arguments)]
    max_arguments: u64,
    /// Under o-semantics, stop if the removal of untenable sets has more contested candidates than
    /// this
    #[arg(long, value_name = "N", default_value_t = Limits::default().max_candidates)]
    max_candidates: u64,
    /// Stop if a search must keep more megabytes of clauses than this for its proof
    #[arg(long, value_name = "MB", default_value_t = Limits::default().max_proof)]
    max_proof: u64,
    /// Stop after this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    time_limit: Option<Duration>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration
        .filter(|duration| !duration.is_zero())
        .ok_or("give a number of seconds above zero")
}

impl LimitFlags {
    /// Starts the clock, and returns the other limits.
    pub fn start(&self, shows_progress: bool) -> Limits {
        monitor::start(self.time_limit, shows_progress);
        let mut limits = Limits::default();
        limits.max_atoms = self.max_atoms;
        limits.max_arguments = self.max_arguments;
        limits.max_candidates = self.max_candidates;
        limits.max_proof = self.max_proof;
        limits
    }
}

/// For a command that checks a certificate first.
#[derive(clap::Args)]
pub struct CheckFlags {
    /// Supply a detached source, or demand that the sources be exactly these
    #[arg(long, value_name = "FILE")]
    pub program: Vec<PathBuf>,
    /// Limit the work of checking the certificate
    #[arg(long, value_name = "N", default_value_t = Demands::default().max_steps, help_heading = "Limits")]
    max_steps: u64,
}

impl CheckFlags {
    pub fn demands(&self) -> Result<Demands, Failure> {
        let mut demands = Demands::default();
        demands.programs = files::read_sources(&self.program)?;
        demands.max_steps = self.max_steps;
        Ok(demands)
    }
}
