//! The rank of a table of weights, by elimination modulo a prime. Over the rationals that can only underestimate
//! a rank, so the bound is sound.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use succinct_core::{Budget, Class, StateId, Stop};
use succinct_monads::{Vector, VectorSpace, WeightedAutomaton};

use crate::error::Halt;
use crate::words::Words;

/// Primes for the rationals, none of which the search uses.
const PRIMES: [u64; 3] = [(1 << 61) - 1, (1 << 60) - 93, (1 << 59) - 55];

/// The entries other than 0, by column.
type Sparse = Vec<(usize, u64)>;

/// The rank of the automaton's weights for each prefix followed by each suffix.
pub(crate) fn rank(
    automaton: &WeightedAutomaton,
    prefixes: &Words,
    suffixes: &Words,
    budget: &mut Budget,
) -> Result<usize, Halt> {
    let transposed = VectorSpace::transpose(automaton);
    let mut best = None;
    for prime in automaton.monad().field().modulus().map_or(PRIMES.to_vec(), |prime| vec![prime]) {
        let modulo = Modulo(prime);
        let Some(rows) = modulo.reached(automaton, prefixes, budget)? else { continue };
        let Some(columns) = modulo.reached(&transposed, suffixes, budget)? else { continue };
        let most = rows.len().min(columns.len()).min(automaton.state_count());
        best = best.max(Some(modulo.rank_of_product(rows, columns, automaton.state_count(), budget)?));
        // A prime may divide a determinant by chance.
        if best == Some(most) {
            break;
        }
    }
    best.ok_or_else(|| {
        Halt::Wrong("the result's denominators have every prime of the checker as a factor".to_owned())
    })
}

#[derive(Clone, Copy)]
struct Modulo(u64);

impl Modulo {
    fn times(self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.0)) as u64
    }

    /// By Fermat's little theorem.
    fn inverse(self, a: u64) -> u64 {
        (0..64).rev().fold(1, |power, bit| {
            self.times(self.times(power, power), if (self.0 - 2) >> bit & 1 == 1 { a } else { 1 })
        })
    }

    /// The sum of each factor times its vector.
    fn combine<'a>(
        self,
        parts: impl Iterator<Item = (u64, &'a Sparse)>,
        budget: &mut Budget,
    ) -> Result<Sparse, Stop> {
        let mut terms: Sparse = parts
            .flat_map(|(factor, vector)| {
                vector.iter().map(move |&(column, value)| (column, self.times(factor, value)))
            })
            .collect();
        budget.spend(20 + 5 * terms.len())?;
        terms.sort_by_key(|term| term.0);
        let sums = terms
            .chunk_by(|a, b| a.0 == b.0)
            .map(|run| (run[0].0, run.iter().fold(0, |sum, term| (sum + term.1) % self.0)));
        Ok(sums.filter(|term| term.1 != 0).collect())
    }

    /// The vector that each word reaches, unless the prime divides a denominator.
    fn reached(
        self,
        automaton: &WeightedAutomaton,
        words: &Words,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Sparse>>, Stop> {
        let sparse = |vector: &Vector| {
            vector
                .terms()
                .iter()
                .map(|(state, weight)| Some((state.index(), weight.residue(self.0)?)))
                .collect::<Option<Sparse>>()
        };
        let row = |state| {
            automaton
                .transitions(state)
                .map(|(class, target)| Some((class, sparse(target)?)))
                .collect::<Option<Vec<(Class, Sparse)>>>()
        };
        let rows = StateId::all(automaton.state_count()).map(row).collect::<Option<Vec<_>>>();
        let Some((rows, initial)) = rows.zip(sparse(automaton.initial())) else { return Ok(None) };
        let on = |state: usize, class: Class| {
            rows[state].binary_search_by_key(&class, |entry| entry.0).ok().map(|place| &rows[state][place].1)
        };
        let step = |vector: &Sparse, class| {
            self.combine(
                vector.iter().filter_map(|&(state, factor)| Some((factor, on(state, class)?))),
                budget,
            )
        };
        words.follow(initial, step).map(Some)
    }

    /// The table is the product of the rows and the columns, which are vectors over the states.
    fn rank_of_product(
        self,
        rows: Vec<Sparse>,
        columns: Vec<Sparse>,
        states: usize,
        budget: &mut Budget,
    ) -> Result<usize, Stop> {
        if self.rank(rows.clone(), states, budget)? == states {
            return self.rank(columns, states, budget);
        }
        let mut by_state = vec![Sparse::new(); states];
        for (column, vector) in columns.iter().enumerate() {
            for &(state, value) in vector {
                by_state[state].push((column, value));
            }
        }
        let product = |row: &Sparse| {
            self.combine(row.iter().map(|&(state, factor)| (factor, &by_state[state])), budget)
        };
        let table = rows.iter().map(product).collect::<Result<_, _>>()?;
        self.rank(table, columns.len(), budget)
    }

    fn rank(self, rows: Vec<Sparse>, width: usize, budget: &mut Budget) -> Result<usize, Stop> {
        if self.0 != 2 {
            return self.sparse_rank(rows, width, budget);
        }
        // Rows that fill up are far quicker as bits.
        let cells = rows.len() as u64 * width as u64;
        match budget.attempt(cells, |budget| self.sparse_rank(rows.clone(), width, budget))? {
            Some(rank) => Ok(rank),
            None => rank_of_bits(&rows, width, budget),
        }
    }

    /// Gaussian elimination. Short rows and rare columns go first, which keeps the rows sparse.
    fn sparse_rank(self, mut rows: Vec<Sparse>, width: usize, budget: &mut Budget) -> Result<usize, Stop> {
        let mut uses = vec![0usize; width];
        for &(column, _) in rows.iter().flatten() {
            uses[column] += 1;
        }
        rows.sort_by_key(Vec::len);
        // Each row of the basis has a 1 at its pivot, left out here, and a 0 at every earlier pivot.
        let mut basis: Vec<(usize, Sparse)> = Vec::new();
        let mut row_of: Vec<Option<usize>> = vec![None; width];
        let mut sum = vec![0u64; width];
        let mut entries = 0;
        for row in rows {
            let mut due: BinaryHeap<Reverse<usize>> =
                row.iter().filter_map(|term| row_of[term.0]).map(Reverse).collect();
            let mut touched: Vec<usize> = row.iter().map(|term| term.0).collect();
            for (column, value) in row {
                sum[column] = value;
            }
            while let Some(Reverse(next)) = due.pop() {
                let (pivot, known) = &basis[next];
                let value = std::mem::take(&mut sum[*pivot]);
                if value == 0 {
                    continue;
                }
                budget.spend(10 + 2 * known.len())?;
                for &(column, entry) in known {
                    if sum[column] == 0 {
                        touched.push(column);
                        due.extend(row_of[column].map(Reverse));
                    }
                    sum[column] = (sum[column] + self.times(self.0 - value, entry)) % self.0;
                }
            }
            let mut rest: Sparse = touched
                .into_iter()
                .map(|column| (column, std::mem::take(&mut sum[column])))
                .filter(|term| term.1 != 0)
                .collect();
            if let Some(place) = (0..rest.len()).min_by_key(|&place| uses[rest[place].0]) {
                let (pivot, leading) = rest.swap_remove(place);
                let inverse = self.inverse(leading);
                entries += rest.len();
                budget.hold(16 * entries)?;
                row_of[pivot] = Some(basis.len());
                basis.push((
                    pivot,
                    rest.into_iter().map(|(column, value)| (column, self.times(inverse, value))).collect(),
                ));
            }
        }
        Ok(basis.len())
    }
}

