//! Bounds on the work of proving.

/// Ids have 32 bits, of which the solver takes two for itself.
const MOST_ATOMS: u64 = 500_000_000;

/// Bounds on the work. Past one, [`prove`](crate::prove()) stops with
/// [`Error::Limit`](crate::Error::Limit).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    pub max_atoms: u64,
    /// Where arguments must be listed.
    pub max_arguments: u64,
    /// Under `o-semantics`, the candidates that some maximal sustainable set lacks.
    pub max_candidates: u64,
    /// The megabytes of clauses that a search keeps for its proof.
    pub max_proof: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Limits {
            max_atoms: 50_000_000,
            max_arguments: 1_000_000,
            max_candidates: 24,
            max_proof: 2_000,
        }
    }
}

impl Limits {
    pub(crate) fn atoms(self) -> u64 {
        self.max_atoms.min(MOST_ATOMS)
    }
}
