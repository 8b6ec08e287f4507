//! The graph on the essential cells in which two are adjacent if one rectangle can hold both.
//!
//! Its cliques are rectangles and its independent sets are fooling sets.

use succinct_core::kernel::{BitMatrix, Table, bits, sets};
use succinct_core::{Budget, Stop};

use super::grid::{Cell, Grid};
use crate::quotas;

/// What is left of the graph after the reductions that lose nothing for either problem.
pub(crate) struct ReducedGraph {
    /// Cells that are in a largest fooling set, and each in a rectangle of its own in a smallest cover.
    pub(crate) settled: Vec<Cell>,
    /// The cells that remain, and the neighbours of each, itself included.
    pub(crate) cells: Vec<Cell>,
    pub(crate) adjacent: BitMatrix,
    /// Cells that fit in any rectangle that holds a certain other, with that other. Later ones come last.
    pub(crate) followers: Vec<(Cell, Cell)>,
}

impl ReducedGraph {
    /// With too many cells, an evenly spread part of them stands in: a fooling set stays valid, and a cover
    /// gets repaired.
    pub(crate) fn new(grid: &Grid, budget: &mut Budget) -> Result<Self, Stop> {
        let cells: Vec<Cell> = grid
            .cells
            .iter()
            .copied()
            .step_by(grid.cells.len().div_ceil(quotas::GRAPH_CELLS).max(1))
            .collect();
        let mut adjacent = adjacency(grid, &cells, budget)?;
        let mut alive = bits::full(cells.len());
        let mut settled = Vec::new();
        let mut followers = Vec::new();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for leader in 0..cells.len() {
                if !bits::contains(&alive, leader) {
                    continue;
                }
                bits::intersect(adjacent.row_mut(leader), &alive);
                let mut around = sets::from_dense(adjacent.row(leader));
                budget.spend(adjacent.width() + 10 * sets::count(&around))?;
                for other in bits::ones(adjacent.row(leader)).filter(|&other| other != leader) {
                    if sets::is_within(&around, adjacent.row(other)) {
                        budget.spend(around.len())?;
                        bits::remove(&mut alive, other);
                        followers.push((cells[other], cells[leader]));
                        changed = true;
                    }
                }
                sets::intersect(&mut around, &sets::from_dense(&alive));
                if sets::count(&around) == 1 {
                    bits::remove(&mut alive, leader);
                    settled.push(cells[leader]);
                }
            }
        }
        let cells: Vec<Cell> = bits::ones(&alive).map(|index| cells[index]).collect();
        Ok(Self { settled, adjacent: adjacency(grid, &cells, budget)?, cells, followers })
    }

    /// The connected parts, each as its cells and its own graph.
    pub(crate) fn components(&self) -> Vec<(Vec<Cell>, BitMatrix)> {
        let mut unseen = bits::full(self.cells.len());
        let mut components = Vec::new();
        let mut place = vec![0; self.cells.len()];
        while let Some(first) = { bits::ones(&unseen).next() } {
            let mut members = vec![first];
            let mut next = 0;
            bits::remove(&mut unseen, first);
            while let Some(&cell) = members.get(next) {
                place[cell] = next;
                members.extend(bits::common(self.adjacent.row(cell), &unseen));
                bits::subtract(&mut unseen, self.adjacent.row(cell));
                next += 1;
            }
            let mut graph = BitMatrix::new(members.len(), members.len());
            for (index, &cell) in members.iter().enumerate() {
                for other in bits::ones(self.adjacent.row(cell)) {
                    graph.set(index, place[other]);
                }
            }
            components.push((members.into_iter().map(|cell| self.cells[cell]).collect(), graph));
        }
        components
    }
}

fn adjacency(grid: &Grid, cells: &[Cell], budget: &mut Budget) -> Result<BitMatrix, Stop> {
    let mut adjacent = BitMatrix::within(cells.len(), cells.len(), budget)?;
    let by_row =
        Table::group(grid.rows.len(), cells.iter().enumerate().map(|(index, cell)| (cell.row, index)));
    let by_column =
        Table::group(grid.columns.len(), cells.iter().enumerate().map(|(index, cell)| (cell.column, index)));
    // A neighbour lies in a column of the cell's row, and in a row of the cell's column.
    for (lines, own, crossing, first) in
        [(&grid.rows, &by_row, &by_column, true), (&grid.columns, &by_column, &by_row, false)]
    {
        for (line, own) in lines.rows().zip(own.rows()).filter(|(_, own)| !own.is_empty()) {
            let met =
                bits::collect(cells.len(), sets::ones(line).flat_map(|other| crossing.row(other)).copied());
            budget.spend(3 * sets::count(line) + 2 * bits::count(&met) + (1 + own.len()) * met.len())?;
            for &cell in own {
                if first {
                    bits::unite(adjacent.row_mut(cell), &met)
                } else {
                    bits::intersect(adjacent.row_mut(cell), &met)
                }
            }
        }
    }
    Ok(adjacent)
}
