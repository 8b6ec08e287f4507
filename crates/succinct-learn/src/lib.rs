//! Learns a succinct automaton from a running system, by asking it about words.
//!
//! An [`Oracle`] holds the system and all its answers. A [`Learner`] makes a hypothesis, and refines it on each word
//! that it gets wrong. [`Session`] finds those words, with a teacher or by seeded tests.
//!
//! | Learner | Learns |
//! | --- | --- |
//! | [`TableLearner::new`] | an automaton of any [`RowMonad`] |
//! | [`TableLearner::nondeterministic`], [`TableLearner::universal`], [`TableLearner::weighted`] | those kinds, faster |
//! | [`TableLearner::deterministic`] | a DFA, a Moore machine or a Mealy machine |
//! | [`SymmetricLearner`] | such a machine that treats some names alike |
//!
//! ```
//! use succinct_learn::{Alphabet, Answers, Class, Oracle, Session, TableLearner};
//!
//! // The fifth letter from the right is `a`. A DFA needs 32 states.
//! let system = |word: &[Class]| Ok(vec![word.iter().rev().nth(4) == Some(&Class::new(0))]);
//! let mut oracle = Oracle::new(Alphabet::new(["a", "b"])?, Answers::Word, system);
//! let learned = Session::new().run(&mut TableLearner::nondeterministic(), &mut oracle)?;
//! assert_eq!(learned.hypothesis().state_count(), 6);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod learner;
mod machine;
mod oracle;
mod session;
mod symmetric;
mod table;

pub use error::{Error, Failure};
pub use learner::Learner;
pub use machine::Machine;
pub use oracle::{Answers, Oracle};
pub use session::{Ending, Learned, Session, Status};
pub use succinct_core::{Alphabet, Budget, Class, StateId, Stop, SuccinctAutomaton};
pub use succinct_generators::RowMonad;
pub use succinct_monads::{Field, Formulas, Powerset, VectorSpace, Weight};
pub use symmetric::names::{Names, Renaming};
pub use symmetric::{Asymmetry, SymmetricLearner};
pub use table::TableLearner;
pub use table::identity::Identity;
