//! Automata that accept and reject: nondeterministic, universal, alternating and Boolean ones.

mod antichains;
mod formulas;
mod letters;
mod race;
mod rewrites;
pub(crate) mod subsets;

use succinct_core::{Class, Nfa, StateId, SuccinctAutomaton};
use succinct_monads::Formulas;

pub(crate) use self::formulas::as_paths;
use crate::direction::Direction;

pub(crate) use self::letters::uses_every_letter;
pub(crate) use self::race::{difference, either_dfa, forward_dfa, preferred_dfa};

#[derive(Clone)]
pub(crate) enum Acceptor {
    Paths(Paths),
    /// The automaton, and its own class for each joint one.
    Formulas(SuccinctAutomaton<Formulas>, Vec<Option<Class>>),
}

impl Acceptor {
    pub(crate) fn is_paths(&self) -> bool {
        matches!(self, Self::Paths(_))
    }
}

/// The words that an NFA accepts or, if `negated`, all others.
#[derive(Clone)]
pub(crate) struct Paths {
    pub(crate) nfa: Nfa,
    pub(crate) negated: bool,
}

impl Paths {
    /// The same language over the joint classes, trimmed. A word with a class that it lacks is rejected.
    pub(crate) fn with_classes(&self, own: &[Option<Class>]) -> Self {
        let mut nfa = self.nfa.with_classes(own);
        if self.negated && own.contains(&None) {
            let [before, after] = [0, 1].map(StateId::new);
            let classes = Class::all(own.len()).zip(own);
            let edges = classes.flat_map(|(class, own)| {
                [(before, class, if own.is_some() { before } else { after }), (after, class, after)]
            });
            nfa = nfa.union(
                &Nfa::new(own.len(), vec![false, true], [before], edges).expect("the two states exist"),
            );
        }
        Self { nfa: nfa.trim().0, negated: self.negated }
    }

    fn oriented(&self, direction: Direction) -> Self {
        Self { nfa: direction.orient(self.nfa.clone()), negated: self.negated }
    }
}
