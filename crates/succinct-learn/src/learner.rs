//! What every learner does.

use fastrand::Rng;
use succinct_core::{Class, Value};

use crate::error::Error;
use crate::oracle::Oracle;

/// A random word goes on after each letter, but once in so many times.
const MEAN_LENGTH: u32 = 11;

/// A learner that can be driven step by step. Each call takes the same oracle. After an error, the learner may be
/// between two hypotheses, and [`start`](Self::start) completes the next.
pub trait Learner<O: Value> {
    /// What it learns.
    type Hypothesis;

    /// Asks what a first hypothesis needs.
    ///
    /// # Errors
    ///
    /// If the oracle fails, or reaches a limit.
    fn start(&mut self, oracle: &mut Oracle<O>) -> Result<(), Error>;

    /// The states of the hypothesis.
    fn state_count(&self) -> usize;

    /// The hypothesis.
    fn hypothesis(&self, oracle: &Oracle<O>) -> Self::Hypothesis;

    /// Asks the system about a word, and refines the hypothesis until it is right there. Returns whether it was wrong.
    ///
    /// # Errors
    ///
    /// If the oracle fails, or reaches a limit.
    fn refine(&mut self, word: &[Class], oracle: &mut Oracle<O>) -> Result<bool, Error>;

    /// A word for a random Wp test: a way to a state, some random letters, and a suffix that tells states apart.
    fn test_word(&self, seed: u64) -> Vec<Class>;

    /// Whether the hypothesis is wrong on a word that was asked before. It asks nothing.
    fn is_wrong_on(&self, word: &[Class], oracle: &Oracle<O>) -> bool;
}

/// A number below `count`, the same on every machine.
pub(crate) fn below(count: usize, rng: &mut Rng) -> usize {
    rng.u32(..count as u32) as usize
}

/// The length of a test's random part.
pub(crate) fn random_length(rng: &mut Rng) -> usize {
    1 + std::iter::repeat_with(|| rng.u32(..MEAN_LENGTH)).take_while(|&draw| draw != 0).count()
}
