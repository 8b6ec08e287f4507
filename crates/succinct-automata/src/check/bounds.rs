//! The bounds that a table of accept and reject shows.

use std::collections::BTreeSet;

use succinct_core::{Budget, Stop};

/// Prefix i with suffix i must give `wanted`, and no two pairs may both give it when they swap suffixes.
pub(super) fn fooling_set(table: &[Vec<bool>], suffixes: usize, wanted: bool) -> Result<usize, String> {
    if table.len() != suffixes {
        return Err(format!(
            "a fooling set pairs its words, but there are {} prefixes and {suffixes} suffixes",
            table.len()
        ));
    }
    for (i, row) in table.iter().enumerate() {
        if row[i] != wanted {
            return Err(format!(
                "the proof is no fooling set: pair {} is not {}",
                i + 1,
                if wanted { "accepted" } else { "rejected" }
            ));
        }
        if let Some(j) = (0..i).find(|&j| row[j] == wanted && table[j][i] == wanted) {
            return Err(format!(
                "the proof is no fooling set: pairs {} and {} could share a state",
                j + 1,
                i + 1
            ));
        }
    }
    Ok(table.len())
}

/// k states give at most 2^k distinct columns. Without negation, they give at most C(k, k/2) of which none
/// contains another.
pub(super) fn columns(
    table: &[Vec<bool>],
    suffixes: usize,
    monotone: bool,
    budget: &mut Budget,
) -> Result<usize, Stop> {
    let distinct: BTreeSet<Vec<usize>> =
        (0..suffixes).map(|j| (0..table.len()).filter(|&i| table[i][j]).collect()).collect();
    let mut is_antichain = monotone;
    for small in distinct.iter().filter(|_| monotone) {
        budget.spend(distinct.len())?;
        let contains = |large: &Vec<usize>| {
            large.len() > small.len() && small.iter().all(|i| large.binary_search(i).is_ok())
        };
        is_antichain = is_antichain && !distinct.iter().any(contains);
    }
    let (mut pascal, mut states) = (vec![1usize], 0);
    while if is_antichain { pascal[states / 2] } else { pascal.iter().sum() } < distinct.len() {
        pascal = [0].iter().chain(&pascal).zip(pascal.iter().chain(&[0])).map(|(a, b)| a + b).collect();
        states += 1;
    }
    Ok(states)
}
