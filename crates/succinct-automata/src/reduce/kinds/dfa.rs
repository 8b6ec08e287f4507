//! Moore machines, made minimal under the meaning of the input's outputs.

use succinct_core::kernel::HashMap;
use succinct_core::{Class, StateId, Words};
use succinct_formats::{Automaton, Kind, Meaning, Output};
use succinct_generators::{Origin, Proof};
use succinct_minimize::minimize;

use crate::Error;
use crate::language::{Language, Machine};
use crate::proof::certificate::Record;
use crate::reduce::job::{Found, Job};

pub(super) fn find(job: &mut Job) -> Result<Found, Error> {
    let machine = job.language.machine(job.alphabet, &mut job.budget)?;
    let Minimal { machine, image } = match job.language {
        // Determinizing has made it minimal.
        Language::Words { nfa, complemented: false } if !nfa.is_deterministic() => {
            Minimal { machine: machine.into_owned(), image: Vec::new() }
        }
        _ => minimal(&machine, Meaning::of(job.input)),
    };
    let own_states = job.input.kind() == Kind::Dfa
        || matches!(job.input.automaton(), Automaton::Nfa(nfa) if nfa.is_deterministic());
    let origin = if own_states { Origin::Merged(image) } else { Origin::Fresh };
    let proof = Proof::new(machine.state_count(), Words::default(), Words::default());
    Ok(Found {
        bounds: Vec::new(),
        alphabet: job.alphabet.clone(),
        automaton: Automaton::Dfa(machine),
        origin,
        proof,
        stop: None,
        group_order: None,
        record: Record::default(),
    })
}

/// A minimal machine, and what became of each state.
pub(super) struct Minimal {
    pub(super) machine: Machine,
    pub(super) image: Vec<Option<StateId>>,
}

/// Outputs that are the same get the first of their spellings, and a dead state is left out where it may be.
pub(crate) fn minimal(machine: &Machine, meaning: Meaning) -> Minimal {
    let mut first: HashMap<Output, &Output> = HashMap::default();
    for output in machine.values() {
        first.entry(meaning.canonical(output)).or_insert(output);
    }
    let quotient = if first.len() == machine.values().len() {
        minimize(machine)
    } else {
        minimize(&machine.clone().map_outputs(|output| first[&meaning.canonical(output)].clone()))
    };
    let (mut machine, mut image) = quotient.into_parts();
    if let Some(output) = dead_output(&machine, meaning) {
        // The missing transitions are not in use, so they are free to stand for this dead state.
        let null = meaning.canonical(output);
        let respelled =
            machine.clone().map_outputs(|own| if own == output { null.clone() } else { own.clone() });
        let quotient = minimize(&respelled.with_null(null));
        for state in &mut image {
            *state = state.and_then(|state| quotient.image()[state.index()]);
        }
        machine = quotient.into_automaton();
    }
    Minimal { machine, image }
}

/// The output of a state of a total machine that only loops, if missing transitions may stand for it.
fn dead_output(machine: &Machine, meaning: Meaning) -> Option<&Output> {
    let loops = |state: StateId| {
        Class::all(machine.class_count()).all(|class| machine.step(state, class) == Some(state))
    };
    let sinks = StateId::all(machine.state_count()).filter(|&state| machine.is_total() && loops(state));
    sinks.map(|state| machine.output(state)).find(|output| meaning.may_be_missing(output))
}
