//! Fooling sets: cells of which no two fit in one rectangle, so that each needs a state of its own.

use fastrand::Rng;
use succinct_core::kernel::{BitMatrix, bits, sets};
use succinct_core::{Budget, Stop};

use crate::nfa_search::tables::grid::{Cell, Grid};

/// One swap in this many may displace two vertices, which leaves a local optimum.
const KICK_ODDS: u32 = 200;
/// The steps for which a displaced vertex stays out.
const TABU_STEPS: u64 = 10;

/// Takes cells in thin rows and columns first. It needs no graph, so it suits tables of any size.
pub(crate) fn greedy(grid: &Grid, budget: &mut Budget) -> Result<Vec<Cell>, Stop> {
    let [rows, columns] =
        [&grid.rows, &grid.columns].map(|lines| lines.rows().map(sets::count).collect::<Vec<_>>());
    let mut cells = grid.cells.clone();
    budget.spend(50 * cells.len())?;
    cells.sort_by_key(|cell| rows[cell.row] * columns[cell.column]);
    let mut in_row = vec![None; rows.len()];
    let mut in_column = vec![None; columns.len()];
    let mut chosen = Vec::new();
    for cell in cells {
        if in_row[cell.row].is_some() || in_column[cell.column].is_some() {
            continue;
        }
        budget.spend(3 * rows[cell.row].min(columns[cell.column]))?;
        let clash = if rows[cell.row] < columns[cell.column] {
            sets::ones(grid.rows.row(cell.row))
                .filter_map(|column| in_column[column])
                .any(|row| grid.get(row, cell.column))
        } else {
            sets::ones(grid.columns.row(cell.column))
                .filter_map(|row| in_row[row])
                .any(|column| grid.get(cell.row, column))
        };
        if !clash {
            (in_row[cell.row], in_column[cell.column]) = (Some(cell.column), Some(cell.row));
            chosen.push(cell);
        }
    }
    Ok(chosen)
}

/// A local search for a large independent set, which can pause and go on.
pub(crate) struct IndependentSet {
    neighbours: Vec<Vec<u16>>,
    chosen: Vec<bool>,
    size: usize,
    /// For each vertex, how many of its neighbours are chosen.
    tightness: Vec<u16>,
    /// The step before which a vertex may not come back.
    tabu: Vec<u64>,
    step: u64,
    pub(crate) best: Vec<usize>,
}

impl IndependentSet {
    pub(crate) fn new(graph: &BitMatrix) -> Self {
        let others = |(vertex, row)| {
            bits::ones(row).filter(|&other| other != vertex).map(|other| other as u16).collect()
        };
        let count = graph.len();
        let mut search = Self {
            neighbours: graph.rows().enumerate().map(others).collect(),
            chosen: vec![false; count],
            size: 0,
            tightness: vec![0; count],
            tabu: vec![0; count],
            step: 0,
            best: Vec::new(),
        };
        let mut by_degree: Vec<usize> = (0..count).collect();
        by_degree.sort_by_key(|&vertex| search.neighbours[vertex].len());
        for vertex in by_degree {
            if search.tightness[vertex] == 0 {
                search.flip(vertex);
            }
        }
        search.record();
        search
    }

    fn flip(&mut self, vertex: usize) -> usize {
        self.chosen[vertex] ^= true;
        let change = if self.chosen[vertex] { 1 } else { -1 };
        self.size = self.size.wrapping_add_signed(change as isize);
        for &other in &self.neighbours[vertex] {
            self.tightness[other as usize] = self.tightness[other as usize].wrapping_add_signed(change);
        }
        self.neighbours[vertex].len()
    }

    fn record(&mut self) {
        if self.size > self.best.len() {
            self.best = (0..self.chosen.len()).filter(|&vertex| self.chosen[vertex]).collect();
        }
    }

    /// Swaps a vertex in for its one chosen neighbour, now and then for two, and adds whatever that frees.
    pub(crate) fn improve(
        &mut self,
        steps: usize,
        goal: usize,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for _ in 0..steps {
            if self.best.len() >= goal {
                break;
            }
            self.step += 1;
            let vertex = rng.u32(..self.chosen.len() as u32) as usize;
            let mut work = 10;
            let may_displace_two = self.size + 2 > self.best.len() && rng.u32(..KICK_ODDS) == 0;
            if !self.chosen[vertex]
                && self.tabu[vertex] < self.step
                && self.tightness[vertex] <= 1 + u16::from(may_displace_two)
            {
                let rivals: Vec<usize> =
                    self.neighbours[vertex].iter().map(|&v| v as usize).filter(|&v| self.chosen[v]).collect();
                for &rival in &rivals {
                    work += 3 * self.flip(rival);
                    self.tabu[rival] = self.step + TABU_STEPS;
                }
                work += 2 * self.flip(vertex);
                for rival in rivals {
                    for place in 0..self.neighbours[rival].len() {
                        let freed = self.neighbours[rival][place] as usize;
                        if self.tightness[freed] == 0 && !self.chosen[freed] {
                            work += self.flip(freed);
                        }
                    }
                }
                self.record();
            }
            budget.spend(work)?;
        }
        Ok(())
    }
}
