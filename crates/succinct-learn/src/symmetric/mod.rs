//! Learning a deterministic machine that treats some names alike.

mod action;
pub(crate) mod names;
mod orbits;

use fastrand::Rng;
use succinct_core::{Class, Value};

use self::action::{Action, Halt, inconsistent_renaming};
use self::names::{Names, Renaming, inverse};
use self::orbits::Orbits;
use crate::error::{Error, Failure};
use crate::learner::{Learner, below, random_length};
use crate::machine::Machine;
use crate::oracle::{Answers, Oracle};

/// A word on which the system does not treat two names alike.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Asymmetry {
    /// The letters of the word.
    pub word: Vec<String>,
    /// The two names.
    pub names: [String; 2],
}

/// Learns a DFA, a Moore machine or a Mealy machine, and asks only one word of each orbit. Tests and counterexamples go
/// to the system as they are. Where one shows that the system lacks a symmetry, the group shrinks.
pub struct SymmetricLearner<'a, O> {
    action: Action<'a, O>,
    orbits: Orbits,
    /// A word for each state.
    access: Vec<Vec<Class>>,
    asymmetries: Vec<Asymmetry>,
}

impl<'a, O: Value> SymmetricLearner<'a, O> {
    /// `names` are over the oracle's alphabet. `rename` gives what becomes of an output when the names are permuted.
    pub fn new(names: Names, rename: impl FnMut(&O, Renaming) -> Result<O, Failure> + 'a) -> Self {
        let action = Action::new(names, Box::new(rename));
        let orbits = Orbits::new(action.names.generators(&action.blocks));
        Self { action, orbits, access: Vec::new(), asymmetries: Vec::new() }
    }

    /// The words that made the group shrink.
    pub fn asymmetries(&self) -> &[Asymmetry] {
        &self.asymmetries
    }

    /// The names that are still interchangeable, in blocks.
    pub fn blocks(&self) -> Vec<Vec<&str>> {
        self.action
            .blocks
            .iter()
            .map(|block| block.iter().map(|&name| self.action.names.name(name)).collect())
            .collect()
    }

    /// The number of generators of the group.
    pub fn generator_count(&self) -> usize {
        self.action.names.generators(&self.action.blocks).len()
    }

    /// What one of those generators makes of each letter, and of some outputs.
    ///
    /// # Errors
    ///
    /// If renaming an output fails.
    pub fn apply(&mut self, generator: usize, outputs: &[O]) -> Result<(Vec<Class>, Vec<O>), Error> {
        let Action { names, blocks, rename, .. } = &mut self.action;
        let element = names.generators(blocks).into_iter().nth(generator).unwrap_or_else(|| names.identity());
        let images =
            outputs.iter().map(|output| rename(output, names.renaming(&element))).collect::<Result<_, _>>();
        Ok((names.renaming(&element).letters(), images.map_err(Error::Callback)?))
    }

    /// Takes a step. If that shows an asymmetry, it starts anew with a smaller group, from the answers so far.
    fn attempt(
        &mut self,
        oracle: &mut Oracle<O>,
        step: impl FnOnce(&mut Self, &mut Oracle<O>) -> Result<(), Halt>,
    ) -> Result<(), Error> {
        let mut outcome = step(self, oracle);
        loop {
            match outcome.and_then(|()| self.close(oracle)) {
                Ok(()) => return Ok(()),
                Err(Halt::Failed(error)) => return Err(error),
                Err(Halt::Asymmetric(word, pair)) => {
                    self.action.shrink(&word, pair, oracle)?;
                    let names = pair.map(|name| self.action.names.name(name).to_owned());
                    self.asymmetries.push(Asymmetry { word: oracle.spell(&word), names });
                    self.orbits = Orbits::new(self.action.names.generators(&self.action.blocks));
                    outcome = Ok(());
                }
            }
        }
    }

    fn close(&mut self, oracle: &mut Oracle<O>) -> Result<(), Halt> {
        if oracle.answers() != Answers::Inputs {
            self.orbits.add_column(Vec::new(), &mut self.action, oracle)?;
        }
        self.orbits.close(&mut self.action, oracle)?;
        let access = self
            .orbits
            .states
            .values()
            .map(|state| self.action.word(&state.element, &self.orbits.access[state.leaf]));
        self.access = access.collect();
        Ok(())
    }

    /// The length of the shortest prefix of an answered word on which the hypothesis is wrong.
    fn mistake(&self, word: &[Class], oracle: &Oracle<O>) -> Option<usize> {
        let (answer, trace) = (oracle.peek(word)?, self.orbits.machine.trace(0, word));
        let place =
            answer.iter().zip(&trace[trace.len() - answer.len()..]).position(|(real, own)| real != own)?;
        Some(word.len() + 1 - answer.len() + place)
    }

