//! Writes one statement on each line, as AALpy needs. Kinds that those tools lack come out as a picture.

use succinct_core::Letter;
use succinct_core::kernel::HashSet;

use super::{KIND, LETTERS, NAME, START};
use crate::error::{cannot_hold, quote};
use crate::pictures::{self, Picture, Shape};
use crate::shared::view::{Sink, View, Written, by_target};
use crate::{Document, DotKind, Format, Names, Output, limits};

/// Up to this many parallel edges are each written out.
const MAX_PARALLEL: usize = 16;

fn escape(text: &str, also: &str) -> String {
    let mut escaped = String::new();
    for c in text.chars() {
        match c {
            '\n' => escaped.push_str("\\n"),
            '\r' => escaped.push_str("\\r"),
            _ if c == '"' || c == '\\' || also.contains(c) => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", escape(text, ""))
}

fn json_list<'a>(letters: impl Iterator<Item = &'a str>) -> String {
    // Graphviz takes no single string of more than 16 kB, unless line breaks cut it up.
    let text: Vec<char> = serde_json::Value::from_iter(letters).to_string().chars().collect();
    format!(
        "\"{}\"",
        text.chunks(2000).map(|chunk| escape(&String::from_iter(chunk), "")).collect::<Vec<_>>().join("\\\n")
    )
}

pub(crate) fn write(document: &Document, sink: &mut Sink) -> Written {
    if document.state_count() > limits::PICTURE {
        sink.notes
            .push(format!("with {} states, the graph is too large to draw well", document.state_count()));
    }
    if let Some(name) = document.names.iter().find(|name| name.contains('\0')) {
        return Err(cannot_hold(sink.format, format!("the state name {}", quote(&name))));
    }
    match View::machine(document).filter(|view| view.alphabet.variables().is_none()) {
        Some(view) => machine(&view, sink),
        None if sink.format == Format::PlainDot => Err(cannot_hold(
            sink.format,
            format!("an automaton of kind {}, or bit-vector letters", document.kind()),
        )),
        None => picture(&crate::kinds::picture(document), sink),
    }
}

/// Whether every state accepts, and each letter is an input and an output that no state has twice.
fn is_mealy(view: &View) -> bool {
    let is_pair = |letter: &str| {
        letter.split_once('/').is_some_and(|(input, output)| input.trim() == input && output.trim() == output)
    };
    let distinct_inputs = |state| {
        let mut inputs = HashSet::default();
        view.arcs(state).all(|(letter, _)| inputs.insert(letter.split('/').next()))
    };
    !view.alphabet.is_empty()
        && !view.accepting.contains(&false)
        && view.alphabet.names().all(is_pair)
        && view.states().all(distinct_inputs)
}

fn machine(view: &View, sink: &mut Sink) -> Written {
    let alphabet = view.alphabet;
    let kind = if view.outputs.is_some() {
        DotKind::Moore
    } else if is_mealy(view) {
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
    let keyword = |name: &str| {
        ["node", "edge", "graph", "digraph", "subgraph", "strict"]
            .iter()
            .any(|word| name.eq_ignore_ascii_case(word))
    };
    let is_id = |name: &str| {
        let word = name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
            && name.starts_with(|c: char| !c.is_ascii_digit());
        (word || name.parse::<u64>().is_ok() && !name.starts_with('+'))
            && !keyword(name)
            && !name.starts_with(START)
    };
    let numbered =
        (!view.names.iter().all(|name| is_id(&name))).then(|| Names::numbered("s", view.names.len()));
    let ids = numbered.as_ref().unwrap_or(&view.names);
    sink.put(["digraph automaton {\nrankdir=LR;\n", KIND, "=", kind.name(), ";\n"])?;
    if view.has_unused_letter() {
        sink.put([LETTERS, "=", &json_list(alphabet.names()), ";\n"])?;
    }
    for state in view.states() {
        let name = view.names.get(state);
        let field = |text: &str| escape(text, "{}|<> ");
        let (label, shape) = match view.outputs.as_ref().map(|outputs| outputs[state.index()]) {
            Some(Output::Null) => (field(&name), "record, style=rounded"),
            Some(output) => {
                (format!("{}|{}", field(&name), field(&output.to_string())), "record, style=rounded")
            }
            None => (
                escape(&name, ""),
                if kind == DotKind::Acceptor && view.accepting[state.index()] {
                    "doublecircle"
                } else {
                    "circle"
                },
            ),
        };
        let own_name = if numbered.is_some() { format!(", {NAME}={}", quoted(&name)) } else { String::new() };
        sink.put([&ids.get(state), " [label=\"", &label, "\", shape=", shape, &own_name, "];\n"])?;
    }
    let mut ranged = false;
    for state in view.states() {
        for (target, letters) in
            by_target(alphabet, view.graph.edges(state).iter().map(|edge| (edge.class, edge.target)))
        {
            let names = || letters.iter().map(|&letter: &Letter| alphabet.name(letter));
            let edge = [&ids.get(state), " -> ", &ids.get(target), " [label="].concat();
            let together =
                sink.format == Format::Dot && kind != DotKind::Mealy && letters.len() > MAX_PARALLEL;
            ranged |= together;
            if together || names().any(|letter| letter.contains('\0')) {
                sink.put([
                    &edge,
                    &quoted(&pictures::letters(alphabet, &letters)),
                    ", ",
                    LETTERS,
                    "=",
                    &json_list(names()),
                    "];\n",
                ])?;
            } else {
                names().try_for_each(|letter| sink.put([&edge, &quoted(letter), "];\n"]))?;
            }
        }
    }
    if ranged {
        sink.notes.push("many parallel edges are drawn as one with a range; for AALpy and AutomataLib, use --output-format plain-dot".to_owned());
    }
    for (index, &state) in view.initial.iter().enumerate() {
        let marker = format!("{START}{index}");
        sink.put([
            &marker,
            " [label=\"\", shape=none, width=0, height=0];\n",
            &marker,
            " -> ",
            &ids.get(state),
            ";\n",
        ])?;
    }
    Ok(sink.put(["}\n"])?)
}

pub(crate) fn picture(picture: &Picture, sink: &mut Sink) -> Written {
    sink.put(["digraph automaton {\nrankdir=LR;\n", KIND, "=picture;\n"])?;
    for (index, (shape, label)) in picture.nodes.iter().enumerate() {
        let shape = match shape {
            Shape::Start => "none, width=0, height=0",
            Shape::State => "circle",
            Shape::Accepting => "doublecircle",
            Shape::Conjunction => "square, style=filled, fillcolor=black, width=0.15, fixedsize=true",
            Shape::Operator if label.chars().count() > 1 => "circle, width=0.25, margin=0",
            Shape::Operator => "circle, width=0.25, fixedsize=true",
        };
        sink.put(["n", &index.to_string(), " [label=", &quoted(label), ", shape=", shape, "];\n"])?;
    }
    for (from, to, label) in &picture.edges {
        sink.put(["n", &from.to_string(), " -> n", &to.to_string(), " [label=", &quoted(label), "];\n"])?;
    }
    Ok(sink.put(["}\n"])?)
}
