//! What can be had without determinizing: a table on sampled words, and redundancy settled by antichains.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use succinct_core::kernel::{BitMatrix, Block, Graph, SetTable, Stepper, Successors, Table, bits, sets};
use succinct_core::{Budget, Nfa, StateId, Stop, Words};
use succinct_minimize::Simulation;
use succinct_minimize::kernel::{Inclusion, Rewrite};

/// The subsets sampled for each state.
const PER_STATE: usize = 3;

/// Words with the set of states that each reaches. For each state, some of the smallest sets with it are
/// kept, as those tell it best from the others.
struct Reached {
    sets: Table<Block>,
    words: Words,
}

impl Reached {
    fn new(nfa: &Nfa, budget: &mut Budget) -> Result<Self, Stop> {
        budget.enter("sampling words");
        let (stepper, mut successors) = (Stepper::new(nfa.graph()), Successors::default());
        let (mut seen, mut words) = (SetTable::default(), Words::default());
        seen.intern(&sets::from_sorted(nfa.initial().iter().map(|state| state.index())));
        let mut queue = BinaryHeap::from([Reverse((0, words.push(None)))]);
        let (mut witnesses, mut kept) = (vec![Vec::new(); nfa.state_count()], Vec::new());
        while let Some(Reverse((size, id))) = queue.pop() {
            budget.spend(100 + 20 * size)?;
            budget.hold(seen.bytes())?;
            let (set, mut useful) = (seen.get(id), false);
            for state in sets::ones(set) {
                let known: &mut Vec<usize> = &mut witnesses[state];
                if known.len() < PER_STATE
                    && !known.iter().any(|&other| sets::is_subset(seen.get(other), set))
                {
                    known.push(id);
                    useful = true;
                }
            }
            if useful {
                kept.push(id);
                budget.spend(stepper.step(set, &mut successors))?;
                for (class, next) in successors.iter().filter(|(_, next)| seen.intern(next).1) {
                    queue.push(Reverse((sets::count(next), words.push(Some((id, class))))));
                }
            }
        }
        let mut sets = Table::default();
        kept.iter().for_each(|&id| sets.push_row(seen.get(id).iter().copied()));
        Ok(Self { sets, words: words.select(kept) })
    }

    /// For each state, the sampled words that reach it.
    fn by_state(&self, states: usize, budget: &mut Budget) -> Result<BitMatrix, Stop> {
        let mut rows = BitMatrix::within(states, self.sets.len(), budget)?;
        for (word, set) in self.sets.rows().enumerate() {
            sets::ones(set).for_each(|state| rows.set(state, word));
        }
        Ok(rows)
    }
}

/// A table of the NFA's language on sampled words, with its prefixes and suffixes.
pub(crate) fn table(nfa: &Nfa, budget: &mut Budget) -> Result<(BitMatrix, Words, Words), Stop> {
    let (prefixes, suffixes) = (Reached::new(nfa, budget)?, Reached::new(&nfa.reverse(), budget)?);
    let accepted = suffixes.by_state(nfa.state_count(), budget)?;
    let mut table = BitMatrix::within(prefixes.sets.len(), suffixes.sets.len(), budget)?;
    for (row, set) in prefixes.sets.rows().enumerate() {
        budget.spend(sets::count(set) * (1 + table.width()))?;
        sets::ones(set).for_each(|state| bits::unite(table.row_mut(row), accepted.row(state)));
    }
    Ok((table, prefixes.words, suffixes.words.reversed()))
}

