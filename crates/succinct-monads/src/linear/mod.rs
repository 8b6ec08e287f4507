//! Exact numbers and vectors, for weighted automata.

pub(crate) mod field;
pub(crate) mod matrices;
pub(crate) mod vector;
pub(crate) mod weight;
