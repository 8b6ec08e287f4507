//! What the deterministic learners learn.

use succinct_core::{Class, StateId};

/// A complete deterministic machine that starts in state 0. Its outputs are on its transitions if the system answers
/// [for each input](crate::Answers::Inputs), and otherwise on its states.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine<O> {
    pub(crate) next: Vec<Vec<usize>>,
    /// For each state, its one output or that of each letter.
    pub(crate) outputs: Vec<Vec<O>>,
    pub(crate) is_mealy: bool,
}

impl<O> Machine<O> {
    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.next.len()
    }

    /// Where a state of this machine goes on one of its letters.
    pub fn step(&self, state: StateId, letter: Class) -> StateId {
        StateId::new(self.next[state.index()][letter.index()])
    }

    /// The output of a state, unless this is a Mealy machine.
    pub fn output(&self, state: StateId) -> Option<&O> {
        (!self.is_mealy).then(|| &self.outputs[state.index()][0])
    }

    /// The output of a transition, if this is a Mealy machine.
    pub fn response(&self, state: StateId, letter: Class) -> Option<&O> {
        self.is_mealy.then(|| &self.outputs[state.index()][letter.index()])
    }

    /// The outputs along a word from a state: one for each letter, and for a Moore machine that of the state first.
    pub(crate) fn trace(&self, mut state: usize, word: &[Class]) -> Vec<&O> {
        let mut outputs = Vec::from_iter(self.output(StateId::new(state)));
        for letter in word {
            let next = self.next[state][letter.index()];
            outputs.push(if self.is_mealy {
                &self.outputs[state][letter.index()]
            } else {
                &self.outputs[next][0]
            });
            state = next;
        }
        outputs
    }

    pub(crate) fn map<P>(&self, f: impl Fn(&O) -> P) -> Machine<P> {
        let outputs = self.outputs.iter().map(|own| own.iter().map(&f).collect()).collect();
        Machine { next: self.next.clone(), outputs, is_mealy: self.is_mealy }
    }
}
