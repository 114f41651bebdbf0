//! The strategy (S): both players' moves, held against every instance that coverage finds.

pub mod game;

pub mod judge;
