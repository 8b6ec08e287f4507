//! What the readers and the writers share.

pub(crate) mod decode;
pub(crate) mod digits;
pub(crate) mod epsilon;
pub(crate) mod fit;
pub(crate) mod sections;
pub(crate) mod sink;
pub(crate) mod view;
pub(crate) mod walnut_fit;
