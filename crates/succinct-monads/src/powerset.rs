//! The powerset monad, with "some" or "all" as its algebra on outputs.

use smallvec::SmallVec;
use succinct_core::kernel::Graph;
use succinct_core::{
    Algebra, DistributiveLaw, FiniteMonad, FreeSize, Monad, Nfa, StateId, SuccinctAutomaton,
};

/// A finite set of states.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct StateSet(SmallVec<[StateId; 4]>);

impl StateSet {
    /// The members, in order.
    pub fn states(&self) -> &[StateId] {
        &self.0
    }
}

impl FromIterator<StateId> for StateSet {
    fn from_iter<I: IntoIterator<Item = StateId>>(states: I) -> Self {
        let mut states: SmallVec<_> = states.into_iter().collect();
        states.sort_unstable();
        states.dedup();
        Self(states)
    }
}

/// The powerset monad. Its algebras are the join-semilattices.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Powerset {
    universal: bool,
}

impl Powerset {
    /// A set accepts if some member does.
    pub const NONDETERMINISTIC: Self = Self { universal: false };
    /// A set accepts if every member does.
    pub const UNIVERSAL: Self = Self { universal: true };

    /// The states and transitions of an NFA, read with this monad's algebra.
    pub fn automaton(self, nfa: &Nfa) -> SuccinctAutomaton<Self> {
        let transitions = StateId::all(nfa.state_count()).flat_map(|q| {
            nfa.graph()
                .runs(q)
                .map(move |(class, run)| (q, class, run.iter().map(|edge| edge.target).collect()))
        });
        let initial = nfa.initial().iter().copied().collect();
        SuccinctAutomaton::from_sorted(self, nfa.class_count(), nfa.outputs().to_vec(), initial, transitions)
    }

    /// The states and transitions of an automaton on flat arrays: the inverse of [`automaton`](Self::automaton).
    pub fn flatten(automaton: &SuccinctAutomaton<Self>) -> Nfa {
        let triples =
            automaton.all_transitions().flat_map(|(p, class, set)| set.0.iter().map(move |&q| (p, class, q)));
        let graph = Graph::from_triples(automaton.state_count(), automaton.class_count(), triples);
        Nfa::from_graph(graph, automaton.initial().0.to_vec(), automaton.outputs().to_vec())
    }
}

impl Monad for Powerset {
    type Term = StateSet;

    fn unit(&self, state: StateId) -> StateSet {
        StateSet(smallvec::smallvec![state])
    }

    fn bind(&self, term: &StateSet, mut f: impl FnMut(StateId) -> StateSet) -> StateSet {
        term.0.iter().flat_map(|&state| f(state).0).collect()
    }

    fn missing(&self) -> Option<StateSet> {
        Some(StateSet::default())
    }

    fn size(&self, term: &StateSet) -> usize {
        term.0.len()
    }
}

impl Algebra<Self> for Powerset {
    type Element = bool;

    fn evaluate(&self, term: &StateSet, g: impl FnMut(StateId) -> bool) -> bool {
        let mut states = term.0.iter().copied();
        if self.universal { states.all(g) } else { states.any(g) }
    }
}

impl DistributiveLaw for Powerset {}

impl FiniteMonad for Powerset {
    fn free_size(&self, states: usize) -> FreeSize {
        FreeSize::power(2, states)
    }

    fn elements(&self, states: usize) -> Vec<StateSet> {
        (0..1u64 << states)
            .map(|mask| StateId::all(states).filter(|q| mask >> q.index() & 1 == 1).collect())
            .collect()
    }
}
