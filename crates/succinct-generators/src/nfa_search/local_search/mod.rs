//! Searches among families of rectangles, each of which is an NFA.

pub(crate) mod dense;
pub(crate) mod family;
pub(crate) mod moves;
