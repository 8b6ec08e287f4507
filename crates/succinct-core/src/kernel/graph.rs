//! Transitions between states, sorted by source, class and target.

use super::{Table, touch};
use crate::{BuildError, Class, StateId, Words, error};

/// The states that [`Graph::explore`] takes at a time.
const BATCH: usize = 256;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    pub class: Class,
    pub target: StateId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    classes: usize,
    table: Table<Edge>,
}

impl Graph {
    pub fn new(classes: usize) -> Self {
        Self { classes, table: Table::default() }
    }

    pub fn with_capacity(states: usize, classes: usize, edges: usize) -> Self {
        Self { classes, table: Table::with_capacity(states, edges) }
    }

    pub fn from_triples(
        states: usize,
        classes: usize,
        triples: impl Iterator<Item = (StateId, Class, StateId)> + Clone,
    ) -> Self {
        let mut table =
            Table::group(states, triples.map(|(p, class, target)| (p.index(), Edge { class, target })));
        table.normalize();
        Self { classes, table }
    }

    /// The same from numbers. Triples that are sorted and distinct become the edges where they lie.
    pub fn from_arcs(states: usize, classes: usize, arcs: Vec<(u32, u32, u32)>) -> Self {
        let edge = |(_, class, target): (u32, u32, u32)| Edge {
            class: Class::new(class as usize),
            target: StateId::new(target as usize),
        };
        let key =
            |arc: &(u32, u32, u32)| u128::from(arc.0) << 64 | u128::from(arc.1) << 32 | u128::from(arc.2);
        if arcs.is_sorted_by(|a, b| key(a) < key(b)) {
            return Self { classes, table: Table::from_sorted(states, arcs, |arc| arc.0 as usize, edge) };
        }
        let mut table = Table::group(states, arcs.iter().map(|&arc| (arc.0 as usize, edge(arc))));
        table.normalize();
        Self { classes, table }
    }

    pub(crate) fn checked(
        states: usize,
        classes: usize,
        triples: impl IntoIterator<Item = (StateId, Class, StateId)>,
    ) -> Result<Self, BuildError> {
        let triples: Vec<_> = triples.into_iter().collect();
        for &(source, class, target) in &triples {
            error::check_state(source.max(target), states).and(error::check_class(class, classes))?;
        }
        Ok(Self::from_triples(states, classes, triples.iter().copied()))
    }

    /// Adds a state with these edges, which are sorted and distinct.
    #[inline]
    pub fn push_row(&mut self, row: impl IntoIterator<Item = Edge>) {
        self.table.push_row(row);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.table.len()
    }

    pub fn is_empty(&self) -> bool {
        self.table.is_empty()
    }

    pub fn classes(&self) -> usize {
        self.classes
    }

    pub fn edge_count(&self) -> usize {
        self.table.items().len()
    }

    pub fn bytes(&self) -> usize {
        self.table.bytes()
    }

    /// The number of transitions, where class `c` stands for `class_sizes[c]` letters.
    pub fn size(&self, class_sizes: &[u64]) -> u64 {
        self.table.items().iter().map(|edge| class_sizes[edge.class.index()]).sum()
    }

    #[inline]
    pub fn edges(&self, state: StateId) -> &[Edge] {
        self.table.row(state.index())
    }

    /// The edges of some consecutive states, of which there is at least one.
    pub fn edges_of(&self, states: std::ops::Range<usize>) -> &[Edge] {
        &self.table.items()[self.table.range(states.start).start..self.table.range(states.end - 1).end]
    }

    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[Edge]> + DoubleEndedIterator + Clone {
        self.table.rows()
    }

    #[inline]
    pub fn on(&self, state: StateId, class: Class) -> &[Edge] {
        let row = self.edges(state);
        let row = &row[row.partition_point(|edge| edge.class < class)..];
        &row[..row.iter().take_while(|edge| edge.class == class).count()]
    }

    /// The edges of a state, one run for each class.
    pub fn runs(&self, state: StateId) -> impl Iterator<Item = (Class, &[Edge])> {
        self.edges(state).chunk_by(|a, b| a.class == b.class).map(|run| (run[0].class, run))
    }

    pub fn triples(&self) -> impl Iterator<Item = (StateId, Class, StateId)> + Clone {
        StateId::all(self.len())
            .flat_map(|q| self.edges(q).iter().map(move |edge| (q, edge.class, edge.target)))
    }

    /// The sorted successors of some states.
    pub fn post(&self, states: &[StateId], class: Class) -> Vec<StateId> {
        let mut next: Vec<_> =
            states.iter().flat_map(|&q| self.on(q, class)).map(|edge| edge.target).collect();
        next.sort_unstable();
        next.dedup();
        next
    }

    /// The states, each before all its targets. `None` if there is a cycle.
    pub fn topological_order(&self) -> Option<Vec<StateId>> {
        let mut waiting = vec![0usize; self.len()];
        self.triples().for_each(|(_, _, target)| waiting[target.index()] += 1);
        let mut order = Vec::from_iter(StateId::all(self.len()).filter(|state| waiting[state.index()] == 0));
        for done in 0..self.len() {
            for edge in self.edges(*order.get(done)?) {
                waiting[edge.target.index()] -= 1;
                order.extend((waiting[edge.target.index()] == 0).then_some(edge.target));
            }
        }
        Some(order)
    }

    /// The first state with two edges on one class.
    pub fn first_choice(&self) -> Option<(StateId, Class)> {
        // One sweep over all edges is quicker than one for each of many short rows.
        let mut state = 0;
        let mut repeats =
            self.table.items().windows(2).zip(1..).filter(|(pair, _)| pair[0].class == pair[1].class);
        repeats.find_map(|(pair, second)| {
            while self.table.range(state).end <= second {
                state += 1;
            }
            (self.table.range(state).start < second).then_some((StateId::new(state), pair[0].class))
        })
    }

