//! The table: leaves by columns, and the edges that lead to leaves.
//!
//! A *leaf* is an access word with a row. An *edge* is a leaf followed by a letter. It has only the cells that it took
//! to tell which leaf it behaves like. A deterministic learner needs no more of its leaves either.

use succinct_core::kernel::{HashMap, IndexSet};
use succinct_core::{Class, Value};

use crate::error::Error;
use crate::oracle::{Answers, Oracle, OutputId};

/// What a word gives on a column: an output, or in a sparse table the number of a list of them.
pub(super) type Cell = u32;

const UNKNOWN: Cell = Cell::MAX;
/// Among more leaves than this, the column to ask is chosen once and kept while the table grows by one part in so many.
const FEW_LEAVES: usize = 48;
const STALE_AFTER: usize = 8;
/// Among few leaves of a deterministic machine, a loop counts for this many times its weight.
const LOOP_WEIGHT: u64 = 6;

#[derive(Clone, Default)]
pub(super) struct Edge {
    known: Vec<(usize, Cell)>,
    pub(super) leaf: Option<usize>,
    /// The leaves that it has been held against.
    checked: usize,
    /// The separations that there had been by then.
    separations: usize,
}

pub(super) struct Table {
    /// Whether a leaf's cells are asked for only when they tell it from an edge.
    pub(super) is_sparse: bool,
    pub(super) columns: IndexSet<Vec<Class>>,
    /// By column and then leaf.
    cells: Vec<Vec<Cell>>,
    lists: IndexSet<Vec<OutputId>>,
    pub(super) access: Vec<Vec<Class>>,
    /// By leaf and then letter. A leaf that has never been a generator has none.
    pub(super) edges: Vec<Vec<Edge>>,
    /// One more than the edges that lead to each leaf, and the sum of those.
    weights: Vec<u64>,
    total_weight: usize,
    /// The leaf of each separation. Only its edges can have stopped fitting.
    separated: Vec<usize>,
    /// The column to ask after some known cells, and the total weight when that was worked out.
    choices: HashMap<Vec<(usize, Cell)>, (usize, usize)>,
}

impl Table {
    pub(super) fn new(is_sparse: bool) -> Self {
        let (columns, cells, lists, access, edges, weights, total_weight, separated, choices) =
            Default::default();
        Self { is_sparse, columns, cells, lists, access, edges, weights, total_weight, separated, choices }
    }

    pub(super) fn cell(&self, leaf: usize, column: usize) -> Cell {
        self.cells[column][leaf]
    }

    pub(super) fn word(&self, leaf: usize, letter: Option<Class>, suffix: &[Class]) -> Vec<Class> {
        [&self.access[leaf][..], letter.as_slice(), suffix].concat()
    }

    fn cell_of(&mut self, answer: &[OutputId], column: usize, answers: Answers) -> Cell {
        if !self.is_sparse {
            return answer[answer.len() - 1];
        }
        let own = &answer[answer.len() - answers.count(self.columns[column].len())..];
        self.lists.get_index_of(own).unwrap_or_else(|| self.lists.insert_full(own.to_vec()).0) as Cell
    }

    fn ask<O: Value>(
        &mut self,
        prefix: &[Class],
        column: usize,
        oracle: &mut Oracle<O>,
    ) -> Result<Cell, Error> {
        let answer = oracle.ask(&[prefix, &self.columns[column]].concat())?;
        Ok(self.cell_of(&answer, column, oracle.answers()))
    }

    /// The cells of a word on all columns. The longest are asked first, since their answers may have the others'.
    fn row<O: Value>(
        &mut self,
        prefix: &[Class],
        oracle: &mut Oracle<O>,
    ) -> Result<Vec<(usize, Cell)>, Error> {
        let mut order = Vec::from_iter(0..self.columns.len());
        order.sort_by_key(|&column| std::cmp::Reverse(self.columns[column].len()));
        order.into_iter().map(|column| Ok((column, self.ask(prefix, column, oracle)?))).collect()
    }

    /// The number of a column, which is added if it is new.
    pub(super) fn column<O: Value>(
        &mut self,
        suffix: &[Class],
        oracle: &mut Oracle<O>,
    ) -> Result<usize, Error> {
        if let Some(known) = self.columns.get_index_of(suffix) {
            return Ok(known);
        }
        let mut cells = vec![UNKNOWN; self.access.len()];
        for (leaf, cell) in cells.iter_mut().enumerate().filter(|_| !self.is_sparse) {
            *cell = *oracle.ask(&self.word(leaf, None, suffix))?.last().unwrap_or(&0);
        }
        self.cells.push(cells);
        Ok(self.columns.insert_full(suffix.to_vec()).0)
    }

