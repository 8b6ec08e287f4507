//! T-succinct automata (Definition 3.5) and generalized determinization.

use crate::kernel::{Edge, Graph, IndexSet, Table};
use crate::{Budget, BuildError, Class, DistributiveLaw, MooreMachine, StateId, Stop, error};

/// An automaton whose transitions lead to combinations of states: X → O × (TX)^A.
#[derive(Clone, Debug)]
pub struct SuccinctAutomaton<M: DistributiveLaw> {
    monad: M,
    classes: usize,
    outputs: Vec<M::Element>,
    initial: M::Term,
    transitions: Table<(Class, M::Term)>,
}

impl<M: DistributiveLaw> SuccinctAutomaton<M> {
    /// An automaton over `classes` letter classes, with one state for each of `outputs`.
    ///
    /// Transitions may be left out where the monad has a [`missing`](crate::Monad::missing) term.
    ///
    /// # Errors
    ///
    /// If a state or a class is past the last, a term is none of the monad's, or a transition is given twice or is
    /// left out where it may not be.
    pub fn new(
        monad: M,
        classes: usize,
        outputs: Vec<M::Element>,
        initial: M::Term,
        transitions: impl IntoIterator<Item = (StateId, Class, M::Term)>,
    ) -> Result<Self, BuildError> {
        let states = outputs.len();
        if let Some(fault) = outputs.iter().find_map(|output| monad.output_fault(output)) {
            return Err(BuildError::Foreign(fault));
        }
        let check = |term: &M::Term| {
            if let Some(fault) = monad.fault(term) {
                return Err(BuildError::Foreign(fault));
            }
            let mut last = None;
            monad.for_each_state(term, |state| last = last.max(Some(state)));
            last.map_or(Ok(()), |state| error::check_state(state, states))
        };
        check(&initial)?;
        let mut given: Vec<_> = transitions.into_iter().collect();
        given.sort_by_key(|&(state, class, _)| (state, class));
        for (i, (state, class, term)) in given.iter().enumerate() {
            error::check_state(*state, states).and(error::check_class(*class, classes)).and(check(term))?;
            if i > 0 && (given[i - 1].0, given[i - 1].1) == (*state, *class) {
                return Err(BuildError::TwoTransitions(*state, *class));
            }
        }
        if monad.missing().is_none() {
            let mut listed = given.iter().map(|&(state, class, _)| (state, class));
            let mut all = StateId::all(states).flat_map(|q| Class::all(classes).map(move |a| (q, a)));
            if let Some((state, class)) = all.find(|&pair| listed.next() != Some(pair)) {
                return Err(BuildError::MissingTransition(state, class));
            }
        }
        Ok(Self::from_sorted(monad, classes, outputs, initial, given))
    }

    /// Trusts that the transitions are valid, and sorted by state and class.
    #[doc(hidden)]
    pub fn from_sorted(
        monad: M,
        classes: usize,
        outputs: Vec<M::Element>,
        initial: M::Term,
        sorted: impl IntoIterator<Item = (StateId, Class, M::Term)>,
    ) -> Self {
        let missing = monad.missing();
        let mut sorted = sorted.into_iter().filter(|(_, _, term)| Some(term) != missing.as_ref()).peekable();
        let mut transitions = Table::default();
        for state in StateId::all(outputs.len()) {
            let row = std::iter::from_fn(|| sorted.next_if(|transition| transition.0 == state));
            transitions.push_row(row.map(|(_, class, term)| (class, term)));
        }
        Self { monad, classes, outputs, initial, transitions }
    }

    /// A Moore machine as a succinct automaton, each transition through the unit (Proposition 5.1).
    ///
    /// It gets one more state where the monad's missing term cannot stand for the machine's null.
    pub fn from_moore(monad: M, machine: &MooreMachine<M::Element>) -> Self {
        let null = machine.null();
        let missing = monad.missing().filter(|term| monad.evaluate(term, |_| null.clone()) == *null);
        let completed = missing.is_none().then(|| machine.completed());
        let machine = completed.as_ref().unwrap_or(machine);
        let initial = machine.initial().map(|state| monad.unit(state)).or(missing);
        let initial = initial.expect("a completed machine has an initial state");
        let outputs = StateId::all(machine.state_count()).map(|q| machine.output(q).clone()).collect();
        let transitions = machine.graph().triples().map(|(p, class, q)| (p, class, monad.unit(q)));
        Self::from_sorted(monad.clone(), machine.class_count(), outputs, initial, transitions)
    }

    /// The monad.
    pub fn monad(&self) -> &M {
        &self.monad
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.outputs.len()
    }

    /// The number of letter classes.
    pub fn class_count(&self) -> usize {
        self.classes
    }

    /// The initial combination.
    pub fn initial(&self) -> &M::Term {
        &self.initial
    }

    /// The output of each state.
    pub fn outputs(&self) -> &[M::Element] {
        &self.outputs
    }

