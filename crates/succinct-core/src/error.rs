//! Why a description is no automaton.

use crate::{Class, StateId};

/// A fault in the parts given to a constructor.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A state past the last one is named.
    #[error("there is no state {}", .0.index())]
    UnknownState(StateId),
    /// A class past the last one is named.
    #[error("there is no letter class {}", .0.index())]
    UnknownClass(Class),
    /// A state has two transitions where one is allowed.
    #[error("state {} has two transitions on letter class {}", .0.index(), .1.index())]
    TwoTransitions(StateId, Class),
    /// A transition is missing, and the monad has no term that could stand for it.
    #[error("state {} has no transition on letter class {}", .0.index(), .1.index())]
    MissingTransition(StateId, Class),
    /// A term or an output is not one of the monad's, for this reason.
    #[error("{0}")]
    Foreign(String),
    /// Two letters have one name.
    #[error("the letter `{0}` is listed twice")]
    RepeatedLetter(String),
}

pub(crate) fn check_state(state: StateId, states: usize) -> Result<(), BuildError> {
    if state.index() < states { Ok(()) } else { Err(BuildError::UnknownState(state)) }
}

pub(crate) fn check_class(class: Class, classes: usize) -> Result<(), BuildError> {
    if class.index() < classes { Ok(()) } else { Err(BuildError::UnknownClass(class)) }
}
