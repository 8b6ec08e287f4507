//! Timbuk's format, for tree automata whose trees are words: one nullary symbol, and the rest unary.

use crate::diagnostics::error::{Result, malformed, unsupported};
use crate::diagnostics::note::Notes;
use crate::escape::quote;
use crate::io::sink::{Sink, Written};
use crate::io::view::View;
use crate::model::draft::Draft;
use crate::model::names::Interner;
use crate::{Document, Names, ReadError};

const KEYWORDS: [&str; 5] = ["Ops", "Automaton", "States", "Final", "Transitions"];

fn tree(part: &str, why: &str) -> ReadError {
    unsupported(part, format!("this is a tree automaton: {why}"))
        .with_help("only automata on words can be read")
}

fn look_up(names: &mut Interner, name: &str, what: &str) -> Result<u32> {
    if name.is_empty() || name.contains(|c: char| c.is_whitespace() || "()".contains(c)) {
        return Err(malformed(name, format!("expected the name of a {what}")));
    }
    Ok(names.intern(name))
}

pub(crate) fn read(text: &str, notes: &mut Notes) -> Result<Document> {
    let (mut draft, mut accepting, mut section) = (Draft::default(), Vec::new(), "");
    let mut lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    while section != "Transitions" {
        let line = lines
            .next()
            .ok_or_else(|| malformed(&text[text.len()..], "the file ends before `Transitions`"))?;
        let mut words = line.split_whitespace().peekable();
        section = words.next_if(|word| KEYWORDS.contains(word)).unwrap_or(section);
        words.next_if(|&word| section == "Final" && word == "States");
        for word in words {
            let (name, arity) =
                word.rsplit_once(':').filter(|(_, arity)| arity.parse::<u64>().is_ok()).unwrap_or((word, ""));
            match (section, arity) {
                ("Ops", "0") | ("Automaton", _) => {}
                ("Ops", "1") => drop(draft.letters.intern(name)),
                ("Ops", "") => return Err(malformed(word, "expected a symbol and its arity, as in `a:1`")),
                ("Ops", _) => return Err(tree(word, "a symbol has several children")),
                ("States", _) => drop(draft.states.intern(name)),
                ("Final", _) => accepting.push(name),
                _ => {
                    return Err(malformed(
                        word,
                        "expected a header line, or `Transitions` on a line of its own",
                    ));
                }
            }
        }
    }
    let listed = [draft.states.len(), draft.letters.len()];
    let mut leaf = None;
    for line in lines {
        let (left, target) =
            line.split_once("->").ok_or_else(|| malformed(line, "expected a rule such as `a(q0) -> q1`"))?;
        let target = look_up(&mut draft.states, target.trim(), "state")?;
        let (symbol, child) = match left.trim().split_once('(') {
            Some((symbol, rest)) => (
                symbol.trim(),
                rest.strip_suffix(')')
                    .ok_or_else(|| malformed(left.trim(), "this parenthesis is never closed"))?
                    .trim(),
            ),
            None => (left.trim(), ""),
        };
        if child.contains(',') {
            return Err(tree(line, "a symbol has several children"));
        } else if !child.is_empty() {
            let source = look_up(&mut draft.states, child, "state")?;
            draft.arcs.push((source, look_up(&mut draft.letters, symbol, "letter")?, target));
        } else if symbol.is_empty() || draft.letters.find(symbol).is_some() {
            return Err(malformed(line, "expected a rule such as `a(q0) -> q1`"));
        } else if *leaf.get_or_insert(symbol) == symbol {
            draft.initial.push(target);
        } else {
            return Err(tree(symbol, "it tells two kinds of leaves apart"));
        }
    }
    draft.accepting =
        accepting.into_iter().map(|name| look_up(&mut draft.states, name, "state")).collect::<Result<_>>()?;
    // libvata takes any name, but one that is missing from a list may be a slip.
    for ((names, what), listed) in
        [(&draft.states, "state"), (&draft.letters, "letter")].into_iter().zip(listed)
    {
        if (1..names.len()).contains(&listed) {
            notes.push(format!("the {what} {} is not in the header", quote(&names.name(listed as u32))));
        }
    }
    if leaf == Some("accept") {
        notes.push("RABIT exports automata reversed, with `accept` as the leaf; the file is read as it stands, from that leaf".to_owned());
    }
    draft.into_nfa()
}

pub(crate) fn write(document: &Document, sink: &mut Sink) -> Written {
    let fits = |name: &str| {
        !name.is_empty()
            && !name.starts_with('#')
            && !name.contains("->")
            && !name.contains(|c: char| c.is_whitespace() || c.is_control() || "(),:".contains(c))
    };
    let mut view = View::acceptor(document, sink)?;
    sink.check_letters(view.alphabet, fits)?;
    view.fit_names(sink, fits)?;
    let leaf = Names::from_iter(view.alphabet.names()).unused("x");
    sink.list("Ops", view.alphabet.names().map(|letter| format!("{letter}:1")).chain([format!("{leaf}:0")]))?;
    sink.put(["\nAutomaton A\n"])?;
    sink.list("States", view.names.iter())?;
    sink.list("Final States", view.final_states().map(|state| view.names.get(state)))?;
    sink.put(["Transitions\n"])?;
    view.initial.iter().try_for_each(|&state| sink.put([&leaf, " -> ", &view.names.get(state), "\n"]))?;
    for state in view.states() {
        let source = view.names.get(state);
        view.arcs(state).try_for_each(|(letter, target)| {
            sink.put([letter, "(", &source, ") -> ", &view.names.get(target), "\n"])
        })?;
    }
    Ok(())
}
