//! Explanations: a checked certificate is unfolded into a document, which is then written in some
//! format.
//!
//! Each stage uses only those before it: `spelling`, `record`, `attempts`, `reasons`, `trees`, `sections`,
//! `literals`, `render`.

mod attempts;
mod document;
mod figures;
mod indexes;
mod literals;
mod overview;
mod reasons;
mod record;
mod render;
mod request;
mod sections;
mod sources;
mod spelling;
mod trees;

use disputa_cert_format::Certificate;
use disputa_check::Refusal;
use disputa_check::internal::{Rejection, verify};

pub use self::overview::Overview;
use self::record::Record;
pub use self::request::{ExplainRequest, Rendering, View};
use self::trees::Unfolder;
use crate::error::Error;
use crate::progress::Phase;

/// Checks a certificate, and explains it.
pub fn explain(certificate: &Certificate, request: &ExplainRequest) -> Result<String, Error> {
    request.progress.enter(Phase::Checking);
    let verified =
        verify(certificate, &request.demands, &request.questions()).map_err(|rejection| {
            match rejection {
                Rejection::BadQuestion(error) => Error::Input(error),
                other => Refusal::from(other).into(),
            }
        })?;
    request.progress.enter(Phase::Explaining);
    let mut unfolder = Unfolder::new(Record::new(verified), request);
    unfolder.tell(&certificate.evidence.rest)?;
    let Unfolder {
        record,
        sources,
        mut document,
        ..
    } = unfolder;
    if request.view == View::Literals {
        document = literals::by_literals(document);
    }
    Ok(render::render(&render::Subject {
        document: &document,
        report: &record.report,
        sources: &sources,
        certificate,
        request,
    }))
}
