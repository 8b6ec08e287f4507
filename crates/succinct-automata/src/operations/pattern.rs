//! The way back to a regular expression.

use succinct_core::{Budget, Nfa, Stop};
use succinct_formats::{Document, PatternSearch, WriteError, WriteOptions, WrittenPattern};
use succinct_generators::{Search, smallest_nfa};
use succinct_minimize::{Direction, minimal_dfa};

use super::sets::Paths;
use crate::Error;

/// The work on the DFA of one direction, at least and for each transition. A DFA that costs more is too large to help.
const DFA_WORK: u64 = 5_000_000;
const DFA_WORK_PER_TRANSITION: u64 = 2000;

/// A regular expression for the whole words of a language, which the `regex` crate and Python's `re` read the same.
///
/// States are eliminated from the automaton, from the smallest NFA found, and from the minimal DFAs of both
/// directions. The shortest result counts, of those on which a backtracking engine takes no exponential time.
///
/// # Errors
///
/// [`Error::PatternTooLong`] if none has at most [`PATTERN`](succinct_formats::limits::PATTERN) characters. Also if a letter is not one
/// character, the automaton does more than accept and reject, or the budget ends before there is any.
pub fn to_regex(document: &Document, budget: &mut Budget) -> Result<String, Error> {
    Ok(to_pattern(document, &WriteOptions::default(), budget)?.text().to_owned())
}

/// The same for the [dialect](WriteOptions::dialect) of the options, and with notes.
///
/// # Errors
///
/// As for [`to_regex`].
pub fn to_pattern(
    document: &Document,
    options: &WriteOptions,
    budget: &mut Budget,
) -> Result<WrittenPattern, Error> {
    let whole = Paths::of(document, budget)?.into_nfa(budget)?;
    let given = whole.trim().0;
    let mut search = PatternSearch::new(document.alphabet(), options).map_err(|error| match error {
        WriteError::CannotHold { what, .. } => Error::NoPattern(what),
        _ => Error::PatternTooLong,
    })?;
    search.offer_or_determinize(&whole, budget);
    let mut tried = vec![given.clone()];
    let mut offer = |nfa: Nfa, budget: &mut Budget| {
        if !tried.contains(&nfa) {
            search.offer(&nfa, budget);
            tried.push(nfa);
        }
    };

    offer(smallest_nfa(&given, &Search::default().effort(1), budget).into_automaton(), budget);
    let work = DFA_WORK + DFA_WORK_PER_TRANSITION * given.transition_count() as u64;
    for direction in Direction::BOTH {
        if let Ok(dfa) = budget.within(work, |budget| minimal_dfa(&direction.orient(given.clone()), budget)) {
            offer(direction.orient(Nfa::from(&dfa)), budget);
        }
    }
    search.finish().ok_or_else(|| budget.outside_stop().map_or(Error::PatternTooLong, Stop::into))
}
