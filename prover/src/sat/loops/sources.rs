//! Source pointers: each node keeps one founded derivation, and looks for another only when that
//! breaks.

use disputa_cert_format::internal::narrow;

use super::cycles::{Cycles, Node, Support};
use crate::ground::{Lists, NONE};
use crate::sat::log::slot;

pub struct Sources {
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
    /// Scratch space, which is left clear.
    marked: Vec<bool>,
    stack: Vec<u32>,
}

impl Sources {
    pub fn new(cycles: Cycles, last_variable: i32) -> Sources {
        let Cycles {
            nodes,
            supports,
            premises,
            dependents,
        } = cycles;
        let slots = slot(-last_variable) + 1;
        let mut node_of = vec![NONE; slots];
        for (node, number) in nodes.iter().zip(0..) {
            node_of[slot(-node.literal)] = number;
        }
        Sources {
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
            marked: vec![false; nodes.len()],
            stack: Vec::new(),
            nodes,
            supports,
            premises,
            dependents,
        }
    }

    #[inline]
    pub fn node(&self, node: u32) -> &Node {
        &self.nodes[node as usize]
    }

    pub fn falsified_by(&self, literal: i32) -> u32 {
        self.node_of[slot(literal)]
    }

    #[inline]
    pub fn assign(&mut self, literals: &[i32]) {
        let slots = self.holds.len();
        for &literal in literals.iter().filter(|&&literal| slot(literal) < slots) {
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

    pub fn decide(&mut self) {
        self.levels.push(self.trail.len());
    }

    /// Returns whether there was any level to undo.
    pub fn backtrack(&mut self, level: usize) -> bool {
        let Some(&kept) = self.levels.get(level) else {
            return false;
        };
        self.levels.truncate(level);
        while self.trail.len() > kept {
            let undone = slot(self.trail.pop().expect("it is longer"));
            self.holds[undone] = false;
            if self.node_of[undone] != NONE {
                self.schedule(self.node_of[undone]);
            }
        }
        true
    }

    #[inline]
    pub fn is_false(&self, literal: i32) -> bool {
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
            let is_ready = |&support: &u32| {
                let support = &self.supports[support as usize];
                support.unsourced == 0 && !self.is_false(support.body)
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

    /// An unfounded set, in order, with a node that is not yet false.
    pub fn unfounded_set(&mut self) -> Option<Vec<u32>> {
        loop {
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
                    return Some(set);
                }
            }
        }
    }

    /// Adds the bodies of the supports that could found a set from outside it.
    pub fn add_external_bodies(&mut self, set: &[u32], clause: &mut Vec<i32>) {
        for &member in set {
            self.marked[member as usize] = true;
        }
        for &member in set {
            for support in self.nodes[member as usize].supports.clone() {
                let premises = self.premises.of(support);
                if premises
                    .iter()
                    .all(|&premise| !self.marked[premise as usize])
                {
                    clause.push(self.supports[support as usize].body);
                }
            }
        }
        for &member in set {
            self.marked[member as usize] = false;
        }
    }
}
