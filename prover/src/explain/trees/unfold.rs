//! Unfolding moves into trees: depth first, each move once, and cut where they grow too large.

use super::moves::{Branch, Expansion, Move};
use super::unfolder::Unfolder;
use crate::error::Error;
use crate::explain::document::{Link, Node, Reference, Section, count};
use crate::explain::request::View;

impl Unfolder<'_> {
    pub fn add_section(
        &mut self,
        mut section: Section,
        mut roots: Vec<Branch>,
    ) -> Result<(), Error> {
        let first = self.document.nodes.len();
        if self.request.view == View::Graph {
            roots.clear();
        }
        if roots.len() > self.bounds.children {
            section.remarks.push(format!(
                "{} left out: use --depth or --full.",
                count(roots.len() - self.bounds.children, "more tree")
            ));
            roots.truncate(self.bounds.children);
        }
        self.unfold(roots)?;
        section.nodes = first..self.document.nodes.len();
        self.document.sections.push(section);
        Ok(())
    }

    fn unfold(&mut self, roots: Vec<Branch>) -> Result<(), Error> {
        let first = self.document.nodes.len();
        let mut stack: Vec<(usize, Branch)> =
            roots.into_iter().rev().map(|root| (0, root)).collect();
        // The place of each node from the root down to the one in hand.
        let mut path: Vec<usize> = Vec::new();
        while let Some((depth, branch)) = stack.pop() {
            path.truncate(depth);
            let place = self.document.nodes.len();
            let mut expanded = None;
            let (mut node, mut children) = match branch {
                Branch::Made(node, children) => (*node, children),
                Branch::Move(link, own) => {
                    if let Some(&earlier) = self.shown.get(&own) {
                        self.refer(earlier, link, depth, &path);
                        continue;
                    }
                    let (node, children) = self.expand(&own)?;
                    expanded = Some(own);
                    (Node { link, ..node }, children)
                }
            };
            let is_full = depth >= self.bounds.depth
                || (place - first).saturating_add(stack.len()) >= self.bounds.nodes;
            let kept = if is_full { 0 } else { self.bounds.children };
            self.cut(&mut node, &mut children, kept);
            // A move that was cut off here may have room where it comes up again.
            if let Some(own) = expanded.filter(|_| !is_full || node.cut.is_none()) {
                self.shown.insert(own, place);
            }
            self.ids += 1;
            self.document.nodes.push(Node {
                id: self.ids,
                depth,
                ..node
            });
            path.push(place);
            stack.extend(children.into_iter().rev().map(|child| (depth + 1, child)));
        }
        Ok(())
    }

    fn expand(&mut self, own: &Move) -> Result<Expansion, Error> {
        match *own {
            Move::Prove(literal) => Ok(self.prove(literal)),
            Move::Oppose(literal, number) => Ok(self.oppose(literal, number)),
            Move::WhyNot(ref goal) => self.why_not(goal),
            Move::Listed(role, argument) => self.listed_move(role, argument),
        }
    }

    /// Adds a node that stands for an earlier one.
    fn refer(&mut self, earlier: usize, link: Option<Link>, depth: usize, path: &[usize]) {
        let node = &self.document.nodes[earlier];
        let reference = Node {
            depth,
            link,
            see: Some(Reference {
                id: node.id,
                is_loop: path.get(node.depth) == Some(&earlier),
            }),
            assumptions: node.assumptions.clone(),
            ..Node::new(node.role, node.conclusion.clone())
        };
        self.document.nodes.push(reference);
    }

    fn cut(&self, node: &mut Node, children: &mut Vec<Branch>, kept: usize) {
        if children.len() > kept {
            let left = count(
                children.len() - kept,
                if kept == 0 { "step" } else { "more step" },
            );
            node.cut = Some(format!(
                "{left} under this one left out: {}",
                self.advice(&node.conclusion)
            ));
            children.truncate(kept);
        }
    }
}
