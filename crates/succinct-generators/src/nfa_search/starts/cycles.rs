//! Two cycles, as a start of the search for complements.
//!
//! All words but c₁…cₙ need only p + q states, for coprime p and q with pq > n. One cycle counts the letters read
//! modulo p, the other those left modulo q, and a jump between them guesses a wrong letter.

use succinct_core::kernel::{IndexMap, IndexSet};
use succinct_core::{Budget, Class, StateId, Stop};

use super::pattern::{Pattern, Position};

/// The shortest pattern on which two cycles can save a state.
const SHORTEST: usize = 5;

/// What the cycles count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Count {
    /// Every letter.
    Letters,
    /// The letters that no loop of the pattern reads.
    OutsideLoops,
    /// The letters since the last loop: each stretch between loops has its own pair of cycles.
    Stretches,
}

/// The ways to count that suit a pattern, each with the lengths of its two cycles.
pub(crate) fn choices(pattern: &Pattern) -> Vec<(Count, [usize; 2])> {
    let longest = |length: fn(&Position) -> usize| pattern.positions.iter().map(length).max().unwrap_or(0);
    let mut counts = vec![(Count::Letters, longest(|position| position.depth))];
    if pattern.positions.iter().any(|position| position.last_loop.is_some()) {
        counts.push((Count::OutsideLoops, longest(|position| position.depth)));
        counts.push((Count::Stretches, longest(|position| position.since_loop)));
    }
    counts.retain(|(_, length)| *length >= SHORTEST);
    counts.into_iter().map(|(count, length)| (count, periods(length))).collect()
}

/// Coprime numbers with the least sum whose product exceeds `length`.
fn periods(length: usize) -> [usize; 2] {
    let are_coprime =
        |p: usize, q: usize| (2..=p).all(|divisor| !p.is_multiple_of(divisor) || !q.is_multiple_of(divisor));
    let mut pairs = (3..).flat_map(|sum: usize| (1..=sum / 2).rev().map(move |p| [p, sum - p]));
    pairs.find(|&[p, q]| p * q > length && are_coprime(p, q)).expect("the products grow without bound")
}

/// The states that each state of a cycle stands for.
pub(crate) fn groups(
    pattern: &Pattern,
    count: Count,
    period: usize,
    budget: &mut Budget,
) -> Result<Vec<Vec<usize>>, Stop> {
    let mut groups: IndexMap<_, Vec<usize>> = IndexMap::default();
    if count == Count::Stretches {
        for (state, position) in pattern.positions.iter().enumerate() {
            let is_loop = position.last_loop == Some(StateId::new(state));
            let remainder = if is_loop { period } else { position.since_loop % period };
            groups.entry((position.last_loop, remainder)).or_default().push(state);
        }
        return Ok(groups.into_values().collect());
    }
    let counts = |class: Class| count == Count::Letters || !pattern.is_looped[class.index()];
    let mut reached = IndexSet::from_iter([(StateId::new(0), 0)]);
    let mut next = 0;
    while let Some(&(state, remainder)) = reached.get_index(next) {
        let edges = pattern.graph.edges(state);
        budget.spend(30 + 15 * edges.len())?;
        groups.entry((None, remainder)).or_default().push(state.index());
        reached.extend(
            edges.iter().map(|edge| (edge.target, (remainder + usize::from(counts(edge.class))) % period)),
        );
        next += 1;
    }
    Ok(groups.into_values().collect())
}
