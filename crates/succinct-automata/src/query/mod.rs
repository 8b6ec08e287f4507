//! Questions that leave an automaton as it is.

pub(crate) mod digest;
pub(crate) mod equivalence;
pub(crate) mod mealy;
pub(crate) mod run;
