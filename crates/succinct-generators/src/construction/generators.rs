//! The construction (sections 4 and 5 of the paper), for any monad.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use succinct_core::kernel::{IndexSet, Table};
use succinct_core::{
    Algebra, Budget, Class, DistributiveLaw, Monad, MooreMachine, StateId, Stop, SuccinctAutomaton, Value,
    Words,
};

use crate::{Origin, Outcome};

/// A deterministic automaton that is explored on demand. It numbers its elements from 0, without large gaps.
///
/// An element may be left out if every word has the [`null`](Self::null) output from there on.
pub trait StateSpace {
    /// The outputs.
    type Output;

    /// The number of letter classes.
    fn class_count(&self) -> usize;

    /// The initial element.
    fn initial(&self) -> Option<usize>;

    /// The output of an element.
    fn output(&self, element: usize) -> Self::Output;

    /// The successors of an element, by class.
    fn successors(&mut self, element: usize, budget: &mut Budget) -> Result<Vec<(Class, usize)>, Stop>;

    /// The output of the elements that are left out. By default they stand for the monad's missing term.
    fn null(&self) -> Option<Self::Output> {
        None
    }

    /// Elements to try as generators whether or not a word reaches them.
    fn seeds(&self) -> Vec<usize> {
        Vec::new()
    }

    /// Elements are tried in order of this, then breadth first. Trying likely generators first saves work.
    fn priority(&self, _element: usize) -> usize {
        0
    }
}

impl<O: Value> StateSpace for &MooreMachine<O> {
    type Output = O;

    fn class_count(&self) -> usize {
        MooreMachine::class_count(self)
    }

    fn initial(&self) -> Option<usize> {
        MooreMachine::initial(self).map(StateId::index)
    }

    fn output(&self, element: usize) -> O {
        MooreMachine::output(self, StateId::new(element)).clone()
    }

    fn successors(&mut self, element: usize, _: &mut Budget) -> Result<Vec<(Class, usize)>, Stop> {
        Ok(self.transitions(StateId::new(element)).map(|(class, target)| (class, target.index())).collect())
    }

    fn null(&self) -> Option<O> {
        Some(MooreMachine::null(self).clone())
    }
}

/// The one part of the construction that depends on the monad: whether an element's language is a combination
/// of the generators' languages (Definition 3.6). It starts with no generators.
pub trait Redundancy<S> {
    /// The monad that says what a combination is.
    type Monad: DistributiveLaw;

    /// The monad.
    fn monad(&self) -> Self::Monad;

    /// Makes an element a generator.
    fn insert(&mut self, space: &S, element: usize);

    /// Makes a generator an ordinary element again.
    fn remove(&mut self, space: &S, element: usize);

    /// Whether an element that is no generator is a combination of those that are.
    fn is_redundant(&mut self, space: &S, element: usize, budget: &mut Budget) -> Result<bool, Stop>;

    /// The right inverse s of Proposition 3.4: each of `elements` as a term in which state `i` stands for
    /// `generators[i]`. These are the current generators, and they generate each of the elements.
    fn decompose(
        &mut self,
        space: &S,
        generators: &[usize],
        elements: &[usize],
        budget: &mut Budget,
    ) -> Result<Vec<<Self::Monad as Monad>::Term>, Stop>;
}

/// Builds the succinct automaton on a minimal set of generators among the elements of `space`.
///
/// Only elements that are not yet redundant are expanded, so most of a large space is never seen. Where
/// several minimal sets exist, earlier elements are preferred. If the space leaves elements out and the monad's
/// missing term cannot stand for them, one more state does, the last.
///
/// ```
/// use succinct_generators::{Budget, Class, ColumnTable, Dfa, Powerset, RowTest, StateId, construct};
///
/// // The DFA that remembers the last two letters, and accepts if the older is letter 1.
/// let shift = (0..8).map(|i| (StateId::new(i / 2), Class::new(i % 2), StateId::new(i % 4)));
/// let dfa = Dfa::new(2, false, (0..4).map(|q| q >= 2), Some(StateId::new(0)), shift)?;
/// let budget = &mut Budget::default();
/// let mut space = ColumnTable::of_machine(&dfa, budget)?;
/// let nfa = construct(&mut space, &mut RowTest::new(Powerset::NONDETERMINISTIC), budget)?;
/// assert_eq!(nfa.automaton().state_count(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// The limit that ended the work.
///
/// # Panics
///
/// If a space leaves an element out and has no [`null`](StateSpace::null), and the monad has no missing term.
pub fn construct<S, R>(
    space: &mut S,
    test: &mut R,
    budget: &mut Budget,
) -> Result<Outcome<SuccinctAutomaton<R::Monad>>, Stop>
where
    R: Redundancy<S>,
    S: StateSpace<Output = <R::Monad as Algebra<R::Monad>>::Element>,
{
    let generators = Generators::find(space, test, budget)?;
    let automaton = generators.automaton(space, test, budget)?;
    Ok(generators.into_outcome(space, automaton))
}

