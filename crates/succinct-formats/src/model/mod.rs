//! An automaton of any kind with its names, whatever file it comes from.

pub(crate) mod align;
pub(crate) mod automaton;
pub(crate) mod bit_vectors;
pub(crate) mod builder;
pub(crate) mod characters;
pub(crate) mod conversions;
pub(crate) mod cycles;
pub(crate) mod document;
pub(crate) mod draft;
pub(crate) mod error;
pub(crate) mod kind;
pub(crate) mod mealy;
pub(crate) mod meaning;
pub(crate) mod names;
pub(crate) mod output;
pub(crate) mod ranges;
pub(crate) mod syntax;