    /// Adds a column that blames the source's stabilizer, the edge, or the target's stabilizer.
    fn analyze(&mut self, word: &[Class], oracle: &mut Oracle<O>) -> Result<(), Halt> {
        let Self { action, orbits, access, .. } = self;
        action.confirm(word, oracle)?;
        let mut path = vec![0];
        word.iter().for_each(|letter| path.push(orbits.machine.next[path[path.len() - 1]][letter.index()]));
        // Galloping from the end gives a short suffix, which has few images.
        let (mut wrong, mut right, mut stride) = (0, word.len(), Some(1));
        while right - wrong > 1 {
            stride = stride.filter(|&stride| wrong + stride < right);
            let place = stride.map_or((wrong + right) / 2, |stride| right - stride);
            let real = action.cell(&access[path[place]], &word[place..], oracle)?;
            if orbits.machine.trace(path[place], &word[place..]).ends_with(&real) {
                (right, stride) = (place, stride.map(|stride| 2 * stride));
            } else {
                (wrong, stride) = (place, None);
            }
        }

        // The transition at fault, taken back to the edge that was sifted.
        let leaf = orbits.states[path[wrong]].leaf;
        let Some(&read) = word.get(wrong) else { return Err(inconsistent_renaming().into()) };
        let (letter, element) = orbits.origin(path[wrong], read, action.names.identity());
        let back = inverse(&element);
        let [source, reached] = [wrong, right].map(|place| action.word(&back, &access[path[place]]));
        let suffix = action.word(&back, &word[right..]);
        let own = orbits.access[leaf].clone();
        let edge = [&own[..], &[letter]].concat();
        let target = access[orbits.machine.next[orbits.firsts[leaf]][letter.index()]].clone();
        let suspects = [
            ([&source, &own], [&[letter], &suffix[..]].concat()),
            ([&edge, &target], suffix.clone()),
            ([&target, &reached], suffix),
        ];
        for (words, suffix) in suspects {
            if let Some(suffix) = shortened(words, suffix, action, oracle)? {
                let column = orbits.add_column(suffix, action, oracle)?;
                if *words[0] == edge {
                    orbits.ask_edge((leaf, letter), column, action, oracle)?;
                }
                return Ok(());
            }
        }
        Err(inconsistent_renaming().into())
    }
}

/// If a suffix tells two words apart, one that does so without its needless letters. Each image of a suffix is a column,
/// so letters are dropped for as long as it has several names.
fn shortened<O: Value>(
    words: [&Vec<Class>; 2],
    mut suffix: Vec<Class>,
    action: &mut Action<O>,
    oracle: &mut Oracle<O>,
) -> Result<Option<Vec<Class>>, Halt> {
    let mut differs = |suffix: &[Class], action: &mut Action<O>| {
        Ok::<_, Halt>(action.cell(words[0], suffix, oracle)? != action.cell(words[1], suffix, oracle)?)
    };
    if !differs(&suffix, action)? {
        return Ok(None);
    }
    let has_many_names = |suffix: &[Class], action: &Action<O>| {
        let movable = action.blocks.iter().filter(|block| block.len() > 1).flatten();
        movable
            .filter(|name| suffix.iter().any(|&letter| action.names.in_letter(letter).contains(name)))
            .count()
            > 1
    };
    let mut place = 0;
    while place + 1 < suffix.len() && has_many_names(&suffix, action) {
        let shorter = [&suffix[..place], &suffix[place + 1..]].concat();
        if differs(&shorter, action)? { suffix = shorter } else { place += 1 }
    }
    Ok(Some(suffix))
}

impl<O: Value> Learner<O> for SymmetricLearner<'_, O> {
    type Hypothesis = Machine<O>;

    fn start(&mut self, oracle: &mut Oracle<O>) -> Result<(), Error> {
        self.attempt(oracle, |_, _| Ok(()))
    }

    fn state_count(&self) -> usize {
        self.orbits.machine.next.len()
    }

    fn hypothesis(&self, oracle: &Oracle<O>) -> Machine<O> {
        self.orbits.machine.clone().with_outputs(oracle)
    }

    fn refine(&mut self, word: &[Class], oracle: &mut Oracle<O>) -> Result<bool, Error> {
        oracle.admit(word)?;
        if self.access.is_empty() {
            self.start(oracle)?;
        }
        oracle.ask(word)?;
        let mut was_wrong = false;
        while let Some(length) = self.mistake(word, oracle) {
            was_wrong = true;
            let before = (self.asymmetries.len(), self.state_count());
            self.attempt(oracle, |own, oracle| own.analyze(&word[..length], oracle))?;
            if before == (self.asymmetries.len(), self.state_count()) {
                return Err(inconsistent_renaming());
            }
        }
        Ok(was_wrong)
    }

    fn is_wrong_on(&self, word: &[Class], oracle: &Oracle<O>) -> bool {
        self.mistake(word, oracle).is_some()
    }

    fn test_word(&self, seed: u64) -> Vec<Class> {
        let (rng, next) = (&mut Rng::with_seed(seed), &self.orbits.machine.next);
        let mut state = below(next.len(), rng);
        let mut word = self.access[state].clone();
        for _ in 0..random_length(rng) {
            let letter = below(next[state].len(), rng);
            word.push(Class::new(letter));
            state = next[state][letter];
        }
        let [ours, theirs] = [state, below(next.len(), rng)].map(|state| self.orbits.row(state));
        let columns = Vec::from_iter((0..ours.len()).filter(|&column| ours[column] != theirs[column]));
        word.extend(
            (!columns.is_empty())
                .then(|| &self.orbits.columns[columns[below(columns.len(), rng)]])
                .into_iter()
                .flatten(),
        );
        word
    }
}
