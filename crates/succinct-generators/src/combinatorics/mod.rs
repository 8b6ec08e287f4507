//! Matchings, antichains and cliques. Nothing here knows of automata.

pub(crate) mod antichain;
pub(crate) mod cliques;
pub(crate) mod matching;
