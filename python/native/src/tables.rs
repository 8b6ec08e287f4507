//! Automata from Python's containers, and back.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use succinct_automata as sa;
use succinct_automata::{Automaton, AutomatonBuilder, Class, Output, StateId};

use crate::document::Document;
use crate::errors::{self, guarded, usage};
use crate::numbering::Numbering;
use crate::values::{from_python, to_python};

/// Gives each of Python's states and letters its number once.
struct Builder<'py> {
    builder: AutomatonBuilder,
    states: Numbering<'py>,
    /// For each label, the numbers of its letters. No letter at all is the empty word.
    labels: Bound<'py, PyDict>,
    letters: Vec<Vec<u32>>,
}

impl<'py> Builder<'py> {
    fn state(&mut self, state: &Bound<'py, PyAny>) -> PyResult<u32> {
        self.states.of(state, &mut self.builder)
    }

    fn label(&mut self, label: &Bound<'py, PyAny>, names: &Bound<'py, PyAny>) -> PyResult<()> {
        let mut number = |name: &Bound<PyString>| Ok(self.builder.numbered_letter(name.to_str()?));
        let letters = match names.cast::<PyString>() {
            Ok(name) => vec![number(name)?],
            Err(_) => names.try_iter()?.map(|name| number(name?.cast()?)).collect::<PyResult<_>>()?,
        };
        self.letters.push(letters);
        self.labels.set_item(label, self.letters.len() - 1)
    }

    fn transition(&mut self, source: u32, label: usize, target: &Bound<'py, PyAny>) -> PyResult<()> {
        let target = self.state(target)?;
        if self.letters[label].is_empty() {
            self.builder.numbered_transition(source, None, target);
        }
        for &letter in &self.letters[label] {
            self.builder.numbered_transition(source, Some(letter), target);
        }
        Ok(())
    }
}

/// Any mapping as a dictionary.
fn dictionary<'py>(mapping: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyDict>> {
    match mapping.cast::<PyDict>() {
        Ok(dictionary) => Ok(dictionary.clone()),
        Err(_) => Ok(mapping.py().get_type::<PyDict>().call1((mapping,))?.cast_into()?),
    }
}

/// An automaton from `rows`, which has for each state and label one target, or with `has_sets` several.
///
/// `labels` has the name of each label's letter, or a list of names, which is empty for the empty word. `outputs` is
/// a dictionary from states to outputs, or else has the states that accept.
#[pyfunction]
pub fn build<'py>(
    rows: &Bound<'py, PyAny>,
    labels: &Bound<'py, PyDict>,
    initial: &Bound<'py, PyAny>,
    outputs: &Bound<'py, PyAny>,
    has_sets: bool,
    is_mealy: bool,
) -> PyResult<Document> {
    guarded(|| {
        let py = rows.py();
        let mut builder = Builder {
            builder: AutomatonBuilder::new(),
            states: Numbering::new(py),
            labels: PyDict::new(py),
            letters: Vec::new(),
        };
        for (label, names) in labels {
            builder.label(&label, &names)?;
        }
        for state in initial.try_iter()? {
            let state = builder.state(&state?)?;
            builder.builder.numbered_initial(state);
        }
        for (source, row) in dictionary(rows)? {
            py.check_signals()?;
            let source = builder.state(&source)?;
            for (label, targets) in dictionary(&row)? {
                let number = builder
                    .labels
                    .get_item(&label)?
                    .ok_or_else(|| usage(format!("the label {label:?} is not in the alphabet")))?
                    .extract()?;
                match has_sets {
                    true => targets
                        .try_iter()?
                        .try_for_each(|target| builder.transition(source, number, &target?))?,
                    false => builder.transition(source, number, &targets)?,
                }
            }
        }
        for state in outputs.try_iter()? {
            let state = state?;
            let output = if outputs.is_instance_of::<PyDict>() {
                from_python(&outputs.get_item(&state)?)?
            } else {
                Output::Bool(true)
            };
            let state = builder.state(&state)?;
            builder.builder.numbered_output(state, output);
        }
        let document = builder.builder.build().map_err(errors::reading)?;
        Ok(if is_mealy { document.into_mealy().map_err(usage)? } else { document }.into())
    })
}

/// The letters of each class, the initial states, each state's output, and the transitions by class. All are numbers.
type Table = (Vec<Vec<usize>>, Vec<usize>, Vec<Py<PyAny>>, Vec<(usize, usize, usize)>);

/// The parts of a DFA or an NFA. With `one_initial`, a state is added unless there is just one initial state.
#[pyfunction]
pub fn table(py: Python, document: &Document, one_initial: bool) -> PyResult<Table> {
    guarded(|| {
        let automaton = document.0.automaton();
        let mut outputs =
            Vec::from_iter(StateId::all(automaton.state_count()).map(|state| automaton.output(state)));
        let mut nfa = match automaton {
            Automaton::Nfa(nfa) => nfa.clone(),
            Automaton::Dfa(machine) => machine.to_nfa(|output| *output == Output::Bool(true)),
            _ => {
                return Err(usage(format!(
                    "an automaton of kind {} has no table of single states",
                    automaton.kind()
                )));
            }
        };
        if one_initial && nfa.initial().len() != 1 {
            nfa = nfa.with_start();
            outputs.push(Output::Bool(nfa.is_accepting(nfa.initial()[0])));
        }
        let alphabet: &sa::Alphabet = document.0.alphabet();
        Ok((
            Class::all(alphabet.class_count())
                .map(|class| alphabet.members(class).iter().map(|letter| letter.index()).collect())
                .collect(),
            nfa.initial().iter().map(|state| state.index()).collect(),
            outputs.iter().map(|output| to_python(py, output)).collect::<PyResult<_>>()?,
            nfa.all_transitions()
                .map(|(source, class, target)| (source.index(), class.index(), target.index()))
                .collect(),
        ))
    })
}
