//! The report, format 1. Both its reader and its writer are derived from these types.

pub use super::words::{Listed, WordTree};
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Fields {
    pub format: u64,
    pub kind: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub field: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub group: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub alphabet: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub zero_apart: bool,
    pub method: Option<String>,
    pub states: usize,
    pub size: Option<u64>,
    pub lower_bound: usize,
    pub smallest: Option<bool>,
    pub stop: Option<String>,
    pub proof: Option<Proof>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub bounds: Vec<Bound>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub certificate: Option<Certificate>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Proof {
    pub prefixes: Listed<false>,
    pub suffixes: Listed<true>,
}

/// A bound of another sort, with what shows it.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Bound {
    pub kind: String,
    pub lower_bound: usize,
    /// The version of a refutation's formula.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub encoding: Option<u64>,
    /// The letters that the words of cases and of layers name by their places.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub letters: Vec<String>,
    /// What a pumping bound repeats, and what cycles read.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub letter: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub prefixes: Listed<false>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub suffixes: Listed<true>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub prefix_tree: WordTree,
    #[serde(default, skip_serializing_if = "is_default")]
    pub suffix_tree: WordTree,
    /// What a sum adds up.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parts: Vec<Bound>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub cases: Vec<Case>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub layers: Vec<Layer>,
}

/// A prefix and a suffix.
pub type Pair = [Vec<usize>; 2];

/// An NFA with one state too few, which has disjoint cycles of these lengths. It has a word, or else a refutation.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Case {
    pub cycles: Vec<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub word: Option<Pair>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub pinned: Vec<Pair>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub cells: Vec<Pair>,
    /// Each is its lifetime, and then its literals.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lemmas: Vec<Vec<i32>>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Layer {
    pub entries: Vec<Vec<usize>>,
    pub exits: Vec<Vec<usize>>,
    pub bound: Bound,
}

/// Steps from the input towards the result.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Certificate {
    /// The names of the input's states, in the order in which the steps number them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub states: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub rewrites: Vec<Rewrite>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub changes: Vec<BasisChange>,
    /// A Moore machine for a symmetric input, in the JSON format of automata.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub machine: Option<Box<RawValue>>,
}

/// States are numbered as they stand after the step before, and a trim. Each list is a state, then some others.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Rewrite {
    /// Whether the step is about the reversed NFA.
    pub backward: bool,
    /// The state gives way to the others. Without claims there is one other, and the two are bisimilar.
    pub replaced: Vec<Vec<u32>>,
    /// A transition to the state is dropped where one to the other stays beside it.
    pub pruned: Vec<[u32; 2]>,
    /// The language of the state lies within the union of the others'.
    pub claims: Vec<Vec<u32>>,
}

/// States, each with its weight.
pub type Terms = Vec<(u32, String)>;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct BasisChange {
    /// Whether the step is about the transposed automaton.
    #[serde(default)]
    pub backward: bool,
    /// Each new state in terms of the old ones.
    pub sources: Vec<Terms>,
    /// Each old state in terms of the new ones.
    pub images: Vec<Terms>,
}
