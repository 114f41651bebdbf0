//! The numbers that stand for names, terms, predicates, literals and variables.

/// Narrows a count of things in memory. Every caller stands behind a limit far below 2³².
pub fn narrow(count: usize) -> u32 {
    u32::try_from(count).expect("a limit keeps every count within 32 bits")
}

/// The name of a symbol, a predicate or a variable, or the text of a string.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NameId(pub u32);

/// A ground term. Two terms are equal exactly when their ids are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TermId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PredicateId(pub u32);

/// A ground literal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LiteralId(pub u32);

/// A variable's number within its rule or query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variable(pub u32);

impl PredicateId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl LiteralId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Variable {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}
