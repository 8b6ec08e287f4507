//! What can be had without determinizing: a table on sampled words, and redundancy settled by antichains.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use succinct_core::kernel::{BitMatrix, Block, Graph, SetTable, Stepper, Successors, Table, bits, sets};
use succinct_core::{Budget, Nfa, StateId, Stop, Words};
use succinct_minimize::Simulation;
use succinct_minimize::kernel::{Inclusion, Rewrite};

use super::grid::transposed;
use crate::quotas;
use crate::unions::Unions;

/// Words with the set of states that each reaches. For each state, some of the smallest sets with it are
/// kept, as those tell it best from the others.
struct Reached {
    sets: Table<Block>,
    words: Words,
}

impl Reached {
    fn new(nfa: &Nfa, budget: &mut Budget) -> Result<Self, Stop> {
        budget.enter("sampling words");
        let stepper = Stepper::new(nfa.graph());
        let mut successors = Successors::default();
        let mut seen = SetTable::default();
        let mut words = Words::default();
        seen.intern(&sets::from_sorted(nfa.initial().iter().map(|state| state.index())));
        let mut queue = BinaryHeap::from([Reverse((0, words.push(None)))]);
        let mut witnesses = vec![Vec::new(); nfa.state_count()];
        let mut kept = Vec::new();
        while let Some(Reverse((size, id))) = queue.pop() {
            budget.spend(100 + 20 * size)?;
            budget.hold(seen.bytes())?;
            let set = seen.get(id);
            let mut useful = false;
            for state in sets::ones(set) {
                let known: &mut Vec<usize> = &mut witnesses[state];
                if known.len() < quotas::SAMPLES_PER_STATE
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
        for &id in &kept {
            sets.push_row(seen.get(id).iter().copied());
        }
        Ok(Self { sets, words: words.select(kept) })
    }

    /// For each state, the sampled words that reach it.
    fn by_state(&self, states: usize, budget: &mut Budget) -> Result<BitMatrix, Stop> {
        let mut rows = BitMatrix::within(states, self.sets.len(), budget)?;
        for (word, set) in self.sets.rows().enumerate() {
            for state in sets::ones(set) {
                rows.set(state, word);
            }
        }
        Ok(rows)
    }
}

/// A table of the NFA's language on sampled words, with its prefixes and suffixes.
pub(crate) fn table(nfa: &Nfa, budget: &mut Budget) -> Result<(BitMatrix, Words, Words), Stop> {
    let prefixes = Reached::new(nfa, budget)?;
    let suffixes = Reached::new(&nfa.reverse(), budget)?;
    let accepted = suffixes.by_state(nfa.state_count(), budget)?;
    let mut table = BitMatrix::within(prefixes.sets.len(), suffixes.sets.len(), budget)?;
    for (row, set) in prefixes.sets.rows().enumerate() {
        budget.spend(sets::count(set) * (1 + table.width()))?;
        for state in sets::ones(set) {
            bits::unite(table.row_mut(row), accepted.row(state));
        }
    }
    Ok((table, prefixes.words, suffixes.words.reversed()))
}

/// Each state's row over some suffixes.
struct Sample {
    /// For each suffix, the states that accept it.
    columns: Table<Block>,
    rows: SetTable,
    row_of: Vec<usize>,
    states_with: Table<StateId>,
    /// For each row, whether it is a union of smaller ones.
    is_union: Vec<bool>,
    /// An index of all rows, for finding those within one.
    all: Unions,
}

impl Sample {
    fn new(columns: Table<Block>, states: usize, budget: &mut Budget) -> Result<Self, Stop> {
        let mut rows = SetTable::default();
        let row_of: Vec<usize> =
            transposed(columns.rows(), states, budget)?.rows().map(|row| rows.intern(row).0).collect();
        let states_with = Table::group(rows.len(), row_of.iter().copied().zip(StateId::all(states)));
        let own = Unions::primes(&rows, columns.len(), budget)?.1;
        let mut all = Unions::new(columns.len(), None);
        for row in (0..rows.len()).filter(|&row| !rows.get(row).is_empty()) {
            all.add(&rows, row);
        }
        Ok(Self {
            columns,
            rows,
            row_of,
            states_with,
            is_union: own.iter().map(Vec::is_empty).collect(),
            all,
        })
    }

    fn add_suffix(&mut self, accepting: &[StateId], budget: &mut Budget) -> Result<(), Stop> {
        self.columns.push_row(sets::from_sorted(accepting.iter().map(|state| state.index())));
        *self = Self::new(std::mem::take(&mut self.columns), self.row_of.len(), budget)?;
        Ok(())
    }

    /// The other states whose rows lie within a state's, if together they have all of it.
    fn suspected_parts(
        &mut self,
        state: StateId,
        is_left: impl Fn(StateId) -> bool,
        budget: &mut Budget,
    ) -> Result<Option<Vec<StateId>>, Stop> {
        let row = self.row_of[state.index()];
        let is_other = |other: &StateId| *other != state && is_left(*other);
        budget.spend(10 + self.states_with.row(row).len())?;
        if !self.is_union[row] && !self.states_with.row(row).iter().any(is_other) {
            return Ok(None);
        }
        let within = self.all.within(&self.rows, row, budget)?;
        let mut parts: Vec<StateId> =
            within.into_iter().flat_map(|row| self.states_with.row(row)).copied().filter(is_other).collect();
        parts.sort_unstable();
        Ok(Some(parts))
    }
}

/// Drops the states that are unions of others. A state that is isolated on a sample of suffixes is isolated;
/// a suspected union is settled by antichains, and a counterexample joins the sample.
/// The step comes with its claims if `record` is set.
pub(super) fn drop_unions(nfa: &Nfa, record: bool, budget: &mut Budget) -> Result<(Nfa, Rewrite), Stop> {
    let states = nfa.state_count();
    let reverse = nfa.reverse();
    let mut sample = Sample::new(Reached::new(&reverse, budget)?.sets, states, budget)?;
    let simulation = Simulation::new(nfa, budget)?;
    let inclusion = Inclusion::new(nfa, Some(&simulation));
    // For each dropped state, the states that it was the union of when it went.
    let mut parts: Vec<Option<Vec<StateId>>> = vec![None; states];
    let mut claims = Vec::new();
    for state in StateId::all(states).rev() {
        while let Some(within) =
            sample.suspected_parts(state, |other| parts[other.index()].is_none(), budget)?
        {
            let mut found = Vec::new();
            let difference = budget.attempt(quotas::ONE_UNION, |budget| {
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
            sample.add_suffix(&accepting, budget)?;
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
        step.justify(nfa, &simulation, claims);
    }
    Ok((Nfa::from_graph(graph, initial, nfa.outputs().to_vec()).trim().0, step))
}

#[cfg(test)]
mod tests {
    use succinct_core::Class;
    use succinct_minimize::distinguish_nfas;

    use super::*;
    use crate::best::own_states::own_generators;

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
            let sampled = drop_unions(&nfa, false, budget).unwrap().0;
            let exact = own_generators(&nfa, budget).unwrap().0;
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
