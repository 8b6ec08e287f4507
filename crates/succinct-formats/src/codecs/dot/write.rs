//! Writes one statement on each line, as AALpy needs, and no bare number, which AutomataLib's grammar lacks. Kinds
//! that those tools lack come out as a picture.

use succinct_core::kernel::{HashMap, HashSet};
use succinct_core::{Letter, StateId};

use super::labels::decode_entities;
use super::{KIND, LETTERS, NAME, START, STATE, VARIABLES};
use crate::diagnostics::error::cannot_hold;
use crate::escape::quote;
use crate::io::sink::{Sink, Written};
use crate::io::view::{View, by_target};
use crate::model::bit_vectors::guards::Unions;
use crate::model::mealy::split_pair;
use crate::pictures::{self, Label, Picture, Shape};
use crate::{Document, DotKind, Format, Names, Output, Setting, limits, note};

/// Up to this many parallel edges are each written out.
const MAX_PARALLEL: usize = 16;
/// The characters of a tooltip. Graphviz takes no longer string than 16 kB.
const MAX_TOOLTIP: usize = 3000;

/// The characters of a guard that are drawn. The whole of a longer one is in an attribute.
const MAX_GUARD: usize = 120;

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '\n' => escaped.push_str("\\n"),
            '\r' => escaped.push_str("\\r"),
            '"' | '\\' => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}

fn has_entity(text: &str) -> bool {
    text.contains('&') && decode_entities(text) != text
}

/// A label that Graphviz draws as this text. The other tools know no entities, so a lone `&` stays.
fn label(text: &str) -> String {
    let text = if has_entity(text) { text.replace('&', "&amp;") } else { text.to_owned() };
    format!("\"{}\"", escape(&text))
}

/// The value of `label`, and the whole text as a tooltip if the label is only a part of it.
fn with_tooltip(text: &Label) -> String {
    let whole =
        text.whole.as_ref().map(|whole| format!(", tooltip={}", label(&pictures::cut(whole, MAX_TOOLTIP))));
    label(&text.lines.join("\n")) + &whole.unwrap_or_default()
}

/// What AALpy looks for anywhere on a line.
const AALPY_MARKS: [&str; 4] = ["label", "->", "doublecircle", START];

fn json_list<'a>(items: impl IntoIterator<Item = &'a str>) -> String {
    let mut json = serde_json::Value::from_iter(items).to_string();
    for mark in AALPY_MARKS {
        // The second character never belongs to an escape.
        json = json.replace(mark, &format!("{}\\u{:04x}{}", &mark[..1], mark.as_bytes()[1], &mark[2..]));
    }
    // Graphviz takes no single string of more than 16 kB, unless line breaks cut it up.
    let text: Vec<char> = json.chars().collect();
    let lines: Vec<String> = text.chunks(2000).map(|chunk| escape(&String::from_iter(chunk))).collect();
    format!("\"{}\"", lines.join("\\\n"))
}

pub(crate) fn write(document: &Document, sink: &mut Sink) -> Written {
    if document.state_count() > limits::PICTURE {
        sink.notes
            .push(format!("with {} states, the graph is too large to draw well", document.state_count()));
    }
    if let Some(name) = document.names.iter().find(|name| name.contains('\0')) {
        return Err(cannot_hold(sink.format, format!("the state name {}", quote(&name))));
    }
    match View::machine(document)
        .filter(|view| view.alphabet.variables().is_none() || sink.format == Format::Dot)
    {
        Some(view) => machine(&view, sink),
        None if sink.format != Format::Dot => Err(cannot_hold(
            sink.format,
            format!("an automaton of kind {}, or bit-vector letters", document.kind()),
        )),
        None => picture(&crate::pictures::kinds::picture(document), sink),
    }
}

/// Whether every state accepts, and each letter is an input and an output. Unless the document says so
/// itself, no state may have an input twice.
fn is_mealy(view: &View) -> bool {
    let is_pair = |letter: &str| {
        split_pair(letter).is_some_and(|(input, output)| input.trim() == input && output.trim() == output)
    };
    let distinct_inputs = |state| {
        let mut inputs = HashSet::default();
        view.arcs(state).all(|(letter, _)| inputs.insert(split_pair(letter).map(|(input, _)| input)))
    };
    (view.is_mealy || !view.alphabet.is_empty())
        && !view.accepting.contains(&false)
        && view.alphabet.names().all(is_pair)
        && (view.is_mealy || view.states().all(distinct_inputs))
}

