//! A reader and a writer for each format.

pub(crate) mod att;
pub(crate) mod ba;
pub(crate) mod csv;
pub(crate) mod dot;
pub(crate) mod jflap;
pub(crate) mod json;
pub(crate) mod mata;
pub(crate) mod patterns;
pub(crate) mod timbuk;
pub(crate) mod walnut;
pub(crate) mod words;
