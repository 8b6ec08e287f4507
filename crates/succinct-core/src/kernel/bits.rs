//! Dense sets, as rows of raw words.

use bitvec::vec::BitVec;

use crate::{Budget, Stop};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BitMatrix {
    bits: BitVec<u64>,
    rows: usize,
    columns: usize,
}

impl BitMatrix {
    pub fn new(rows: usize, columns: usize) -> Self {
        Self { bits: BitVec::from_vec(vec![0; rows * columns.div_ceil(64)]), rows, columns }
    }

    /// A matrix of zeros, if the budget has room for it.
    pub fn within(rows: usize, columns: usize, budget: &mut Budget) -> Result<Self, Stop> {
        let words = rows.saturating_mul(columns.div_ceil(64));
        budget.hold(words.saturating_mul(8))?;
        budget.spend(words)?;
        Ok(Self::new(rows, columns))
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.rows
    }

    pub fn is_empty(&self) -> bool {
        self.rows == 0
    }

    #[inline]
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The number of words in a row.
    #[inline]
    pub fn width(&self) -> usize {
        self.columns.div_ceil(64)
    }

    #[inline]
    pub fn row(&self, row: usize) -> &[u64] {
        &self.bits.as_raw_slice()[row * self.width()..][..self.width()]
    }

    #[inline]
    pub fn row_mut(&mut self, row: usize) -> &mut [u64] {
        let width = self.width();
        &mut self.bits.as_raw_mut_slice()[row * width..][..width]
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[u64]> + Clone {
        (0..self.rows).map(|row| self.row(row))
    }

    #[inline]
    pub fn get(&self, row: usize, column: usize) -> bool {
        contains(self.row(row), column)
    }

    #[inline]
    pub fn set(&mut self, row: usize, column: usize) {
        insert(self.row_mut(row), column);
    }

    pub fn push_row(&mut self, words: &[u64]) {
        debug_assert_eq!(words.len(), self.width());
        let mut all = std::mem::take(&mut self.bits).into_vec();
        all.extend_from_slice(words);
        self.bits = BitVec::from_vec(all);
        self.rows += 1;
    }

    pub fn select(&self, rows: impl IntoIterator<Item = usize>) -> Self {
        let mut selected = Self::new(0, self.columns);
        for row in rows {
            selected.push_row(self.row(row));
        }
        selected
    }

    pub fn transpose(&self) -> Self {
        let mut turned = Self::new(self.columns, self.rows);
        for (row, words) in self.rows().enumerate() {
            for column in ones(words) {
                turned.set(column, row);
            }
        }
        turned
    }
}

#[inline]
pub fn contains(set: &[u64], index: usize) -> bool {
    set[index / 64] >> (index % 64) & 1 == 1
}

#[inline]
pub fn insert(set: &mut [u64], index: usize) {
    set[index / 64] |= 1 << (index % 64);
}

#[inline]
pub fn remove(set: &mut [u64], index: usize) {
    set[index / 64] &= !(1 << (index % 64));
}

pub fn empty(universe: usize) -> Vec<u64> {
    vec![0; universe.div_ceil(64)]
}

pub fn full(universe: usize) -> Vec<u64> {
    let mut set = BitVec::<u64>::repeat(true, universe);
    set.set_uninitialized(false);
    set.into_vec()
}

pub fn collect(universe: usize, members: impl IntoIterator<Item = usize>) -> Vec<u64> {
    let mut set = empty(universe);
    for index in members {
        insert(&mut set, index);
    }
    set
}

/// The positions of the ones in a word, counted from `base`.
#[inline]
pub fn word_ones(base: usize, mut word: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(base + bit)
    })
}

#[inline]
pub fn ones(set: &[u64]) -> impl Iterator<Item = usize> + Clone {
    set.iter().enumerate().flat_map(|(index, &word)| word_ones(64 * index, word))
}

/// The members of both sets.
#[inline]
pub fn common<'a>(a: &'a [u64], b: &'a [u64]) -> impl Iterator<Item = usize> + Clone + 'a {
    a.iter().zip(b).enumerate().flat_map(|(index, (a, b))| word_ones(64 * index, a & b))
}

#[inline]
pub fn is_empty(set: &[u64]) -> bool {
    set.iter().all(|&word| word == 0)
}

#[inline]
pub fn is_subset(small: &[u64], large: &[u64]) -> bool {
    small.iter().zip(large).all(|(s, l)| s & !l == 0)
}

#[inline]
pub fn intersects(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).any(|(a, b)| a & b != 0)
}

#[inline]
pub fn unite(set: &mut [u64], other: &[u64]) {
    for (word, other) in set.iter_mut().zip(other) {
        *word |= other;
    }
}

#[inline]
pub fn intersect(set: &mut [u64], other: &[u64]) {
    for (word, other) in set.iter_mut().zip(other) {
        *word &= other;
    }
}

#[inline]
pub fn subtract(set: &mut [u64], other: &[u64]) {
    for (word, other) in set.iter_mut().zip(other) {
        *word &= !other;
    }
}

#[inline]
pub fn count(set: &[u64]) -> usize {
    count_common(set, set)
}

/// The size of the intersection, by the widest instructions that this processor has.
#[multiversion::multiversion(targets(
    "x86_64+avx512f+avx512vl+avx512vpopcntdq+popcnt",
    "x86_64+avx2+popcnt",
    "x86_64+popcnt"
))]
pub fn count_common(a: &[u64], b: &[u64]) -> usize {
    count_common_portable(a, b)
}

/// The same by the instructions that every processor has.
#[inline(always)]
pub fn count_common_portable(a: &[u64], b: &[u64]) -> usize {
    a.iter().zip(b).map(|(a, b)| (a & b).count_ones() as usize).sum()
}
