//! Products of dense matrices modulo a prime, with the reduction delayed. A matrix is its rows, one after the other.

use nalgebra::{DMatrixView, DMatrixViewMut};
use rayon::prelude::*;

use super::echelon::multiply;

/// The products that a sum may have before it is reduced.
pub(super) const DEPTH: usize = 256;
/// With fewer products than this, waking another thread costs more than it saves.
const PARALLEL_FROM: usize = 1 << 21;

pub(super) trait Modulus: Copy + Send + Sync {
    type Residue: Copy + Default + PartialEq + Send + Sync;

    /// The products in a dense matrix that make one step of work.
    const PRODUCTS_PER_STEP: usize;

    fn prime(self) -> u64;

    fn residue(self, value: u64) -> Self::Residue;

    fn value(self, residue: Self::Residue) -> u64;

    /// `own` less `a` times `b`.
    fn less(self, own: Self::Residue, a: Self::Residue, b: Self::Residue) -> Self::Residue;

    /// Subtracts `a` times `b` from `c`. The rows of `b` and `c` have `width` entries, and no matrix is empty.
    fn subtract(self, c: &mut [Self::Residue], a: &[Self::Residue], b: &[Self::Residue], width: usize);

    /// The same on all threads, for any matrices. Returns the work, which does not depend on the threads.
    fn subtract_product(
        self,
        c: &mut [Self::Residue],
        a: &[Self::Residue],
        b: &[Self::Residue],
        width: usize,
    ) -> usize {
        let factors = nonzero(a);
        if factors == 0 || width == 0 {
            return a.len();
        }
        let (rows, depth) = (c.len() / width, b.len() / width);
        if factors * width < PARALLEL_FROM {
            self.subtract(c, a, b, width);
        } else {
            let share = rows.div_ceil(rayon::current_num_threads());
            let parts = c.par_chunks_mut(share * width).zip(a.par_chunks(share * depth));
            parts.for_each(|(c, a)| self.subtract(c, a, b, width));
        }
        a.len() + a.len().min(SPARSE * factors) * width / Self::PRODUCTS_PER_STEP
    }
}

/// A matrix in which under one entry in so many is not zero is multiplied entry by entry.
const SPARSE: usize = 6;

fn nonzero<R: Default + PartialEq>(entries: &[R]) -> usize {
    entries.iter().filter(|&entry| *entry != R::default()).count()
}

/// A prime below 2^23. A residue is a whole number of at most half of it, so [`DEPTH`] products add up exactly in an `f64`.
#[derive(Clone, Copy)]
pub(super) struct Small {
    prime: f64,
    inverse: f64,
}

impl Small {
    pub(super) const LIMIT: u64 = 1 << 23;

    pub(super) fn new(prime: u64) -> Self {
        Self { prime: prime as f64, inverse: 1.0 / prime as f64 }
    }

    /// For a whole number below 2^53 that is under 2^51 times the prime.
    #[inline(always)]
    pub(super) fn reduce(self, number: f64) -> f64 {
        // Adding this pushes the fraction out, and so rounds without a call.
        const SHIFT: f64 = (3u64 << 51) as f64;
        number - (number * self.inverse + SHIFT - SHIFT) * self.prime
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn reduce_all(modulus: Small, entries: &mut [f64]) {
    entries.iter_mut().for_each(|entry| *entry = modulus.reduce(*entry));
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn subtract_from_row(modulus: Small, row: &mut [f64], factors: &[f64], b: &[f64]) {
    let mut terms = 0;
    for (&factor, other) in
        factors.iter().zip(b.chunks_exact(row.len())).filter(|(factor, _)| **factor != 0.0)
    {
        row.iter_mut().zip(other).for_each(|(entry, other)| *entry -= factor * other);
        terms = (terms + 1) % DEPTH;
        if terms == 0 {
            reduce_all(modulus, row);
        }
    }
    if terms > 0 {
        reduce_all(modulus, row);
    }
}

/// Subtracts columns `first..` of `a`, times `b`, from `c`, without reducing.
pub(super) fn subtract_plainly(c: &mut [f64], a: &[f64], first: usize, b: &[f64], width: usize) {
    // nalgebra reads by columns, so it sees each matrix transposed.
    let (rows, depth) = (c.len() / width, b.len() / width);
    let a = DMatrixView::from_slice(a, a.len() / rows, rows);
    let b = DMatrixView::from_slice(b, width, depth);
    DMatrixViewMut::from_slice(c, width, rows).gemm(-1.0, &b, &a.rows(first, depth), 1.0);
}

impl Modulus for Small {
    type Residue = f64;

    const PRODUCTS_PER_STEP: usize = 32;

    fn prime(self) -> u64 {
        self.prime as u64
    }

    fn residue(self, value: u64) -> f64 {
        self.reduce(value as f64)
    }

    fn value(self, residue: f64) -> u64 {
        (if residue < 0.0 { residue + self.prime } else { residue }) as u64
    }

    #[inline]
    fn less(self, own: f64, a: f64, b: f64) -> f64 {
        self.reduce(own - a * b)
    }

    fn subtract(self, c: &mut [f64], a: &[f64], b: &[f64], width: usize) {
        let (rows, depth) = (c.len() / width, b.len() / width);
        if rows.min(depth).min(width) < 8 || SPARSE * nonzero(a) < a.len() {
            let pairs = c.chunks_exact_mut(width).zip(a.chunks_exact(depth));
            return pairs.for_each(|(row, factors)| subtract_from_row(self, row, factors, b));
        }
        for (index, part) in b.chunks(DEPTH * width).enumerate() {
            subtract_plainly(c, a, index * DEPTH, part, width);
            reduce_all(self, c);
        }
    }
}

/// Any prime below 2^62, in plain integers.
#[derive(Clone, Copy)]
pub(super) struct Wide(pub(super) u64);

impl Modulus for Wide {
    type Residue = u64;

    const PRODUCTS_PER_STEP: usize = 1;

    fn prime(self) -> u64 {
        self.0
    }

    fn residue(self, value: u64) -> u64 {
        value
    }

    fn value(self, residue: u64) -> u64 {
        residue
    }

    fn less(self, own: u64, a: u64, b: u64) -> u64 {
        (own + self.0 - multiply(a, b, self.0)) % self.0
    }

    fn subtract(self, c: &mut [u64], a: &[u64], b: &[u64], width: usize) {
        let prime = u128::from(self.0);
        let wrap = ((u128::MAX % prime + 1) % prime) as u64;
        let mut sums = vec![(0u128, 0u64); width];
        for (row, factors) in c.chunks_exact_mut(width).zip(a.chunks_exact(b.len() / width)) {
            for (&factor, other) in
                factors.iter().zip(b.chunks_exact(width)).filter(|(factor, _)| **factor != 0)
            {
                for ((sum, wraps), &other) in sums.iter_mut().zip(other) {
                    let (next, has_wrapped) = sum.overflowing_add(u128::from(factor) * u128::from(other));
                    (*sum, *wraps) = (next, *wraps + u64::from(has_wrapped));
                }
            }
            for (entry, (sum, wraps)) in row.iter_mut().zip(sums.iter_mut().map(std::mem::take)) {
                if (sum, wraps) != (0, 0) {
                    *entry = self.less(self.less(*entry, (sum % prime) as u64, 1), wraps % self.0, wrap);
                }
            }
        }
    }
}
