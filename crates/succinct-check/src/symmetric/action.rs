//! A group as it acts on outputs.

use succinct_core::{Budget, Stop};
use succinct_formats::{Meaning, Output};
use succinct_monads::{GroupAction, Permutation};

use crate::Map;
use crate::machines::{self, Machine};

/// A group as it acts on canonical outputs.
pub(super) struct Action<'a> {
    pub(super) group: &'a GroupAction<Output>,
    pub(super) meaning: Meaning,
    /// The group's own spelling of each output that it moves.
    pub(super) moved: Map<Output, &'a Output>,
}

impl<'a> Action<'a> {
    /// `None` if the group treats two spellings of one output as two.
    pub(super) fn new(group: &'a GroupAction<Output>, meaning: Meaning) -> Option<Self> {
        let is_moved = |output: &&Output| {
            group.generators().iter().any(|by| group.act(by, (*output).clone()) != **output)
        };
        let moved: Map<Output, &Output> =
            group.outputs().filter(is_moved).map(|output| (meaning.canonical(output), output)).collect();
        (moved.len() == group.outputs().filter(is_moved).count()).then_some(Self { group, meaning, moved })
    }

    pub(super) fn act(&self, by: &Permutation, output: &Output) -> Output {
        self.moved
            .get(output)
            .map_or_else(|| output.clone(), |&own| self.meaning.canonical(&self.group.act(by, own.clone())))
    }

    /// Whether the group moves an output that is the same as this one, which it does not move.
    pub(super) fn splits(&self, output: &Output) -> bool {
        self.moved.get(&self.meaning.canonical(output)).is_some_and(|&own| own != output)
    }

    /// The minimal machine whose missing transitions give an output that the group leaves in place.
    pub(super) fn minimal(
        &self,
        machine: &Machine,
        null: Output,
        budget: &mut Budget,
    ) -> Result<Machine, Stop> {
        budget.hold(
            machine.state_count().saturating_mul(8 * machine.class_count())
                * usize::from(null != *machine.null() || self.moved.contains_key(&null)),
        )?;
        machines::minimal(
            &machine.with_null(if self.moved.contains_key(&null) { Output::Null } else { null }),
            budget,
        )
    }
}
