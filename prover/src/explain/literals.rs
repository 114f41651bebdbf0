//! Schulz and Toni's justification by literals: an attack tree with its arguments taken apart.
//!
//! A literal that holds is supported by its argument's facts and assumptions, and each assumption
//! is in conflict with its contrary. A literal that fails is supported by an assumption that fails,
//! which a literal that holds attacks.

use std::collections::{HashMap, HashSet};

use disputa_cert_format::Verdict;

use super::document::{Document, Link, Node, Reference, Role};
use crate::solve::catalogue::Thrust;

/// What is left to write: a node of the attack tree, or a made one with what goes under it.
enum Item {
    Argument(usize, Option<Link>),
    Made(Box<Node>, Vec<Item>),
}

struct Tree<'a> {
    nodes: &'a [Node],
    children: Vec<Vec<usize>>,
    /// The place of each id.
    places: HashMap<usize, usize>,
}

fn made(sign: bool, text: String, link: Link, under: Vec<Item>) -> Item {
    Item::Made(
        Box::new(Node {
            link: Some(link),
            ..Node::new(Role::Signed(sign), text)
        }),
        under,
    )
}

impl Tree<'_> {
    fn resolve(&self, place: usize) -> usize {
        self.nodes[place]
            .see
            .map_or(place, |see| self.places[&see.id])
    }

    /// The children of a node, by what they attack, in the order that each target first comes.
    fn attacks(&self, place: usize) -> Vec<(&Link, Vec<usize>)> {
        let mut groups = Vec::new();
        let mut numbers = HashMap::new();
        for &child in &self.children[place] {
            let Some(link @ Link::Attack(thrust, target)) = &self.nodes[child].link else {
                continue;
            };
            let number = *numbers.entry((thrust, target)).or_insert(groups.len());
            groups.extend((number == groups.len()).then_some((link, Vec::new())));
            groups[number].1.push(self.resolve(child));
        }
        groups
    }

    /// One literal that fails, for all its arguments.
    fn failing(&self, arguments: &[usize], name: &str, link: Option<Link>) -> Item {
        let answers = arguments
            .iter()
            .flat_map(|&argument| &self.children[argument])
            .map(|&answer| match &self.nodes[answer].link {
                Some(Link::Attack(Thrust::Undercut, target)) => made(
                    false,
                    format!("not {target}"),
                    Link::Support,
                    vec![Item::Argument(answer, Some(Link::Conflict))],
                ),
                _ => Item::Argument(answer, Some(Link::Conflict)),
            });
        let first = arguments
            .first()
            .map(|&argument| &self.nodes[argument])
            .filter(|first| first.conclusion == name);
        let wording = first.and_then(|node| node.wording.clone());
        let cut = arguments
            .iter()
            .find_map(|&argument| self.nodes[argument].cut.clone());
        Item::Made(
            Box::new(Node {
                link,
                wording,
                cut,
                ..Node::new(Role::Signed(false), name.into())
            }),
            answers.collect(),
        )
    }

    fn open(&self, place: usize, link: Option<Link>) -> (Node, Vec<Item>) {
        let place = self.resolve(place);
        let node = &self.nodes[place];
        if node.role != Role::Proponent {
            // Why-not trees are about literals already.
            let under = self.children[place]
                .iter()
                .map(|&child| Item::Argument(child, self.nodes[child].link.clone()));
            return (
                Node {
                    link,
                    ..node.clone()
                },
                under.collect(),
            );
        }
        let attacks = self.attacks(place);
        let facts = node
            .facts
            .iter()
            .filter(|&fact| *fact != node.conclusion)
            .map(|fact| made(true, fact.clone(), Link::Support, Vec::new()));
        let mut seen = HashSet::new();
        let assumptions = node.assumptions.iter().filter(|&name| seen.insert(name)).map(|name| {
            let own = attacks.iter().find(|(link, _)| matches!(link, Link::Attack(Thrust::Undercut, target) if target == name));
            let contrary = own.map(|(_, arguments)| self.failing(arguments, name, Some(Link::Conflict)));
            made(true, format!("not {name}"), Link::Support, Vec::from_iter(contrary))
        });
        let rebuttals = attacks
            .iter()
            .filter(|(link, _)| !matches!(link, Link::Attack(Thrust::Undercut, _)));
        let rebuttals = rebuttals.map(|(_, arguments)| {
            self.failing(
                arguments,
                &self.nodes[arguments[0]].conclusion,
                Some(Link::Conflict),
            )
        });
        let own = Node {
            link,
            wording: node.wording.clone(),
            cut: node.cut.clone(),
            ..Node::new(Role::Signed(true), node.conclusion.clone())
        };
        (own, facts.chain(assumptions).chain(rebuttals).collect())
    }
}

pub fn by_literals(old: Document) -> Document {
    let mut tree = Tree {
        nodes: &old.nodes,
        children: vec![Vec::new(); old.nodes.len()],
        places: HashMap::new(),
    };
    let mut path: Vec<usize> = Vec::new();
    for (place, node) in old.nodes.iter().enumerate() {
        path.truncate(node.depth);
        if let Some(&parent) = path.last() {
            tree.children[parent].push(place);
        }
        if node.see.is_none() {
            tree.places.insert(node.id, place);
        }
        path.push(place);
    }
    let mut nodes: Vec<Node> = Vec::new();
    let mut sections = Vec::new();
    let mut ids = 0;
    let mut shown: HashMap<(Role, String), usize> = HashMap::new();
    for mut section in old.sections.iter().cloned() {
        // A case or a model gives the same literals other reasons.
        if matches!(section.verdict, None | Some(Verdict::Yes | Verdict::No)) {
            shown.clear();
        }
        let roots: Vec<usize> = section
            .nodes
            .clone()
            .filter(|&place| old.nodes[place].depth == 0)
            .map(|place| tree.resolve(place))
            .collect();
        let (failing, others): (Vec<usize>, Vec<usize>) = roots
            .iter()
            .partition(|&&root| old.nodes[root].role == Role::Opponent);
        let failing = failing
            .first()
            .map(|&first| tree.failing(&failing, &old.nodes[first].conclusion, None));
        let mut stack: Vec<(usize, Item)> = others
            .into_iter()
            .map(|root| Item::Argument(root, None))
            .chain(failing)
            .rev()
            .map(|item| (0, item))
            .collect();
        let first = nodes.len();
        while let Some((depth, item)) = stack.pop() {
            path.truncate(depth);
            let (node, under) = match item {
                Item::Argument(place, link) => tree.open(place, link),
                Item::Made(node, under) => (*node, under),
            };
            let key = (!under.is_empty()
                && !matches!(node.role, Role::FailedRule | Role::OpenRule))
            .then(|| (node.role, node.conclusion.clone()));
            if let Some(&earlier) = key.as_ref().and_then(|key| shown.get(key)) {
                let see = Some(Reference {
                    id: nodes[earlier].id,
                    is_loop: path.get(nodes[earlier].depth) == Some(&earlier),
                });
                nodes.push(Node {
                    depth,
                    see,
                    link: node.link,
                    ..Node::new(node.role, node.conclusion)
                });
                continue;
            }
            if let Some(key) = key {
                shown.insert(key, nodes.len());
            }
            path.push(nodes.len());
            ids += 1;
            nodes.push(Node {
                id: ids,
                depth,
                ..node
            });
            stack.extend(under.into_iter().rev().map(|item| (depth + 1, item)));
        }
        section.nodes = first..nodes.len();
        sections.push(section);
    }
    Document {
        sections,
        nodes,
        graph: None,
        notes: old.notes.clone(),
    }
}