fn machine(view: &View, sink: &mut Sink) -> Written {
    let alphabet = view.alphabet;
    let kind = if view.outputs.is_some() {
        DotKind::Moore
    } else if alphabet.variables().is_none() && is_mealy(view) {
        DotKind::Mealy
    } else {
        DotKind::Acceptor
    };
    if let Some(output) = view.outputs.iter().flatten().find(|output| {
        matches!(output, Output::Bool(_))
            || output.to_string().contains(|c: char| c == '\0' || c.is_whitespace() && !" \n\r".contains(c))
    }) {
        return Err(cannot_hold(
            sink.format,
            format!("the output {} among the others", quote(&output.to_string())),
        ));
    }
    let numbered =
        (!view.names.iter().all(|name| is_id(&name))).then(|| Names::numbered("s", view.names.len()));
    let ids = numbered.as_ref().unwrap_or(&view.names);
    sink.put(["digraph automaton {\nrankdir=LR;\n", KIND, "=", kind.name(), ";\n"])?;
    if let Some(variables) = alphabet.variables() {
        sink.put([VARIABLES, "=", &json_list(variables.iter().map(String::as_str)), ";\n"])?;
    } else if view.has_unused_letter() {
        sink.put([LETTERS, "=", &json_list(alphabet.names()), ";\n"])?;
    }
    for state in view.states() {
        let id = ids.get(state);
        sink.put([&id, " [", &node(view, kind, state, &id, sink.format), "];\n"])?;
    }
    match alphabet.variables() {
        Some(_) => guarded_edges(view, ids, sink)?,
        None => edges(view, kind, ids, sink)?,
    }
    // AutomataLib only follows the edges of `__start0`.
    if !view.initial.is_empty() {
        sink.put([START, "0 [label=\"\", shape=none, width=\"0\", height=\"0\"];\n"])?;
    }
    for &state in &view.initial {
        sink.put([START, "0 -> ", &ids.get(state), ";\n"])?;
    }
    note_misreadings(view, kind, sink);
    Ok(sink.put(["}\n"])?)
}

fn is_id(name: &str) -> bool {
    let keywords = ["node", "edge", "graph", "digraph", "subgraph", "strict"];
    name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && name.starts_with(|c: char| !c.is_ascii_digit())
        && !keywords.iter().any(|word| name.eq_ignore_ascii_case(word))
        && !AALPY_MARKS.iter().any(|mark| name.contains(mark))
}

/// Whether every tool takes a text as it stands, in any place of a label.
fn is_simple(text: &str) -> bool {
    text.trim() == text
        && !text.contains(|c: char| c.is_control() || "\"\\{}|<>/".contains(c))
        && !has_entity(text)
        && !AALPY_MARKS.iter().any(|mark| text.contains(mark))
}

/// The attributes of a state's node.
fn node(view: &View, kind: DotKind, state: StateId, id: &str, format: Format) -> String {
    let name = view.names.get(state);
    let output = view
        .outputs
        .as_ref()
        .map(|outputs| outputs[state.index()])
        .filter(|output| **output != Output::Null)
        .map(Output::to_string);
    let shown = if is_simple(&name)
        || format == Format::Dot
            && kind != DotKind::Moore
            && !AALPY_MARKS.iter().any(|mark| name.contains(mark))
    {
        &name
    } else {
        id
    };
    let (text, shape) = match &output {
        Some(output) if format == Format::AutomataLibDot => (format!("{shown} / {output}"), "circle"),
        Some(output) if is_simple(output) => (format!("{shown}|{output}"), "record, style=rounded"),
        // In a record this would need backslashes, which AALpy keeps.
        Some(output) => (format!("{shown}|{output}"), "box, style=rounded"),
        None if kind == DotKind::Moore => (shown.to_owned(), "record, style=rounded"),
        None if kind == DotKind::Acceptor && view.accepting[state.index()] => {
            (shown.to_owned(), "doublecircle")
        }
        None => (shown.to_owned(), "circle"),
    };
    let exact = if !is_simple(&name) || output.as_deref().is_some_and(|output| !is_simple(output)) {
        format!(", {STATE}={}", json_list([&*name].into_iter().chain(output.as_deref())))
    } else if name != id {
        format!(", {NAME}=\"{name}\"")
    } else {
        String::new()
    };
    format!("label={}, shape={shape}{exact}", label(&text))
}

/// One edge for each pair of states, with a formula for its letters.
fn guarded_edges(view: &View, ids: &Names, sink: &mut Sink) -> Written {
    let mut unions = Unions::new(view.alphabet).ok();
    let mut known: HashMap<Vec<Letter>, String> = HashMap::default();
    let mut attributes = |letters: &Vec<Letter>| {
        let names = || letters.iter().map(|&letter| view.alphabet.name(letter).to_owned()).collect();
        let union = unions.as_mut().and_then(|unions| unions.spell(letters));
        let guards: Vec<String> = union.map_or_else(names, |union| vec![union]);
        let whole = guards.join(" | ");
        match pictures::cut(&whole, MAX_GUARD) {
            shown if shown == whole && !has_entity(&whole) => label(&shown),
            shown => format!("{}, {LETTERS}={}", label(&shown), json_list(guards.iter().map(String::as_str))),
        }
    };
    for state in view.states() {
        let moves = view.graph.edges(state).iter().map(|edge| (edge.class, edge.target));
        for (target, letters) in by_target(view.alphabet, moves) {
            let attributes = known.entry(letters).or_insert_with_key(&mut attributes);
            sink.put([&ids.get(state), " -> ", &ids.get(target), " [label=", attributes, "];\n"])?;
        }
    }
    Ok(())
}

