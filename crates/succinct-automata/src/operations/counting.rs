//! How many words a language has, and random ones of them. Both count the paths of a DFA.

use num_bigint::BigUint;
use succinct_core::{Budget, Class, Letter, Nfa, StateId, Stop};
use succinct_formats::{AlignError, Document, assignment_counts, characters};
use succinct_minimize::{Direction, either_minimal_dfa};

use super::sets::Paths;
use crate::Error;

/// Letters of one class: a named one with the assignments that it stands for, or a range of characters.
enum Run {
    Named(String, BigUint),
    Characters(u32, u32),
}

impl Run {
    fn count(&self) -> BigUint {
        match self {
            Self::Named(_, count) => count.clone(),
            Self::Characters(first, last) => (last - first + 1).into(),
        }
    }
}

/// An NFA in which each state lies on an accepting path, and each class on a transition has letters.
struct Trimmed {
    nfa: Nfa,
    runs: Vec<Vec<Run>>,
    /// The number of letters in each class.
    sizes: Vec<BigUint>,
}

impl Trimmed {
    fn of(document: &Document, budget: &mut Budget) -> Result<Self, Error> {
        let alphabet = document.alphabet();
        let sets = characters(alphabet);
        let counts = alphabet
            .variables()
            .map(|_| assignment_counts(alphabet))
            .transpose()
            .map_err(AlignError::from)?;
        let of_letter = |letter: &Letter| match &sets {
            Some(sets) => {
                // Surrogates are no characters.
                let halves =
                    |&(first, last): &(u32, u32)| [(first, last.min(0xd7ff)), (first.max(0xe000), last)];
                let ranges =
                    sets[letter.index()].iter().flat_map(halves).filter(|(first, last)| first <= last);
                ranges.map(|(first, last)| Run::Characters(first, last)).collect()
            }
            None => {
                let count = counts.as_ref().map_or(1u32.into(), |counts| counts[letter.index()].clone());
                vec![Run::Named(alphabet.name(*letter).to_owned(), count)]
            }
        };
        let classes = || Class::all(alphabet.class_count());
        let runs: Vec<Vec<Run>> =
            classes().map(|class| alphabet.members(class).iter().flat_map(of_letter).collect()).collect();
        let sizes: Vec<BigUint> = runs.iter().map(|runs| runs.iter().map(Run::count).sum()).collect();
        let usable =
            Vec::from_iter(classes().map(|class| (sizes[class.index()] != BigUint::ZERO).then_some(class)));
        let nfa = Paths::of(document, budget)?.into_nfa(budget)?.with_classes(&usable).trim().0;
        Ok(Self { nfa, runs, sizes })
    }

    /// Gives each word just one path. The words are reversed if the direction is backward.
    fn determinize(&mut self, budget: &mut Budget) -> Result<Direction, Stop> {
        if self.nfa.is_deterministic() {
            return Ok(Direction::Forward);
        }
        let (direction, dfa) = either_minimal_dfa(&self.nfa, budget)?;
        self.nfa = Nfa::from(&dfa).trim().0;
        Ok(direction)
    }

    /// The words that a state accepts, given those of its targets.
    fn onward(&self, state: StateId, counts: &[BigUint], budget: &mut Budget) -> Result<BigUint, Stop> {
        let mut sum = BigUint::ZERO;
        for (class, target) in self.nfa.transitions(state) {
            let count = &counts[target.index()];
            budget.spend(30 + count.bits() as usize / 32)?;
            sum += count * &self.sizes[class.index()];
        }
        Ok(sum)
    }

    /// For each state, the words of length 0.
    fn first_layer(&self) -> Vec<BigUint> {
        self.nfa.outputs().iter().map(|&accepts| accepts.into()).collect()
    }

    fn next_layer(&self, counts: &[BigUint], budget: &mut Budget) -> Result<Vec<BigUint>, Stop> {
        budget.enter("counting words");
        budget.spend(50 + 10 * counts.len())?;
        budget.hold(bytes(counts))?;
        StateId::all(counts.len()).map(|state| self.onward(state, counts, budget)).collect()
    }

    fn total(&self, counts: &[BigUint]) -> BigUint {
        self.nfa.initial().iter().map(|state| &counts[state.index()]).sum()
    }
}

fn bytes(counts: &[BigUint]) -> usize {
    counts.iter().map(|count| 32 + count.bits() as usize / 8).sum::<usize>() + 32
}

fn are_zero(counts: &[BigUint]) -> bool {
    counts.iter().all(|count| *count == BigUint::ZERO)
}

/// Whether an automaton accepts only finitely many words.
///
/// # Errors
///
/// If the automaton does more than accept and reject, or the budget ends.
pub fn is_finite(document: &Document, budget: &mut Budget) -> Result<bool, Error> {
    Ok(Trimmed::of(document, budget)?.nfa.graph().topological_order().is_some())
}

