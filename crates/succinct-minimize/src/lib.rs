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

mod antichain;
mod bisimulation;
mod complement;
mod components;
mod determinize;
mod equivalence;
mod hopcroft;
mod partition;
mod product;
mod quotient;
mod refine;
mod rewrite;
mod similar;
mod simulation;

pub use bisimulation::reduce_by_bisimulation;
pub use complement::{complement, complement_nfa};
pub use determinize::{Direction, either_minimal_dfa, minimal_dfa};
pub use equivalence::{distinguish, distinguish_machines, distinguish_nfas};
pub use product::{difference, intersection, word_outside};
pub use quotient::{Quotient, minimize};
pub use refine::{language_classes, language_classes_naive};
pub use similar::reduce_by_simulation;
pub use simulation::Simulation;
pub use succinct_core::{
    Algebra, Alphabet, Budget, BuildError, Class, Dfa, DistributiveLaw, Letter, Monad, MooreMachine, Nfa,
    Progress, StateId, Stop, SuccinctAutomaton, Value, Words,
};

/// Shared with the other crates of this workspace; not part of the stable interface.
#[doc(hidden)]
pub mod kernel {
    pub use crate::antichain::Inclusion;
    pub use crate::bisimulation::record_bisimulation;
    pub use crate::components::{Place, places};
    pub use crate::determinize::Race;
    pub use crate::rewrite::{Claim, Rewrite};
    pub use crate::similar::record_simulation;
}
