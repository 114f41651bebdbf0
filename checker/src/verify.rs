//! One certificate from end to end: read the sources, play the game, let the semantics conclude,
//! and hold the statement to that.

use disputa_cert_format::internal::{Evidence, Outcome, Program};
use disputa_cert_format::{Certificate, Report, Statement, Verdict};

use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::coverage::conditions::Scope;
use crate::coverage::instance::{Describe, FoundInstance};
use crate::coverage::rivals::find_rivals;
use crate::coverage::walk::{Walk, check_listed};
use crate::listing::openings::Shown;
use crate::listing::read::f3_tables_make_sense;
use crate::listing::tables::Listing;
use crate::refutation::atoms::AtomId;
use crate::refutation::remainder::Remainder;
use crate::refutation::residual::Residual;
use crate::rejection::{Checked, Rejection};
use crate::semantics::interface::{Conclusion, Position};
use crate::semantics::table;
use crate::statement::answers::{
    Decided, Verdicts, v1a_queries_are_covered, v3_stated_verdicts_are_proved,
};
use crate::statement::demands::Demands;
use crate::statement::root::find_tables;
use crate::strategy::game::Game;
use crate::strategy::judge::Judge;

/// A valid certificate, and what the checks found.
pub struct Verified {
    pub report: Report,
    pub game: Game,
    pub listing: Listing,
    pub residual: Residual,
    /// The verdict on each covered literal. Where there are several models, that of the strategy.
    pub verdicts: List<Verdict>,
    /// The atoms that are false by assumption.
    pub assumed: List<AtomId>,
    /// What is left of it.
    pub budget: Budget,
}

pub fn verify_bytes(bytes: &[u8], demands: &Demands) -> Checked<Verified> {
    let certificate = Certificate::from_bytes(bytes).map_err(Rejection::Decode)?;
    verify(&certificate, demands, &[])
}

/// `questions` are read with the program, after the expected queries, for the caller to ask.
pub fn verify(
    certificate: &Certificate,
    demands: &Demands,
    questions: &[String],
) -> Checked<Verified> {
    let Certificate {
        statement,
        evidence,
        ..
    } = certificate;
    let budget = Budget::for_certificate(certificate, &demands.programs, demands.max_steps);
    let mut program = read_program(statement, demands, questions, &budget)?;
    f4_extension_is_declared(evidence, &program)?;
    let dataset = evidence.dataset.as_ref();
    let shown = Shown {
        layouts: &find_tables(statement, dataset, &mut program, &budget)?,
        openings: dataset.map_or(&[], |dataset| &dataset.openings),
    };

    let semantics = table::semantics(&statement.settings, &program);
    let game = semantics.game();
    let (mut listing, residual) = play(game, evidence, shown, &mut program, &budget)?;
    let scope = Scope {
        program: &program,
        listing: &listing,
        budget: &budget,
    };
    v1a_queries_are_covered(scope)?;

    let mut verdicts = budget.collect(listing.labels.iter().map(|&label| game.verdict(label)))?;
    let position = Position {
        program: &program,
        verdicts: &verdicts,
        residual: &residual,
        credulous: statement.settings.credulous,
        budget: &budget,
    };
    let mut conclusion = semantics.conclude(&evidence.rest, position)?;
    let assumed = overrule(&mut verdicts, &mut conclusion, &residual, &budget)?;
    let cost = match &mut conclusion {
        Conclusion::AtCost(_, cost) => Some(std::mem::take(cost)),
        _ => None,
    };
    let outcome = hold_statement_to(conclusion, &verdicts, statement, demands, scope)?;

    let mut report = Report::new(statement, program, outcome);
    report.cost = cost;
    report.lookups = std::mem::replace(&mut listing.lookups, budget.list()).into_vec();
    budget.report(&report)?;
    Ok(Verified {
        report,
        game,
        listing,
        residual,
        verdicts,
        assumed,
        budget,
    })
}

