//! Alternating and Boolean automata (sections 6.1.1 and 6.1.2).

mod bounds;
mod codes;
mod redundancy;
mod smallest;
mod synthesis;
mod tables;

use succinct_core::{Budget, Nfa, Stop, SuccinctAutomaton};
use succinct_monads::Formulas;

pub use self::bounds::sampled_formula_bound;
use self::redundancy::Separation;
pub use self::smallest::{smallest_formulas, smallest_formulas_of_complement};
pub use self::tables::enumerate_formulas;
use crate::atoms::{Atoms, BitRows};
use crate::{Outcome, construct};

type FormulaAutomaton = SuccinctAutomaton<Formulas>;

/// The main construction for a monad of formulas: its states are those of the minimal DFA that are no formula
/// of the others. Redundancy is a test on rows over atoms, so the reversed language needs a small DFA.
///
/// # Errors
///
/// If the budget ends.
pub fn residual_formulas(
    monad: Formulas,
    nfa: &Nfa,
    budget: &mut Budget,
) -> Result<Outcome<FormulaAutomaton>, Stop> {
    let atoms = Atoms::of(nfa, budget)?;
    construct(&mut BitRows::new(&atoms), &mut Separation::new(monad, atoms.count()), budget)
}
