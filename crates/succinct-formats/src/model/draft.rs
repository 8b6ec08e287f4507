//! An automaton as a reader collects it, and its way to a [`Document`]: epsilon removal and letter classes.

use succinct_core::kernel::{Graph, HashMap, IndexSet, Table, mix};
use succinct_core::{Alphabet, Letter, MooreMachine, Nfa, StateId};

use super::bit_vectors::guards::Guards;
use super::names::{Interner, natural};
use crate::diagnostics::error::{Result, within};
use crate::escape::quote;
use crate::{Automaton, Cause, Document, GateId, Names, Output, ReadError, limits};

/// A source, a letter, and a target: a state, or the number of a combination.
pub(crate) type Arc = (u32, u32, u32);

pub(crate) fn state(id: u32) -> StateId {
    StateId::new(id as usize)
}

#[derive(Debug, Default)]
pub(crate) struct Draft {
    pub(crate) states: Interner,
    /// The names, for a reader that numbers the states itself.
    pub(crate) numbered: Option<Names>,
    pub(crate) letters: Interner,
    /// Whether the letters stay in the order in which they came. Otherwise they are sorted.
    pub(crate) ordered: bool,
    pub(crate) variables: Option<Vec<String>>,
    pub(crate) arcs: Vec<Arc>,
    pub(crate) epsilon: Vec<(u32, u32)>,
    pub(crate) initial: Vec<u32>,
    pub(crate) accepting: Vec<u32>,
    /// For a reader that has a flag for each state: more states that accept.
    pub(crate) accepts: Vec<bool>,
}

impl Draft {
    pub(crate) fn arc(&mut self, source: &str, letter: &str, target: &str) {
        let arc = (self.states.intern(source), self.letters.intern(letter), self.states.intern(target));
        self.arcs.push(arc);
    }

    /// Checks that there is room for more transitions, before a reader spells them out.
    pub(crate) fn reserve(&self, more: usize) -> Result<()> {
        within(self.arcs.len().saturating_add(more), limits::TRANSITIONS, "transitions")
    }

    /// For arcs that have the position of a guard in place of a letter: gives each the letters within its guard.
    pub(crate) fn split_guards(&mut self, guards: &Guards, gates: &[GateId]) -> Result<()> {
        let split = guards.split(gates)?;
        for letter in guards.spell(gates, &split)? {
            self.letters.intern(&letter);
        }
        let arcs = std::mem::take(&mut self.arcs);
        self.reserve(arcs.iter().map(|arc| split.within.row(arc.1 as usize).len()).sum())?;
        for (source, guard, target) in arcs {
            self.arcs.extend(split.within.row(guard as usize).iter().map(|&letter| (source, letter, target)));
        }
        self.ordered = true;
        self.variables = Some(guards.sorted_variables());
        Ok(())
    }

    /// The alphabet with its classes, the names of the states, and the arcs with classes for letters.
    pub(crate) fn classify(&mut self) -> Result<(Alphabet, Names, Vec<Arc>)> {
        let names = self.numbered.take().unwrap_or_else(|| std::mem::take(&mut self.states).into_names());
        within(names.len(), limits::STATES, "states")?;
        self.reserve(0)?;
        let letters: Vec<_> = self.letters.names().iter().collect();
        let mut order: Vec<usize> = (0..letters.len()).collect();
        if !self.ordered {
            order.sort_by_cached_key(|&letter| natural(&letters[letter]));
        }
        let mut arcs = std::mem::take(&mut self.arcs);
        let twins = twins(&arcs, letters.len());
        let alphabet = Alphabet::new(order.iter().map(|&letter| letters[letter].as_ref()))
            .expect("interned names are distinct");
        let mut alphabet = alphabet.grouped_by(|letter| twins[order[letter.index()]]);
        if let Some(variables) = self.variables.take() {
            alphabet = alphabet.with_variables(variables);
        }
        let mut class_of = vec![None; letters.len()];
        for (letter, &old) in Letter::all(order.len()).zip(&order).filter(|&(_, &old)| twins[old] == old) {
            class_of[old] = Some(alphabet.class_of(letter).index() as u32);
        }
        arcs.retain_mut(|arc| class_of[arc.1 as usize].map(|class| arc.1 = class).is_some());
        Ok((alphabet, names, arcs))
    }

    fn graph(&mut self) -> Result<(Alphabet, Names, Graph)> {
        let (alphabet, names, arcs) = self.classify()?;
        let graph = Graph::from_arcs(names.len(), alphabet.class_count(), arcs);
        Ok((alphabet, names, graph))
    }

    pub(crate) fn into_parts(mut self) -> Result<(Alphabet, Names, Nfa)> {
        let (alphabet, names, mut graph) = self.graph()?;
        let mut accepting = self.accepts;
        accepting.resize(names.len(), false);
        self.accepting.iter().for_each(|&state| accepting[state as usize] = true);
        if !self.epsilon.is_empty() {
            (graph, accepting) = without_epsilon(&graph, &accepting, &self.epsilon)?;
        }
        Ok((
            alphabet,
            names,
            Nfa::from_graph(graph, self.initial.into_iter().map(state).collect(), accepting),
        ))
    }

