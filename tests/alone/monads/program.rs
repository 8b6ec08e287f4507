//! `succinct-monads` can be used by itself.

use succinct_monads::{Class, FiniteMonad, Monad, Powerset, StateId, SuccinctAutomaton, check_laws};

#[test]
fn it_needs_no_other_crate() {
    let monad = Powerset::UNIVERSAL;
    check_laws(&monad, 1, &monad.elements(2), &[false, true]).unwrap();
    let automaton = SuccinctAutomaton::new(monad, 1, vec![false], monad.unit(StateId::new(0)), []).unwrap();
    assert!(!automaton.run(&[]) && automaton.run(&[Class::new(0)]));
}
