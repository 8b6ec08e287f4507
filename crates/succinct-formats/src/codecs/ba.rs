//! RABIT's and Reduce's .ba: an initial state, lines `label,source->target`, then the accepting states.

use crate::Document;
use crate::diagnostics::error::{Result, malformed};
use crate::diagnostics::note::Notes;
use crate::io::sink::{Sink, Written};
use crate::io::view::View;
use crate::model::draft::Draft;

pub(crate) fn read(text: &str, notes: &mut Notes) -> Result<Document> {
    let mut draft = Draft::default();
    let mut first_accepting = None;
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('%')) {
        let Some((left, target)) = line.split_once("->") else {
            let bracketed = line.starts_with('[') && line.ends_with(']');
            if line.contains(',') && !bracketed {
                return Err(malformed(line, "this transition is cut off: expected `label,source->target`"));
            }
            let state = draft.states.intern(line);
            if draft.initial.is_empty() {
                draft.initial.push(state);
            } else {
                draft.accepting.push(state);
                first_accepting.get_or_insert(line);
            }
            continue;
        };
        if let Some(name) = first_accepting {
            return Err(malformed(
                name,
                "a state stands alone before a transition, but there is one initial state and the accepting ones come last",
            ));
        }
        let (label, source) = left.split_once(',').unwrap_or_default();
        let [label, source, target] = [label, source, target].map(str::trim);
        if [label, source, target].contains(&"")
            || target.contains("->")
            || target.starts_with('[') && !target.contains(']')
        {
            return Err(malformed(line, "expected `label,source->target`"));
        }
        draft.arc(source, label, target);
        if draft.initial.is_empty() {
            draft.initial.push(draft.arcs[0].0);
        }
    }
    if draft.initial.is_empty() {
        return Err(malformed(text, "the file names no state"));
    }
    notes.push(
        "the .ba file is read as an automaton on finite words; a reduction need not keep its Büchi language"
            .to_owned(),
    );
    if draft.accepting.is_empty() {
        draft.accepting = (0..draft.states.len() as u32).collect();
        notes.push("the file lists no accepting state, so every state accepts, as in RABIT".to_owned());
    }
    draft.into_nfa()
}

pub(crate) fn write(document: &Document, sink: &mut Sink) -> Written {
    // RABIT cuts a line at each of these characters.
    let fits = |name: &str| {
        !name.is_empty()
            && name.trim() == name
            && !name.starts_with(['%', '#', '@', '{', '<', '/'])
            && !name.contains(|c: char| ",->".contains(c) || c.is_control())
            && name.starts_with('[') <= name.contains(']')
    };
    let mut view = View::acceptor(document, sink)?;
    sink.check_letters(view.alphabet, |name| fits(name) || name.len() == 1 && "#@{</[".contains(name))?;
    view.fit_names(sink, fits)?;
    let initial = view.initial[0];
    view.note_isolated(sink);
    sink.put([&view.names.get(initial), "\n"])?;
    for state in view.states() {
        let source = view.names.get(state);
        view.arcs(state).try_for_each(|(letter, target)| {
            sink.put([letter, ",", &source, "->", &view.names.get(target), "\n"])
        })?;
    }
    Ok(view.final_states().try_for_each(|state| sink.put([&view.names.get(state), "\n"]))?)
}
