//! The states that a format needs beyond those of an automaton.

use std::borrow::Cow;

use succinct_core::{Class, MooreMachine, Nfa, StateId};

use super::view::View;
use crate::{Automaton, Document, Format, OTHER_LETTER, Output};

impl Document {
    /// A partial DFA with its dead state, so that no transition is missing. `None` for any other document, and for a
    /// Mealy machine, whose missing transitions have no output to give.
    pub fn completed(&self) -> Option<Self> {
        let machine = match &self.automaton {
            Automaton::Dfa(machine) => Cow::Borrowed(machine),
            Automaton::Nfa(nfa) => {
                Cow::Owned(nfa.clone().into_dfa().ok()?.map_outputs(|&accepts| Output::Bool(accepts)))
            }
            _ => return None,
        };
        (!machine.is_total() && !self.is_mealy()).then(|| {
            let mut names = self.names.clone();
            names.push(&names.unused("dead"));
            self.derive(self.alphabet.clone(), Automaton::Dfa(machine.completed()), names)
        })
    }

    /// The document with the states added that a format needs, if it needs any, and a note on each.
    ///
    /// [`write`](crate::write) does this by itself. Call it to learn how many states the file will have.
    pub fn fitted(&self, format: Format) -> Option<(Self, Vec<String>)> {
        let mut fitted: Option<(Self, Vec<String>)> = None;
        for step in [with_dead_state, with_start, with_accepting_state, with_unused_letters] {
            let current = fitted.as_ref().map_or(self, |(document, _)| document);
            if let Some(Addition { automaton, stem, why }) = step(current, format) {
                let mut names = current.names.clone();
                names.push(&names.unused(stem));
                let document = current.derive(current.alphabet.clone(), automaton, names);
                let mut notes = fitted.map(|(_, notes)| notes).unwrap_or_default();
                notes.push(format!("{why}, so one state is added"));
                fitted = Some((document, notes));
            }
        }
        fitted
    }
}

/// An automaton with one more state, the last.
struct Addition {
    automaton: Automaton,
    stem: &'static str,
    why: String,
}

fn with_dead_state(Document { automaton, .. }: &Document, format: Format) -> Option<Addition> {
    let Automaton::Dfa(machine) = automaton else { return None };
    (automaton.omits_zero() && !matches!(format, Format::Json | Format::Svg | Format::Tikz)).then(|| {
        Addition {
            automaton: Automaton::Dfa(machine.with_null(Output::Null)),
            stem: "dead",
            why: format!("{format} cannot say that a missing transition gives 0"),
        }
    })
}

fn with_start(Document { automaton, .. }: &Document, format: Format) -> Option<Addition> {
    let count = match automaton {
        Automaton::Dfa(machine) => usize::from(machine.initial().is_some()),
        Automaton::Nfa(nfa) => nfa.initial().len(),
        _ => return None,
    };
    let is_needed =
        if count == 0 { format.needs_initial_state() } else { count > 1 && format.has_one_initial_state() };
    if !is_needed {
        return None;
    }
    let automaton = match automaton {
        Automaton::Nfa(nfa) => Automaton::Nfa(nfa.with_start()),
        Automaton::Dfa(machine) => Automaton::Dfa(extended(
            machine,
            machine.null().clone(),
            Some(StateId::new(machine.state_count())),
        )),
        _ => return None,
    };
    Some(Addition {
        automaton,
        stem: "start",
        why: format!("{format} needs exactly one initial state and there are {count}"),
    })
}

fn with_accepting_state(Document { automaton, .. }: &Document, format: Format) -> Option<Addition> {
    let accept = Output::Bool(true);
    let automaton = match automaton {
        _ if format != Format::Ba => return None,
        Automaton::Nfa(nfa) if nfa.accepting().next().is_none() => {
            Automaton::Nfa(nfa.union(&Nfa::new(0, vec![true], [], []).expect("it has no transitions")))
        }
        Automaton::Dfa(machine)
            if StateId::all(machine.state_count()).all(|q| *machine.output(q) != accept) =>
        {
            Automaton::Dfa(extended(machine, accept, machine.initial()))
        }
        _ => return None,
    };
    Some(Addition {
        automaton,
        stem: "accept",
        why: "without an accepting state a .ba file accepts everything".to_owned(),
    })
}

/// AT&T text knows a letter only from its transitions, and one that has none would count among "any other letter".
fn with_unused_letters(document: &Document, format: Format) -> Option<Addition> {
    let other =
        document.alphabet.letter(OTHER_LETTER).filter(|_| matches!(format, Format::Att | Format::Foma))?;
    let view = View::machine(document).filter(|view| view.outputs.is_none())?;
    let mut unused = vec![true; view.graph.classes()];
    for (_, class, _) in view.graph.triples() {
        unused[class.index()] = false;
    }
    let start = *view
        .initial
        .first()
        .filter(|_| !unused[document.alphabet.class_of(other).index()] && unused.contains(&true))?;
    let dead = StateId::new(view.graph.len());
    let added =
        Class::all(unused.len()).filter(|class| unused[class.index()]).map(|class| (start, class, dead));
    let nfa = Nfa::new(
        unused.len(),
        [&view.accepting[..], &[false]].concat(),
        [start],
        view.graph.triples().chain(added),
    );
    let nfa = nfa.expect("the states exist");
    Some(Addition {
        automaton: match document.automaton {
            Automaton::Dfa(_) => nfa.into_dfa().map_or_else(Automaton::Nfa, Automaton::from),
            _ => Automaton::Nfa(nfa),
        },
        stem: "dead",
        why: "a letter on no transition would count as \"any other letter\"".to_owned(),
    })
}

/// The machine with one more state, which is on no transition.
fn extended(
    machine: &MooreMachine<Output>,
    output: Output,
    initial: Option<StateId>,
) -> MooreMachine<Output> {
    let outputs =
        StateId::all(machine.state_count()).map(|state| machine.output(state).clone()).chain([output]);
    MooreMachine::new(
        machine.class_count(),
        machine.null().clone(),
        outputs,
        initial,
        machine.graph().triples(),
    )
    .expect("the transitions are those of a machine")
}
