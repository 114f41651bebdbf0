//! The clauses that a proof may start from. The evidence only names them, and they are built here.
//!
//! Each function takes a clause's numbers from `names`, and builds it in `clause`. It says `false`
//! if they name no clause.

use disputa_cert_format::internal::{BadColumn, ColumnReader};

use super::atoms::{AtomId, InstanceId, Set};
use super::goals::{Goals, Selected};
use super::residual::Residual;
use super::variables::{Encoding, Lit, ProgramCopy, Variables};
use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;
use crate::rejection::{Checked, Rejection};

pub struct NamedClause<'a> {
    goals: &'a Goals<'a>,
    variables: Variables<'a>,
    residual: &'a Residual,
    budget: &'a Budget,
    /// The atoms of the loop in hand. Between loops it is empty.
    inside: Set,
    /// The clause in hand.
    pub clause: List<Lit>,
}

impl<'a> NamedClause<'a> {
    pub fn new(goals: &'a Goals<'a>) -> Paid<NamedClause<'a>> {
        let variables = goals.variables;
        let residual = variables.residual;
        let budget = &residual.budget;
        Ok(NamedClause {
            goals,
            variables,
            residual,
            budget,
            inside: residual.set([])?,
            clause: budget.list(),
        })
    }

    fn build(&mut self, literals: impl IntoIterator<Item = Lit>) -> Checked<bool> {
        self.clause.extend(literals)?;
        Ok(true)
    }

    fn take_instance(
        &self,
        names: &mut ColumnReader,
    ) -> Checked<Option<(ProgramCopy, InstanceId)>> {
        let copy = self.variables.copy(names.take()?);
        let instance = self.residual.instance_id(names.take()?);
        Ok(copy.zip(instance))
    }

    fn is_denial(&self, instance: InstanceId) -> bool {
        self.residual.head(instance) == self.residual.denial()
    }

    /// Where anything may be assumed false, no rule makes an atom possible.
    fn rules_apply_in(&self, copy: ProgramCopy) -> bool {
        copy == ProgramCopy::True || self.variables.encoding != Encoding::Assuming
    }

    /// R4a. The conditions of an instance imply its body. For a denial, only in copy 0: not all its
    /// conditions hold.
    pub fn r4a_conditions_imply_body(&mut self, names: &mut ColumnReader) -> Checked<bool> {
        let Some((copy, instance)) = self.take_instance(names)? else {
            return Ok(false);
        };
        let variables = self.variables;
        let failures = variables
            .conditions(copy, instance)
            .map(|condition| !condition);
        if self.is_denial(instance) {
            return Ok(copy == ProgramCopy::True && self.build(failures)?);
        }
        Ok(self.rules_apply_in(copy)
            && self.build(failures.chain([variables.body(copy, instance)]))?)
    }

    /// R4b. The body of an instance that is no denial implies each of its conditions.
    pub fn r4b_body_implies_condition(&mut self, names: &mut ColumnReader) -> Checked<bool> {
        let found = self.take_instance(names)?;
        let Some((copy, instance)) = found.filter(|&(_, instance)| !self.is_denial(instance))
        else {
            return Ok(false);
        };
        match self
            .variables
            .condition(copy, instance, names.take()? as usize)
        {
            Some(condition) => self.build([!self.variables.body(copy, instance), condition]),
            None => Ok(false),
        }
    }

    /// R4c. The body of an instance that is no denial and no choice implies its head.
    pub fn r4c_body_implies_head(&mut self, names: &mut ColumnReader) -> Checked<bool> {
        let found = self.take_instance(names)?;
        match found.filter(|&(_, instance)| !self.residual.instance(instance).is_choice) {
            Some((copy, instance)) if !self.is_denial(instance) && self.rules_apply_in(copy) => {
                let head = self.variables.atom(copy, self.residual.head(instance));
                self.build([!self.variables.body(copy, instance), head])
            }
            _ => Ok(false),
        }
    }

    /// R4d. The first of some distinct atoms implies the body of some instance for one of them that
    /// has no premise among them.
    pub fn r4d_loop_needs_outside_support(&mut self, names: &mut ColumnReader) -> Checked<bool> {
        let NamedClause {
            variables,
            residual,
            budget,
            ..
        } = *self;
        let copy = variables.copy(names.take()?);
        let atoms = self.take_distinct_atoms(names)?;
        let (Some(copy), Some(atoms)) = (copy, atoms) else {
            return Ok(false);
        };
        self.clause.push(!variables.atom(copy, atoms[0]))?;
        for &atom in budget.over(&atoms)? {
            for &instance in budget.over(residual.instances_of(atom))? {
                let premises = residual.instance(instance).premises;
                if budget.scan(premises)?.all(|&premise| !self.inside[premise]) {
                    self.clause.push(variables.body(copy, instance))?;
                }
            }
        }
        let is_complete = self.r4i_bounds_in_a_loop_need_outside_support(&atoms, names)?;
        for &atom in budget.scan(&atoms)? {
            self.inside[atom] = false;
        }
        Ok(is_complete)
    }

    /// R4i. If some atoms of a loop are bounds, its clause has some more literals. The parts of each
    /// such bound weigh too little without those, and without the loop's atoms.
    fn r4i_bounds_in_a_loop_need_outside_support(
        &mut self,
        atoms: &[AtomId],
        names: &mut ColumnReader,
    ) -> Checked<bool> {
        let NamedClause {
            residual, budget, ..
        } = *self;
        let bounds = budget.collect(atoms.iter().filter_map(|&atom| residual.bound(atom)))?;
        if bounds.is_empty() {
            return Ok(true);
        }
        let start = self.clause.len();
        if !self.take_literals(names)? {
            return Ok(false);
        }
        let mut excused = budget.map();
        for &literal in budget.scan(&self.clause[start..])? {
            excused.insert(literal, ())?;
        }
        for bound in budget.over(&bounds)? {
            let mut outside = 0;
            for part in budget.scan(&bound.parts)? {
                let is_inside = !part.negated && self.inside[part.atom];
                if !is_inside && !excused.has(&self.variables.part(part))? {
                    outside += part.weight;
                }
            }
            if outside >= bound.need {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Adds a count of literals to the clause. Says whether each is of a variable that exists.
    pub fn take_literals(&mut self, names: &mut ColumnReader) -> Checked<bool> {
        let count = names.take()? as usize;
        if count > names.most() {
            return Err(BadColumn.into());
        }
        for _ in self.budget.over(0..count)? {
            self.clause.push(Lit(names.take()?))?;
        }
        let exists = |literal: &Lit| literal.index() < 2 * self.goals.count;
        Ok(self.budget.scan(&*self.clause)?.all(exists))
    }

    /// A count above 0, and that many distinct atoms, which go into `inside`.
    fn take_distinct_atoms(&mut self, names: &mut ColumnReader) -> Checked<Option<List<AtomId>>> {
        let count = names.take()? as usize;
        let numbers = self.budget.take::<Rejection>(names, count)?;
        let atoms = self.budget.collect(numbers.iter().copied().map(AtomId))?;
        for &atom in self.budget.scan(&atoms)? {
            if atom >= self.residual.denial() || self.inside[atom] {
                return Ok(None);
            }
            self.inside[atom] = true;
        }
        Ok((count > 0).then_some(atoms))
    }

    /// R4e. What is true is possible. What is undefined is just what is possible and not true.
    /// Under `o-semantics`, what is possible has no true complement.
    pub fn r4e_atom_has_one_value(&mut self, names: &mut ColumnReader) -> Checked<bool> {
        let atom = AtomId(names.take()?);
        let number = names.take()?;
        if atom >= self.residual.denial() {
            return Ok(false);
        }
        let variables = self.variables;
        let held = variables.is_true(atom);
        let possible = variables.is_possible(atom);
        let undefined = variables.is_undefined(atom);
        match (number, self.residual.complement(atom)) {
            (0, _) => self.build([!held, possible]),
            (1, _) => self.build([!undefined, possible]),
            (2, _) => self.build([!undefined, !held]),
            (3, _) => self.build([undefined, held, !possible]),
            (4, Some(complement)) if variables.encoding == Encoding::Assuming => {
                self.build([!possible, !variables.is_true(complement)])
            }
            _ => Ok(false),
        }
    }

    /// R4f. The selector of a goal implies each of its clauses.
    pub fn r4f_selector_implies_clause(&mut self, names: &mut ColumnReader) -> Checked<bool> {
        let selected = self.goals.selected.get(names.take()? as usize);
        let number = names.take()? as usize;
        let Some(Selected { selector, goal }) = selected else {
            return Ok(false);
        };
        match goal.clauses.get(number) {
            Some(clause) => self.build([!*selector].into_iter().chain(clause.iter().copied())),
            None => Ok(false),
        }
    }
}
