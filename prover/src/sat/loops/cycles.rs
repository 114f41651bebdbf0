//! The atoms that lie on positive cycles, and the instances for them, in the solver's numbers.

use disputa_cert_format::internal::narrow;

use crate::ground::{Lists, NONE};
use crate::sat::encoding::Variables;
use crate::sat::log::Log;

/// An atom that lies on a positive cycle, in one copy of the program.
pub struct Node {
    pub copy: u32,
    pub atom: u32,
    pub literal: i32,
    pub supports: std::ops::Range<u32>,
    /// A support that is not false and whose premises have sources before this one, or `NONE`.
    pub source: u32,
    pub is_pending: bool,
}

/// An instance for a node.
pub struct Support {
    pub head: u32,
    pub body: i32,
    /// How many of its premises on the head's cycles have no source.
    pub unsourced: u32,
}

/// As it is before the search, when no node has a source.
pub struct Cycles {
    pub nodes: Vec<Node>,
    pub supports: Vec<Support>,
    /// For each support, its premises on the head's cycles.
    pub premises: Lists,
    /// For each node, the supports that have it among those.
    pub dependents: Lists,
}

impl Cycles {
    /// `None` if these atoms have no positive cycle but those of one atom, which the completion
    /// already rules out.
    pub fn new(variables: &Variables, atoms: &[u32], log: &mut Log) -> Option<Cycles> {
        let residual = variables.residual;
        let premises = |number| residual.instance(number).premises.iter().copied();
        let graph = Lists::build(residual.literals.len(), |add| {
            for &atom in atoms {
                for premise in residual.instances_of(atom).flat_map(premises) {
                    add(atom, premise);
                }
            }
        });
        let component = graph.components();
        let together = |one: u32, other: u32| component[one as usize] == component[other as usize];
        let cyclic: Vec<u32> = atoms
            .iter()
            .copied()
            .filter(|&atom| {
                graph
                    .of(atom)
                    .iter()
                    .any(|&premise| premise != atom && together(atom, premise))
            })
            .collect();
        if cyclic.is_empty() {
            return None;
        }
        let mut nodes = Vec::new();
        let mut supports = Vec::new();
        let mut edges = Vec::new();
        let mut place = vec![NONE; component.len()];
        for copy in variables.founded_copies() {
            for (&atom, node) in cyclic.iter().zip(narrow(nodes.len())..) {
                place[atom as usize] = node;
            }
            for &atom in &cyclic {
                let first = narrow(supports.len());
                for number in residual.instances_of(atom) {
                    let before = edges.len();
                    edges.extend(
                        premises(number)
                            .filter(|&premise| together(atom, premise))
                            .map(|premise| (narrow(supports.len()), place[premise as usize])),
                    );
                    let body = log.external(variables.body(copy, number));
                    supports.push(Support {
                        head: place[atom as usize],
                        body,
                        unsourced: narrow(edges.len() - before),
                    });
                }
                let literal = log.external(variables.atom(copy, atom));
                let supports = first..narrow(supports.len());
                nodes.push(Node {
                    copy,
                    atom,
                    literal,
                    supports,
                    source: NONE,
                    is_pending: true,
                });
            }
        }
        Some(Cycles {
            premises: Lists::build(supports.len(), |add| {
                for &(support, node) in &edges {
                    add(support, node);
                }
            }),
            dependents: Lists::build(nodes.len(), |add| {
                for &(support, node) in &edges {
                    add(node, support);
                }
            }),
            nodes,
            supports,
        })
    }

    /// The solver's variables that bear on the cycles, in order.
    pub fn observed(&self) -> Vec<i32> {
        let literals = self
            .supports
            .iter()
            .map(|support| support.body)
            .chain(self.nodes.iter().map(|node| node.literal));
        let mut variables: Vec<i32> = literals.map(i32::abs).collect();
        variables.sort_unstable();
        variables.dedup();
        variables
    }
}
