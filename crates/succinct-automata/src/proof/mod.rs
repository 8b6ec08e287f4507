//! What the checker gets, and the way to it.

pub(crate) mod certificate;
pub(crate) mod check;
