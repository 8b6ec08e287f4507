//! Smallest vertex covers of bipartite graphs, from a largest matching (Kőnig).

use succinct_core::kernel::Table;
use succinct_core::{Budget, Stop};

/// Which left and which right vertices form a smallest cover. Row `l` lists the neighbours of left vertex `l`.
pub(crate) fn vertex_cover(
    edges: &Table<u32>,
    right: usize,
    budget: &mut Budget,
) -> Result<(Vec<bool>, Vec<bool>), Stop> {
    let mut left_mate = vec![None; edges.len()];
    let mut right_mate = vec![None; right];
    loop {
        budget.spend(5 * (edges.len() + edges.items().len()))?;
        // One forest of alternating paths from all unmatched left vertices; each tree may augment once.
        let mut queue: Vec<(usize, usize)> =
            (0..edges.len()).filter(|&l| left_mate[l].is_none()).map(|l| (l, l)).collect();
        let mut came_from = vec![None; right];
        let mut augmented = vec![false; edges.len()];
        let mut next = 0;
        while let Some(&(left, root)) = queue.get(next) {
            next += 1;
            for neighbour in edges.row(left).iter().map(|&r| r as usize) {
                if augmented[root] || came_from[neighbour].is_some() {
                    continue;
                }
                came_from[neighbour] = Some(left);
                if let Some(mate) = right_mate[neighbour] {
                    queue.push((mate, root));
                    continue;
                }
                augmented[root] = true;
                let mut free = Some(neighbour);
                while let Some((r, l)) = free.and_then(|r| Some((r, came_from[r]?))) {
                    right_mate[r] = Some(l);
                    free = left_mate[l].replace(r);
                }
            }
        }
        if !augmented.contains(&true) {
            let mut left_cover = vec![true; edges.len()];
            for &(left, _) in &queue {
                left_cover[left] = false;
            }
            return Ok((left_cover, came_from.iter().map(Option::is_some).collect()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cover_is_as_small_as_brute_force_finds() {
        for seed in 0..500 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let pairs: Vec<(usize, u32)> =
                (0..rng.usize(..12)).map(|_| (rng.usize(..5), rng.u32(..5))).collect();
            let (left, right) =
                vertex_cover(&Table::group(5, pairs.iter().copied()), 5, &mut Budget::default()).unwrap();
            assert!(pairs.iter().all(|&(l, r)| left[l] || right[r as usize]), "seed {seed}");
            let covers =
                |mask: &u32| pairs.iter().all(|&(l, r)| mask >> l & 1 == 1 || mask >> (5 + r) & 1 == 1);
            let fewest = (0..1 << 10).filter(covers).map(u32::count_ones).min().unwrap();
            assert_eq!(
                left.iter().chain(&right).filter(|&&chosen| chosen).count(),
                fewest as usize,
                "seed {seed}"
            );
        }
    }
}