/// The number of accepted words, or `None` if there are infinitely many.
///
/// A range of characters counts as its characters, and a bit-vector letter as its assignments.
///
/// # Errors
///
/// As for [`is_finite`].
pub fn count_words(document: &Document, budget: &mut Budget) -> Result<Option<BigUint>, Error> {
    let mut trimmed = Trimmed::of(document, budget)?;
    if trimmed.nfa.graph().topological_order().is_none() {
        return Ok(None);
    }
    trimmed.determinize(budget)?;
    let mut counts = trimmed.first_layer();
    let mut held = 0;
    for state in trimmed.nfa.graph().topological_order().into_iter().flatten().rev() {
        let onward = trimmed.onward(state, &counts, budget)?;
        held += onward.bits() as usize / 8;
        budget.hold(held)?;
        counts[state.index()] += onward;
    }
    Ok(Some(trimmed.total(&counts)))
}

/// The number of accepted words of a length, counted as by [`count_words`].
///
/// # Errors
///
/// As for [`is_finite`].
pub fn count_words_of_length(
    document: &Document,
    length: usize,
    budget: &mut Budget,
) -> Result<BigUint, Error> {
    let mut trimmed = Trimmed::of(document, budget)?;
    trimmed.determinize(budget)?;
    let mut counts = trimmed.first_layer();
    for _ in 0..length {
        if are_zero(&counts) {
            break;
        }
        counts = trimmed.next_layer(&counts, budget)?;
    }
    Ok(trimmed.total(&counts))
}

/// Accepted words of one length, without end. Each is drawn anew, and all are equally likely. There are none if the
/// language has no word of that length.
pub struct RandomWords {
    trimmed: Trimmed,
    direction: Direction,
    /// For each length up to the one sought, the number of such words that each state accepts.
    layers: Vec<Vec<BigUint>>,
    rng: fastrand::Rng,
}

/// Random words of a length. The same seed gives the same words for the same automaton.
///
/// # Errors
///
/// As for [`is_finite`].
pub fn random_words(
    document: &Document,
    length: usize,
    seed: u64,
    budget: &mut Budget,
) -> Result<RandomWords, Error> {
    let mut trimmed = Trimmed::of(document, budget)?;
    let direction = trimmed.determinize(budget)?;
    let mut layers = vec![trimmed.first_layer()];
    let mut held = 0;
    while let Some(last) = layers.last().filter(|last| layers.len() <= length && !are_zero(last)) {
        held += bytes(last);
        budget.hold(held)?;
        layers.push(trimmed.next_layer(last, budget)?);
    }
    Ok(RandomWords { trimmed, direction, layers, rng: fastrand::Rng::with_seed(seed) })
}

/// A number below a positive one.
fn below(limit: &BigUint, rng: &mut fastrand::Rng) -> BigUint {
    let words = limit.bits().div_ceil(32);
    loop {
        let number = BigUint::new((0..words).map(|_| rng.u32(..)).collect()) >> (32 * words - limit.bits());
        if number < *limit {
            return number;
        }
    }
}

/// The item in whose share `rank` falls, if the shares are laid end to end. `rank` becomes the place in that share.
fn locate<T>(rank: &mut BigUint, shares: impl Iterator<Item = (T, BigUint)>) -> Option<T> {
    for (item, share) in shares {
        if *rank < share {
            return Some(item);
        }
        *rank -= share;
    }
    None
}

impl Iterator for RandomWords {
    type Item = Vec<String>;

    fn next(&mut self) -> Option<Vec<String>> {
        let Trimmed { nfa, runs, sizes } = &self.trimmed;
        let (whole, shorter) = self.layers.split_last()?;
        let total = Some(self.trimmed.total(whole)).filter(|total| *total != BigUint::ZERO)?;
        let mut rank = below(&total, &mut self.rng);
        let mut state = nfa.initial()[0];
        let mut word = Vec::new();
        for counts in shorter.iter().rev() {
            let share = |(class, target): (Class, StateId)| {
                ((class, target), &counts[target.index()] * &sizes[class.index()])
            };
            let (class, target) = locate(&mut rank, nfa.transitions(state).map(share))?;
            let mut place = &rank % &sizes[class.index()];
            rank /= &sizes[class.index()];
            word.push(match locate(&mut place, runs[class.index()].iter().map(|run| (run, run.count())))? {
                Run::Named(name, _) => name.clone(),
                Run::Characters(first, _) => char::from_u32(first + u32::try_from(place).ok()?)?.into(),
            });
            state = target;
        }
        if self.direction == Direction::Backward {
            word.reverse();
        }
        Some(word)
    }
}
