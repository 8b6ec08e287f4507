//! Moore machines: refinement, the minimal machine, and equivalence.

use succinct_core::{Budget, Class, MooreMachine, Nfa, StateId, Stop, Value};
use succinct_formats::{Meaning, Output};
use succinct_monads::Weight;

use crate::words::trace;
use crate::{Map, Set, Word};

pub(crate) type Machine = MooreMachine<Output>;

/// The rounds of colouring between two counts of the colours, and the most such counts.
const ROUNDS_IN_A_STAGE: usize = 7;
const STAGES: usize = 4;

/// Whether every output stands for 0 or 1, and a missing transition for 0.
pub(crate) fn is_acceptor(machine: &Machine) -> bool {
    let is_bit = |output: &Output| [Some(Weight::ZERO), Some(Weight::ONE)].contains(&output.to_weight());
    machine.null().to_weight() == Some(Weight::ZERO)
        && StateId::all(machine.state_count()).all(|state| is_bit(machine.output(state)))
}

/// The block of each state in the coarsest partition in which the states of a block have one label and reach the
/// same blocks on each class. Only the transitions of `graph` count.
///
/// These are Moore's rounds, in which a state is looked at again only if a successor has changed its block. The
/// largest part of a block keeps its number, so that happens to no state often.
pub(crate) fn refine<L: Value>(
    graph: &Nfa,
    label: impl Fn(StateId) -> L,
    budget: &mut Budget,
) -> Result<Vec<u32>, Stop> {
    let states = StateId::all(graph.state_count());
    let mut labels = Set::default();
    let mut block_of: Vec<u32> =
        states.clone().map(|state| labels.insert_full(label(state)).0 as u32).collect();
    // A list of members may still hold states that have left; `sizes` is exact.
    let mut members = vec![Vec::new(); labels.len()];
    for state in states.clone() {
        members[block_of[state.index()] as usize].push(state);
    }
    let mut sizes: Vec<usize> = members.iter().map(Vec::len).collect();
    let reverse = graph.reverse();
    let mut waiting: Vec<StateId> = states.collect();
    let mut is_waiting = vec![true; waiting.len()];
    while !waiting.is_empty() {
        let mut groups: Map<_, Vec<StateId>> = Map::default();
        for &state in waiting.iter().filter(|state| sizes[block_of[state.index()] as usize] > 1) {
            let mut moves: Vec<_> =
                graph.transitions(state).map(|(class, target)| (class, block_of[target.index()])).collect();
            budget.spend(20 + 4 * moves.len())?;
            moves.sort_unstable();
            moves.dedup();
            groups.entry((block_of[state.index()], moves)).or_default().push(state);
        }
        let mut splits: Map<u32, Vec<Vec<StateId>>> = Map::default();
        for ((block, _), group) in groups {
            splits.entry(block).or_default().push(group);
        }
        let mut moved = Vec::new();
        for (block, mut parts) in splits {
            // The states that were not looked at reach no new block, so they are a part of their own.
            let index = block as usize;
            let rest = sizes[index] - parts.iter().map(Vec::len).sum::<usize>();
            let largest = (0..parts.len()).max_by_key(|&part| parts[part].len()).expect("a split has a part");
            if parts[largest].len() > rest {
                let mut others = std::mem::replace(&mut members[index], parts.swap_remove(largest));
                others.retain(|state| block_of[state.index()] == block && !is_waiting[state.index()]);
                parts.extend((rest > 0).then_some(others));
            }
            for part in parts {
                for state in &part {
                    block_of[state.index()] = members.len() as u32;
                }
                moved.extend_from_slice(&part);
                sizes[index] -= part.len();
                sizes.push(part.len());
                members.push(part);
            }
        }
        for state in waiting.drain(..) {
            is_waiting[state.index()] = false;
        }
        for (_, source) in moved.into_iter().flat_map(|state| reverse.transitions(state)) {
            if !std::mem::replace(&mut is_waiting[source.index()], true) {
                waiting.push(source);
            }
        }
    }
    Ok(block_of)
}

/// For each state of a trim deterministic graph, a number that depends only on its outputs for short words. So states with
/// different numbers have different languages. The second part says whether all numbers differ.
fn colours(graph: &Nfa, mut colours: Vec<u64>, budget: &mut Budget) -> Result<(Vec<u64>, bool), Stop> {
    let stir = |own: u64, other: u64| {
        (own.rotate_left(29) ^ other).wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(own >> 32)
    };
    let mut distinct = 0;
    for _ in 0..STAGES {
        for _ in 0..ROUNDS_IN_A_STAGE {
            budget.spend(5 * (graph.state_count() + graph.transition_count()))?;
            let colour = |state: StateId| {
                let moves = graph.transitions(state);
                moves.fold(colours[state.index()], |own, (class, target)| {
                    stir(stir(own, class.index() as u64 + 1), colours[target.index()])
                })
            };
            colours = StateId::all(colours.len()).map(colour).collect();
        }
        let mut sorted = colours.clone();
        sorted.sort_unstable();
        sorted.dedup();
        // Refinement is the quicker where rounds gain little.
        if sorted.len() == colours.len() || sorted.len() < 4 * std::mem::replace(&mut distinct, sorted.len())
        {
            let all_differ = sorted.len() == colours.len();
            return Ok((colours, all_differ));
        }
    }
    Ok((colours, false))
}

