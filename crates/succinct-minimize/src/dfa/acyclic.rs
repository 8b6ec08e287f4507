//! Merges the states of a machine whose transitions all lead to later states, as those of a trie do.
//!
//! From the last state to the first, the targets of each are merged already. So two states have one language just if
//! their outputs and their merged transitions are equal, and one pass finds all such states.

use hashbrown::HashTable;
use succinct_core::kernel::{Edge, Graph, mix};
use succinct_core::{MooreMachine, StateId, Value};

use crate::Quotient;

/// Most states of a trie have one transition or none, and for those this is the whole key.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key {
    label: u32,
    edge_count: u32,
    /// The only transition, or a hash of them all.
    edges: u64,
}

impl Key {
    #[inline]
    fn new(label: u32, edges: &[Edge]) -> Self {
        let add = |hash: u64, edge: &Edge| {
            mix(hash) ^ ((edge.class.index() as u64) << 32 | edge.target.index() as u64)
        };
        Self { label, edge_count: edges.len() as u32, edges: edges.iter().fold(0, add) }
    }

    #[inline]
    fn hash(&self) -> u64 {
        mix(self.edges ^ u64::from(self.label) << 40)
    }
}

/// The merged states, each with an output and transitions that no other has.
struct Register {
    graph: Graph,
    labels: Vec<u32>,
    /// For each state, the first one that has it for its newest target. A long chain then needs no hash table.
    first_source: Vec<Option<(Key, StateId)>>,
    others: HashTable<(Key, StateId)>,
}

impl Register {
    /// There is room for every state of the machine, since memory costs nothing until it is used.
    fn new(machine: &Graph) -> Self {
        Self {
            graph: Graph::with_capacity(machine.len(), machine.classes(), machine.edge_count()),
            labels: Vec::with_capacity(machine.len()),
            first_source: Vec::with_capacity(machine.len()),
            others: HashTable::new(),
        }
    }
    #[inline]
    fn state(&mut self, label: u32, edges: &[Edge]) -> StateId {
        let Self { graph, labels, first_source, others } = self;
        let (key, fresh) = (Key::new(label, edges), StateId::new(labels.len()));
        let is_same =
            |&(own, state): &(Key, StateId)| own == key && (edges.len() < 2 || graph.edges(state) == edges);
        let newest = edges.iter().map(|edge| edge.target).max();
        let state = match newest.map(|target| *first_source[target.index()].get_or_insert((key, fresh))) {
            Some(first) if first.1 == fresh || is_same(&first) => first.1,
            _ => others.entry(key.hash(), is_same, |own| own.0.hash()).or_insert((key, fresh)).get().1,
        };
        if state == fresh {
            graph.push_row(edges.iter().copied());
            labels.push(label);
            first_source.push(None);
        }
        state
    }
}

/// One state for each language but the null one. `None` if a transition leads to its source or to an earlier state.
pub(super) fn merged<O: Value>(machine: &MooreMachine<O>) -> Option<Quotient<MooreMachine<O>>> {
    let (graph, mut register) = (machine.graph(), Register::new(machine.graph()));
    // It is filled from the last state on, so that a machine with cycles costs next to nothing.
    let mut image: Vec<Option<StateId>> = Vec::with_capacity(machine.state_count());
    let mut edges = Vec::new();
    for (state, &label) in machine.labels().iter().enumerate().rev() {
        edges.clear();
        for edge in graph.edges(StateId::new(state)) {
            // A target that is not later than its source has no image yet.
            let target = *image.get(machine.state_count() - 1 - edge.target.index())?;
            edges.extend(target.map(|target| Edge { target, ..*edge }));
        }
        let is_alive = label != 0 || !edges.is_empty();
        image.push(is_alive.then(|| register.state(label, &edges)));
    }
    image.reverse();
    let initial = machine.initial().and_then(|state| image[state.index()]);
    let merged =
        MooreMachine::from_graph(register.graph, initial, register.labels, machine.values().to_vec());
    Some(Quotient::new(merged, image))
}
