//! Finds generators for the state space of an automaton, builds the succinct automaton on them, and proves
//! lower bounds.
//!
//! [`construct`] is the paper's construction, written once. The functions around it bring a redundancy test:
//!
//! | Monad | The paper's construction | Fewest states, with a [`Proof`] |
//! | --- | --- | --- |
//! | any finite one | [`enumerate`], [`TMinimization`] | |
//! | powerset | [`residual_nfa`], [`residual_universal_automaton`] | [`smallest_nfa`], [`smallest_universal_automaton`] |
//! | formulas | [`residual_formulas`], [`enumerate_formulas`] | [`smallest_formulas`] |
//! | group action | [`orbit_automaton`] | the same |
//! | vector space | [`minimize_weighted`] | the same |
//!
//! ```
//! use succinct_core::{Budget, Class, Nfa, StateId};
//! use succinct_generators::{RightInverse, residual_nfa};
//!
//! // The DFA that remembers the last three letters, and accepts if the oldest is letter 1.
//! let shift = (0..16).map(|i| (StateId::new(i / 2), Class::new(i % 2), StateId::new(i % 8)));
//! let dfa = Nfa::new(2, (0..8).map(|q| q >= 4).collect(), [StateId::new(0)], shift)?;
//! let rfsa = residual_nfa(&dfa, RightInverse::Simplified, &mut Budget::default())?;
//! assert_eq!(rfsa.automaton().state_count(), 4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod atoms;
mod best;
mod construction;
mod enumerate;
mod formulas;
mod linear;
mod matching;
mod orbits;
mod outcome;
mod residuals;
mod t_minimization;
mod unions;

pub use best::{Search, sampled_fooling_set, smallest_nfa, smallest_universal_automaton};
pub use construction::{Redundancy, StateSpace, construct};
pub use enumerate::{EnumerateError, enumerate};
pub use formulas::{enumerate_formulas, residual_formulas, sampled_formula_bound, smallest_formulas};
pub use linear::{distinguish_weighted, minimize_weighted, unbounded_word, weighted_from_nfa};
pub use orbits::{determinize_symmetric, orbit_automaton};
pub use outcome::{Origin, Outcome, Proof};
pub use residuals::{residual_nfa, residual_universal_automaton};
pub use t_minimization::TMinimization;
pub use unions::RightInverse;
#[allow(deprecated)]
pub use {best::smallest_universal, residuals::residual_universal};

/// Shared with the other crates of this workspace; not part of the stable interface.
#[doc(hidden)]
pub mod kernel {
    pub use crate::linear::echelon::{BitEchelon, Echelon, SparseEchelon};
    pub use crate::linear::start::with_unit_start;
    pub use crate::outcome::{BasisChange, Certificate};
}
