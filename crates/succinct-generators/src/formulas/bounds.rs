//! Lower bounds for automata of formulas. Suffixes with different columns need different sets of states, and
//! without negation a set within another gives a column within the other.

use succinct_core::kernel::{BitMatrix, IndexMap};
use succinct_core::{Budget, Nfa, Stop, Words};
use succinct_monads::Formulas;

use super::codes::binary_width;
use crate::combinatorics::antichain::{antichain_width, fullest_level, largest_antichain};
use crate::{Proof, quotas};

/// A lower bound for a monad of formulas, from sampled words. It is quick and needs no DFA.
///
/// # Errors
///
/// If the budget ends.
pub fn sampled_formula_bound(monad: Formulas, nfa: &Nfa, budget: &mut Budget) -> Result<Proof, Stop> {
    let (rows, prefixes, suffixes) = crate::nfa_search::tables::sampled::table(nfa, budget)?;
    proof(monad, &rows, &prefixes, &suffixes, budget)
}

/// The best bound that a table shows: `rows` has a row for each prefix and a column for each suffix.
pub(super) fn proof(
    monad: Formulas,
    rows: &BitMatrix,
    prefixes: &Words,
    suffixes: &Words,
    budget: &mut Budget,
) -> Result<Proof, Stop> {
    let columns = rows.transpose();
    let mut distinct: IndexMap<&[u64], usize> = IndexMap::default();
    for (suffix, column) in columns.rows().enumerate() {
        distinct.entry(column).or_insert(suffix);
    }
    let mut best: (fn(usize) -> usize, Vec<usize>) = (binary_width, distinct.into_values().collect());
    if !monad.has_negation() {
        let exact = budget.attempt(quotas::STEP, |budget| largest_antichain(&columns, &best.1, budget))?;
        let antichain = [exact.unwrap_or_default(), fullest_level(&columns, &best.1)]
            .into_iter()
            .max_by_key(Vec::len)
            .unwrap_or_default();
        if antichain_width(antichain.len()) > binary_width(best.1.len()) {
            best = (antichain_width, antichain);
        }
    }
    let (width, chosen) = best;
    let bound = width(chosen.len());
    let needed = (0..=chosen.len()).find(|&count| width(count) == bound).unwrap_or(chosen.len());
    Ok(Proof::new(bound, prefixes.clone(), suffixes.select(chosen.into_iter().take(needed))))
}
