//! An automaton with its names, and what can be asked of it.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::types::PyDict;
use succinct_automata as sa;
use succinct_automata::operations;

use crate::errors::{self, guarded, usage};
use crate::values::to_python;
use crate::work::{self, Limits, is_tiny_dfa};

/// An automaton of any kind.
#[pyclass(frozen, module = "succinct_automata._native")]
pub struct Document(pub sa::Document);

impl From<sa::Document> for Document {
    fn from(document: sa::Document) -> Self {
        Self(document)
    }
}

/// A word as the command takes it, or as a list of letters.
#[derive(FromPyObject)]
enum Word {
    Text(String),
    Letters(Vec<String>),
}

impl Word {
    fn letters(&self, alphabet: &sa::Alphabet, is_text: bool) -> PyResult<Vec<sa::Letter>> {
        match self {
            Self::Text(text) if is_text => sa::parse_text(alphabet, text),
            Self::Text(text) => sa::parse_word(alphabet, text),
            Self::Letters(names) => sa::parse_letters(alphabet, names),
        }
        .map_err(errors::other)
    }
}

fn names(alphabet: &sa::Alphabet) -> Vec<String> {
    alphabet.names().map(String::from).collect()
}

#[pymethods]
impl Document {
    #[getter]
    fn kind(&self) -> &'static str {
        self.0.kind().name()
    }

    #[getter]
    fn states(&self) -> usize {
        self.0.state_count()
    }

    #[getter]
    fn size(&self) -> u64 {
        self.0.size()
    }

    #[getter]
    fn alphabet(&self) -> Vec<String> {
        names(self.0.alphabet())
    }

    #[getter]
    fn names(&self) -> Vec<String> {
        self.0.names().iter().map(String::from).collect()
    }

    /// The inputs of a Mealy machine.
    #[getter]
    fn inputs(&self) -> Option<Vec<String>> {
        self.0.inputs().as_ref().map(names)
    }

    /// The input and the output of each letter of a Mealy machine.
    #[getter]
    fn pairs(&self) -> Option<Vec<(&str, &str)>> {
        sa::Letter::all(self.0.alphabet().len()).map(|letter| self.0.pair(letter)).collect()
    }

    #[getter]
    fn is_text(&self) -> bool {
        self.0.is_text()
    }

    /// The code points of each letter, if all letters are characters.
    #[getter]
    fn characters(&self) -> Option<Vec<Vec<(u32, u32)>>> {
        sa::formats::characters(self.0.alphabet())
    }

    fn as_text(&self) -> Self {
        self.0.clone().with_text(true).into()
    }

    fn completed(&self) -> Option<Self> {
        self.0.completed().map(Self)
    }

    /// The file, and the writer's notes.
    fn write(&self, py: Python, format: &str, rename: bool) -> PyResult<(Vec<u8>, Vec<String>)> {
        let format: sa::Format = format.parse().map_err(usage)?;
        work::run(py, &Limits::default(), false, |allowance| {
            let mut content = Vec::new();
            let mut notes = Vec::new();
            let mut converted = None;
            let is_picture =
                matches!(format, sa::Format::Dot | sa::Format::Svg | sa::Format::Tikz | sa::Format::Csv);
            if !is_picture && operations::needs_nfa(&self.0, format) {
                converted =
                    Some(operations::to_nfa(&self.0, &mut allowance.budget()).map_err(errors::other)?);
                notes.push(format!(
                    "{format} cannot hold the kind {}, so an NFA for the language is written",
                    self.0.kind()
                ));
            }
            let options = sa::WriteOptions::default().rename(rename);
            let own =
                sa::write_with_notes(converted.as_ref().unwrap_or(&self.0), format, &options, &mut content);
            notes.extend(own.map_err(errors::writing)?.iter().map(errors::in_keywords));
            Ok((content, notes))
        })
    }

    fn symbol_table(&self) -> PyResult<Vec<u8>> {
        let mut table = Vec::new();
        sa::formats::write_symbols(self.0.alphabet(), &mut table)?;
        Ok(table)
    }

    /// The generators of a symmetric automaton's group, as JSON.
    fn symmetries(&self) -> PyResult<Option<Vec<u8>>> {
        let Some(group) = self.0.automaton().group() else { return Ok(None) };
        let mut json = Vec::new();
        sa::formats::write_symmetries(group, &mut json)?;
        Ok(Some(json))
    }

    fn run(&self, py: Python, word: Word, is_text: bool) -> PyResult<Py<PyAny>> {
        let run = || sa::run(&self.0, &word.letters(self.0.alphabet(), is_text)?).map_err(errors::other);
        to_python(py, &py.detach(|| guarded(run))?)
    }

    /// The outputs of a Mealy machine.
    fn respond(&self, word: Word) -> PyResult<Vec<Option<&str>>> {
        guarded(|| {
            let inputs = self.0.inputs().unwrap_or_default();
            let word: Vec<&str> =
                word.letters(&inputs, false)?.into_iter().map(|input| inputs.name(input)).collect();
            sa::respond(&self.0, &word).map_err(errors::other)
        })
    }

    fn combine(&self, py: Python, operation: &str, other: &Self, limits: &Bound<PyDict>) -> PyResult<Self> {
        let operation = match operation {
            "union" => operations::union,
            "intersection" => operations::intersection,
            _ => operations::difference,
        };
        work::run(py, &Limits::new(limits)?, self.are_tiny(other), |allowance| {
            Ok(operation(&self.0, &other.0, &mut allowance.budget()).map_err(errors::other)?.into())
        })
    }

    fn complement(&self, py: Python, limits: &Bound<PyDict>) -> PyResult<Self> {
        work::run(py, &Limits::new(limits)?, is_tiny_dfa(&self.0), |allowance| {
            Ok(operations::complement(&self.0, &mut allowance.budget()).map_err(errors::other)?.into())
        })
    }

    fn to_nfa(&self, py: Python) -> PyResult<Self> {
        work::run(py, &Limits::default(), is_tiny_dfa(&self.0), |allowance| {
            Ok(operations::to_nfa(&self.0, &mut allowance.budget()).map_err(errors::other)?.into())
        })
    }

    fn word_outside(
        &self,
        py: Python,
        other: &Self,
        limits: &Bound<PyDict>,
    ) -> PyResult<Option<Vec<String>>> {
        work::run(py, &Limits::new(limits)?, self.are_tiny(other), |allowance| {
            operations::word_outside(&self.0, &other.0, &mut allowance.budget()).map_err(errors::other)
        })
    }

    /// For two Mealy machines, the word is one of inputs.
    fn distinguish(&self, py: Python, other: &Self, limits: &Bound<PyDict>) -> PyResult<Option<Vec<String>>> {
        let difference = work::run(py, &Limits::new(limits)?, self.are_tiny(other), |allowance| {
            sa::equivalent(&self.0, &other.0, &mut allowance.budget()).map_err(errors::other)
        })?;
        Ok(difference.map(|difference| {
            difference
                .responses()
                .map_or_else(|| difference.example(), |responses| responses.inputs().to_vec())
        }))
    }

    fn to_regex(&self, py: Python, limits: &Bound<PyDict>) -> PyResult<String> {
        work::run(py, &Limits::new(limits)?, false, |allowance| {
            operations::to_regex(&self.0, &mut allowance.budget()).map_err(errors::other)
        })
    }

    fn words(&self, py: Python, limits: &Bound<PyDict>) -> PyResult<Words> {
        work::run(py, &Limits::new(limits)?, is_tiny_dfa(&self.0), |allowance| {
            Ok(Words(Mutex::new(
                operations::accepted_words(&self.0, allowance.budget()).map_err(errors::other)?,
            )))
        })
    }
}

impl Document {
    fn are_tiny(&self, other: &Self) -> bool {
        is_tiny_dfa(&self.0) && is_tiny_dfa(&other.0)
    }
}

/// The accepted words that are still to come.
#[pyclass(frozen, module = "succinct_automata._native")]
pub struct Words(Mutex<operations::AcceptedWords>);

#[pymethods]
impl Words {
    fn next(&self, py: Python) -> PyResult<Option<Vec<String>>> {
        let next = || {
            self.0.lock().unwrap_or_else(PoisonError::into_inner).next().transpose().map_err(errors::stopped)
        };
        py.detach(|| guarded(next))
    }
}
