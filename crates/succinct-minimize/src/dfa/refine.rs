//! Language equivalence on the states of a Moore machine, and the observable quotient (diagram 4 of the paper).

use std::collections::BTreeMap;

use succinct_core::kernel::{Edge, Graph, mix};
use succinct_core::{Class, MooreMachine, StateId, Value};

use super::hopcroft;
use crate::Quotient;

/// Rounds of hashing before refinement. A random machine of a billion states needs fewer.
const ROUNDS: usize = 6;
const BATCH: usize = 1024;

/// For each state, the first state with the same language; `None` where every word has the null output.
///
/// Takes O(m log n) for m transitions and n states.
pub fn language_classes<O: Value>(machine: &MooreMachine<O>) -> Vec<Option<StateId>> {
    let graph = machine.graph();
    let labels = machine.labels();
    let alive = graph.coreach(StateId::all(labels.len()).filter(|state| labels[state.index()] != 0));
    // Equal languages get equal hashes, so grouping by hash never parts them. Whether the groups are fine
    // enough is then checked on the transitions themselves, and refinement does what is left.
    let first = group(&hashes(graph, labels, &alive), |p, q| labels[p] == labels[q] && alive[p] == alive[q]);
    let moves = |state: usize| {
        let edges = graph.edges(StateId::new(state)).iter().filter(|edge| alive[edge.target.index()]);
        edges.map(|edge| (edge.class, first[edge.target.index()]))
    };
    let stable = (0..labels.len()).all(|q| first[q] as usize == q || moves(q).eq(moves(first[q] as usize)));
    let first = if stable { first } else { firsts(&hopcroft::refine(graph, &alive, &numbered(first))) };
    first.iter().zip(alive).map(|(&first, alive)| alive.then_some(StateId::new(first as usize))).collect()
}

/// For each state, a hash of its outputs for short words; 0 for a dead state.
fn hashes(graph: &Graph, labels: &[u32], alive: &[bool]) -> Vec<u64> {
    let edges = |state: usize| graph.edges(StateId::new(state));
    let add = |sum: u64, (edge, target): (&Edge, u64)| match target {
        0 => sum,
        _ => mix(sum.rotate_left(23) ^ target).wrapping_add(edge.class.index() as u64),
    };
    let finish = |state: usize, sum: u64| if alive[state] { mix(sum) | 1 } else { 0 };
    let mut known: Vec<u64> = (0..labels.len()).map(|state| finish(state, labels[state].into())).collect();
    if graph.is_ascending() {
        for state in (0..labels.len()).rev() {
            let targets = edges(state).iter().map(|edge| (edge, known[edge.target.index()]));
            known[state] = finish(state, targets.fold(labels[state].into(), add));
        }
        return known;
    }
    let mut next = vec![0; labels.len()];
    for _ in 0..ROUNDS {
        for (batch, slots) in next.chunks_mut(BATCH).enumerate() {
            // Loading all of a batch's hashes before using any lets their cache misses overlap.
            let states = batch * BATCH..batch * BATCH + slots.len();
            let loaded: Vec<u64> =
                graph.edges_of(states.clone()).iter().map(|edge| known[edge.target.index()]).collect();
            let mut loaded = loaded.into_iter();
            for (state, slot) in states.zip(slots) {
                *slot = finish(state, edges(state).iter().zip(&mut loaded).fold(labels[state].into(), add));
            }
        }
        std::mem::swap(&mut known, &mut next);
    }
    known
}

/// For each state, the first one with the same hash that is `alike`.
fn group(hashes: &[u64], alike: impl Fn(usize, usize) -> bool) -> Vec<u32> {
    // Open addressing; a slot holds one more than a state.
    let mut slots = vec![0u32; (2 * hashes.len()).next_power_of_two()];
    let mask = slots.len() - 1;
    let find = |(state, &hash): (usize, &u64)| {
        let mut slot = (hash >> 8) as usize & mask;
        loop {
            match slots[slot].checked_sub(1) {
                None => {
                    slots[slot] = state as u32 + 1;
                    return state as u32;
                }
                Some(first) if hashes[first as usize] == hash && alike(first as usize, state) => {
                    return first;
                }
                Some(_) => slot = (slot + 1) & mask,
            }
        }
    };
    hashes.iter().enumerate().map(find).collect()
}

/// Numbers the blocks of a partition that is given by first members.
fn numbered(mut first: Vec<u32>) -> Vec<u32> {
    let mut count = 0;
    for state in 0..first.len() {
        let fresh = first[state] as usize == state;
        first[state] = if fresh { count } else { first[first[state] as usize] };
        count += u32::from(fresh);
    }
    first
}

/// The first member of each element's block.
pub(crate) fn firsts(block_of: &[u32]) -> Vec<u32> {
    let mut first = vec![None; block_of.len()];
    (0..).zip(block_of).map(|(state, &block)| *first[block as usize].get_or_insert(state)).collect()
}

/// The slow twin of [`language_classes`]: Moore's rounds of refinement on the completed machine.
pub fn language_classes_naive<O: Value>(machine: &MooreMachine<O>) -> Vec<Option<StateId>> {
    let dead = machine.state_count();
    let label = |q: usize| machine.labels().get(q).map_or(0, |&label| label as usize);
    let step = |q: usize, a| {
        if q == dead { dead } else { machine.step(StateId::new(q), a).map_or(dead, StateId::index) }
    };
    let mut first = vec![0; dead + 1];
    loop {
        let mut seen = BTreeMap::new();
        let refined: Vec<usize> = (0..=dead)
            .map(|q| {
                let moves: Vec<usize> =
                    Class::all(machine.class_count()).map(|a| first[step(q, a)]).collect();
                *seen.entry((label(q), moves)).or_insert(q)
            })
            .collect();
        if refined == first {
            return (0..dead).map(|q| (first[q] != first[dead]).then_some(StateId::new(first[q]))).collect();
        }
        first = refined;
    }
}

/// The minimal machine for the same language: reachable, observable, and without a dead state.
///
/// Its states are in breadth-first order, so machines for one language give equal results.
pub fn minimize<O: Value>(machine: &MooreMachine<O>) -> Quotient<MooreMachine<O>> {
    let mut image = language_classes(machine);
    let (graph, order) = machine.graph().explore(machine.initial(), |state| image[state.index()]);
    let mut number = vec![None; image.len()];
    for (new, old) in order.iter().enumerate() {
        number[old.index()] = Some(StateId::new(new));
    }
    for state in &mut image {
        *state = state.and_then(|first| number[first.index()]);
    }
    let labels = order.iter().map(|state| machine.labels()[state.index()]).collect();
    let initial = order.first().map(|_| StateId::new(0));
    Quotient::new(MooreMachine::from_graph(graph, initial, labels, machine.values().to_vec()), image)
}
