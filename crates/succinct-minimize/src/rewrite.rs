//! The steps of a reduction, written down so that a checker can verify each in one pass.

use succinct_core::StateId;

use crate::Direction;

/// The language of a state lies within the union of those of some others, which are sorted.
pub type Claim = (StateId, Vec<StateId>);

/// One step, after which every state that stays has the language that it had. The NFA is then trimmed, and the
/// next step numbers the states that are left, in their order.
#[derive(Clone, Debug, Default)]
pub struct Rewrite {
    /// Backwards, the step is about the reversed NFA.
    pub direction: Direction,
    /// Inclusions that together show each other. Without any, the states replaced are bisimilar to their parts.
    pub claims: Vec<Claim>,
    /// States that give way to others with the same union. A part that goes too is listed earlier.
    pub replaced: Vec<Claim>,
    /// A transition to the first state is dropped where one to the second stands beside it.
    pub pruned: Vec<(StateId, StateId)>,
}

impl Rewrite {
    /// The step that merges each state into `first[state]`.
    pub(crate) fn merging(first: &[u32]) -> Self {
        let pairs = StateId::all(first.len()).zip(first.iter().map(|&first| StateId::new(first as usize)));
        let replaced = pairs
            .filter(|(state, first)| state != first)
            .map(|(state, first)| (state, vec![first]))
            .collect();
        Self { replaced, ..Self::default() }
    }

    /// Whether the step changes nothing.
    pub fn is_empty(&self) -> bool {
        self.replaced.is_empty() && self.pruned.is_empty()
    }
}
