//! One automaton for all patterns of an input, and its letters.

use succinct_core::kernel::{Graph, IndexSet};
use succinct_core::{Alphabet, Budget, Class, Letter, Nfa, StateId, Stop, SuccinctAutomaton};
use succinct_monads::{Circuit, Formulas, GateId};

use super::positions::{Label, Positions};
use super::tree::Trees;
use crate::diagnostics::error::{Result, stopped, within};
use crate::model::draft::state;
use crate::model::names::natural;
use crate::model::ranges::{self, Ranges};
use crate::{Automaton, Document, Names, limits};

/// Up to this many characters beyond ASCII that the pattern treats alike are each a letter.
const MAX_LISTED: u32 = 256;

/// The classes of characters that some sets tell apart.
pub(super) struct Classes {
    characters: Vec<Ranges>,
    /// The classes of each set, in order.
    pub(super) of_set: Vec<Vec<u32>>,
}

impl Classes {
    pub(super) fn new(sets: &[Ranges], budget: &mut Budget) -> Result<Self> {
        let wide =
            sets.iter().filter(|set| set.len() > 1 || set.iter().any(|(first, last)| first < last)).count();
        within(sets.len().saturating_mul(wide), limits::TRANSITIONS / 10, "pairs of character classes")?;
        let ranges: usize = sets.iter().map(Vec::len).sum();
        budget.hold(32 * ranges).and_then(|()| budget.spend(100 * ranges)).map_err(stopped)?;
        let mut classes = Self { characters: Vec::new(), of_set: vec![Vec::new(); sets.len()] };
        for (holders, piece) in ranges::pieces(sets) {
            holders.into_iter().for_each(|set| classes.of_set[set].push(classes.characters.len() as u32));
            classes.characters.push(piece);
        }
        Ok(classes)
    }

    pub(super) fn len(&self) -> usize {
        self.characters.len()
    }

    pub(super) fn union(&self, classes: &[u32]) -> Ranges {
        ranges::joined(classes.iter().flat_map(|&class| &self.characters[class as usize]).copied().collect())
    }

    /// The alphabet, and the number that each class has in it.
    fn alphabet(&self) -> (Alphabet, Vec<Class>) {
        let mut letters: Vec<(String, usize)> = Vec::new();
        for (class, piece) in self.characters.iter().enumerate() {
            let beyond = piece.iter().filter(|range| range.1 > 127);
            let wide: Ranges = beyond.map(|&(first, last)| (first.max(128), last)).collect();
            let is_wide = wide.iter().map(|(first, last)| last - first + 1).sum::<u32>() > MAX_LISTED;
            let listed =
                piece.iter().flat_map(|&(first, last)| first..=if is_wide { last.min(127) } else { last });
            let names = listed.filter_map(char::from_u32).map(String::from);
            letters.extend(names.chain(is_wide.then(|| ranges::spell(&wide))).map(|name| (name, class)));
        }
        letters.sort_unstable_by(|left, right| natural(&left.0).cmp(&natural(&right.0)));
        let alphabet =
            Alphabet::new(letters.iter().map(|letter| &letter.0)).expect("the classes are disjoint");
        let alphabet = alphabet.grouped_by(|letter| letters[letter.index()].1);
        let mut numbers = vec![Class::new(0); self.len()];
        for (letter, (_, class)) in Letter::all(letters.len()).zip(&letters) {
            numbers[*class] = alphabet.class_of(letter);
        }
        (alphabet, numbers)
    }
}

/// The patterns share their start. An arc has a source, a set of characters, and a target or a formula of them.
pub(super) struct Assembly {
    sets: IndexSet<Ranges>,
    set_bytes: usize,
    accepting: Vec<bool>,
    arcs: Vec<(u32, u32, u32)>,
    gated_arcs: Vec<(u32, u32, GateId)>,
    pub(super) circuit: Circuit,
}

impl Assembly {
    pub(super) const START: u32 = 0;

    pub(super) fn new() -> Self {
        Self {
            sets: IndexSet::default(),
            set_bytes: 0,
            accepting: vec![false],
            arcs: Vec::new(),
            gated_arcs: Vec::new(),
            circuit: Circuit::default(),
        }
    }

    pub(super) fn state(&mut self) -> u32 {
        self.accepting.push(false);
        self.accepting.len() as u32 - 1
    }

    pub(super) fn gate(&mut self, number: u32) -> GateId {
        self.circuit.state(state(number))
    }

    pub(super) fn accept(&mut self, state: u32, accepts: bool) {
        self.accepting[state as usize] |= accepts;
    }

