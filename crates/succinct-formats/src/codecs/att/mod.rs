//! AT&T text, in the dialects of OpenFst, foma and HFST.

mod labels;
mod read;
mod scan;
mod weighted;
mod write;

pub(crate) use read::read;
pub(crate) use write::write;
pub use write::write_symbols;
