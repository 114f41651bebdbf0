//! Lists of integers by key, and the strongly connected components of a graph.

use disputa_cert_format::internal::narrow;

pub const NONE: u32 = u32::MAX;

/// For each key from 0, its values in the order that they were given.
#[derive(Clone, Debug, Default)]
pub struct Lists {
    starts: Vec<u32>,
    values: Vec<u32>,
}

/// A node on the path of Tarjan's search.
struct Visit {
    node: u32,
    /// Its place among the nodes that have no component yet.
    own: u32,
    /// The next edge to follow.
    edge: usize,
}

impl Lists {
    /// `pairs` is called twice, and must give the same keys and values both times.
    pub fn build(keys: usize, pairs: impl Fn(&mut dyn FnMut(u32, u32))) -> Lists {
        let mut starts = vec![0u32; keys + 2];
        pairs(&mut |key, _| starts[key as usize + 2] += 1);
        for at in 1..starts.len() {
            starts[at] += starts[at - 1];
        }
        let mut values = vec![0; starts[keys + 1] as usize];
        pairs(&mut |key, value| {
            let next = &mut starts[key as usize + 1];
            values[*next as usize] = value;
            *next += 1;
        });
        starts.pop();
        Lists { starts, values }
    }

    /// The positions of some items, by the key of each.
    pub fn positions(keys: usize, items: impl Iterator<Item = u32> + Clone) -> Lists {
        Lists::build(keys, |add| {
            for (key, position) in items.clone().zip(0..) {
                add(key, position);
            }
        })
    }

    pub fn keys(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    #[inline]
    pub fn of(&self, key: u32) -> &[u32] {
        &self.values[self.starts[key as usize] as usize..self.starts[key as usize + 1] as usize]
    }

    /// The component of each node. A component's number is above those of all that it reaches.
    pub fn components(&self) -> Vec<u32> {
        let nodes = self.keys();
        if self.values.is_empty() {
            return (0..narrow(nodes)).collect();
        }
        let mut component = vec![NONE; nodes];
        let mut low = vec![NONE; nodes];
        let mut open = Vec::new();
        let mut path = Vec::new();
        let mut count = 0;
        for root in 0..narrow(nodes) {
            let mut next = (low[root as usize] == NONE).then_some(root);
            loop {
                if let Some(node) = next.take() {
                    low[node as usize] = narrow(open.len());
                    path.push(Visit {
                        node,
                        own: narrow(open.len()),
                        edge: 0,
                    });
                    open.push(node);
                }
                let Some(Visit { node, own, edge }) = path.last_mut() else {
                    break;
                };
                match self.of(*node).get(*edge) {
                    Some(&target) if low[target as usize] == NONE => next = Some(target),
                    Some(&target) => {
                        if component[target as usize] == NONE {
                            low[*node as usize] = low[*node as usize].min(low[target as usize]);
                        }
                        *edge += 1;
                    }
                    None => {
                        if low[*node as usize] == *own {
                            for member in open.drain(*own as usize..) {
                                component[member as usize] = count;
                            }
                            count += 1;
                        }
                        path.pop();
                    }
                }
            }
        }
        component
    }
}

#[cfg(test)]
mod tests {
    use super::Lists;

    #[test]
    fn components_come_after_those_that_they_reach() {
        let edges = [(0, 1), (1, 2), (2, 1), (2, 3), (4, 0), (3, 3)];
        let graph = Lists::build(5, |add| {
            for (from, to) in edges {
                add(from, to);
            }
        });
        assert_eq!(graph.components(), [2, 1, 1, 0, 3]);
    }
}
