//! One limit on time and on memory, for everything that a certificate can make the checker do
//! once it has read the file and the sources.
//!
//! The rest of the checker cannot name a price. It gets its loops, its lists and its look-ups from
//! here, and each is paid for before it is handed over. A test refuses any other loop or
//! collection.

pub mod account;

pub mod list;
mod loops;

pub mod lists;
pub mod map;
mod printing;
mod rows;
mod tables;
