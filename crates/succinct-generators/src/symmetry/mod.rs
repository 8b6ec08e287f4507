//! Symmetric automata, and the search for their group.

pub(crate) mod automorphisms;
pub(crate) mod orbits;
