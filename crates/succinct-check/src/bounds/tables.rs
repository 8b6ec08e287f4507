//! The bounds that a table of accept and reject shows.
//!
//! A prefix followed by a suffix has a path if the states that the prefix reaches meet those that accept the suffix.

use bitvec::vec::BitVec;
use succinct_core::{Budget, Nfa, StateId, Stop};

use crate::Set;
use crate::acceptors::subsets::Stepper;
use crate::acceptors::{Acceptor, either_dfa};
use crate::error::{Halt, require};
use crate::words::Words;

type StateSets = Vec<Vec<StateId>>;

/// The number of states, and the sets of them that the prefixes and the suffixes have.
pub(super) fn sets(
    acceptor: &Acceptor,
    prefixes: &Words,
    suffixes: &Words,
    budget: &mut Budget,
) -> Result<(usize, [StateSets; 2]), Stop> {
    let nfa = match acceptor {
        Acceptor::Paths(paths) => paths.nfa.clone(),
        Acceptor::Formulas(..) => {
            let (direction, dfa) = either_dfa(acceptor, budget)?;
            direction.orient(Nfa::from(&dfa))
        }
    };
    let mut reached = |nfa: &Nfa, words: &Words| {
        let mut stepper = Stepper::new(nfa);
        let sets = words.follow(nfa.initial().to_vec(), |set, class| stepper.on(set, class, budget))?;
        budget.hold(sets.iter().map(|set| size_of_val(&set[..])).sum()).map(|()| sets)
    };
    Ok((nfa.state_count(), [reached(&nfa, prefixes)?, reached(&nfa.reverse(), suffixes)?]))
}

/// For each state, the sets that have it.
fn holders(sets: &[Vec<StateId>], states: usize) -> Vec<Vec<u32>> {
    let mut holders = vec![Vec::new(); states];
    for (index, set) in (0..).zip(sets) {
        for state in set {
            holders[state.index()].push(index);
        }
    }
    holders
}

/// Prefix i with suffix i must have a path, and no two pairs may both have one when they swap suffixes. Then the
/// paths of no two pairs can share the state between prefix and suffix. In a universal automaton a path rejects.
pub(crate) fn fooling_set(
    result: &Acceptor,
    prefixes: &Words,
    suffixes: &Words,
    budget: &mut Budget,
) -> Result<usize, Halt> {
    let (states, [rows, columns]) = sets(result, prefixes, suffixes, budget)?;
    require(rows.len() == columns.len(), || {
        format!(
            "a fooling set pairs its words, but there are {} prefixes and {} suffixes",
            rows.len(),
            columns.len()
        )
    })?;
    let (rows_with, columns_with) = (holders(&rows, states), holders(&columns, states));
    // The last pair whose prefix was seen to go with each suffix.
    let mut seen_with = vec![usize::MAX; rows.len()];
    for (pair, (row, column)) in rows.iter().zip(&columns).enumerate() {
        for suffixes in row.iter().map(|state| &columns_with[state.index()]) {
            budget.spend(2 + suffixes.len())?;
            for &suffix in suffixes {
                seen_with[suffix as usize] = pair;
            }
        }
        let wanted =
            if matches!(result, Acceptor::Paths(paths) if paths.negated) { "rejected" } else { "accepted" };
        require(seen_with[pair] == pair, || {
            format!("the proof is no fooling set: pair {} is not {wanted}", pair + 1)
        })?;
        for prefixes in column.iter().map(|state| &rows_with[state.index()]) {
            budget.spend(2 + prefixes.len())?;
            if let Some(other) =
                prefixes.iter().find(|&&other| other as usize != pair && seen_with[other as usize] == pair)
            {
                return Err(Halt::Wrong(format!(
                    "the proof is no fooling set: pairs {} and {} could share a state",
                    pair + 1,
                    other + 1
                )));
            }
        }
    }
    Ok(rows.len())
}

/// The distinct lines of a table: for each of `lines`, which of `across` it meets. Each is the words of a bit set.
pub(super) fn distinct_lines(
    lines: &[Vec<StateId>],
    across: &[Vec<StateId>],
    states: usize,
    budget: &mut Budget,
) -> Result<Set<Vec<u64>>, Stop> {
    let crossing = holders(across, states);
    budget.hold(lines.len().saturating_mul(across.len() / 8))?;
    let mut distinct = Set::default();
    for set in lines {
        let mut line = BitVec::<u64>::repeat(false, across.len());
        for others in set.iter().map(|state| &crossing[state.index()]) {
            budget.spend(2 + others.len())?;
            for &other in others {
                line.set(other as usize, true);
            }
        }
        distinct.insert(line.into_vec());
    }
    Ok(distinct)
}

/// Whether no line contains another.
pub(super) fn is_antichain(lines: &Set<Vec<u64>>, budget: &mut Budget) -> Result<bool, Stop> {
    let ones = |line: &[u64]| line.iter().map(|word| word.count_ones()).sum::<u32>();
    let mut by_size: Vec<(u32, &Vec<u64>)> = lines.iter().map(|line| (ones(line), line)).collect();
    by_size.sort_by_key(|(size, _)| *size);
    for (size, small) in &by_size {
        let larger = &by_size[by_size.partition_point(|(other, _)| other <= size)..];
        budget.spend(10 + 2 * larger.len())?;
        if larger.iter().any(|(_, large)| small.iter().zip(*large).all(|(small, large)| small & !large == 0))
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The least k such that a set of k has `count` subsets of which none contains another: C(k, k/2) (Sperner).
pub(super) fn antichain_width(count: usize) -> usize {
    let middle = |k: usize| (0..k / 2).fold(1u128, |choices, i| choices * (k - i) as u128 / (i as u128 + 1));
    (0..).find(|&k| middle(k) >= count as u128).expect("the binomials grow without bound")
}

/// A column is decided by the states that accept its suffix, so k states give at most 2^k columns. Without
/// negation, more states give a larger column.
pub(crate) fn columns(
    acceptor: &Acceptor,
    prefixes: &Words,
    suffixes: &Words,
    is_monotone: bool,
    budget: &mut Budget,
) -> Result<usize, Stop> {
    let (states, [rows, columns]) = sets(acceptor, prefixes, suffixes, budget)?;
    let distinct = distinct_lines(&columns, &rows, states, budget)?;
    if is_monotone && is_antichain(&distinct, budget)? {
        return Ok(antichain_width(distinct.len()));
    }
    Ok(distinct.len().max(1).next_power_of_two().ilog2() as usize)
}
