//! The table of the semantics. Each is a file here, and no other part of proving asks which one it
//! serves.

mod dialogue;
mod graded;
mod models;
mod o_semantics;
mod well_founded;

use disputa_cert_format::internal::{Meaning, Settings};

use super::method::Method;

pub fn method(settings: &Settings) -> Box<dyn Method> {
    match settings.semantics.meaning() {
        Meaning::WellFounded => Box::new(well_founded::WellFounded),
        Meaning::Dialogue(opponent, proponent) => Box::new(dialogue::new(opponent, proponent)),
        Meaning::Graded(proponent, opponent) => Box::new(graded::new(proponent, opponent)),
        Meaning::Assumptions => Box::new(o_semantics::OSemantics),
        Meaning::Models(family) => Box::new(models::new(family, settings)),
    }
}
