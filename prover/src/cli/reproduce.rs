//! `disputa reproduce`.

use std::io::Write;
use std::path::PathBuf;

use disputa::Reproduction;
use disputa::internal::reproduce_with_progress;

use super::failure::Failure;
use super::flags::{CheckFlags, LimitFlags};
use super::{files, monitor};

const EXAMPLES: &str = "Examples:
  disputa reproduce emp42.cert
  disputa reproduce detached.cert --program access.lp";

/// Prove a certificate's statement again, and say whether the verdicts and the bytes are the same
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Reproduce {
    /// The certificate; - is standard input
    #[arg(value_name = "CERT")]
    certificate: PathBuf,
    #[command(flatten)]
    check: CheckFlags,
    #[command(flatten)]
    limits: LimitFlags,
}

impl Reproduce {
    pub fn run(self) -> Result<u8, Failure> {
        let limits = self.limits.start(true);
        let certificate = files::read_certificate(&self.certificate)?;
        let Reproduction {
            same_verdicts,
            same_bytes,
            ..
        } = reproduce_with_progress(
            &certificate,
            &self.check.demands()?,
            limits,
            monitor::progress(),
        )?;
        monitor::finish();
        let verdicts = if same_verdicts {
            "the same"
        } else {
            "DIFFERENT"
        };
        let bytes = match (same_bytes, same_verdicts) {
            (true, _) => "the same",
            (false, true) => "different (another proof of the same verdicts)",
            (false, false) => "different",
        };
        files::print(|out| {
            writeln!(
                out,
                "certificate: valid\nverdicts: {verdicts}\nbytes: {bytes}"
            )
        })?;
        Ok(u8::from(!same_verdicts))
    }
}
