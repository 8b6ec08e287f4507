//! Files that hold several automata.

use crate::diagnostics::error::Result;
use crate::{Cause, ReadError, ReadOptions};

/// Which of the automata of a file to read.
pub(crate) fn choose_section(count: usize, options: &ReadOptions, notes: &mut Vec<String>) -> Result<usize> {
    match options.automaton {
        Some(number) if (1..=count).contains(&number) => Ok(number - 1),
        Some(number) => Err(ReadError::new(
            Cause::Malformed,
            format!("there is no automaton {number}: the file has {count}"),
        )),
        None => {
            notes.extend((count > 1).then(|| {
                format!("the file has {count} automata and only the first is read; --automaton picks another")
            }));
            Ok(0)
        }
    }
}
