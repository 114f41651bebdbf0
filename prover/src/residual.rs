//! What the strategy leaves open, as a ground program over numbered atoms.

mod bounds;
mod consequences;
mod program;

pub use self::bounds::{Bound, Weighted};
pub use self::program::{Instance, Residual, Set, column, complementary_pairs, list, members};
