//! JFLAP's XML, in the layout of versions 4 to 7 and in that of version 8.

mod expression;
mod read;
mod write;
mod xml;

pub(crate) use read::read;
pub(crate) use write::write;
