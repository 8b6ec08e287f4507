//! Formulas over states, for alternating and Boolean automata.

pub(crate) mod circuit;
pub(crate) mod diagrams;
pub(crate) mod monad;
