//! The shape of the pattern that a complement rejects: its loops, and the stretches between them.

use succinct_core::StateId;
use succinct_core::kernel::{Graph, IndexMap};
use succinct_minimize::kernel::places;

/// Where a shortest word leaves a state.
#[derive(Clone, Copy, Default)]
pub(crate) struct Position {
    pub(crate) depth: usize,
    /// The last state on the way that lies on a loop, and the letters since.
    pub(crate) last_loop: Option<StateId>,
    pub(crate) since_loop: usize,
}

/// A minimal DFA that starts in state 0. Its sink, where a word has left the pattern, does not count as a loop.
pub(crate) struct Pattern<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) positions: Vec<Position>,
    /// For each class, whether some state stays on it.
    pub(crate) is_looped: Vec<bool>,
}

impl<'a> Pattern<'a> {
    pub(crate) fn new(graph: &'a Graph) -> Self {
        let places = places(graph, &graph.reverse());
        let is_sink = |state: StateId| graph.edges(state).iter().all(|edge| edge.target == state);
        let is_on_loop = |state: StateId| {
            let component = places[state.index()].component;
            !is_sink(state)
                && graph.edges(state).iter().any(|edge| places[edge.target.index()].component == component)
        };
        let mut is_looped = vec![false; graph.classes()];
        for (_, class, _) in graph.triples().filter(|&(state, _, target)| state == target && !is_sink(state))
        {
            is_looped[class.index()] = true;
        }
        let start = StateId::new(0);
        let mut positions = IndexMap::default();
        positions
            .insert(start, Position { last_loop: is_on_loop(start).then_some(start), ..Position::default() });
        let mut next = 0;
        while let Some((&state, &position)) = positions.get_index(next) {
            for target in graph.edges(state).iter().map(|edge| edge.target) {
                let depth = position.depth + 1;
                positions.entry(target).or_insert_with(|| match is_on_loop(target) {
                    true => Position { depth, last_loop: Some(target), since_loop: 0 },
                    false => Position { depth, since_loop: position.since_loop + 1, ..position },
                });
            }
            next += 1;
        }
        positions.sort_unstable_keys();
        Self { graph, positions: positions.into_values().collect(), is_looped }
    }

    /// The states that are on no loop, grouped by the loop that they follow.
    pub(crate) fn stretches(&self) -> Vec<Vec<usize>> {
        let mut stretches: IndexMap<_, Vec<usize>> = IndexMap::default();
        for (state, position) in self.positions.iter().enumerate() {
            if position.last_loop != Some(StateId::new(state)) {
                stretches.entry(position.last_loop).or_default().push(state);
            }
        }
        stretches.into_values().collect()
    }
}
