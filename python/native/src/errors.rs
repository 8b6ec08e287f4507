//! Errors as the package's exceptions.

use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::prelude::*;
use succinct_automata::formats::json_string;
use succinct_automata::{Error, Note, SettingValue, Stop, WriteError, stop_name};

pyo3::import_exception!(succinct_automata.errors, ConflictError);
pyo3::import_exception!(succinct_automata.errors, InternalError);
pyo3::import_exception!(succinct_automata.errors, LimitError);
pyo3::import_exception!(succinct_automata.errors, ReadError);
pyo3::import_exception!(succinct_automata.errors, UnknownLetterError);
pyo3::import_exception!(succinct_automata.errors, UsageError);

/// A panic is a bug of ours. It becomes an ordinary exception, which `except Exception` catches.
pub fn guarded<T>(work: impl FnOnce() -> PyResult<T>) -> PyResult<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let message =
            panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        Err(InternalError::new_err(message.unwrap_or("a panic").to_owned()))
    })
}

/// A note, with each setting as the keyword that makes it.
pub fn in_keywords(note: &Note) -> String {
    note.spell(|setting| match setting.value() {
        SettingValue::Switch(on) => format!("{}={}", setting.option(), if *on { "True" } else { "False" }),
        SettingValue::Text(text) => format!("{}={}", setting.option(), json_string(text)),
        _ => format!("{}=", setting.option()),
    })
}

pub fn usage(cause: impl Display) -> PyErr {
    UsageError::new_err(cause.to_string())
}

pub fn reading(error: succinct_automata::ReadError) -> PyErr {
    if let Some(stop) = error.stop() {
        return stopped(stop);
    }
    let cause = format!("{:?}", error.cause()).to_lowercase();
    let excerpt = error.excerpt().map(|(line, _)| line.to_owned());
    ReadError::new_err((
        error.message().to_owned(),
        cause,
        error.line(),
        excerpt,
        error.advice().map(in_keywords),
    ))
}

pub fn writing(error: WriteError) -> PyErr {
    match error {
        WriteError::TooLargeToDraw(_) | WriteError::PatternTooLong => {
            LimitError::new_err((error.to_string(), "size"))
        }
        error => usage(in_keywords(&error.to_note())),
    }
}

pub fn stopped(stop: Stop) -> PyErr {
    LimitError::new_err((format!("no result: {stop}"), stop_name(Some(stop))))
}

pub fn other(error: Error) -> PyErr {
    match error {
        Error::Stopped(stop) => stopped(stop),
        Error::UnknownLetter(_) => UnknownLetterError::new_err(error.to_string()),
        Error::Mismatch { cause, .. } => usage(format!("{cause}; {}", in_keywords(&cause.advice()))),
        _ if error.is_limit() => LimitError::new_err((error.to_string(), "size")),
        _ => usage(error),
    }
}
