//! Assumptions (O): which of them `o-semantics` adds to the well-founded model.

pub mod model;
pub mod sustainable;

pub mod candidates;
pub mod rounds;

mod parts;

pub mod format_1;
pub mod maximal;
