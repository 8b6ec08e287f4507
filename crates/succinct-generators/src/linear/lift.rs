//! From echelon forms modulo primes to the one over the rationals: Chinese remainders, then rational
//! reconstruction. The result is a guess until the caller has verified it.

use std::collections::BTreeMap;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use succinct_core::{Budget, Stop};
use succinct_monads::kernel::inverse_modulo;

use super::echelon::{Sparse, multiply};

/// The primes just below 2^62, descending.
pub(super) fn primes() -> impl Iterator<Item = u64> {
    (0..1u64 << 62).rev().step_by(2).filter(|&candidate| primal_check::miller_rabin(candidate))
}

/// The entries of a column, by row.
pub(super) type Column = Vec<(usize, RBig)>;

pub(super) struct Lift {
    modulus: UBig,
    /// The entries by column and row.
    entries: BTreeMap<(u32, u32), UBig>,
}

impl Lift {
    pub(super) fn new() -> Self {
        Self { modulus: UBig::ONE, entries: BTreeMap::new() }
    }

    /// Takes in the rows modulo one more prime.
    pub(super) fn add(
        &mut self,
        rows: &[(u32, Sparse)],
        prime: u64,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for (row, (_, rest)) in (0..).zip(rows) {
            for &(column, _) in rest {
                self.entries.entry((column, row)).or_default();
            }
        }
        let words = self.entries.len() * (8 + self.modulus.bit_len() / 64);
        budget.spend(5 * words)?;
        budget.hold(8 * words)?;
        let inverse = inverse_modulo(&self.modulus % prime, prime).expect("the primes are distinct");
        for (&(column, row), value) in &mut self.entries {
            let rest = &rows[row as usize].1;
            let residue =
                rest.binary_search_by_key(&column, |entry| entry.0).map_or(0, |place| rest[place].1);
            *value += &self.modulus * multiply(inverse, (residue + prime - &*value % prime) % prime, prime);
        }
        self.modulus *= prime;
        Ok(())
    }

    /// For each column, its entries by row as the smallest fractions that fit all residues, if there are such.
    pub(super) fn fractions(&self, columns: usize, budget: &mut Budget) -> Result<Option<Vec<Column>>, Stop> {
        // Leaving some bits unused makes it unlikely that too few primes give fractions at all.
        let limit = self.modulus.bit_len().saturating_sub(8) / 2;
        let words = 1 + limit / 32;
        let mut fractions = vec![Vec::new(); columns];
        // Neighbours mostly share a denominator, and with it known the search below ends at once.
        let mut shared = UBig::ONE;
        for (&(column, row), value) in &self.entries {
            budget.spend(100 + 10 * words * words)?;
            let scaled = reconstruct(&(value * &shared % &self.modulus), &self.modulus, limit);
            let scaled = scaled
                .map(|(top, bottom)| (top, bottom * &shared))
                .filter(|(_, bottom)| bottom.bit_len() <= limit);
            let Some((top, bottom)) = scaled.or_else(|| reconstruct(value, &self.modulus, limit)) else {
                return Ok(None);
            };
            shared = bottom.clone();
            fractions[column as usize].push((row as usize, RBig::from_parts(top, bottom)));
        }
        Ok(Some(fractions))
    }
}

/// The fraction with both parts of at most `limit` bits that is `value` modulo `modulus` (Wang).
fn reconstruct(value: &UBig, modulus: &UBig, limit: usize) -> Option<(IBig, UBig)> {
    let mut larger = (modulus.clone(), IBig::ZERO);
    let mut smaller = (value.clone(), IBig::ONE);
    while smaller.0.bit_len() > limit {
        let times = &larger.0 / &smaller.0;
        let next = (larger.0 - &times * &smaller.0, larger.1 - times * &smaller.1);
        (larger, smaller) = (smaller, next);
    }
    let top = IBig::from(smaller.0) * smaller.1.signum();
    let bottom = smaller.1.unsigned_abs();
    (bottom.bit_len() <= limit).then_some((top, bottom))
}
