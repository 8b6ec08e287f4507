//! From regular expressions to automata, and back.

pub(crate) mod elimination;
pub(crate) mod glushkov;
