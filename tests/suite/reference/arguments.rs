//! Schweimeier and Schroeder's arguments, attacks and justification.

use std::collections::BTreeSet;

use super::{Model, Program, Rule, Set, complement};

pub const NOTIONS: [&str; 5] = ["u", "a", "d", "sa", "su"];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Argument {
    pub conclusion: String,
    pub rules: BTreeSet<Rule>,
}

impl Argument {
    fn concludes(&self, literal: &str) -> bool {
        self.rules.iter().any(|rule| rule.head == literal)
    }

    fn undercuts(&self, other: &Argument) -> bool {
        other
            .rules
            .iter()
            .flat_map(|rule| &rule.assumptions)
            .any(|assumed| self.concludes(assumed))
    }

    pub fn attacks(&self, notion: &str, other: &Argument) -> bool {
        let (undercuts, rebuts) = (
            self.undercuts(other),
            other
                .rules
                .iter()
                .any(|rule| self.concludes(&complement(&rule.head))),
        );
        match notion {
            "u" => undercuts,
            "a" => undercuts || rebuts,
            "d" => undercuts || rebuts && !other.undercuts(self),
            "sa" => (undercuts || rebuts) && !other.undercuts(self),
            _ => undercuts && !other.undercuts(self),
        }
    }
}

/// Every choice of one rule for each literal that is needed, that has no cycle.
pub fn all(program: &Program) -> Vec<Argument> {
    let mut arguments = Vec::new();
    for conclusion in program.heads() {
        let mut partial = vec![BTreeSet::<Rule>::new()];
        while let Some(rules) = partial.pop() {
            let heads: Set = rules.iter().map(|rule| rule.head.clone()).collect();
            let needed = rules
                .iter()
                .flat_map(|rule| &rule.premises)
                .chain([&conclusion])
                .find(|needed| !heads.contains(*needed));
            match needed {
                Some(needed) => partial.extend(
                    program
                        .0
                        .iter()
                        .filter(|rule| rule.head == *needed)
                        .map(|rule| &rules | &BTreeSet::from([rule.clone()])),
                ),
                None if Program(rules.iter().cloned().collect()).gamma(&Set::new()) == heads => {
                    arguments.push(Argument {
                        conclusion: conclusion.clone(),
                        rules,
                    })
                }
                None => {}
            }
        }
    }
    arguments
}

pub fn justified<'a>(arguments: &'a [Argument], x: &str, y: &str) -> Vec<&'a Argument> {
    let mut justified: Vec<&Argument> = Vec::new();
    loop {
        let unanswered: Vec<&Argument> = arguments
            .iter()
            .filter(|attacker| !justified.iter().any(|answer| answer.attacks(y, attacker)))
            .collect();
        let next: Vec<&Argument> = arguments
            .iter()
            .filter(|own| !unanswered.iter().any(|attacker| attacker.attacks(x, own)))
            .collect();
        if next == justified {
            return justified;
        }
        justified = next;
    }
}

pub fn model(program: &Program, x: &str, y: &str) -> Model {
    let arguments = all(program);
    let justified = justified(&arguments, x, y);
    let standing = arguments
        .iter()
        .filter(|own| !justified.iter().any(|attacker| attacker.attacks("a", own)));
    Model {
        held: justified
            .iter()
            .flat_map(|argument| &argument.rules)
            .map(|rule| rule.head.clone())
            .collect(),
        possible: standing
            .map(|argument| argument.conclusion.clone())
            .collect(),
    }
}
