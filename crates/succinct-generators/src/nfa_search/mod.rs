//! The search for the smallest NFA.
//!
//! It is a fixed sequence of steps, each with a fixed quota of work. The effort only says when to start no
//! further step, so more effort never gives more states.

mod annealing;
mod bounds;
mod incumbent;
mod local_search;
mod one_initial;
pub(crate) mod options;
mod polish;
mod rounds;
mod small_tables;
mod solving;
mod starts;
mod steps;
pub(crate) mod tables;

use succinct_core::{Budget, Nfa, Stop, UniversalAutomaton};
use succinct_minimize::complement_nfa;

use self::bounds::fooling;
use self::options::Search;
use self::tables::word_table::WordTable;
use crate::{Origin, Outcome, Proof};

/// The NFA with the fewest states that the search finds, and a lower bound.
///
/// There is always an answer, never larger than the input or than what simulation leaves within the same budget.
/// Each guess is verified before it counts.
///
/// ```
/// use succinct_generators::{Budget, Class, Nfa, Search, StateId, smallest_nfa};
///
/// let ([p, q, r], a) = ([0, 1, 2].map(StateId::new), Class::new(0));
/// let nfa = Nfa::new(1, vec![false, true, true], [p], [(p, a, q), (p, a, r)])?;
/// let outcome = smallest_nfa(&nfa, &Search::default(), &mut Budget::default());
/// assert_eq!((outcome.automaton().state_count(), outcome.proof().lower_bound()), (2, 2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn smallest_nfa(nfa: &Nfa, search: &Search, budget: &mut Budget) -> Outcome<Nfa> {
    let outcome = steps::run(nfa, search, budget);
    if search.one_initial && outcome.automaton.initial().len() > 1 {
        return one_initial::search(nfa, outcome, search, budget);
    }
    outcome
}

/// A fooling set among sampled words. It is quick and needs no DFA, but [`smallest_nfa`] often finds a larger one.
///
/// # Errors
///
/// If the budget ends.
pub fn sampled_fooling_set(nfa: &Nfa, budget: &mut Budget) -> Result<Proof, Stop> {
    let word_table = WordTable::sampled(nfa, budget)?;
    Ok(word_table.proof(&fooling::greedy(&word_table.grid, budget)?))
}

/// The universal automaton with the fewest states that the search finds for the language of an NFA, and a
/// fooling set of the complement. It fails only if neither direction has a DFA within the budget.
///
/// # Errors
///
/// If the budget ends.
pub fn smallest_universal_automaton(
    nfa: &Nfa,
    search: &Search,
    budget: &mut Budget,
) -> Result<Outcome<UniversalAutomaton>, Stop> {
    let complement = complement_nfa(nfa, budget)?;
    // A certificate would be about the complement, which a checker does not have.
    let search = &search.clone().record(false);
    let mut outcome = smallest_nfa(&complement, search, budget).map(UniversalAutomaton::complement_of);
    if !matches!(outcome.origin, Origin::Residuals(_)) {
        outcome.origin = Origin::Fresh;
    }
    Ok(outcome)
}

/// The states, transitions and outputs of [`smallest_universal_automaton`], to be read universally.
#[deprecated(note = "the `Nfa` returned accepts another language; use `smallest_universal_automaton`")]
pub fn smallest_universal(nfa: &Nfa, search: &Search, budget: &mut Budget) -> Result<Outcome<Nfa>, Stop> {
    Ok(smallest_universal_automaton(nfa, search, budget)?.map(|automaton| automaton.into_complement().dual()))
}
