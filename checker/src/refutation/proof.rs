//! A proof: clauses that are named or are derived, and one that refutes each goal.

use disputa_cert_format::internal::{BadColumn, ColumnReader, Program, Proof, clause};

use super::derivation::Clauses;
use super::goals::{Goals, Selected};
use super::named::NamedClause;
use super::variables::Lit;
use crate::budget::account::Budget;
use crate::budget::list::List;
use crate::budget::lists::Lists;
use crate::rejection::{Checked, Rejection};
use crate::wording;

impl Goals<'_> {
    /// Goes on only if the proof refutes every goal.
    pub fn refute(&self, proof: &Proof, program: &Program) -> Checked {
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
                clause::DERIVED => self.take_literals(&mut names, &mut named.clause, budget)?,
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

    /// A count, and that many literals. Says whether each is of a variable that exists.
    fn take_literals(
        &self,
        names: &mut ColumnReader,
        clause: &mut List<Lit>,
        budget: &Budget,
    ) -> Checked<bool> {
        let count = names.take()? as usize;
        if count > names.most() {
            return Err(BadColumn.into());
        }
        for _ in budget.over(0..count)? {
            clause.push(Lit(names.take()?))?;
        }
        Ok(budget
            .scan(&*clause)?
            .all(|literal| literal.index() < 2 * self.count))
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
