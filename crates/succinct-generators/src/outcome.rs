//! What a construction returns.

use succinct_core::{Class, StateId, Stop, Words};
use succinct_minimize::Direction;
use succinct_minimize::kernel::Rewrite;
use succinct_monads::Vector;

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
}

impl Bound {
    /// The number of states needed.
    pub fn lower_bound(&self) -> usize {
        match self {
            Self::Fooling(proof) | Self::Antichain(proof) | Self::Pumping(proof, _) => proof.lower_bound(),
            Self::Sum(parts) => parts.iter().map(Self::lower_bound).sum(),
        }
    }
}

/// How the states of a result relate to those of the input.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub enum Origin {
    /// They are new.
    #[default]
    Fresh,
    /// Each accepts what may follow its word: it is the state of the minimal DFA that the word reaches.
    Residuals(Words),
    /// Each state of the input was merged into the state given, or dropped.
    Merged(Vec<Option<StateId>>),
    /// They are some of the input's states, of which the others are linear combinations.
    #[non_exhaustive]
    Basis {
        /// The state of the input that each state of the result is.
        kept: Vec<StateId>,
        /// Each state of the input as a combination of the result's; empty where there is none for some.
        combinations: Vec<Vector>,
    },
}

/// A change of basis that keeps the weight of every word.
#[derive(Clone, Debug)]
pub struct BasisChange {
    /// Backwards, the step is about the transposed automaton.
    pub direction: Direction,
    /// Each new state in terms of the old ones.
    pub sources: Vec<Vector>,
    /// Each old state in terms of the new ones.
    pub images: Vec<Vector>,
}

/// Steps from the input towards a result, for a checker that could not find them by itself.
#[derive(Clone, Debug, Default)]
pub struct Certificate {
    /// The steps on an NFA.
    pub rewrites: Vec<Rewrite>,
    /// The steps on a weighted automaton.
    pub changes: Vec<BasisChange>,
}

/// An automaton equivalent to the input, with what is known of it.
#[derive(Clone, Debug)]
pub struct Outcome<A> {
    pub(crate) automaton: A,
    pub(crate) origin: Origin,
    pub(crate) proof: Proof,
    pub(crate) bounds: Vec<Bound>,
    pub(crate) stop: Option<Stop>,
    pub(crate) certificate: Certificate,
}

impl<A> Outcome<A> {
    /// A finished result without a lower bound.
    pub fn new(automaton: A, origin: Origin) -> Self {
        Self {
            automaton,
            origin,
            proof: Proof::default(),
            bounds: Vec::new(),
            stop: None,
            certificate: Certificate::default(),
        }
    }

    /// The result.
    pub fn automaton(&self) -> &A {
        &self.automaton
    }

    /// The result.
    pub fn into_automaton(self) -> A {
        self.automaton
    }

    /// Where its states come from.
    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// The best lower bound of the usual sort for this kind, such as a fooling set. It is 0 for constructions that seek none.
    pub fn proof(&self) -> &Proof {
        &self.proof
    }

    /// Bounds of other sorts that beat the [`proof`](Self::proof).
    pub fn bounds(&self) -> &[Bound] {
        &self.bounds
    }

    /// The states needed, by the best of all bounds.
    pub fn lower_bound(&self) -> usize {
        self.bounds.iter().map(Bound::lower_bound).fold(self.proof.lower_bound(), usize::max)
    }

    /// The limit that ended a search early.
    pub fn stop(&self) -> Option<Stop> {
        self.stop
    }

    #[doc(hidden)]
    pub fn certificate(&self) -> &Certificate {
        &self.certificate
    }

    /// The same outcome with its automaton in another form.
    pub fn map<B>(self, f: impl FnOnce(A) -> B) -> Outcome<B> {
        let Self { automaton, origin, proof, bounds, stop, certificate } = self;
        Outcome { automaton: f(automaton), origin, proof, bounds, stop, certificate }
    }
}
