//! Why learning ends without a result.

use succinct_core::{Budget, Stop};

/// What a system, a teacher or a function on outputs gives in place of an answer. If it is a [`Stop`], learning ends as
/// it does at a limit.
pub type Failure = Box<dyn std::error::Error + Send + Sync>;

/// Why learning cannot go on. Words are given by the names of their letters.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system failed on this word.
    #[error("on the query {0:?}: {1}")]
    System(Vec<String>, Failure),
    /// The teacher, or the function that renames outputs, failed.
    #[error("{0}")]
    Callback(Failure),
    /// The system has answered in two ways. Each trace is a word with its outputs.
    #[error("the system is not deterministic: it gave {} on {:?}, and {} on {:?}", .0[0].1, .0[0].0, .0[1].1, .0[1].0)]
    Conflict(Box<[(Vec<String>, String); 2]>),
    /// The teacher gave a word on which the hypothesis and the system agree.
    #[error("the teacher gave {0:?}, but there the hypothesis does what the system does")]
    NoCounterexample(Vec<String>),
    /// A word has a letter past the alphabet.
    #[error("a word has the letter {0}, which is past the alphabet")]
    UnknownLetter(usize),
    /// The learner cannot work with what it was given, for this reason.
    #[error("{0}")]
    Unsuitable(String),
    /// The system has been asked as often as it may be.
    #[error("the limit on queries is reached")]
    QueryLimit,
    /// The budget ended.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl Error {
    /// A function that was cut short by a stop has not failed.
    pub(crate) fn of(failure: Failure, budget: &Budget, wrap: impl FnOnce(Failure) -> Self) -> Self {
        let stop = failure.downcast_ref::<Stop>().copied().or(budget.outside_stop());
        stop.map_or_else(|| wrap(failure), Self::Stopped)
    }
}
