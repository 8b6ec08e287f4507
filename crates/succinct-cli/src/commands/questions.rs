//! `succinct empty`, `succinct finite` and `succinct count`.

use succinct_automata::{Budget, Document, Error, operations};

use super::{json_list, load};
use crate::args::{Count, Question};
use crate::failure::{Failure, Status};
use crate::limits::Watch;
use crate::output::to_stdout;
use crate::terminal::Lines;

/// Prints the line that `answer` gives.
fn ask(
    command: &str,
    args: &Question,
    quiet: bool,
    answer: impl FnOnce(&Document, &mut Budget) -> Result<(String, Status), Error>,
) -> Result<Status, Failure> {
    let [source] = args.reading.exactly(args.input.as_slice(), &format!("{command} takes one automaton"))?;
    let document = load(&source, &args.reading, &args.limits, quiet)?;
    let answer = answer(&document, &mut Watch::new(quiet, false).options(&args.limits).scaled_budget());
    let (line, status) = answer.map_err(|error| Failure::of(&source.name(), &error, None))?;
    to_stdout(Lines::of(line).as_bytes()).map(|()| status)
}

pub fn empty(args: &Question, quiet: bool) -> Result<Status, Failure> {
    ask("empty", args, quiet, |document, budget| {
        Ok(match operations::shortest_word(document, budget)? {
            None => ("empty".to_owned(), Status::Done),
            Some(word) => (
                format!("not empty: it accepts the word {}", json_list(word.iter().map(Some))),
                Status::Different,
            ),
        })
    })
}

pub fn finite(args: &Question, quiet: bool) -> Result<Status, Failure> {
    ask("finite", args, quiet, |document, budget| {
        Ok(match operations::is_finite(document, budget)? {
            true => ("finite".to_owned(), Status::Done),
            false => ("infinite".to_owned(), Status::Different),
        })
    })
}

pub fn count(args: &Count, quiet: bool) -> Result<Status, Failure> {
    ask("count", &args.of, quiet, |document, budget| {
        let count = match args.length {
            Some(length) => Some(operations::count_words_of_length(document, length, budget)?),
            None => operations::count_words(document, budget)?,
        };
        Ok((count.map_or("infinite".to_owned(), |count| count.to_string()), Status::Done))
    })
}