/// The machine with one state for each language that its words reach, but for the language that is null throughout.
pub(crate) fn minimal<O: Value>(
    machine: &MooreMachine<O>,
    budget: &mut Budget,
) -> Result<MooreMachine<O>, Stop> {
    let (graph, image) = machine.to_nfa(|output| output != machine.null()).trim();
    let old: Vec<StateId> =
        StateId::all(image.len()).filter(|state| image[state.index()].is_some()).collect();
    let mut outputs = Set::default();
    let labels = Vec::from_iter(old.iter().map(|&state| outputs.insert_full(machine.output(state)).0 as u64));
    let (colours, all_differ) = colours(&graph, labels.clone(), budget)?;
    if all_differ && old.len() == machine.state_count() {
        return Ok(machine.clone());
    }
    let block_of = refine(&graph, |state| (labels[state.index()], colours[state.index()]), budget)?;
    let mut firsts: Map<u32, StateId> = Map::default();
    for (state, &block) in StateId::all(block_of.len()).zip(&block_of) {
        firsts.entry(block).or_insert(state);
    }
    let mut numbers = vec![StateId::default(); block_of.len()];
    for (number, &block) in StateId::all(firsts.len()).zip(firsts.keys()) {
        numbers[block as usize] = number;
    }
    let new = |state: StateId| numbers[block_of[state.index()] as usize];
    let transitions = firsts.values().flat_map(|&state| {
        graph.transitions(state).map(move |(class, target)| (new(state), class, new(target)))
    });
    let outputs = firsts.values().map(|state| machine.output(old[state.index()]).clone());
    let initial = graph.initial().first().copied().map(new);
    Ok(MooreMachine::new(machine.class_count(), machine.null().clone(), outputs, initial, transitions)
        .expect("blocks move to blocks"))
}

/// The minimal machine without its dead state, which may also be one that gives 0.
pub(crate) fn smallest(machine: &Machine, meaning: Meaning, budget: &mut Budget) -> Result<Machine, Stop> {
    let silent = if meaning.may_be_missing(machine.null()) {
        machine.null().clone()
    } else {
        meaning.canonical(&Output::Null)
    };
    let minimal = minimal(&machine.with_null(silent), budget)?;
    let loops = |state: &StateId| minimal.transitions(*state).all(|(_, target)| target == *state);
    let mut sinks = StateId::all(minimal.state_count()).filter(|state| minimal.is_total() && loops(state));
    match sinks.find(|&state| meaning.may_be_missing(minimal.output(state))) {
        Some(dead) => self::minimal(&minimal.with_null(minimal.output(dead).clone()), budget),
        None => Ok(minimal),
    }
}

/// The states that any DFA for the language needs.
pub(crate) fn fewest_states(machine: &Machine, meaning: Meaning, budget: &mut Budget) -> Result<usize, Stop> {
    Ok(smallest(machine, meaning, budget)?.state_count())
}

/// A shortest word on which two machines differ, by a search over pairs of states.
pub(crate) fn difference<O: Value>(
    left: &MooreMachine<O>,
    right: &MooreMachine<O>,
    budget: &mut Budget,
) -> Result<Option<Word>, Stop> {
    let mut pairs = vec![(left.initial(), right.initial())];
    // A state of the left machine is as a rule met with just one of the right. Only further ones need a set.
    let mut partners = vec![None; left.state_count() + 1];
    let mut others = Set::default();
    let mut is_new = |(p, q): (Option<StateId>, Option<StateId>)| {
        let partner = &mut partners[p.map_or(left.state_count(), StateId::index)];
        match *partner {
            None => partner.replace(q).is_none(),
            Some(first) => first != q && others.insert((p, q)),
        }
    };
    is_new(pairs[0]);
    let mut ways = vec![None];
    let mut classes = Vec::new();
    let mut next = 0;
    while let Some(&(p, q)) = pairs.get(next) {
        if p.map_or(left.null(), |p| left.output(p)) != q.map_or(right.null(), |q| right.output(q)) {
            return Ok(Some(trace(&ways, next)));
        }
        if left.null() == right.null() {
            classes.extend(p.iter().flat_map(|&p| left.transitions(p)).map(|(class, _)| class));
            classes.extend(q.iter().flat_map(|&q| right.transitions(q)).map(|(class, _)| class));
            classes.sort_unstable();
            classes.dedup();
        } else {
            classes.extend(Class::all(left.class_count()));
        }
        budget.spend(20 + 10 * classes.len())?;
        budget.hold(32 * pairs.len())?;
        for class in classes.drain(..) {
            let pair = (p.and_then(|p| left.step(p, class)), q.and_then(|q| right.step(q, class)));
            if is_new(pair) {
                pairs.push(pair);
                ways.push(Some((next, class)));
            }
        }
        next += 1;
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn refinement_agrees_with_plain_rounds() {
        for seed in 0..1000 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let count = rng.usize(1..14);
            let labels: Vec<bool> = (0..count).map(|_| rng.u8(..4) == 0).collect();
            let edges: Vec<_> = (0..rng.usize(..2 * count))
                .map(|_| {
                    (
                        StateId::new(rng.usize(..count)),
                        Class::new(rng.usize(..2)),
                        StateId::new(rng.usize(..count)),
                    )
                })
                .collect();
            let graph = Nfa::new(2, labels.clone(), [], edges).unwrap();
            let mut expected: Vec<usize> = labels.iter().map(|&label| usize::from(label)).collect();
            for _ in 0..count {
                let mut seen = Set::default();
                let moves = |q| {
                    graph
                        .transitions(q)
                        .map(|(class, to)| (class, expected[to.index()]))
                        .collect::<std::collections::BTreeSet<_>>()
                };
                expected = StateId::all(count)
                    .map(|q| seen.insert_full((expected[q.index()], moves(q))).0)
                    .collect();
            }
            let found = refine(&graph, |state| labels[state.index()], &mut Budget::default()).unwrap();
            for (p, q) in (0..count).flat_map(|p| (0..p).map(move |q| (p, q))) {
                assert_eq!(found[p] == found[q], expected[p] == expected[q], "seed {seed}");
            }
        }
    }
}
