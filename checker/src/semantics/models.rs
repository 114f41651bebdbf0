//! What the semantics with several models share (R2, R3, R7 and R8).

pub mod model;

pub mod question;

pub mod inquiry;

pub mod family;
pub mod optimum;
pub mod supports;
