//! How much of an explanation is shown.

use crate::explain::request::ExplainRequest;

#[derive(Clone, Copy)]
pub struct Bounds {
    pub depth: usize,
    pub children: usize,
    /// In one section.
    pub nodes: usize,
    pub sections: usize,
    /// In one argument, and names in one list.
    pub rules: usize,
    /// The tuples of one aggregate that are named, and that are followed to their rules.
    pub tuples: usize,
}

/// Where neither `--full` nor `--depth` says.
const DEFAULT: Bounds = Bounds {
    depth: 10,
    children: 12,
    nodes: 120,
    sections: 25,
    rules: 30,
    tuples: 8,
};
const UNBOUNDED: Bounds = Bounds {
    depth: usize::MAX,
    children: usize::MAX,
    nodes: usize::MAX,
    sections: usize::MAX,
    rules: usize::MAX,
    tuples: usize::MAX,
};

impl Bounds {
    pub fn of(request: &ExplainRequest) -> Bounds {
        match (request.full, request.depth) {
            (true, depth) => Bounds {
                depth: depth.unwrap_or(usize::MAX),
                ..UNBOUNDED
            },
            (false, Some(depth)) => Bounds {
                depth,
                sections: DEFAULT.sections,
                tuples: DEFAULT.tuples,
                rules: DEFAULT.rules.max(depth),
                ..UNBOUNDED
            },
            (false, None) => DEFAULT,
        }
    }
}
