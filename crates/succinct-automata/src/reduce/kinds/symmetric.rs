//! Symmetric automata, under the meaning of the input's outputs.
//!
//! A missing transition gives an output that the group cannot move. If the group moves false, and false is the
//! same as no output, an automaton may reject in two ways that the group treats differently. One state for each
//! orbit is then no longer the minimum, so several ways are tried and the bound is a weaker one.

use std::borrow::Cow;

use succinct_core::kernel::{HashSet, IndexSet};
use succinct_core::{Alphabet, Budget, Letter, StateId, Stop, SuccinctAutomaton, Words};
use succinct_formats::{Automaton, Document, Meaning, Output};
use succinct_generators::{
    Automorphisms, Outcome, Proof, automorphisms, determinize_symmetric, enumerate, orbit_automaton,
};
use succinct_monads::{GroupAction, Symmetry};

use super::dfa::minimal;
use crate::language::Machine;
use crate::reduce::job::{Found, Job};
use crate::{Error, Method};

/// The most permutations of the outputs that are listed for the weaker bound.
const MAX_OUTPUT_ACTIONS: usize = 5040;
/// The work of the search for a group, for each unit of effort.
const SEARCH_WORK: u64 = 400_000_000;
/// The work on the order of a group that was given. It is only for the summary.
const ORDER_WORK: u64 = 20_000_000;

type Orbits = Outcome<SuccinctAutomaton<GroupAction<Output>>>;

pub(super) fn find(job: &mut Job) -> Result<Found, Error> {
    let given = match (&job.options.symmetries, job.input.automaton()) {
        (Some(symmetries), _) => Some(symmetries.clone()),
        (None, Automaton::Symmetric(own)) => {
            Some(own.monad().generators().iter().map(|by| own.monad().symmetry(by)).collect())
        }
        _ => None,
    };
    let alphabet = job.alphabet.clone().grouped_by(|letter| letter);
    let old: Vec<_> = Letter::all(alphabet.len()).map(|letter| Some(job.alphabet.class_of(letter))).collect();
    let machine = job.language.machine(job.alphabet, &mut job.budget)?;
    let transitions = machine.graph().size(&job.alphabet.class_sizes());
    job.budget.hold(usize::try_from(8 * transitions).unwrap_or(usize::MAX))?;
    let meaning = Meaning::of(job.input);
    let machine = minimal(&machine.with_classes(&old), meaning).machine;
    let sought = given.is_none().then(|| seek_group(&alphabet, &machine, job));
    let symmetries = sought.as_ref().map_or(given.as_deref().unwrap_or_default(), Automorphisms::generators);
    let stop = sought.as_ref().and_then(Automorphisms::stop);
    if stop.is_some_and(Stop::is_final) {
        // What was found so far is still to give a result. That takes a minimization for each generator.
        job.budget = Budget::default();
    }
    let task = Symmetric::new(&alphabet, symmetries, meaning, job.options.method, &machine);
    let (outcome, bound) = task.smallest(machine, job.input, &mut job.budget)?;
    let group_order = match &sought {
        Some(sought) => Some(sought.order().clone()),
        None => job.budget.within(ORDER_WORK, |budget| outcome.automaton().monad().order(budget)).ok(),
    };
    let proof = Proof::new(bound, Words::default(), Words::default());
    Ok(Found { alphabet, proof, stop, group_order, ..job.found(outcome.map(Automaton::Symmetric), false) })
}

/// The automorphisms of a minimal machine over single letters.
fn seek_group(alphabet: &Alphabet, machine: &Machine, job: &mut Job) -> Automorphisms<Output> {
    let pairs: Option<Vec<_>> = Letter::all(alphabet.len()).map(|letter| job.input.pair(letter)).collect();
    // False or 0 can only be moved once it is the output of states alone. A dead state needs a sink to go to.
    let is_sink = |state: StateId| {
        machine.transitions(state).filter(|&(_, target)| target == state).count() == machine.class_count()
    };
    let may_move_null =
        !job.input.is_mealy() && (machine.is_total() || StateId::all(machine.state_count()).any(is_sink));
    let machine =
        if may_move_null { Cow::Owned(machine.with_null(Output::Null)) } else { Cow::Borrowed(machine) };
    let work = job.options.effort.saturating_mul(SEARCH_WORK).min(job.budget.left() / 2);
    job.budget.within(work, |budget| automorphisms(alphabet, &machine, pairs.as_deref(), budget))
}

struct Symmetric<'a> {
    alphabet: &'a Alphabet,
    symmetries: Vec<Symmetry<Output>>,
    meaning: Meaning,
    method: Method,
}

impl<'a> Symmetric<'a> {
    /// The symmetries take over the machine's spelling of each output.
    fn new(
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
    fn smallest(
        &self,
        machine: Machine,
        input: &Document,
        budget: &mut Budget,
    ) -> Result<(Orbits, usize), Error> {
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

    fn orbits(&self, machine: &Machine, budget: &mut Budget) -> Result<Orbits, Error> {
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
