//! The semantics with several models, over every set of literals, and Thielscher's over every set of assumptions.

use disputa::Verdict;

use super::{Model, Program, Set, complement, subsets};

impl Model {
    pub fn undefined(&self) -> Set {
        &self.possible - &self.held
    }
}

/// What may or may not be true: all but what follows with no assumption.
pub fn choices(program: &Program) -> Set {
    &program.heads()
        - &program.gamma(
            &program
                .0
                .iter()
                .flat_map(|rule| rule.assumptions.clone())
                .collect(),
        )
}

/// `compared` says which literals `semi-stable` minds.
pub fn all(program: &Program, semantics: &str, compared: impl Fn(&String) -> bool) -> Vec<Model> {
    let (open, heads) = (choices(program), program.heads());
    let models = subsets(&open)
        .map(|set| &set | &(&heads - &open))
        .map(|held| Model {
            possible: program.gamma(&held),
            held,
        });
    if semantics == "stable" {
        let is_sound = |held: &Set| {
            !held.contains("#false")
                && !held
                    .iter()
                    .any(|literal| held.contains(&complement(literal)))
        };
        return models
            .filter(|model| model.held == model.possible && is_sound(&model.held))
            .collect();
    }
    let complete: Vec<Model> = models
        .filter(|model| {
            model.held.is_subset(&model.possible) && model.held == program.gamma(&model.possible)
        })
        .collect();
    let undefined = |model: &Model| {
        model
            .undefined()
            .into_iter()
            .filter(&compared)
            .collect::<Set>()
    };
    let is_below = |one: &Set, other: &Set| one != other && one.is_subset(other);
    let is_better = |other: &Model, own: &Model| match semantics {
        "complete" => false,
        "grounded" => is_below(&other.held, &own.held),
        "semi-stable" => is_below(&undefined(other), &undefined(own)),
        _ => is_below(&own.held, &other.held),
    };
    complete
        .iter()
        .filter(|own| !complete.iter().any(|other| is_better(other, own)))
        .cloned()
        .collect()
}

pub fn verdict(models: &[Model], query: &str, credulous: bool) -> Verdict {
    let holds = |model: &Model| model.verdict(query) == Verdict::True;
    match if credulous {
        models.iter().any(holds)
    } else {
        models.iter().all(holds)
    } {
        true if models.is_empty() => Verdict::Vacuous,
        true => Verdict::Yes,
        false => Verdict::No,
    }
}

/// A skeptical proof is a set of supports such that every admissible set stays admissible with one of them.
pub fn disputation(program: &Program, query: &str, credulous: bool) -> Verdict {
    let literal = query.trim_start_matches("not ").to_owned();
    let assumable: Set = program
        .0
        .iter()
        .flat_map(|rule| rule.assumptions.clone())
        .chain([literal.clone()])
        .collect();
    let sets: Vec<(Set, Set)> = subsets(&assumable)
        .map(|set| (program.gamma(&(&assumable - &set)), set))
        .collect();
    let attacks = |one: &(Set, Set), other: &(Set, Set)| !one.0.is_disjoint(&other.1);
    let is_admissible = |own: &&(Set, Set)| {
        !attacks(own, own)
            && sets
                .iter()
                .all(|other| !attacks(other, own) || attacks(own, other))
    };
    let admissible: Vec<&(Set, Set)> = sets.iter().filter(is_admissible).collect();
    let supports: Vec<&Set> = sets
        .iter()
        .filter(|(derived, set)| if literal == query { derived } else { set }.contains(&literal))
        .map(|own| &own.1)
        .collect();
    let can_take_one = |set: &Set| {
        supports
            .iter()
            .any(|support| admissible.iter().any(|other| other.1 == (set | support)))
    };
    let holds = if credulous {
        admissible.iter().any(|own| can_take_one(&own.1))
    } else {
        admissible.iter().all(|own| can_take_one(&own.1))
    };
    if holds { Verdict::Yes } else { Verdict::No }
}
