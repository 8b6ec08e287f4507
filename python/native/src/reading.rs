//! Automata from files, patterns and words.

use pyo3::prelude::*;
use succinct_automata::ReadOptions;

use crate::document::Document;
use crate::errors::{self, usage};
use crate::work::{self, Limits};

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Keywords {
    input_format: Option<String>,
    fallback_format: Option<String>,
    encoding: Option<String>,
    automaton: Option<usize>,
    symbols: Option<Vec<u8>>,
    epsilon: Option<String>,
    start: Option<String>,
    dot_kind: Option<String>,
    acceptor: bool,
    rational_weights: bool,
    comma_is_choice: bool,
    label_is_choice: bool,
    guards: Option<bool>,
}

/// Sets an option that is given by its name, if it is given.
pub fn named<O, T: std::str::FromStr<Err: std::fmt::Display>>(
    options: O,
    name: Option<String>,
    set: fn(O, T) -> O,
) -> PyResult<O> {
    Ok(name.map(|name| name.parse()).transpose().map_err(usage)?.into_iter().fold(options, set))
}

/// An automaton, and the reader's notes.
#[pyfunction]
pub fn read(py: Python, content: &[u8], keywords: Keywords) -> PyResult<(Document, Vec<String>)> {
    let mut options = ReadOptions::default()
        .acceptor(keywords.acceptor)
        .rational_weights(keywords.rational_weights)
        .comma_is_choice(keywords.comma_is_choice)
        .label_is_choice(keywords.label_is_choice);
    options = keywords.guards.into_iter().fold(options, ReadOptions::guards);
    options = named(options, keywords.input_format, ReadOptions::input_format)?;
    options = named(options, keywords.fallback_format, ReadOptions::fallback_format)?;
    options = named(options, keywords.dot_kind, ReadOptions::dot_kind)?;
    options = keywords.encoding.into_iter().fold(options, ReadOptions::encoding);
    options = keywords.automaton.into_iter().fold(options, ReadOptions::automaton);
    options = keywords.symbols.into_iter().fold(options, ReadOptions::symbols);
    options = keywords.epsilon.into_iter().fold(options, ReadOptions::epsilon);
    options = keywords.start.into_iter().fold(options, ReadOptions::start);
    let reading = work::run(py, &Limits::default(), false, |_| {
        succinct_automata::read(content, &options).map_err(errors::reading)
    })?;
    let notes = reading.typed_notes().iter().map(errors::in_keywords).collect();
    Ok((reading.into_document().into(), notes))
}

/// The automaton of a regular expression.
#[pyfunction]
pub fn pattern(py: Python, text: &str) -> PyResult<Document> {
    work::run(py, &Limits::default(), false, |_| {
        Ok(succinct_automata::read_pattern(text).map_err(errors::reading)?.into())
    })
}

/// The tree of some words.
#[pyfunction]
pub fn word_list(py: Python, words: Vec<String>) -> PyResult<Document> {
    work::run(py, &Limits::default(), false, |_| {
        Ok(succinct_automata::read_words(words.iter().map(String::as_str)).map_err(errors::reading)?.into())
    })
}
