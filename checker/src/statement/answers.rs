//! From the verdict on each literal to the answers, and from those to what the statement says.

use disputa_cert_format::internal::{Answer, LiteralId, Program, Query};
use disputa_cert_format::{Grade, Verdict};

use crate::budget::list::List;
use crate::coverage::conditions::{Scope, User};
use crate::coverage::shapes::Matcher;
use crate::listing::tables::ground;
use crate::rejection::{Checked, Rejection};

/// V1a. One pattern covers each query, with every argument that has a variable left open.
pub fn v1a_queries_are_covered(scope: Scope) -> Checked {
    for query in scope.budget.over(&scope.program.queries)? {
        let known = |column: usize| query.shapes[column].term();
        scope.require_covered(query.predicate, known, User::Other("a query"))?;
    }
    Ok(())
}

/// The one model of a semantics that has one.
#[derive(Clone, Copy)]
pub struct Verdicts<'a> {
    pub scope: Scope<'a>,
    /// For each literal. Only those on covered literals mean anything.
    pub verdicts: &'a [Verdict],
    pub is_graded: bool,
}

impl Verdicts<'_> {
    /// `not L` swaps true and false.
    pub fn on(self, literal: LiteralId, negated: bool) -> Verdict {
        let verdict = self.verdicts[literal.index()];
        if negated { verdict.swapped() } else { verdict }
    }

    /// V2a. A ground query has the verdict on its literal. An open query, or a whole model, lists
    /// its members that are not false.
    pub fn v2a_members_that_are_not_false_are_listed(self) -> Checked<List<Answer>> {
        let Scope {
            program,
            listing,
            budget,
        } = self.scope;
        let is_not_false = |literal: &&LiteralId| self.on(**literal, false) != Verdict::False;
        let mut answers = budget.list();
        if program.queries.is_empty() {
            for &literal in budget.over(&listing.members)?.filter(is_not_false) {
                if program.shows(program.literals.predicate(literal)) {
                    answers.push(self.answer(literal, false)?)?;
                }
            }
        }
        let mut matcher = Matcher::new(program, budget);
        for query in budget.over(&program.queries)? {
            if let Some(literal) = query.literal {
                answers.push(self.answer(literal, query.negated)?)?;
                continue;
            }
            for &literal in budget
                .over(&listing.relation(query.predicate).members)?
                .filter(is_not_false)
            {
                if matcher.is_instance(literal, query)? {
                    answers.push(self.answer(literal, query.negated)?)?;
                }
            }
        }
        Ok(answers)
    }

    fn answer(self, literal: LiteralId, negated: bool) -> Checked<Answer> {
        let verdict = self.on(literal, negated);
        let has_grade = self.is_graded && !negated && verdict.is_true();
        let grade = if has_grade {
            Some(self.v2b_grade_rests_on_a_covered_complement(literal)?)
        } else {
            None
        };
        Ok(Answer {
            literal,
            negated,
            verdict,
            grade,
        })
    }

    /// V2b. Where a true literal is graded, its complement is covered. It is contradictory if that
    /// is true too, or if it is `#false`. Otherwise it is based on a contradiction if it is `both`.
    fn v2b_grade_rests_on_a_covered_complement(self, literal: LiteralId) -> Checked<Grade> {
        let Scope {
            program, budget, ..
        } = self.scope;
        let predicate = program.literals.predicate(literal);
        let arguments = program.literals.arguments(literal);
        let mut is_contradicted = predicate == Program::FALSE;
        if let Some(complement) = program.complement(predicate) {
            self.scope
                .require_covered(complement, ground(arguments), User::Other("a grade"))?;
            let other = budget.find_literal(&program.literals, complement, arguments)?;
            is_contradicted = other.is_some_and(|other| self.on(other, false).is_true());
        }
        Ok(match self.on(literal, false) {
            _ if is_contradicted => Grade::Contradictory,
            Verdict::Both => Grade::BasedOnContradiction,
            _ => Grade::NonContradictory,
        })
    }
}

/// What a valid certificate decides.
#[derive(Clone, Copy)]
pub enum Decided<'a> {
    /// With one model: every instance of its queries, with or without `not`, or with no query every
    /// literal.
    Instances(Verdicts<'a>),
    /// With several: its queries as they stand, in order.
    Queries(&'a [Answer]),
    /// A list of models, or a contradictory program under `o-semantics`.
    Nothing,
}

/// V3. `verdicts` holds the verdict on each query that has no variable, in order. For a
/// contradictory program under `o-semantics` it is empty.
pub fn v3_stated_verdicts_are_proved(
    stated: &[Verdict],
    decided: Decided,
    scope: Scope,
) -> Checked {
    let Scope {
        program, budget, ..
    } = scope;
    let proved = match decided {
        Decided::Instances(model) => {
            let verdict = |query: &Query| Some(model.on(query.literal?, query.negated));
            budget.collect(program.queries.iter().filter_map(verdict))?
        }
        Decided::Queries(answers) => budget.collect(answers.iter().map(|answer| answer.verdict))?,
        Decided::Nothing => budget.list(),
    };
    if *proved != *stated {
        return Err(Rejection::WrongVerdicts);
    }
    Ok(())
}
