//! From regular expressions to automata, and back.

mod classes;
pub(crate) mod elimination;
pub(crate) mod reading;
mod times;
