//! Forwards or backwards.

use succinct_core::Nfa;

use crate::Word;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Direction {
    Forward,
    Backward,
}

impl Direction {
    pub(crate) const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    /// The NFA as it reads in this direction.
    pub(crate) fn orient(self, nfa: Nfa) -> Nfa {
        if self == Self::Forward { nfa } else { nfa.reverse() }
    }

    /// A word that was read in this direction, as it is written.
    pub(crate) fn written(self, mut word: Word) -> Word {
        if self == Self::Backward {
            word.reverse();
        }
        word
    }
}