    pub(super) fn add_leaf<O: Value>(
        &mut self,
        access: Vec<Class>,
        known: &mut Vec<(usize, Cell)>,
        oracle: &mut Oracle<O>,
    ) -> Result<usize, Error> {
        oracle.budget.hold(8 * self.access.len() * self.columns.len())?;
        if !self.is_sparse {
            *known = self.row(&access, oracle)?;
        }
        let leaf = self.access.len();
        self.cells.iter_mut().for_each(|cells| cells.push(UNKNOWN));
        known.iter().for_each(|&(column, cell)| self.cells[column][leaf] = cell);
        self.access.push(access);
        self.edges.push(Vec::new());
        self.weights.push(1);
        self.total_weight += 1;
        Ok(leaf)
    }

    #[inline]
    fn fits(&self, known: &[(usize, Cell)], leaf: usize) -> bool {
        known
            .iter()
            .all(|&(column, cell)| self.cells[column][leaf] == cell || self.cells[column][leaf] == UNKNOWN)
    }

    /// Without a branch, which would be hard to predict.
    fn keep_fitting(&self, (column, cell): (usize, Cell), leaves: &mut Vec<usize>) {
        let (cells, mut kept) = (&self.cells[column], 0);
        for place in 0..leaves.len() {
            let leaf = leaves[place];
            leaves[kept] = leaf;
            kept += usize::from((cells[leaf] == cell) | (cells[leaf] == UNKNOWN));
        }
        leaves.truncate(kept);
    }

    /// Makes an edge and its leaf differ in the table, as they do on `suffix`. An older column is used if one will do.
    pub(super) fn separate<O: Value>(
        &mut self,
        source: usize,
        letter: Class,
        suffix: &[Class],
        oracle: &mut Oracle<O>,
    ) -> Result<(), Error> {
        let word = self.word(source, Some(letter), &[]);
        let Edge { mut known, leaf: Some(leaf), .. } = self.edges[source][letter.index()].clone() else {
            return Ok(());
        };
        if !self.is_sparse {
            known = self.row(&word, oracle)?;
        }
        if self.fits(&known, leaf) {
            let column = self.column(suffix, oracle)?;
            known.push((column, self.ask(&word, column, oracle)?));
            self.cells[column][leaf] = self.ask(&self.access[leaf].clone(), column, oracle)?;
        }
        self.edges[source][letter.index()].known = known;
        self.separated.push(leaf);
        Ok(())
    }

    /// Finds the leaf of an edge, by asking only cells that tell the remaining leaves apart. If none fits, the edge
    /// becomes one.
    pub(super) fn sift<O: Value>(
        &mut self,
        source: usize,
        letter: Class,
        oracle: &mut Oracle<O>,
    ) -> Result<(), Error> {
        if self.edges[source].is_empty() {
            self.edges[source].resize(oracle.alphabet().len(), Edge::default());
        }
        let (edge, separations) = (&self.edges[source][letter.index()], self.separated.len());
        let kept = edge.leaf.filter(|leaf| {
            !self.separated[edge.separations..].contains(leaf) || self.fits(&edge.known, *leaf)
        });
        let others = if kept.is_some() { edge.checked } else { 0 }..self.access.len();
        oracle.budget.spend(10 + 3 * others.len())?;
        if kept.is_some() && !others.clone().any(|leaf| self.fits(&edge.known, leaf)) {
            let edge = &mut self.edges[source][letter.index()];
            (edge.checked, edge.separations) = (others.end, separations);
            return Ok(());
        }
        let mut leaves = Vec::from_iter(others);
        edge.known.iter().for_each(|&cell| self.keep_fitting(cell, &mut leaves));
        leaves.extend(kept);
        let mut known = edge.known.clone();
        let word = self.word(source, Some(letter), &[]);
        // A Mealy machine's edge needs a query for its output in any case.
        let mut needs_query = oracle.answers() == Answers::Inputs && oracle.peek(&word).is_none();
        while let Some(column) =
            self.choose(&known, &leaves, source, std::mem::take(&mut needs_query), oracle)?
        {
            let answer = oracle.ask(&[&word[..], &self.columns[column]].concat())?;
            let before = known.len();
            self.learn_from(&answer, column, &mut known, oracle.answers());
            known[before..].iter().for_each(|&cell| self.keep_fitting(cell, &mut leaves));
        }
        let leaf = match leaves[..] {
            [] => self.add_leaf(word, &mut known, oracle)?,
            _ => leaves[0],
        };
        let old = std::mem::replace(
            &mut self.edges[source][letter.index()],
            Edge { known, leaf: Some(leaf), checked: self.access.len(), separations },
        );
        old.leaf.into_iter().for_each(|old| self.weights[old] -= 1);
        self.weights[leaf] += 1;
        self.total_weight += usize::from(old.leaf.is_none());
        Ok(())
    }

