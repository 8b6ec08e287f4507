//! T-automata on a finite algebra (Definition 2.2).

use std::fmt;
use std::sync::Arc;

use crate::kernel::IndexMap;
use crate::{Algebra, Budget, Class, DistributiveLaw, FiniteMonad, FreeSize, MooreMachine, StateId, Stop};

/// Why a machine and a structure map are no T-automaton.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TAutomatonError {
    /// The machine lacks an initial state or a transition.
    #[error("a T-automaton needs an initial state and every transition")]
    Partial,
    /// The structure map breaks an algebra law at the term shown.
    #[error("the structure is no algebra: {0}")]
    NotAnAlgebra(String),
    /// The outputs or transitions do not commute with the structure map at the term shown.
    #[error("the outputs and transitions are no homomorphism: {0}")]
    NotAHomomorphism(String),
    /// The laws cannot be checked within the budget.
    #[error("checking the laws needs a free algebra of {0} elements, which is too large")]
    TooLarge(FreeSize),
    /// The budget ended.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// A Moore machine whose states form a T-algebra, and whose outputs and transitions respect it.
///
/// [`new`](Self::new) takes any structure map, and checks it on every term. For a lattice of more than a few
/// elements use the constructors of `succinct-monads`, which take its operations.
#[derive(Clone)]
pub struct TAutomaton<M: DistributiveLaw> {
    monad: M,
    machine: MooreMachine<M::Element>,
    structure: Structure<M::Term>,
}

#[derive(Clone)]
enum Structure<T> {
    /// The value of each term in normal form.
    Listed(IndexMap<T, StateId>),
    Computed(Arc<dyn Fn(&T) -> StateId + Send + Sync + std::panic::RefUnwindSafe>),
}

impl<M: DistributiveLaw> fmt::Debug for TAutomaton<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TAutomaton")
            .field("monad", &self.monad)
            .field("machine", &self.machine)
            .finish_non_exhaustive()
    }
}

impl<M: DistributiveLaw + FiniteMonad> TAutomaton<M> {
    /// Checks, on every term, that `structure` is an algebra TX → X on the machine's states X and that the
    /// machine's outputs and transitions are homomorphisms.
    ///
    /// # Errors
    ///
    /// The law that fails, or that the terms are too many for the budget.
    pub fn new(
        monad: M,
        machine: MooreMachine<M::Element>,
        structure: impl Fn(&M::Term) -> StateId,
        budget: &mut Budget,
    ) -> Result<Self, TAutomatonError> {
        let states = machine.state_count();
        if machine.completed().state_count() != states {
            return Err(TAutomatonError::Partial);
        }
        let terms = monad.free_size_within(states, budget)?;
        let contexts = monad.free_size_within(states + 1, budget)?;
        let pairs = terms.count().zip(contexts.count()).and_then(|(a, b)| a.checked_mul(b)?.checked_mul(100));
        if pairs.is_none_or(|work| work > budget.left()) {
            return Err(TAutomatonError::TooLarge(contexts));
        }
        let values: IndexMap<M::Term, StateId> =
            monad.elements(states).into_iter().map(|t| (t.clone(), structure(&t))).collect();
        let automaton = Self { monad, machine, structure: Structure::Listed(values.clone()) };
        automaton.check_algebra(&values, budget)?;
        automaton.check_homomorphism(&values, budget)?;
        Ok(automaton)
    }

    /// Trusts that the laws have been checked.
    #[doc(hidden)]
    pub fn from_checked(
        monad: M,
        machine: MooreMachine<M::Element>,
        structure: impl Fn(&M::Term) -> StateId + Send + Sync + std::panic::RefUnwindSafe + 'static,
    ) -> Self {
        Self { monad, machine, structure: Structure::Computed(Arc::new(structure)) }
    }

    fn check_algebra(
        &self,
        values: &IndexMap<M::Term, StateId>,
        budget: &mut Budget,
    ) -> Result<(), TAutomatonError> {
        let monad = &self.monad;
        let states = self.machine.state_count();
        let fault = |text: String| Err(TAutomatonError::NotAnAlgebra(text));
        if let Some((term, _)) = values.iter().find(|(_, value)| value.index() >= states) {
            return fault(format!("the value of {term:?} is no state"));
        }
        if let Some(x) = StateId::all(states).find(|&x| self.apply(monad.unit(x)) != x) {
            return fault(format!("h(η(x)) differs from x for {x:?}"));
        }
        // h ∘ μ = h ∘ Th holds exactly if replacing any one subterm by its value never changes the whole,
        // so terms with one hole stand for all of TTX.
        let hole = StateId::new(states);
        for context in monad.elements(states + 1) {
            budget.spend(100 * values.len())?;
            let fill = |term: &M::Term| {
                self.apply(monad.bind(&context, |x| if x == hole { term.clone() } else { monad.unit(x) }))
            };
            let on_values: Vec<StateId> = StateId::all(states).map(|x| fill(&monad.unit(x))).collect();
            if let Some((term, _)) = values.iter().find(|(t, x)| fill(t) != on_values[x.index()]) {
                return fault(format!("h ∘ μ differs from h ∘ Th on {context:?} with {term:?} for {hole:?}"));
            }
        }
        Ok(())
    }

    fn check_homomorphism(
        &self,
        values: &IndexMap<M::Term, StateId>,
        budget: &mut Budget,
    ) -> Result<(), TAutomatonError> {
        let monad = &self.monad;
        let machine = &self.machine;
        let next = |state, class| machine.step(state, class).expect("the machine is complete");
        for (term, &value) in values {
            budget.spend(100 * (1 + machine.class_count()))?;
            if monad.evaluate(term, |x| machine.output(x).clone()) != *machine.output(value) {
                return Err(TAutomatonError::NotAHomomorphism(format!("at the output of {term:?}")));
            }
            for class in Class::all(machine.class_count()) {
                if self.apply(monad.step(term, class, |x, a| monad.unit(next(x, a)))) != next(value, class) {
                    return Err(TAutomatonError::NotAHomomorphism(format!("at {term:?} on {class:?}")));
                }
            }
        }
        Ok(())
    }

    fn apply(&self, term: M::Term) -> StateId {
        match &self.structure {
            Structure::Listed(values) => values[&self.monad.normalize(term)],
            Structure::Computed(value) => value(&term),
        }
    }

    /// The monad.
    pub fn monad(&self) -> &M {
        &self.monad
    }

    /// The states, outputs and transitions.
    pub fn machine(&self) -> &MooreMachine<M::Element> {
        &self.machine
    }
}

impl<M: DistributiveLaw + FiniteMonad> Algebra<M> for TAutomaton<M> {
    type Element = StateId;

    fn evaluate(&self, term: &M::Term, g: impl FnMut(StateId) -> StateId) -> StateId {
        self.apply(self.monad.map(term, g))
    }
}
