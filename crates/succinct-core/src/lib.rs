//! The vocabulary of succinct automata: alphabets, Moore machines, NFAs, monads, and budgets.
//!
//! Depend on this crate to build and run automata, or to define a monad of your own. "The paper" is
//! van Heerdt, Moerman, Sammartino and Silva, *A (co)algebraic theory of succinct automata*.
//!
//! ```
//! use succinct_core::{Budget, Class, Nfa, StateId};
//!
//! // The second letter from the right is `a`.
//! let [p, q, r] = [0, 1, 2].map(StateId::new);
//! let [a, b] = [0, 1].map(Class::new);
//! let transitions = [(p, a, p), (p, b, p), (p, a, q), (q, a, r), (q, b, r)];
//! let nfa = Nfa::new(2, vec![false, false, true], [p], transitions)?;
//! assert!(nfa.accepts(&[b, a, b]));
//! assert_eq!(nfa.determinize(&mut Budget::default())?.state_count(), 4);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod alphabet;
mod budget;
mod conversions;
#[doc(hidden)]
mod determinizer;
mod error;
mod ids;
#[doc(hidden)]
pub mod kernel;
mod monad;
mod moore;
mod nfa;
#[doc(hidden)]
mod subsets;
mod succinct;
mod t_automaton;
mod universal;
mod words;

pub use alphabet::Alphabet;
pub use budget::{Budget, Progress, Stop};
pub use error::BuildError;
pub use ids::{Class, Letter, StateId};
pub use monad::{Algebra, DistributiveLaw, FiniteMonad, FreeSize, Monad, Value};
pub use moore::{Dfa, MooreMachine};
pub use nfa::Nfa;
pub use succinct::SuccinctAutomaton;
pub use t_automaton::{TAutomaton, TAutomatonError};
pub use universal::UniversalAutomaton;
pub use words::Words;
