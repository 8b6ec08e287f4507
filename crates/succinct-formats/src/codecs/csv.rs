//! The table of transitions as CSV: a row for each state, and a column for each letter or each input.

use std::borrow::Cow;
use std::io;

use succinct_core::{Class, DistributiveLaw, Letter, StateId, SuccinctAutomaton};

use crate::diagnostics::error::{cannot_hold, within};
use crate::io::sink::{Sink, Written};
use crate::io::view::View;
use crate::{Automaton, Cycles, Document, Output, limits};

/// The characters of one formula. A spreadsheet's cell holds about this many.
const MAX_FORMULA: usize = 30_000;

/// A spreadsheet takes a cell that starts like a formula for one, even in quotes. An apostrophe makes it text.
fn inert(cell: &str) -> Cow<'_, str> {
    let is_active = cell.starts_with(['\t', '\r', '\n', '\''])
        || cell.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']);
    if is_active { format!("'{cell}").into() } else { cell.into() }
}

/// Where the initial arrow and each transition lead, as text.
struct Cells {
    initial: String,
    moves: Vec<Vec<(Class, String)>>,
}

impl Cells {
    fn of_sets(
        document: &Document,
        initial: &[StateId],
        graph: &succinct_core::kernel::Graph,
        has_braces: bool,
    ) -> Self {
        let set = |states: Vec<StateId>| {
            let names = Vec::from_iter(states.into_iter().map(|state| document.names.get(state))).join(", ");
            if has_braces { format!("{{{names}}}") } else { names }
        };
        let row = |state| {
            graph
                .runs(state)
                .map(|(class, run)| (class, set(run.iter().map(|edge| edge.target).collect())))
                .collect()
        };
        Self { initial: set(initial.to_vec()), moves: StateId::all(graph.len()).map(row).collect() }
    }

    fn of_terms<M: DistributiveLaw>(
        automaton: &SuccinctAutomaton<M>,
        spell: impl Fn(&M::Term) -> Option<String>,
    ) -> Option<Self> {
        let row =
            |state| automaton.transitions(state).map(|(class, term)| Some((class, spell(term)?))).collect();
        Some(Self {
            initial: spell(automaton.initial())?,
            moves: StateId::all(automaton.state_count()).map(row).collect::<Option<_>>()?,
        })
    }

    fn new(document: &Document) -> Option<Self> {
        let name = |state: StateId| document.names.get(state).into_owned();
        match &document.automaton {
            Automaton::Dfa(machine) => {
                Some(Self::of_sets(document, machine.initial().as_slice(), machine.graph(), false))
            }
            Automaton::Nfa(nfa) | Automaton::Universal(nfa) => {
                Some(Self::of_sets(document, nfa.initial(), nfa.graph(), true))
            }
            Automaton::Formulas(automaton) => {
                Self::of_terms(automaton, |formula| formula.to_text(MAX_FORMULA, name))
            }
            Automaton::Weighted(automaton) => Self::of_terms(automaton, |vector| {
                Some(
                    Vec::from_iter(
                        vector.terms().iter().map(|(state, weight)| format!("{weight}·{}", name(*state))),
                    )
                    .join(" + "),
                )
            }),
            Automaton::Symmetric(automaton) => {
                let cycles = Cycles::new(automaton.monad(), document.is_mealy()).with_all_inputs();
                Self::of_terms(automaton, |term| {
                    Some(term.parts().map(|(by, state)| cycles.applied(by, &name(state))).unwrap_or_default())
                })
            }
        }
    }
}

pub(crate) fn write(document: &Document, sink: &mut Sink) -> Written {
    let alphabet = &document.alphabet;
    let view = View::machine(document);
    let inputs = document.inputs().filter(|_| view.as_ref().is_some_and(|view| view.is_mealy));
    let columns = inputs.as_ref().unwrap_or(alphabet);
    within(columns.len().saturating_mul(document.state_count()), limits::TRANSITIONS, "cells")
        .map_err(|error| cannot_hold(sink.format, error.message()))?;
    let cells = Cells::new(document)
        .ok_or_else(|| cannot_hold(sink.format, format!("a formula of over {MAX_FORMULA} characters")))?;
    // Quotes keep a cell whole where a spreadsheet parts columns at semicolons.
    let mut table =
        csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(&mut sink.out);
    let mut put = |row: Vec<&str>| {
        table.write_record(row.into_iter().map(|cell| inert(cell).into_owned())).map_err(io::Error::from)
    };
    put(["state", "initial", "output"].into_iter().chain(columns.names()).collect())?;
    for (state, moves) in StateId::all(document.state_count()).zip(&cells.moves) {
        let mut row = vec![Vec::new(); columns.len()];
        for (class, target) in moves {
            for &letter in alphabet.members(*class) {
                match inputs.as_ref().zip(document.pair(letter)) {
                    Some((inputs, (input, output))) => row[inputs.letter(input).map_or(0, Letter::index)]
                        .push(format!("{target} / {output}")),
                    None => row[letter.index()].push(target.clone()),
                }
            }
        }
        // Where the start is a combination of states, the first row spells it.
        let initial = match &view {
            Some(view) => {
                if view.initial.binary_search(&state).is_ok() {
                    "true"
                } else {
                    "false"
                }
            }
            None if state.index() == 0 => &cells.initial,
            None => "",
        };
        let output = Some(document.automaton.output(state))
            .filter(|output| *output != Output::Null && inputs.is_none());
        let output = output.map(|output| output.to_string()).unwrap_or_default();
        let row = Vec::from_iter(row.into_iter().map(|targets| targets.join(", ")));
        put([&*document.names.get(state), initial, &output]
            .into_iter()
            .chain(row.iter().map(String::as_str))
            .collect())?;
    }
    Ok(table.flush()?)
}
