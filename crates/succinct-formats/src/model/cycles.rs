//! The elements of a group as cycles: of letters or, for a Mealy machine, of inputs and outputs.

use succinct_core::kernel::IndexSet;
use succinct_core::{Alphabet, SuccinctAutomaton};
use succinct_monads::{GroupAction, Permutation};

use super::mealy::split_pair;
use crate::Output;

/// The characters up to which the cycles of inputs, or of outputs, are spelled out.
const MAX_CYCLES_TEXT: usize = 160;

/// The inputs and the outputs of an alphabet of pairs.
pub(crate) struct Pairs<'a> {
    pub(crate) names: [IndexSet<&'a str>; 2],
    /// For each letter, the positions of its input and its output.
    letters: Vec<[usize; 2]>,
}

impl<'a> Pairs<'a> {
    pub(crate) fn new(alphabet: &'a Alphabet) -> Option<Self> {
        let mut names: [IndexSet<&str>; 2] = Default::default();
        let mut letters = Vec::new();
        for letter in alphabet.names() {
            let (input, output) = split_pair(letter)?;
            letters.push([names[0].insert_full(input).0, names[1].insert_full(output).0]);
        }
        Some(Self { names, letters })
    }

    /// Where a permutation of the letters takes each input and each output, if it permutes the two apart.
    pub(crate) fn part(&self, by: &Permutation) -> Option<[Vec<usize>; 2]> {
        let side = |side: usize| {
            let mut images = vec![None; self.names[side].len()];
            for (letter, from) in self.letters.iter().enumerate() {
                let to = self.letters[by.apply(letter)][side];
                if *images[from[side]].get_or_insert(to) != to {
                    return None;
                }
            }
            images.into_iter().collect()
        };
        Some([side(0)?, side(1)?])
    }
}

/// The cycles of a permutation, without its fixed points.
pub(crate) fn cycles_of(images: &[usize]) -> Vec<Vec<usize>> {
    let mut seen = vec![false; images.len()];
    let mut cycles = Vec::new();
    for first in (0..images.len()).filter(|&point| images[point] != point) {
        let orbit = std::iter::successors(Some(first), |&point| Some(images[point]));
        let cycle = Vec::from_iter(orbit.take_while(|&point| !std::mem::replace(&mut seen[point], true)));
        cycles.extend((!cycle.is_empty()).then_some(cycle));
    }
    cycles
}

/// Spells the elements of a group in cycles, for people. For a Mealy machine that is `inputs / outputs`, or just the
/// inputs if no output moves. An element that does not permute the two apart is shown over the letters.
#[doc(hidden)]
pub struct Cycles<'a> {
    group: &'a GroupAction<Output>,
    pairs: Option<Pairs<'a>>,
    /// The characters for the inputs, and for the outputs.
    limits: [usize; 2],
}

impl<'a> Cycles<'a> {
    pub fn new(group: &'a GroupAction<Output>, is_mealy: bool) -> Self {
        Self { group, pairs: Pairs::new(group.alphabet()).filter(|_| is_mealy), limits: [MAX_CYCLES_TEXT; 2] }
    }

    pub(crate) fn with_all_inputs(self) -> Self {
        Self { limits: [usize::MAX, MAX_CYCLES_TEXT], ..self }
    }

    pub fn of(&self, by: &Permutation) -> String {
        self.sides(by).join(" / ")
    }

    /// An element applied to a state.
    pub fn applied(&self, by: &Permutation, state: &str) -> String {
        match &self.sides(by)[..] {
            _ if by.is_identity() => state.to_owned(),
            [only] => format!("{only}·{state}"),
            both => format!("[{}]·{state}", both.join(" / ")),
        }
    }

    fn sides(&self, by: &Permutation) -> Vec<String> {
        let moves_letters_only =
            (self.group.letter_count()..by.degree()).all(|point| by.apply(point) == point);
        let parted = self.pairs.as_ref().filter(|_| moves_letters_only).and_then(|pairs| {
            let images = pairs.part(by)?;
            Some([0, 1].map(|side| spell_cycles(&images[side], &pairs.names[side], self.limits[side])))
        });
        match parted {
            Some([inputs, outputs]) if outputs == "e" => vec![inputs],
            Some(both) => both.into(),
            None => vec![self.group.cycles(by)],
        }
    }
}

/// The first cycles, and the number of those that do not fit.
fn spell_cycles(images: &[usize], names: &IndexSet<&str>, limit: usize) -> String {
    let cycles = cycles_of(images);
    let mut text = String::new();
    for (shown, cycle) in cycles.iter().enumerate() {
        let spelled = Vec::from_iter(cycle.iter().map(|&point| names[point])).join(" ");
        if shown > 0 && text.chars().count() + spelled.chars().count() > limit {
            return format!("{text}(… {} more)", cycles.len() - shown);
        }
        let fitting = String::from_iter(spelled.chars().take(limit));
        text += &format!("({fitting}{})", if fitting.len() < spelled.len() { "…" } else { "" });
    }
    if text.is_empty() { "e".to_owned() } else { text }
}

/// The elements other than the identity that the automaton's terms have.
pub(crate) fn used_elements(automaton: &SuccinctAutomaton<GroupAction<Output>>) -> IndexSet<&Permutation> {
    let terms = [automaton.initial()].into_iter().chain(automaton.all_transitions().map(|(_, _, term)| term));
    terms.filter_map(|term| Some(term.parts()?.0)).filter(|by| !by.is_identity()).collect()
}