/// Elements as terms over the generators.
pub(crate) struct Terms<T: Monad> {
    elements: IndexSet<usize>,
    terms: Vec<T::Term>,
}

impl<T: Monad> Terms<T> {
    pub(crate) fn of(&self, element: usize) -> &T::Term {
        &self.terms[self.elements.get_index_of(&element).expect("it was listed")]
    }
}

/// A minimal set of generators: the first half of [`construct`], for a caller that wants the elements themselves,
/// or may not need the transitions.
#[derive(Clone, Debug)]
pub struct Generators {
    elements: Vec<usize>,
    words: Words,
    successors: Table<(Class, usize)>,
}

impl Generators {
    /// The elements that are generators.
    pub fn elements(&self) -> &[usize] {
        &self.elements
    }

    /// A word that reaches each; the empty word for a seed.
    pub fn words(&self) -> &Words {
        &self.words
    }

    /// Explores the space, and leaves `test` with these generators.
    ///
    /// # Errors
    ///
    /// The limit that ended the work.
    pub fn find<S: StateSpace, R: Redundancy<S>>(
        space: &mut S,
        test: &mut R,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        budget.enter("finding generators");
        // An element's place in `seen` is also that of its word.
        let mut seen = IndexSet::default();
        let mut words = Words::default();
        let mut queue = BinaryHeap::new();
        let mut discovered: Vec<_> =
            space.seeds().into_iter().chain(space.initial()).map(|e| (e, None)).collect();
        let mut admitted = Vec::new();
        let mut expansions = Table::default();
        loop {
            for (element, way) in discovered.drain(..) {
                if seen.insert(element) {
                    queue.push(Reverse((space.priority(element), words.push(way))));
                }
            }
            let Some(Reverse((_, place))) = queue.pop() else { break };
            if !test.is_redundant(space, seen[place], budget)? {
                test.insert(space, seen[place]);
                let successors = space.successors(seen[place], budget)?;
                budget.spend(50 + 20 * successors.len())?;
                budget.hold(expansions.bytes() + 48 * seen.len())?;
                discovered.extend(successors.iter().map(|&(class, target)| (target, Some((place, class)))));
                admitted.push((place, expansions.len()));
                expansions.push_row(successors);
            }
        }
        // Generator reduction (Proposition 4.1). What is isolated stays so (Proposition 4.2): one pass will do.
        let mut kept = Vec::new();
        for &(place, expansion) in admitted.iter().rev() {
            test.remove(space, seen[place]);
            if !test.is_redundant(space, seen[place], budget)? {
                test.insert(space, seen[place]);
                kept.push((place, expansion));
            }
        }
        kept.sort_unstable();
        let mut successors = Table::default();
        for &(_, expansion) in &kept {
            successors.push_row(expansions.row(expansion).iter().copied());
        }
        let places = kept.iter().map(|&(place, _)| place);
        Ok(Self {
            elements: places.clone().map(|place| seen[place]).collect(),
            words: words.select(places),
            successors,
        })
    }

    /// Their automaton, with a word for each of its states.
    pub(crate) fn into_outcome<T: DistributiveLaw>(
        self,
        space: &impl StateSpace,
        automaton: SuccinctAutomaton<T>,
    ) -> Outcome<SuccinctAutomaton<T>> {
        let has_gap = self.has_gap(space);
        let gap = self.first_gap(space);
        let mut words = self.words;
        if has_gap && automaton.state_count() > self.elements.len() {
            words.push(gap);
        }
        Outcome::new(automaton, Origin::Residuals(words))
    }

