//! Why there is no verdict.

use succinct_core::Stop;
use succinct_formats::{AlignError, Kind, Output};
use succinct_monads::{Field, FieldError};

use crate::Word;

/// Why a text is no report.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReportError {
    /// It is not the JSON of a report; the text names the place.
    #[error("{0}")]
    Malformed(String),
    /// It is in this later format.
    #[error("it is in format {0}, and this release reads format 1")]
    Format(u64),
}

/// Why there is no verdict.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The budget ended.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The alphabets cannot be compared.
    #[error(transparent)]
    Alphabets(#[from] AlignError),
    /// A weight has no value in the field of the other automaton.
    #[error(transparent)]
    Field(#[from] FieldError),
    /// The automata are weighted modulo these two primes.
    #[error("weights modulo {0} have no value in the field {1}")]
    Fields(Field, Field),
    /// One automaton is weighted, and the other has this output.
    #[error("a weighted automaton outputs numbers, but the other has the output `{0}`")]
    NoNumber(Output),
    /// An automaton is of a kind that this release cannot check.
    #[error("automata of the kind {0} cannot be checked")]
    Kind(Kind),
}

/// Whatever ends a check early.
#[derive(Debug)]
pub(crate) enum Halt {
    Differs(Word),
    /// The report is wrong in this way.
    Wrong(String),
    Failed(Error),
}

impl<E: Into<Error>> From<E> for Halt {
    fn from(error: E) -> Self {
        Self::Failed(error.into())
    }
}

/// Ends the check unless something holds.
pub(crate) fn require(holds: bool, otherwise: impl FnOnce() -> String) -> Result<(), Halt> {
    if holds { Ok(()) } else { Err(Halt::Wrong(otherwise())) }
}

/// Ends the check if a word was found on which the automata differ.
pub(crate) fn agree(difference: Option<Word>) -> Result<(), Halt> {
    difference.map_or(Ok(()), |word| Err(Halt::Differs(word)))
}