    pub(super) fn set(&mut self, set: Ranges) -> u32 {
        let bytes = size_of_val(&set[..]);
        let (index, is_new) = self.sets.insert_full(set);
        self.set_bytes += if is_new { bytes } else { 0 };
        index as u32
    }

    pub(super) fn arc(&mut self, source: u32, set: u32, target: u32, budget: &Budget) -> Result<(), Stop> {
        self.arcs.push((source, set, target));
        budget.hold(16 * self.arcs.len() + self.set_bytes)
    }

    pub(super) fn gated_arc(
        &mut self,
        source: u32,
        set: u32,
        gate: GateId,
        budget: &Budget,
    ) -> Result<(), Stop> {
        self.gated_arcs.push((source, set, gate));
        budget.hold(16 * self.gated_arcs.len() + 100 * self.circuit.gates().len() + self.set_bytes)
    }

    /// Adds a pattern without look-around, which has a state for each position.
    pub(super) fn add_plain(&mut self, trees: &Trees, positions: &Positions, budget: &Budget) -> Result<()> {
        let before = self.accepting.len() as u32 - 1;
        let count = self.accepting.len() + positions.labels.len() - 2;
        within(count.saturating_sub(1), limits::POSITIONS, "characters once repetitions are spelled out")?;
        self.accept(Self::START, positions.is_last[0]);
        self.accepting.extend(&positions.is_last[1..]);
        let mut numbers = vec![None; trees.sets.len()];
        let mut set_of = |label: &Label| match *label {
            Label::Set(set) => {
                *numbers[set as usize].get_or_insert_with(|| self.set(trees.sets[set as usize].clone()))
            }
            _ => 0,
        };
        let sets = Vec::from_iter(positions.labels.iter().map(&mut set_of));
        for &(from, to) in &positions.follows {
            let source = if from == 0 { Self::START } else { before + from };
            self.arc(source, sets[to as usize], before + to, budget).map_err(stopped)?;
        }
        Ok(())
    }

    pub(super) fn finish(mut self, budget: &mut Budget) -> Result<Document> {
        let classes = Classes::new(&Vec::from_iter(std::mem::take(&mut self.sets)), budget)?;
        let (alphabet, numbers) = classes.alphabet();
        let of_set = |set: u32| classes.of_set[set as usize].iter().map(|&class| numbers[class as usize]);
        let sets = self.arcs.iter().map(|arc| arc.1).chain(self.gated_arcs.iter().map(|arc| arc.1));
        let count: usize = sets.map(|set| of_set(set).len()).sum();
        within(count, limits::TRANSITIONS, "transitions")?;
        let bytes = if self.gated_arcs.is_empty() { 12 } else { 100 };
        budget
            .hold(count.saturating_mul(bytes))
            .and_then(|()| budget.spend(count.saturating_mul(bytes)))
            .map_err(stopped)?;
        let states = self.accepting.len();
        let automaton = if self.gated_arcs.is_empty() {
            let spread = |&(from, set, to): &(u32, u32, u32)| {
                of_set(set).map(move |class| (state(from), class, state(to)))
            };
            let graph = Graph::from_triples(states, classes.len(), self.arcs.iter().flat_map(spread));
            Automaton::Nfa(Nfa::from_graph(graph, vec![state(Self::START)], self.accepting))
        } else {
            for (from, set, to) in std::mem::take(&mut self.arcs) {
                let gate = self.gate(to);
                self.gated_arcs.push((from, set, gate));
            }
            let spread = |&(from, set, gate): &(u32, u32, GateId)| {
                of_set(set).map(move |class| (state(from), class, gate))
            };
            let arcs = self.gated_arcs.iter().flat_map(spread).collect();
            self.alternating(arcs, classes.len())
        };
        Ok(Document::from_parts(alphabet, automaton, Names::numbered("q", states)).with_text(true))
    }

    fn alternating(mut self, mut arcs: Vec<(StateId, Class, GateId)>, classes: usize) -> Automaton {
        arcs.sort_unstable();
        let runs = arcs.chunk_by(|left, right| (left.0, left.1) == (right.0, right.1));
        let joined = Vec::from_iter(
            runs.map(|run| (run[0].0, run[0].1, self.circuit.or(run.iter().map(|arc| arc.2)))),
        );
        let start = self.gate(Self::START);
        let formula = self.circuit.finish();
        let transitions = joined.into_iter().map(|(source, class, gate)| (source, class, formula(gate)));
        SuccinctAutomaton::from_sorted(
            Formulas::ALTERNATING,
            classes,
            self.accepting,
            formula(start),
            transitions,
        )
        .into()
    }
}