    /// Whether the start or some transition leads to an element that the space leaves out.
    fn has_gap(&self, space: &impl StateSpace) -> bool {
        space.initial().is_none() || self.first_gap(space).is_some()
    }

    /// The first generator and class that lead to an element that the space leaves out, unless it leaves out the start.
    fn first_gap(&self, space: &impl StateSpace) -> Option<(usize, Class)> {
        space.initial()?;
        let generator = self.successors.rows().position(|row| row.len() < space.class_count())?;
        let row = self.successors.row(generator);
        let class = Class::all(space.class_count()).find(|class| row.iter().all(|step| step.0 != *class))?;
        Some((generator, class))
    }

    /// The succinct automaton (Definition 3.5) of the free representation (Proposition 3.4). `space` and `test` are
    /// as [`find`](Self::find) left them.
    ///
    /// # Errors
    ///
    /// The limit that ended the work.
    ///
    /// # Panics
    ///
    /// As [`construct`] does.
    pub fn automaton<S, R>(
        &self,
        space: &S,
        test: &mut R,
        budget: &mut Budget,
    ) -> Result<SuccinctAutomaton<R::Monad>, Stop>
    where
        R: Redundancy<S>,
        S: StateSpace<Output = <R::Monad as Algebra<R::Monad>>::Element>,
    {
        let terms = self.terms(space, test, budget)?;
        self.assemble(space, test.monad(), &terms, budget)
    }

    /// The element that each transition leads to.
    pub(crate) fn targets(&self) -> impl Iterator<Item = usize> {
        self.successors.items().iter().map(|&(_, target)| target)
    }

    /// The term of the initial element and of each target.
    pub(crate) fn terms<S: StateSpace, R: Redundancy<S>>(
        &self,
        space: &S,
        test: &mut R,
        budget: &mut Budget,
    ) -> Result<Terms<R::Monad>, Stop> {
        budget.enter("building transitions");
        let elements: IndexSet<usize> = space.initial().into_iter().chain(self.targets()).collect();
        let terms =
            test.decompose(space, &self.elements, &Vec::from_iter(elements.iter().copied()), budget)?;
        Ok(Terms { elements, terms })
    }

    /// The automaton in which each transition has a copy of its target's term.
    pub(crate) fn assemble<S, T>(
        &self,
        space: &S,
        monad: T,
        terms: &Terms<T>,
        budget: &mut Budget,
    ) -> Result<SuccinctAutomaton<T>, Stop>
    where
        T: DistributiveLaw,
        S: StateSpace<Output = <T as Algebra<T>>::Element>,
    {
        let mut outputs: Vec<_> = self.elements.iter().map(|&element| space.output(element)).collect();
        let term = |target: usize| terms.of(target).clone();
        let is_missing = |null: &S::Output| {
            monad.missing().is_some_and(|term| monad.evaluate(&term, |_| null.clone()) == *null)
        };
        let classes = space.class_count();
        let states = StateId::all(self.elements.len());
        let Some(null) = space.null().filter(|null| !is_missing(null) && self.has_gap(space)) else {
            assert!(
                monad.missing().is_some() || !self.has_gap(space),
                "a space that leaves elements out needs a null, or a monad with a missing term"
            );
            let initial = space.initial().map(term).or_else(|| monad.missing()).expect("there is no gap");
            let transitions = states.flat_map(|state| {
                self.successors
                    .row(state.index())
                    .iter()
                    .map(move |&(class, target)| (state, class, term(target)))
            });
            return Ok(SuccinctAutomaton::from_sorted(monad, classes, outputs, initial, transitions));
        };

        // A last state stands for the elements that are left out.
        budget.hold((outputs.len() + 1).saturating_mul(classes).saturating_mul(64))?;
        let sink = monad.unit(StateId::new(outputs.len()));
        outputs.push(null);
        let initial = space.initial().map_or_else(|| sink.clone(), term);
        let mut transitions = Vec::new();
        for (state, row) in StateId::all(outputs.len()).zip(self.successors.rows().chain([&[][..]])) {
            let mut targets = vec![sink.clone(); classes];
            for &(class, target) in row {
                targets[class.index()] = term(target);
            }
            transitions
                .extend(Class::all(classes).zip(targets).map(|(class, target)| (state, class, target)));
        }
        Ok(SuccinctAutomaton::from_sorted(monad, classes, outputs, initial, transitions))
    }
}
