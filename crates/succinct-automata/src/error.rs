//! Why a request has no answer.

use succinct_core::Stop;
use succinct_formats::AlignError;
use succinct_generators::{EnumerateError, TableError};
use succinct_monads::{FieldError, GroupError};

use crate::Mismatch;

/// Why a request has no answer.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The request makes no sense for this input.
    #[error("{why}; {instead}")]
    #[non_exhaustive]
    Mismatch {
        /// Why not.
        why: String,
        /// What would work.
        instead: String,
        /// The facts behind both.
        cause: Box<Mismatch>,
    },
    /// The budget ended before there was any result.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The free algebra is too large to enumerate.
    #[error(transparent)]
    TooLarge(EnumerateError),
    /// A symmetry is no permutation of the letters and outputs.
    #[error(transparent)]
    Group(#[from] GroupError),
    /// A weight has no value in the field.
    #[error(transparent)]
    Field(#[from] FieldError),
    /// Two alphabets cannot be compared.
    #[error(transparent)]
    Alphabets(#[from] AlignError),
    /// A word has a letter that the alphabet lacks.
    #[error("`{0}` is no letter of the automaton")]
    UnknownLetter(String),
    /// A regular expression has no way to say this.
    #[error("a regular expression cannot hold {0}")]
    NoPattern(String),
    /// Every regular expression that was found is past a limit.
    #[error("{}", succinct_formats::WriteError::PatternTooLong)]
    PatternTooLong,
    /// A text is no report.
    #[error("this is no report: {0}")]
    Report(String),
}

impl Error {
    /// Whether a limit is the cause, rather than the input or the request.
    pub fn is_limit(&self) -> bool {
        matches!(self, Self::Stopped(_) | Self::TooLarge(_) | Self::PatternTooLong)
    }
}

impl From<Mismatch> for Error {
    fn from(cause: Mismatch) -> Self {
        Self::Mismatch { why: cause.to_string(), instead: cause.remedy(), cause: Box::new(cause) }
    }
}

impl From<EnumerateError> for Error {
    fn from(error: EnumerateError) -> Self {
        match error {
            EnumerateError::Stopped(stop) => Self::Stopped(stop),
            error => Self::TooLarge(error),
        }
    }
}

impl From<TableError> for Error {
    fn from(error: TableError) -> Self {
        match error {
            TableError::Stopped(stop) => Self::Stopped(stop),
            _ => Mismatch::NotPointwise.into(),
        }
    }
}
