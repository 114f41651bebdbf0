//! The expansion of pools: `p(a;b)` stands for `p(a)` and for `p(b)`.

use super::builder::Room;
use crate::language::input_error::Fault;
use crate::language::parse::tree::{Node, Tree};

/// One tree for each way to choose from the pools, but for those of elements within it. The first
/// child varies fastest.
pub fn unpool(tree: &Tree, room: &mut Room) -> Result<Vec<Tree>, Fault> {
    let mut choices = Vec::new();
    for child in &tree.children {
        choices.push(match child.node {
            Node::Element => vec![copy(child, room)?],
            _ => unpool(child, room)?,
        });
    }
    if tree.node == Node::Pool {
        let trees: Vec<Tree> = choices.into_iter().flatten().collect();
        // Each pool around this one moves them all again.
        room.take(trees.len() as u64 / 16, &tree.span)?;
        return Ok(trees);
    }
    let count = choices.iter().map(Vec::len).fold(1, usize::saturating_mul);
    let mut trees = Vec::new();
    for mut number in 0..count {
        let mut children = Vec::with_capacity(choices.len());
        for choice in &mut choices {
            let length = choice.len();
            let chosen = &mut choice[number % length];
            number /= length;
            // A tree that serves once is moved, so that a deep term is not copied at each level.
            children.push(if length == count {
                take(chosen)
            } else {
                copy(chosen, room)?
            });
        }
        room.take(1, &tree.span)?;
        trees.push(Tree::new(tree.node, children, tree.span.clone()));
    }
    Ok(trees)
}

fn take(tree: &mut Tree) -> Tree {
    Tree {
        children: std::mem::take(&mut tree.children),
        span: tree.span.clone(),
        ..*tree
    }
}

pub fn copy(tree: &Tree, room: &mut Room) -> Result<Tree, Fault> {
    room.take(size(tree), &tree.span)?;
    Ok(tree.clone())
}

fn size(tree: &Tree) -> u64 {
    1 + tree.children.iter().map(size).sum::<u64>()
}
