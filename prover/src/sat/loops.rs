//! Positive loops during the search: an atom that has lost every founded derivation is made false by a loop formula.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::ExternalPropagator;
use disputa_cert_format::internal::{clause, narrow};

use super::encoding::Variables;
use super::log::Log;
use crate::ground::{Lists, NONE};

/// An atom that lies on a positive cycle, in one copy of the program.
struct Node {
    copy: u32,
    atom: u32,
    literal: i32,
    supports: std::ops::Range<u32>,
    /// A support that is not false and whose premises have sources before this one, or `NONE`.
    source: u32,
    is_pending: bool,
    /// The unfounded set that made it false.
    reason: Rc<[u32]>,
}

/// An instance for a node.
struct Support {
    head: u32,
    body: i32,
    /// How many of its premises on the head's cycles have no source.
    unsourced: u32,
}

pub struct Loops {
    nodes: Vec<Node>,
    supports: Vec<Support>,
    premises: Lists,
    dependents: Lists,
    /// By `slot`, the supports whose body a literal makes false, and the node that it makes false.
    falsifies: Lists,
    node_of: Vec<u32>,

    /// By `slot`, whether the literal is true.
    holds: Vec<bool>,
    trail: Vec<i32>,
    levels: Vec<usize>,
    /// The sources that have become false, and the nodes that may have none.
    broken: Vec<u32>,
    pending: Vec<u32>,
    /// The last unfounded set, and how many of its nodes have been made false.
    unfounded: (Rc<[u32]>, usize),
    marked: Vec<bool>,
    stack: Vec<u32>,
    /// The clause that the solver is reading, backwards.
    clause: Vec<i32>,
    log: Rc<RefCell<Log>>,
}

#[inline]
fn slot(literal: i32) -> usize {
    2 * literal.unsigned_abs() as usize + usize::from(literal < 0)
}

impl Loops {
    /// `None` if these atoms have no positive cycle but those of one atom, which the completion already rules out.
    pub fn new(variables: &Variables, atoms: &[u32], log: &Rc<RefCell<Log>>) -> Option<Loops> {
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
            .filter(|&a| graph.of(a).iter().any(|&p| p != a && together(a, p)))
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
                            .filter(|&p| together(atom, p))
                            .map(|p| (narrow(supports.len()), place[p as usize])),
                    );
                    let body = log.borrow_mut().external(variables.body(copy, number));
                    supports.push(Support {
                        head: place[atom as usize],
                        body,
                        unsourced: narrow(edges.len() - before),
                    });
                }
                let literal = log.borrow_mut().external(variables.atom(copy, atom));
                let supports = first..narrow(supports.len());
                nodes.push(Node {
                    copy,
                    atom,
                    literal,
                    supports,
                    source: NONE,
                    is_pending: true,
                    reason: Rc::default(),
                });
            }
        }
        let slots = supports
            .iter()
            .map(|s| s.body)
            .chain(nodes.iter().map(|n| n.literal))
            .map(|l| slot(l) | 1)
            .max()?
            + 1;
        let mut node_of = vec![NONE; slots];
        for (node, number) in nodes.iter().zip(0..) {
            node_of[slot(-node.literal)] = number;
        }
        Some(Loops {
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
            falsifies: Lists::positions(
                slots,
                supports.iter().map(|support| narrow(slot(-support.body))),
            ),
            node_of,
            holds: vec![false; slots],
            trail: Vec::new(),
            levels: Vec::new(),
            broken: Vec::new(),
            pending: (0..narrow(nodes.len())).collect(),
            unfounded: Default::default(),
            marked: vec![false; nodes.len()],
            stack: Vec::new(),
            clause: Vec::new(),
            log: log.clone(),
            nodes,
            supports,
        })
    }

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

    #[inline]
    fn is_false(&self, literal: i32) -> bool {
        self.holds[slot(-literal)]
    }

    #[inline]
    fn schedule(&mut self, node: u32) {
        let own = &mut self.nodes[node as usize];
        if own.source == NONE && !std::mem::replace(&mut own.is_pending, true) {
            self.pending.push(node);
        }
    }

    /// Takes away the broken sources, and those that rest on them.
    fn withdraw_sources(&mut self) {
        while let Some(support) = self.broken.pop() {
            let Support {
                head,
                body,
                unsourced,
            } = self.supports[support as usize];
            if self.nodes[head as usize].source != support || unsourced == 0 && !self.is_false(body)
            {
                continue;
            }
            // A support with no premise on the cycle can take over unnoticed.
            let is_free = |&other: &u32| {
                self.premises.of(other).is_empty()
                    && !self.is_false(self.supports[other as usize].body)
            };
            self.nodes[head as usize].source = self.nodes[head as usize]
                .supports
                .clone()
                .find(is_free)
                .unwrap_or(NONE);
            if self.nodes[head as usize].source == NONE {
                self.schedule(head);
                for &dependent in self.dependents.of(head) {
                    let support = &mut self.supports[dependent as usize];
                    support.unsourced += 1;
                    if support.unsourced == 1
                        && self.nodes[support.head as usize].source == dependent
                    {
                        self.broken.push(dependent);
                    }
                }
            }
        }
    }

    /// Makes a support a source, and then those that it frees.
    fn give_source(&mut self, support: u32) {
        self.stack.push(support);
        while let Some(support) = self.stack.pop() {
            let head = self.supports[support as usize].head;
            if self.nodes[head as usize].source == NONE {
                self.nodes[head as usize].source = support;
                for &dependent in self.dependents.of(head) {
                    let support = &mut self.supports[dependent as usize];
                    support.unsourced -= 1;
                    if support.unsourced == 0 && !self.holds[slot(-support.body)] {
                        self.stack.push(dependent);
                    }
                }
            }
        }
    }

    /// Finds a source for a node, or else an unfounded set that holds it.
    fn explore(&mut self, first: u32) -> Vec<u32> {
        let mut set = vec![first];
        let mut next = 0;
        self.marked[first as usize] = true;
        while let Some(&node) = set
            .get(next)
            .filter(|_| self.nodes[first as usize].source == NONE)
        {
            next += 1;
            let supports = self.nodes[node as usize].supports.clone();
            let is_ready = |&s: &u32| {
                self.supports[s as usize].unsourced == 0
                    && !self.is_false(self.supports[s as usize].body)
            };
            if let Some(support) = supports.clone().find(is_ready) {
                self.give_source(support);
                continue;
            }
            for support in
                supports.filter(|&support| !self.holds[slot(-self.supports[support as usize].body)])
            {
                for &premise in self.premises.of(support) {
                    if self.nodes[premise as usize].source == NONE
                        && !std::mem::replace(&mut self.marked[premise as usize], true)
                    {
                        set.push(premise);
                    }
                }
            }
        }
        for &node in &set {
            self.marked[node as usize] = false;
        }
        set.retain(|&node| {
            self.nodes[first as usize].source == NONE && self.nodes[node as usize].source == NONE
        });
        set
    }

    /// A node that is unfounded and not yet false, with its reason set.
    fn next_unfounded(&mut self) -> Option<u32> {
        loop {
            while let Some(&node) = self.unfounded.0.get(self.unfounded.1) {
                self.unfounded.1 += 1;
                if !self.is_false(self.nodes[node as usize].literal) {
                    self.nodes[node as usize].reason = self.unfounded.0.clone();
                    return Some(node);
                }
            }
            self.withdraw_sources();
            // It stays pending until it is seen to be false, in case the solver backtracks first.
            let &node = self.pending.last()?;
            let own = &self.nodes[node as usize];
            if own.source != NONE || self.is_false(own.literal) {
                self.nodes[node as usize].is_pending = false;
                self.pending.pop();
            } else {
                let mut set = self.explore(node);
                if !set.is_empty() {
                    set.sort_unstable();
                    self.unfounded = (set.into(), 0);
                }
            }
        }
    }

    /// Readies the loop formula of a node for the solver, and its name for the log.
    fn prepare(&mut self, node: u32) {
        let Node {
            copy,
            atom,
            literal,
            ref reason,
            ..
        } = self.nodes[node as usize];
        for &member in reason.iter() {
            self.marked[member as usize] = true;
        }
        let supports = reason
            .iter()
            .flat_map(|&member| self.nodes[member as usize].supports.clone());
        let external = supports.filter(|&support| {
            self.premises
                .of(support)
                .iter()
                .all(|&premise| !self.marked[premise as usize])
        });
        self.clause.extend(
            external
                .map(|support| self.supports[support as usize].body)
                .chain([-literal]),
        );
        self.clause.sort_unstable();
        self.clause.dedup();
        self.clause.insert(0, 0);
        for &member in reason.iter() {
            self.marked[member as usize] = false;
        }
        let others = reason
            .iter()
            .filter(|&&member| member != node)
            .map(|&member| self.nodes[member as usize].atom);
        self.log.borrow_mut().announce(&Vec::from_iter(
            [clause::LOOP, copy, narrow(reason.len()), atom]
                .into_iter()
                .chain(others),
        ));
    }
}

