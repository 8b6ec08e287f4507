//! Writes finite automata in either layout, and Moore and Mealy machines in the older one.

use std::io::Write;

use succinct_core::StateId;

use crate::diagnostics::error::cannot_hold;
use crate::escape::quote;
use crate::io::sink::{Sink, Written};
use crate::io::view::View;
use crate::model::mealy::split_pair;
use crate::pictures::svg::escape_xml;
use crate::{Document, Format, Output};

const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

fn is_text(text: &str) -> bool {
    !text.contains(|c: char| c.is_control() || c == '\u{fffe}' || c == '\u{ffff}')
}

/// States stand on a grid, eight in a row.
fn position(state: StateId) -> String {
    format!(
        "<x>{}.0</x><y>{}.0</y>",
        80 + 140 * (state.index() % 8),
        80 + 140 * (state.index() / 8) + 40 * (state.index() % 2)
    )
}

pub(crate) fn write(document: &Document, sink: &mut Sink) -> Written {
    let eighth = sink.format == Format::Jflap8;
    let mut view = View::machine(document)
        .filter(|view| !eighth || view.outputs.is_none())
        .ok_or_else(|| sink.refuse_kind(document))?;
    // JFLAP reads a longer label as a word, and `[` as the start of a range.
    let is_mealy = view.is_mealy && !eighth;
    sink.check_letters(view.alphabet, |letter| {
        let read = split_pair(letter).filter(|_| is_mealy).map_or(letter, |(input, _)| input);
        read.chars().count() == 1 && (read != "[" || is_mealy) && is_text(letter)
    })?;
    if let Some(output) = view
        .outputs
        .iter()
        .flatten()
        .find(|output| matches!(output, Output::Bool(_)) || !is_text(&output.to_string()))
    {
        return Err(cannot_hold(sink.format, format!("the output {}", quote(&output.to_string()))));
    }
    view.fit_names(sink, is_text)?;

    sink.put([DECLARATION])?;
    if eighth { write_eighth(&view, sink) } else { write_seventh(&view, sink) }
}

fn write_seventh(view: &View, sink: &mut Sink) -> Written {
    let kind = match view.outputs {
        Some(_) => "moore",
        None if view.is_mealy => "mealy",
        None => "fa",
    };
    sink.put(["<structure>\n<type>", kind, "</type>\n<automaton>\n"])?;
    let output = |state: StateId, tag: &str| match view.outputs.as_ref().map(|outputs| outputs[state.index()])
    {
        None | Some(Output::Null) => String::new(),
        Some(output) => format!("<{tag}>{}</{tag}>", escape_xml(&output.to_string())),
    };
    for state in view.states() {
        let initial = if view.initial.contains(&state) { "<initial/>" } else { "" };
        let accepting = if view.accepting[state.index()] && !view.is_mealy { "<final/>" } else { "" };
        let (id, name) = (state.index(), escape_xml(&view.names.get(state)));
        writeln!(
            sink.out,
            "  <state id=\"{id}\" name=\"{name}\">{}{initial}{accepting}{}</state>",
            position(state),
            output(state, "output")
        )?;
    }
    for state in view.states() {
        for (letter, target) in view.arcs(state) {
            let (read, transout) = match split_pair(letter).filter(|_| view.is_mealy) {
                Some((input, output)) => (input, format!("<transout>{}</transout>", escape_xml(output))),
                None => (letter, output(target, "transout")),
            };
            let (from, to, read) = (state.index(), target.index(), escape_xml(read));
            writeln!(
                sink.out,
                "  <transition><from>{from}</from><to>{to}</to><read>{read}</read>{transout}</transition>"
            )?;
        }
    }
    Ok(sink.put(["</automaton>\n</structure>\n"])?)
}

fn write_eighth(view: &View, sink: &mut Sink) -> Written {
    let state = |tag: &str, state: StateId| {
        format!(
            "<{tag}><name>{}</name><id>{}</id></{tag}>",
            escape_xml(&view.names.get(state)),
            state.index()
        )
    };
    sink.put(["<structure type=\"editor_panel\">\n<structure type=\"transition_graph\">\n<structure mode=\"Default mode\" type=\"fsa\">\n"])?;
    let mut part = |name: &str, items: &mut dyn Iterator<Item = String>| -> Written {
        sink.put(["  <structure type=\"", name, "\">\n"])?;
        for item in items {
            sink.put(["    ", &item, "\n"])?;
        }
        Ok(sink.put(["  </structure>\n"])?)
    };
    part(
        "input_alph",
        &mut view.alphabet.names().map(|letter| format!("<symbol>{}</symbol>", escape_xml(letter))),
    )?;
    part("state_set", &mut view.states().map(|q| state("state", q)))?;
    part("final_states", &mut view.final_states().map(|q| state("state", q)))?;
    let transition = |from, (letter, to)| {
        format!(
            "<fsa_trans><input>{}</input>{}{}</fsa_trans>",
            escape_xml(letter),
            state("from", from),
            state("to", to)
        )
    };
    part(
        "transition_set",
        &mut view.states().flat_map(|from| view.arcs(from).map(move |arc| transition(from, arc))),
    )?;
    part("start_state", &mut view.initial.iter().map(|&q| state("state", q)))?;
    sink.put(["</structure>\n<state_point_map>\n"])?;
    for state in view.states() {
        writeln!(
            sink.out,
            "  <state_point><state>{}</state><point>{}</point></state_point>",
            state.index(),
            position(state)
        )?;
    }
    Ok(sink.put(["</state_point_map>\n<control_point_map/>\n</structure>\n<state_label_map/>\n<note_map/>\n</structure>\n"])?)
}
