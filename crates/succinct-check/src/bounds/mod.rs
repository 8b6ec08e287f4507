//! Lower bounds on automata that accept and reject.

pub(crate) mod nfa;
pub(crate) mod tables;
