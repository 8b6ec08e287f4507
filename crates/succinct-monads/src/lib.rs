//! The monads of the paper, each with its algebra on outputs and its distributive law, and a checker for
//! the laws of any other.
//!
//! | Monad | Automata |
//! | --- | --- |
//! | [`Powerset`] | nondeterministic, universal |
//! | [`Formulas`] | alternating, Boolean |
//! | [`GroupAction`] | symmetric |
//! | [`VectorSpace`] | weighted |
//!
//! ```
//! use succinct_monads::{Class, Field, StateId, SuccinctAutomaton, Vector, VectorSpace, Weight};
//!
//! // One state that halves its weight with each letter.
//! let (q, a) = (StateId::new(0), Class::new(0));
//! let times = |weight: &str| weight.parse().map(|weight| Vector::new(Field::RATIONAL, [(q, weight)]));
//! let monad = VectorSpace::new(Field::RATIONAL);
//! let halves = SuccinctAutomaton::new(monad, 1, vec![Weight::ONE], times("1")?, [(q, a, times("0.5")?)])?;
//! assert_eq!(halves.run(&[a, a, a]).to_string(), "1/8");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod chain;
mod circuit;
mod diagrams;
mod field;
mod formulas;
mod group;
mod lattices;
mod laws;
mod matrices;
mod membership;
mod permutation;
mod powerset;
mod vector;
mod weight;

pub use circuit::{Circuit, Formula, Gate, GateId};
pub use field::{Field, FieldError};
pub use formulas::Formulas;
pub use group::{GroupAction, GroupError, Shifted, Symmetry};
pub use laws::{Law, LawViolation, check_laws};
pub use matrices::{LinearRepresentation, MatrixError};
pub use permutation::Permutation;
pub use powerset::{Powerset, StateSet};
pub use succinct_core::{
    Algebra, Alphabet, Budget, BuildError, Class, Dfa, DistributiveLaw, FiniteMonad, FreeSize, Letter, Monad,
    MooreMachine, Nfa, Progress, StateId, Stop, SuccinctAutomaton, TAutomaton, TAutomatonError, Value, Words,
};
pub use vector::{Vector, VectorSpace, WeightedAutomaton};
pub use weight::{ParseWeightError, Weight};
pub use {nalgebra, num_rational};

/// Shared with the other crates of this workspace; not part of the stable interface.
#[doc(hidden)]
pub mod kernel {
    pub use crate::chain::StabilizerChain;
    pub use crate::diagrams::{Operation, combine};
    pub use crate::formulas::truth_tables;
    pub use crate::membership::PartialChain;
    pub use crate::weight::inverse_modulo;
}