fn edges(view: &View, kind: DotKind, ids: &Names, sink: &mut Sink) -> Written {
    let alphabet = view.alphabet;
    let mut has_ranges = false;
    for state in view.states() {
        let moves = view.graph.edges(state).iter().map(|edge| (edge.class, edge.target));
        for (target, letters) in by_target(alphabet, moves) {
            let names = || letters.iter().map(|&letter: &Letter| alphabet.name(letter));
            let edge = [&ids.get(state), " -> ", &ids.get(target), " [label="].concat();
            let together =
                sink.format == Format::Dot && kind != DotKind::Mealy && letters.len() > MAX_PARALLEL;
            has_ranges |= together;
            if together || names().any(|letter| letter.contains('\0')) {
                sink.put([
                    &edge,
                    &with_tooltip(&Label::of_letters(alphabet, &letters, false)),
                    ", ",
                    LETTERS,
                    "=",
                    &json_list(names()),
                    "];\n",
                ])?;
                continue;
            }
            for letter in names() {
                let exact = if has_entity(letter) {
                    format!(", {LETTERS}={}", json_list([letter]))
                } else {
                    String::new()
                };
                sink.put([&edge, &label(letter), &exact, "];\n"])?;
            }
        }
    }
    if has_ranges {
        sink.notes.push(note!(
            "many parallel edges are drawn as one with a range; for AALpy and AutomataLib, use {}",
            Setting::text("output_format", "plain-dot")
        ));
    }
    Ok(())
}

/// Names a letter or an output that the tool which the format is for would read as another.
fn note_misreadings(view: &View, kind: DotKind, sink: &mut Sink) {
    let outputs: Vec<String> = view.outputs.iter().flatten().map(ToString::to_string).collect();
    let letters = view.alphabet.names();
    let parts: Vec<&str> = match kind {
        DotKind::Mealy => letters.filter_map(split_pair).flat_map(<[&str; 2]>::from).collect(),
        _ => letters.chain(outputs.iter().map(String::as_str)).collect(),
    };
    let is_escaped = |text: &str| text.contains(['\\', '\n', '\r', '\0']) || has_entity(text);
    let (tool, misread): (_, &dyn Fn(&str) -> bool) = match sink.format {
        Format::PlainDot => ("AALpy", &|text| {
            let is_padded_number =
                text.len() > 1 && text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit());
            is_escaped(text)
                || is_padded_number
                || text.is_empty()
                || text.contains('"')
                || text.starts_with('{') && text.ends_with('}')
        }),
        Format::AutomataLibDot => ("AutomataLib", &|text| {
            is_escaped(text) || kind != DotKind::Acceptor && (text.is_empty() || text.contains('/'))
        }),
        _ => return,
    };
    if let Some(text) = parts.into_iter().find(|text| misread(text)) {
        sink.notes.push(format!("{tool} has no way to spell {}, and will misread it", quote(text)));
    }
}

pub(crate) fn picture(picture: &Picture, sink: &mut Sink) -> Written {
    sink.put(["digraph automaton {\nrankdir=LR;\n", KIND, "=picture;\n"])?;
    if !picture.legend.is_empty() {
        let lines: String = picture
            .legend
            .iter()
            .map(|entry| format!("{}\\l", escape(&entry.lines.concat().replace('&', "&amp;"))))
            .collect();
        sink.put(["label=\"", &lines, "\";\n"])?;
    }
    for (index, (shape, text)) in picture.nodes.iter().enumerate() {
        let shape = match shape {
            Shape::Start => "none, width=0, height=0",
            Shape::State => "circle",
            Shape::Accepting => "doublecircle",
            Shape::Conjunction => "square, style=filled, fillcolor=black, width=0.15, fixedsize=true",
            Shape::Operator if text.chars().count() > 1 => "circle, width=0.25, margin=0",
            Shape::Operator => "circle, width=0.25, fixedsize=true",
        };
        sink.put(["n", &index.to_string(), " [label=", &label(text), ", shape=", shape, "];\n"])?;
    }
    for (from, to, text) in &picture.edges {
        sink.put([
            "n",
            &from.to_string(),
            " -> n",
            &to.to_string(),
            " [label=",
            &with_tooltip(text),
            "];\n",
        ])?;
    }
    Ok(sink.put(["}\n"])?)
}
