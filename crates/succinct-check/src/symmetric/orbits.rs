//! Which states of a minimal machine have their languages in one orbit.

use std::hash::BuildHasher;

use succinct_core::{Budget, Class, Nfa, StateId, Stop};
use succinct_formats::Output;

use super::action::Action;
use crate::machines::{Machine, refine};
use crate::{Hasher, Map, Set};

/// Rounds of colouring. Colours only tell orbits apart early, so any number is right.
const ROUNDS: usize = 8;

/// For each root, the position of a root that stands for its orbit.
pub(super) fn of(
    machine: &Machine,
    action: &Action,
    roots: &[StateId],
    budget: &mut Budget,
) -> Result<Vec<usize>, Stop> {
    let graph = machine.to_nfa(|_| true);
    let edges: usize =
        StateId::all(graph.state_count()).map(|state| 1 + graph.transitions(state).len()).sum();
    let share = 1_000_000 + 500 * edges * (1 + action.group.generators().len());
    if let Some(orbits) = budget.attempt(share as u64, |budget| by_closure(machine, action, roots, budget))? {
        return Ok(orbits);
    }
    // The orbits are too large to follow. Only roots that nothing invariant tells apart can share one.
    let points = point_orbits(action);
    let colours = invariant_colours(machine, action, &points, budget)?;
    let mut by_colour: Map<u32, Vec<usize>> = Map::default();
    for (position, root) in roots.iter().enumerate() {
        by_colour.entry(colours[root.index()]).or_default().push(position);
    }
    let mut orbits: Vec<usize> = (0..roots.len()).collect();
    for alike in by_colour.values().filter(|alike| alike.len() > 1) {
        let mut by_view: Map<u64, Vec<usize>> = Map::default();
        for &position in alike {
            by_view
                .entry(view(machine, action, &points, &colours, roots[position], budget)?)
                .or_default()
                .push(position);
        }
        for alike in by_view.values().filter(|alike| alike.len() > 1) {
            let found = by_closure(
                machine,
                action,
                &Vec::from_iter(alike.iter().map(|&position| roots[position])),
                budget,
            )?;
            for (&position, first) in alike.iter().zip(found) {
                orbits[position] = alike[first];
            }
        }
    }
    Ok(orbits)
}

/// Applies the generators to the roots' languages, and to those that this gives, until no new language appears.
fn by_closure(
    machine: &Machine,
    action: &Action,
    roots: &[StateId],
    budget: &mut Budget,
) -> Result<Vec<usize>, Stop> {
    let generators = action.group.generators();
    let mut pool = machine.to_nfa(|_| true);
    let mut outputs: Vec<Output> =
        StateId::all(machine.state_count()).map(|state| machine.output(state).clone()).collect();
    let mut leaders: Vec<usize> = (0..roots.len()).collect();
    // States of the pool whose images are still to be found, each with a root of its orbit.
    let mut open: Vec<(StateId, usize)> = roots.iter().copied().zip(0..).collect();
    let mut closed: Vec<(StateId, usize)> = Vec::new();
    while !open.is_empty() && (0..leaders.len()).filter(|&root| leaders[root] == root).count() > 1 {
        let starts = open.iter().chain(&closed).map(|entry| entry.0);
        let (trimmed, image) = with_initial(&pool, starts).trim();
        outputs = outputs.into_iter().zip(&image).filter_map(|(output, new)| new.map(|_| output)).collect();
        for (state, _) in open.iter_mut().chain(&mut closed) {
            *state = image[state.index()].expect("it is initial and accepts");
        }
        // The pool, then a copy of it for each generator.
        let count = trimmed.state_count();
        let mut all = trimmed.clone();
        for by in generators {
            budget.hold(all.state_count() * (100 + 8 * all.class_count().min(20)))?;
            let back = by.inverse();
            all = all.union(&trimmed.with_classes(&Vec::from_iter(
                (0..all.class_count()).map(|class| Some(Class::new(back.apply(class)))),
            )));
            outputs.extend((0..count).map(|state| action.act(by, &outputs[state])).collect::<Vec<_>>());
        }
        let blocks = refine(&all, |state| &outputs[state.index()], budget)?;
        let mut firsts: Map<u32, StateId> = Map::default();
        let first: Vec<StateId> = StateId::all(blocks.len())
            .zip(&blocks)
            .map(|(state, &block)| *firsts.entry(block).or_insert(state))
            .collect();

        let mut owners: Map<StateId, usize> = closed.iter().copied().collect();
        let mut waiting = std::mem::take(&mut open);
        while let Some((state, root)) = waiting.pop() {
            if let Some(&other) = owners.get(&state) {
                let joined = [root, other].map(|root| leader(&mut leaders, root));
                leaders[joined[0].max(joined[1])] = joined[0].min(joined[1]);
            } else if state.index() < count {
                owners.insert(state, root);
                closed.push((state, root));
                waiting
                    .extend((1..=generators.len()).map(|copy| (first[copy * count + state.index()], root)));
            } else {
                open.push((state, root));
            }
        }
        let edges = firsts
            .values()
            .flat_map(|&state| all.transitions(state).map(move |(class, target)| (state, class, target)));
        let edges = edges.map(|(state, class, target)| (state, class, first[target.index()]));
        pool =
            Nfa::new(all.class_count(), vec![true; first.len()], [], edges).expect("the states are the same");
    }
    Ok((0..roots.len()).map(|root| leader(&mut leaders, root)).collect())
}

