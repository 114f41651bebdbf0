//! The evidence as it is stored. docs/certificate.md says what each column holds.

use serde::{Deserialize, Serialize};

use super::column::Column;
use crate::dataset::layout::Disclosure;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Evidence {
    pub terms: TermTable,
    pub coverage: Coverage,
    pub strategy: Strategy,
    pub rest: Rest,
    /// The sources use more of the language than format 1 has. It lets an older checker say that
    /// the file is newer, where it would say that they cannot be read.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub extended: bool,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub dataset: Option<Disclosure>,
}

/// The terms that the evidence mentions. Elsewhere 2n is the nth of them, and 2n + 1 is the
/// integer n.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct TermTable {
    /// Their names, one after another.
    pub text: String,
    /// For each: its kind, the bytes of its name, its arity and its arguments.
    pub shapes: Column,
}

pub const NUMBER_TERM: u32 = 0;
pub const STRING_TERM: u32 = 1;
pub const COMPOUND_TERM: u32 = 2;
pub const NEGATED_TERM: u32 = 3;
pub const INFIMUM_TERM: u32 = 4;
pub const SUPREMUM_TERM: u32 = 5;

/// The patterns that the evidence covers, and the literals under them that may have an argument.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Coverage {
    /// For each predicate, its name as a symbol.
    pub names: Column,
    /// For each predicate: its kind, its arity, and how many literals and groups it has.
    pub predicates: Column,
    /// For each predicate, the arguments of its literals: the first ones, then the second ones.
    pub literals: Column,
    /// For each group: a 1 or 0 for each ground or open argument, a count, and the patterns' terms.
    pub patterns: Column,
    /// For each group and each rule with variables, the order in which to join its body.
    pub orders: Column,
}

/// When each literal is decided.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Strategy {
    /// For each predicate, the step that beats its literals that are not listed.
    pub floors: Column,
    /// For each listed literal, the step that wins it, or 0.
    pub won: Column,
    /// For each listed literal, 2s if step s beats it, or 2s + 1 if the opponent derives it then.
    pub opposed: Column,
    /// If falsity has a pass of its own: for each listed literal, the step that derives it, or 0.
    pub last: Column,
}

/// The evidence for what the strategy leaves open. An atom is an open literal, numbered in the
/// order of listing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Rest {
    Nothing,
    Arguments(Arguments),
    /// One claim for each query. Given a stable model, those of `semi-stable` are as of `stable`.
    /// Where the program optimises, that model is an optimal one.
    Queries {
        stable: Option<Column>,
        claims: Vec<Claim>,
        proof: Proof,
    },
    /// The true atoms of each model.
    Models {
        models: Vec<Column>,
        exhaustive: bool,
        proof: Proof,
    },
    /// Its sets need not be the maximal ones where the candidates together are contradictory.
    Assumptions(Assumptions),
    /// Its sets are always the maximal ones.
    Rounds(Assumptions),
    /// The true atoms of the ideal extension, and supports that attack what it lacks.
    Ideal {
        extension: Column,
        supports: Vec<Column>,
        proof: Proof,
    },
}

impl Evidence {
    /// The earliest version of the format that can hold it, which is the one that it is written in.
    pub fn version(&self) -> u64 {
        match self.rest {
            Rest::Rounds(_) => 2,
            _ if self.extended => 2,
            _ => 1,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Arguments {
    /// For each argument, its last rule instance.
    pub instances: Column,
    /// For each argument, an earlier one for each premise of that instance.
    pub parts: Column,
    /// For each argument, the step that justifies it, or 0.
    pub won: Column,
}

/// Why a query holds in some model, or in none. A skeptical query is about the models that lack it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Claim {
    /// The strategy has decided it.
    Decided,
    /// The true atoms of a model that is sought.
    Model(Column),
    /// The atoms that an admissible set assumes false. A model that is sought extends it.
    Support(Column),
    /// No model is sought. The sets are supports, or models, that narrow the refutation.
    Refuted(Vec<Column>),
}

/// The evidence of `o-semantics`. Each column is a set of atoms that are assumed false.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Assumptions {
    /// The assumptions that are sustainable alone.
    pub candidates: Column,
    /// Consistent sets that refute the others, but for those that are inconsistent alone.
    pub refuters: Vec<Column>,
    /// The maximal sustainable sets.
    pub sustainable: Vec<Column>,
    pub proof: Proof,
}

/// Clauses, numbered from 0, that refute every goal of the evidence.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Proof {
    /// For each clause, its kind and what names it or its literals.
    pub clauses: Column,
    /// For each derived clause, the clauses that imply it, in order. The last is the conflict.
    pub hints: Column,
    /// For each goal, the clause that refutes it.
    pub conclusions: Column,
    /// The sums that it defines, and for each the variables that say how far it reaches.
    #[serde(default, skip_serializing_if = "Column::is_empty")]
    pub sums: Column,
}

/// The kinds of clause. A copy of the program is 0 for what is true, and 1 for what is possible.
pub mod clause {
    /// Copy, instance: its conditions imply its body. For a denial, they do not all hold.
    pub const BODY: u32 = 0;
    /// Copy, instance, position: its body implies this condition.
    pub const CONDITION: u32 = 1;
    /// Copy, instance: its body implies its head.
    pub const HEAD: u32 = 2;
    /// Copy, count, atoms: the first of them needs a body from outside them. If one is a bound,
    /// then a count and some literals, one of which would do too.
    pub const LOOP: u32 = 3;
    /// Atom, number: how its variables stand to each other.
    pub const ATOM: u32 = 4;
    /// Goal, number: a side condition.
    pub const GOAL: u32 = 5;
    /// Count, literals, and how many hints.
    pub const DERIVED: u32 = 6;
    /// Threshold, count, positions: it needs one of these terms of its sum.
    pub const FORCED: u32 = 7;
    /// Count, literals, count, rows: inequalities that add up to a contradiction without it.
    pub const ADDED: u32 = 8;
}
