//! Monads, their algebras and their distributive laws (section 2 of the paper).
//!
//! Only finite sets matter here, so every set X is a set of [`StateId`]s and one Rust type serves for each TX.

use std::fmt::{self, Debug};
use std::hash::{Hash, Hasher};

use crate::{Budget, Class, StateId, Stop};

/// What terms, outputs and elements of algebras have in common.
pub trait Value: Clone + Eq + Hash + Debug + Send + Sync {}
impl<T: Clone + Eq + Hash + Debug + Send + Sync> Value for T {}

/// A monad T on sets: a way to combine states.
///
/// In this one, X ↦ 2 × X, a transition leads to one state and may negate it:
///
/// ```
/// use succinct_core::{Monad, StateId};
///
/// #[derive(Clone, Debug)]
/// struct Negation;
///
/// impl Monad for Negation {
///     type Term = (bool, StateId);
///
///     fn unit(&self, state: StateId) -> Self::Term {
///         (false, state)
///     }
///
///     fn bind(&self, term: &Self::Term, mut f: impl FnMut(StateId) -> Self::Term) -> Self::Term {
///         let (negated, state) = f(term.1);
///         (negated != term.0, state)
///     }
/// }
///
/// let [p, q] = [0, 1].map(StateId::new);
/// assert_eq!(Negation.bind(&(true, p), |_| (true, q)), Negation.unit(q));
/// ```
pub trait Monad: Clone + Debug + Send + Sync {
    /// An element of TX: a combination of states.
    type Term: Value;

    /// The unit η: a state as a combination.
    fn unit(&self, state: StateId) -> Self::Term;

    /// Substitutes a term for each state that `term` names: μ ∘ Tf.
    fn bind(&self, term: &Self::Term, f: impl FnMut(StateId) -> Self::Term) -> Self::Term;

    /// The normal form of a term, for monads in which one element of TX can be written in several ways.
    fn normalize(&self, term: Self::Term) -> Self::Term {
        term
    }

    /// [`normalize`](Self::normalize), for monads in which that can take long.
    fn normalize_within(&self, term: Self::Term, _budget: &mut Budget) -> Result<Self::Term, Stop> {
        Ok(self.normalize(term))
    }

    /// Why a value of the type `Term` is no element of TX, if it is none: a weight outside the field, say.
    fn fault(&self, _term: &Self::Term) -> Option<String> {
        None
    }

    /// The term that a missing transition stands for, if there is one. It names no state.
    fn missing(&self) -> Option<Self::Term> {
        None
    }

    /// Renames the states of a term: Tf.
    fn map(&self, term: &Self::Term, mut f: impl FnMut(StateId) -> StateId) -> Self::Term {
        self.bind(term, |state| self.unit(f(state)))
    }

    /// Calls `visit` on each state that a term names.
    fn for_each_state(&self, term: &Self::Term, mut visit: impl FnMut(StateId)) {
        self.map(term, |state| {
            visit(state);
            state
        });
    }

    /// How large a term is. Of two terms that serve, the smaller is chosen; budgets count it too.
    fn size(&self, term: &Self::Term) -> usize {
        let mut states = 0;
        self.for_each_state(term, |_| states += 1);
        states
    }
}

/// An Eilenberg-Moore algebra h: TX → X of the monad `M`.
pub trait Algebra<M: Monad> {
    /// The carrier X.
    type Element: Value;

    /// The free extension g♯ = h ∘ Tg: the value of `term` when each state stands for `g(state)`.
    fn evaluate(&self, term: &M::Term, g: impl FnMut(StateId) -> Self::Element) -> Self::Element;
}

/// A distributive law ρ of the monad over O × (-)^A: how a combination of states outputs and moves.
///
/// Its first component is the monad's [`Algebra`] on the outputs O. Its second is [`step`](Self::step), which
/// by default is the pointwise law, equation (3) of the paper.
pub trait DistributiveLaw: Monad + Algebra<Self> {
    /// Where `term` moves on `class`, if each state moves by `delta`.
    fn step(
        &self,
        term: &Self::Term,
        class: Class,
        mut delta: impl FnMut(StateId, Class) -> Self::Term,
    ) -> Self::Term {
        self.bind(term, |state| delta(state, class))
    }

    /// The size of an output in machine words, for budgets to count. By default it is measured by hashing the output.
    fn output_size(&self, output: &Self::Element) -> usize {
        let mut counter = ByteCounter(0);
        output.hash(&mut counter);
        counter.0.div_ceil(8)
    }

    /// Why a value of the type `Element` is no output, if it is none.
    fn output_fault(&self, _output: &Self::Element) -> Option<String> {
        None
    }
}

/// Counts what is hashed, the same on every machine.
struct ByteCounter(usize);

impl Hasher for ByteCounter {
    fn write(&mut self, bytes: &[u8]) {
        self.0 += bytes.len();
    }

    fn write_usize(&mut self, _: usize) {
        self.0 += 8;
    }

    fn finish(&self) -> u64 {
        self.0 as u64
    }
}

/// A monad that preserves finite sets, so that its free algebras can be listed (section 6.1).
pub trait FiniteMonad: Monad {
    /// The number of elements of TX, where X has `states` elements.
    fn free_size(&self, states: usize) -> FreeSize;

    /// [`free_size`](Self::free_size), for monads in which counting can take long.
    fn free_size_within(&self, states: usize, _budget: &mut Budget) -> Result<FreeSize, Stop> {
        Ok(self.free_size(states))
    }

    /// Every element of TX once, in normal form. Only called where [`free_size`](Self::free_size) is small.
    fn elements(&self, states: usize) -> Vec<Self::Term>;
}

/// The size of a free algebra, which often fits no integer type.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FreeSize {
    count: Option<u64>,
    text: String,
}

impl FreeSize {
    /// Exactly this many elements.
    pub fn exactly(count: u64) -> Self {
        Self { count: Some(count), text: count.to_string() }
    }

    /// `base` to the power of `exponent`.
    pub fn power(base: u64, exponent: usize) -> Self {
        let count = u32::try_from(exponent).ok().and_then(|exponent| base.checked_pow(exponent));
        count.map_or_else(|| Self::huge(format!("{base}^{exponent}")), Self::exactly)
    }

    /// Too many to count in 64 bits; `text` says how many.
    pub fn huge(text: impl Into<String>) -> Self {
        Self { count: None, text: text.into() }
    }

    /// The number, unless it is huge.
    pub fn count(&self) -> Option<u64> {
        self.count
    }
}

impl fmt::Display for FreeSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}
