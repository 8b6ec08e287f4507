//! The rank of a table of weights, by elimination modulo a prime. Over the rationals that can only underestimate
//! a rank, so the bound is sound.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use succinct_core::{Budget, Class, StateId, Stop};
use succinct_monads::{Vector, VectorSpace, WeightedAutomaton};

use super::blocks;
use crate::error::Halt;
use crate::words::Words;

/// Primes for the rationals, none of which the search uses.
const PRIMES: [u64; 3] = [(1 << 61) - 1, (1 << 60) - 93, (1 << 59) - 55];

/// The prime for dense vectors. Should it divide a determinant, the others decide.
const SMALL_PRIME: u64 = 8_000_009;
/// Vectors with more than one entry in so many are dense, if they have this many entries in all.
const DENSE_FROM: [usize; 2] = [8, 1 << 14];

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
    let own = automaton.monad().field().modulus();
    let modulo = Modulo(own.unwrap_or(SMALL_PRIME));
    // Two maps that are both onto have a product of full rank.
    if modulo.spans(automaton, prefixes, budget)? && modulo.spans(&transposed, suffixes, budget)? {
        return Ok(automaton.state_count());
    }
    let mut best = None;
    for prime in own.map_or(PRIMES.to_vec(), |prime| vec![prime]) {
        let modulo = Modulo(prime);
        let Some((ours, theirs)) = modulo.residues(automaton).zip(modulo.residues(&transposed)) else {
            continue;
        };
        let rows = modulo.reached(&ours, prefixes, false, budget)?;
        let columns = modulo.reached(&theirs, suffixes, false, budget)?;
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

/// An automaton modulo a prime.
struct Residues {
    initial: Sparse,
    rows: Vec<Vec<(Class, Sparse)>>,
}

impl Residues {
    fn on(&self, state: usize, class: Class) -> Option<&Sparse> {
        self.rows[state]
            .binary_search_by_key(&class, |entry| entry.0)
            .ok()
            .map(|place| &self.rows[state][place].1)
    }
}

#[derive(Clone, Copy)]
struct Modulo(u64);

impl Modulo {
    fn times(self, a: u64, b: u64) -> u64 {
        if self.0 >> 32 == 0 {
            return a * b % self.0;
        }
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

    /// `None` if the prime divides a denominator.
    fn residues(self, automaton: &WeightedAutomaton) -> Option<Residues> {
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
        let rows = StateId::all(automaton.state_count()).map(row).collect::<Option<_>>()?;
        Some(Residues {
            initial: sparse(automaton.initial())?.into_iter().filter(|term| term.1 != 0).collect(),
            rows,
        })
    }

    /// The vector that each word reaches. If they `must_be_sparse` and are not, they count as too large.
    fn reached(
        self,
        automaton: &Residues,
        words: &Words,
        must_be_sparse: bool,
        budget: &mut Budget,
    ) -> Result<Vec<Sparse>, Stop> {
        let (mut entries, mut cells) = (0, 0);
        words.follow(automaton.initial.clone(), |vector: &Sparse, class| {
            (entries, cells) = (entries + vector.len(), cells + automaton.rows.len());
            if must_be_sparse && entries > DENSE_FROM[1].max(cells / DENSE_FROM[0]) {
                return Err(Stop::Effort);
            }
            self.combine(
                vector.iter().filter_map(|&(state, factor)| Some((factor, automaton.on(state, class)?))),
                budget,
            )
        })
    }

    /// The same as dense vectors, for a small prime.
    fn reached_densely(
        self,
        automaton: &Residues,
        words: &Words,
        budget: &mut Budget,
    ) -> Result<Vec<Vec<u32>>, Stop> {
        let mut start = vec![0; automaton.rows.len()];
        automaton.initial.iter().for_each(|&(state, value)| start[state] = value as u32);
        words.follow(start, |vector: &Vec<u32>, class| {
            let (mut sums, mut terms) = (vec![0u64; vector.len()], 0);
            // There are too few states for a sum to overflow.
            for (state, &factor) in vector.iter().enumerate() {
                for &(target, weight) in automaton.on(state, class).into_iter().flatten() {
                    sums[target] += u64::from(factor) * weight;
                    terms += 1;
                }
            }
            budget.spend(4 * vector.len() + terms)?;
            Ok(sums.into_iter().map(|sum| (sum % self.0) as u32).collect())
        })
    }

    /// Whether the words reach vectors that span all states.
    fn spans(self, automaton: &WeightedAutomaton, words: &Words, budget: &mut Budget) -> Result<bool, Stop> {
        let states = automaton.state_count();
        let Some(residues) = self.residues(automaton).filter(|_| words.len() >= states) else {
            return Ok(false);
        };
        let bytes = states.saturating_mul(4 * words.len());
        let may_be_dense = (3..blocks::PRIME_LIMIT).contains(&self.0) && budget.hold(bytes).is_ok();
        let sparse_rank = |budget: &mut Budget| {
            self.rank(self.reached(&residues, words, may_be_dense, budget)?, states, budget)
        };
        if !may_be_dense {
            return Ok(sparse_rank(budget)? == states);
        }
        // Sparse rows get about the work that dense ones would take.
        let work = (states as u64).pow(2) * (10 + states as u64 / 100);
        let rank = match budget.attempt(work.min(budget.left() / 4), sparse_rank)? {
            Some(rank) => rank,
            None => blocks::rank(
                self.reached_densely(&residues, words, budget)?,
                self.0,
                &|own| self.inverse(own),
                budget,
            )?,
        };
        Ok(rank == states)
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
    fn blocks_have_the_rank_of_sparse_rows() {
        let edges = [(255, 256), (256, 257), (290, 270), (129, 300)];
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let modulo = Modulo([SMALL_PRIME, 3][seed as usize / 2 % 2]);
            let (count, width) =
                edges.get(seed as usize).copied().unwrap_or((rng.usize(..30), rng.usize(1..30)));
            let rarity = if count > 30 { 1 } else { rng.u32(1..12) };
            let mut rows: Vec<Vec<u32>> = (0..count)
                .map(|_| {
                    (0..width)
                        .map(|_| rng.u32(..modulo.0 as u32) * u32::from(rng.u32(..rarity) == 0))
                        .collect()
                })
                .collect();
            rows.extend(rows.first().cloned());
            let sparse = rows.iter().map(|row| {
                row.iter().map(|&own| own.into()).enumerate().filter(|term| term.1 != 0).collect()
            });
            let budget = &mut Budget::default();
            let expected = modulo.sparse_rank(sparse.collect(), width, budget);
            assert_eq!(
                blocks::rank(rows, modulo.0, &|own| modulo.inverse(own), budget),
                expected,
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
