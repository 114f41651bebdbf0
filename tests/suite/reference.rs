//! Each semantics straight from its definition, on ground rules, with no thought for speed.

pub mod arguments;
pub mod assumptions;
pub mod expansion;
pub mod frameworks;
pub mod grounding;
pub mod models;
pub mod optimal;

use std::collections::{BTreeMap, BTreeSet};

use disputa::{Grade, Verdict};

pub type Set = BTreeSet<String>;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rule {
    pub head: String,
    pub premises: Set,
    pub assumptions: Set,
}

impl Rule {
    pub fn new(
        head: &str,
        premises: impl IntoIterator<Item = String>,
        assumptions: impl IntoIterator<Item = String>,
    ) -> Rule {
        Rule {
            head: head.into(),
            premises: premises.into_iter().collect(),
            assumptions: assumptions.into_iter().collect(),
        }
    }

    /// A ground rule as Disputa prints it.
    pub fn parse(text: &str) -> Rule {
        let text = text.trim().trim_end_matches('.');
        let (head, body) = text.split_once(" :- ").unwrap_or((text, ""));
        let (assumed, needed): (Vec<&str>, Vec<&str>) = body
            .split(", ")
            .filter(|part| !part.is_empty())
            .partition(|part| part.starts_with("not "));
        Rule::new(
            head,
            needed.into_iter().map(Into::into),
            assumed.into_iter().map(|part| part[4..].into()),
        )
    }
}

#[derive(Clone, Debug)]
pub struct Program(pub Vec<Rule>);

pub fn complement(literal: &str) -> String {
    literal
        .strip_prefix('-')
        .map_or(format!("-{literal}"), Into::into)
}

pub fn subsets(set: &Set) -> impl Iterator<Item = Set> {
    (0..1u32 << set.len()).map(move |bits| {
        set.iter()
            .zip(0..)
            .filter(|(_, at)| bits >> at & 1 == 1)
            .map(|(member, _)| member.clone())
            .collect()
    })
}

/// The true literals, and those that are not false.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub held: Set,
    pub possible: Set,
}

impl Model {
    pub fn verdict(&self, query: &str) -> Verdict {
        let literal = query.trim_start_matches("not ");
        let (is_true, is_false) = (
            self.held.contains(literal),
            !self.possible.contains(literal),
        );
        match if literal == query {
            (is_true, is_false)
        } else {
            (is_false, is_true)
        } {
            (true, true) => Verdict::Both,
            (true, false) => Verdict::True,
            (false, true) => Verdict::False,
            (false, false) => Verdict::Undefined,
        }
    }

    pub fn verdicts(&self) -> BTreeMap<String, Verdict> {
        self.held
            .union(&self.possible)
            .filter(|l| !l.starts_with('!'))
            .map(|literal| (literal.clone(), self.verdict(literal)))
            .collect()
    }

    pub fn grade(&self, literal: &str) -> Option<Grade> {
        self.held.contains(literal).then(|| match () {
            () if literal == "#false" || self.held.contains(&complement(literal)) => {
                Grade::Contradictory
            }
            () if !self.possible.contains(literal) => Grade::BasedOnContradiction,
            () => Grade::NonContradictory,
        })
    }
}

impl Program {
    /// Rules whose premises have no derivation at all are left out, which changes nothing.
    pub fn new(mut rules: Vec<Rule>) -> Program {
        rules.sort();
        rules.dedup();
        let derivable = Program(rules.clone()).gamma(&Set::new());
        rules.retain(|rule| rule.premises.is_subset(&derivable));
        Program(rules)
    }

    pub fn heads(&self) -> Set {
        self.0.iter().map(|rule| rule.head.clone()).collect()
    }

    /// The least model of the rules that assume nothing in a set false.
    pub fn gamma(&self, set: &Set) -> Set {
        let mut model = Set::new();
        while let Some(rule) = self.0.iter().find(|r| {
            !model.contains(&r.head)
                && r.premises.is_subset(&model)
                && r.assumptions.is_disjoint(set)
        }) {
            model.insert(rule.head.clone());
        }
        model
    }

    /// The program whose Γ is Γs.
    pub fn seminormal(&self) -> Program {
        let guarded = |rule: &Rule| {
            Rule::new(
                &rule.head,
                rule.premises.clone(),
                rule.assumptions
                    .iter()
                    .cloned()
                    .chain([complement(&rule.head)]),
            )
        };
        Program(self.0.iter().map(guarded).collect())
    }

    /// The strong or the weak rules, with those for `!L`.
    fn of_kind(&self, kind: &str) -> Program {
        let mut rules = Vec::new();
        for mut rule in self.0.iter().cloned() {
            if kind == "weak" {
                rule.assumptions
                    .extend([complement(&rule.head), format!("!{}", rule.head)]);
            }
            let denied = rule
                .premises
                .iter()
                .chain([&rule.head])
                .filter(|_| rule.head == "#false");
            rules.extend(denied.map(|literal| Rule {
                head: format!("!{literal}"),
                ..rule.clone()
            }));
            rules.push(rule);
        }
        Program(rules)
    }

    fn play(proponent: &Program, opponent: &Program) -> Model {
        let mut held = Set::new();
        while proponent.gamma(&opponent.gamma(&held)) != held {
            held = proponent.gamma(&opponent.gamma(&held));
        }
        Model {
            possible: opponent.gamma(&held),
            held,
        }
    }

    pub fn well_founded(&self) -> Model {
        Program::play(self, &self.seminormal())
    }

    /// The model of a semantics that has one. `None` for a contradictory program under `o-semantics`.
    pub fn model(&self, semantics: &str) -> Option<Model> {
        Some(match (semantics, semantics.split_once('/')) {
            ("well-founded", _) => self.well_founded(),
            ("o-semantics", _) => assumptions::model(self)?.0,
            ("dung", _) => arguments::model(self, "a", "u"),
            ("prakken-sartor", _) => arguments::model(self, "d", "su"),
            (_, Some((proponent @ ("strong" | "weak"), opponent))) => {
                Program::play(&self.of_kind(proponent), &self.of_kind(opponent))
            }
            (_, pair) => arguments::model(self, pair.unwrap().0, pair.unwrap().1),
        })
    }
}
