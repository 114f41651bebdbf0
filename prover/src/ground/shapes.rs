//! Terms against the patterns of a query or of a `not` with `_`.

use disputa_cert_format::internal::{Operand, Shape, Term, TermId, Terms, Variable};

/// Whether a term has a shape. `value` gives each variable its value, and may take the term that it
/// meets.
pub fn has_shape(
    term: TermId,
    shape: &Shape,
    terms: &Terms,
    value: &mut impl FnMut(Variable, TermId) -> TermId,
) -> bool {
    match shape {
        Shape::Any => true,
        Shape::Is(Operand::Term(own)) => term == *own,
        Shape::Is(Operand::Variable(variable)) => term == value(*variable, term),
        Shape::Compound(functor, shapes) => match terms.get(term) {
            Term::Compound(own, parts) if own == *functor && parts.len() == shapes.len() => parts
                .iter()
                .zip(shapes)
                .all(|(&part, shape)| has_shape(part, shape, terms, value)),
            _ => false,
        },
    }
}
