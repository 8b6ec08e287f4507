//! Alternating and Boolean automata (sections 6.1.1 and 6.1.2).

mod bounds;
mod codes;
mod redundancy;
mod smallest;
mod synthesis;
mod tables;

pub use self::bounds::sampled_formula_bound;
pub use self::redundancy::residual_formulas;
pub use self::smallest::{smallest_formulas, smallest_formulas_of_complement};
pub use self::tables::enumerate_formulas;
use succinct_core::SuccinctAutomaton;
use succinct_monads::Formulas;

type FormulaAutomaton = SuccinctAutomaton<Formulas>;
