//! A table on sampled words, which needs no DFA.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use succinct_core::kernel::{BitMatrix, Block, SetTable, Stepper, Successors, Table, bits, sets};
use succinct_core::{Budget, Nfa, Stop, Words};

use crate::quotas;

/// Words with the set of states that each reaches. For each state, some of the smallest sets with it are
/// kept, as those tell it best from the others.
pub(crate) struct Reached {
    pub(crate) sets: Table<Block>,
    words: Words,
}

impl Reached {
    pub(crate) fn new(nfa: &Nfa, budget: &mut Budget) -> Result<Self, Stop> {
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
