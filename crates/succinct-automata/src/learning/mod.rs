//! Learning an automaton of any built-in kind from a running system.
//!
//! ```
//! use succinct_automata::learning::{Answer, Ending, Learning};
//! use succinct_automata::{Alphabet, Kind, Letter, Output};
//!
//! // The fifth letter from the right is `a`. A DFA needs 32 states.
//! let system = |word: &[Letter]| Ok(Answer::One(Output::Bool(word.iter().rev().nth(4) == Some(&Letter::new(0)))));
//! let learned = Learning::new(Alphabet::new(["a", "b"])?, system).to(Kind::Nfa).run()?;
//! assert_eq!(learned.document().state_count(), 6);
//! assert_eq!(learned.ending(), Ending::Passed(2000));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod answer;
mod documents;
mod kinds;
mod learned;
mod request;
mod system;

pub use answer::Answer;
pub use learned::Learned;
pub use request::Learning;
pub use succinct_learn::{Answers, Ending, Error, Failure, Renaming, Status};
