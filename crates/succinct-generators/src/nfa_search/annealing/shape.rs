//! What the moves and the starts of the annealing need to know of a table.

use succinct_core::kernel::bits;

use crate::nfa_search::tables::full_table::FullTable;

/// A run of one letter that is shorter than this gets no moves or starts of its own.
const SHORTEST_RUN: usize = 5;

pub(super) struct Shape {
    pub(super) table: FullTable,
    /// The row of all words. It has every state, so no transition to it asks anything.
    pub(super) full: Option<usize>,
    /// The rows whose codes can change: all but the full and the empty one.
    pub(super) free: Vec<usize>,
    pub(super) is_free: Vec<bool>,
    pub(super) zeros_of_row: Vec<Vec<usize>>,
    pub(super) zeros_of_column: Vec<Vec<usize>>,
    /// The free rows that contain a row, and those that it contains.
    pub(super) above: Vec<Vec<usize>>,
    pub(super) below: Vec<Vec<usize>>,
    /// For each letter, the transitions of the DFA that do not lead to the full row.
    pub(super) edges: Vec<Vec<(usize, usize)>>,
    /// The same, each as its source and its letter.
    pub(super) all_edges: Vec<(usize, usize)>,
    /// For each row, the letters of the edges that leave or enter it.
    pub(super) letters_at: Vec<u64>,
    /// For each row and letter, another row that leads there.
    pub(super) before: Vec<Vec<Option<usize>>>,
    /// The letter with the longest run through free rows, and those rows.
    pub(super) run: Option<(usize, Vec<usize>)>,
    /// For each row, the length of a longest way on that meets no row twice, as a depth-first search finds it.
    pub(super) heights: Vec<usize>,
}

impl Shape {
    /// The table has at most 64 letters.
    pub(super) fn new(table: FullTable) -> Self {
        let rows = &table.rows;
        let full = (0..rows.len()).find(|&row| rows.is_full(row));
        let is_free = Vec::from_iter((0..rows.len()).map(|row| !rows.is_full(row) && !rows.is_empty(row)));
        let free = Vec::from_iter((0..rows.len()).filter(|&row| is_free[row]));
        let [mut above, mut below] = [(); 2].map(|()| vec![Vec::new(); rows.len()]);
        for (&small, &large) in free.iter().flat_map(|small| free.iter().map(move |large| (small, large))) {
            if small != large && bits::is_subset(rows.ones.row(small), rows.ones.row(large)) {
                above[small].push(large);
                below[large].push(small);
            }
        }
        let mut edges = vec![Vec::new(); table.letters()];
        let mut all_edges = Vec::new();
        let mut letters_at = vec![0; rows.len()];
        let mut before = vec![vec![None; table.letters()]; rows.len()];
        for (source, targets) in rows.next.iter().enumerate() {
            for (letter, &target) in targets.iter().enumerate().filter(|&(_, &target)| Some(target) != full) {
                edges[letter].push((source, target));
                all_edges.push((source, letter));
                letters_at[source] |= 1 << letter;
                letters_at[target] |= 1 << letter;
                before[target][letter] = before[target][letter].or((source != target).then_some(source));
            }
        }
        let run_from = |letter: usize, row: usize| {
            (letter, Vec::from_iter(rows.run(row, letter).into_iter().take_while(|&row| is_free[row])))
        };
        let runs = (0..table.letters()).flat_map(|letter| free.iter().map(move |&row| run_from(letter, row)));
        let run = runs
            .min_by_key(|(_, run)| std::cmp::Reverse(run.len()))
            .filter(|(_, run)| run.len() >= SHORTEST_RUN);
        let mut heights = vec![None; rows.len()];
        measure_heights(&rows.next, &is_free, 0, &mut vec![false; rows.len()], &mut heights);
        Self {
            full,
            zeros_of_row: (0..rows.len()).map(|row| rows.zeros(row).collect()).collect(),
            zeros_of_column: (0..table.columns.len())
                .map(|column| table.columns.zeros(column).collect())
                .collect(),
            heights: heights.into_iter().map(Option::unwrap_or_default).collect(),
            free,
            is_free,
            above,
            below,
            edges,
            all_edges,
            letters_at,
            before,
            run,
            table,
        }
    }

    pub(super) fn next(&self, row: usize, letter: usize) -> usize {
        self.table.rows.next[row][letter]
    }

    /// Gives each row the states of the rows that it contains.
    pub(super) fn close_upwards(&self, codes: &mut [u32]) {
        for &row in &self.free {
            self.above[row].iter().for_each(|&large| codes[large] |= codes[row]);
        }
    }
}

fn measure_heights(
    next: &[Vec<usize>],
    is_free: &[bool],
    row: usize,
    seen: &mut [bool],
    heights: &mut [Option<usize>],
) {
    seen[row] = true;
    for &target in &next[row] {
        if !seen[target] {
            measure_heights(next, is_free, target, seen, heights);
        }
    }
    let onward = next[row].iter().filter(|&&target| is_free[target]).filter_map(|&target| heights[target]);
    heights[row] = Some(onward.map(|height| height + 1).max().unwrap_or(0));
}
