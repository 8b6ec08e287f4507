//! The construction for the powerset monad.

pub(crate) mod atoms;
pub(crate) mod neighbours;
pub(crate) mod residuals;
pub(crate) mod unions;
