//! Minimal Moore machines.

mod acyclic;
mod hashing;
pub(crate) mod hopcroft;
pub(crate) mod partition;
pub(crate) mod refine;
