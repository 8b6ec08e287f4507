//! Writes four columns, with the start as state 0 on the first line: all three tools agree on that.

use std::borrow::Cow;
use std::io::{self, Write};

use succinct_core::kernel::{Graph, HashSet};
use succinct_core::{Alphabet, Class, Monad, StateId};
use succinct_monads::{Field, WeightedAutomaton};

use super::labels::{escaped, is_special};
use crate::diagnostics::error::cannot_hold;
use crate::io::digits::{push_number, push_word, word_at};
use crate::io::sink::{Sink, Written};
use crate::io::view::View;
use crate::{Automaton, Document, Format, OTHER_LETTER, ReadOption, Setting, note};

const BUFFER: usize = 1 << 17;

/// Writes the symbol table that OpenFst needs for AT&T text over this alphabet.
pub fn write_symbols(alphabet: &Alphabet, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "<eps>\t0")?;
    alphabet.names().zip(1..).try_for_each(|(letter, number)| writeln!(out, "{}\t{number}", escaped(letter)))
}

pub(crate) fn write(document: &Document, sink: &mut Sink) -> Written {
    let alphabet = &document.alphabet;
    sink.check_letters(alphabet, |letter| {
        !letter.is_empty() && !is_special(letter) && !letter.contains(['\n', '\r', '\x0b', '\x0c', '\0'])
    })?;
    let is_for_foma = sink.format == Format::Foma || document.conventions.has_bare_spaces;
    if is_for_foma {
        // Only two equal columns show where such a symbol starts and ends.
        let is_weighted = matches!(document.automaton, Automaton::Weighted(_));
        let is_padded = |letter: &str| letter != " " && letter.trim_ascii() != letter;
        sink.check_letters(alphabet, |letter| {
            (letter == "\t" || !letter.contains('\t')) && !(is_weighted && is_padded(letter))
        })?;
        if alphabet.letter("\t").is_some() {
            sink.notes
                .push("the tab is written as foma writes it, but foma cannot read that back".to_owned());
        }
    } else if alphabet.names().any(|letter| letter.contains([' ', '\t'])) {
        sink.notes.push(note!(
            "spaces and tabs are written as HFST spells them; for foma, use {}",
            Setting::text("output_format", "foma")
        ));
    }
    let spelled = |letter: &str| if is_for_foma { letter.to_owned() } else { escaped(letter) };
    let labels: Vec<String> =
        alphabet.names().map(spelled).map(|label| format!("\t{label}\t{label}")).collect();
    match &document.automaton {
        Automaton::Weighted(automaton) if automaton.monad().field() == Field::RATIONAL => {
            weighted(document, automaton, &labels, sink)
        }
        Automaton::Weighted(_) => Err(cannot_hold(sink.format, "weights in a prime field")),
        _ => acceptor(View::acceptor(document, sink)?, &labels, sink),
    }
}

fn acceptor(view: View, labels: &[String], sink: &mut Sink) -> Written {
    if view.graph.is_empty() {
        return Ok(());
    }
    let speaks = |state: &StateId| !view.graph.edges(*state).is_empty() || view.accepting[state.index()];
    let Some(initial) = view.initial.first().copied().filter(speaks) else {
        sink.notes.push(
            "the start neither accepts nor moves, which AT&T text can only say by an empty file".to_owned(),
        );
        return Ok(());
    };
    view.note_isolated(sink);
    let numbers = view.numbers(Some(initial), !sink.rename, sink);
    // As a rule the numbers are the positions, and then a large automaton is spared a cache miss for each edge.
    let in_order = numbers.iter().copied().eq(0..numbers.len() as u64);
    let number = |state: StateId| if in_order { state.index() as u64 } else { numbers[state.index()] };
    let ends = Vec::from_iter(labels.iter().map(|label| [label.as_bytes(), b"\n", &[0; 8]].concat()));
    let mut buffer = Vec::new();
    for state in [initial].into_iter().chain(view.states().filter(|&state| state != initial)) {
        for edge in view.graph.edges(state) {
            for letter in view.alphabet.members(edge.class) {
                push_number(&mut buffer, number(state));
                buffer.push(b'\t');
                push_number(&mut buffer, number(edge.target));
                let end = &ends[letter.index()];
                match (end.len() - 8, word_at(end, 0)) {
                    (length @ ..=8, Some(word)) => push_word(&mut buffer, word, length),
                    (length, _) => buffer.extend_from_slice(&end[..length]),
                }
            }
        }
        if view.accepting[state.index()] {
            push_number(&mut buffer, number(state));
            buffer.push(b'\n');
        }
        if buffer.len() >= BUFFER {
            sink.out.write_all(&buffer)?;
            buffer.clear();
        }
    }
    Ok(sink.out.write_all(&buffer)?)
}

fn weighted(
    document: &Document,
    automaton: &WeightedAutomaton,
    labels: &[String],
    sink: &mut Sink,
) -> Written {
    sink.notes.push(note!(
        "the weights are rationals, not tropical ones: read the file with {}",
        ReadOption::RationalWeights.on()
    ));
    if automaton.state_count() == 0 {
        return Ok(());
    }
    let mut names = Cow::Borrowed(&document.names);
    let initial = match automaton.initial().terms() {
        [(state, _)] if *automaton.initial() == automaton.monad().unit(*state) => *state,
        _ => {
            sink.notes.push("att needs one initial state of weight 1, so one state is added".to_owned());
            names.to_mut().push(&document.names.unused("start"));
            StateId::new(automaton.state_count())
        }
    };
    // The view only keeps the names; the weights come from the automaton.
    let graph = Cow::Owned(Graph::from_triples(names.len(), automaton.class_count(), std::iter::empty()));
    let accepting = vec![false; names.len()];
    let view = View {
        alphabet: &document.alphabet,
        graph,
        names,
        initial: vec![initial],
        accepting,
        outputs: None,
        is_mealy: false,
    };
    let numbers = view.numbers(Some(initial), !sink.rename, sink);
    let number = |state: StateId| numbers[state.index()].to_string();
    for state in [initial].into_iter().chain(view.states().filter(|&state| state != initial)) {
        let own = if state == initial { automaton.initial().clone() } else { automaton.monad().unit(state) };
        for class in Class::all(automaton.class_count()) {
            for (target, weight) in automaton.step(&own, class).terms() {
                for letter in view.alphabet.members(class) {
                    sink.put([
                        &number(state),
                        "\t",
                        &number(*target),
                        &labels[letter.index()],
                        "\t",
                        &weight.to_string(),
                        "\n",
                    ])?;
                }
            }
        }
        // A letter on no line would count among the others.
        if state == initial && view.alphabet.letter(OTHER_LETTER).is_some() {
            let used: HashSet<Class> = automaton.all_transitions().map(|(_, class, _)| class).collect();
            for class in Class::all(automaton.class_count()).filter(|class| !used.contains(class)) {
                for letter in view.alphabet.members(class) {
                    sink.put([
                        &number(state),
                        "\t",
                        &number(state),
                        &labels[letter.index()],
                        "\tInfinity\n",
                    ])?;
                }
            }
        }
        // A weight of 0 would pass for "final" if the file were read as tropical; Infinity is zero in both.
        let output = automaton.output(&own);
        sink.put([
            &number(state),
            "\t",
            &if output.is_zero() { "Infinity".to_owned() } else { output.to_string() },
            "\n",
        ])?;
    }
    Ok(())
}
