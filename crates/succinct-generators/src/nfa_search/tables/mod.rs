//! Tables of a language: prefixes by suffixes.

pub(crate) mod atom_table;
pub(crate) mod cells;
pub(crate) mod full_table;
pub(crate) mod grid;
pub(crate) mod residual_table;
pub(crate) mod sampled;
pub(crate) mod word_table;
