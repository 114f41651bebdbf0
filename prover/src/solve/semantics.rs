//! The table of the semantics. Each is a file here, and no other part of proving asks which one it
//! serves.

mod dialogue;
mod graded;
#[cfg(feature = "sat")]
mod models;
#[cfg(feature = "sat")]
mod o_semantics;
mod well_founded;

use disputa_cert_format::internal::{Meaning, Settings};

use super::method::Method;
use crate::error::Error;

pub fn method(settings: &Settings) -> Result<Box<dyn Method>, Error> {
    Ok(match settings.semantics.meaning() {
        Meaning::WellFounded => Box::new(well_founded::WellFounded),
        Meaning::Dialogue(opponent, proponent) => Box::new(dialogue::new(opponent, proponent)),
        Meaning::Graded(proponent, opponent) => Box::new(graded::new(proponent, opponent)),
        #[cfg(feature = "sat")]
        Meaning::Assumptions => Box::new(o_semantics::OSemantics),
        #[cfg(feature = "sat")]
        Meaning::Models(family) => Box::new(models::new(family, settings)),
        #[cfg(not(feature = "sat"))]
        Meaning::Assumptions | Meaning::Models(_) => {
            let name = &settings.semantics;
            return Err(Error::Usage(format!(
                "{name} needs the crate's feature `sat`"
            )));
        }
    })
}
