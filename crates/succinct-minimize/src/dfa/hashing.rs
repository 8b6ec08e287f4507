//! For each state of a machine, a hash of its outputs for short words. Equal languages get equal hashes.

use rayon::prelude::*;
use succinct_core::StateId;
use succinct_core::kernel::{Edge, Graph, mix};

/// A random machine of a billion states needs fewer rounds.
const ROUNDS: usize = 6;
const BATCH: usize = 1024;
/// With fewer states, waking other threads costs more than it saves.
pub(super) const PARALLEL_FROM: usize = 1 << 15;

pub(super) struct Hasher<'a> {
    pub(super) graph: &'a Graph,
    pub(super) labels: &'a [u32],
    pub(super) alive: &'a [bool],
}

impl Hasher<'_> {
    /// From the hashes of the state's targets. That of a dead state is 0, and any other is odd.
    #[inline]
    fn hash(&self, state: usize, targets: impl Iterator<Item = u64>) -> u64 {
        let add = |sum: u64, (edge, target): (&Edge, u64)| match target {
            0 => sum,
            _ => mix(sum.rotate_left(23) ^ target).wrapping_add(edge.class.index() as u64),
        };
        let sum =
            self.graph.edges(StateId::new(state)).iter().zip(targets).fold(self.labels[state].into(), add);
        if self.alive[state] { mix(sum) | 1 } else { 0 }
    }

    fn round<T: Send>(&self, known: &[u32], next: &mut [T], keep: impl Fn(u64) -> T + Sync) {
        let batch = |(batch, slots): (usize, &mut [T])| {
            // Loading all of a batch's hashes before using any lets their cache misses overlap.
            let states = batch * BATCH..batch * BATCH + slots.len();
            let loaded: Vec<u32> =
                self.graph.edges_of(states.clone()).iter().map(|edge| known[edge.target.index()]).collect();
            let mut loaded = loaded.into_iter().map(u64::from);
            states.zip(slots).for_each(|(state, slot)| *slot = keep(self.hash(state, &mut loaded)));
        };
        match next.len() < PARALLEL_FROM {
            true => next.chunks_mut(BATCH).enumerate().for_each(batch),
            false => next.par_chunks_mut(BATCH).enumerate().for_each(batch),
        }
    }

    pub(super) fn hashes(&self) -> Vec<u64> {
        let states = 0..self.labels.len();
        let mut last = vec![0; states.len()];

        // Half a word keeps more of the table in the cache. In the last round, two states meet by chance only if all
        // their successors have.
        let mut next = vec![0; states.len()];
        let mut known = Vec::from_iter(states.map(|state| self.hash(state, std::iter::empty()) as u32));
        for _ in 1..ROUNDS {
            self.round(&known, &mut next, |hash| hash as u32);
            std::mem::swap(&mut known, &mut next);
        }
        drop(next);
        self.round(&known, &mut last, |hash| hash);
        last
    }
}
