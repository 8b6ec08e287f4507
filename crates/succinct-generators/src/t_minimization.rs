//! T-minimization (Construction 4.4) of an automaton that has an algebra for its state space.

use succinct_core::{
    Algebra, Budget, Class, DistributiveLaw, FiniteMonad, MooreMachine, StateId, Stop, SuccinctAutomaton,
    TAutomaton, Value,
};
use succinct_minimize::language_classes;

use crate::Generators;
use crate::StateSpace;
use crate::enumerate::Combinations;

/// A minimal succinct automaton for a [`TAutomaton`], and how its generators came about.
///
/// An element of the observable quotient goes by the first state that has its language. There is no
/// reachability step: dropping unreachable elements can raise the number of generators.
#[derive(Clone, Debug)]
pub struct TMinimization<M: DistributiveLaw> {
    automaton: SuccinctAutomaton<M>,
    generators: Vec<StateId>,
    isolated: Vec<StateId>,
    redundant: Vec<StateId>,
    smallest: bool,
}

impl<M: DistributiveLaw + FiniteMonad> TMinimization<M> {
    /// Takes the observable quotient, reduces all its elements to a minimal set of generators, and builds
    /// the succinct automaton on them.
    pub fn new(input: &TAutomaton<M>, budget: &mut Budget) -> Result<Self, Stop> {
        let languages = language_classes(input.machine());
        let dead = languages.iter().position(Option::is_none);
        let is_first = |&q: &usize| languages[q].map(StateId::index).or(dead) == Some(q);
        let elements: Vec<usize> = (0..languages.len()).filter(is_first).collect();
        let mut test =
            Combinations::new(input.monad(), |term| languages[input.evaluate(&term, |x| x).index()]);

        let (mut isolated, mut redundant) = (Vec::new(), Vec::new());
        for &element in &elements {
            let others: Vec<usize> = elements.iter().copied().filter(|&other| other != element).collect();
            if test.generate(&others, element, budget)? { &mut redundant } else { &mut isolated }
                .push(element);
        }
        let mut smallest = true;
        for &element in &redundant {
            smallest &= test.generate(&isolated, element, budget)?;
        }

        let mut space = Seeded { machine: input.machine(), seeds: elements };
        let generators = Generators::find(&mut space, &mut test, budget)?;
        let automaton = generators.automaton(&space, &mut test, budget)?;
        let [generators, isolated, redundant] = [generators.elements().to_vec(), isolated, redundant]
            .map(|list| list.into_iter().map(StateId::new).collect());
        Ok(Self { automaton, generators, isolated, redundant, smallest })
    }

    /// The succinct automaton. Its state `i` is `generators()[i]`.
    pub fn automaton(&self) -> &SuccinctAutomaton<M> {
        &self.automaton
    }

    /// A minimal set of generators of the observable quotient.
    pub fn generators(&self) -> &[StateId] {
        &self.generators
    }

    /// The elements of the quotient that are no combination of the others.
    pub fn isolated(&self) -> &[StateId] {
        &self.isolated
    }

    /// The elements of the quotient that are a combination of the others.
    pub fn redundant(&self) -> &[StateId] {
        &self.redundant
    }

    /// Whether the isolated elements generate the quotient, so that no set of generators is smaller
    /// (Proposition 3.7).
    pub fn is_smallest_in_size(&self) -> bool {
        self.smallest
    }
}

struct Seeded<'a, O> {
    machine: &'a MooreMachine<O>,
    seeds: Vec<usize>,
}

impl<O: Value> StateSpace for Seeded<'_, O> {
    type Output = O;

    fn class_count(&self) -> usize {
        self.machine.class_count()
    }

    fn initial(&self) -> Option<usize> {
        StateSpace::initial(&self.machine)
    }

    fn output(&self, element: usize) -> O {
        StateSpace::output(&self.machine, element)
    }

    fn successors(&mut self, element: usize, budget: &mut Budget) -> Result<Vec<(Class, usize)>, Stop> {
        self.machine.successors(element, budget)
    }

    fn seeds(&self) -> Vec<usize> {
        self.seeds.clone()
    }
}