    /// The transitions of a state of this automaton, by class, without those to the missing term.
    pub fn transitions(&self, state: StateId) -> impl ExactSizeIterator<Item = (Class, &M::Term)> + Clone {
        self.transitions.row(state.index()).iter().map(|(class, term)| (*class, term))
    }

    /// Every transition, by state and class, without those to the missing term.
    pub fn all_transitions(&self) -> impl Iterator<Item = (StateId, Class, &M::Term)> + Clone {
        StateId::all(self.state_count())
            .flat_map(move |q| self.transitions(q).map(move |(class, term)| (q, class, term)))
    }

    /// The number of pairs of a state and a class that do not lead to the missing term.
    pub fn transition_count(&self) -> usize {
        self.transitions.items().len()
    }

    /// Where a state of this automaton moves on one of its classes.
    ///
    /// # Panics
    ///
    /// If the state is not one of this automaton.
    pub fn transition(&self, state: StateId, class: Class) -> M::Term {
        let row = self.transitions.row(state.index());
        match row.binary_search_by_key(&class, |transition| transition.0) {
            Ok(found) => row[found].1.clone(),
            Err(_) => self.monad.missing().expect("the class is one of the automaton's"),
        }
    }

    /// Where a combination moves on a class: δ♯.
    pub fn step(&self, term: &M::Term, class: Class) -> M::Term {
        self.monad.step(term, class, |state, class| self.transition(state, class))
    }

    /// The output of a combination.
    pub fn output(&self, term: &M::Term) -> M::Element {
        self.monad.evaluate(term, |state| self.outputs[state.index()].clone())
    }

    /// The output for a word over this automaton's classes (Definition 2.3).
    pub fn run(&self, word: &[Class]) -> M::Element {
        self.output(&word.iter().fold(self.initial.clone(), |term, &class| self.step(&term, class)))
    }

    /// Generalized determinization: the Moore machine of the reachable combinations.
    ///
    /// # Errors
    ///
    /// If the budget ends.
    pub fn determinize(&self, budget: &mut Budget) -> Result<MooreMachine<M::Element>, Stop> {
        budget.enter("determinizing");
        let missing = self.monad.missing().map(|term| self.monad.normalize(term));
        let mut values = IndexSet::from_iter([self.output(missing.as_ref().unwrap_or(&self.initial))]);
        let mut terms = IndexSet::default();
        let mut bytes = 0;
        let mut intern = |terms: &mut IndexSet<M::Term>, term: M::Term, budget: &mut Budget| {
            let term = self.monad.normalize_within(term, budget)?;
            let size = self.monad.size(&term) + 1;
            budget.spend(200 * size)?;
            if Some(&term) == missing.as_ref() {
                return Ok(None);
            }
            let (index, fresh) = terms.insert_full(term);
            bytes += if fresh { 64 + 64 * size } else { 8 };
            budget.hold(bytes).map(|()| Some(StateId::new(index)))
        };
        let initial = intern(&mut terms, self.initial.clone(), budget)?;
        let mut graph = Graph::new(self.classes);
        let mut labels = Vec::new();
        let mut long_bytes = 0;
        while let Some(term) = terms.get_index(graph.len()).cloned() {
            let output = self.output(&term);
            let words = self.monad.output_size(&output);
            // The weights of a term grow with its output.
            long_bytes += 16 * words.saturating_sub(1);
            budget.hold(long_bytes)?;
            budget.spend_on_value(words)?;
            labels.push(values.insert_full(output).0 as u32);
            let mut row = Vec::new();
            for class in Class::all(self.classes) {
                // A step can cost far more than its result is long, as where most terms cancel.
                let mut read = 0;
                let next = self.monad.step(&term, class, |state, class| {
                    let to = self.transition(state, class);
                    read += 1 + self.monad.size(&to);
                    to
                });
                budget.spend(30 * read)?;
                let target = intern(&mut terms, next, budget)?;
                row.extend(target.map(|target| Edge { class, target }));
            }
            graph.push_row(row);
        }
        Ok(MooreMachine::from_graph(graph, initial, labels, values.into_iter().collect()))
    }

    /// The same automaton over other classes: class `c` acts as `old[c]` did, or has no transitions.
    /// For monads with a missing term and the pointwise law.
    #[doc(hidden)]
    pub fn with_classes(&self, old: &[Option<Class>]) -> Self {
        let new = crate::kernel::new_classes(self.classes, old);
        let mut transitions = Table::default();
        for row in self.transitions.rows() {
            let spread = |(class, term): &(Class, M::Term)| -> Vec<_> {
                new.row(class.index()).iter().map(|&class| (class, term.clone())).collect()
            };
            let mut row: Vec<_> = row.iter().flat_map(spread).collect();
            row.sort_by_key(|transition| transition.0);
            transitions.push_row(row);
        }
        let monad = self.monad.clone();
        let outputs = self.outputs.clone();
        let initial = self.initial.clone();
        Self { monad, classes: old.len(), outputs, initial, transitions }
    }
}
