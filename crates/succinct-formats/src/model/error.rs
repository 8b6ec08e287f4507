//! Why the parts of a document do not go together.

use crate::Output;

/// Why an alphabet, an automaton and names do not go together.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DocumentError {
    /// The automaton reads another number of classes than the alphabet has.
    #[error("the alphabet has {0} letter classes, and the automaton reads {1}")]
    Classes(usize, usize),
    /// There are not as many names as states.
    #[error("there are {0} names for {1} states")]
    NameCount(usize, usize),
    /// Two states have one name.
    #[error("two states are named `{0}`")]
    RepeatedName(String),
    /// An alternating automaton has a negation.
    #[error("an alternating automaton cannot negate; use the Boolean monad")]
    Negation,
    /// A group needs each letter in a class of its own.
    #[error("the group does not act on this alphabet")]
    Group,
    /// Files have no way to give this output to the words past a missing transition.
    #[error("the null output must be null, false or 0, not `{0}`")]
    Null(Output),
    /// A letter of a Mealy machine is no pair.
    #[error("the letter `{0}` is not of the form `input/output`")]
    NoPair(String),
}

impl DocumentError {
    pub(crate) fn of_null(null: &Output) -> Option<Self> {
        let can_be_written =
            matches!(null, Output::Null | Output::Bool(false)) || *null == Output::Number(0.into());
        (!can_be_written).then(|| Self::Null(null.clone()))
    }
}