fn read_program(
    statement: &Statement,
    demands: &Demands,
    questions: &[String],
    budget: &Budget,
) -> Checked<Program> {
    demands.d4_root_is_the_readers(statement.root.as_deref())?;
    let texts = demands.texts(statement, budget)?;
    demands.d1b_settings_are_the_readers(statement)?;
    let program = demands.f2b_sources_can_be_read(statement, &texts, questions, budget)?;
    demands.d5_facts_are_the_readers(&program, budget)?;
    demands.d2_universe_is_the_readers(statement, &program, budget)?;
    Ok(program)
}

/// F4. `extended` is given just if the sources, the constants or the queries have something that
/// format 1 does not know.
fn f4_extension_is_declared(evidence: &Evidence, program: &Program) -> Checked {
    if evidence.extended != program.is_extended {
        let fault = "its format version is not the one that its sources need";
        return Err(Rejection::Malformed(fault));
    }
    Ok(())
}

/// Checks the tables, the coverage and the strategy, and gathers what they leave open.
fn play(
    game: Game,
    evidence: &Evidence,
    shown: Shown,
    program: &mut Program,
    budget: &Budget,
) -> Checked<(Listing, Residual)> {
    let rivals = find_rivals(program, game.widest(), budget)?;
    let listing = f3_tables_make_sense(evidence, game.last_pass, shown, program, budget)?;
    let scope = Scope {
        program,
        listing: &listing,
        budget,
    };
    check_listed(scope)?;
    if game.whole || program.queries.is_empty() {
        scope.c7_whole_program_is_covered()?;
    }

    let mut judge = Judge::new(game, program.literals.count(), budget)?;
    let mut remainder = Remainder::new(game.sequel, &listing, budget)?;
    let has_atoms = remainder.has_atoms(program)?;
    let visit = |instance: &FoundInstance, describe: Describe| {
        judge.check_instance(instance, describe)?;
        Ok(remainder.r1a_open_instance_is_kept(instance)?)
    };
    let is_outside = Walk::new(&listing, &rivals, &has_atoms, budget, visit)
        .run(program, &evidence.coverage.orders)?;

    let scope = Scope {
        program,
        listing: &listing,
        budget,
    };
    judge.check_members(&is_outside, scope)?;
    judge.g6_aggregates_are_decided(scope)?;
    let residual = remainder.finish(scope)?;
    Ok((listing, residual))
}

/// Puts the one model's verdicts on the atoms in place of the strategy's. Returns its assumptions.
fn overrule(
    verdicts: &mut [Verdict],
    conclusion: &mut Conclusion,
    residual: &Residual,
    budget: &Budget,
) -> Paid<List<AtomId>> {
    let Conclusion::OneModel(model) = conclusion else {
        return Ok(budget.list());
    };
    for (literal, &verdict) in budget.scan(residual.literals.iter().zip(&model.atoms))? {
        verdicts[literal.index()] = verdict;
    }
    Ok(std::mem::replace(&mut model.assumed, budget.list()))
}

/// Checks the stated verdicts and the expected ones, and returns what is to be reported.
fn hold_statement_to(
    conclusion: Conclusion,
    verdicts: &[Verdict],
    statement: &Statement,
    demands: &Demands,
    scope: Scope,
) -> Checked<Outcome> {
    let check = |decided: Decided| {
        v3_stated_verdicts_are_proved(&statement.verdicts, decided, scope)?;
        demands.d3_verdicts_are_as_expected(decided, scope)
    };
    match conclusion {
        Conclusion::OneModel(model) => {
            let model = Verdicts {
                scope,
                verdicts,
                is_graded: model.is_graded,
            };
            let answers = model.v2a_members_that_are_not_false_are_listed()?;
            check(Decided::Instances(model))?;
            Ok(Outcome::Answers(answers.into_vec()))
        }
        Conclusion::Claims(answers) => {
            check(Decided::Queries(&answers))?;
            Ok(Outcome::Answers(answers.into_vec()))
        }
        Conclusion::Models(models) => check(Decided::Nothing).map(|()| Outcome::Models(models)),
        Conclusion::AtCost(conclusion, _) => {
            hold_statement_to(*conclusion, verdicts, statement, demands, scope)
        }
        Conclusion::Contradictory => check(Decided::Nothing).map(|()| Outcome::Contradictory),
    }
}
