//! Minimal Moore machines.

pub(crate) mod hopcroft;
pub(crate) mod partition;
pub(crate) mod refine;
