//! Gaussian elimination modulo a prime, one vector at a time, to reduced row echelon form.

use succinct_core::kernel::bits;
use succinct_core::{Budget, Stop};
use succinct_monads::kernel::inverse_modulo;

/// The non-zero entries of a vector, by column.
pub type Sparse = Vec<(u32, u64)>;

/// A basis in which each row has a 1 in its first column, its *pivot*, and all other rows a 0.
pub trait Echelon {
    /// Adds a vector. Returns what is left of it after elimination, which is empty if it was in the span.
    fn insert(&mut self, vector: &[(u32, u64)], budget: &mut Budget) -> Result<Sparse, Stop>;

    /// Each pivot with the rest of its row, by pivot.
    fn into_rows(self) -> Vec<(u32, Sparse)>;
}

#[inline]
pub(crate) fn multiply(a: u64, b: u64, prime: u64) -> u64 {
    // Automata made from DFAs have few weights other than 1 and -1.
    match a {
        1 => b,
        _ if b == 1 => a,
        _ if a == prime - 1 && b != 0 => prime - b,
        _ if b == prime - 1 && a != 0 => prime - a,
        _ => (u128::from(a) * u128::from(b) % u128::from(prime)) as u64,
    }
}

#[inline]
fn add(a: u64, b: u64, prime: u64) -> u64 {
    (a + b).min((a + b).wrapping_sub(prime))
}

/// A dense vector that remembers which entries were touched.
#[derive(Debug)]
pub(crate) struct Accumulator {
    prime: u64,
    values: Vec<u64>,
    touched: Vec<u32>,
}

impl Accumulator {
    pub(crate) fn new(columns: usize, prime: u64) -> Self {
        Self { prime, values: vec![0; columns], touched: Vec::new() }
    }

    #[inline]
    pub(crate) fn add(&mut self, column: u32, value: u64) {
        let slot = &mut self.values[column as usize];
        if *slot == 0 {
            self.touched.push(column);
        }
        *slot = add(*slot, value, self.prime);
    }

    pub(crate) fn take(&mut self) -> Sparse {
        let entries =
            self.touched.drain(..).map(|column| (column, std::mem::take(&mut self.values[column as usize])));
        let mut entries: Sparse = entries.filter(|&(_, value)| value != 0).collect();
        entries.sort_unstable();
        entries
    }
}

/// Rows as their non-zero entries, for any prime below 2^62.
#[derive(Debug)]
pub struct SparseEchelon {
    prime: u64,
    /// For each pivot, the rest of its row.
    rows: Vec<Option<Sparse>>,
    /// For each other column, the pivots whose rows may have an entry there.
    users: Vec<Vec<u32>>,
    entries: usize,
    sum: Accumulator,
}

impl SparseEchelon {
    /// The empty basis.
    pub fn new(columns: usize, prime: u64) -> Self {
        Self {
            prime,
            rows: vec![None; columns],
            users: vec![Vec::new(); columns],
            entries: 0,
            sum: Accumulator::new(columns, prime),
        }
    }

    /// Clears `pivot` from the row of `user`, and returns the work done.
    fn eliminate(&mut self, user: u32, pivot: u32, rest: &[(u32, u64)]) -> usize {
        let row = self.rows[user as usize].as_mut().expect("users are pivots");
        let Ok(place) = row.binary_search_by_key(&pivot, |entry| entry.0) else { return 10 };
        let factor = self.prime - row.remove(place).1;
        let mut merged = Vec::with_capacity(row.len() + rest.len());
        let mut old = row.iter().copied().peekable();
        for &(column, value) in rest {
            merged.extend(std::iter::from_fn(|| old.next_if(|entry| entry.0 < column)));
            let known = old.next_if(|entry| entry.0 == column);
            if known.is_none() {
                self.users[column as usize].push(user);
                self.entries += 1;
            }
            let value =
                add(known.map_or(0, |entry| entry.1), multiply(factor, value, self.prime), self.prime);
            merged.extend((value != 0).then_some((column, value)));
        }
        merged.extend(old);
        *row = merged;
        30 + row.len() + 3 * rest.len()
    }
}

impl Echelon for SparseEchelon {
    fn insert(&mut self, vector: &[(u32, u64)], budget: &mut Budget) -> Result<Sparse, Stop> {
        let prime = self.prime;
        let mut work = 30 + 3 * vector.len();
        for &(column, value) in vector {
            match &self.rows[column as usize] {
                Some(row) => {
                    for &(other, entry) in row {
                        self.sum.add(other, multiply(prime - value, entry, prime));
                    }
                    work += 2 * row.len();
                }
                None => self.sum.add(column, value),
            }
        }
        let left = self.sum.take();
        if let Some((&(pivot, leading), rest)) = left.split_first() {
            let inverse = inverse_modulo(leading, prime).expect("the modulus is prime");
            let rest: Sparse =
                rest.iter().map(|&(column, value)| (column, multiply(inverse, value, prime))).collect();
            for user in std::mem::take(&mut self.users[pivot as usize]) {
                work += self.eliminate(user, pivot, &rest);
                self.entries -= 1;
            }
            for &(column, _) in &rest {
                self.users[column as usize].push(pivot);
            }
            self.entries += rest.len();
            self.rows[pivot as usize] = Some(rest);
        }
        budget.hold(24 * self.entries)?;
        budget.spend(work).map(|()| left)
    }

