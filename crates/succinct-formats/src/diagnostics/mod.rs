//! Errors and notes.

pub(crate) mod error;
pub(crate) mod note;
