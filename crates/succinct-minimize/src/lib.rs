//! Merges states that behave alike, and decides whether two automata do.
//!
//! Depend on this crate for DFA minimization, simulation-based NFA reduction or equivalence checking.
//!
//! ```
//! use succinct_minimize::{Class, MooreMachine, StateId, distinguish_machines, minimize};
//!
//! // A cycle of four states that outputs the parity of the word's length.
//! let cycle = (0..4).map(|q| (StateId::new(q), Class::new(0), StateId::new((q + 1) % 4)));
//! let machine = MooreMachine::new(1, "none", ["even", "odd", "even", "odd"], Some(StateId::new(0)), cycle)?;
//! let minimal = minimize(&machine).into_automaton();
//! assert_eq!(minimal.state_count(), 2);
//! assert_eq!(distinguish_machines(&machine, &minimal), None);
//! # Ok::<(), succinct_minimize::BuildError>(())
//! ```

mod dfa;
mod direction;
mod languages;
mod nfa;
mod quotient;
mod rewrite;

pub use dfa::refine::minimize;
pub use dfa::refine::{language_classes, language_classes_naive};
pub use direction::Direction;
pub use languages::complement::{complement, complement_nfa};
pub use languages::determinize::{either_minimal_dfa, minimal_dfa};
pub use languages::equivalence::{distinguish, distinguish_machines, distinguish_nfas};
pub use languages::inclusion::{is_included, word_outside};
pub use languages::product::{difference, intersection};
pub use nfa::bisimulation::reduce_by_bisimulation;
pub use nfa::reduce::reduce_by_simulation;
pub use nfa::simulation::Simulation;
pub use quotient::Quotient;
pub use succinct_core::{
    Algebra, Alphabet, Budget, BuildError, Class, Dfa, DistributiveLaw, Letter, Monad, MooreMachine, Nfa,
    Progress, StateId, Stop, SuccinctAutomaton, Value, Words,
};

/// Shared with the other crates of this workspace; not part of the stable interface.
#[doc(hidden)]
pub mod kernel {
    pub use crate::languages::claims::Inclusion;
    pub use crate::languages::determinize::Race;
    pub use crate::nfa::bisimulation::record_bisimulation;
    pub use crate::nfa::components::{Place, places};
    pub use crate::nfa::reduce::record_simulation;
    pub use crate::rewrite::{Claim, Rewrite};
}
