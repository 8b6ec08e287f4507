//! A document as a plain graph, for the writers.

use std::borrow::Cow;

use succinct_core::kernel::{Graph, IndexMap};
use succinct_core::{Alphabet, Class, Letter, StateId};

use super::sink::{Sink, Written};
use crate::{Automaton, Document, Names, Output, WriteError};

/// A document whose transitions lead to single states.
pub(crate) struct View<'a> {
    pub(crate) alphabet: &'a Alphabet,
    pub(crate) graph: Cow<'a, Graph>,
    pub(crate) names: Cow<'a, Names>,
    pub(crate) initial: Vec<StateId>,
    pub(crate) accepting: Vec<bool>,
    /// The output of each state, for a Moore machine that does more than accept and reject.
    pub(crate) outputs: Option<Vec<&'a Output>>,
    /// Whether it is a Mealy machine as tools know them: the letters are pairs, and every path is a trace.
    pub(crate) is_mealy: bool,
}

impl<'a> View<'a> {
    /// A DFA with any outputs, or an NFA.
    pub(crate) fn machine(document: &'a Document) -> Option<Self> {
        let (graph, initial, accepting, outputs) = match &document.automaton {
            Automaton::Nfa(nfa) => (nfa.graph(), nfa.initial().to_vec(), nfa.outputs().to_vec(), None),
            Automaton::Dfa(machine) => {
                let outputs = StateId::all(machine.state_count()).map(|state| machine.output(state));
                let boolean =
                    machine.values().iter().all(|output| matches!(output, Output::Null | Output::Bool(_)));
                let accepting = outputs.clone().map(|output| matches!(output, Output::Bool(true))).collect();
                (
                    machine.graph(),
                    machine.initial().into_iter().collect(),
                    accepting,
                    (!boolean).then(|| outputs.collect()),
                )
            }
            _ => return None,
        };
        let (graph, names) = (Cow::Borrowed(graph), Cow::Borrowed(&document.names));
        let is_mealy = document.is_mealy() && !accepting.contains(&false);
        Some(Self { alphabet: &document.alphabet, graph, names, initial, accepting, outputs, is_mealy })
    }

    /// A DFA that accepts and rejects, or an NFA.
    pub(crate) fn acceptor(document: &'a Document, sink: &Sink) -> Result<Self, WriteError> {
        Self::machine(document)
            .filter(|view| view.outputs.is_none())
            .ok_or_else(|| sink.refuse_kind(document))
    }

    pub(crate) fn states(&self) -> impl ExactSizeIterator<Item = StateId> + Clone + use<> {
        StateId::all(self.graph.len())
    }

    pub(crate) fn final_states(&self) -> impl Iterator<Item = StateId> {
        self.states().filter(|state| self.accepting[state.index()])
    }

    pub(crate) fn fit_names(&mut self, sink: &Sink, fits: impl Fn(&str) -> bool) -> Written {
        if let Cow::Owned(numbered) = sink.names(&self.names, fits)? {
            self.names = Cow::Owned(numbered);
        }
        Ok(())
    }

    /// The transitions of a state, by letter within each class.
    pub(crate) fn arcs(&self, state: StateId) -> impl Iterator<Item = (&'a str, StateId)> {
        let alphabet = self.alphabet;
        self.graph.edges(state).iter().flat_map(move |edge| {
            alphabet.members(edge.class).iter().map(move |&a| (alphabet.name(a), edge.target))
        })
    }

    /// Whether some letter is on no transition.
    pub(crate) fn has_unused_letter(&self) -> bool {
        let mut used = vec![false; self.alphabet.class_count()];
        self.graph.triples().for_each(|(_, class, _)| used[class.index()] = true);
        used.contains(&false)
    }

    /// The states that are not initial, do not accept, and are on no transition.
    pub(crate) fn isolated(&self) -> usize {
        let mut named: Vec<bool> = self
            .graph
            .rows()
            .zip(&self.accepting)
            .map(|(row, &accepts)| accepts || !row.is_empty())
            .collect();
        self.initial.iter().for_each(|state| named[state.index()] = true);
        if named.contains(&false) {
            self.graph.triples().for_each(|(_, _, target)| named[target.index()] = true);
        }
        named.iter().filter(|&&named| !named).count()
    }

    /// Says what a format drops that knows states only by their transitions.
    pub(crate) fn note_isolated(&self, sink: &mut Sink) {
        if let count @ 1.. = self.isolated() {
            sink.notes.push(format!(
                "{} cannot list states that are on no transition, so {count} are left out",
                sink.format
            ));
        }
    }

    /// A number for each state, with 0 for `first` if that is given: the names, if they are such numbers.
    pub(crate) fn numbers(&self, first: Option<StateId>, allow_gaps: bool, sink: &mut Sink) -> Vec<u64> {
        let count = self.graph.len() as u64;
        let number = |name: Cow<str>| {
            name.parse::<u64>()
                .ok()
                .filter(|n| (allow_gaps || *n < count) && *itoa::Buffer::new().format(*n) == *name)
        };
        let named: Option<Vec<u64>> = if self.names.are_indices() {
            Some((0..count).collect())
        } else {
            self.names.iter().map(number).collect()
        };
        named.filter(|numbers| first.is_none_or(|first| numbers[first.index()] == 0)).unwrap_or_else(|| {
            if !sink.rename && !self.names.are_made_up() {
                sink.notes
                    .push(format!("{} numbers its states from 0, so their names are not kept", sink.format));
            }
            let mut numbers: Vec<u64> = (0..count).collect();
            first.into_iter().for_each(|first| numbers[..=first.index()].rotate_left(1));
            numbers
        })
    }
}

/// Gathers the letters that lead to one target, in the order of their first.
pub(crate) fn by_target<T: std::hash::Hash + Eq>(
    alphabet: &Alphabet,
    moves: impl Iterator<Item = (Class, T)>,
) -> IndexMap<T, Vec<Letter>> {
    let mut letters: IndexMap<T, Vec<Letter>> = IndexMap::default();
    moves.for_each(|(class, target)| letters.entry(target).or_default().extend(alphabet.members(class)));
    letters.values_mut().for_each(|letters| letters.sort_unstable());
    letters
}
