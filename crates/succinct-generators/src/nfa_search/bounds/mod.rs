//! Lower bounds on the states of an NFA.

pub(crate) mod cell_search;
pub(crate) mod cycles;
pub(crate) mod fooling;
pub(crate) mod layers;
pub(crate) mod own_words;
pub(crate) mod pumping;
pub(crate) mod sums;
