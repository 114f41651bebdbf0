//! Random programs, with a grounding that tries every value for every variable.

pub mod aggregates;
pub mod policies;
pub mod sums;
pub mod syntax;

use std::fmt;

use quickcheck::{Arbitrary, Gen};

use crate::reference::{Program, Rule};

const VALUES: u8 = 3;
const VARIABLES: [&str; 3] = ["X", "Y", "Z"];
/// `w` keeps its argument inside a compound term.
const PREDICATES: [(&str, usize); 5] = [("p", 1), ("q", 1), ("r", 2), ("s", 0), ("w", 1)];
const ATOMS: [(&str, usize); 5] = [("a", 0), ("b", 0), ("c", 0), ("d", 0), ("e", 0)];

pub fn below(random: &mut Gen, bound: usize) -> usize {
    *random.choose(&Vec::from_iter(0..bound)).unwrap()
}

#[derive(Clone, Copy, PartialEq)]
enum Argument {
    Value(u8),
    Variable(usize),
    Successor(usize),
    Any,
}

#[derive(Clone)]
struct Literal {
    negative: bool,
    name: &'static str,
    arguments: Vec<Argument>,
}

#[derive(Clone)]
struct Written {
    head: Option<Literal>,
    premises: Vec<Literal>,
    assumptions: Vec<Literal>,
    /// Each says that one variable is below another.
    comparisons: Vec<(usize, usize)>,
}

pub const NEGATION: u8 = 1;
pub const DENIALS: u8 = 2;
pub const VARIABLE: u8 = 4;

#[derive(Clone)]
pub struct Sample<const FEATURES: u8>(Vec<Written>);

impl Literal {
    fn random(random: &mut Gen, features: u8, names: usize, wildcards: bool) -> Literal {
        let (name, arity) = if features & VARIABLE == 0 {
            ATOMS
        } else {
            PREDICATES
        }[below(random, names)];
        let mut argument = || match below(random, 10) {
            0..3 => Argument::Value(below(random, VALUES.into()) as u8),
            3 => Argument::Successor(below(random, 2)),
            4 | 5 if wildcards => Argument::Any,
            _ => Argument::Variable(below(random, VARIABLES.len())),
        };
        let arguments = (0..arity).map(|_| argument()).collect();
        Literal {
            negative: features & NEGATION != 0 && below(random, 4) == 0,
            name,
            arguments,
        }
    }

    fn spell(&self, argument: impl Fn(Argument) -> String) -> String {
        let arguments = self
            .arguments
            .iter()
            .map(|&own| argument(own))
            .collect::<Vec<_>>()
            .join(",");
        let arguments = match self.name {
            _ if arguments.is_empty() => arguments,
            "w" => format!("(f({arguments}))"),
            _ => format!("({arguments})"),
        };
        format!(
            "{}{}{arguments}",
            if self.negative { "-" } else { "" },
            self.name
        )
    }

    fn written(&self) -> String {
        self.spell(|argument| match argument {
            Argument::Value(value) => value.to_string(),
            Argument::Variable(variable) => VARIABLES[variable].into(),
            Argument::Successor(variable) => format!("{}+1", VARIABLES[variable]),
            Argument::Any => "_".into(),
        })
    }

    /// One literal, or for `_` one for each value.
    fn ground(&self, values: [u8; 3]) -> Vec<String> {
        if let Some(place) = self
            .arguments
            .iter()
            .position(|&argument| argument == Argument::Any)
        {
            let with = |value| Literal {
                arguments: [
                    &self.arguments[..place],
                    &[Argument::Value(value)],
                    &self.arguments[place + 1..],
                ]
                .concat(),
                ..*self
            };
            return (0..=VALUES)
                .flat_map(|value| with(value).ground(values))
                .collect();
        }
        vec![self.spell(|argument| match argument {
            Argument::Value(value) => value.to_string(),
            Argument::Variable(variable) => values[variable].to_string(),
            Argument::Successor(variable) => (values[variable] + 1).to_string(),
            Argument::Any => unreachable!(),
        })]
    }
}

impl Written {
    fn random(random: &mut Gen, features: u8, names: usize) -> Written {
        let is_denial = features & DENIALS != 0 && below(random, 7) == 0;
        let head = (!is_denial).then(|| Literal::random(random, features, names, false));
        let premises = (0..[0, 0, 1, 1, 2][below(random, 5)])
            .map(|_| Literal::random(random, features, names, false))
            .collect();
        let assumptions = (0..[0, 1, 1, 1, 2][below(random, 5)])
            .map(|_| Literal::random(random, features, names, true))
            .collect();
        let comparisons = Vec::from_iter(
            (features & VARIABLE != 0 && below(random, 6) == 0)
                .then(|| (below(random, 3), below(random, 3))),
        );
        Written {
            head,
            premises,
            assumptions,
            comparisons,
        }
    }

