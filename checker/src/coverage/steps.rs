//! The steps of a join.

use std::rc::Rc;

use disputa_cert_format::internal::{
    Builtin, Comparison, Functor, Operand, PredicateId, TextTest, Variable,
};

use super::arithmetic::Operation;
use super::index::Index;
use crate::budget::list::List;

/// What is done with a term that a step comes to.
#[derive(Clone, Copy)]
pub enum Slot {
    /// It becomes the value of a variable that had none.
    Bind(Variable),
    /// It must equal this.
    Test(Operand),
}

pub struct Premise {
    pub predicate: PredicateId,
    /// For each argument, the operand if it is known beforehand.
    pub known: List<Option<Operand>>,
    /// Unless all are known, an index, and what it is asked for.
    pub index: Option<(Rc<Index>, List<Operand>)>,
    pub slots: List<Slot>,
}

/// In each, the slots get what the step finds from the operands.
pub enum Step<'a> {
    Premise(Premise),
    Compare(Operand, Comparison, Operand),
    Copy(Slot, Operand),
    Build(Slot, Functor, &'a [Operand]),
    Split(List<Slot>, Functor, Operand),
    Compute(Slot, Operation, Operand, Operand),
    Interval(Slot, Operand, Operand),
    Call(Slot, Builtin, &'a [Operand]),
    Text(bool, TextTest, [Operand; 2]),
}

impl Step<'_> {
    /// Whether it can be passed in several ways.
    pub fn chooses(&self) -> bool {
        matches!(
            self,
            Step::Premise(Premise { index: Some(_), .. }) | Step::Interval(Slot::Bind(_), ..)
        )
    }
}
