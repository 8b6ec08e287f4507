//! Symmetric results, under the meaning of the input's outputs.
//!
//! A missing transition gives an output that the group cannot move. If the group moves false, and false is the
//! same as no output, an automaton may reject in two ways that the group treats differently. One state for each
//! orbit is then no longer the minimum, so several ways are tried and the bound is a weaker one.

use succinct_core::kernel::{HashSet, IndexSet};
use succinct_core::{Alphabet, Budget, StateId, SuccinctAutomaton};
use succinct_formats::{Automaton, Document, Meaning, Output};
use succinct_generators::{Outcome, determinize_symmetric, enumerate, orbit_automaton};
use succinct_monads::{GroupAction, Symmetry};

use crate::language::Machine;
use crate::{Error, Method};

/// The most permutations of the outputs that are listed for the weaker bound.
const MAX_OUTPUT_ACTIONS: usize = 5040;

type Found = Outcome<SuccinctAutomaton<GroupAction<Output>>>;

pub(crate) struct Symmetric<'a> {
    alphabet: &'a Alphabet,
    symmetries: Vec<Symmetry<Output>>,
    meaning: Meaning,
    method: Method,
}

impl<'a> Symmetric<'a> {
    /// The symmetries take over the machine's spelling of each output.
    pub(crate) fn new(
        alphabet: &'a Alphabet,
        symmetries: &[Symmetry<Output>],
        meaning: Meaning,
        method: Method,
        machine: &Machine,
    ) -> Self {
        let spelled = |output: &Output| {
            let own = machine
                .values()
                .iter()
                .find(|own| **own != Output::Null && *output != Output::Null && meaning.same(own, output));
            own.unwrap_or(output).clone()
        };
        let respell = |symmetry: &Symmetry<Output>| {
            Symmetry::new(
                symmetry.letters().iter().cloned(),
                symmetry.outputs().iter().map(|(from, to)| (spelled(from), spelled(to))),
            )
        };
        Self { alphabet, symmetries: symmetries.iter().map(respell).collect(), meaning, method }
    }

    /// The automaton with the fewest states found for a minimal machine, and a lower bound.
    pub(crate) fn smallest(
        &self,
        machine: Machine,
        input: &Document,
        budget: &mut Budget,
    ) -> Result<(Found, usize), Error> {
        let mut moved = self.symmetries.iter().flat_map(Symmetry::outputs).filter(|(from, to)| from != to);
        let Some((silent, _)) =
            moved.find(|(from, _)| *from != Output::Null && self.meaning.same(from, machine.null()))
        else {
            let found = self.orbits(&machine, budget)?;
            let states = found.automaton().state_count();
            return Ok((found, states));
        };
        let machine = machine
            .clone()
            .map_outputs(|output| if output == machine.null() { silent.clone() } else { output.clone() });
        budget.hold((machine.state_count() + 1).saturating_mul(16 * machine.class_count()))?;
        let total = machine.with_null(Output::Null);
        let mut best = self.orbits(&total, budget)?;
        if !self.meaning.same(silent, &Output::Null) {
            let states = best.automaton().state_count();
            return Ok((best, states));
        }
        let bound = weak_bound(&machine, best.automaton());
        let outputs = StateId::all(machine.state_count()).map(|state| machine.output(state).clone());
        let partial = Machine::new(
            machine.class_count(),
            Output::Null,
            outputs,
            machine.initial(),
            machine.graph().triples(),
        );
        let mut others = vec![partial.expect("the transitions are those of a machine")];
        if let Automaton::Symmetric(own) = input.automaton() {
            others.push(determinize_symmetric(own, budget)?.with_null(Output::Null));
        }
        for other in others {
            let found = self.orbits(&other, budget)?;
            if found.automaton().state_count() < best.automaton().state_count() {
                best = found;
            }
        }
        Ok((best, bound))
    }

    fn orbits(&self, machine: &Machine, budget: &mut Budget) -> Result<Found, Error> {
        let group = GroupAction::new(self.alphabet, machine.null().clone(), &self.symmetries)?;
        Ok(match self.method {
            Method::Enumerate => enumerate(&group, machine, budget)?,
            _ => orbit_automaton(&group, machine, budget)?,
        })
    }
}

/// Two residuals that one state serves, through elements that permute the outputs alike, lie in one orbit and
/// have one output. So a state serves no more such classes than there are permutations of the outputs.
fn weak_bound(machine: &Machine, orbits: &SuccinctAutomaton<GroupAction<Output>>) -> usize {
    let group = orbits.monad();
    let terms =
        machine.access_words().1.fold(orbits.initial().clone(), |term, class| orbits.step(term, class));
    let classes: HashSet<_> =
        terms.iter().map(|term| (term.parts().map(|(_, state)| state), orbits.output(term))).collect();
    let mut actions = IndexSet::from_iter([Vec::from_iter(group.outputs().cloned())]);
    let mut next = 0;
    while let Some(images) = actions.get_index(next).cloned() {
        if actions.len() > MAX_OUTPUT_ACTIONS {
            return classes.len().min(1);
        }
        actions.extend(
            group
                .generators()
                .iter()
                .map(|by| images.iter().map(|output| group.act(by, output.clone())).collect()),
        );
        next += 1;
    }
    classes.len().div_ceil(actions.len())
}