/// Drops the states that are unions of others. A state that is isolated on a sample of suffixes is isolated;
/// a suspected union is settled by antichains, and a counterexample joins the sample.
/// The step comes with its claims if `record` is set.
pub(super) fn drop_unions(nfa: &Nfa, record: bool, budget: &mut Budget) -> Result<(Nfa, Rewrite), Stop> {
    let (states, reverse) = (nfa.state_count(), nfa.reverse());
    let sampled = Reached::new(&reverse, budget)?.by_state(states, budget)?;
    let mut rows: Vec<Vec<u64>> = sampled.rows().map(<[u64]>::to_vec).collect();
    let mut suffixes = sampled.columns();
    let simulation = Simulation::new(nfa, budget)?;
    let inclusion = Inclusion::new(nfa, Some(simulation.above()));
    // For each dropped state, the states that it was the union of when it went.
    let mut parts: Vec<Option<Vec<StateId>>> = vec![None; states];
    let mut claims = Vec::new();
    for state in StateId::all(states).rev() {
        loop {
            budget.spend(states * (2 + rows[state.index()].len() / 4))?;
            let row = &rows[state.index()];
            let within = |other: &StateId| {
                *other != state
                    && parts[other.index()].is_none()
                    && bits::is_subset(&rows[other.index()], row)
            };
            let within: Vec<StateId> = StateId::all(states).filter(within).collect();
            let mut rest = row.clone();
            within.iter().for_each(|other| bits::subtract(&mut rest, &rows[other.index()]));
            if !bits::is_empty(&rest) {
                break;
            }
            let mut found = Vec::new();
            let difference = budget.attempt(20_000_000, |budget| {
                match inclusion.search(&within, &[state], record.then_some(&mut found), budget)? {
                    None => inclusion.search(&[state], &within, record.then_some(&mut found), budget),
                    word => Ok(word),
                }
            })?;
            let Some(Some(word)) = difference else {
                if difference.is_some() {
                    parts[state.index()] = Some(within);
                    claims.append(&mut found);
                }
                break;
            };
            let accepting = word
                .iter()
                .rev()
                .fold(reverse.initial().to_vec(), |set, &class| reverse.graph().post(&set, class));
            rows.iter_mut().for_each(|row| row.resize((suffixes + 1).div_ceil(64), 0));
            accepting.iter().for_each(|other| bits::insert(&mut rows[other.index()], suffixes));
            suffixes += 1;
        }
    }
    // States went from last to first, so a part that went later is resolved earlier here.
    let mut resolved: Vec<Vec<StateId>> = StateId::all(states).map(|state| vec![state]).collect();
    for (state, parts) in parts.iter().enumerate().filter_map(|(state, parts)| Some((state, parts.as_ref()?)))
    {
        let mut all: Vec<StateId> = parts.iter().flat_map(|part| resolved[part.index()].clone()).collect();
        all.sort_unstable();
        all.dedup();
        resolved[state] = all;
    }
    let edges = nfa
        .graph()
        .triples()
        .flat_map(|(p, class, q)| resolved[q.index()].iter().map(move |&part| (p, class, part)));
    budget.hold(8 * edges.clone().count())?;
    let initial = nfa.initial().iter().flat_map(|state| resolved[state.index()].clone()).collect();
    let graph = Graph::from_triples(states, nfa.class_count(), edges);
    let replaced =
        StateId::all(states).zip(parts).filter_map(|(state, parts)| Some((state, parts?))).collect();
    let mut step = Rewrite { replaced, ..Rewrite::default() };
    if record {
        step.justify(nfa, simulation.above(), claims);
    }
    Ok((Nfa::from_graph(graph, initial, nfa.outputs().to_vec()).trim().0, step))
}

#[cfg(test)]
mod tests {
    use succinct_core::Class;
    use succinct_minimize::distinguish_nfas;

    use super::*;
    use crate::best::own::own_generators;

    #[test]
    fn no_union_is_left_and_the_language_is_kept() {
        for seed in 0..500 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut state = || StateId::new(rng.usize(..8));
            let transitions: Vec<_> = (0..20).map(|i| (state(), Class::new(i % 2), state())).collect();
            let nfa = Nfa::new(2, (0..8).map(|q| q < 3).collect(), [state(), state()], transitions)
                .unwrap()
                .trim()
                .0;
            let budget = &mut Budget::default();
            let (sampled, exact) =
                (drop_unions(&nfa, false, budget).unwrap().0, own_generators(&nfa, budget).unwrap().0);
            assert_eq!(distinguish_nfas(&sampled, &nfa, budget), Ok(None), "seed {seed}");
            assert_eq!(distinguish_nfas(&exact, &nfa, budget), Ok(None), "seed {seed}");
            let starting = |states: &[StateId]| {
                Nfa::from_graph(sampled.graph().clone(), states.to_vec(), sampled.outputs().to_vec())
            };
            let mut same = |a: &[StateId], b: &[StateId]| {
                distinguish_nfas(&starting(a), &starting(b), budget) == Ok(None)
            };
            for state in StateId::all(sampled.state_count()) {
                let within: Vec<_> = StateId::all(sampled.state_count())
                    .filter(|&q| q != state && same(&[q, state], &[state]))
                    .collect();
                assert!(!same(&within, &[state]), "seed {seed}");
            }
        }
    }
}
