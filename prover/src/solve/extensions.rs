//! The semantics with several models. Each is a file that implements `Semantics`, and a line in
//! `table`.

mod admissible;
mod complete;
mod disputation;
mod finder;
mod grounded;
mod ideal;
mod model;
mod objective;
mod preferred;
mod search;
mod semantics;
mod semi_stable;
mod stable;
mod table;

pub use self::model::Question;
pub use self::objective::Objective;
pub use self::search::Search;
pub use self::table::semantics;
