//! What a search makes small, and how hard it tries.

use crate::quotas;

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
    /// The work after which no further step starts.
    work: u64,
    class_sizes: Vec<u64>,
    pub(crate) objective: Objective,
    /// Only results with fewer states than this are of use.
    pub(crate) ceiling: usize,
    pub(super) one_initial: bool,
    pub(super) record: bool,
    /// The language is a layer of another, and is not split again.
    pub(super) is_of_a_layer: bool,
}

impl Default for Search {
    fn default() -> Self {
        Self {
            work: Self::DEFAULT_EFFORT * quotas::PER_EFFORT,
            class_sizes: Vec::new(),
            objective: Objective::States,
            ceiling: usize::MAX,
            one_initial: false,
            record: false,
            is_of_a_layer: false,
        }
    }
}

impl Search {
    /// The effort of a default search.
    pub const DEFAULT_EFFORT: u64 = 10;

    /// Starts no further step once `effort` times 10^8 steps of work are spent.
    pub fn effort(mut self, effort: u64) -> Self {
        self.work = effort.saturating_mul(quotas::PER_EFFORT);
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

    /// Whether [`smallest_nfa`](crate::smallest_nfa) must give an NFA with at most one initial state. That can cost one state more.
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
        spent < self.work
    }

    /// How many times as long as by default a search goes on without a gain.
    pub(super) fn persistence(&self) -> u64 {
        (self.work / quotas::PER_EFFORT / Self::DEFAULT_EFFORT).max(1)
    }

    pub(super) fn for_a_layer(&self, work: u64) -> Self {
        Self { work, is_of_a_layer: true, ..Self::default() }
    }
}
