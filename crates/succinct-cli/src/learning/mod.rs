//! What learning needs of processes and files.

pub mod cache;
mod json;
pub mod program;
