//! Lower bounds on automata that accept and reject.

mod cases;
mod formula;
mod language;
mod layers;
pub(crate) mod nfa;
mod propagation;
pub(crate) mod tables;
