//! From the statement to its program, and to the name that Definitions.v has for its semantics.

use disputa_cert_format::internal::{
    Attack, Escaped, Family, Guards, Meaning, Numbers, Program, Role, read, sha256,
};
use disputa_cert_format::{Certificate, Format};

use crate::refusal::Refusal;

/// How many items the sources may expand to, as in `disputa-check` by default.
const ROOM: u64 = 1_953_125;

/// F2a to F2e, and F4: the program is the one that the printed hashes and options mean.
pub fn read_program(certificate: &Certificate) -> Result<Program, Refusal> {
    let statement = &certificate.statement;
    let mut texts = Vec::new();
    for source in &statement.sources {
        let name = Escaped(source.name());
        let Some(bytes) = source.bytes() else {
            let reason = format!("the source {name} is detached");
            return Err(Refusal::unreadable(reason));
        };
        if sha256(bytes) != *source.digest() {
            let reason = format!("the source {name} does not have its hash");
            return Err(Refusal::rejected(reason));
        }
        texts.push((source.name(), bytes));
    }
    let queries = [&statement.queries[..], &[], &[]];
    let program = read(&texts, &statement.settings, queries, ROOM)?;
    if certificate.evidence.extended != program.is_extended {
        return Err(Refusal::malformed("it has the wrong format version"));
    }
    if statement.root.is_some() || certificate.evidence.dataset.is_some() {
        return Err(Refusal::not_covered("datasets"));
    }
    let has_rows = |id| program.sections.iter().any(|own| own.predicate == id);
    if !program.tables.iter().all(|table| has_rows(table.predicate)) {
        return Err(Refusal::rejected("no source gives the rows of a table"));
    }
    require_covered(&program, statement.settings.semantics.meaning())?;
    Ok(program)
}

/// What is not covered in a single term or condition is refused where that is written out.
fn require_covered(program: &Program, meaning: Meaning) -> Result<(), Refusal> {
    let has_choice = program.rules.iter().any(|rule| rule.is_choice);
    let has_condition = program.predicates.iter().any(|own| {
        matches!(
            own.role(),
            Some(Role::Every { .. } | Role::Needed | Role::Met)
        )
    });
    let has_models = matches!(meaning, Meaning::Models(_));
    let features = [
        (program.cost.is_some(), "optimisation"),
        (has_choice, "choices and disjunctions"),
        (has_condition, "conditional literals"),
        (
            has_models && program.has_hidden(),
            "aggregates with several models",
        ),
        (program.numbers != Numbers::Integers, "decimals"),
    ];
    match features.iter().find(|(is_used, _)| *is_used) {
        Some((_, feature)) => Err(Refusal::not_covered(feature)),
        None => Ok(()),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Semantics {
    WellFounded,
    UndercutsOnly,
    Dung,
    Graded(Guards, Guards),
    Complete,
    Grounded,
    Preferred,
    Stable,
    SemiStable,
}

impl Semantics {
    pub fn of(certificate: &Certificate, program: &Program) -> Result<Semantics, Refusal> {
        use Attack::{Attacks, Defeats, StronglyAttacks, StronglyUndercuts, Undercuts};
        let name = &certificate.statement.settings.semantics;
        Ok(match name.meaning() {
            Meaning::WellFounded
            | Meaning::Dialogue(Undercuts, Attacks | Defeats | StronglyAttacks) => {
                Semantics::WellFounded
            }
            Meaning::Dialogue(Undercuts, Undercuts | StronglyUndercuts) => Semantics::UndercutsOnly,
            Meaning::Dialogue(Attacks, _) => Semantics::Dung,
            Meaning::Graded(proponent, opponent) => Semantics::Graded(proponent, opponent),
            Meaning::Models(Family::Complete) => Semantics::Complete,
            Meaning::Models(Family::Grounded) => Semantics::Grounded,
            Meaning::Models(Family::Stable) => Semantics::Stable,
            Meaning::Models(Family::Disputation) if program.format == Format::Theory => {
                Semantics::Stable
            }
            Meaning::Models(Family::Preferred | Family::Disputation) => Semantics::Preferred,
            Meaning::Models(Family::SemiStable) => Semantics::SemiStable,
            _ => return Err(Refusal::not_covered(name)),
        })
    }
}