/// Gaussian elimination over GF(2), with 64 columns in a word.
fn rank_of_bits(rows: &[Sparse], width: usize, budget: &mut Budget) -> Result<usize, Stop> {
    let words = width.div_ceil(64);
    // For each column, the row of the basis whose first 1 is there.
    let mut basis: Vec<Option<Vec<u64>>> = vec![None; width];
    let mut rank = 0;
    for row in rows {
        let mut bits = vec![0u64; words];
        for &(column, _) in row {
            bits[column / 64] |= 1 << (column % 64);
        }
        let mut start = 0;
        while let Some(skipped) = bits[start..].iter().position(|&word| word != 0) {
            start += skipped;
            budget.spend(10 + (words - start) / 2)?;
            let first = 64 * start + bits[start].trailing_zeros() as usize;
            let Some(known) = &basis[first] else {
                basis[first] = Some(bits);
                rank += 1;
                break;
            };
            for (word, other) in bits[start..].iter_mut().zip(&known[start..]) {
                *word ^= other;
            }
        }
        budget.hold(8 * words * rank)?;
    }
    Ok(rank)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_rank_is_the_logarithm_of_the_size_of_the_span() {
        for seed in 0..300 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let rows: Vec<Vec<u64>> =
                (0..rng.usize(..7)).map(|_| (0..5).map(|_| rng.u64(..3) * rng.u64(..2)).collect()).collect();
            let mut span = crate::Set::from_iter([vec![0; 5]]);
            for row in rows.iter().chain(&rows) {
                let sums: Vec<Vec<u64>> = span
                    .iter()
                    .map(|known| known.iter().zip(row).map(|(a, b)| (a + b) % 3).collect())
                    .collect();
                span.extend(sums);
            }
            let sparse = rows
                .iter()
                .map(|row| row.iter().copied().enumerate().filter(|term| term.1 != 0).collect())
                .collect();
            assert_eq!(
                Modulo(3).rank(sparse, 5, &mut Budget::default()),
                Ok(span.len().ilog(3) as usize),
                "seed {seed}"
            );
        }
    }

    #[test]
    fn rows_as_bits_have_the_rank_of_sparse_rows() {
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let (width, rarity) = (rng.usize(1..150), rng.u32(1..100));
            let rows: Vec<Sparse> = (0..rng.usize(..150))
                .map(|_| (0..width).filter(|_| rng.u32(..=rarity) == 0).map(|column| (column, 1)).collect())
                .collect();
            let budget = &mut Budget::default();
            let by_bits = rank_of_bits(&rows, width, budget);
            assert_eq!(by_bits, Modulo(2).sparse_rank(rows, width, budget), "seed {seed}");
        }
    }
}