    pub fn reverse(&self) -> Self {
        Self::from_triples(self.len(), self.classes, self.triples().map(|(p, class, q)| (q, class, p)))
    }

    /// Which states some path from `start` reaches.
    pub fn reach(&self, start: impl Iterator<Item = StateId>) -> Vec<bool> {
        flood(&self.table, start, |edge| edge.target)
    }

    /// Which states have a path to `goal`.
    pub fn coreach(&self, goal: impl Iterator<Item = StateId>) -> Vec<bool> {
        let mut alive = vec![false; self.len()];
        for state in goal {
            alive[state.index()] = true;
        }
        // A few sweeps settle most automata, without the cost of turning the edges round.
        for _ in 0..6 {
            let mut changed = false;
            for (state, row) in self.rows().enumerate().rev() {
                if !alive[state] && row.iter().any(|edge| alive[edge.target.index()]) {
                    (alive[state], changed) = (true, true);
                }
            }
            if !changed {
                return alive;
            }
        }
        let sources = Table::group(self.len(), self.triples().map(|(p, _, q)| (q.index(), p)));
        flood(&sources, StateId::all(self.len()).filter(|state| alive[state.index()]), |&source| source)
    }

    /// The part of a deterministic graph that `start` reaches when each state gives way to its
    /// `representative`, or to nothing. Returns it in breadth-first order, with the old state of each new one.
    pub fn explore(
        &self,
        start: Option<StateId>,
        representative: impl Fn(StateId) -> Option<StateId>,
    ) -> (Self, Vec<StateId>) {
        let mut order: Vec<StateId> = start.and_then(&representative).into_iter().collect();
        // One more than each state's new number, so that untouched memory means "not seen".
        let mut number = vec![0u32; self.len()];
        for state in &order {
            number[state.index()] = 1;
        }
        let mut table = Table::with_capacity(self.len(), self.edge_count());
        let (items, mut ranges, mut edges) = (self.table.items(), Vec::new(), Vec::new());
        while table.len() < order.len() {
            // Each look-up is done for a whole batch before the next, so that the cache misses overlap.
            let batch = order[table.len()..].iter().take(BATCH);
            ranges.clear();
            ranges.extend(batch.map(|state| self.table.range(state.index())));
            let first_edges = ranges.iter().filter_map(|range| items.get(range.start));
            touch(first_edges.map(|edge| edge.target.index()));
            edges.clear();
            for range in &ranges {
                edges.extend(items[range.clone()].iter().map(|edge| (edge.class, Some(edge.target))));
            }
            for (_, target) in &mut edges {
                *target = target.and_then(&representative);
            }
            touch(edges.iter().map(|(_, target)| number[target.unwrap_or_default().index()] as usize));
            let mut renumber = |state: StateId| {
                let slot = &mut number[state.index()];
                if *slot == 0 {
                    order.push(state);
                    *slot = order.len() as u32;
                }
                StateId::new(*slot as usize - 1)
            };
            let mut rest = edges.iter();
            for range in &ranges {
                let row = rest.by_ref().take(range.len());
                table.push_row(
                    row.filter_map(|&(class, target)| Some(Edge { class, target: renumber(target?) })),
                );
            }
        }
        (Self { classes: self.classes, table }, order)
    }

    /// The states that `start` reaches, breadth first, with a shortest word for each.
    pub fn access_words(&self, start: impl IntoIterator<Item = StateId>) -> (Vec<StateId>, Words) {
        let mut order = Vec::from_iter(start);
        let mut words = Words::default();
        let mut seen = vec![false; self.len()];
        for state in &order {
            seen[state.index()] = true;
            words.push(None);
        }
        let mut next = 0;
        while let Some(&state) = order.get(next) {
            for edge in self.edges(state) {
                if !std::mem::replace(&mut seen[edge.target.index()], true) {
                    order.push(edge.target);
                    words.push(Some((next, edge.class)));
                }
            }
            next += 1;
        }
        (order, words)
    }

    pub fn with_classes(&self, old: &[Option<Class>]) -> Self {
        if old.iter().copied().eq(Class::all(self.classes).map(Some)) {
            return self.clone();
        }
        let new = new_classes(self.classes, old);
        let triples = self.triples().flat_map(|(p, a, q)| new.row(a.index()).iter().map(move |&b| (p, b, q)));
        Self::from_triples(self.len(), old.len(), triples)
    }
}

/// For each of `classes` old classes, the new ones that act as it does.
pub fn new_classes(classes: usize, old: &[Option<Class>]) -> Table<Class> {
    let pairs = old.iter().enumerate().filter_map(|(new, old)| Some(((*old)?.index(), Class::new(new))));
    Table::group(classes, pairs.filter(|&(old, _)| old < classes))
}

fn flood<T>(
    table: &Table<T>,
    start: impl Iterator<Item = StateId>,
    end: impl Fn(&T) -> StateId,
) -> Vec<bool> {
    let mut seen = vec![false; table.len()];
    let mut queue: Vec<StateId> = start.collect();
    for state in &queue {
        seen[state.index()] = true;
    }
    let mut next = 0;
    while let Some(&state) = queue.get(next) {
        let neighbours = table.row(state.index()).iter().map(&end);
        queue.extend(neighbours.filter(|state| !std::mem::replace(&mut seen[state.index()], true)));
        next += 1;
    }
    seen
}
