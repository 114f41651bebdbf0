//! The section for one literal's verdict, and the trees that show it.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{LiteralId, Meaning};
use disputa_check::internal::NEVER;

use crate::explain::document::Section;
use crate::explain::record::Guard;
use crate::explain::request::View;
use crate::explain::trees::{Branch, Move, Unfolder};
use crate::solve::catalogue::Thrust;
use crate::solve::grade;

impl Unfolder<'_> {
    /// The section for a literal in the model in hand, and its trees.
    pub fn about(&mut self, literal: LiteralId, negated: bool) -> (Section, Vec<Branch>) {
        let own = self.record.verdict(literal);
        let text = self.record.text(literal);
        let goal = self.record.goal(literal);
        let sign = if negated { "not " } else { "" };
        let verdict = if negated { own.swapped() } else { own };
        let mut section = Section {
            title: format!("{sign}{text} is {}", in_words(verdict)),
            verdict: Some(verdict),
            ..Section::default()
        };
        section.wording = self.wording(&goal).filter(|_| !negated);
        if negated {
            section
                .remarks
                .push(format!("That is because {text} is {}.", in_words(own)));
        }
        if self.is_stage() {
            section.remarks.push(self.standing_in_stage(literal));
            return (section, Vec::new());
        }
        if matches!(self.record.meaning(), Meaning::Graded(..)) && own.is_true() && !negated {
            let grade = grade(literal, self.record.program(), |literal| {
                self.record.verdict(literal)
            });
            section.remarks.push(format!("Its grade is {grade}."));
        }
        section.remarks.extend(match own {
            Verdict::Both => self.record.describe_contradiction(literal),
            Verdict::Undefined if !self.record.lists_arguments() => {
                self.loops.describe(literal, &mut self.record)
            }
            _ => None,
        });
        let mut roots = Vec::from_iter(
            own.is_true()
                .then(|| Branch::Move(None, self.proof_of(literal))),
        );
        if own == Verdict::False
            && self.request.view != View::Dialogue
            && !self.record.is_assumed(literal)
            && self.record.label(literal).beaten != NEVER
        {
            // Schulz and Toni explain what does not hold by its arguments, each with the attack
            // that it falls to.
            let arguments = self.attackers(Guard {
                literal,
                thrust: Thrust::Undercut,
                target: literal,
            });
            roots.extend(arguments.into_iter().map(|branch| {
                if let Branch::Move(_, own) = branch {
                    Branch::Move(None, own)
                } else {
                    branch
                }
            }));
        }
        if own == Verdict::Both || roots.is_empty() {
            roots.push(Branch::Move(None, Move::WhyNot(goal)));
        }
        (section, roots)
    }
}

fn in_words(verdict: Verdict) -> String {
    if verdict == Verdict::Both {
        "both true and false".into()
    } else {
        verdict.to_string()
    }
}
