//! The steps of a reduction, written down so that a checker can verify each in one pass.

use succinct_core::kernel::IndexSet;
use succinct_core::{Nfa, StateId};

use crate::Simulation;

/// The language of a state lies within the union of those of some others, which are sorted.
pub type Claim = (StateId, Vec<StateId>);

/// One step, after which every state that stays has the language that it had. The NFA is then trimmed, and the
/// next step numbers the states that are left, in their order.
#[derive(Clone, Debug, Default)]
pub struct Rewrite {
    /// Whether the step is about the reversed NFA.
    pub backward: bool,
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

    /// Claims all that the step relies on. `found` are the pairs of antichain searches that succeeded, and
    /// `simulation` is what they, and everything else, may appeal to.
    pub fn justify(&mut self, nfa: &Nfa, simulation: &Simulation, found: Vec<Claim>) {
        let mut claims = IndexSet::from_iter(found);
        for (state, parts) in &self.replaced {
            claims.insert((*state, parts.clone()));
            claims.extend(parts.iter().map(|&part| (part, vec![*state])));
        }
        claims.extend(self.pruned.iter().map(|&(small, large)| (small, vec![large])));
        let mut next = 0;
        while let Some((state, others)) = claims.get_index(next).cloned() {
            for (class, edges) in nfa.graph().runs(state) {
                let answers = nfa.graph().post(&others, class);
                for target in edges
                    .iter()
                    .map(|edge| edge.target)
                    .filter(|target| answers.binary_search(target).is_err())
                {
                    // An answer that is claimed already, or that the target simulates in turn, adds the least.
                    let simulating = answers.iter().filter(|answer| simulation.holds(target, **answer));
                    let cost = |answer: &&StateId| {
                        (!claims.contains(&(target, vec![**answer])), !simulation.holds(**answer, target))
                    };
                    if let Some(&answer) = simulating.min_by_key(cost) {
                        claims.insert((target, vec![answer]));
                    }
                }
            }
            next += 1;
        }
        self.claims = claims.into_iter().collect();
    }
}
