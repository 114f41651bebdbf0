//! Why a query does not hold in the ideal extension.

use disputa_cert_format::internal::{Column, LiteralId, Proof};

use crate::error::Error;
use crate::explain::document::{Section, count};
use crate::explain::trees::Unfolder;

impl Unfolder<'_> {
    pub fn tell_attacks_on_ideal(
        &mut self,
        mut section: Section,
        supports: &[Column],
        proof: &Proof,
        literal: LiteralId,
    ) -> Result<(), Error> {
        section.remarks.push(match supports.len() {
            0 => "It holds in no admissible set.".into(),
            given => format!(
                "The ideal extension lacks whatever an admissible set attacks. The certificate gives {}, and the query holds in no admissible set that is left.",
                count(given, "such set")
            ),
        });
        for support in supports.iter().take(self.bounds.sections) {
            let accepted = self.enter_support(support);
            let attacked = self.attacked_by(support);
            section.remarks.push(format!(
                "To {accepted} is admissible, and attacks {attacked}."
            ));
        }
        if supports.len() > self.bounds.sections {
            section.remarks.push(format!(
                "The sets after the first {} are left out: use --full.",
                self.bounds.sections
            ));
        }
        self.enter(None);
        self.tell_refutation(section, proof, Some(literal))
    }
}
