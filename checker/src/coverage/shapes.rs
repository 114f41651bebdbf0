//! Whether a literal is an instance of a query, or of a `not` with holes.

use disputa_cert_format::internal::{
    LiteralId, Operand, Program, Query, Shape, Term, TermId, Terms, Variable,
};

use crate::budget::account::{Budget, Paid};
use crate::budget::list::List;

/// Whether each term has its shape. `accepts` says whether a variable may stand for a term.
pub fn fit(
    shapes: &[Shape],
    terms: &[TermId],
    table: &Terms,
    accepts: &mut impl FnMut(Variable, TermId) -> bool,
    budget: &Budget,
) -> Paid<bool> {
    if shapes.len() != terms.len() {
        return Ok(false);
    }
    for (shape, &term) in budget.over(shapes.iter().zip(terms))? {
        let fits = match *shape {
            Shape::Any => true,
            Shape::Is(Operand::Term(own)) => own == term,
            Shape::Is(Operand::Variable(variable)) => accepts(variable, term),
            Shape::Compound(own, ref inner) => match table.get(term) {
                Term::Compound(functor, parts) => {
                    functor == own && fit(inner, parts, table, accepts, budget)?
                }
                _ => false,
            },
        };
        if !fits {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Tells which literals are instances of queries.
pub struct Matcher<'a> {
    program: &'a Program,
    /// The term that each variable of the query has met.
    values: List<Option<TermId>>,
    budget: &'a Budget,
}

impl<'a> Matcher<'a> {
    pub fn new(program: &'a Program, budget: &'a Budget) -> Self {
        Matcher {
            program,
            values: budget.list(),
            budget,
        }
    }

    pub fn is_instance(&mut self, literal: LiteralId, query: &Query) -> Paid<bool> {
        let Program {
            literals, terms, ..
        } = self.program;
        if literals.predicate(literal) != query.predicate {
            return Ok(false);
        }
        self.values.clear();
        self.values.extend(query.variables.iter().map(|_| None))?;
        let mut accepts =
            |variable: Variable, term| *self.values[variable.index()].get_or_insert(term) == term;
        fit(
            &query.shapes,
            literals.arguments(literal),
            terms,
            &mut accepts,
            self.budget,
        )
    }
}
