//! The accepted words in order, by Ackerman and Shallit's method: a path is only followed if it can end in time.

use succinct_core::kernel::Graph;
use succinct_core::{Budget, Class, Letter, Nfa, StateId, Stop};
use succinct_formats::{Document, characters};

use super::sets::Paths;
use crate::Error;

/// Letters that follow each other in the order of words, all of one class.
enum Run {
    Named(String),
    Characters(std::ops::RangeInclusive<u32>),
}

impl Run {
    fn letter(&self, place: u32) -> Option<String> {
        match self {
            Self::Named(name) => (place == 0).then(|| name.clone()),
            Self::Characters(range) => char::from_u32(range.start() + place)
                .filter(|&c| range.contains(&u32::from(c)))
                .map(String::from),
        }
    }
}

/// A prefix of the word under way.
struct Prefix {
    /// The states that it reaches, and from which a word of the length sought can be finished.
    states: Vec<StateId>,
    /// The run, and the place in it, of the next letter to try.
    run: usize,
    place: u32,
}

/// The words of a language, shortest first and then in the order of the alphabet or of the code points. Each is a
/// list of letters, and costs work only when it is asked for.
pub struct AcceptedWords {
    nfa: Nfa,
    reverse: Graph,
    runs: Vec<(Run, Class)>,
    /// For each length so far, the states that accept some word of it.
    layers: Vec<Vec<StateId>>,
    bytes: usize,
    prefixes: Vec<Prefix>,
    word: Vec<String>,
    budget: Budget,
    is_done: bool,
}

/// The words that an automaton accepts. The work of `budget` is for each word.
///
/// # Errors
///
/// If the automaton does more than accept and reject, or the budget ends in making an NFA of it.
pub fn accepted_words(document: &Document, mut budget: Budget) -> Result<AcceptedWords, Error> {
    let alphabet = document.alphabet();
    let letters = Letter::all(alphabet.len());
    let runs: Vec<(Run, Class)> = match characters(alphabet) {
        None => letters
            .map(|letter| (Run::Named(alphabet.name(letter).to_owned()), alphabet.class_of(letter)))
            .collect(),
        Some(sets) => {
            let mut ranges = Vec::new();
            for (letter, set) in letters.zip(sets) {
                // Surrogates are no characters.
                let halves = set
                    .into_iter()
                    .flat_map(|(first, last)| [(first, last.min(0xd7ff)), (first.max(0xe000), last)]);
                ranges.extend(
                    halves
                        .filter(|(first, last)| first <= last)
                        .map(|range| (range, alphabet.class_of(letter))),
                );
            }
            ranges.sort_unstable();
            ranges.into_iter().map(|((first, last), class)| (Run::Characters(first..=last), class)).collect()
        }
    };
    // A class without any letter leads nowhere.
    let mut usable = vec![None; alphabet.class_count()];
    for (_, class) in &runs {
        usable[class.index()] = Some(*class);
    }
    let nfa = Paths::of(document, &mut budget)?.into_nfa(&mut budget)?.with_classes(&usable).trim().0;
    budget.enter("listing words");
    Ok(AcceptedWords {
        reverse: nfa.graph().reverse(),
        nfa,
        runs,
        layers: Vec::new(),
        bytes: 0,
        prefixes: Vec::new(),
        word: Vec::new(),
        budget,
        is_done: false,
    })
}

impl AcceptedWords {
    /// Goes on to the next length. `false` if no word is that long.
    fn lengthen(&mut self, budget: &mut Budget) -> Result<bool, Stop> {
        let mut layer: Vec<StateId> = match self.layers.last() {
            None => self.nfa.accepting().collect(),
            Some(last) => {
                last.iter().flat_map(|&state| self.reverse.edges(state)).map(|edge| edge.target).collect()
            }
        };
        budget.spend(50 + 10 * layer.len())?;
        layer.sort_unstable();
        layer.dedup();
        layer.shrink_to_fit();
        self.bytes += 100 + size_of_val(&layer[..]);
        budget.hold(self.bytes)?;
        let states = within(self.nfa.initial().to_vec(), &layer);
        self.prefixes.extend((!states.is_empty()).then_some(Prefix { states, run: 0, place: 0 }));
        let has_words = !layer.is_empty();
        self.layers.push(layer);
        Ok(has_words)
    }

    fn search(&mut self, budget: &mut Budget) -> Result<Option<Vec<String>>, Stop> {
        loop {
            let left = self.layers.len().saturating_sub(self.prefixes.len());
            let Some(prefix) = self.prefixes.last_mut() else {
                if self.lengthen(budget)? {
                    continue;
                }
                return Ok(None);
            };
            let Some((run, class)) = self.runs.get(prefix.run).filter(|_| left > 0) else {
                let found = (left == 0).then(|| self.word.clone());
                self.prefixes.pop();
                self.word.pop();
                match found {
                    Some(word) => return Ok(Some(word)),
                    None => continue,
                }
            };
            budget.spend(30 + 10 * prefix.states.len())?;
            let states = within(self.nfa.graph().post(&prefix.states, *class), &self.layers[left - 1]);
            match Some(run).filter(|_| !states.is_empty()).and_then(|run| run.letter(prefix.place)) {
                Some(letter) => {
                    prefix.place += 1;
                    self.word.push(letter);
                    self.prefixes.push(Prefix { states, run: 0, place: 0 });
                }
                None => (prefix.run, prefix.place) = (prefix.run + 1, 0),
            }
        }
    }
}

fn within(mut states: Vec<StateId>, layer: &[StateId]) -> Vec<StateId> {
    states.retain(|state| layer.binary_search(state).is_ok());
    states
}

/// After an error there are no more items.
impl Iterator for AcceptedWords {
    type Item = Result<Vec<String>, Stop>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.is_done {
            return None;
        }
        let item = self.search(&mut self.budget.clone()).transpose();
        self.is_done = !matches!(item, Some(Ok(_)));
        item
    }
}
