//! Outputs and options as Python's values.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyString};
use succinct_automata::Output;

use crate::errors::usage;

pub fn to_python(py: Python, output: &Output) -> PyResult<Py<PyAny>> {
    match output {
        Output::Null => Ok(py.None()),
        Output::Bool(accepts) => accepts.into_py_any(py),
        Output::Number(number) => Ok(py
            .import("succinct_automata._values")?
            .call_method1("fraction", (number.to_string(),))?
            .unbind()),
        other => other.to_string().into_py_any(py),
    }
}

/// What is neither `None`, a Boolean nor a number counts as its text.
pub fn from_python(value: &Bound<PyAny>) -> PyResult<Output> {
    if value.is_none() {
        return Ok(Output::Null);
    }
    if let Ok(accepts) = value.cast::<PyBool>() {
        return Ok(Output::Bool(accepts.is_true()));
    }
    if let Ok(text) = value.cast_exact::<PyString>() {
        return Ok(Output::Text(text.to_str()?.to_owned()));
    }
    let text: String = value.str()?.extract()?;
    if !value.is_instance_of::<PyString>()
        && value.is_instance(&value.py().import("numbers")?.getattr("Real")?)?
    {
        return text.parse().map(Output::Number).map_err(usage);
    }
    Ok(Output::Text(text))
}

/// Sets an option that is given by its name, if it is given.
pub fn named<O, T: std::str::FromStr<Err: std::fmt::Display>>(
    options: O,
    name: Option<String>,
    set: fn(O, T) -> O,
) -> PyResult<O> {
    Ok(name.map(|name| name.parse()).transpose().map_err(usage)?.into_iter().fold(options, set))
}
