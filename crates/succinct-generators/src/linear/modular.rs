//! The observations of a weighted automaton, modulo a prime.
//!
//! The observation of a suffix is the vector of the weights that the states give it. States obey a linear
//! relation exactly if every observation does, so a basis of the observations holds all relations.

use succinct_core::{Budget, Stop, Words};

use super::bit_echelon::BitEchelon;
use super::closure::{Closure, Span};
use super::echelon::{Sparse, SparseEchelon};
use super::residues::{Modulus, Small, Wide};
use super::scaled::ScaledAutomaton;

/// Sparse rows get the work that dense ones would take, within these limits.
const PATIENCE: [u64; 2] = [100_000, 300_000_000];

pub(super) struct Observations {
    /// The states that are in the span of no earlier ones.
    pub(super) pivots: Vec<usize>,
    /// Each other state as a combination of those, by their places in `pivots`. That of a pivot is empty.
    pub(super) columns: Vec<Sparse>,
    /// Suffixes whose observations are a basis, shortest first.
    pub(super) suffixes: Words,
}

impl Closure {
    /// `None` if the prime divides a denominator.
    pub(super) fn new(
        automaton: &ScaledAutomaton,
        prime: u64,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Stop> {
        let Some(outputs) = automaton.outputs.residues(prime) else { return Ok(None) };
        let mut arcs = Vec::new();
        for (source, row) in (0u32..).zip(automaton.transitions.rows()) {
            for (class, vector) in row {
                budget.spend(30 + 5 * vector.words())?;
                let Some(residues) = vector.residues(prime) else { return Ok(None) };
                arcs.extend(residues.into_iter().map(|(target, weight)| (source, *class, target, weight)));
            }
        }
        Ok(Some(Self {
            states: automaton.transitions.len(),
            classes: automaton.classes,
            prime,
            outputs,
            arcs,
        }))
    }

    fn patience(&self) -> u64 {
        let states = self.states as u64;
        let per_cell = states / (3 * Small::PRODUCTS_PER_STEP as u64) + 3 * self.classes as u64;
        (states * states).saturating_mul(per_cell).clamp(PATIENCE[0], PATIENCE[1])
    }
}

impl Observations {
    fn new((rows, suffixes): Span, states: usize, budget: &Budget) -> Result<Self, Stop> {
        budget.hold(16 * rows.iter().map(|row| row.1.len()).sum::<usize>())?;
        let mut columns = vec![Vec::new(); states];
        let mut pivots = Vec::new();
        for (place, (pivot, rest)) in (0..).zip(rows) {
            pivots.push(pivot as usize);
            rest.into_iter().for_each(|(column, value)| columns[column as usize].push((place, value)));
        }
        Ok(Self { pivots, columns, suffixes })
    }

    /// `None` if the rows fill up, so that dense ones modulo a small prime would be quicker.
    pub(super) fn sparse(closure: &Closure, budget: &mut Budget) -> Result<Option<Self>, Stop> {
        let echelon = SparseEchelon::new(closure.states, closure.prime);
        let span = closure.sparse(echelon, closure.patience(), budget)?;
        span.map(|span| Self::new(span, closure.states, budget)).transpose()
    }

    pub(super) fn dense(closure: &Closure, budget: &mut Budget) -> Result<Self, Stop> {
        let span = match closure.prime {
            2 => closure.sparse(BitEchelon::new(closure.states), u64::MAX, budget)?.unwrap_or_default(),
            prime @ ..Small::LIMIT => closure.dense(Small::new(prime), budget)?,
            prime => closure.dense(Wide(prime), budget)?,
        };
        Self::new(span, closure.states, budget)
    }

    /// By sparse rows for as long as those are quick.
    pub(super) fn either(closure: &Closure, budget: &mut Budget) -> Result<Self, Stop> {
        let bytes = BitEchelon::bytes(closure.states);
        // Bits beat sparse rows long before those look dense.
        let sparse = match closure.prime == 2 && budget.hold(bytes).is_ok() {
            true => budget.attempt(2 * bytes as u64, |budget| Self::sparse(closure, budget))?.flatten(),
            false => Self::sparse(closure, budget)?,
        };
        if sparse.is_none() && closure.prime == 2 {
            budget.hold(bytes)?;
        }
        sparse.map_or_else(|| Self::dense(closure, budget), Ok)
    }

    /// Of two primes, the one that sees more, or sees it earlier, is nearer to the rationals.
    pub(super) fn quality(&self) -> impl Ord + use<> {
        (self.pivots.len(), std::cmp::Reverse(self.pivots.clone()))
    }
}
