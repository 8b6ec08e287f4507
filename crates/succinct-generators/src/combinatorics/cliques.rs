//! Covers of a graph by few cliques: Culberson's iterated greedy search.

use fastrand::Rng;
use succinct_core::kernel::{BitMatrix, bits};
use succinct_core::{Budget, Stop};

/// Regroups the vertices of `cliques` `rounds` times, or until there are only `goal` cliques.
///
/// Each round takes the cliques in a new order and puts each vertex into the first one that it fits. As the
/// members of a clique come together, that never needs more cliques than before.
pub(crate) fn regroup(
    graph: &BitMatrix,
    cliques: &mut Vec<Vec<usize>>,
    rounds: usize,
    goal: usize,
    rng: &mut Rng,
    budget: &mut Budget,
) -> Result<(), Stop> {
    for _ in 0..rounds {
        if cliques.len() <= goal {
            break;
        }
        match rng.u8(..4) {
            0 => cliques.reverse(),
            1 => cliques.sort_by_key(Vec::len),
            _ => rng.shuffle(cliques),
        }
        let mut waiting: Vec<usize> = cliques.concat();
        let mut regrouped = Vec::new();
        while let Some(&first) = waiting.first() {
            let mut fitting = graph.row(first).to_vec();
            let mut clique = Vec::new();
            let work = waiting.len();
            waiting.retain(|&vertex| {
                let fits = bits::contains(&fitting, vertex);
                if fits {
                    bits::intersect(&mut fitting, graph.row(vertex));
                    clique.push(vertex);
                }
                !fits
            });
            budget.spend(50 + work + clique.len() * (5 + graph.width() / 2))?;
            regrouped.push(clique);
        }
        *cliques = regrouped;
    }
    Ok(())
}
