//! Files that hold several automata.

use crate::diagnostics::error::Result;
use crate::diagnostics::note::Notes;
use crate::{Cause, ReadError, ReadOption, ReadOptions, note};

/// Which of the automata of a file to read.
pub(crate) fn choose_section(count: usize, options: &ReadOptions, notes: &mut Notes) -> Result<usize> {
    match options.automaton {
        Some(number) if (1..=count).contains(&number) => Ok(number - 1),
        Some(number) => Err(ReadError::new(
            Cause::Malformed,
            format!("there is no automaton {number}: the file has {count}"),
        )),
        None => {
            notes.extend((count > 1).then(|| {
                note!(
                    "the file has {} automata and only the first is read; {} picks another",
                    count.to_string(),
                    ReadOption::Automaton.any()
                )
            }));
            Ok(0)
        }
    }
}
