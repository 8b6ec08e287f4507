//! The project's own format, which holds every kind. These are the parts that all kinds share.

pub(crate) mod elements;
pub(crate) mod kinds;
mod read;
pub(crate) mod terms;
mod value;
mod write;

pub(crate) use read::File;
pub(crate) use terms::symmetries;
pub(crate) use value::Json;
pub(crate) use write::{Writer, join, output};

/// The version of the format that a file is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Version {
    /// Format 1, for every kind.
    Spelled = 1,
    /// Format 2, for a symmetric automaton that names each element of its group once.
    NamedElements = 2,
}
