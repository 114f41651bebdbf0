//! Gives each vertex a layer, so that most edges point down and none lies within a layer.

use crate::explain::document::Edge;

pub fn assign(count: usize, edges: &[Edge]) -> Vec<usize> {
    let edges: Vec<Edge> = edges
        .iter()
        .copied()
        .filter(|edge| edge.from != edge.to)
        .collect();
    let mut neighbours = vec![Vec::new(); count];
    for edge in &edges {
        neighbours[edge.from].push(edge.to);
        neighbours[edge.to].push(edge.from);
    }
    let order = forward_order(count, edges);
    let mut placed: Vec<Option<usize>> = vec![None; count];
    for &vertex in &order {
        let lowest = neighbours[vertex]
            .iter()
            .filter_map(|&other| placed[other])
            .max();
        placed[vertex] = Some(lowest.map_or(0, |layer| layer + 1));
    }
    let mut layers: Vec<usize> = placed.into_iter().flatten().collect();

    // A vertex with more edges below it than above sinks as far as it can, which shortens them.
    for &vertex in order.iter().rev() {
        let below: Vec<usize> = neighbours[vertex]
            .iter()
            .map(|&other| layers[other])
            .filter(|&layer| layer > layers[vertex])
            .collect();
        if let Some(nearest) = below.iter().min()
            && 2 * below.len() > neighbours[vertex].len()
        {
            layers[vertex] = nearest - 1;
        }
    }
    layers
}

/// An order in which few edges point back: sinks go last, and sources first, or else what is most
/// like one.
fn forward_order(count: usize, mut edges: Vec<Edge>) -> Vec<usize> {
    let mut remaining: Vec<usize> = (0..count).collect();
    let mut first = Vec::new();
    let mut last = Vec::new();
    loop {
        let mut outgoing = vec![0; count];
        let mut incoming = vec![0; count];
        for edge in &edges {
            outgoing[edge.from] += 1;
            incoming[edge.to] += 1;
        }
        let sink = remaining
            .iter()
            .copied()
            .find(|&vertex| outgoing[vertex] == 0);
        let source = remaining
            .iter()
            .copied()
            .min_by_key(|&vertex| (incoming[vertex] > 0, incoming[vertex] - outgoing[vertex]));
        let Some(chosen) = sink.or(source) else {
            return first.into_iter().chain(last.into_iter().rev()).collect();
        };
        if sink.is_some() {
            last.push(chosen);
        } else {
            first.push(chosen);
        }
        remaining.retain(|&vertex| vertex != chosen);
        edges.retain(|edge| edge.from != chosen && edge.to != chosen);
    }
}
