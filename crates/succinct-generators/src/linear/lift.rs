//! From relations modulo primes to those over the rationals: Chinese remainders or digits, then rational
//! reconstruction. The result is a guess until the caller has verified it.

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use succinct_core::{Budget, Stop};
use succinct_monads::kernel::inverse_modulo;

use super::echelon::{Sparse, multiply};

/// The primes in the upper half below an even limit, descending.
pub(super) fn primes(limit: u64) -> impl Iterator<Item = u64> {
    (limit / 2..limit).rev().step_by(2).filter(|&candidate| primal_check::miller_rabin(candidate))
}

/// The entries of a column, by row.
pub(super) type Column = Vec<(usize, RBig)>;

pub(super) struct Lift {
    modulus: UBig,
    /// For each column, its entries by row.
    columns: Vec<Vec<(u32, UBig)>>,
    /// The primes or digits so far, and how many there are to be at the next reconstruction.
    parts: usize,
    due: usize,
}

impl Lift {
    pub(super) fn new(columns: usize) -> Self {
        Self { modulus: UBig::ONE, columns: vec![Vec::new(); columns], parts: 0, due: 1 }
    }

    pub(super) fn modulus(&self) -> &UBig {
        &self.modulus
    }

    pub(super) fn parts(&self) -> usize {
        self.parts
    }

    /// Takes in the columns modulo one more prime.
    pub(super) fn add_prime(
        &mut self,
        columns: &[Sparse],
        prime: u64,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let inverse = inverse_modulo(&self.modulus % prime, prime).expect("the primes are distinct");
        let digit =
            |value: &UBig, residue: u64| multiply(inverse, (residue + prime - value % prime) % prime, prime);
        self.add(columns, prime, digit, budget)
    }

    /// Takes in the next digit of each entry.
    pub(super) fn add_digits(
        &mut self,
        columns: &[Sparse],
        prime: u64,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        self.add(columns, prime, |_, digit| digit, budget)
    }

    fn add(
        &mut self,
        columns: &[Sparse],
        prime: u64,
        digit: impl Fn(&UBig, u64) -> u64,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let mut words = 0;
        for (own, column) in self.columns.iter_mut().zip(columns) {
            if !own.iter().map(|entry| entry.0).eq(column.iter().map(|entry| entry.0)) {
                own.extend(column.iter().map(|entry| (entry.0, UBig::ZERO)));
                own.sort_by_key(|entry| entry.0);
                own.dedup_by_key(|entry| entry.0);
            }
            let mut given = column.iter().peekable();
            for (row, value) in own.iter_mut() {
                *value += &self.modulus
                    * digit(value, given.next_if(|entry| entry.0 == *row).map_or(0, |entry| entry.1));
            }
            let added = own.len() * (8 + self.modulus.bit_len() / 64);
            words += added;
            budget.spend(5 * added)?;
            budget.hold(8 * words)?;
        }
        self.modulus *= prime;
        self.parts += 1;
        Ok(())
    }

    /// No reconstruction is tried before so many more parts have come.
    pub(super) fn wait_for(&mut self, parts: usize) {
        self.due = self.parts + parts;
    }

    /// For each column, its entries by row as the smallest fractions that fit all residues, if a try is due and there
    /// are such.
    pub(super) fn fractions(&mut self, budget: &mut Budget) -> Result<Option<Vec<Column>>, Stop> {
        if self.parts < self.due {
            return Ok(None);
        }
        self.wait_for(1 + self.parts / 4);
        // Leaving some bits unused makes it unlikely that too few primes give fractions at all.
        let limit = self.modulus.bit_len().saturating_sub(8) / 2;
        let words = 1 + limit / 32;
        let mut fractions = Vec::new();
        // Neighbours mostly share a denominator, and with it known the search below ends at once.
        let mut shared = UBig::ONE;
        for column in &self.columns {
            budget.spend(column.len() * (100 + 10 * words * words))?;
            let mut own = Vec::with_capacity(column.len());
            for (row, value) in column {
                let scaled = reconstruct(&(value * &shared % &self.modulus), &self.modulus, limit);
                let scaled = scaled
                    .map(|(top, bottom)| (top, bottom * &shared))
                    .filter(|(_, bottom)| bottom.bit_len() <= limit);
                let Some((top, bottom)) = scaled.or_else(|| reconstruct(value, &self.modulus, limit)) else {
                    return Ok(None);
                };
                shared = bottom.clone();
                own.push((*row as usize, RBig::from_parts(top, bottom)));
            }
            fractions.push(own);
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
    (bottom.bit_len() <= limit && (bottom.is_one() || (&bottom).gcd(modulus).is_one()))
        .then_some((top, bottom))
}
