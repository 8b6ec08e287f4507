//! Drops what an NFA does not need, and keeps its other states.

pub(crate) mod drop_unions;
pub(crate) mod own_states;
