//! What a certificate claims.

use disputa_cert_format::internal::{Outcome, Program, Settings};
use disputa_cert_format::{Source, Statement};

pub fn statement(
    sources: Vec<Source>,
    settings: Settings,
    program: &Program,
    outcome: &Outcome,
) -> Statement {
    let queries = program.queries.iter();
    let ground = queries.clone().filter(|query| query.literal.is_some());
    // The answers to the ground queries come first, and only they are stated.
    let stated = match outcome {
        Outcome::Answers(answers) => &answers[..ground.count()],
        _ => &[],
    };
    Statement::new(
        sources,
        settings,
        queries.map(|query| program.query(query)).collect(),
        stated.iter().map(|answer| answer.verdict).collect(),
    )
}
