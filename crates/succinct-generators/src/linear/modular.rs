//! The observations of a weighted automaton, modulo a prime.
//!
//! The observation of a suffix is the vector of the weights that the states give it. States obey a linear
//! relation exactly if every observation does, so a basis of the observations holds all relations.

use std::collections::VecDeque;

use succinct_core::kernel::{HashSet, Table};
use succinct_core::{Budget, Class, Stop, Words};

use super::echelon::{Accumulator, BitEchelon, Echelon, Sparse, SparseEchelon, multiply};
use super::scaled::ScaledAutomaton;

/// Up to this many states, a dense row of bits is no larger than a sparse row of modest length.
const BIT_ROWS_UP_TO: usize = 1 << 14;

pub(super) struct Observations {
    /// The reduced echelon form. State `q` that is no pivot equals the sum of each pivot times its entry `q`.
    pub(super) rows: Vec<(u32, Sparse)>,
    /// Suffixes whose observations are a basis, shortest first.
    pub(super) suffixes: Words,
}

impl Observations {
    /// `None` if the prime divides a denominator.
    pub(super) fn of(
        automaton: &ScaledAutomaton,
        prime: u64,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Stop> {
        let states = automaton.transitions.len();
        let Some(outputs) = automaton.outputs.residues(prime) else { return Ok(None) };
        let mut arcs = Vec::new();
        for (source, row) in (0u32..).zip(automaton.transitions.rows()) {
            for (class, vector) in row {
                budget.spend(30 + 5 * vector.words())?;
                let Some(residues) = vector.residues(prime) else { return Ok(None) };
                arcs.extend(
                    residues.into_iter().map(|(target, weight)| (target as usize, (*class, source, weight))),
                );
            }
        }
        let arcs = Table::group(states, arcs.iter().copied());
        let search = Closure { arcs, classes: automaton.classes, prime };
        Ok(Some(if prime == 2 && states <= BIT_ROWS_UP_TO {
            search.run(BitEchelon::new(states), outputs, budget)?
        } else {
            search.run(SparseEchelon::new(states, prime), outputs, budget)?
        }))
    }

    /// Of two primes, the one that sees more, or sees it earlier, is nearer to the rationals.
    pub(super) fn quality(&self) -> impl Ord + use<> {
        (self.rows.len(), std::cmp::Reverse(self.rows.iter().map(|row| row.0).collect::<Vec<_>>()))
    }
}

struct Closure {
    /// For each target, the class, source and weight of the arcs into it.
    arcs: Table<(Class, u32, u64)>,
    classes: usize,
    prime: u64,
}

impl Closure {
    /// The smallest space that holds `outputs` and is closed under putting a letter before the suffix.
    fn run(
        &self,
        mut echelon: impl Echelon,
        outputs: Sparse,
        budget: &mut Budget,
    ) -> Result<Observations, Stop> {
        let mut suffixes = Words::default();
        let mut basis = VecDeque::new();
        let mut by_class = vec![Vec::new(); self.classes];
        let mut classes = Vec::new();
        let mut sum = Accumulator::new(self.arcs.len(), self.prime);
        let mut candidates = vec![(None, outputs)];
        loop {
            let mut tried = HashSet::default();
            for (way, vector) in &candidates {
                if suffixes.len() < self.arcs.len() && tried.insert(vector) {
                    let left = echelon.insert(vector, budget)?;
                    if !left.is_empty() {
                        // Either one extends the basis, and the sparser is the cheaper to go on from.
                        basis.push_back((
                            suffixes.push(*way),
                            if left.len() < vector.len() { left } else { vector.clone() },
                        ));
                    }
                }
            }
            let Some((suffix, vector)) = basis.pop_front().filter(|_| suffixes.len() < self.arcs.len())
            else {
                return Ok(Observations { rows: echelon.into_rows(), suffixes: suffixes.reversed() });
            };
            for (target, value) in vector {
                budget.spend(4 * self.arcs.row(target as usize).len())?;
                for &(class, source, weight) in self.arcs.row(target as usize) {
                    if by_class[class.index()].is_empty() {
                        classes.push(class);
                    }
                    by_class[class.index()].push((source, multiply(weight, value, self.prime)));
                }
            }
            classes.sort_unstable();
            let image = |class: Class| {
                for (source, value) in by_class[class.index()].drain(..) {
                    sum.add(source, value);
                }
                (Some((suffix, class)), sum.take())
            };
            candidates = classes.drain(..).map(image).collect();
        }
    }
}
