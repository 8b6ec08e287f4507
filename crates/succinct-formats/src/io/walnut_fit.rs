//! A result as its file will hold it. Only Walnut's format needs to know what the input's outputs meant.

use succinct_core::{Nfa, StateId};

use crate::{Automaton, Document, Format, Kind, Meaning, Output};

const DEAD_STATE: &str = "walnut cannot say that a missing transition gives 0, so one state is added";
const ZERO_FOR_NULL: &str = "walnut gives 0 where the input has no output, so read the file as an acceptor";

/// The result with the states that the format needs, and a note on each change. `meaning` is the input's.
pub fn as_written(
    result: Document,
    input: &Document,
    meaning: Meaning,
    format: Format,
) -> (Document, Vec<String>) {
    let fitted = |result: Document| result.fitted(format).unwrap_or((result, Vec::new()));
    let keeps_zero_apart = !meaning.same(&Output::Number(0.into()), &Output::Null);
    if format != Format::Walnut || result.kind() != Kind::Nfa || !keeps_zero_apart {
        return fitted(result);
    }
    let gives_zero = gives_zero(input, meaning);
    // For the empty language, the dead state is also the initial one.
    let (mut file, mut notes) =
        if gives_zero && result.state_count() == 0 { (result, Vec::new()) } else { fitted(result) };
    // Without a choice, the file reads as a machine: 0 in a rejecting state, no output past a missing transition.
    if let Automaton::Nfa(nfa) = file.automaton()
        && nfa.is_deterministic()
    {
        if !gives_zero {
            let rejects = StateId::all(nfa.state_count()).any(|state| !nfa.is_accepting(state));
            notes.extend(rejects.then(|| ZERO_FOR_NULL.to_owned()));
        } else if let Some(total) = with_dead_state(&file) {
            file = total;
            notes.push(DEAD_STATE.to_owned());
        }
    }
    (file, notes)
}

fn gives_zero(input: &Document, meaning: Meaning) -> bool {
    let is_zero = |output: &Output| meaning.same(output, &Output::Number(0.into()));
    let automaton = input.automaton();
    automaton.all_values().chain(automaton.group().map(|group| group.null())).any(is_zero)
}

/// An NFA without a choice, with a state for its missing transitions if it has any.
fn with_dead_state(document: &Document) -> Option<Document> {
    let total = document.completed()?;
    let nfa = Nfa::try_from(total.automaton().clone()).ok()?;
    Some(total.derive(total.alphabet().clone(), Automaton::Nfa(nfa), total.names().clone()))
}
