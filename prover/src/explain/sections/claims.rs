//! The answer to one query under several models, by the kind of claim that bears it out.

use disputa_cert_format::internal::{Answer, Claim, Family, Meaning, Proof};
use disputa_cert_format::{Format, Verdict};

use super::assumptions::set_of;
use crate::error::Error;
use crate::explain::document::Section;
use crate::explain::trees::Unfolder;

impl Unfolder<'_> {
    pub fn tell_claim(
        &mut self,
        answer: &Answer,
        claim: &Claim,
        proof: &Proof,
    ) -> Result<(), Error> {
        let &Answer {
            literal,
            negated,
            verdict,
            ..
        } = answer;
        let noun = self.noun();
        let credulous = self.record.report.statement.settings.credulous;
        let subject = format!(
            "{}{}",
            if negated { "not " } else { "" },
            self.record.text(literal)
        );
        let is_ideal = self.record.meaning() == Meaning::Models(Family::Ideal);
        let title = match (verdict, credulous) {
            (Verdict::Yes, _) if is_ideal => format!("{subject}: yes, it holds in the {noun}"),
            (_, _) if is_ideal => format!("{subject}: no, it does not hold in the {noun}"),
            (Verdict::Vacuous, _) => format!("{subject}: vacuous, as there is no {noun}"),
            (Verdict::Yes, true) => format!("{subject}: yes, it holds in some {noun}"),
            (Verdict::Yes, false) => format!("{subject}: yes, it holds in every {noun}"),
            (_, true) => format!("{subject}: no, it holds in no {noun}"),
            (_, false) => format!("{subject}: no, it fails in some {noun}"),
        };
        let wording = self
            .wording(&self.record.goal(literal))
            .filter(|_| !negated);
        let mut section = Section {
            title,
            wording,
            verdict: Some(verdict),
            ..Section::default()
        };
        self.enter(None);
        let remark = match claim {
            Claim::Refuted(supports) if is_ideal => {
                return self.tell_attacks_on_ideal(section, supports, proof, literal);
            }
            Claim::Support(column) if is_ideal => format!(
                "To {} is admissible, and a refutation shows that no admissible set attacks that. So every preferred extension does it.",
                self.enter_support(column)
            ),
            Claim::Refuted(_) if self.is_stage() => {
                section.remarks.push(format!(
                    "A refutation shows it, about all the {noun}s at once."
                ));
                self.draw_open(vec![literal]);
                return self.add_section(section, Vec::new());
            }
            _ if self.is_stage() && self.record.residual.atom(literal).is_none() => {
                format!(
                    "An argument whose only conflicts are with those that attack themselves is in every {noun}."
                )
            }
            Claim::Refuted(_) if verdict == Verdict::Vacuous => {
                return self.tell_refutation(section, proof, None);
            }
            Claim::Model(column) => {
                format!(
                    "Here is such a {noun}. {}",
                    self.enter_model(&set_of(column, &self.record.residual))
                )
            }
            Claim::Support(column) if credulous => {
                format!(
                    "To {} is admissible: it answers every attack on itself.",
                    self.enter_support(column)
                )
            }
            Claim::Support(column) => {
                format!(
                    "To {} is admissible, so some {noun} does. A refutation shows that {subject} holds in none that does.",
                    self.enter_support(column)
                )
            }
            Claim::Refuted(sets) if self.record.residual.atom(literal).is_some() => {
                return match self.record.meaning() {
                    _ if credulous => self.tell_refutation(section, proof, Some(literal)),
                    _ if self.record.program().format == Format::Theory && !negated => {
                        self.tell_arguments(section, literal)
                    }
                    Meaning::Models(Family::Preferred | Family::Disputation)
                        if self.record.program().format != Format::Theory =>
                    {
                        self.tell_cases(section, sets, literal, negated)
                    }
                    _ => self.tell_refutation(section, proof, Some(literal)),
                };
            }
            _ if self.record.residual.atom(literal).is_some() => {
                "The well-founded model is the least complete one, and leaves it undefined.".into()
            }
            _ => format!("The well-founded model decides it, and every {noun} agrees with that."),
        };
        let (inner, roots) = self.about(literal, negated);
        section.remarks = [remark].into_iter().chain(inner.remarks).collect();
        self.draw_once(vec![literal]);
        self.add_section(section, roots)
    }
}
