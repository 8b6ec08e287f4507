//! The reduced cell graph, part by part, with the largest fooling set and the smallest cover so far.

use fastrand::Rng;
use succinct_core::kernel::{BitMatrix, bits};
use succinct_core::{Budget, Stop};

use super::fooling::IndependentSet;
use crate::combinatorics::cliques;
use crate::nfa_search::tables::cells::ReducedGraph;
use crate::nfa_search::tables::grid::{Cell, Grid};

/// The rounds of one call, and what each search does in a round. They take turns, since either can end the other.
const ROUNDS: usize = 100;
const REGROUPINGS: usize = 4;
const SWAPS_PER_CELL: usize = 40;

struct Part {
    cells: Vec<Cell>,
    graph: BitMatrix,
    independent: IndependentSet,
    cliques: Vec<Vec<usize>>,
}

pub(crate) struct CellSearch {
    pub(crate) reduced: ReducedGraph,
    parts: Vec<Part>,
}

impl CellSearch {
    pub(crate) fn new(grid: &Grid, budget: &mut Budget) -> Result<Self, Stop> {
        let reduced = ReducedGraph::new(grid, budget)?;
        let edges: usize = reduced.adjacent.rows().map(bits::count).sum();
        budget.hold(2 * edges)?;
        budget.spend(5 * edges)?;
        let part = |(cells, graph): (Vec<Cell>, BitMatrix)| Part {
            independent: IndependentSet::new(&graph),
            cliques: (0..cells.len()).map(|cell| vec![cell]).collect(),
            cells,
            graph,
        };
        Ok(Self { parts: reduced.components().into_iter().map(part).collect(), reduced })
    }

    /// Goes on with both searches. A part is done when they meet.
    pub(crate) fn improve(&mut self, rng: &mut Rng, budget: &mut Budget) -> Result<(), Stop> {
        for _ in 0..ROUNDS {
            for part in &mut self.parts {
                cliques::regroup(
                    &part.graph,
                    &mut part.cliques,
                    REGROUPINGS,
                    part.independent.best.len(),
                    rng,
                    budget,
                )?;
                part.independent.improve(
                    SWAPS_PER_CELL * part.cells.len(),
                    part.cliques.len(),
                    rng,
                    budget,
                )?;
            }
        }
        Ok(())
    }

    pub(crate) fn fooling(&self) -> Vec<Cell> {
        let found =
            self.parts.iter().flat_map(|part| part.independent.best.iter().map(|&cell| part.cells[cell]));
        self.reduced.settled.iter().copied().chain(found).collect()
    }

    pub(crate) fn cliques(&self) -> Vec<Vec<Cell>> {
        let cliques = self.parts.iter().flat_map(|part| {
            part.cliques.iter().map(|clique| clique.iter().map(|&cell| part.cells[cell]).collect())
        });
        cliques.collect()
    }
}
