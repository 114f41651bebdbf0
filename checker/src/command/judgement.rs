//! What one file comes to.

use std::path::Path;

use disputa_cert_format::internal::{MAGIC, hex, sha256};
use disputa_check::internal::{Rejection, read_file, verify_bytes};
use disputa_check::{DatasetReport, Demands, Refusal, Report, check_dataset};

use super::arguments::Arguments;

pub struct Judgement {
    /// The hash of the file, if it is wanted and the file could be read.
    pub sha256: Option<String>,
    pub result: Result<Valid, Failure>,
}

pub enum Valid {
    Certificate(Box<Report>),
    Dataset(DatasetReport),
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
                result: check(path, &bytes, demands, arguments.print_program)
                    .map_err(Failure::from),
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

fn check(
    path: &Path,
    bytes: &[u8],
    demands: &Demands,
    prints_program: bool,
) -> Result<Valid, Rejection> {
    if bytes.starts_with(MAGIC) {
        // A sender must not be able to pass one off as a certificate.
        return match path
            .extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("cert"))
        {
            true => Err(Rejection::NoVerdict),
            false => check_dataset(bytes, demands)
                .map(Valid::Dataset)
                .map_err(|refusal| refusal.0),
        };
    }
    let verified = verify_bytes(bytes, demands)?;
    if prints_program {
        verified.budget.print(&verified.report.program)?;
    }
    Ok(Valid::Certificate(Box::new(verified.report)))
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
