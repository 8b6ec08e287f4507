//! The search for the smallest NFA.
//!
//! It is a fixed sequence of steps, each with a fixed quota of work. The effort only says when to start no
//! further step, so more effort never gives more states.

mod atom_table;
mod blocks;
mod cell_search;
mod cells;
mod cliques;
mod codes;
mod complement;
mod cycles;
mod dense_family;
mod exact;
mod family;
mod family_search;
mod fooling;
mod grid;
mod incumbent;
mod one_initial;
mod own_states;
mod own_words;
mod pattern;
mod pumping;
mod residual_table;
mod rounds;
pub(crate) mod sample;
mod steps;

use succinct_core::{Budget, Nfa, Stop, UniversalAutomaton};
use succinct_minimize::complement_nfa;

use crate::quotas;
use crate::{Origin, Outcome, Proof};

/// What a search makes small.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// The states, and among equals the size.
    #[default]
    States,
    /// The states plus the size, and among equals the states.
    Size,
}

impl Objective {
    /// Every objective.
    pub const ALL: &[Self] = &[Self::States, Self::Size];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::States => "states",
            Self::Size => "size",
        }
    }

    /// Of two automata, that with the lesser cost is the better.
    #[doc(hidden)]
    pub fn cost(self, states: usize, size: u64) -> (u64, u64) {
        match self {
            Self::States => (states as u64, size),
            Self::Size => (size.saturating_add(states as u64), states as u64),
        }
    }
}

/// The options of a search for the fewest states.
#[derive(Clone, Debug)]
pub struct Search {
    effort: u64,
    class_sizes: Vec<u64>,
    pub(crate) objective: Objective,
    /// Only results with fewer states than this are of use.
    pub(crate) ceiling: usize,
    one_initial: bool,
    record: bool,
}

impl Default for Search {
    fn default() -> Self {
        Self {
            effort: Self::DEFAULT_EFFORT,
            class_sizes: Vec::new(),
            objective: Objective::States,
            ceiling: usize::MAX,
            one_initial: false,
            record: false,
        }
    }
}

impl Search {
    /// The effort of a default search.
    pub const DEFAULT_EFFORT: u64 = 10;

    /// Starts no further step once `effort` times 10^8 steps of work are spent.
    pub fn effort(mut self, effort: u64) -> Self {
        self.effort = effort;
        self
    }

    /// What to make small. The lower bound is on the states in any case.
    pub fn objective(mut self, objective: Objective) -> Self {
        self.objective = objective;
        self
    }

    /// Of two results with equally many states, the one with fewer transitions wins. This gives the number
    /// of letters in each class, for counting them; by default each class counts once.
    pub fn letters_per_class(mut self, class_sizes: Vec<u64>) -> Self {
        self.class_sizes = class_sizes;
        self
    }

    /// Whether [`smallest_nfa`] must give an NFA with at most one initial state. That can cost one state more.
    pub fn one_initial_state(mut self, yes: bool) -> Self {
        self.one_initial = yes;
        self
    }

    /// Whether to write down a certificate.
    #[doc(hidden)]
    pub fn record(mut self, yes: bool) -> Self {
        self.record = yes;
        self
    }

    pub(crate) fn class_sizes(&self, classes: usize) -> Vec<u64> {
        (0..classes).map(|class| self.class_sizes.get(class).copied().unwrap_or(1)).collect()
    }

    pub(crate) fn allows(&self, spent: u64) -> bool {
        spent < self.effort.saturating_mul(quotas::PER_EFFORT)
    }
}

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
    let evidence = atom_table::Evidence::sampled(nfa, budget)?;
    Ok(evidence.proof(&fooling::greedy(&evidence.grid, budget)?))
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
