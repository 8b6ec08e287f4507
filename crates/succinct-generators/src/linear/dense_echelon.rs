//! Gaussian elimination on dense rows, a block at a time, so that nearly all of it is products of matrices.

use rayon::prelude::*;
use succinct_core::{Budget, Stop};
use succinct_monads::kernel::inverse_modulo;

use super::echelon::Sparse;
use super::residues::{DEPTH, Modulus};

/// Some rows of the basis, on the free columns alone.
struct Panel<R> {
    pivots: Vec<usize>,
    rows: Vec<R>,
}

/// A reduced row echelon form. With `r` rows it holds `r` times `columns - r` entries.
pub(super) struct DenseEchelon<M: Modulus> {
    modulus: M,
    columns: usize,
    /// The columns that are no pivots.
    free: Vec<usize>,
    panels: Vec<Panel<M::Residue>>,
}

/// Some columns of a matrix.
pub(super) fn select<R: Copy>(rows: &[R], width: usize, columns: &[usize]) -> Vec<R> {
    let mut selected = Vec::with_capacity(rows.len() / width * columns.len());
    for row in rows.chunks_exact(width) {
        selected.extend(columns.iter().map(|&column| row[column]));
    }
    selected
}

/// Clears the pivots of `source` from `target`. A row without a pivot is zero, so any factor will do for it.
fn clear<M: Modulus>(
    modulus: M,
    target: &mut [M::Residue],
    source: &[M::Residue],
    pivots: &[Option<usize>],
) -> usize {
    if pivots.iter().all(Option::is_none) {
        return 0;
    }
    let width = source.len() / pivots.len();
    let factors = select(target, width, &Vec::from_iter(pivots.iter().map(|pivot| pivot.unwrap_or(0))));
    modulus.subtract_product(target, &factors, source, width)
}

/// Brings rows into reduced form, by halves. A row that depends on earlier ones becomes zero, and has no pivot.
fn eliminate<M: Modulus>(
    modulus: M,
    rows: &mut [M::Residue],
    width: usize,
    work: &mut usize,
) -> Vec<Option<usize>> {
    let zero = M::Residue::default();
    if rows.iter().all(|&entry| entry == zero) {
        return vec![None; rows.len() / width];
    }
    if rows.len() == width {
        let pivot = rows.iter().position(|&entry| entry != zero).unwrap_or(0);
        let inverse =
            inverse_modulo(modulus.value(rows[pivot]), modulus.prime()).expect("the modulus is prime");
        let negated = modulus.residue(modulus.prime() - inverse);
        rows.iter_mut().for_each(|entry| *entry = modulus.less(zero, *entry, negated));
        return vec![Some(pivot)];
    }
    let (top, bottom) = rows.split_at_mut(rows.len() / width / 2 * width);
    let upper = eliminate(modulus, top, width, work);
    *work += clear(modulus, bottom, top, &upper);
    let lower = eliminate(modulus, bottom, width, work);
    *work += clear(modulus, top, bottom, &lower);
    [upper, lower].concat()
}

impl<M: Modulus> DenseEchelon<M> {
    pub(super) fn new(modulus: M, columns: usize) -> Self {
        Self { modulus, columns, free: (0..columns).collect(), panels: Vec::new() }
    }

    pub(super) fn is_full(&self) -> bool {
        self.free.is_empty()
    }

    /// Adds whole rows, in order. Says of each whether it was outside the span.
    pub(super) fn insert(&mut self, vectors: &[M::Residue], budget: &mut Budget) -> Result<Vec<bool>, Stop> {
        let (modulus, width) = (self.modulus, self.free.len());
        if width == 0 {
            return Ok(vec![false; vectors.len() / self.columns.max(1)]);
        }
        let mut left = select(vectors, self.columns, &self.free);
        for panel in &self.panels {
            let factors = select(vectors, self.columns, &panel.pivots);
            budget.spend(modulus.subtract_product(&mut left, &factors, &panel.rows, width))?;
        }
        let mut work = left.len();
        let pivots = eliminate(modulus, &mut left, width, &mut work);
        budget.spend(work)?;
        let places = Vec::from_iter(pivots.iter().flatten().copied());
        if !places.is_empty() {
            let rows = left.chunks_exact(width).zip(&pivots).filter(|(_, pivot)| pivot.is_some());
            self.add(&Vec::from_iter(rows.map(|(row, _)| row)).concat(), &places, budget)?;
        }
        Ok(pivots.iter().map(Option::is_some).collect())
    }

    /// Takes in reduced rows, whose pivots are at these places among the free columns.
    fn add(&mut self, rows: &[M::Residue], places: &[usize], budget: &mut Budget) -> Result<(), Stop> {
        let (modulus, width) = (self.modulus, self.free.len());
        let mut is_free = vec![true; width];
        places.iter().for_each(|&place| is_free[place] = false);
        let kept = Vec::from_iter((0..width).filter(|&place| is_free[place]));
        let entries = (self.columns - kept.len()) * kept.len();
        budget.hold(entries * size_of::<M::Residue>())?;
        let rows = select(rows, width, &kept);
        let update = |panel: &mut Panel<M::Residue>| {
            let factors = select(&panel.rows, width, places);
            panel.rows = select(&panel.rows, width, &kept);
            modulus.subtract_product(&mut panel.rows, &factors, &rows, kept.len())
        };
        budget.spend(entries / 2 + self.panels.par_iter_mut().map(update).sum::<usize>())?;
        let pivots = places.iter().map(|&place| self.free[place]);
        match self.panels.last_mut().filter(|last| last.pivots.len() + places.len() <= DEPTH) {
            Some(last) => {
                last.pivots.extend(pivots);
                last.rows.extend(rows);
            }
            None => self.panels.push(Panel { pivots: pivots.collect(), rows }),
        }
        self.free = kept.iter().map(|&place| self.free[place]).collect();
        Ok(())
    }

    /// Each pivot with its entries in the free columns, by pivot.
    pub(super) fn rows(&self) -> Vec<(usize, &[M::Residue])> {
        let width = self.free.len();
        let mut rows = Vec::new();
        for panel in &self.panels {
            rows.extend(
                panel
                    .pivots
                    .iter()
                    .enumerate()
                    .map(|(row, &pivot)| (pivot, &panel.rows[row * width..][..width])),
            );
        }
        rows.sort_unstable_by_key(|row| row.0);
        rows
    }

    /// The same as [`Echelon::into_rows`](super::echelon::Echelon::into_rows).
    pub(super) fn sparse_rows(&self) -> Vec<(u32, Sparse)> {
        let sparse = |row: &[M::Residue]| {
            let entries = self.free.iter().zip(row).filter(|(_, entry)| **entry != M::Residue::default());
            entries.map(|(&column, &entry)| (column as u32, self.modulus.value(entry))).collect()
        };
        self.rows().into_iter().map(|(pivot, row)| (pivot as u32, sparse(row))).collect()
    }
}
