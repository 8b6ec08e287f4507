//! The pumping bound. The powers of a Boolean matrix of k rows are periodic from (k − 1)² + 1 on (Wielandt), so the
//! outputs of an NFA with k states on u·aⁱ·w are periodic by then.

use succinct_core::{Budget, Class, Dfa, StateId, Stop};

use crate::nfa_search::tables::atom_table::AtomTable;
use crate::{Bound, Proof};

/// The bound from the letter and the suffix that take longest to become periodic.
pub(crate) fn bound(atom_table: &AtomTable, budget: &mut Budget) -> Result<Option<Bound>, Stop> {
    let dfa = &atom_table.atoms.dfa;
    let mut longest = (0, StateId::new(0), Class::new(0));
    for class in Class::all(dfa.class_count()) {
        budget.spend(30 * dfa.state_count())?;
        for (atom, tail) in StateId::all(dfa.state_count()).zip(tails(dfa, class)) {
            if tail > longest.0 {
                longest = (tail, atom, class);
            }
        }
    }
    let (tail, start, class) = longest;
    if tail == 0 {
        return Ok(None);
    }

    // The last atom before the cycle and the last one on it differ, and some prefix shows that.
    let step = |atom: Option<StateId>| dfa.step(atom?, class);
    let before = (1..tail).try_fold(start, |atom, _| dfa.step(atom, class));
    let mut last = step(before);
    while step(last) != step(before) {
        last = step(last);
    }
    let word_table = &atom_table.word_table;
    let has =
        |row: usize, atom: Option<StateId>| atom.is_some_and(|atom| word_table.grid.get(row, atom.index()));
    let row = (0..word_table.grid.rows.len()).find(|&row| has(row, before) != has(row, last));
    let states = (1..=tail).find(|states| (states - 1) * (states - 1) + 1 >= tail).unwrap_or(tail);
    Ok(row.map(|row| {
        let proof = Proof::new(
            states,
            word_table.prefixes.select([row]),
            word_table.suffixes.select([start.index()]),
        );
        Bound::Pumping(word_table.orient(proof), class)
    }))
}

/// For each state, the steps on one class until it is on a cycle or has no transition left.
fn tails(dfa: &Dfa, class: Class) -> Vec<usize> {
    let next = |state: usize| dfa.step(StateId::new(state), class).map(StateId::index);
    let mut sources = vec![0u32; dfa.state_count()];
    for target in (0..sources.len()).filter_map(next) {
        sources[target] += 1;
    }
    // Peeling off the states without sources leaves the cycles.
    let mut peeled: Vec<usize> = (0..sources.len()).filter(|&state| sources[state] == 0).collect();
    let mut done = 0;
    while let Some(&state) = peeled.get(done) {
        if let Some(target) = next(state) {
            sources[target] -= 1;
            peeled.extend((sources[target] == 0).then_some(target));
        }
        done += 1;
    }
    let mut tails = vec![0; sources.len()];
    for &state in peeled.iter().rev() {
        tails[state] = 1 + next(state).map_or(0, |target| tails[target]);
    }
    tails
}
