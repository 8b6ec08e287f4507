//! Families of rectangles that suit the complement of a pattern, for the local search to start from.

pub(crate) mod codes;
pub(crate) mod complement;
pub(crate) mod cycles;
pub(crate) mod pattern;
