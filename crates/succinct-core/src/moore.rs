//! Partial deterministic automata with an output on each state.

use crate::kernel::{Edge, Graph, IndexSet};
use crate::{Budget, BuildError, Class, StateId, Stop, Value, Words, error};

/// A deterministic automaton with outputs in `O`: the paper's automaton in **Set**.
///
/// Transitions may be missing. After a missing one, every word has the *null* output.
#[derive(Clone, Debug)]
pub struct MooreMachine<O> {
    pub(crate) graph: Graph,
    pub(crate) initial: Option<StateId>,
    /// For each state, the position of its output in `values`.
    pub(crate) labels: Vec<u32>,
    /// The distinct outputs, null first.
    pub(crate) values: Vec<O>,
}

/// Machines are equal if their states, transitions and outputs are. The order of `values` is no part of that.
impl<O: PartialEq> PartialEq for MooreMachine<O> {
    fn eq(&self, other: &Self) -> bool {
        let same_output =
            |(&ours, &theirs): (&u32, &u32)| self.values[ours as usize] == other.values[theirs as usize];
        self.initial == other.initial
            && self.values[0] == other.values[0]
            && self.graph == other.graph
            && self.labels.iter().zip(&other.labels).all(same_output)
    }
}

impl<O: Eq> Eq for MooreMachine<O> {}

/// A Moore machine that accepts or rejects.
pub type Dfa = MooreMachine<bool>;

impl<O: Value> MooreMachine<O> {
    /// A machine over `classes` letter classes, with one state for each of `outputs`.
    ///
    /// ```
    /// use succinct_core::{Class, MooreMachine, StateId};
    ///
    /// let ([even, odd], a) = ([0, 1].map(StateId::new), Class::new(0));
    /// let parity = MooreMachine::new(1, "none", ["even", "odd"], Some(even), [(even, a, odd), (odd, a, even)])?;
    /// assert_eq!(parity.state_count(), 2);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a state or a class is past the last, or a state has two targets on one class.
    pub fn new(
        classes: usize,
        null: O,
        outputs: impl IntoIterator<Item = O>,
        initial: Option<StateId>,
        transitions: impl IntoIterator<Item = (StateId, Class, StateId)>,
    ) -> Result<Self, BuildError> {
        let (labels, values) = intern(null, outputs);
        initial.map_or(Ok(()), |state| error::check_state(state, labels.len()))?;
        let graph = Graph::checked(labels.len(), classes, transitions)?;
        match graph.first_choice() {
            Some((state, class)) => Err(BuildError::TwoTransitions(state, class)),
            None => Ok(Self { graph, initial, labels, values }),
        }
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.labels.len()
    }

    /// The number of letter classes.
    pub fn class_count(&self) -> usize {
        self.graph.classes()
    }

    /// The initial state. Without one, every word has the null output.
    pub fn initial(&self) -> Option<StateId> {
        self.initial
    }

    /// The output after a missing transition.
    pub fn null(&self) -> &O {
        &self.values[0]
    }

    /// The output of a state of this machine.
    pub fn output(&self, state: StateId) -> &O {
        &self.values[self.labels[state.index()] as usize]
    }

    /// Where a state of this machine moves on a class.
    pub fn step(&self, state: StateId, class: Class) -> Option<StateId> {
        self.graph.on(state, class).first().map(|edge| edge.target)
    }

    /// The transitions that leave a state of this machine, by class.
    pub fn transitions(&self, state: StateId) -> impl ExactSizeIterator<Item = (Class, StateId)> {
        self.graph.edges(state).iter().map(|edge| (edge.class, edge.target))
    }

    /// Every transition, by source and class.
    pub fn all_transitions(&self) -> impl Iterator<Item = (StateId, Class, StateId)> + Clone {
        self.graph.triples()
    }

    /// The number of transitions, with each class counted once.
    pub fn transition_count(&self) -> usize {
        self.graph.edge_count()
    }

    /// The output for a word.
    pub fn run(&self, word: &[Class]) -> &O {
        let end = self.initial.and_then(|start| word.iter().try_fold(start, |q, &a| self.step(q, a)));
        end.map_or(self.null(), |state| self.output(state))
    }

