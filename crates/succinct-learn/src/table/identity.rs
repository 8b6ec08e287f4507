//! The monad of deterministic automata.

use std::marker::PhantomData;

use succinct_core::{Algebra, DistributiveLaw, Monad, StateId, Value};

/// The identity monad, with outputs of any type: a transition leads to one state.
#[derive(Clone, Debug)]
pub struct Identity<O>(PhantomData<O>);

impl<O> Default for Identity<O> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<O: Value> Monad for Identity<O> {
    type Term = StateId;

    fn unit(&self, state: StateId) -> StateId {
        state
    }

    fn bind(&self, term: &StateId, mut f: impl FnMut(StateId) -> StateId) -> StateId {
        f(*term)
    }
}

impl<O: Value> Algebra<Self> for Identity<O> {
    type Element = O;

    fn evaluate(&self, term: &StateId, mut g: impl FnMut(StateId) -> O) -> O {
        g(*term)
    }
}

impl<O: Value> DistributiveLaw for Identity<O> {}
