//! Gaussian elimination over GF(2), with 64 columns in a word.

use std::collections::BTreeMap;

use succinct_core::kernel::bits;
use succinct_core::{Budget, Stop};

use super::echelon::{Echelon, Sparse};

/// New rows are cleared from the old ones in blocks of this many.
const BLOCK: usize = 64;
/// A table has all the sums of this many rows.
const GROUP: usize = 8;

/// Rows as bits. A row has no word before that of its pivot, and words that have only pivots are skipped.
#[derive(Debug)]
pub struct BitEchelon {
    /// For each settled pivot, the rest of its row. It may still have entries at the pivots of `fresh`.
    rows: Vec<Option<Box<[u64]>>>,
    settled: Vec<u32>,
    /// The new pivots with their whole rows.
    fresh: Vec<(usize, Vec<u64>)>,
    /// The columns before this one are all settled pivots.
    first_free: usize,
}

/// Adds the last words of one row to those of another.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn add_ends(row: &mut [u64], other: &[u64], most: usize) -> usize {
    let count = most.min(row.len()).min(other.len());
    let start = row.len() - count;
    for (word, other) in row[start..].iter_mut().zip(&other[other.len() - count..]) {
        *word ^= other;
    }
    4 + count / 4
}

impl BitEchelon {
    /// The empty basis.
    pub fn new(columns: usize) -> Self {
        Self { rows: vec![None; columns], settled: Vec::new(), fresh: Vec::new(), first_free: 0 }
    }

    /// The most that the rows of so many columns take.
    pub(super) fn bytes(columns: usize) -> usize {
        columns.saturating_mul(columns) / 16
    }

    fn live_words(&self) -> usize {
        self.rows.len().div_ceil(64) - self.first_free / 64
    }

    /// Clears the fresh pivots from the settled rows, by tables of sums where many rows need them. Returns the work.
    fn settle(&mut self) -> usize {
        let (live, fresh) = (self.live_words(), std::mem::take(&mut self.fresh));
        // Most rows have none of the fresh pivots, so those are looked for a word at a time.
        let mut masks: BTreeMap<usize, u64> = BTreeMap::new();
        fresh.iter().for_each(|(pivot, _)| *masks.entry(pivot / 64).or_default() |= 1u64 << (pivot % 64));
        let masks = Vec::from_iter(masks.into_iter().rev());
        let mut places = vec![0u8; self.rows.len()];
        fresh.iter().zip(0..).for_each(|((pivot, _), place)| places[*pivot] = place);
        let selector = |&own: &u32| {
            let (row, skipped) = (self.rows[own as usize].as_deref().unwrap_or_default(), own as usize / 64);
            let words = masks.iter().take_while(|(word, _)| *word >= skipped);
            let pivots =
                words.flat_map(|&(word, mask)| bits::word_ones(64 * word, row[word - skipped] & mask));
            pivots.fold(0u64, |selector, pivot| selector | 1 << places[pivot])
        };
        let selectors = Vec::from_iter(self.settled.iter().map(selector));
        let mut work = selectors.len() * BLOCK;
        let additions: usize = selectors.iter().map(|selector| selector.count_ones() as usize).sum();
        let mut tables = Vec::new();
        for group in fresh.chunks(GROUP).filter(|_| additions > BLOCK << GROUP) {
            let mut sums = vec![0; live << group.len()];
            for index in 1..1usize << group.len() {
                sums.copy_within(
                    (index & (index - 1)) * live..((index & (index - 1)) + 1) * live,
                    index * live,
                );
                let sum = &mut sums[index * live..][..live];
                work += 2 * add_ends(sum, &group[index.trailing_zeros() as usize].1, live);
            }
            tables.push(sums);
        }
        for (&own, selector) in self.settled.iter().zip(selectors).filter(|&(_, selector)| selector != 0) {
            let row = self.rows[own as usize].as_deref_mut().unwrap_or_default();
            for (sums, index) in tables.iter().zip(selector.to_le_bytes()).filter(|&(_, index)| index != 0) {
                work += add_ends(row, &sums[usize::from(index) * live..][..live], live);
            }
            for index in bits::word_ones(0, selector).filter(|_| tables.is_empty()) {
                work += add_ends(row, &fresh[index].1, live);
            }
        }
        for (pivot, mut row) in fresh {
            bits::remove(&mut row, pivot);
            self.rows[pivot] = Some(row[pivot / 64..].into());
            self.settled.push(pivot as u32);
        }
        self.first_free += self.rows[self.first_free..].iter().take_while(|row| row.is_some()).count();
        work
    }
}

fn entries(row: &[u64], skipped: usize) -> Sparse {
    bits::ones(row).map(|column| ((skipped + column) as u32, 1)).collect()
}

impl Echelon for BitEchelon {
    fn insert(&mut self, vector: &[(u32, u64)], budget: &mut Budget) -> Result<Sparse, Stop> {
        let (mut left, live) = (bits::empty(self.rows.len()), self.live_words());
        let mut work = 50 + left.len() + BLOCK + vector.len();
        for &(column, _) in vector {
            match &self.rows[column as usize] {
                Some(row) => work += add_ends(&mut left, row, live),
                None => left[column as usize / 64] ^= 1 << (column % 64),
            }
        }
        for (pivot, row) in &self.fresh {
            work += if bits::contains(&left, *pivot) { add_ends(&mut left, row, live) } else { 0 };
        }
        let sparse = entries(&left, 0);
        if let Some(pivot) = sparse.first().map(|entry| entry.0 as usize) {
            for (_, row) in self.fresh.iter_mut().filter(|(_, row)| bits::contains(row, pivot)) {
                work += add_ends(row, &left, live);
            }
            self.fresh.push((pivot, left));
            work += if self.fresh.len() == BLOCK { self.settle() } else { 0 };
        }
        budget.spend(work + sparse.len()).map(|()| sparse)
    }

    fn entries(&self) -> usize {
        0
    }

    fn into_rows(mut self) -> Vec<(u32, Sparse)> {
        self.settle();
        let rows = (0..).zip(self.rows);
        rows.filter_map(|(pivot, row)| Some((pivot, entries(&row?, pivot as usize / 64 * 64)))).collect()
    }
}
