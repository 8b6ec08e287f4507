//! What the readers and the writers share.

pub(crate) mod decode;
pub(crate) mod detect;
pub(crate) mod draft;
pub(crate) mod epsilon;
pub(crate) mod expression;
pub(crate) mod guards;
pub(crate) mod ranges;
pub(crate) mod sections;
pub(crate) mod view;
