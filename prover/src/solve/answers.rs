//! The answers to a program's queries, from the verdict on each literal of its one model.

use disputa_cert_format::internal::{Answer, LiteralId, Program, Query, Variable};
use disputa_cert_format::{Grade, Verdict};

use super::position::Position;
use crate::ground::has_shape;
use crate::residual::Residual;

/// Those of the ground queries come first, in their order.
pub fn answers(position: &Position, verdict: impl Fn(LiteralId) -> Verdict) -> Vec<Answer> {
    let program = position.program;
    let answer = |literal, negated: bool| {
        let own = verdict(literal);
        let has_grade = position.game.graded && own.is_true() && !negated;
        Answer {
            literal,
            negated,
            verdict: if negated { own.swapped() } else { own },
            grade: has_grade.then(|| grade(literal, program, &verdict)),
        }
    };
    let mut answers = Vec::new();
    let mut open = Vec::new();
    for query in &program.queries {
        match query.literal {
            Some(literal) => answers.push(answer(literal, query.negated)),
            None => open.push(query),
        }
    }
    let mut list = |literal| {
        let answer = answer(literal, false);
        if answer.verdict != Verdict::False {
            answers.push(answer);
        }
    };
    let derived = position.ground.derived.iter().copied();
    if program.queries.is_empty() {
        let shown = Vec::from_iter(program.predicate_ids().map(|own| program.shows(own)));
        let is_shown = |&own: &LiteralId| shown[program.literals.predicate(own).index()];
        derived.filter(is_shown).for_each(list);
    } else if !open.is_empty() {
        let is_asked = |&own: &LiteralId| open.iter().any(|query| is_instance(own, query, program));
        derived.filter(is_asked).for_each(&mut list);
    }
    answers
}

/// As `answers`, where `verdicts` has those on the atoms of a residual program, and the strategy
/// has the others.
pub fn answers_over(position: &Position, residual: &Residual, verdicts: &[Verdict]) -> Vec<Answer> {
    answers(position, |literal| match residual.atom(literal) {
        Some(atom) => verdicts[atom as usize],
        None => position.verdict(literal),
    })
}

fn is_instance(literal: LiteralId, query: &Query, program: &Program) -> bool {
    if query.predicate != program.literals.predicate(literal) {
        return false;
    }
    let mut values = vec![None; query.variables.len()];
    let mut value = |variable: Variable, term| *values[variable.index()].get_or_insert(term);
    let mut arguments = program
        .literals
        .arguments(literal)
        .iter()
        .zip(&query.shapes);
    arguments.all(|(&term, shape)| has_shape(term, shape, &program.terms, &mut value))
}

/// The grade of a true literal.
pub fn grade(
    literal: LiteralId,
    program: &Program,
    verdict: impl Fn(LiteralId) -> Verdict,
) -> Grade {
    let literals = &program.literals;
    let predicate = literals.predicate(literal);
    let complement = program
        .complement(predicate)
        .and_then(|other| literals.find(other, literals.arguments(literal)));
    if predicate == Program::FALSE
        || complement.is_some_and(|complement| verdict(complement).is_true())
    {
        Grade::Contradictory
    } else if verdict(literal) == Verdict::Both {
        Grade::BasedOnContradiction
    } else {
        Grade::NonContradictory
    }
}
