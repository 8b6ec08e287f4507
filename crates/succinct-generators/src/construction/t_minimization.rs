//! T-minimization (Construction 4.4) of an automaton that has an algebra for its state space.

use succinct_core::kernel::IndexMap;
use succinct_core::{
    Algebra, Budget, Class, DistributiveLaw, FiniteMonad, MooreMachine, StateId, Stop, SuccinctAutomaton,
    TAutomaton, Value,
};
use succinct_minimize::language_classes;

use super::enumerate::Combinations;
use super::rows::rows;
use crate::{ColumnTable, Generators, RowMonad, RowTest, StateSpace, combination};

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
    /// the succinct automaton on them. It lists every term, so it suits about 20 elements, or 4 for formulas.
    ///
    /// # Errors
    ///
    /// The limit that ended the work.
    pub fn new(input: &TAutomaton<M>, budget: &mut Budget) -> Result<Self, Stop> {
        let languages = language_classes(input.machine());
        let dead = languages.iter().position(Option::is_none);
        let is_first = |&q: &usize| languages[q].map(StateId::index).or(dead) == Some(q);
        let elements: Vec<usize> = (0..languages.len()).filter(is_first).collect();
        let mut test =
            Combinations::new(input.monad(), |term| languages[input.evaluate(&term, |x| x).index()]);

        let split = Split::new(&elements, |generators, element| test.generate(generators, element, budget))?;
        let mut space = Seeded { machine: input.machine(), seeds: elements };
        let generators = Generators::find(&mut space, &mut test, budget)?;
        let automaton = generators.automaton(&space, &mut test, budget)?;
        Ok(Self::from_parts(automaton, generators.elements(), split, StateId::new))
    }

    /// The same result for a monad that can combine rows, without listing any term. It suits algebras with
    /// thousands of elements.
    ///
    /// # Errors
    ///
    /// The limit that ended the work.
    pub fn by_rows(input: &TAutomaton<M>, budget: &mut Budget) -> Result<Self, Stop>
    where
        M: RowMonad,
    {
        let mut table = ColumnTable::of_machine(input.machine(), budget)?.with_own_states();
        let mut first: IndexMap<usize, StateId> = IndexMap::default();
        for state in StateId::all(input.machine().state_count()) {
            first.entry(table.element_of(state)).or_insert(state);
        }
        let split = Split::new(&Vec::from_iter(first.keys().copied()), |generators, element| {
            Ok(combination(input.monad(), table.row(element), &rows(&table, generators), budget)?.is_some())
        })?;
        let mut test = RowTest::new(input.monad().clone());
        let generators = Generators::find(&mut table, &mut test, budget)?;
        let automaton = generators.automaton(&table, &mut test, budget)?;
        Ok(Self::from_parts(automaton, generators.elements(), split, |element| first[&element]))
    }

    fn from_parts(
        automaton: SuccinctAutomaton<M>,
        generators: &[usize],
        split: Split,
        state: impl Fn(usize) -> StateId,
    ) -> Self {
        let states = |elements: &[usize]| elements.iter().copied().map(&state).collect();
        Self {
            automaton,
            generators: states(generators),
            isolated: states(&split.isolated),
            redundant: states(&split.redundant),
            smallest: split.isolated_generate,
        }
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

/// The elements of a quotient, by whether the others generate them.
struct Split {
    isolated: Vec<usize>,
    redundant: Vec<usize>,
    isolated_generate: bool,
}

impl Split {
    fn new(
        elements: &[usize],
        mut generate: impl FnMut(&[usize], usize) -> Result<bool, Stop>,
    ) -> Result<Self, Stop> {
        let mut split = Self { isolated: Vec::new(), redundant: Vec::new(), isolated_generate: true };
        for &element in elements {
            let others: Vec<usize> = elements.iter().copied().filter(|&other| other != element).collect();
            if generate(&others, element)? {
                split.redundant.push(element);
            } else {
                split.isolated.push(element);
            }
        }
        for &element in &split.redundant {
            split.isolated_generate = split.isolated_generate && generate(&split.isolated, element)?;
        }
        Ok(split)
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
