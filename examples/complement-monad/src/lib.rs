//! A monad that the library does not ship: X ↦ 2 × X, where a transition may negate its target.
//!
//! A DFA needs one state for a language and another for its complement. With this monad one serves for both.

use succinct_core::{Algebra, DistributiveLaw, FiniteMonad, FreeSize, Monad, StateId};

/// A state, or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Literal {
    /// Whether the state's language is complemented.
    pub negated: bool,
    /// The state.
    pub state: StateId,
}

/// The monad. Its algebras are the sets with an involution.
#[derive(Clone, Copy, Debug)]
pub struct Complement;

impl Monad for Complement {
    type Term = Literal;

    fn unit(&self, state: StateId) -> Literal {
        Literal { negated: false, state }
    }

    fn bind(&self, term: &Literal, mut f: impl FnMut(StateId) -> Literal) -> Literal {
        let inner = f(term.state);
        Literal { negated: term.negated != inner.negated, state: inner.state }
    }
}

impl Algebra<Self> for Complement {
    type Element = bool;

    fn evaluate(&self, term: &Literal, mut g: impl FnMut(StateId) -> bool) -> bool {
        g(term.state) != term.negated
    }
}

impl DistributiveLaw for Complement {}

impl FiniteMonad for Complement {
    fn free_size(&self, states: usize) -> FreeSize {
        FreeSize::exactly(2 * states as u64)
    }

    fn elements(&self, states: usize) -> Vec<Literal> {
        StateId::all(states)
            .flat_map(|state| [false, true].map(|negated| Literal { negated, state }))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use succinct_core::{Budget, Class, Dfa, SuccinctAutomaton};
    use succinct_generators::enumerate;
    use succinct_minimize::{distinguish, distinguish_machines};
    use succinct_monads::{Powerset, check_laws};

    use super::*;

    /// Accepts the words whose length is 0, 1 or 2 modulo 6.
    fn half_of_six() -> Dfa {
        let cycle = (0..6).map(|q| (StateId::new(q), Class::new(0), StateId::new((q + 1) % 6)));
        Dfa::new(1, false, (0..6).map(|q| q < 3), Some(StateId::new(0)), cycle).unwrap()
    }

    #[test]
    fn it_obeys_the_laws() {
        check_laws(&Complement, 2, &Complement.elements(3), &[false, true]).unwrap();
    }

    #[test]
    fn it_gets_the_construction_running_determinization_and_equivalence() {
        let (dfa, budget) = (half_of_six(), &mut Budget::default());
        let succinct = enumerate(&Complement, &dfa, budget).unwrap().into_automaton();
        assert_eq!(succinct.state_count(), 3);
        assert!((0..20).all(|length| succinct.run(&vec![Class::new(0); length]) == (length % 6 < 3)));
        assert_eq!(distinguish_machines(&succinct.determinize(budget).unwrap(), &dfa), None);
        let other = SuccinctAutomaton::from_moore(Powerset::NONDETERMINISTIC, &dfa.complement());
        assert_eq!(distinguish(&succinct, &other, budget), Ok(Some(Vec::new())));
    }
}
