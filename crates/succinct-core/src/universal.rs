//! Universal automata on flat arrays.

use crate::{Class, Nfa, StateId};

/// An automaton that accepts a word if every path for it ends in an accepting state.
///
/// ```
/// use succinct_core::{Class, Nfa, StateId, UniversalAutomaton};
///
/// // An NFA for the one word `a`, and from it a universal automaton for all others.
/// let ([p, q], a) = ([0, 1].map(StateId::new), Class::new(0));
/// let others = UniversalAutomaton::complement_of(Nfa::new(1, vec![false, true], [p], [(p, a, q)])?);
/// assert!(others.accepts(&[]) && !others.accepts(&[a]) && others.accepts(&[a, a]));
/// # Ok::<(), succinct_core::BuildError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UniversalAutomaton {
    /// The same paths, accepting the words that this automaton rejects.
    complement: Nfa,
}

impl UniversalAutomaton {
    /// The automaton on the same paths that accepts the words which `nfa` rejects.
    pub fn complement_of(nfa: Nfa) -> Self {
        Self { complement: nfa }
    }

    /// The NFA on the same paths that accepts the words which this automaton rejects.
    pub fn into_complement(self) -> Nfa {
        self.complement
    }

    /// The number of states.
    pub fn state_count(&self) -> usize {
        self.complement.state_count()
    }

    /// The number of letter classes.
    pub fn class_count(&self) -> usize {
        self.complement.class_count()
    }

    /// The initial states, in order.
    pub fn initial(&self) -> &[StateId] {
        self.complement.initial()
    }

    /// Whether a state of this automaton accepts.
    pub fn is_accepting(&self, state: StateId) -> bool {
        !self.complement.is_accepting(state)
    }

    /// The transitions that leave a state of this automaton, by class and then target.
    pub fn transitions(&self, state: StateId) -> impl ExactSizeIterator<Item = (Class, StateId)> {
        self.complement.transitions(state)
    }

    /// Every transition, by source, class and target.
    pub fn all_transitions(&self) -> impl Iterator<Item = (StateId, Class, StateId)> + Clone {
        self.complement.all_transitions()
    }

    /// The number of transitions, with each class counted once.
    pub fn transition_count(&self) -> usize {
        self.complement.transition_count()
    }

    /// Whether every path that reads the word ends in an accepting state.
    pub fn accepts(&self, word: &[Class]) -> bool {
        !self.complement.accepts(word)
    }
}
