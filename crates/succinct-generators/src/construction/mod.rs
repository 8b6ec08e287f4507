//! The paper's construction, for any monad.

pub(crate) mod by_rows;
pub(crate) mod columns;
pub(crate) mod enumerate;
pub(crate) mod generators;
pub(crate) mod rows;
pub(crate) mod t_minimization;
