//! What one file comes to.

use std::path::Path;

use disputa_cert_format::internal::{hex, sha256};
use disputa_check::internal::{Rejection, read_file, verify_bytes};
use disputa_check::{Demands, Refusal, Report};

use super::arguments::Arguments;

pub struct Judgement {
    /// The hash of the file, if it is wanted and the file could be read.
    pub sha256: Option<String>,
    pub result: Result<Report, Failure>,
}

pub struct Failure {
    pub status: u8,
    pub reason: String,
}

impl Judgement {
    pub fn of(path: &Path, demands: &Demands, arguments: &Arguments) -> Judgement {
        match read_file(path) {
            Ok(bytes) => Judgement {
                sha256: arguments.json.then(|| hex(&sha256(&bytes))),
                result: check(&bytes, demands, arguments.print_program).map_err(Failure::from),
            },
            Err(error) => Judgement {
                sha256: None,
                result: Err(Failure {
                    status: 2,
                    reason: format!("it cannot be read: {error}"),
                }),
            },
        }
    }

    /// The exit status for this file alone.
    pub fn status(&self) -> u8 {
        self.result
            .as_ref()
            .err()
            .map_or(0, |failure| failure.status)
    }
}

fn check(bytes: &[u8], demands: &Demands, prints_program: bool) -> Result<Report, Rejection> {
    let verified = verify_bytes(bytes, demands)?;
    if prints_program {
        verified.budget.print(&verified.report.program)?;
    }
    Ok(verified.report)
}

impl From<Rejection> for Failure {
    fn from(rejection: Rejection) -> Failure {
        let refusal = Refusal::from(rejection);
        Failure {
            status: refusal.exit_status(),
            reason: refusal.to_string(),
        }
    }
}
