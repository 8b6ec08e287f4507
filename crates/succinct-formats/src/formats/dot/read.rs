//! What a DOT graph stands for. Nothing in the format says so, so the kind is inferred.

use super::START;
use super::lexer::{Token, entities, unescape};
use super::parser::{Attributes, Digraph, parse};
use crate::error::{Result, ambiguous, malformed, quote, unsupported};
use crate::shared::draft::Draft;
use crate::{Cause, Document, DotKind, Output, ReadError, ReadOption, ReadOptions};

const SAY_KIND: &str = "use --dot-kind acceptor, moore or mealy";
const RECORD_ESCAPES: &str = "{}|<> ";

fn shape<'a>(node: &Attributes<'a>) -> &'a str {
    node.shape.map_or("", Token::raw)
}

fn accepts(node: &Attributes) -> bool {
    shape(node) == "doublecircle" || node.peripheries.is_some_and(|count| count.raw() == "2")
}

/// The output in a label `name / output` or in a record `{ name | output }`.
fn node_output(node: &Attributes) -> Option<String> {
    let raw = node.label?.raw();
    let mut escaped = false;
    let bar = raw.find(|c: char| {
        let plain = !std::mem::take(&mut escaped);
        escaped = plain && c == '\\';
        plain && c == '|'
    });
    match bar {
        Some(bar) if shape(node).ends_with("record") || !raw.contains('/') => {
            let field = &raw.trim_end()[bar + 1..];
            let field = if raw.trim_start().starts_with('{') {
                field.strip_suffix('}').unwrap_or(field)
            } else {
                field
            };
            // A space at the end stays if it is escaped.
            let backslashes = field.trim_end().chars().rev().take_while(|&c| c == '\\').count();
            let field = if backslashes % 2 == 1 {
                raw[bar + 1..].get(..field.trim_end().len() + 1).unwrap_or(field)
            } else {
                field.trim_end()
            };
            Some(unescape(field.trim_start(), RECORD_ESCAPES))
        }
        _ if shape(node).ends_with("record") => None,
        _ => Some(node.label?.text().split_once('/')?.1.trim().to_owned()),
    }
}

/// The letters `input/output` of a Mealy edge.
fn mealy_letters(label: Token) -> Option<Vec<String>> {
    if let Some((inputs, rest)) =
        label.html().and_then(|html| html.split_once("<br").or(html.split_once("<BR")))
    {
        let output = entities(rest.split_once('>')?.1);
        return Some(inputs.split('|').map(|input| format!("{}/{output}", entities(input))).collect());
    }
    let text = label.text();
    let (input, output) = text.split_once('/')?;
    Some(vec![format!("{}/{}", input.trim(), output.trim())])
}

fn listed(letters: Token) -> Result<Vec<String>> {
    serde_json::from_str(&letters.text()).map_err(|_| malformed(letters.0, "expected a JSON list of letters"))
}

fn infer(states: &[&Attributes], labels: &[Token], notes: &mut Vec<String>) -> Result<DotKind> {
    let is_stochastic = |label: &Token| {
        label.raw().rsplit_once(':').is_some_and(|(_, chance)| {
            chance.contains('.') && chance.parse::<succinct_monads::Weight>().is_ok()
        })
    };
    let slashed = labels.iter().filter(|&&label| mealy_letters(label).is_some()).count();
    if states.iter().any(|node| accepts(node)) {
        Ok(DotKind::Acceptor)
    } else if !labels.is_empty() && labels.iter().all(is_stochastic) {
        Err(ambiguous(
            labels[0].0,
            "the labels end in probabilities, and stochastic machines cannot be read",
            "if they are part of the letters, use --dot-kind",
        )
        .settled_by(&[ReadOption::DotKind]))
    } else if !states.is_empty() && states.iter().all(|node| node_output(node).is_some()) {
        Ok(DotKind::Moore)
    } else if let Some(label) = states
        .iter()
        .find(|node| node_output(node).is_some())
        .and_then(|node| node.label)
        .filter(|_| slashed == 0)
    {
        Err(ambiguous(
            label.0,
            "this node has an output, as in a Moore machine, but others have none",
            SAY_KIND,
        )
        .settled_by(&[ReadOption::DotKind]))
    } else if slashed == 0 {
        notes
            .push("no node is a double circle or has an output, so the automaton accepts nothing".to_owned());
        Ok(DotKind::Acceptor)
    } else if let Some(label) = labels.iter().find(|&&label| mealy_letters(label).is_none()) {
        Err(ambiguous(
            label.0,
            "this edge has no output, but others have one, as in a Mealy machine",
            SAY_KIND,
        )
        .settled_by(&[ReadOption::DotKind]))
    } else {
        Ok(DotKind::Mealy)
    }
}

