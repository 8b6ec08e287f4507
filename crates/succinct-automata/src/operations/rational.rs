//! Concatenation, star and reversal. None determinizes an NFA.

use succinct_core::kernel::Graph;
use succinct_core::{Budget, Class, Nfa, StateId, Stop};
use succinct_formats::{Alignment, Document};

use super::sets::Paths;
use crate::Error;

/// The transitions of an NFA, and a copy of each that leads from one of `ends` where it led from `start`.
fn joined(
    nfa: &Nfa,
    ends: &[StateId],
    start: &[(Class, StateId)],
    budget: &mut Budget,
) -> Result<Graph, Stop> {
    let count = ends.len().saturating_mul(start.len()).saturating_add(nfa.transition_count());
    budget.hold(count.saturating_mul(8))?;
    budget.spend(count.saturating_mul(10))?;
    let links = ends.iter().flat_map(|&end| start.iter().map(move |&(class, target)| (end, class, target)));
    Ok(Graph::from_triples(nfa.state_count(), nfa.class_count(), nfa.all_transitions().chain(links)))
}

/// The transitions that leave some states, each once.
fn leaving(nfa: &Nfa, states: &[StateId]) -> Vec<(Class, StateId)> {
    let mut moves = Vec::from_iter(states.iter().flat_map(|&state| nfa.transitions(state)));
    moves.sort_unstable();
    moves.dedup();
    moves
}

fn document(paths: Paths, alphabet: &succinct_core::Alphabet, budget: &mut Budget) -> Result<Document, Stop> {
    Ok(Document::new(alphabet.clone(), paths.into_automaton(budget)?).expect("it reads these classes"))
}

/// Each word of `left`, followed by each word of `right`.
///
/// # Errors
///
/// As for [`union`](super::union).
pub fn concatenation(left: &Document, right: &Document, budget: &mut Budget) -> Result<Document, Error> {
    let alignment = Alignment::new(left.alphabet(), right.alphabet())?;
    let first = Paths::over(left, alignment.left(), budget)?.into_nfa(budget)?;
    let second = Paths::over(right, alignment.right(), budget)?.into_nfa(budget)?;
    let both = first.union(&second);
    let (starts, later_starts) = both.initial().split_at(first.initial().len());
    let graph = joined(&both, &Vec::from_iter(first.accepting()), &leaving(&both, later_starts), budget)?;
    let may_end_early = second.accepts(&[]);
    let accepting = first
        .outputs()
        .iter()
        .map(|&accepts| accepts && may_end_early)
        .chain(second.outputs().iter().copied());
    let nfa = Nfa::from_graph(graph, starts.to_vec(), accepting.collect()).trim().0;
    Ok(document(Paths { nfa, is_negated: false }, alignment.alphabet(), budget)?.inheriting(left, right))
}

/// Any number of words of the language in a row, and so the empty word too.
///
/// # Errors
///
/// If the automaton does more than accept and reject, or the budget ends.
pub fn star(given: &Document, budget: &mut Budget) -> Result<Document, Error> {
    let started = Paths::of(given, budget)?.into_nfa(budget)?.with_start();
    let start = started.initial();
    let graph = joined(&started, &Vec::from_iter(started.accepting()), &leaving(&started, start), budget)?;
    let mut accepting = started.outputs().to_vec();
    accepting[start[0].index()] = true;
    let nfa = Nfa::from_graph(graph, start.to_vec(), accepting).trim().0;
    Ok(document(Paths { nfa, is_negated: false }, given.alphabet(), budget)?.inheriting(given, given))
}

/// Each word from its last letter to its first.
///
/// # Errors
///
/// As for [`star`].
pub fn reversal(given: &Document, budget: &mut Budget) -> Result<Document, Error> {
    let paths = Paths::of(given, budget)?;
    let reversed = Paths { nfa: paths.nfa.reverse(), ..paths };
    Ok(document(reversed, given.alphabet(), budget)?.inheriting(given, given))
}