    /// The same machine with `f` applied to each output, null included.
    pub fn map_outputs<P: Value>(mut self, mut f: impl FnMut(&O) -> P) -> MooreMachine<P> {
        let (renamed, values) = intern(f(self.null()), self.values.iter().map(f));
        for label in &mut self.labels {
            *label = renamed[*label as usize];
        }
        MooreMachine { graph: self.graph, initial: self.initial, labels: self.labels, values }
    }

    /// Whether there is an initial state, and no transition is missing.
    pub fn is_total(&self) -> bool {
        self.initial.is_some() && self.graph.edge_count() == self.state_count() * self.class_count()
    }

    /// The same language with no transition missing: one more state, the last, where one is needed.
    pub fn completed(&self) -> Self {
        let states = self.state_count();
        let classes = self.class_count();
        if self.is_total() {
            return self.clone();
        }
        let sink = StateId::new(states);
        let mut graph = Graph::new(classes);
        for state in StateId::all(states + 1) {
            let target = |class| if state == sink { sink } else { self.step(state, class).unwrap_or(sink) };
            graph.push_row(Class::all(classes).map(|class| Edge { class, target: target(class) }));
        }
        let labels = self.labels.iter().copied().chain([0]).collect();
        Self { graph, initial: self.initial.or(Some(sink)), labels, values: self.values.clone() }
    }

    /// [`completed`](Self::completed), if the budget has room for every transition.
    ///
    /// # Errors
    ///
    /// If the budget ends.
    pub fn completed_within(&self, budget: &mut Budget) -> Result<Self, Stop> {
        let transitions = (self.state_count() + 1).saturating_mul(self.class_count());
        budget.hold(transitions.saturating_mul(16))?;
        budget.spend(10 * transitions)?;
        Ok(self.completed())
    }

    /// The same language with another null output. The words that had the old one get a state, if there are any.
    pub fn with_null(&self, null: O) -> Self {
        if null == *self.null() {
            return self.clone();
        }
        let total = self.completed();
        let outputs = StateId::all(total.state_count()).map(|state| total.output(state).clone());
        let (labels, values) = intern(null, outputs);
        Self { labels, values, ..total }
    }

    /// The reachable part in breadth-first order, and the state of `self` that each of its states is.
    pub fn reachable(&self) -> (Self, Vec<StateId>) {
        let (graph, order) = self.graph.explore(self.initial, Some);
        let labels = order.iter().map(|state| self.labels[state.index()]).collect();
        let initial = self.initial.map(|_| StateId::new(0));
        (Self { graph, initial, labels, values: self.values.clone() }, order)
    }

    /// The reachable states in breadth-first order, and the first shortest word that reaches each.
    pub fn access_words(&self) -> (Vec<StateId>, Words) {
        self.graph.access_words(self.initial)
    }

    /// The same machine over other classes: class `c` acts as `old[c]` did, or has no transitions.
    pub fn with_classes(&self, old: &[Option<Class>]) -> Self {
        let graph = self.graph.with_classes(old);
        Self { graph, initial: self.initial, labels: self.labels.clone(), values: self.values.clone() }
    }

    /// Trusts that `graph` is deterministic and that `values` are distinct, null first.
    #[doc(hidden)]
    pub fn from_graph(graph: Graph, initial: Option<StateId>, labels: Vec<u32>, values: Vec<O>) -> Self {
        debug_assert!(graph.len() == labels.len() && graph.first_choice().is_none());
        Self { graph, initial, labels, values }
    }

    #[doc(hidden)]
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    #[doc(hidden)]
    pub fn labels(&self) -> &[u32] {
        &self.labels
    }

    #[doc(hidden)]
    pub fn values(&self) -> &[O] {
        &self.values
    }
}

impl Dfa {
    /// A DFA for the words that this one rejects.
    pub fn complement(&self) -> Self {
        let complete = self.completed();
        let labels = StateId::all(complete.state_count()).map(|q| u32::from(!complete.output(q))).collect();
        Self { labels, values: vec![false, true], ..complete }
    }
}

fn intern<O: Value>(null: O, outputs: impl IntoIterator<Item = O>) -> (Vec<u32>, Vec<O>) {
    let mut values = IndexSet::from_iter([null]);
    let labels = outputs.into_iter().map(|output| values.insert_full(output).0 as u32).collect();
    (labels, values.into_iter().collect())
}
