//! Errors and notes.

pub(crate) mod error;
