//! Lines of a table of which none contains another. Each needs a set of states, and no such set may contain another.

use succinct_core::kernel::{BitMatrix, Table, bits};
use succinct_core::{Budget, Stop};

use super::matching::vertex_cover;
use crate::quotas;

/// The least k such that k states have `count` sets of which none contains another: C(k, ⌊k/2⌋), by Sperner.
pub(crate) fn antichain_width(count: usize) -> usize {
    let middle = |k: usize| (0..k / 2).fold(1u64, |choices, i| choices * (k - i) as u64 / (i as u64 + 1));
    (0..).find(|&k| middle(k) >= count as u64).expect("the binomials grow without bound")
}

/// Distinct lines with equally many ones never contain each other.
pub(crate) fn fullest_level(lines: &BitMatrix, distinct: &[usize]) -> Vec<usize> {
    let levels = distinct.iter().map(|&line| (bits::count(lines.row(line)), line));
    Table::group(lines.columns() + 1, levels)
        .rows()
        .max_by_key(|level| level.len())
        .unwrap_or_default()
        .to_vec()
}

/// By Dilworth's theorem: the lines outside a smallest cover of the strict inclusions.
pub(crate) fn largest_antichain(
    lines: &BitMatrix,
    distinct: &[usize],
    budget: &mut Budget,
) -> Result<Vec<usize>, Stop> {
    let distinct = &distinct[..distinct.len().min(quotas::ORDERED_COLUMNS)];
    let mut above = Table::default();
    for &small in distinct {
        budget.spend(3 * distinct.len())?;
        let contains = |&(_, &large): &(u32, &usize)| {
            large != small && bits::is_subset(lines.row(small), lines.row(large))
        };
        above.push_row((0..).zip(distinct).filter(contains).map(|(index, _)| index));
    }
    let (left, right) = vertex_cover(&above, distinct.len(), budget)?;
    Ok((0..distinct.len())
        .filter(|&index| !left[index] && !right[index])
        .map(|index| distinct[index])
        .collect())
}
