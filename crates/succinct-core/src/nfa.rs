//! Nondeterministic automata on flat arrays.

use crate::kernel::{Edge, Graph};
use crate::{BuildError, Class, StateId, error};

/// A nondeterministic automaton: the succinct automaton of the powerset monad, stored for speed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nfa {
    pub(crate) graph: Graph,
    pub(crate) initial: Vec<StateId>,
    pub(crate) accepting: Vec<bool>,
}

impl Nfa {
    /// An NFA over `classes` letter classes, with one state for each entry of `accepting`.
    ///
    /// ```
    /// use succinct_core::{Class, Nfa, StateId};
    ///
    /// let ([p, q, r], a) = ([0, 1, 2].map(StateId::new), Class::new(0));
    /// let nfa = Nfa::new(1, vec![false, true, true], [p], [(p, a, q), (p, a, r)])?;
    /// assert!(nfa.accepts(&[a]) && !nfa.accepts(&[a, a]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a state or a class is past the last.
    pub fn new(
        classes: usize,
        accepting: Vec<bool>,
        initial: impl IntoIterator<Item = StateId>,
        transitions: impl IntoIterator<Item = (StateId, Class, StateId)>,
    ) -> Result<Self, BuildError> {
        let initial: Vec<StateId> = initial.into_iter().collect();
        initial.iter().try_for_each(|&state| error::check_state(state, accepting.len()))?;
        Ok(Self::from_graph(Graph::checked(accepting.len(), classes, transitions)?, initial, accepting))
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.accepting.len()
    }

    /// The number of letter classes.
    pub fn class_count(&self) -> usize {
        self.graph.classes()
    }

    /// The initial states, in order.
    pub fn initial(&self) -> &[StateId] {
        &self.initial
    }

    /// Whether a state of this NFA accepts.
    pub fn is_accepting(&self, state: StateId) -> bool {
        self.accepting[state.index()]
    }

    /// The accepting states, in order.
    pub fn accepting(&self) -> impl Iterator<Item = StateId> {
        StateId::all(self.state_count()).filter(|&state| self.is_accepting(state))
    }

    /// The transitions that leave a state of this NFA, by class and then target.
    pub fn transitions(&self, state: StateId) -> impl ExactSizeIterator<Item = (Class, StateId)> {
        self.graph.edges(state).iter().map(|edge| (edge.class, edge.target))
    }

    /// Every transition, by source, class and target.
    pub fn all_transitions(&self) -> impl Iterator<Item = (StateId, Class, StateId)> + Clone {
        self.graph.triples()
    }

    /// The number of transitions, with each class counted once.
    pub fn transition_count(&self) -> usize {
        self.graph.edge_count()
    }

    /// Whether some path reads the word from an initial state to an accepting one.
    pub fn accepts(&self, word: &[Class]) -> bool {
        let end = word.iter().fold(self.initial.clone(), |states, &class| self.graph.post(&states, class));
        end.iter().any(|&state| self.is_accepting(state))
    }

    /// Whether there is at most one path for each word.
    pub fn is_deterministic(&self) -> bool {
        self.initial.len() <= 1 && self.graph.first_choice().is_none()
    }

    /// The NFA for the reversed words, on the same states.
    pub fn reverse(&self) -> Self {
        let mut accepting = vec![false; self.state_count()];
        for state in &self.initial {
            accepting[state.index()] = true;
        }
        Self { graph: self.graph.reverse(), initial: self.accepting().collect(), accepting }
    }

    /// The same paths with each state's output negated. Read as a universal automaton, this accepts the
    /// complement, and the other way round.
    pub fn dual(mut self) -> Self {
        for accepts in &mut self.accepting {
            *accepts = !*accepts;
        }
        self
    }

    /// The same language with one more state, the last, as the only initial one.
    pub fn with_start(&self) -> Self {
        let mut row: Vec<Edge> =
            self.initial.iter().flat_map(|&state| self.graph.edges(state)).copied().collect();
        row.sort_unstable();
        row.dedup();
        let mut started = self.clone();
        started.graph.push_row(row);
        started.accepting.push(self.initial.iter().any(|&state| self.is_accepting(state)));
        started.initial = vec![StateId::new(self.state_count())];
        started
    }

    /// The states that lie on an accepting path, and what became of each state.
    pub fn trim(&self) -> (Self, Vec<Option<StateId>>) {
        let reached = self.graph.reach(self.initial.iter().copied());
        let alive = self.graph.coreach(self.accepting());
        let mut fresh = StateId::all(self.state_count());
        let image: Vec<_> =
            reached.iter().zip(alive).map(|(&r, a)| if r && a { fresh.next() } else { None }).collect();
        (if fresh.len() == 0 { self.clone() } else { self.quotient(&image) }, image)
    }

    /// Merges states with the same image, and drops those with none.
    #[doc(hidden)]
    pub fn quotient(&self, image: &[Option<StateId>]) -> Self {
        let states = image.iter().flatten().map(|state| state.index() + 1).max().unwrap_or(0);
        let mut accepting = vec![false; states];
        for q in self.accepting().filter_map(|q| image[q.index()]) {
            accepting[q.index()] = true;
        }
        let edges =
            self.graph.triples().filter_map(|(p, a, q)| Some((image[p.index()]?, a, image[q.index()]?)));
        let initial = self.initial.iter().filter_map(|state| image[state.index()]).collect();
        Self::from_graph(Graph::from_triples(states, self.class_count(), edges), initial, accepting)
    }

    /// The same NFA over other classes: class `c` acts as `old[c]` did, or has no transitions.
    pub fn with_classes(&self, old: &[Option<Class>]) -> Self {
        Self::from_graph(self.graph.with_classes(old), self.initial.clone(), self.accepting.clone())
    }

    /// An NFA for the union of both languages: the states of `self`, then those of `other`.
    pub fn union(&self, other: &Self) -> Self {
        let shift = |state: StateId| StateId::new(state.index() + self.state_count());
        let mut graph = Graph::new(self.class_count().max(other.class_count()));
        for row in self.graph.rows() {
            graph.push_row(row.iter().copied());
        }
        for row in other.graph.rows() {
            graph.push_row(row.iter().map(|edge| Edge { class: edge.class, target: shift(edge.target) }));
        }
        let initial = self.initial.iter().copied().chain(other.initial.iter().copied().map(shift)).collect();
        Self { graph, initial, accepting: [&self.accepting[..], &other.accepting].concat() }
    }

    #[doc(hidden)]
    pub fn from_graph(graph: Graph, mut initial: Vec<StateId>, accepting: Vec<bool>) -> Self {
        debug_assert_eq!(graph.len(), accepting.len());
        initial.sort_unstable();
        initial.dedup();
        Self { graph, initial, accepting }
    }

    #[doc(hidden)]
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    #[doc(hidden)]
    pub fn outputs(&self) -> &[bool] {
        &self.accepting
    }
}
