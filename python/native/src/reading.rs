//! Automata from files, patterns and words.

use pyo3::prelude::*;
use pyo3::types::PyDict;
use succinct_automata::{Pattern, ReadOptions, Reading};

use crate::document::Document;
use crate::errors;
use crate::values::named;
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
    dialect: Option<String>,
    #[pyo3(item("match"))]
    matching: Option<String>,
    delimiters: Option<bool>,
}

fn options(py: Python, keywords: Keywords) -> PyResult<ReadOptions> {
    let mut options = ReadOptions::default()
        .python_version(py.version_info().minor)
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
    options = keywords.delimiters.into_iter().fold(options, ReadOptions::delimiters);
    options = named(options, keywords.dialect, ReadOptions::dialect)?;
    named(options, keywords.matching, ReadOptions::matching)
}

/// An automaton, and the reader's notes.
type Read = (Document, Vec<String>);

fn with_notes(reading: Reading) -> Read {
    let notes = reading.typed_notes().iter().map(errors::in_keywords).collect();
    (reading.into_document().into(), notes)
}

/// Reads the content of a file.
#[pyfunction]
pub fn read(py: Python, content: &[u8], keywords: Keywords, limits: &Bound<PyDict>) -> PyResult<Read> {
    let options = options(py, keywords)?;
    work::run(py, &Limits::new(limits)?, false, |allowance| {
        succinct_automata::read(content, &options.budget(allowance.budget()))
            .map(with_notes)
            .map_err(errors::reading)
    })
}

/// The union of regular expressions, each with its flags, and with its dialect if it has one of its own.
#[pyfunction]
pub fn patterns(
    py: Python,
    items: Vec<(String, String, Option<String>)>,
    keywords: Keywords,
    limits: &Bound<PyDict>,
) -> PyResult<Read> {
    let options = options(py, keywords)?;
    let patterns = items
        .iter()
        .map(|(text, flags, own)| named(Pattern::new(text).flags(flags), own.clone(), Pattern::dialect));
    let patterns = patterns.collect::<PyResult<Vec<_>>>()?;
    work::run(py, &Limits::new(limits)?, false, |allowance| {
        let reading = succinct_automata::read_patterns(&patterns, &options.budget(allowance.budget()));
        reading.map(with_notes).map_err(errors::reading)
    })
}

/// The tree of some words.
#[pyfunction]
pub fn word_list(py: Python, words: Vec<String>) -> PyResult<Document> {
    work::run(py, &Limits::default(), false, |_| {
        Ok(succinct_automata::read_words(words.iter().map(String::as_str)).map_err(errors::reading)?.into())
    })
}
