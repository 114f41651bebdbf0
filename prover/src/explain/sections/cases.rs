//! A skeptical proof by cases.

use disputa_cert_format::internal::{Column, LiteralId};

use crate::error::Error;
use crate::explain::document::{Section, count};
use crate::explain::trees::Unfolder;

impl Unfolder<'_> {
    pub fn tell_cases(
        &mut self,
        mut section: Section,
        supports: &[Column],
        literal: LiteralId,
        negated: bool,
    ) -> Result<(), Error> {
        let noun = self.noun();
        let cases = count(supports.len(), "case");
        section.remarks.push(format!("The proof is by {cases}. In each it holds, and a refutation shows that every {noun} falls under one of them or holds it anyway."));
        if supports.len() > self.bounds.sections {
            section.remarks.push(format!(
                "The cases after the first {} are left out: use --full.",
                self.bounds.sections
            ));
        }
        self.add_section(section, Vec::new())?;
        for (support, number) in supports.iter().take(self.bounds.sections).zip(1..) {
            let title = format!("Case {number}: {}", self.enter_support(support));
            self.draw_once(vec![literal]);
            let (_, roots) = self.about(literal, negated);
            self.add_section(
                Section {
                    title,
                    is_part: true,
                    ..Section::default()
                },
                roots,
            )?;
        }
        Ok(())
    }

    /// In a theory, the cases are the arguments for the claim.
    pub fn tell_arguments(&mut self, mut section: Section, claim: LiteralId) -> Result<(), Error> {
        let cases = self.record.instances(claim, usize::MAX, &|record, rule| {
            !record.is_false(rule.body[0].literal)
        });
        let total = count(cases.len(), "case");
        section.remarks.push(format!("The proof is by {total}, one for each of its arguments. A refutation shows that every set with no conflict can take one of them."));
        self.draw_open(vec![claim]);
        self.add_section(section, Vec::new())?;
        for (case, number) in cases.iter().take(self.bounds.sections).zip(1..) {
            let argument = case.instance().map_or(claim, |rule| rule.body[0].literal);
            let claimed = self.record.text(claim);
            let mut rule = self.cite(case);
            rule.text = format!("claims({},{claimed}).", self.record.text(argument));
            let title = format!(
                "Case {number}: the argument {} is accepted",
                self.record.text(argument)
            );
            self.add_section(
                Section {
                    title,
                    is_part: true,
                    rules: vec![rule],
                    ..Section::default()
                },
                Vec::new(),
            )?;
        }
        Ok(())
    }
}
