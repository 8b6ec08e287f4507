//! Finds generators for the state space of an automaton, builds the succinct automaton on them, and proves
//! lower bounds.
//!
//! [`construct`] is the paper's construction, written once. The functions around it bring a redundancy test:
//!
//! | Monad | The paper's construction | Fewest states, with a [`Proof`] |
//! | --- | --- | --- |
//! | any finite one | [`enumerate`], [`TMinimization`] | |
//! | any [`RowMonad`] | [`reduce_machine`], [`reduce_automaton`] | |
//! | powerset | [`residual_nfa`], [`residual_universal_automaton`] | [`smallest_nfa`], [`smallest_universal_automaton`] |
//! | formulas | [`residual_formulas`], [`enumerate_formulas`] | [`smallest_formulas`] |
//! | group action | [`orbit_automaton`] | the same |
//! | vector space | [`minimize_weighted`] | the same |
//!
//! ```
//! use succinct_generators::{Budget, Class, Nfa, RightInverse, StateId, residual_nfa};
//!
//! // The DFA that remembers the last three letters, and accepts if the oldest is letter 1.
//! let shift = (0..16).map(|i| (StateId::new(i / 2), Class::new(i % 2), StateId::new(i % 8)));
//! let dfa = Nfa::new(2, (0..8).map(|q| q >= 4).collect(), [StateId::new(0)], shift)?;
//! let rfsa = residual_nfa(&dfa, RightInverse::Simplified, &mut Budget::default())?;
//! assert_eq!(rfsa.automaton().state_count(), 4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bound;
mod combinatorics;
mod construction;
mod formulas;
mod linear;
mod nfa_search;
mod outcome;
mod powerset;
mod quotas;
mod symmetry;

pub use bound::{Bound, Cases, Layers, Proof};
pub use construction::columns::{ColumnTable, TableError};
pub use construction::enumerate::{EnumerateError, enumerate};
pub use construction::generators::{Generators, Redundancy, StateSpace, construct};
pub use construction::rows::{
    RowMonad, RowTest, check_combine, combination, reduce_automaton, reduce_machine,
};
pub use construction::t_minimization::TMinimization;
pub use formulas::{enumerate_formulas, residual_formulas, sampled_formula_bound, smallest_formulas};
pub use linear::{
    determinize_weighted, distinguish_weighted, minimize_weighted, unbounded_word, weighted_from_nfa,
};
pub use nfa_search::options::{Objective, Search};
pub use nfa_search::{sampled_fooling_set, smallest_nfa, smallest_universal_automaton};
pub use outcome::{Origin, Outcome};
pub use powerset::atoms::{Atoms, BitRows};
pub use powerset::neighbours::{atomaton, distromaton};
pub use powerset::residuals::{residual_nfa, residual_universal_automaton};
pub use powerset::unions::RightInverse;
pub use symmetry::automorphisms::{Automorphisms, automorphisms};
pub use symmetry::orbits::{determinize_symmetric, orbit_automaton};

#[allow(deprecated)]
pub use construction::by_rows::ByRows;
#[allow(deprecated)]
pub use nfa_search::smallest_universal;
#[allow(deprecated)]
pub use powerset::residuals::residual_universal;
pub use succinct_core::{
    Algebra, Alphabet, Budget, BuildError, Class, Dfa, DistributiveLaw, FiniteMonad, FreeSize, Letter, Monad,
    MooreMachine, Nfa, Progress, StateId, Stop, SuccinctAutomaton, TAutomaton, TAutomatonError,
    UniversalAutomaton, Value, Words,
};
pub use succinct_monads::{
    Circuit, Field, FieldError, Formula, Formulas, Gate, GateId, GroupAction, GroupError, Law, LawViolation,
    Permutation, Powerset, Shifted, StateSet, Symmetry, Vector, VectorSpace, Weight, WeightedAutomaton,
};

/// Shared with the other crates of this workspace; not part of the stable interface.
#[doc(hidden)]
pub mod kernel {
    pub use crate::bound::{Layer, Pair, Reason};
    pub use crate::formulas::smallest_formulas_of_complement;
    pub use crate::linear::bit_echelon::BitEchelon;
    pub use crate::linear::echelon::{Echelon, SparseEchelon};
    pub use crate::linear::start::with_unit_start;
    pub use crate::outcome::{BasisChange, Certificate};
}
