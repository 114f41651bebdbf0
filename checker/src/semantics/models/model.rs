//! Models of the residual program, and supports.

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::Column;

use crate::refutation::atoms::{AtomId, Set};
use crate::rejection::{Checked, Rejection};
use crate::semantics::interface::Position;

pub struct Model {
    /// T: what is true.
    pub held: Set,
    /// Γ(T): what is true or undefined.
    pub possible: Set,
}

impl Model {
    fn of(held: Set, position: Position) -> Checked<Model> {
        Ok(Model {
            possible: position.residual.gamma(&held)?,
            held,
        })
    }

    pub fn value(&self, atom: AtomId) -> Verdict {
        Verdict::of(self.held[atom], !self.possible[atom])
    }
}

/// R2a. A complete model is a set T with T = ΓΓ(T) and T ⊆ Γ(T).
pub fn r2a_complete_model(column: &Column, position: Position) -> Checked<Model> {
    let model = Model::of(position.residual.r1c_read_set(column)?, position)?;
    let Model { held, possible } = &model;
    let again = position.residual.gamma(possible)?;
    match position
        .residual
        .find(|atom| held[atom] != again[atom] || (held[atom] && !possible[atom]))?
    {
        Some(atom) => Err(Rejection::NotAModel(position.name(atom))),
        None => Ok(model),
    }
}

/// R2b. A stable model has T = Γ(T), and derives no denial.
pub fn r2b_stable_model(column: &Column, position: Position) -> Checked<Model> {
    let model = Model::of(position.residual.r1c_read_set(column)?, position)?;
    // `find` goes on to the head of the denials, which no column can hold.
    match position
        .residual
        .find(|atom| model.held[atom] != model.possible[atom])?
    {
        Some(atom) => Err(Rejection::NotAModel(position.name(atom))),
        None => Ok(model),
    }
}

pub struct Support {
    pub assumed: Set,
    /// What follows from the assumptions.
    pub model: Model,
}

/// R3. A support is a set A of atoms that are assumed false. With T = Γ(the atoms outside A), no
/// member of A is in T or in Γ(T).
pub fn r3_support(column: &Column, position: Position) -> Checked<Support> {
    let residual = position.residual;
    let assumed = residual.r1c_read_set(column)?;
    let model = Model::of(residual.gamma(&residual.set(assumed.outside())?)?, position)?;
    match residual.find(|atom| assumed[atom] && (model.held[atom] || model.possible[atom]))? {
        Some(atom) => Err(Rejection::NotAdmissible(position.name(atom))),
        None => Ok(Support { assumed, model }),
    }
}
