//! Smaller NFAs, without determinizing.

pub(crate) mod bisimulation;
pub(crate) mod components;
pub(crate) mod reduce;
pub(crate) mod simulation;
