//! Terms across two tables: that of the whole program, and that of one request.

use disputa_cert_format::internal::{Functor, Hash, NameId, Term, TermId, Terms};

pub fn copy_name(name: NameId, from: &Terms, to: &mut Terms) -> NameId {
    to.intern_name(from.name(name))
}

pub fn copy_functor(functor: Functor, from: &Terms, to: &mut Terms) -> Functor {
    Functor {
        name: copy_name(functor.name, from, to),
        ..functor
    }
}

pub fn copy(term: TermId, from: &Terms, to: &mut Terms) -> TermId {
    match from.get(term) {
        Term::Integer(integer) => to.integer(integer),
        Term::Decimal(number) => to.number(number),
        Term::String(text) => to.string(from.name(text)),
        Term::Extreme(extreme) => to.extreme(extreme),
        Term::Compound(functor, parts) => {
            let functor = copy_functor(functor, from, to);
            let parts = copy_all(parts, from, to);
            to.compound(functor, &parts)
                .expect("it is as large as it was")
        }
    }
}

pub fn copy_all(terms: &[TermId], from: &Terms, to: &mut Terms) -> Vec<TermId> {
    terms.iter().map(|&term| copy(term, from, to)).collect()
}

pub fn are_same((one, ones): (TermId, &Terms), (other, others): (TermId, &Terms)) -> bool {
    match (ones.get(one), others.get(other)) {
        (Term::String(one), Term::String(other)) => ones.name(one) == others.name(other),
        (Term::Compound(left, lefts), Term::Compound(right, rights)) => {
            (left.negated, ones.name(left.name), lefts.len())
                == (right.negated, others.name(right.name), rights.len())
                && lefts
                    .iter()
                    .zip(rights)
                    .all(|(&one, &other)| are_same((one, ones), (other, others)))
        }
        (one, other) => one == other,
    }
}

/// Adds a term to a hash, alike from any table.
pub fn hash(seed: Hash, term: TermId, terms: &Terms) -> Hash {
    let text = |name| terms.name(name).bytes().fold(seed, Hash::with);
    match terms.get(term) {
        Term::Integer(integer) => seed.with(integer as u64),
        Term::Decimal(number) => seed.with(number.units() as u64),
        Term::String(name) => text(name),
        Term::Extreme(_) => seed,
        Term::Compound(functor, parts) => {
            let start = text(functor.name).with(parts.len() as u64);
            parts
                .iter()
                .fold(start, |own, &part| hash(own, part, terms))
        }
    }
}
