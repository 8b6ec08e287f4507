//! Nondeterministic and universal automata.

use succinct_core::{Nfa, StateId};

use crate::codecs::json::{File, Json, Writer, join};
use crate::diagnostics::error::Result;
use crate::io::sink::Written;
use crate::{Automaton, Document};

pub(super) fn read(mut file: File, kind: fn(Nfa) -> Automaton) -> Result<Document> {
    file.add_arcs(Json::list)?;
    file.draft.accepting =
        (0..).zip(file.accepting()?).filter(|state| state.1).map(|state| state.0).collect();
    let (alphabet, names, nfa) = file.draft.into_parts()?;
    Ok(Document::from_parts(alphabet, kind(nfa), names))
}

pub(super) fn write(nfa: &Nfa, writer: &mut Writer) -> Written {
    let names = writer.names.clone();
    let name = |state: StateId| names[state.index()].as_str();
    let moves = |state| {
        let runs = nfa.graph().runs(state);
        runs.map(|(class, run)| (class, join("[", run.iter().map(|edge| name(edge.target)), "]").into()))
            .collect()
    };
    let initial = join("[", nfa.initial().iter().copied().map(name), "]");
    writer.body(|state| nfa.is_accepting(state).to_string(), &initial, moves)
}
