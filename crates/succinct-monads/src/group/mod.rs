//! Permutation groups, for symmetric automata.

pub(crate) mod action;
pub(crate) mod chain;
pub(crate) mod membership;
pub(crate) mod permutation;
