//! Language equivalence on the states of a Moore machine, and the observable quotient (diagram 4 of the paper).

use std::collections::BTreeMap;

use rayon::prelude::*;
use succinct_core::kernel::touch;
use succinct_core::{Class, MooreMachine, StateId, Value};

use super::hashing::{Hasher, PARALLEL_FROM};
use super::{acyclic, hopcroft};
use crate::Quotient;

/// For each state, the first state with the same language; `None` where every word has the null output.
///
/// Takes O(m log n) for m transitions and n states.
pub fn language_classes<O: Value>(machine: &MooreMachine<O>) -> Vec<Option<StateId>> {
    let Some(merged) = acyclic::merged(machine) else { return by_refinement(machine) };
    let mut first = vec![None; merged.automaton().state_count()];
    let states = StateId::all(machine.state_count()).zip(merged.image());
    states.map(|(state, image)| image.map(|image| *first[image.index()].get_or_insert(state))).collect()
}

fn by_refinement<O: Value>(machine: &MooreMachine<O>) -> Vec<Option<StateId>> {
    let graph = machine.graph();
    let labels = machine.labels();
    let alive = graph.coreach(StateId::all(labels.len()).filter(|state| labels[state.index()] != 0));
    // Equal languages get equal hashes, so grouping by hash never parts them. Whether the groups are fine
    // enough is then checked on the transitions themselves, and refinement does what is left.
    let first = group(&Hasher { graph, labels, alive: &alive }.hashes(), |p, q| {
        labels[p] == labels[q] && alive[p] == alive[q]
    });
    let moves = |state: usize| {
        let edges = graph.edges(StateId::new(state)).iter().filter(|edge| alive[edge.target.index()]);
        edges.map(|edge| (edge.class, first[edge.target.index()]))
    };
    let agrees = |q: usize| first[q] as usize == q || moves(q).eq(moves(first[q] as usize));
    let mut states = 0..labels.len();
    let stable =
        if states.len() < PARALLEL_FROM { states.all(agrees) } else { states.into_par_iter().all(agrees) };
    let first = if stable { first } else { firsts(&hopcroft::refine(graph, &alive, &numbered(first))) };
    first.iter().zip(alive).map(|(&first, alive)| alive.then_some(StateId::new(first as usize))).collect()
}

/// For each state, the first one with the same hash that is `alike`.
fn group(hashes: &[u64], alike: impl Fn(usize, usize) -> bool) -> Vec<u32> {
    // Open addressing; a slot holds one more than a state.
    let mut slots = vec![0u32; (2 * hashes.len()).next_power_of_two()];
    let mask = slots.len() - 1;
    let find = |(state, &hash): (usize, &u64)| {
        let home = |hash: u64| (hash >> 8) as usize & mask;
        if state % 256 == 0 {
            touch(hashes[state..].iter().take(256).map(|&hash| slots[home(hash)] as usize));
        }
        let mut slot = home(hash);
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
    let (automaton, mut image, number) = match acyclic::merged(machine).map(Quotient::into_parts) {
        Some((merged, image)) => {
            let (automaton, number) = reached(&merged, Some);
            (automaton, image, number)
        }
        None => {
            let image = by_refinement(machine);
            let (automaton, number) = reached(machine, |state| image[state.index()]);
            (automaton, image, number)
        }
    };
    for state in &mut image {
        *state = state.and_then(|old| number[old.index()]);
    }
    Quotient::new(automaton, image)
}

/// What the start reaches when each state gives way to its `representative`, and the new number of each of those.
fn reached<O: Value>(
    machine: &MooreMachine<O>,
    representative: impl Fn(StateId) -> Option<StateId>,
) -> (MooreMachine<O>, Vec<Option<StateId>>) {
    let (graph, order) = machine.graph().explore(machine.initial(), representative);
    let mut number = vec![None; machine.state_count()];
    for (new, old) in order.iter().enumerate() {
        number[old.index()] = Some(StateId::new(new));
    }
    let labels = order.iter().map(|state| machine.labels()[state.index()]).collect();
    let initial = order.first().map(|_| StateId::new(0));
    (MooreMachine::from_graph(graph, initial, labels, machine.values().to_vec()), number)
}
