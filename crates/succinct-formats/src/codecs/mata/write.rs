//! Writes NFA and AFA sections.

use std::borrow::Cow;

use succinct_core::{Alphabet, StateId, SuccinctAutomaton};
use succinct_monads::{Formulas, Gate};

use super::nfa::EPSILON;
use crate::diagnostics::error::cannot_hold;
use crate::escape::quote;
use crate::io::sink::{Sink, Written};
use crate::io::view::View;
use crate::model::bit_vectors::expression::{is_plain, spell};
use crate::{Automaton, Document, Format, Names, Setting, WriteError, note};

fn on_one_line(name: &str) -> bool {
    !name.contains(['\n', '\r', '\0'])
}

pub(crate) fn write(document: &Document, sink: &mut Sink) -> Written {
    match &document.automaton {
        Automaton::Formulas(automaton)
            if sink.format == Format::Mata && !automaton.monad().has_negation() =>
        {
            afa(document, automaton, sink)
        }
        _ => nfa(View::acceptor(document, sink)?, sink),
    }
}

/// Each letter as it stands in a transition.
fn labels<'a>(alphabet: &'a Alphabet, sink: &Sink) -> Result<Vec<Cow<'a, str>>, WriteError> {
    if alphabet.variables().is_some()
        && sink.format == Format::Mata
        && alphabet.names().all(|name| on_one_line(name) && !name.contains('#'))
    {
        return Ok(alphabet.names().map(|formula| format!("({formula})").into()).collect());
    }
    sink.check_letters(alphabet, on_one_line)?;
    // In quotes, the symbol for the empty word is a letter.
    Ok(alphabet
        .names()
        .map(|name| if name == EPSILON { format!("\"{name}\"").into() } else { spell(name) })
        .collect())
}

fn nfa(mut view: View, sink: &mut Sink) -> Written {
    let (labels, vtf) = (labels(view.alphabet, sink)?, sink.format == Format::Vtf);
    let plain_only = sink.rename && !vtf;
    view.fit_names(sink, |name| if plain_only { is_plain(name) } else { on_one_line(name) })?;
    let names: Vec<String> = view.names.iter().map(|name| spell(&name).into_owned()).collect();
    let name = |state: StateId| names[state.index()].as_str();
    let quoted = names.iter().find(|name| name.starts_with('"'));
    if let Some(quoted) = quoted.filter(|_| !vtf) {
        sink.notes.push(note!(
            "Mata itself misreads a quoted state name such as {}; {} numbers the states",
            quoted,
            Setting::switch("rename", true)
        ));
    }
    if vtf {
        sink.put(["@NFA\n"])?;
        sink.list("%Alphabet", &labels)?;
    } else if let Some(variables) = view.alphabet.variables() {
        sink.put(["@NFA-bits\n"])?;
        // Unless they are listed, Mata takes these for states and nodes.
        if variables.iter().any(|name| name.starts_with(['q', 'n'])) {
            sink.list("%Alphabet-enum", variables.iter().map(|name| spell(name)))?;
        } else if !variables.iter().all(|name| name.starts_with('a')) {
            sink.put(["%Alphabet-auto\n"])?;
        }
    } else {
        sink.put(["@NFA-explicit\n"])?;
        if view.has_unused_letter() {
            sink.list("%Alphabet-enum", &labels)
        } else {
            sink.put(["%Alphabet-auto\n"])
        }?;
    }
    if vtf || view.isolated() > 0 || !names.iter().all(|name| name.starts_with('q')) {
        sink.list(if vtf { "%States" } else { "%States-enum" }, &names)?;
    }
    for (key, states) in [("%Initial", view.initial.clone()), ("%Final", view.final_states().collect())] {
        if vtf || !states.is_empty() {
            sink.list(key, states.into_iter().map(name))?;
        }
    }
    for (source, class, target) in view.graph.triples() {
        for letter in view.alphabet.members(class) {
            sink.put([name(source), " ", &labels[letter.index()], " ", name(target), "\n"])?;
        }
    }
    Ok(())
}

fn afa(document: &Document, automaton: &SuccinctAutomaton<Formulas>, sink: &mut Sink) -> Written {
    let alphabet = &document.alphabet;
    let labels = labels(alphabet, sink)?;
    // Letters, states and nodes meet in one formula, so no two may share a name.
    let symbols: Names = alphabet
        .variables()
        .map_or_else(|| alphabet.names().collect(), |variables| variables.iter().collect());
    let is_symbol = |name: &str| {
        alphabet
            .variables()
            .map_or_else(|| alphabet.letter(name).is_some(), |variables| variables.iter().any(|v| v == name))
    };
    let states = sink.names(&document.names, |name| on_one_line(name) && !is_symbol(name))?;
    if let Some(name) = states.iter().find(|name| is_symbol(name)) {
        return Err(cannot_hold(
            sink.format,
            format!("a letter and a state that are both named {}", quote(&name)),
        ));
    }
    let mut stem = "n".to_owned();
    while states
        .iter()
        .chain(symbols.iter())
        .any(|name| name.strip_prefix(&stem).is_some_and(|rest| rest.parse::<u64>().is_ok()))
    {
        stem.push('n');
    }
    let (circuit, roots) = Formulas::circuit(automaton);
    let (mut texts, mut nodes) = (Vec::<String>::new(), Vec::new());
    for (_, gate) in circuit.gates() {
        let inputs: Vec<&str> = gate.inputs().iter().map(|input| texts[input.index()].as_str()).collect();
        texts.push(match gate {
            Gate::Constant(value) => format!("\\{value}"),
            Gate::State(state) => spell(&states.get(*state)).into_owned(),
            _ => {
                nodes.push(inputs.join(if matches!(gate, Gate::And(_)) { " & " } else { " | " }));
                format!("{stem}{}", nodes.len() - 1)
            }
        });
    }
    let spelled = |names: &Names| names.iter().map(|name| spell(&name).into_owned()).collect::<Vec<_>>();
    let (names, node_names) = (spelled(&states), Names::numbered(&stem, nodes.len()));
    sink.put([if alphabet.variables().is_some() { "@AFA-bits\n" } else { "@AFA-explicit\n" }])?;
    sink.list("%Alphabet-enum", spelled(&symbols))?;
    sink.list("%States-enum", &names)?;
    sink.list("%Nodes-enum", node_names.iter())?;
    let rejecting: Vec<String> = names
        .iter()
        .zip(automaton.outputs())
        .filter(|(_, accepts)| !**accepts)
        .map(|(name, _)| format!("!{name}"))
        .collect();
    let accepting = if rejecting.is_empty() { "\\true".to_owned() } else { rejecting.join(" & ") };
    sink.put(["%Initial ", &texts[roots[0].index()], "\n%Final ", &accepting, "\n"])?;
    for (name, formula) in node_names.iter().zip(&nodes) {
        sink.put([&name, " ", formula, "\n"])?;
    }
    for ((state, class, _), root) in automaton.all_transitions().zip(&roots[1..]) {
        for letter in alphabet.members(class) {
            sink.put([
                &names[state.index()],
                " ",
                &labels[letter.index()],
                " & ",
                &texts[root.index()],
                "\n",
            ])?;
        }
    }
    Ok(())
}
