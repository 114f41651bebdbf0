//! What each kind of warning is given, and what it gives back.

use std::ops::Range;

use disputa_cert_format::internal::{Program, Settings};

/// More than these of one kind help nobody, and to place each costs a pass over the text.
pub const MOST: usize = 20;

/// The sources, as they were read.
pub struct Reading<'a> {
    pub program: &'a Program,
    pub settings: &'a Settings,
    /// The user named the format, so it was no guess.
    pub format_is_named: bool,
}

/// A warning that is not yet placed or escaped.
pub struct Note {
    pub span: Range<u32>,
    pub message: String,
    pub remedy: String,
}
