//! Determinization, Boolean operations, inclusion and equivalence.

pub(crate) mod antichains;
pub(crate) mod claims;
pub(crate) mod complement;
pub(crate) mod determinize;
pub(crate) mod equivalence;
pub(crate) mod inclusion;
pub(crate) mod product;
