//! The project's own format, which holds every kind. These are the parts that all kinds share.

mod read;
pub(crate) mod terms;
mod value;
mod write;

pub(crate) use read::File;
pub(crate) use terms::symmetries;
pub(crate) use value::Json;
pub(crate) use write::{Writer, join, output};

const FORMAT: u64 = 1;
