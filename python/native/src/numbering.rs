//! Numbers for Python's states. Looking them up is most of the time that a conversion takes.

use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt};
use succinct_automata::AutomatonBuilder;

/// How far an integer may lie past those seen, so that one large integer costs no large table.
const MAX_GAP: usize = 1 << 20;

pub struct Numbering<'py> {
    /// By the state itself, for as long as all states are small integers.
    table: Option<Vec<Option<u32>>>,
    /// By Python's equality, from the first other state on.
    dictionary: Bound<'py, PyDict>,
    count: usize,
}

impl<'py> Numbering<'py> {
    pub fn new(py: Python<'py>) -> Self {
        Self { table: Some(Vec::new()), dictionary: PyDict::new(py), count: 0 }
    }

    /// The number of a state, which is added to the builder if it is new.
    pub fn of(&mut self, state: &Bound<'py, PyAny>, builder: &mut AutomatonBuilder) -> PyResult<u32> {
        if let Some(table) = &mut self.table {
            let integer = state.cast_exact::<PyInt>().ok().and_then(|state| state.extract::<usize>().ok());
            if let Some(integer) = integer.filter(|&integer| integer < self.count + MAX_GAP) {
                table.resize(table.len().max(integer + 1), None);
                return Ok(*table[integer].get_or_insert_with(|| {
                    self.count += 1;
                    builder.numbered_state(itoa::Buffer::new().format(integer))
                }));
            }
            // Another type can equal an integer, as NumPy's do.
            for (integer, number) in self.table.take().into_iter().flatten().enumerate() {
                if let Some(number) = number {
                    self.dictionary.set_item(integer, number)?;
                }
            }
        }
        if let Some(number) = self.dictionary.get_item(state)? {
            return number.extract();
        }
        let number = builder.numbered_state(&state.str()?.to_string_lossy());
        self.dictionary.set_item(state, number).map(|()| number)
    }
}
