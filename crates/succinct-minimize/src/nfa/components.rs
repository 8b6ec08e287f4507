//! Strongly connected components, successors first.

use succinct_core::StateId;
use succinct_core::kernel::Graph;

/// Where a state stands when successors come before their sources, as far as cycles allow.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    /// No transition leads to a later component.
    pub component: u32,
    /// When a depth-first search left the state.
    pub finished: u32,
}

/// Kosaraju's two searches. `back` is the reverse of `graph`.
pub fn places(graph: &Graph, back: &Graph) -> Vec<Place> {
    let mut seen = vec![false; graph.len()];
    let mut order = Vec::with_capacity(graph.len());
    let mut path = Vec::new();
    for root in StateId::all(graph.len()) {
        if !std::mem::replace(&mut seen[root.index()], true) {
            path.push((root, graph.edges(root).iter()));
        }
        while let Some((state, edges)) = path.last_mut() {
            match edges.find(|edge| !seen[edge.target.index()]) {
                Some(edge) => {
                    seen[edge.target.index()] = true;
                    path.push((edge.target, graph.edges(edge.target).iter()));
                }
                None => {
                    order.push(*state);
                    path.pop();
                }
            }
        }
    }

    let mut places = vec![Place::default(); graph.len()];
    let mut stack = Vec::new();
    seen.fill(false);
    for (finished, &root) in order.iter().enumerate().rev() {
        places[root.index()].finished = finished as u32;
        stack.push(root);
        while let Some(state) = stack.pop() {
            if !std::mem::replace(&mut seen[state.index()], true) {
                places[state.index()].component = finished as u32;
                stack.extend(
                    back.edges(state).iter().map(|edge| edge.target).filter(|source| !seen[source.index()]),
                );
            }
        }
    }
    places
}
