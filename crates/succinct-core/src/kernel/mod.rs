//! Data structures that the crates of this workspace share. They trust their callers and are not part of
//! the stable interface.

pub mod bits;
mod graph;
pub mod sets;
mod stepper;
mod table;

pub use bits::BitMatrix;
pub use graph::{Edge, Graph, new_classes};
pub use sets::{Block, SetTable};
pub use stepper::{Stepper, Successors};

pub use table::Table;

pub use crate::determinizer::Determinizer;
pub use crate::subsets::Subsets;

/// A fast hasher. Nothing may depend on its values: they differ between machines.
pub type Hasher = foldhash::fast::FixedState;
pub type HashMap<K, V> = std::collections::HashMap<K, V, Hasher>;
pub type HashSet<K> = std::collections::HashSet<K, Hasher>;
pub type IndexMap<K, V> = indexmap::IndexMap<K, V, Hasher>;
pub type IndexSet<K> = indexmap::IndexSet<K, Hasher>;

/// Scrambles a word, the same way on every machine.
#[inline]
pub fn mix(word: u64) -> u64 {
    let product = u128::from(word ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}

/// Loads values that will soon be needed. No branch waits for them, so their cache misses overlap.
#[inline]
pub fn touch(values: impl Iterator<Item = usize>) {
    std::hint::black_box(values.fold(0, |sum, value| sum ^ value));
}