    /// Adds the cell of a column, and those of its prefixes if the answer has them.
    fn learn_from(
        &mut self,
        answer: &[OutputId],
        column: usize,
        known: &mut Vec<(usize, Cell)>,
        answers: Answers,
    ) {
        let length = self.columns[column].len();
        for shorter in 0..=if answers == Answers::Word { 0 } else { length } {
            let prefix = self.columns.get_index_of(&self.columns[column][..length - shorter]);
            if let Some(prefix) = prefix.filter(|&prefix| known.iter().all(|cell| cell.0 != prefix)) {
                known.push((prefix, self.cell_of(&answer[..answer.len() - shorter], prefix, answers)));
            }
        }
    }

    /// The column to ask next, if any is needed.
    fn choose<O: Value>(
        &mut self,
        known: &[(usize, Cell)],
        leaves: &[usize],
        source: usize,
        needs_query: bool,
        oracle: &mut Oracle<O>,
    ) -> Result<Option<usize>, Error> {
        if leaves.len() < 2 && !needs_query {
            return Ok(None);
        }
        let splits = |column: usize| {
            let mut cells =
                leaves.iter().map(|&leaf| self.cells[column][leaf]).filter(|&cell| cell != UNKNOWN);
            cells.next().is_some_and(|first| cells.any(|cell| cell != first))
        };
        if leaves.len() > FEW_LEAVES
            && let Some(&(column, weight)) = self.choices.get(known)
            && self.total_weight <= weight + weight / STALE_AFTER
            && splits(column)
        {
            return Ok(Some(column));
        }
        oracle.budget.spend(3 * leaves.len() * self.columns.len())?;
        let favourite = Some(source).filter(|_| self.is_sparse && leaves.len() <= FEW_LEAVES);
        let useful = (0..self.columns.len()).filter(|&column| leaves.len() < 2 || splits(column));
        let mut shares = Vec::new();
        let rated = |&column: &usize| {
            (
                self.weight_left(column, leaves, favourite, &mut shares),
                std::cmp::Reverse(self.columns[column].len()),
            )
        };
        let best = useful.min_by_key(rated);
        if leaves.len() > FEW_LEAVES {
            self.choices.extend(best.map(|column| (known.to_vec(), (column, self.total_weight))));
        }
        Ok(best)
    }

    /// The weight of the leaves that still fit after asking a column, summed over the leaves that the edge may be.
    fn weight_left(
        &self,
        column: usize,
        leaves: &[usize],
        favourite: Option<usize>,
        shares: &mut Vec<(Cell, u64, u64)>,
    ) -> u64 {
        shares.clear();
        for &leaf in leaves {
            let (cell, weight) = (self.cells[column][leaf], self.weights[leaf]);
            let odds = if Some(leaf) == favourite { weight * LOOP_WEIGHT } else { weight };
            match shares.iter_mut().find(|share| share.0 == cell) {
                Some(share) => (share.1, share.2) = (share.1 + weight, share.2 + odds),
                None => shares.push((cell, weight, odds)),
            }
        }
        let all: u64 = shares.iter().map(|share| share.1).sum();
        let unknown = shares.iter().find(|share| share.0 == UNKNOWN).map_or(0, |share| share.1);
        shares
            .iter()
            .map(|&(cell, weight, odds)| odds * if cell == UNKNOWN { all } else { weight + unknown })
            .sum()
    }

    /// A column on which two leaves differ.
    pub(super) fn separators(&self, first: usize, second: usize) -> impl Iterator<Item = &Vec<Class>> {
        let differs = move |cells: &Vec<Cell>| {
            cells[first] != cells[second] && ![cells[first], cells[second]].contains(&UNKNOWN)
        };
        self.columns
            .iter()
            .zip(&self.cells)
            .filter(move |(_, cells)| differs(cells))
            .map(|(suffix, _)| suffix)
    }
}
