//! Determinization, Boolean operations, inclusion and equivalence.

pub(crate) mod antichain;
pub(crate) mod complement;
pub(crate) mod determinize;
pub(crate) mod equivalence;
pub(crate) mod product;
