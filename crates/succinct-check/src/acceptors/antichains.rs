//! Equivalence of two NFAs without determinizing either.

use bitvec::vec::BitVec;
use succinct_core::{Budget, Nfa, StateId, Stop};

use super::subsets::{Stepper, is_subset};
use crate::words::trace;
use crate::{Set, Word};

/// A word that exactly one of two NFAs accepts.
pub(super) fn difference(left: &Nfa, right: &Nfa, budget: &mut Budget) -> Result<Option<Word>, Stop> {
    let both = left.union(right);
    let above = budget.attempt(budget.left() / 2, |budget| simulation(&both, budget))?;
    let (ours, theirs) = both.initial().split_at(left.initial().len());
    let first = outside(&both, ours, theirs, above.as_deref(), budget)?;
    let second = outside(&both, theirs, ours, above.as_deref(), budget)?;
    Ok(first.into_iter().chain(second).min_by_key(Vec::len))
}

/// A word that a state of `small` accepts and none of `large` does.
///
/// Each path from `small` is followed beside the set that its word reaches from `large`. A pair is not followed
/// if one with the same state and a smaller set is, or if a member of the set simulates the state.
fn outside(
    nfa: &Nfa,
    small: &[StateId],
    large: &[StateId],
    above: Option<&[BitVec<u64>]>,
    budget: &mut Budget,
) -> Result<Option<Word>, Stop> {
    let mut stepper = Stepper::new(nfa);
    let mut sets: Set<Box<[StateId]>> = Set::from_iter([large.into()]);
    let mut pairs: Set<(StateId, usize)> = small.iter().map(|&state| (state, 0)).collect();
    let mut ways = vec![None; pairs.len()];
    // For each state, the followed sets of more than one member. Those of one member are found in `pairs`.
    let mut followed: Vec<Vec<usize>> = vec![Vec::new(); nfa.state_count()];
    let mut bytes = 0;
    let mut next = 0;
    while let Some(&(state, set)) = pairs.get_index(next) {
        if nfa.is_accepting(state) && !sets[set].iter().any(|&member| nfa.is_accepting(member)) {
            return Ok(Some(trace(&ways, next)));
        }
        budget.hold(bytes + 48 * pairs.len())?;
        let (successors, work) = stepper.all(&sets[set]);
        budget.spend(20 + work)?;
        for (class, target) in nfa.transitions(state) {
            let set = &successors[class.index()];
            let known = &mut followed[target.index()];
            budget.spend(20 + set.len() + 5 * known.len())?;
            if above.is_some_and(|above| set.iter().any(|member| above[target.index()][member.index()]))
                || known.iter().any(|&other| is_subset(&sets[other], set))
            {
                continue;
            }
            let (number, is_new) = sets.insert_full(set[..].into());
            bytes += if is_new { 48 + size_of_val(&set[..]) } else { 0 };
            if pairs.insert((target, number)) {
                ways.push(Some((next, class)));
                if set.len() > 1 {
                    known.retain(|&other| !is_subset(set, &sets[other]));
                    known.push(number);
                }
            }
        }
        next += 1;
    }
    Ok(None)
}

/// For each state, the states that simulate it: all that remain once those that cannot answer a move are struck.
fn simulation(nfa: &Nfa, budget: &mut Budget) -> Result<Vec<BitVec<u64>>, Stop> {
    let count = nfa.state_count();
    budget.hold(count.saturating_mul(count) / 8)?;
    budget.spend(count * count / 64)?;
    let accepting: BitVec<u64> = StateId::all(count).map(|state| nfa.is_accepting(state)).collect();
    let mut above: Vec<BitVec<u64>> = StateId::all(count)
        .map(|state| if nfa.is_accepting(state) { accepting.clone() } else { BitVec::repeat(true, count) })
        .collect();
    let reverse = nfa.reverse();
    let mut stepper = Stepper::new(&reverse);
    let mut waiting: std::collections::VecDeque<StateId> = nfa.accepting().collect();
    let mut is_waiting = accepting;
    let mut was_visited = vec![false; count];
    while let Some(target) = waiting.pop_front() {
        is_waiting.set(target.index(), false);
        was_visited[target.index()] = true;
        let answers: Vec<StateId> = above[target.index()].iter_ones().map(StateId::new).collect();
        let (sources, work) = stepper.all(&answers);
        budget.spend(work + answers.len() + reverse.transitions(target).len() * (4 + count / 64))?;
        for edges in Vec::from_iter(reverse.transitions(target)).chunk_by(|a, b| a.0 == b.0) {
            let mut can_answer = BitVec::<u64>::repeat(false, count);
            for state in &sources[edges[0].0.index()] {
                can_answer.set(state.index(), true);
            }
            for &(_, source) in edges {
                let mut changed = !was_visited[source.index()];
                for (word, allowed) in
                    above[source.index()].as_raw_mut_slice().iter_mut().zip(can_answer.as_raw_slice())
                {
                    changed |= *word & !allowed != 0;
                    *word &= allowed;
                }
                if changed && !is_waiting.replace(source.index(), true) {
                    waiting.push_back(source);
                }
            }
        }
    }
    // A state that was never visited accepts no word, so whatever stands above it does so rightly.
    Ok(above)
}
