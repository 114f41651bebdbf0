//! A proof: clauses that are named or are derived, and one that refutes each goal.

use disputa_cert_format::internal::{ColumnReader, Program, Proof, clause};

use super::derivation::Clauses;
use super::goals::{Goals, Selected};
use super::ledger::Ledger;
use super::named::NamedClause;
use super::variables::Lit;
use crate::budget::account::Budget;
use crate::budget::lists::Lists;
use crate::rejection::{Checked, Rejection};
use crate::wording;

impl Goals<'_> {
    /// Goes on only if the proof refutes every goal.
    pub fn refute(mut self, proof: &Proof, program: &Program) -> Checked {
        self.r4j_sums_are_of_earlier_variables(proof.sums.reader())?;
        let budget = &self.variables.residual.budget;
        let mut hints = proof.hints.reader();
        let clauses = self.read_clauses(proof.clauses.reader(), &mut hints, budget)?;
        let mut conclusions = proof.conclusions.reader();
        self.r6_each_goal_is_refuted(&clauses, &mut conclusions, program, budget)?;
        hints.finish()?;
        Ok(conclusions.finish()?)
    }

    fn read_clauses(
        &self,
        mut names: ColumnReader,
        hints: &mut ColumnReader,
        budget: &Budget,
    ) -> Checked<Lists<Lit>> {
        let mut clauses = Clauses::new(self.count, budget)?;
        let mut named = NamedClause::new(self)?;
        let mut ledger = Ledger::new(&self.sums, self.count, budget)?;
        while !names.is_done() {
            budget.turn()?;
            named.clause.clear();
            let kind = names.take()?;
            let is_built = match kind {
                clause::BODY => named.r4a_conditions_imply_body(&mut names)?,
                clause::CONDITION => named.r4b_body_implies_condition(&mut names)?,
                clause::HEAD => named.r4c_body_implies_head(&mut names)?,
                clause::LOOP => named.r4d_loop_needs_outside_support(&mut names)?,
                clause::ATOM => named.r4e_atom_has_one_value(&mut names)?,
                clause::GOAL => named.r4f_selector_implies_clause(&mut names)?,
                clause::DERIVED => named.take_literals(&mut names)?,
                clause::FORCED => self
                    .sums
                    .r4g_threshold_needs_a_term(&mut names, &mut named.clause)?,
                clause::ADDED => {
                    named.take_literals(&mut names)?
                        && ledger.r4h_rows_add_up_to_a_conflict(&named.clause, &mut names)?
                }
                _ => false,
            };
            if !is_built {
                return Err(Rejection::BadPremise(clauses.accepted.count()));
            }
            if kind == clause::DERIVED {
                clauses.r5_hints_end_in_a_conflict(&named.clause, names.take()?, hints)?;
            }
            clauses.accepted.push_slice(&named.clause)?;
        }
        Ok(clauses.accepted)
    }

    /// R4j. Each sum that the proof defines has literals of earlier variables, with weights below
    /// 2⁹². Each of its thresholds is the next variable.
    fn r4j_sums_are_of_earlier_variables(&mut self, mut sums: ColumnReader) -> Checked {
        let budget = &self.variables.residual.budget;
        while !sums.is_done() {
            budget.turn()?;
            let count = sums.take()? as usize;
            let mut terms = budget.list();
            for &code in budget.over(&budget.take::<Rejection>(&mut sums, count)?)? {
                let weight = sums.take_wide()?;
                if code as usize >= 2 * self.count || weight >> 92 != 0 {
                    let fault = "a sum has a later variable, or too large a weight";
                    return Err(Rejection::Malformed(fault));
                }
                terms.push((Lit(code), weight))?;
            }
            let sum = self.sums.add(terms.iter().copied())?;
            let mut thresholds = sums.take()?;
            while thresholds > 0 {
                budget.turn()?;
                thresholds -= 1;
                self.threshold(sum, sums.take_wide()?)?;
            }
        }
        Ok(())
    }

    /// R6. For each goal there is a clause in which every literal is the negation of its selector
    /// or of one of its units.
    fn r6_each_goal_is_refuted(
        &self,
        clauses: &Lists<Lit>,
        conclusions: &mut ColumnReader,
        program: &Program,
        budget: &Budget,
    ) -> Checked {
        let mut is_assumed = budget.filled(false, 2 * self.count)?;
        for (number, Selected { selector, goal }) in
            budget.over(self.selected.iter().enumerate())?
        {
            let assumptions = || goal.units.iter().chain([selector]);
            for literal in budget.scan(assumptions())? {
                is_assumed[literal.index()] = true;
            }
            let conclusion = conclusions
                .take()
                .ok()
                .and_then(|clause| clauses.get(clause as usize));
            let is_refuted = match conclusion {
                Some(clause) => budget
                    .scan(clause)?
                    .all(|&literal| is_assumed[(!literal).index()]),
                None => false,
            };
            if !is_refuted {
                let what = wording::goal(program, goal.about, goal.words);
                return Err(Rejection::Unrefuted(number, what));
            }
            for literal in budget.scan(assumptions())? {
                is_assumed[literal.index()] = false;
            }
        }
        Ok(())
    }
}