impl ExternalPropagator for Loops {
    fn are_reasons_forgettable(&mut self) -> bool {
        true
    }

    fn notify_assignment(&mut self, literals: &[i32]) {
        for &literal in literals {
            if !std::mem::replace(&mut self.holds[slot(literal)], true) {
                self.trail.push(literal);
                let is_source = |support: &&u32| {
                    self.nodes[self.supports[**support as usize].head as usize].source == **support
                };
                self.broken.extend(
                    self.falsifies
                        .of(narrow(slot(literal)))
                        .iter()
                        .filter(is_source),
                );
            }
        }
    }

    fn notify_new_decision_level(&mut self) {
        self.levels.push(self.trail.len());
    }

    fn notify_backtrack(&mut self, level: usize) {
        let Some(&kept) = self.levels.get(level) else {
            return;
        };
        self.levels.truncate(level);
        self.unfounded.1 = self.unfounded.0.len();
        while self.trail.len() > kept {
            let undone = slot(self.trail.pop().expect("it is longer"));
            self.holds[undone] = false;
            if self.node_of[undone] != NONE {
                self.schedule(self.node_of[undone]);
            }
        }
    }

    fn cb_propagate(&mut self) -> i32 {
        self.next_unfounded()
            .map_or(0, |node| -self.nodes[node as usize].literal)
    }

    fn cb_add_reason_clause_lit(&mut self, propagated: i32) -> i32 {
        if self.clause.is_empty() {
            self.prepare(self.node_of[slot(propagated)]);
        }
        self.cb_add_external_clause_lit()
    }

    fn cb_check_found_model(&mut self, _model: &[i32]) -> bool {
        self.next_unfounded()
            .map(|node| self.prepare(node))
            .is_none()
    }

    fn cb_has_external_clause(&mut self, is_forgettable: &mut bool) -> bool {
        *is_forgettable = true;
        !self.clause.is_empty()
    }

    fn cb_add_external_clause_lit(&mut self) -> i32 {
        self.clause.pop().unwrap_or(0)
    }
}
