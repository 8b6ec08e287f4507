//! Lower bounds, and what shows them.

use succinct_core::{Class, Words};

/// A lower bound on the states of any automaton of one kind for a language, and the words that show it.
///
/// The evidence is the table of the language's outputs for each prefix followed by each suffix.
#[derive(Clone, Debug, Default)]
pub struct Proof {
    lower_bound: usize,
    prefixes: Words,
    suffixes: Words,
}

impl Proof {
    /// The claim that these words show this bound.
    pub fn new(lower_bound: usize, prefixes: Words, suffixes: Words) -> Self {
        Self { lower_bound, prefixes, suffixes }
    }

    /// The number of states needed.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// The words of the table's rows.
    pub fn prefixes(&self) -> &Words {
        &self.prefixes
    }

    /// The words of the table's columns.
    pub fn suffixes(&self) -> &Words {
        &self.suffixes
    }

    /// The same proof for the reversed language.
    pub(crate) fn reversed(self) -> Self {
        Self::new(self.lower_bound, self.suffixes.reversed(), self.prefixes.reversed())
    }
}

/// A lower bound on the states of an NFA, with its evidence. For a universal automaton it is about the complement.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Bound {
    /// Prefix i goes with suffix i, and no two pairs can swap their suffixes.
    Fooling(Proof),
    /// Of the table's m distinct rows, or columns, none contains another. That takes a k with C(k, ⌊k/2⌋) ≥ m.
    Antichain(Proof),
    /// Of any two parts, the prefixes of one go with no suffix of the other. So no state serves both.
    Sum(Vec<Bound>),
    /// With this letter i times between the one prefix and the one suffix, the outputs become periodic only at an i
    /// that takes a k with (k − 1)² + 1 ≥ i.
    Pumping(Proof, Class),
    /// An NFA with fewer states would need more disjoint cycles on one letter than it has room for.
    Cycles(Cases),
    /// The same, where some cases are ruled out by a SAT solver's proof.
    Refutation(Cases),
    /// Each layer of the language needs states of its own.
    Layers(Layers),
}

impl Bound {
    /// The number of states needed.
    pub fn lower_bound(&self) -> usize {
        match self {
            Self::Fooling(proof) | Self::Antichain(proof) | Self::Pumping(proof, _) => proof.lower_bound(),
            Self::Sum(parts) => parts.iter().map(Self::lower_bound).sum(),
            Self::Cycles(cases) | Self::Refutation(cases) => cases.states + 1,
            Self::Layers(own) => {
                own.layers.iter().map(|layer| layer.bound.lower_bound().saturating_sub(2)).sum()
            }
        }
    }
}

/// A prefix and a suffix. Each letter is a place in a list of classes.
pub type Pair = [Vec<usize>; 2];

/// Why no NFA has a certain number of states, case by case.
#[derive(Clone, Debug)]
pub struct Cases {
    #[doc(hidden)]
    pub states: usize,
    #[doc(hidden)]
    pub letters: Vec<Class>,
    /// The letter of the cycles.
    #[doc(hidden)]
    pub letter: usize,
    /// The lengths of the cycles that are known in each case, in order.
    #[doc(hidden)]
    pub cases: Vec<(Vec<usize>, Reason)>,
}

/// What becomes of one case.
#[derive(Clone, Debug)]
pub enum Reason {
    /// The word with the letter between these needs one more cycle, which leads to further cases or to none.
    Branch(Pair),
    /// The formula with these cells has no model.
    Refuted {
        /// A fooling set whose states lie outside the cycles.
        pinned: Vec<Pair>,
        /// Words that must be accepted, beside the shortest one of each cell.
        cells: Vec<Pair>,
        /// Each is its lifetime, and then its literals.
        lemmas: Vec<Vec<i32>>,
    },
}

/// Parts of a language of which no two can share a state, each with its own bound.
#[derive(Clone, Debug)]
pub struct Layers {
    #[doc(hidden)]
    pub letters: Vec<Class>,
    #[doc(hidden)]
    pub layers: Vec<Layer>,
}

/// The words that stand between one of some prefixes and one of some suffixes. As a language it has one more letter for
/// each of those, after the others.
#[derive(Clone, Debug)]
pub struct Layer {
    /// The prefixes.
    pub entries: Vec<Vec<usize>>,
    /// The suffixes.
    pub exits: Vec<Vec<usize>>,
    /// The states that this language needs.
    pub bound: Bound,
}
