//! The smallest space that holds the outputs, and is closed under putting a letter before the suffix. There is a search
//! for sparse vectors and one for dense ones, and both find the same suffixes.

use std::collections::VecDeque;

use rayon::prelude::*;
use succinct_core::kernel::{HashSet, Table};
use succinct_core::{Budget, Class, Stop, Words};

use super::dense_echelon::DenseEchelon;
use super::echelon::{Accumulator, Echelon, Sparse, multiply};
use super::residues::{DEPTH, Modulus};

/// Rows in which over one entry in so many is not zero are cheaper as dense ones.
const DENSE_FROM: usize = 10;

/// An automaton modulo a prime.
pub(super) struct Closure {
    pub(super) states: usize,
    pub(super) classes: usize,
    pub(super) prime: u64,
    pub(super) outputs: Sparse,
    /// The source, class, target and weight of each transition.
    pub(super) arcs: Vec<(u32, Class, u32, u64)>,
}

/// The reduced echelon form, and suffixes whose observations are a basis, shortest first.
pub(super) type Span = (Vec<(u32, Sparse)>, Words);

/// The transitions on one class.
enum Moves<R> {
    /// Each source, target and weight.
    Listed(Vec<(u32, u32, R)>),
    /// A row for each target.
    Matrix(Vec<R>),
}

impl Closure {
    /// `None` if the rows are dense, once `patience` is spent.
    pub(super) fn sparse(
        &self,
        mut echelon: impl Echelon,
        patience: u64,
        budget: &mut Budget,
    ) -> Result<Option<Span>, Stop> {
        let arcs = self
            .arcs
            .iter()
            .map(|&(source, class, target, weight)| (target as usize, (class, source, weight)));
        let arcs = Table::group(self.states, arcs);
        let due = budget.spent().saturating_add(patience);
        let mut suffixes = Words::default();
        let mut basis = VecDeque::new();
        let mut by_class = vec![Vec::new(); self.classes];
        let mut classes = Vec::new();
        let mut sum = Accumulator::new(self.states, self.prime);
        let mut candidates = vec![(None, self.outputs.clone())];
        loop {
            let mut tried = HashSet::default();
            for (way, vector) in &candidates {
                if suffixes.len() < self.states && tried.insert(vector) {
                    let left = echelon.insert(vector, budget)?;
                    if !left.is_empty() {
                        // Either one extends the basis, and the sparser is the cheaper to go on from.
                        basis.push_back((
                            suffixes.push(*way),
                            if left.len() < vector.len() { left } else { vector.clone() },
                        ));
                    }
                }
            }
            let Some((suffix, vector)) = basis.pop_front().filter(|_| suffixes.len() < self.states) else {
                return Ok(Some((echelon.into_rows(), suffixes.reversed())));
            };
            if budget.spent() > due
                && DENSE_FROM * echelon.entries() > suffixes.len() * (self.states - suffixes.len())
            {
                return Ok(None);
            }
            for (target, value) in vector {
                budget.spend(4 * arcs.row(target as usize).len())?;
                for &(class, source, weight) in arcs.row(target as usize) {
                    if by_class[class.index()].is_empty() {
                        classes.push(class);
                    }
                    by_class[class.index()].push((source, multiply(weight, value, self.prime)));
                }
            }
            classes.sort_unstable();
            let image = |class: Class| {
                for (source, value) in by_class[class.index()].drain(..) {
                    sum.add(source, value);
                }
                (Some((suffix, class)), sum.take())
            };
            candidates = classes.drain(..).map(image).collect();
        }
    }

    /// The classes that have transitions, each with the work of following them.
    fn moves<M: Modulus>(&self, modulus: M) -> Vec<(Class, Moves<M::Residue>, usize)> {
        let mut lists = vec![Vec::new(); self.classes];
        for &(source, class, target, weight) in &self.arcs {
            lists[class.index()].push((source, target, modulus.residue(weight)));
        }
        let cells = self.states * self.states;
        let moves = |(class, list): (Class, Vec<(u32, u32, M::Residue)>)| {
            if DENSE_FROM * list.len() < cells {
                let work = 2 * list.len();
                return (class, Moves::Listed(list), work);
            }
            let mut matrix = vec![M::Residue::default(); cells];
            for (source, target, weight) in list {
                matrix[target as usize * self.states + source as usize] = weight;
            }
            (class, Moves::Matrix(matrix), cells / M::PRODUCTS_PER_STEP.min(8))
        };
        Class::all(self.classes).zip(lists).filter(|(_, list)| !list.is_empty()).map(moves).collect()
    }

    pub(super) fn dense<M: Modulus>(&self, modulus: M, budget: &mut Budget) -> Result<Span, Stop> {
        let (states, zero) = (self.states, M::Residue::default());
        let moves = self.moves(modulus);
        let mut echelon = DenseEchelon::new(modulus, states);
        let mut suffixes = Words::default();
        // The vectors of the basis that still have images to try, and the first of those images.
        let (mut basis, mut next) = (VecDeque::new(), 0);
        let (mut ways, mut block) = (vec![None], vec![zero; states]);
        self.outputs.iter().for_each(|&(state, value)| block[state as usize] = modulus.residue(value));
        while !ways.is_empty() && !echelon.is_full() {
            let is_new = echelon.insert(&block, budget)?;
            for ((way, vector), _) in
                ways.into_iter().zip(block.chunks(states)).zip(is_new).filter(|(_, is_new)| *is_new)
            {
                basis.push_back((suffixes.push(way), vector.to_vec()));
            }
            let count = if echelon.is_full() { 0 } else { (basis.len() * moves.len() - next).min(DEPTH) };
            let tasks = Vec::from_iter(
                (next..next + count).map(|task| (&basis[task / moves.len()], &moves[task % moves.len()])),
            );
            budget.hold((basis.len() + count) * states * size_of::<M::Residue>())?;
            budget.spend(tasks.iter().map(|(_, (.., work))| states + work).sum())?;
            block.clear();
            block.resize(count * states, zero);
            // Each image comes out negated, which leaves the span as it is.
            let images = block.par_chunks_mut(states).zip(&tasks).with_min_len(DEPTH / 8);
            images.for_each(|(image, ((_, vector), (_, moves, _)))| match moves {
                Moves::Matrix(matrix) => modulus.subtract(image, vector, matrix, states),
                Moves::Listed(list) => {
                    for &(source, target, weight) in list {
                        image[source as usize] =
                            modulus.less(image[source as usize], weight, vector[target as usize]);
                    }
                }
            });
            ways = tasks.iter().map(|((suffix, _), (class, ..))| Some((*suffix, *class))).collect();
            basis.drain(..(next + count) / moves.len().max(1));
            next = (next + count) % moves.len().max(1);
        }
        Ok((echelon.sparse_rows(), suffixes.reversed()))
    }
}
