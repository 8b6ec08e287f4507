//! The paper's own steps (section 6.1): list the free algebra, take its observable quotient, and try every
//! combination. It serves any monad that preserves finite sets, and is the twin of every fast test.

use rayon::prelude::*;
use succinct_core::kernel::{HashMap, IndexSet};
use succinct_core::{
    Budget, Class, DistributiveLaw, FiniteMonad, FreeSize, MooreMachine, StateId, Stop, SuccinctAutomaton,
};
use succinct_minimize::language_classes;

use crate::{Outcome, Redundancy, StateSpace, construct};

/// The work and memory counted for one element of a free algebra and one letter class.
const STEP_WORK: u64 = 500;
const STEP_BYTES: u64 = 64;

/// Why enumeration gave no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EnumerateError {
    /// The free algebra does not fit the budget. No time was spent on it.
    #[error("the free algebra on {states} states has {size} elements, too many to list")]
    TooLarge {
        /// The states that generate it.
        states: usize,
        /// Its size.
        size: FreeSize,
    },
    /// The budget ended.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

/// The main construction (section 5) by brute force: a succinct automaton whose states are a minimal set of
/// generators among the reachable states of `machine`.
///
/// # Errors
///
/// If the free algebra is too large to list, or the budget ends.
pub fn enumerate<M: DistributiveLaw + FiniteMonad>(
    monad: &M,
    machine: &MooreMachine<M::Element>,
    budget: &mut Budget,
) -> Result<Outcome<SuccinctAutomaton<M>>, EnumerateError> {
    budget.enter("listing the free algebra");
    let mut reachable = machine.reachable().0;
    let null = machine.null();
    if monad.missing().is_none_or(|term| monad.evaluate(&term, |_| null.clone()) != *null) {
        reachable = reachable.completed();
    }
    let states = reachable.state_count();
    let classes = reachable.class_count();
    let size = monad.free_size_within(states, budget)?;
    let steps = size.count().and_then(|count| count.checked_mul(classes as u64 + 1)).filter(|steps| {
        let bytes = usize::try_from(steps.saturating_mul(STEP_BYTES)).unwrap_or(usize::MAX);
        steps.saturating_mul(STEP_WORK) <= budget.left() && budget.hold(bytes).is_ok()
    });
    steps.ok_or(EnumerateError::TooLarge { states, size })?;

    // The free T-automaton on the reachable states (Proposition 5.1), and its observable quotient.
    let automaton = SuccinctAutomaton::from_moore(monad.clone(), &reachable);
    let mut terms = IndexSet::default();
    let mut bytes = 0;
    for term in monad.elements(states) {
        bytes += STEP_BYTES as usize * monad.size(&term) / 16;
        budget.spend(50)?;
        budget.hold(bytes)?;
        terms.insert(term);
    }
    let number =
        |term| terms.get_index_of(&monad.normalize(term)).expect("the free algebra lists every term");
    let mut transitions = Vec::new();
    for batch in Vec::from_iter(terms.iter().enumerate()).chunks(1 << 14) {
        budget.spend(batch.len() * (classes + 1) * STEP_WORK as usize / 2)?;
        transitions.par_extend(batch.par_iter().with_min_len(256).flat_map_iter(|&(source, term)| {
            let automaton = &automaton;
            let number = &number;
            Class::all(classes)
                .map(move |a| (StateId::new(source), a, StateId::new(number(automaton.step(term, a)))))
        }));
    }
    let outputs = terms.iter().map(|term| automaton.output(term));
    let free =
        MooreMachine::new(classes, null.clone(), outputs, None, transitions).expect("terms move to terms");
    let languages = language_classes(&free);
    let mut test = Combinations::new(monad, |term| languages[number(term)]);
    Ok(construct(&mut &reachable, &mut test, budget)?)
}

/// An element of an observable quotient, as `language_classes` names it.
type Language = Option<StateId>;

/// The naive redundancy test: evaluates every term over the generators.
pub(crate) struct Combinations<'a, M, F> {
    monad: &'a M,
    /// The element of the observable quotient that a term over the elements of the space denotes.
    language: F,
    generators: Vec<usize>,
}

impl<'a, M: FiniteMonad, F: Fn(M::Term) -> Option<StateId> + Sync> Combinations<'a, M, F> {
    pub(crate) fn new(monad: &'a M, language: F) -> Self {
        Self { monad, language, generators: Vec::new() }
    }

    fn language_of(&self, element: usize) -> Option<StateId> {
        (self.language)(self.monad.unit(StateId::new(element)))
    }

    /// Every term over `generators`, with its language.
    fn all(&self, generators: &[usize], budget: &mut Budget) -> Result<Vec<(Language, M::Term)>, Stop> {
        let count = self
            .monad
            .free_size_within(generators.len(), budget)?
            .count()
            .and_then(|count| usize::try_from(count).ok())
            .unwrap_or(usize::MAX);
        budget.hold(count.saturating_mul(STEP_BYTES as usize))?;
        budget.spend(100 * count)?;
        let terms = self.monad.elements(generators.len());
        let language =
            |term: &M::Term| (self.language)(self.monad.map(term, |x| StateId::new(generators[x.index()])));
        Ok(terms.into_par_iter().with_min_len(256).map(|term| (language(&term), term)).collect())
    }

    pub(crate) fn generate(
        &self,
        generators: &[usize],
        element: usize,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let wanted = self.language_of(element);
        Ok(self.all(generators, budget)?.iter().any(|(language, _)| *language == wanted))
    }
}

impl<S, M, F> Redundancy<S> for Combinations<'_, M, F>
where
    S: StateSpace,
    M: DistributiveLaw + FiniteMonad,
    F: Fn(M::Term) -> Option<StateId> + Sync,
{
    type Monad = M;

    fn monad(&self) -> M {
        self.monad.clone()
    }

    fn insert(&mut self, _: &S, element: usize) {
        self.generators.push(element);
    }

    fn remove(&mut self, _: &S, element: usize) {
        self.generators.retain(|&generator| generator != element);
    }

    fn is_redundant(&mut self, _: &S, element: usize, budget: &mut Budget) -> Result<bool, Stop> {
        self.generate(&self.generators, element, budget)
    }

    fn decompose(
        &mut self,
        _: &S,
        generators: &[usize],
        elements: &[usize],
        budget: &mut Budget,
    ) -> Result<Vec<M::Term>, Stop> {
        let mut smallest: HashMap<Option<StateId>, M::Term> = HashMap::default();
        for (language, term) in self.all(generators, budget)? {
            if smallest.get(&language).is_none_or(|known| self.monad.size(&term) < self.monad.size(known)) {
                smallest.insert(language, term);
            }
        }
        Ok(elements.iter().map(|&element| smallest[&self.language_of(element)].clone()).collect())
    }
}