pub(crate) fn read(text: &str, options: &ReadOptions, notes: &mut Vec<String>) -> Result<Document> {
    let Digraph { attributes, nodes, edges } = parse(text)?;
    let own_kind = attributes
        .kind
        .map(|kind| {
            kind.raw().parse::<DotKind>().map_err(|_| {
                unsupported(kind.0, "this file is only a picture")
                    .with_help("read the automaton from its JSON file")
            })
        })
        .transpose()?;
    // Besides `__start0`, an invisible node that only has edges without labels marks the start.
    let mut is_marker: Vec<bool> = nodes
        .values()
        .map(|(_, node)| ["none", "point", "plaintext", "plain"].contains(&shape(node)))
        .collect();
    for (from, to, _, edge) in &edges {
        is_marker[*from] &= edge.label.is_none_or(|label| label.raw().is_empty());
        is_marker[*to] = false;
    }
    let mut draft = Draft::default();
    let (mut states, mut ids) = (Vec::new(), Vec::new());
    for ((id, (token, node)), is_marker) in nodes.iter().zip(is_marker) {
        let state = (!is_marker && !id.starts_with(START))
            .then(|| draft.states.intern(&node.name.map_or_else(|| id.clone(), Token::text)));
        if state.is_some_and(|state| state as usize != states.len()) {
            return Err(malformed(token.0, "this node has the name of another"));
        }
        states.extend(state.map(|_| node));
        ids.push(state);
    }
    let mut arcs = Vec::new();
    for (from, to, arrow, edge) in &edges {
        let target = ids[*to].ok_or_else(|| malformed(arrow.0, "this edge leads to a start marker"))?;
        match (ids[*from], edge.label.filter(|label| !label.raw().is_empty() || own_kind.is_some())) {
            (None, _) => draft.initial.push(target),
            (Some(source), Some(label)) => arcs.push((source, label, edge.letters, target)),
            (Some(source), None) if options.epsilon.as_deref() == Some("") => {
                draft.epsilon.push((source, target))
            }
            (Some(_), None) => {
                return Err(ambiguous(
                    arrow.0,
                    "this edge has no label",
                    "if it is an epsilon move, use --epsilon ''",
                )
                .settled_by(&[ReadOption::Epsilon]));
            }
        }
    }
    if let Some(start) = &options.start {
        draft.initial = vec![draft.states.find(start).ok_or_else(|| {
            ReadError::new(Cause::Malformed, format!("there is no node {} to start in", quote(start)))
        })?];
    } else if let Some((_, (first, _))) =
        nodes.first().filter(|_| draft.initial.is_empty() && own_kind.is_none())
    {
        return Err(ambiguous(
            first.0,
            "no edge from `__start0` marks the initial state",
            "name it with --start",
        )
        .settled_by(&[ReadOption::Start]));
    }
    let labels: Vec<Token> = arcs.iter().map(|arc| arc.1).collect();
    let kind = options.dot_kind.or(own_kind).map_or_else(|| infer(&states, &labels, notes), Ok)?;
    attributes
        .letters
        .map(listed)
        .transpose()?
        .iter()
        .flatten()
        .for_each(|letter| _ = draft.letters.intern(letter));
    for (source, label, letters, target) in arcs {
        let letters = match (letters, kind) {
            (Some(letters), _) => listed(letters)?,
            (None, DotKind::Mealy) => {
                mealy_letters(label).ok_or_else(|| malformed(label.0, "expected `input/output`"))?
            }
            (None, _) => vec![label.text()],
        };
        for letter in letters {
            if options.epsilon.as_ref().is_some_and(|epsilon| *epsilon == letter && letter != "none") {
                draft.epsilon.push((source, target));
            } else {
                draft.arcs.push((source, draft.letters.intern(&letter), target));
            }
        }
    }
    if own_kind.is_none() {
        note_doubtful_letters(&draft, kind, options, notes);
    }
    if kind == DotKind::Moore {
        return draft.into_moore(
            states
                .iter()
                .map(|node| node_output(node).map_or(Output::Null, |text| Output::from_text(&text)))
                .collect(),
        );
    }
    draft.accepting = (0..)
        .zip(&states)
        .filter(|(_, node)| kind == DotKind::Mealy || accepts(node))
        .map(|(state, _)| state)
        .collect();
    draft.into_acceptor()
}

fn note_doubtful_letters(draft: &Draft, kind: DotKind, options: &ReadOptions, notes: &mut Vec<String>) {
    if kind == DotKind::Mealy {
        notes.push(
            "the Mealy machine is read as the language of its traces, over letters `input/output`".to_owned(),
        );
        return;
    }
    if let Some(letter) = ["ε", "λ", "ϵ", "eps", "epsilon"]
        .iter()
        .find(|letter| options.epsilon.is_none() && draft.letters.find(letter).is_some())
    {
        notes.push(format!("`{letter}` is read as a letter; --epsilon {letter} makes it the empty word"));
    }
    if let Some(letter) = draft
        .letters
        .names()
        .iter()
        .find(|letter| letter.len() > 1 && letter.split(',').all(|part| part.trim().chars().count() == 1))
    {
        notes.push(format!(
            "the label {} is read as one letter; a choice needs an edge for each letter",
            quote(&letter)
        ));
    }
}