    fn into_rows(self) -> Vec<(u32, Sparse)> {
        (0..).zip(self.rows).filter_map(|(pivot, row)| Some((pivot, row?))).collect()
    }
}

/// Rows as bits, for GF(2).
#[derive(Debug)]
pub struct BitEchelon {
    /// For each pivot, its whole row.
    rows: Vec<Option<Vec<u64>>>,
}

impl BitEchelon {
    /// The empty basis.
    pub fn new(columns: usize) -> Self {
        Self { rows: vec![None; columns] }
    }
}

fn xor(row: &mut [u64], other: &[u64]) {
    for (word, other) in row.iter_mut().zip(other) {
        *word ^= other;
    }
}

fn entries(row: &[u64]) -> impl Iterator<Item = (u32, u64)> {
    bits::ones(row).map(|column| (column as u32, 1))
}

impl Echelon for BitEchelon {
    fn insert(&mut self, vector: &[(u32, u64)], budget: &mut Budget) -> Result<Sparse, Stop> {
        let mut left = bits::collect(self.rows.len(), vector.iter().map(|entry| entry.0 as usize));
        let mut added = 1 + vector.len();
        for row in vector.iter().filter_map(|entry| self.rows[entry.0 as usize].as_ref()) {
            xor(&mut left, row);
        }
        let sparse: Sparse = entries(&left).collect();
        let width = left.len();
        if let Some(&(pivot, _)) = sparse.first() {
            for row in self.rows[..pivot as usize]
                .iter_mut()
                .flatten()
                .filter(|row| bits::contains(row, pivot as usize))
            {
                xor(row, &left);
                added += 1;
            }
            self.rows[pivot as usize] = Some(left);
            added += 128;
        }
        budget.spend(added * (2 + width / 2)).map(|()| sparse)
    }

    fn into_rows(self) -> Vec<(u32, Sparse)> {
        (0..)
            .zip(self.rows)
            .filter_map(|(pivot, row)| Some((pivot, entries(&row?).skip(1).collect())))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Gauss-Jordan elimination on a dense matrix, as in any textbook.
    fn textbook(mut matrix: Vec<Vec<u64>>, columns: usize, prime: u64) -> Vec<(u32, Sparse)> {
        let mut pivots = Vec::new();
        for column in 0..columns {
            let Some(found) = (pivots.len()..matrix.len()).find(|&row| matrix[row][column] != 0) else {
                continue;
            };
            let inverse = (1..prime).find(|x| x * matrix[found][column] % prime == 1).unwrap();
            let unit: Vec<u64> = matrix.remove(found).iter().map(|x| x * inverse % prime).collect();
            for row in &mut matrix {
                *row = row.iter().zip(&unit).map(|(x, u)| (x + (prime - row[column]) * u) % prime).collect();
            }
            matrix.insert(pivots.len(), unit);
            pivots.push(column as u32);
        }
        pivots.into_iter().zip(matrix).map(|(pivot, row)| (pivot, sparse(&row)[1..].to_vec())).collect()
    }

    fn sparse(row: &[u64]) -> Sparse {
        (0..).zip(row.iter().copied()).filter(|entry| entry.1 != 0).collect()
    }

    fn rows(mut echelon: impl Echelon, matrix: &[Vec<u64>]) -> Vec<(u32, Sparse)> {
        for row in matrix {
            echelon.insert(&sparse(row), &mut Budget::default()).unwrap();
        }
        echelon.into_rows()
    }

    #[test]
    fn both_forms_agree_with_the_textbook() {
        for seed in 0..600 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let prime = [2, 3, 101][seed as usize % 3];
            let columns = rng.usize(1..80);
            let matrix: Vec<Vec<u64>> = (0..rng.usize(..20))
                .map(|_| (0..columns).map(|_| rng.u64(..prime) * u64::from(rng.u8(..4) == 0)).collect())
                .collect();
            let expected = textbook(matrix.clone(), columns, prime);
            assert_eq!(rows(SparseEchelon::new(columns, prime), &matrix), expected, "seed {seed}");
            if prime == 2 {
                assert_eq!(rows(BitEchelon::new(columns), &matrix), expected, "seed {seed}");
            }
        }
    }
}