fn with_initial(graph: &Nfa, initial: impl Iterator<Item = StateId>) -> Nfa {
    let edges = StateId::all(graph.state_count())
        .flat_map(|state| graph.transitions(state).map(move |(class, target)| (state, class, target)));
    Nfa::new(graph.class_count(), vec![true; graph.state_count()], initial, edges)
        .expect("the states are the same")
}

fn leader(leaders: &mut [usize], mut root: usize) -> usize {
    while leaders[root] != root {
        leaders[root] = leaders[leaders[root]];
        root = leaders[root];
    }
    root
}

/// For each letter and each named output, the first point of its orbit.
fn point_orbits(action: &Action) -> Vec<usize> {
    let mut leaders: Vec<usize> = (0..action.group.identity().degree()).collect();
    for by in action.group.generators() {
        for point in 0..leaders.len() {
            let joined = [point, by.apply(point)].map(|point| leader(&mut leaders, point));
            leaders[joined[0].max(joined[1])] = joined[0].min(joined[1]);
        }
    }
    (0..leaders.len()).map(|point| leader(&mut leaders, point)).collect()
}

/// The point of an output that the group moves.
fn point(action: &Action, output: &Output) -> Option<usize> {
    action.group.point(action.moved.get(output)?)
}

/// Refinement with each letter and output taken for its orbit. No element of the group changes such a colour.
fn invariant_colours(
    machine: &Machine,
    action: &Action,
    points: &[usize],
    budget: &mut Budget,
) -> Result<Vec<u32>, Stop> {
    let states = StateId::all(machine.state_count());
    let edges = states.clone().flat_map(|state| {
        machine
            .transitions(state)
            .map(move |(class, target)| (state, Class::new(points[class.index()]), target))
    });
    let graph = Nfa::new(machine.class_count(), vec![true; states.len()], [], edges)
        .expect("letters have letters in their orbits");
    let label = |state: StateId| {
        let output = machine.output(state);
        (point(action, output).map(|point| points[point]).ok_or(output), machine.transitions(state).len())
    };
    refine(&graph, label, budget)
}

/// A hash of what a root reaches, in which states and points colour each other. It is the same throughout an orbit.
fn view(
    machine: &Machine,
    action: &Action,
    points: &[usize],
    colours: &[u32],
    root: StateId,
    budget: &mut Budget,
) -> Result<u64, Stop> {
    let hash = |parts: [u64; 3]| Hasher::default().hash_one(Hasher::default().hash_one(parts));
    let mut reached = Set::from_iter([root]);
    let mut states = vec![hash([colours[root.index()].into(), 0, 0])];
    let mut depths = vec![0];
    let mut edges = Vec::new();
    for source in 0.. {
        let Some(&state) = reached.get_index(source) else { break };
        for (class, target) in machine.transitions(state) {
            let (index, is_new) = reached.insert_full(target);
            if is_new {
                depths.push(depths[source] + 1);
                states.push(hash([colours[target.index()].into(), depths[index], 0]));
            }
            edges.push((source, class.index(), index));
        }
        // An output that the group moves counts as a loop with its point.
        edges.extend(point(action, machine.output(state)).map(|point| (source, point, source)));
    }
    budget.spend(5 * ROUNDS * (edges.len() + points.len()))?;
    let mut points: Vec<u64> = points.iter().map(|&orbit| hash([orbit as u64, 1, 1])).collect();
    for _ in 0..ROUNDS {
        let (old_states, old_points) = (states.clone(), points.clone());
        for &(source, point, target) in &edges {
            let edge = hash([old_states[source], old_points[point], old_states[target]]);
            points[point] = points[point].wrapping_add(edge);
            states[source] = states[source].wrapping_add(edge.rotate_left(21));
            states[target] = states[target].wrapping_add(edge.rotate_left(42));
        }
    }
    Ok(states.iter().chain(&points).fold(0, |sum, &colour| hash([colour, 2, 2]).wrapping_add(sum)))
}
