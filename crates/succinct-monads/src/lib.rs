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

mod formulas;
mod group;
mod lattices;
mod laws;
mod linear;
mod powerset;

pub use formulas::circuit::{Circuit, Formula, Gate, GateId};
pub use formulas::monad::Formulas;
pub use group::action::{GroupAction, GroupError, Shifted, Symmetry};
pub use group::permutation::Permutation;
pub use laws::{Law, LawViolation, check_laws};
pub use linear::field::{Field, FieldError};
pub use linear::matrices::{LinearRepresentation, MatrixError};
pub use linear::vector::{Vector, VectorSpace, WeightedAutomaton};
pub use linear::weight::{ParseWeightError, Weight};
pub use powerset::{Powerset, StateSet};
pub use succinct_core::{
    Algebra, Alphabet, Budget, BuildError, Class, Dfa, DistributiveLaw, FiniteMonad, FreeSize, Letter, Monad,
    MooreMachine, Nfa, Progress, StateId, Stop, SuccinctAutomaton, TAutomaton, TAutomatonError, Value, Words,
};
pub use {nalgebra, num_rational};

/// Shared with the other crates of this workspace; not part of the stable interface.
#[doc(hidden)]
pub mod kernel {
    pub use crate::formulas::diagrams::{Operation, combine};
    pub use crate::formulas::monad::truth_tables;
    pub use crate::group::chain::StabilizerChain;
    pub use crate::group::membership::PartialChain;
    pub use crate::linear::weight::inverse_modulo;
}