    pub(crate) fn into_nfa(self) -> Result<Document> {
        let (alphabet, names, nfa) = self.into_parts()?;
        Ok(Document::from_parts(alphabet, Automaton::Nfa(nfa), names))
    }

    /// A DFA if the automaton is deterministic, for formats that do not say which they hold.
    pub(crate) fn into_acceptor(self) -> Result<Document> {
        let (alphabet, names, nfa) = self.into_parts()?;
        Ok(Document::from_parts(alphabet, nfa.into_dfa().map_or_else(Automaton::Nfa, Automaton::from), names))
    }

    /// An acceptor whose letters are all pairs `input/output`.
    pub(crate) fn into_mealy(self) -> Result<Document> {
        self.into_acceptor()?
            .into_mealy()
            .map_err(|error| ReadError::new(Cause::Malformed, error.to_string()))
    }

    /// A Moore machine with one of `outputs` for each state.
    pub(crate) fn into_moore(self, outputs: Vec<Output>) -> Result<Document> {
        self.into_moore_with(Output::null_among(&outputs), outputs)
    }

    /// The same, with `null` past a missing transition.
    pub(crate) fn into_moore_with(mut self, null: Output, outputs: Vec<Output>) -> Result<Document> {
        let (alphabet, names, graph) = self.graph()?;
        let refuse = |why: String| {
            Err(ReadError::new(
                Cause::Unsupported,
                format!("a machine with outputs must be deterministic, but {why}"),
            ))
        };
        if let Some((state, class)) = graph.first_choice() {
            return refuse(format!(
                "{} has two transitions on {}",
                quote(&names.get(state)),
                quote(alphabet.spell(&[class])[0])
            ));
        }
        if !self.epsilon.is_empty() || self.initial.iter().any(|&other| other != self.initial[0]) {
            return refuse("this one has epsilon moves or several initial states".to_owned());
        }
        let is_boolean = null == Output::Bool(false);
        let mut values = IndexSet::from_iter([null]);
        let labels =
            outputs
                .into_iter()
                .map(|output| {
                    if is_boolean && output == Output::Null { 0 } else { values.insert_full(output).0 as u32 }
                })
                .collect();
        let machine = MooreMachine::from_graph(
            graph,
            self.initial.first().copied().map(state),
            labels,
            values.into_iter().collect(),
        );
        Ok(Document::from_parts(alphabet, Automaton::Dfa(machine), names))
    }
}

/// For each letter, the first one with the same arcs.
fn twins(arcs: &[Arc], letters: usize) -> Vec<usize> {
    let pair = |arc: &Arc| u64::from(arc.0) << 32 | u64::from(arc.2);
    let mut digests = vec![0u64; letters];
    arcs.iter()
        .for_each(|arc| digests[arc.1 as usize] = digests[arc.1 as usize].wrapping_add(mix(pair(arc))));
    let mut first = HashMap::default();
    let mut twins: Vec<usize> =
        digests.iter().enumerate().map(|(letter, digest)| *first.entry(digest).or_insert(letter)).collect();
    if first.len() < letters {
        // The digests only suggest twins; the arcs themselves decide.
        let mut suspect = vec![false; letters];
        (0..letters)
            .filter(|&letter| twins[letter] != letter)
            .for_each(|letter| (suspect[letter], suspect[twins[letter]]) = (true, true));
        let suspects = arcs.iter().filter(|arc| suspect[arc.1 as usize]);
        let mut pairs = Table::group(letters, suspects.map(|arc| (arc.1 as usize, pair(arc))));
        if (0..letters).any(|letter| pairs.row(letter) != pairs.row(twins[letter])) {
            pairs.normalize();
            twins = (0..letters)
                .map(|a| if pairs.row(a) == pairs.row(twins[a]) { twins[a] } else { a })
                .collect();
        }
    }
    twins
}

/// Gives each state the transitions and the acceptance of all that it reaches by epsilon moves.
fn without_epsilon(graph: &Graph, accepting: &[bool], epsilon: &[(u32, u32)]) -> Result<(Graph, Vec<bool>)> {
    let moves =
        Table::group(graph.len(), epsilon.iter().map(|&(source, target)| (source as usize, target as usize)));
    let (mut closed, mut accepts) = (Graph::new(graph.classes()), vec![false; graph.len()]);
    let (mut visitor, mut stack, mut row, mut work) =
        (vec![usize::MAX; graph.len()], Vec::new(), Vec::new(), 0);
    for (source, accepts) in accepts.iter_mut().enumerate() {
        stack.push(source);
        while let Some(reached) = stack.pop() {
            if std::mem::replace(&mut visitor[reached], source) != source {
                *accepts |= accepting[reached];
                row.extend_from_slice(graph.edges(StateId::new(reached)));
                stack.extend_from_slice(moves.row(reached));
                work += moves.row(reached).len();
            }
        }
        work += row.len();
        within(work, limits::TRANSITIONS, "transitions to follow in removing epsilon moves")?;
        row.sort_unstable();
        row.dedup();
        closed.push_row(row.drain(..));
    }
    Ok((closed, accepts))
}
