//! Enumeration for formulas, on the paper's own representation: a set of sets of states, in one word.

use succinct_core::kernel::{BitMatrix, sets};
use succinct_core::{
    Algebra, Budget, Dfa, DistributiveLaw, FiniteMonad, FreeSize, Monad, StateId, SuccinctAutomaton,
};
use succinct_monads::Formulas;
use succinct_monads::kernel::truth_tables;

use super::FormulaAutomaton;
use super::synthesis::Synthesis;

use crate::{EnumerateError, Outcome, enumerate};

/// The table of each state: bit `v` is set if the set `v` has the state.
const UNITS: [u64; 6] = [
    0xaaaa_aaaa_aaaa_aaaa,
    0xcccc_cccc_cccc_cccc,
    0xf0f0_f0f0_f0f0_f0f0,
    0xff00_ff00_ff00_ff00,
    0xffff_0000_ffff_0000,
    0xffff_ffff_0000_0000,
];

/// [`enumerate`] for a monad of formulas, with each DNF or full DNF formula as a bit set.
///
/// # Errors
///
/// If the free algebra is too large to list, or the budget ends.
pub fn enumerate_formulas(
    monad: Formulas,
    dfa: &Dfa,
    budget: &mut Budget,
) -> Result<Outcome<FormulaAutomaton>, EnumerateError> {
    let states = dfa.reachable().0.state_count() + usize::from(*dfa.null());
    if states > UNITS.len() {
        return Err(EnumerateError::TooLarge { states, size: monad.free_size(states) });
    }
    let outcome = enumerate(&Tables(monad), dfa, budget)?;
    let found = outcome.automaton();
    let mut units = BitMatrix::new(0, 64);
    for &unit in &UNITS[..found.state_count()] {
        units.push_row(&[unit]);
    }
    let tables = found.all_transitions().map(|(_, _, table)| table).chain([found.initial()]);
    let rows: Vec<_> = tables.map(|&table| sets::from_dense(&[table])).collect();
    let mut formulas = Synthesis::new(monad, &units).formulas(rows.iter().map(Vec::as_slice), budget)?;
    let initial = formulas.pop().expect("the initial formula is the last");
    let transitions =
        found.all_transitions().zip(formulas).map(|((q, class, _), formula)| (q, class, formula));
    let automaton = SuccinctAutomaton::from_sorted(
        monad,
        found.class_count(),
        found.outputs().to_vec(),
        initial,
        transitions,
    );
    Ok(outcome.map(|_| automaton))
}

/// The same monad on truth tables over six states.
#[derive(Clone, Copy, Debug)]
struct Tables(Formulas);

/// The table with a state set to false, and to true.
fn cofactors(table: u64, state: usize) -> (u64, u64) {
    let low = table & !UNITS[state];
    let high = table & UNITS[state];
    (low | low << (1 << state), high | high >> (1 << state))
}

fn substitute(table: u64, arguments: &[u64]) -> u64 {
    let Some((&last, rest)) = arguments.split_last().filter(|_| table != 0 && table != !0) else {
        return table;
    };
    match cofactors(table, rest.len()) {
        (low, high) if low == high => substitute(low, rest),
        (low, high) => !last & substitute(low, rest) | last & substitute(high, rest),
    }
}

impl Monad for Tables {
    type Term = u64;

    fn unit(&self, state: StateId) -> u64 {
        UNITS[state.index()]
    }

    fn bind(&self, term: &u64, mut f: impl FnMut(StateId) -> u64) -> u64 {
        let arguments: [u64; 6] = std::array::from_fn(|state| match cofactors(*term, state) {
            (low, high) if low == high => 0,
            _ => f(StateId::new(state)),
        });
        substitute(*term, &arguments)
    }

    fn missing(&self) -> Option<u64> {
        Some(0)
    }
}

impl Algebra<Self> for Tables {
    type Element = bool;

    fn evaluate(&self, term: &u64, mut g: impl FnMut(StateId) -> bool) -> bool {
        self.bind(term, |state| u64::from(g(state)).wrapping_neg()) != 0
    }
}

impl DistributiveLaw for Tables {}

impl FiniteMonad for Tables {
    fn free_size(&self, states: usize) -> FreeSize {
        self.0.free_size(states)
    }

    fn elements(&self, states: usize) -> Vec<u64> {
        let widen = |table: u64| (states..6).fold(table, |table, state| table | table << (1 << state));
        truth_tables(self.0, states).into_iter().map(widen).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tables_obey_the_laws() {
        for monad in [Formulas::ALTERNATING, Formulas::BOOLEAN].map(Tables) {
            succinct_monads::check_laws(&monad, 2, &monad.elements(3), &[false, true]).unwrap();
        }
    }
}
