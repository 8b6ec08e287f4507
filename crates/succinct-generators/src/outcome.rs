//! What a construction returns.

use succinct_core::{StateId, Stop, Words};
use succinct_minimize::Direction;
use succinct_minimize::kernel::Rewrite;
use succinct_monads::Vector;

use crate::bound::{Bound, Proof};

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
