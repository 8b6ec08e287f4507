//! Gaussian elimination modulo a prime, one vector at a time, to reduced row echelon form.

use succinct_core::{Budget, Stop};
use succinct_monads::kernel::inverse_modulo;

/// The non-zero entries of a vector, by column.
pub type Sparse = Vec<(u32, u64)>;

/// A basis in which each row has a 1 in its first column, its *pivot*, and all other rows a 0.
pub trait Echelon {
    /// Adds a vector. Returns what is left of it after elimination, which is empty if it was in the span.
    fn insert(&mut self, vector: &[(u32, u64)], budget: &mut Budget) -> Result<Sparse, Stop>;

    /// The entries of the rows, or 0 if those cost nothing.
    fn entries(&self) -> usize;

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
        _ if prime >> 32 == 0 => a * b % prime,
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
        if 16 * self.touched.len() > self.values.len() {
            let mut entries = Vec::with_capacity(std::mem::take(&mut self.touched).len());
            entries.extend(
                (0..).zip(self.values.iter_mut().map(std::mem::take)).filter(|&(_, value)| value != 0),
            );
            return entries;
        }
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
    /// The lengths of the rows, and of those lists.
    entries: usize,
    uses: usize,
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
            uses: 0,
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
                self.uses += 1;
            }
            let value =
                add(known.map_or(0, |entry| entry.1), multiply(factor, value, self.prime), self.prime);
            merged.extend((value != 0).then_some((column, value)));
        }
        merged.extend(old);
        self.entries = self.entries + merged.len() - row.len() - 1;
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
                self.uses -= 1;
            }
            for &(column, _) in &rest {
                self.users[column as usize].push(pivot);
            }
            self.entries += rest.len();
            self.uses += rest.len();
            self.rows[pivot as usize] = Some(rest);
        }
        budget.hold(20 * self.entries + 4 * self.uses)?;
        budget.spend(work).map(|()| left)
    }

    fn entries(&self) -> usize {
        self.entries
    }

    fn into_rows(self) -> Vec<(u32, Sparse)> {
        (0..).zip(self.rows).filter_map(|(pivot, row)| Some((pivot, row?))).collect()
    }
}
