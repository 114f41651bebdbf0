//! A stage extension, told by the framework's attacks and not by the program that it is read as.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Family, LiteralId, Meaning};

use crate::explain::attempts::Attempt;
use crate::explain::document::list;
use crate::explain::trees::Unfolder;

impl Unfolder<'_> {
    pub fn is_stage(&self) -> bool {
        self.record.meaning() == Meaning::Models(Family::Stage)
    }

    /// An argument's rule with `not` has a guard for each of its attackers, and one for itself.
    pub fn attackers_in_stage(&mut self, argument: LiteralId) -> Vec<LiteralId> {
        let attempts = self.record.instances(argument, usize::MAX, &|_, _| true);
        let literals = &self.record.program().literals;
        let rules = attempts.iter().filter_map(Attempt::instance);
        let guards = rules.flat_map(|rule| &rule.body);
        guards
            .filter(|part| part.negated && part.literal != argument)
            .filter_map(|part| {
                literals.find(
                    literals.predicate(argument),
                    literals.arguments(part.literal),
                )
            })
            .collect()
    }

    fn listed(&self, arguments: &[LiteralId]) -> String {
        let names = arguments.iter().map(|&own| self.record.text(own));
        list(names, self.bounds.rules)
    }

    /// What the extension in hand accepts, and what it does not reach.
    pub fn describe_stage(&self) -> String {
        let program = self.record.program();
        let with = |verdict| {
            let is_it = |&own: &LiteralId| {
                program.shows(self.record.predicate(own)) && self.record.verdict(own) == verdict
            };
            let mut arguments = Vec::from_iter(program.literal_ids().filter(is_it));
            self.record.report.sort(&mut arguments, |&own| own);
            (!arguments.is_empty()).then(|| self.listed(&arguments))
        };
        let accepted = with(Verdict::True).unwrap_or("nothing".into());
        match with(Verdict::Undefined) {
            None => format!("It accepts {accepted}, and attacks all else."),
            Some(left) => format!(
                "It accepts {accepted}, and attacks all else but {left}. A refutation shows that no set without a conflict leaves only some of that."
            ),
        }
    }

    /// Where an argument stands to the extension in hand.
    pub fn standing_in_stage(&mut self, argument: LiteralId) -> String {
        let mut attackers = self.attackers_in_stage(argument);
        attackers.retain(|&own| self.record.verdict(own) == Verdict::True);
        let name = self.record.text(argument);
        match self.record.verdict(argument) {
            Verdict::True => {
                format!("{name} is accepted, and has no conflict with another that is.")
            }
            Verdict::False => format!(
                "{name} is attacked by what is accepted: {}.",
                self.listed(&attackers)
            ),
            _ => format!("{name} is not accepted, and nothing that is accepted attacks it."),
        }
    }
}
