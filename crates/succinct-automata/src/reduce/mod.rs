//! From a request to a result, with its explanation and its report.

pub(crate) mod comparison;
pub(crate) mod explain;
pub(crate) mod job;
pub(crate) mod kinds;
pub(crate) mod reduction;
pub(crate) mod report;
