//! The project's own format, which holds every kind.

mod read;
mod terms;
mod value;
mod write;

pub(crate) use read::read;
pub(crate) use terms::symmetries;
pub(crate) use write::write;

const FORMAT: u64 = 1;
