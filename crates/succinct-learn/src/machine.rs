//! What the deterministic learners learn.

use succinct_core::{Class, StateId, Value};

use crate::oracle::{Oracle, OutputId};

/// A complete deterministic machine that starts in state 0. Its outputs are on its transitions if the system answers
/// [for each input](crate::Answers::Inputs), and otherwise on its states.
#[derive(Clone, Debug)]
pub struct Machine<O> {
    moves: Moves,
    values: Vec<O>,
}

/// The same, with the oracle's numbers for its outputs.
#[derive(Clone, Debug, Default)]
pub(crate) struct Moves {
    pub(crate) next: Vec<Vec<usize>>,
    /// For each state, its one output or that of each letter.
    pub(crate) outputs: Vec<Vec<OutputId>>,
    pub(crate) is_mealy: bool,
}

impl<O> Machine<O> {
    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.moves.next.len()
    }

    /// Where a state of this machine goes on one of its letters.
    pub fn step(&self, state: StateId, letter: Class) -> StateId {
        StateId::new(self.moves.next[state.index()][letter.index()])
    }

    /// The output of a state, unless this is a Mealy machine.
    pub fn output(&self, state: StateId) -> Option<&O> {
        (!self.moves.is_mealy).then(|| &self.values[self.moves.outputs[state.index()][0] as usize])
    }

    /// The output of a transition, if this is a Mealy machine.
    pub fn response(&self, state: StateId, letter: Class) -> Option<&O> {
        self.response_number(state, letter).map(|number| &self.values[number])
    }

    /// A number that two transitions share just if they have the same output.
    #[doc(hidden)]
    pub fn response_number(&self, state: StateId, letter: Class) -> Option<usize> {
        self.moves.is_mealy.then(|| self.moves.outputs[state.index()][letter.index()] as usize)
    }
}

impl Moves {
    /// The outputs along a word from a state: one for each letter, and for a Moore machine that of the state first.
    pub(crate) fn trace(&self, mut state: usize, word: &[Class]) -> Vec<OutputId> {
        let mut outputs = Vec::from_iter((!self.is_mealy).then(|| self.outputs[state][0]));
        for letter in word {
            let next = self.next[state][letter.index()];
            outputs.push(if self.is_mealy {
                self.outputs[state][letter.index()]
            } else {
                self.outputs[next][0]
            });
            state = next;
        }
        outputs
    }

    pub(crate) fn with_outputs<O: Value>(self, oracle: &Oracle<O>) -> Machine<O> {
        Machine { moves: self, values: oracle.outputs.iter().cloned().collect() }
    }
}
