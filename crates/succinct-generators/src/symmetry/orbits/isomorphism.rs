//! Finds a group element that takes one state's language to another's, when the generators do not keep to
//! the residuals. That is an isomorphism problem: colours rule out most pairs, and backtracking along a
//! chain of stabilizers settles the rest.

use succinct_core::kernel::{HashMap, IndexMap, mix};
use succinct_core::{Budget, Class, MooreMachine, StateId, Stop, Value};
use succinct_monads::kernel::StabilizerChain;
use succinct_monads::{GroupAction, Permutation};

/// Rounds of colour refinement. Colours only prune the search, so any number is right.
const ROUNDS: usize = 6;

pub(super) struct Matcher<'a, O> {
    group: &'a GroupAction<O>,
    machine: &'a MooreMachine<O>,
    /// A colour for each point and each state that no element of the group changes.
    points: Vec<u64>,
    states: Vec<u64>,
    /// One state of each orbit met so far, by colour, with its view once that was needed.
    roots: HashMap<u64, Vec<(StateId, Option<View>)>>,
}

/// The colours of the points as seen from one state. An element that maps one state to another keeps them.
struct View {
    points: Vec<u64>,
    digest: u64,
}

impl<'a, O: Value> Matcher<'a, O> {
    pub(super) fn new(
        group: &'a GroupAction<O>,
        machine: &'a MooreMachine<O>,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let mut points = vec![0; group.identity().degree()];
        for first in 0..points.len() {
            let mut stack = vec![first];
            while let Some(point) = stack.pop() {
                if points[point] == 0 {
                    points[point] = mix(first as u64) | 1;
                    stack.extend(group.generators().iter().map(|generator| generator.apply(point)));
                }
            }
        }
        let output = |q: StateId| {
            group
                .point(machine.output(q))
                .map_or(u64::from(machine.labels()[q.index()]), |point| points[point])
        };
        let mut states: Vec<u64> = StateId::all(machine.state_count()).map(output).collect();
        // The distance to an output tells the states of a long chain apart at once.
        let speaking = StateId::all(states.len()).filter(|q| machine.labels()[q.index()] != 0);
        let (order, words) = machine.graph().reverse().access_words(speaking);
        for (q, distance) in order.iter().zip(words.fold(0u64, |n, _| n + 1)) {
            states[q.index()] ^= mix(distance);
        }
        for _ in 0..3 * ROUNDS {
            budget.spend(5 * (states.len() + machine.graph().edge_count()))?;
            let refined = |q: StateId| {
                let edges =
                    machine.transitions(q).map(|(a, target)| mix(points[a.index()] ^ states[target.index()]));
                mix(edges.fold(states[q.index()], u64::wrapping_add))
            };
            states = StateId::all(states.len()).map(refined).collect();
        }
        Ok(Self { group, machine, points, states, roots: HashMap::default() })
    }

    /// An earlier root and the element that takes it to `state`. If there is none, `state` becomes a root.
    pub(super) fn place(
        &mut self,
        state: StateId,
        budget: &mut Budget,
    ) -> Result<Option<(StateId, Permutation)>, Stop> {
        let colour = self.states[state.index()];
        let mut roots = self.roots.remove(&colour).unwrap_or_default();
        let view = if roots.is_empty() { None } else { Some(self.view(state, budget)?) };
        let mut found = None;
        for (root, known) in &mut roots {
            if known.is_none() {
                *known = Some(self.view(*root, budget)?);
            }
            budget.spend(5)?;
            if let Some((from, to)) =
                known.as_ref().zip(view.as_ref()).filter(|(from, to)| from.digest == to.digest)
            {
                found = self.search((*root, from), (state, to), budget)?.map(|by| (*root, by));
                if found.is_some() {
                    break;
                }
            }
        }
        if found.is_none() {
            roots.push((state, view));
        }
        self.roots.insert(colour, roots);
        Ok(found)
    }

