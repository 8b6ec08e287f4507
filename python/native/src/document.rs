//! An automaton with its names, and what can be asked of it.

use std::sync::{Mutex, PoisonError};

use pyo3::prelude::*;
use pyo3::types::PyDict;
use succinct_automata as sa;
use succinct_automata::operations;

use crate::errors::{self, guarded, usage};
use crate::values::named;
use crate::values::to_python;
use crate::work::{self, Allowance, Limits, is_tiny_dfa};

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

/// A word times the size of an automaton, up to which a run is over before another thread would have woken.
const SHORT_RUN: usize = 1_000_000;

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
        let alphabet = self.0.alphabet();
        let letters = guarded(|| word.letters(alphabet, is_text))?;
        let word = Vec::from_iter(letters.into_iter().map(|letter| alphabet.class_of(letter)));
        let is_quick =
            self.0.kind().is_machine() || word.len().saturating_mul(self.0.state_count().pow(2)) <= SHORT_RUN;
        let run = |allowance: &Allowance| {
            self.0
                .automaton()
                .run_within(&word, &mut allowance.budget().with_work(u64::MAX))
                .map_err(errors::stopped)
        };
        let output = match is_quick {
            true => py.detach(|| guarded(|| Ok(self.0.automaton().run(&word)))),
            false => work::run(py, &Limits::default(), false, run),
        };
        to_python(py, &output?)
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
            "symmetric_difference" => operations::symmetric_difference,
            "concatenation" => operations::concatenation,
            _ => operations::difference,
        };
        work::run(py, &Limits::new(limits)?, self.are_tiny(other), |allowance| {
            Ok(operation(&self.0, &other.0, &mut allowance.budget()).map_err(errors::other)?.into())
        })
    }

    fn transform(&self, py: Python, operation: &str, limits: &Bound<PyDict>) -> PyResult<Self> {
        let operation = match operation {
            "star" => operations::star,
            "reversal" => operations::reversal,
            _ => operations::complement,
        };
        self.ask(py, limits, operation).map(Self)
    }

    fn is_empty(&self, py: Python, limits: &Bound<PyDict>) -> PyResult<bool> {
        self.ask(py, limits, operations::is_empty)
    }

    fn is_finite(&self, py: Python, limits: &Bound<PyDict>) -> PyResult<bool> {
        self.ask(py, limits, operations::is_finite)
    }

    /// The number of words as bytes, the least significant first.
    fn count(&self, py: Python, length: Option<usize>, limits: &Bound<PyDict>) -> PyResult<Option<Vec<u8>>> {
        work::run(py, &Limits::new(limits)?, false, |allowance| {
            let count = match length {
                Some(length) => {
                    operations::count_words_of_length(&self.0, length, &mut allowance.budget()).map(Some)
                }
                None => operations::count_words(&self.0, &mut allowance.budget()),
            };
            Ok(count.map_err(errors::other)?.map(|count| count.to_bytes_le()))
        })
    }

    fn digest(&self, py: Python) -> PyResult<u64> {
        self.ask(py, &PyDict::new(py), sa::digest)
    }

    /// Whether the two would be compared only modulo a prime.
    fn has_modulus_with(&self, other: &Self) -> bool {
        sa::Meaning::modulus(&self.0, &other.0).is_some()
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
    fn is_subset(&self, py: Python, other: &Self) -> PyResult<bool> {
        work::run(py, &Limits::default(), self.are_tiny(other), |allowance| {
            operations::is_subset(&self.0, &other.0, &mut allowance.budget()).map_err(errors::other)
        })
    }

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

    /// The pattern, and the notes for one who matches whole words or else `may_search`.
    fn to_regex(
        &self,
        py: Python,
        dialect: Option<String>,
        may_search: bool,
        limits: &Bound<PyDict>,
    ) -> PyResult<(String, Vec<String>)> {
        let options = sa::WriteOptions::default().python_version(py.version_info().minor);
        let options = named(options, dialect, sa::WriteOptions::dialect)?;
        let pattern = work::run(py, &Limits::new(limits)?, false, |allowance| {
            operations::to_pattern(&self.0, &options, &mut allowance.budget()).map_err(errors::other)
        })?;
        let notes = if may_search && pattern.needs_anchors() {
            pattern.notes_for_a_search()
        } else {
            pattern.notes().to_vec()
        };
        Ok((pattern.text().to_owned(), notes.iter().map(errors::in_keywords).collect()))
    }

    fn words(&self, py: Python, limits: &Bound<PyDict>) -> PyResult<Words> {
        let words =
            self.ask(py, limits, |document, budget| operations::accepted_words(document, budget.clone()))?;
        Ok(Words(Mutex::new(Box::new(words))))
    }

    fn random_words(&self, py: Python, length: usize, seed: u64, limits: &Bound<PyDict>) -> PyResult<Words> {
        work::run(py, &Limits::new(limits)?, false, |allowance| {
            let words = operations::random_words(&self.0, length, seed, &mut allowance.budget());
            Ok(Words(Mutex::new(Box::new(words.map_err(errors::other)?.map(Ok)))))
        })
    }
}

impl Document {
    /// For work that takes polynomial time on a DFA.
    fn ask<T: Send>(
        &self,
        py: Python,
        limits: &Bound<PyDict>,
        work: impl FnOnce(&sa::Document, &mut sa::Budget) -> Result<T, sa::Error> + Send,
    ) -> PyResult<T> {
        work::run(py, &Limits::new(limits)?, is_tiny_dfa(&self.0), |allowance| {
            work(&self.0, &mut allowance.budget()).map_err(errors::other)
        })
    }
    fn are_tiny(&self, other: &Self) -> bool {
        is_tiny_dfa(&self.0) && is_tiny_dfa(&other.0)
    }
}

/// The accepted words that are still to come.
#[pyclass(frozen, module = "succinct_automata._native")]
pub struct Words(Mutex<Box<WordIterator>>);

type WordIterator = dyn Iterator<Item = Result<Vec<String>, sa::Stop>> + Send;

#[pymethods]
impl Words {
    fn next(&self, py: Python) -> PyResult<Option<Vec<String>>> {
        let next = || {
            self.0.lock().unwrap_or_else(PoisonError::into_inner).next().transpose().map_err(errors::stopped)
        };
        py.detach(|| guarded(next))
    }
}
