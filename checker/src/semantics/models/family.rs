//! A family of models: what each of these semantics must say, and the checks that follow from that.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{
    Answer, Claim, Column, Guards, LiteralId, Models, Proof, Rest, Value,
};

use super::inquiry::Inquiry;
use super::model::{Model, r2a_complete_model};
use super::question::Question;
use crate::budget::account::Paid;
use crate::budget::list::List;
use crate::refutation::goals::{Goal, Goals};
use crate::refutation::variables::Encoding;
use crate::rejection::{Checked, Rejection};
use crate::semantics::interface::{Conclusion, Position, v1b_rest_is_of_the_wrong_kind};
use crate::strategy::game::{Game, Sequel};

/// The strategy finds the grounded model, with which every other agrees.
pub const GAME: Game = Game {
    sequel: Sequel::Sets,
    ..Game::between(Guards::Strong, Guards::Strong)
};

/// By default, the models are the complete ones.
pub trait Family: Sized {
    fn encoding(&self) -> Encoding {
        Encoding::Complete
    }

    fn model(&self, column: &Column, position: Position) -> Checked<Model> {
        r2a_complete_model(column, position)
    }

    /// Demands the goals that come before all others.
    fn begin(&self, _: &mut Inquiry) -> Paid {
        Ok(())
    }

    /// Demands the goal best(T), where the semantics has one.
    fn require_best(&self, _: &Model, _: &mut Inquiry) -> Paid {
        Ok(())
    }

    /// Adds to a goal the clauses that any model of the family but this one satisfies.
    fn exclude(&self, model: &Model, goal: &mut Goal, inquiry: &mut Inquiry) -> Paid {
        goal.clauses.push(inquiry.other(model))
    }

    /// Checks what a list says of the models that it does not have.
    fn check_the_rest(
        &self,
        models: &[Model],
        is_exhaustive: bool,
        inquiry: &mut Inquiry,
    ) -> Checked {
        if is_exhaustive {
            r7b_there_is_no_other_model(self, models, inquiry)?;
        }
        Ok(())
    }

    /// One of the conditions R8.
    fn judge<'a>(
        &self,
        question: Question<'a>,
        claim: &Claim,
        inquiry: &mut Inquiry<'a>,
    ) -> Checked<Verdict>;
}

/// With no query the evidence is a list of models, and otherwise it has a claim for each query.
pub fn conclude(family: &impl Family, rest: &Rest, position: Position) -> Checked<Conclusion> {
    match rest {
        Rest::Models {
            models,
            exhaustive,
            proof,
        } if position.program.queries.is_empty() => {
            let goals = Goals::new(position.residual, family.encoding())?;
            let mut inquiry = Inquiry { position, goals };
            family.begin(&mut inquiry)?;
            let models = r7a_models_are_distinct_and_best(family, models, &mut inquiry)?;
            family.check_the_rest(&models, *exhaustive, &mut inquiry)?;
            inquiry.goals.refute(proof, position.program)?;
            Ok(Conclusion::Models(tabulate(
                &models,
                *exhaustive,
                position,
            )?))
        }
        Rest::Queries {
            stable: None,
            claims,
            proof,
        } => judge_claims(family, claims, proof, position),
        _ => Err(v1b_rest_is_of_the_wrong_kind()),
    }
}

/// R7a. Each listed set is a model, and no two are the same. The first goals are best(T) for each,
/// where the semantics has one.
fn r7a_models_are_distinct_and_best(
    family: &impl Family,
    columns: &[Column],
    inquiry: &mut Inquiry,
) -> Checked<List<Model>> {
    let budget = inquiry.position.budget;
    // A set has one spelling, so two are the same only if their columns are.
    let mut seen = budget.map();
    let mut models = budget.list();
    for column in budget.over(columns)? {
        let model = family.model(column, inquiry.position)?;
        if !seen.insert(column, ())? {
            return Err(Rejection::RepeatedModel(models.len() + 1));
        }
        family.require_best(&model, inquiry)?;
        models.push(model)?;
    }
    Ok(models)
}

/// R7b. If the list is exhaustive, one more goal has the clauses that exclude each model in turn.
fn r7b_there_is_no_other_model(
    family: &impl Family,
    models: &[Model],
    inquiry: &mut Inquiry,
) -> Paid {
    let mut goal = inquiry.goal("there is another model")?;
    for model in inquiry.position.budget.over(models)? {
        family.exclude(model, &mut goal, inquiry)?;
    }
    inquiry.goals.demand_refutation(goal)
}

pub fn judge_claims(
    family: &impl Family,
    claims: &[Claim],
    proof: &Proof,
    position: Position,
) -> Checked<Conclusion> {
    let Position {
        program,
        residual,
        budget,
        ..
    } = position;
    if claims.is_empty() || claims.len() != program.queries.len() {
        return Err(v1b_rest_is_of_the_wrong_kind());
    }
    let mut inquiry = Inquiry {
        position,
        goals: Goals::new(residual, family.encoding())?,
    };
    family.begin(&mut inquiry)?;
    let mut answers = budget.list();
    for (query, claim) in budget.over(program.queries.iter().zip(claims))? {
        let literal = query.literal.ok_or_else(v1b_rest_is_of_the_wrong_kind)?;
        let question = Question {
            query,
            value: value(literal, position),
            position,
        };
        let verdict = family.judge(question, claim, &mut inquiry)?;
        answers.push(Answer {
            literal,
            negated: query.negated,
            verdict,
            grade: None,
        })?;
    }
    inquiry.goals.refute(proof, program)?;
    Ok(Conclusion::Claims(answers))
}

/// A literal that is no atom keeps its value from the strategy.
fn value(literal: LiteralId, position: Position) -> Value {
    match position.residual.atom(literal) {
        Some(atom) => Value::Open(atom.0),
        None => Value::Fixed(position.verdicts[literal.index()]),
    }
}

pub fn tabulate(models: &[Model], exhaustive: bool, position: Position) -> Paid<Models> {
    let Position {
        program,
        verdicts,
        residual,
        budget,
        ..
    } = position;
    // Which false literals are listed is up to the submitter, so only those of the sources are
    // shown.
    let is_shown = |literal: &LiteralId| {
        literal.index() < program.written || verdicts[literal.index()] != Verdict::False
    };
    let shown = program.literal_ids().filter(is_shown);
    let literals = budget.collect(shown.map(|literal| (literal, value(literal, position))))?;
    let mut values = budget.list();
    for model in budget.over(models)? {
        values.push(
            budget
                .collect(residual.atoms().map(|atom| model.value(atom)))?
                .into_vec(),
        )?;
    }
    Ok(Models {
        literals: literals.into_vec(),
        values: values.into_vec(),
        exhaustive,
    })
}