    /// Refines the colours of the points and of the states that `root` reaches, each by the other.
    fn view(&self, root: StateId, budget: &mut Budget) -> Result<View, Stop> {
        let (graph, order) = self.machine.graph().explore(Some(root), Some);
        budget.spend(self.states.len() / 8 + 20 * ROUNDS * (graph.edge_count() + self.points.len()))?;
        let mut states: Vec<u64> =
            order.iter().map(|q| self.states[q.index()] ^ u64::from(*q == root)).collect();
        let mut points = self.points.clone();
        for _ in 0..ROUNDS {
            let mut next_states = states.clone();
            let mut next_points = points.clone();
            let add = |sum: &mut u64, value: u64| *sum = sum.wrapping_add(mix(value));
            for (p, a, q) in graph.triples() {
                let edge = mix(mix(mix(states[p.index()]) ^ points[a.index()]) ^ states[q.index()]);
                add(&mut next_points[a.index()], edge);
                add(&mut next_states[p.index()], edge ^ 1);
                add(&mut next_states[q.index()], edge ^ 2);
            }
            for (index, &state) in order.iter().enumerate() {
                if let Some(point) = self.group.point(self.machine.output(state)) {
                    add(&mut next_points[point], states[index]);
                    add(&mut next_states[index], points[point]);
                }
            }
            (states, points) = (next_states, next_points);
        }
        let digest = states.iter().chain(&points).fold(0u64, |sum, &colour| sum.wrapping_add(mix(colour)));
        Ok(View { points, digest })
    }

    fn search(
        &self,
        from: (StateId, &View),
        to: (StateId, &View),
        budget: &mut Budget,
    ) -> Result<Option<Permutation>, Stop> {
        // Points of a rare colour go first. Those that are interchangeable come last, where any choice serves.
        let mut sharing: HashMap<u64, usize> = HashMap::default();
        for &colour in &from.1.points {
            *sharing.entry(colour).or_default() += 1;
        }
        let mut base: Vec<usize> = (0..self.points.len()).collect();
        base.sort_by_key(|&point| sharing[&from.1.points[point]]);
        let chain = StabilizerChain::new(base.iter().copied(), self.group.generators(), budget)?;
        let levels: Vec<_> = chain.levels().collect();
        let mut level_of = vec![0; base.len()];
        for (level, &point) in base.iter().enumerate() {
            level_of[point] = level;
        }

        // Each entry has the images of the first `depth` points of the base settled.
        let mut stack = vec![(0, self.group.identity().clone())];
        while let Some((depth, by)) = stack.pop() {
            let level = levels.get(depth);
            let branches = level.is_none_or(|(_, cosets)| cosets.len() > 1);
            if branches && !self.agrees(from.0, to.0, &by, |point| level_of[point] < depth, budget)? {
                continue;
            }
            let Some((point, cosets)) = level else { return Ok(Some(by)) };
            budget.spend(cosets.len() * (20 + base.len()))?;
            let fitting = cosets
                .iter()
                .rev()
                .filter(|coset| to.1.points[by.apply(coset.apply(*point))] == from.1.points[*point]);
            stack.extend(fitting.map(|coset| (depth + 1, by.after(coset))));
        }
        Ok(None)
    }

    /// Whether `by` maps `from` to `to` as far as the settled points tell. With all settled, this is exact.
    fn agrees(
        &self,
        from: StateId,
        to: StateId,
        by: &Permutation,
        settled: impl Fn(usize) -> bool,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        let machine = self.machine;
        let mut pairs = IndexMap::from_iter([(from, to)]);
        let mut next = 0;
        while let Some((&p, &q)) = pairs.get_index(next) {
            budget.spend(50 + 20 * machine.transitions(p).len())?;
            let output = machine.output(p);
            let known = self.group.point(output).is_none_or(&settled);
            if known && self.group.act(by, output.clone()) != *machine.output(q)
                || self.states[p.index()] != self.states[q.index()]
                || machine.transitions(p).len() != machine.transitions(q).len()
            {
                return Ok(false);
            }
            for (class, target) in machine.transitions(p).filter(|(class, _)| settled(class.index())) {
                match machine.step(q, Class::new(by.apply(class.index()))) {
                    Some(image) if *pairs.entry(target).or_insert(image) == image => {}
                    _ => return Ok(false),
                }
            }
            next += 1;
        }
        Ok(true)
    }
}
