//! An automaton from names, for a program that has one in code.

use super::draft::Draft;
use crate::{Document, Output, ReadError};

/// Builds an NFA, a DFA or a Moore machine. States and letters come into being as they are named.
///
/// ```
/// use succinct_formats::{AutomatonBuilder, Kind};
///
/// let mut builder = AutomatonBuilder::new();
/// builder.initial("start").epsilon("start", "open").transition("open", "close", "done").accepting("done");
/// let document = builder.build()?;
/// assert_eq!((document.kind(), document.state_count()), (Kind::Dfa, 3));
/// # Ok::<(), succinct_formats::ReadError>(())
/// ```
#[derive(Debug, Default)]
pub struct AutomatonBuilder {
    draft: Draft,
    outputs: Vec<(u32, Output)>,
}

impl AutomatonBuilder {
    /// An automaton with no state and no letter.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a state, which need be on no transition.
    pub fn state(&mut self, state: &str) -> &mut Self {
        self.draft.states.intern(state);
        self
    }

    /// Adds a letter, which need be on no transition.
    pub fn letter(&mut self, letter: &str) -> &mut Self {
        self.draft.letters.intern(letter);
        self
    }

    /// Makes a state initial.
    pub fn initial(&mut self, state: &str) -> &mut Self {
        self.draft.initial.push(self.draft.states.intern(state));
        self
    }

    /// Makes a state accept: its output is true.
    pub fn accepting(&mut self, state: &str) -> &mut Self {
        self.output(state, Output::Bool(true))
    }

    /// Gives a state an output. The last one given counts, and a state without one has null.
    pub fn output(&mut self, state: &str, output: Output) -> &mut Self {
        self.outputs.push((self.draft.states.intern(state), output));
        self
    }

    /// Adds a transition.
    pub fn transition(&mut self, source: &str, letter: &str, target: &str) -> &mut Self {
        self.draft.arc(source, letter, target);
        self
    }

    /// Adds a move that reads no letter. [`build`](Self::build) removes these moves, and keeps the states.
    pub fn epsilon(&mut self, source: &str, target: &str) -> &mut Self {
        let states = [source, target].map(|state| self.draft.states.intern(state));
        self.draft.epsilon.push(states.into());
        self
    }

    /// Adds a state with this name, or with primes after it if that is taken, and returns its number.
    #[doc(hidden)]
    pub fn numbered_state(&mut self, name: &str) -> u32 {
        self.draft.states.fresh(name)
    }

    /// The number of a letter, which is added if it is new.
    #[doc(hidden)]
    pub fn numbered_letter(&mut self, name: &str) -> u32 {
        self.draft.letters.intern(name)
    }

    /// Adds a transition, or an epsilon move, by the numbers that the two methods above gave.
    #[doc(hidden)]
    pub fn numbered_transition(&mut self, source: u32, letter: Option<u32>, target: u32) {
        match letter {
            Some(letter) => self.draft.arcs.push((source, letter, target)),
            None => self.draft.epsilon.push((source, target)),
        }
    }

    /// Makes the state with this number initial.
    #[doc(hidden)]
    pub fn numbered_initial(&mut self, state: u32) {
        self.draft.initial.push(state);
    }

    /// Gives the state with this number an output.
    #[doc(hidden)]
    pub fn numbered_output(&mut self, state: u32, output: Output) {
        self.outputs.push((state, output));
    }

    /// The automaton, of kind `dfa` if it is deterministic and otherwise `nfa`. The builder is left empty.
    ///
    /// # Errors
    ///
    /// If there are outputs other than accept and reject and the automaton is not deterministic, or if it is past
    /// one of the [`limits`](crate::limits).
    pub fn build(&mut self) -> Result<Document, ReadError> {
        let Self { mut draft, outputs: given } = std::mem::take(self);
        let mut outputs = vec![Output::Null; draft.states.len()];
        for (state, output) in given {
            outputs[state as usize] = output;
        }
        if !outputs.iter().all(|output| matches!(output, Output::Null | Output::Bool(_))) {
            return draft.into_moore(outputs);
        }
        draft.accepting = (0..)
            .zip(outputs)
            .filter(|(_, output)| *output == Output::Bool(true))
            .map(|(state, _)| state)
            .collect();
        draft.into_acceptor()
    }
}
