//! Forwards or backwards.

use succinct_core::Nfa;

/// The way in which an automaton reads words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Direction {
    /// From the first letter to the last.
    #[default]
    Forward,
    /// From the last letter to the first.
    Backward,
}

impl Direction {
    /// Forwards, then backwards.
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    /// The other direction.
    pub fn opposite(self) -> Self {
        if self == Self::Forward { Self::Backward } else { Self::Forward }
    }

    /// The NFA as it reads in this direction: itself, or its reverse. Doing so twice gives it back.
    pub fn orient(self, nfa: Nfa) -> Nfa {
        if self == Self::Forward { nfa } else { nfa.reverse() }
    }
}
