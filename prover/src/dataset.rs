//! Datasets: committing tables, opening one key at a time, and supplying a grounding from that.

mod lookup;
mod session;
mod store;

mod commit;

pub use self::commit::{Committed, Secret, build};
pub use self::session::{Session, Tables};
pub use self::store::Dataset;
