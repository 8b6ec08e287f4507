//! The native half of the Python package. It moves values and errors across, and holds no algorithm.

mod document;
mod errors;
mod learning;
mod numbering;
mod parts;
mod reading;
mod reduction;
mod tables;
mod values;
mod work;

use pyo3::prelude::*;

/// Runs the `succinct` command, and returns its exit status.
#[pyfunction]
fn command(py: Python, arguments: Vec<std::ffi::OsString>) -> PyResult<u8> {
    py.detach(|| errors::guarded(|| Ok(succinct_cli::run(arguments))))
}

/// The name of the format that an extension stands for.
#[pyfunction]
fn format_of(extension: &str) -> Option<&'static str> {
    succinct_automata::Format::from_extension(extension).map(succinct_automata::Format::name)
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        command,
        document::{Document, Words},
        format_of,
        learning::learn,
        parts::{initial, outputs, transitions},
        reading::{patterns, read, word_list},
        reduction::{Reduction, check, compare, reduce},
        tables::{build, table},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const OTHER_LETTER: &str = succinct_automata::formats::OTHER_LETTER;
}
