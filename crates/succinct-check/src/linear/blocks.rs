//! Whether dense vectors span the whole space, by elimination in blocks modulo a prime below 2^23. Residues are whole
//! numbers of at most half the prime, so a float holds a sum of [`BLOCK`] products exactly.

use nalgebra::DMatrix;
use succinct_core::{Budget, Stop};

const BLOCK: usize = 256;
pub(super) const PRIME_LIMIT: u64 = 1 << 23;

fn reduce(number: f64, prime: f64) -> f64 {
    // Adding this pushes the fraction out.
    let shift = (3u64 << 51) as f64;
    number - (number * (1.0 / prime) + shift - shift) * prime
}

fn rows_of(matrix: &DMatrix<f64>, rows: &[usize]) -> DMatrix<f64> {
    let mut entries = Vec::with_capacity(rows.len() * matrix.ncols());
    for column in matrix.as_slice().chunks(matrix.nrows().max(1)) {
        entries.extend(rows.iter().map(|&row| column[row]));
    }
    DMatrix::from_vec(rows.len(), matrix.ncols(), entries)
}

/// A basis of a space in which vector `i` is 1 at pivot `i` and 0 at the other pivots.
struct Basis {
    pivots: Vec<usize>,
    /// The other coordinates, and a column with those of each vector.
    rest: Vec<usize>,
    entries: DMatrix<f64>,
}

impl Basis {
    /// The columns modulo the space, on the other coordinates.
    fn quotient(&self, columns: &DMatrix<f64>, prime: f64) -> DMatrix<f64> {
        let mut left = rows_of(columns, &self.rest);
        left.gemm(-1.0, &self.entries, &rows_of(columns, &self.pivots), 1.0);
        left.as_mut_slice().iter_mut().for_each(|entry| *entry = reduce(*entry, prime));
        left
    }

    /// That of the span of the columns: of the first half, and of the second modulo the first.
    fn of(columns: &DMatrix<f64>, prime: f64, inverse: &dyn Fn(f64) -> f64) -> Self {
        let all = 0..columns.nrows();
        let Some(first) = columns.iter().position(|&entry| entry != 0.0) else {
            return Self { pivots: Vec::new(), entries: DMatrix::zeros(all.len(), 0), rest: all.collect() };
        };
        if columns.ncols() == 1 {
            let (rest, factor) = (Vec::from_iter(all.filter(|&row| row != first)), inverse(columns[first]));
            let entries = rows_of(columns, &rest).map(|entry| reduce(entry * factor, prime));
            return Self { pivots: vec![first], rest, entries };
        }
        let half = columns.ncols() / 2;
        let early = Self::of(&columns.columns_range(..half).into_owned(), prime, inverse);
        let late =
            Self::of(&early.quotient(&columns.columns_range(half..).into_owned(), prime), prime, inverse);
        let entries = [late.quotient(&early.entries, prime).as_slice(), late.entries.as_slice()].concat();
        let pivots = Vec::from_iter(
            early.pivots.iter().copied().chain(late.pivots.iter().map(|&row| early.rest[row])),
        );
        let entries = DMatrix::from_vec(late.rest.len(), pivots.len(), entries);
        Self { pivots, rest: late.rest.iter().map(|&row| early.rest[row]).collect(), entries }
    }
}

/// The rank of vectors of residues below the prime. `inverse` inverts such a residue.
pub(super) fn rank(
    vectors: Vec<Vec<u32>>,
    prime: u64,
    inverse: &dyn Fn(u64) -> u64,
    budget: &mut Budget,
) -> Result<usize, Stop> {
    let length = vectors.first().map_or(0, Vec::len);
    let modulus = prime as f64;
    let inverse = |entry: f64| reduce(inverse(entry.rem_euclid(modulus) as u64) as f64, modulus);
    let mut bases: Vec<Basis> = Vec::new();
    let mut vectors = vectors.into_iter();
    while vectors.len() > 0 && bases.last().is_none_or(|last| !last.rest.is_empty()) {
        let [first, second] = [(); 2].map(|()| Vec::from_iter(vectors.by_ref().take(BLOCK / 2)));
        let modulo_all = |part: &[Vec<u32>], budget: &mut Budget| {
            let entries = part.iter().flatten().map(|&entry| reduce(entry.into(), modulus));
            bases.iter().try_fold(
                DMatrix::from_vec(length, part.len(), entries.collect()),
                |columns, basis| {
                    budget.spend(columns.len() * (1 + basis.pivots.len() / 48))?;
                    Ok(basis.quotient(&columns, modulus))
                },
            )
        };
        let (early, late) =
            budget.join(u64::MAX, |budget| modulo_all(&first, budget), |budget| modulo_all(&second, budget));
        let (early, late): (DMatrix<f64>, DMatrix<f64>) = (early?, late?);
        let block = DMatrix::from_vec(
            early.nrows(),
            early.ncols() + late.ncols(),
            [early.as_slice(), late.as_slice()].concat(),
        );
        budget.spend(30 * block.len())?;
        bases.push(Basis::of(&block, modulus, &inverse));
        budget.hold(bases.iter().map(|basis| 8 * basis.entries.len()).sum())?;
    }
    Ok(bases.iter().map(|basis| basis.pivots.len()).sum())
}