    fn arguments(&self) -> impl Iterator<Item = Argument> {
        self.head
            .iter()
            .chain(&self.premises)
            .chain(&self.assumptions)
            .flat_map(|literal| literal.arguments.iter().copied())
    }

    fn uses(&self, variable: usize) -> bool {
        self.arguments()
            .any(|own| own == Argument::Variable(variable) || own == Argument::Successor(variable))
            || self
                .comparisons
                .iter()
                .any(|&(low, high)| low == variable || high == variable)
    }

    /// A variable ranges over `dom`, unless a premise binds it and it cannot lead beyond the values.
    fn domain(&self) -> Vec<usize> {
        let is_bound = |variable| {
            self.premises
                .iter()
                .any(|premise| premise.arguments.contains(&Argument::Variable(variable)))
        };
        let is_added_to = |variable| {
            self.arguments()
                .any(|own| own == Argument::Successor(variable))
        };
        (0..3)
            .filter(|&variable| {
                self.uses(variable) && (!is_bound(variable) || is_added_to(variable))
            })
            .collect()
    }
}

impl<const FEATURES: u8> Sample<FEATURES> {
    pub fn ground(&self) -> Program {
        let mut rules = Vec::from_iter(
            (0..VALUES)
                .filter(|_| FEATURES & VARIABLE != 0)
                .map(|value| Rule::new(&format!("dom({value})"), [], [])),
        );
        for rule in &self.0 {
            let all = (0..64u8).map(|code| [code % 4, code / 4 % 4, code / 16]);
            for values in all.filter(|values| {
                (0..3).all(|variable| rule.uses(variable) || values[variable] == 0)
            }) {
                if rule
                    .comparisons
                    .iter()
                    .all(|&(low, high)| values[low] < values[high])
                {
                    let ground = |literals: &[Literal]| {
                        literals
                            .iter()
                            .flat_map(|literal| literal.ground(values))
                            .collect::<Vec<_>>()
                    };
                    let head = rule
                        .head
                        .as_ref()
                        .map_or("#false".into(), |head| head.ground(values).remove(0));
                    let domain = rule
                        .domain()
                        .into_iter()
                        .map(|variable| format!("dom({})", values[variable]));
                    rules.push(Rule::new(
                        &head,
                        ground(&rule.premises).into_iter().chain(domain),
                        ground(&rule.assumptions),
                    ));
                }
            }
        }
        Program::new(rules)
    }

    /// Ground queries about literals that the rules mention, and about one that they may not.
    pub fn queries(&self) -> Vec<String> {
        let literals = self
            .0
            .iter()
            .flat_map(|rule| rule.head.iter().chain(&rule.assumptions));
        let mut queries: Vec<String> = literals
            .zip(0..)
            .map(|(literal, n)| literal.ground([n % 3, n / 3 % 3, 1]).remove(0))
            .collect();
        queries.push(
            if FEATURES & DENIALS == 0 {
                "e"
            } else {
                "#false"
            }
            .into(),
        );
        queries.sort();
        queries.dedup();
        queries
    }

    /// The same with one rule left out, added or replaced.
    pub fn altered(&self, random: &mut Gen) -> Self {
        let mut rules = self.0.clone();
        let (change, place) = (below(random, 3), below(random, rules.len() + 1));
        rules.drain(place..(place + usize::from(change > 0)).min(rules.len()));
        rules.extend((change < 2).then(|| Written::random(random, FEATURES, 4)));
        Sample(rules)
    }
}

impl<const FEATURES: u8> Arbitrary for Sample<FEATURES> {
    fn arbitrary(random: &mut Gen) -> Self {
        let names = 2 + below(random, 4);
        Sample(
            (0..2 + below(random, 8))
                .map(|_| Written::random(random, FEATURES, names))
                .collect(),
        )
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let rules = self.0.clone();
        Box::new(
            (0..rules.len())
                .map(move |place| Sample([&rules[..place], &rules[place + 1..]].concat())),
        )
    }
}

impl<const FEATURES: u8> fmt::Display for Sample<FEATURES> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(if FEATURES & VARIABLE == 0 {
            ""
        } else {
            "dom(0;1;2).\n"
        })?;
        self.0.iter().try_for_each(|rule| {
            let mut body: Vec<String> = rule.premises.iter().map(Literal::written).collect();
            body.extend(
                rule.assumptions
                    .iter()
                    .map(|literal| format!("not {}", literal.written())),
            );
            body.extend(
                rule.comparisons
                    .iter()
                    .map(|&(low, high)| format!("{} < {}", VARIABLES[low], VARIABLES[high])),
            );
            body.extend(
                rule.domain()
                    .into_iter()
                    .map(|variable| format!("dom({})", VARIABLES[variable])),
            );
            writeln!(
                out,
                "{} :- {}.",
                rule.head.as_ref().map_or(String::new(), Literal::written),
                body.join(", ")
            )
        })
    }
}

impl<const FEATURES: u8> fmt::Debug for Sample<FEATURES> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "\n{self}")
    }
}
