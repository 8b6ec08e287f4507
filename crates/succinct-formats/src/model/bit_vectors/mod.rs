//! Letters that are formulas over variables.

pub(crate) mod expression;
pub(crate) mod guards;
