//! From the settings to the semantics.

use disputa_cert_format::Format;
use disputa_cert_format::internal::{Family, Meaning, Program, Settings};

use super::complete::Complete;
use super::dialogue::Dialogue;
use super::graded::Graded;
use super::grounded::Grounded;
use super::ideal::Ideal;
use super::interface::Semantics;
use super::o_semantics::OSemantics;
use super::optimal::Optimal;
use super::preferred::Preferred;
use super::semi_stable::SemiStable;
use super::stable::Stable;
use super::theory::Theory;
use super::well_founded::WellFounded;

pub fn semantics(settings: &Settings, program: &Program) -> Box<dyn Semantics> {
    match settings.semantics.meaning() {
        Meaning::WellFounded => Box::new(WellFounded),
        Meaning::Dialogue(opponent, proponent) => Box::new(Dialogue {
            opponent,
            proponent,
        }),
        Meaning::Graded(proponent, opponent) => Box::new(Graded {
            proponent,
            opponent,
        }),
        Meaning::Assumptions => Box::new(OSemantics),
        Meaning::Models(Family::Stable) if program.cost.is_some() => Box::new(Optimal),
        Meaning::Models(Family::Stable) => Box::new(Stable),
        Meaning::Models(Family::Complete) => Box::new(Complete),
        Meaning::Models(Family::Grounded) => Box::new(Grounded),
        Meaning::Models(Family::Preferred) => Box::new(Preferred),
        // For `stage`, the framework is read as a program that has the right semi-stable models.
        Meaning::Models(Family::SemiStable | Family::Stage) => Box::new(SemiStable),
        Meaning::Models(Family::Ideal) => Box::new(Ideal),
        Meaning::Models(Family::Disputation) if settings.format == Format::Theory => {
            Box::new(Theory)
        }
        Meaning::Models(Family::Disputation) => Box::new(Preferred),
    }
}
