//! The parts of an automaton of any kind, by their names.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use succinct_automata::base::{DistributiveLaw, SuccinctAutomaton};
use succinct_automata::monads::{Formulas, Gate, GroupAction, Shifted, Vector};
use succinct_automata::{self as sa, Automaton, Output, StateId};

use crate::document::Document;
use crate::errors::guarded;
use crate::values::to_python;

type Object = Py<PyAny>;

fn name(py: Python, document: &sa::Document, state: StateId) -> PyResult<Object> {
    document.names().get(state).into_py_any(py)
}

/// A dictionary from states to weights.
fn vector(py: Python, document: &sa::Document, vector: &Vector) -> PyResult<Object> {
    let weights = PyDict::new(py);
    for (state, weight) in vector.terms() {
        weights.set_item(name(py, document, *state)?, to_python(py, &Output::Number(weight.clone()))?)?;
    }
    weights.into_py_any(py)
}

/// A state, and where the group element takes the letters and the outputs that it moves.
fn shifted(
    py: Python,
    document: &sa::Document,
    group: &GroupAction<Output>,
    term: &Shifted,
) -> PyResult<Object> {
    let Some((by, state)) = term.parts() else { return Ok(py.None()) };
    let symmetry = group.symmetry(by);
    let [letters, outputs] = [PyDict::new(py), PyDict::new(py)];
    for (from, to) in symmetry.letters() {
        letters.set_item(from, to)?;
    }
    for (from, to) in symmetry.outputs() {
        outputs.set_item(to_python(py, from)?, to_python(py, to)?)?;
    }
    (name(py, document, state)?, letters, outputs).into_py_any(py)
}

/// The initial formula and then that of each transition, as nested tuples that share their parts.
fn formulas(
    py: Python,
    document: &sa::Document,
    automaton: &SuccinctAutomaton<Formulas>,
) -> PyResult<Vec<Object>> {
    let (circuit, roots) = Formulas::circuit(automaton);
    let mut objects: Vec<Object> = Vec::new();
    for (_, gate) in circuit.gates() {
        let operation = |sign: &str| {
            let inputs = gate.inputs().iter().map(|input| objects[input.index()].clone_ref(py));
            PyTuple::new(py, Vec::from_iter([sign.into_py_any(py)?].into_iter().chain(inputs)))?
                .into_py_any(py)
        };
        objects.push(match gate {
            Gate::Constant(value) => value.into_py_any(py),
            Gate::State(state) => name(py, document, *state),
            Gate::Not(_) => operation("not"),
            Gate::And(_) => operation("and"),
            Gate::Or(_) => operation("or"),
        }?);
    }
    Ok(roots.iter().map(|root| objects[root.index()].clone_ref(py)).collect())
}

/// The names of the initial states, or for the other kinds the initial combination.
#[pyfunction]
pub fn initial(py: Python, document: &Document) -> PyResult<Object> {
    let document = &document.0;
    let names = |states: &[StateId]| {
        Vec::from_iter(states.iter().map(|&state| document.names().get(state))).into_py_any(py)
    };
    guarded(|| match document.automaton() {
        Automaton::Dfa(machine) => names(machine.initial().as_slice()),
        Automaton::Nfa(nfa) | Automaton::Universal(nfa) => names(nfa.initial()),
        Automaton::Formulas(automaton) => Ok(formulas(py, document, automaton)?.swap_remove(0)),
        Automaton::Symmetric(automaton) => shifted(py, document, automaton.monad(), automaton.initial()),
        Automaton::Weighted(automaton) => vector(py, document, automaton.initial()),
        _ => Ok(py.None()),
    })
}

/// The output of each state.
#[pyfunction]
pub fn outputs(py: Python, document: &Document) -> PyResult<Vec<Object>> {
    let automaton = document.0.automaton();
    guarded(|| {
        StateId::all(automaton.state_count()).map(|state| to_python(py, &automaton.output(state))).collect()
    })
}

/// The number of a source, that of a letter, and a target.
type Transition = (usize, usize, Object);

fn by_letter<M: DistributiveLaw>(
    py: Python,
    document: &sa::Document,
    automaton: &SuccinctAutomaton<M>,
    mut target: impl FnMut(usize, &M::Term) -> PyResult<Object>,
) -> PyResult<Vec<Transition>> {
    let mut all = Vec::new();
    for (index, (source, class, term)) in automaton.all_transitions().enumerate() {
        py.check_signals()?;
        let target = target(index, term)?;
        let letters = document.alphabet().members(class).iter();
        all.extend(letters.map(|letter| (source.index(), letter.index(), target.clone_ref(py))));
    }
    Ok(all)
}

/// Each transition. Its target is the name of a state, or for the other kinds a combination.
#[pyfunction]
pub fn transitions(py: Python, document: &Document) -> PyResult<Vec<Transition>> {
    let document = &document.0;
    guarded(|| match document.automaton() {
        Automaton::Formulas(automaton) => {
            let formulas = formulas(py, document, automaton)?;
            by_letter(py, document, automaton, |index, _| Ok(formulas[1 + index].clone_ref(py)))
        }
        Automaton::Symmetric(own) => {
            by_letter(py, document, own, |_, term| shifted(py, document, own.monad(), term))
        }
        Automaton::Weighted(own) => by_letter(py, document, own, |_, term| vector(py, document, term)),
        _ => {
            let all = document.transitions().into_iter().flatten();
            all.map(|(source, letter, target)| {
                Ok((source.index(), letter.index(), name(py, document, target)?))
            })
            .collect()
        }
    })
}
