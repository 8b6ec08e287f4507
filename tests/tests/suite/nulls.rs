//! Constructions on partial machines whose null is not what the monad's missing term gives.

use complement_monad::Complement;
use succinct_automata::base::{DistributiveLaw, Monad, MooreMachine, StateId};
use succinct_automata::generators::{Origin, Redundancy, construct, orbit_automaton};
use succinct_automata::minimize::minimize;
use succinct_automata::monads::{GroupAction, Powerset, Symmetry};
use succinct_automata::prelude::*;
use succinct_tests::random::{self, alphabet, words};

use crate::for_seeds;

/// The test that finds nothing redundant, which is right for any monad.
struct KeepAll<M>(M);

impl<S, M: DistributiveLaw> Redundancy<S> for KeepAll<M> {
    type Monad = M;

    fn monad(&self) -> M {
        self.0.clone()
    }

    fn insert(&mut self, _: &S, _: usize) {}

    fn remove(&mut self, _: &S, _: usize) {}

    fn is_redundant(&mut self, _: &S, _: usize, _: &mut Budget) -> Result<bool, Stop> {
        Ok(false)
    }

    fn decompose(
        &mut self,
        _: &S,
        generators: &[usize],
        elements: &[usize],
        _: &mut Budget,
    ) -> Result<Vec<<M as Monad>::Term>, Stop> {
        let state =
            |element| StateId::new(generators.iter().position(|generator| generator == element).unwrap());
        Ok(elements.iter().map(|element| self.0.unit(state(element))).collect())
    }
}

fn keeps_the_language<M: DistributiveLaw>(monad: M, machine: &MooreMachine<M::Element>) {
    let outcome = construct(&mut &*machine, &mut KeepAll(monad), &mut Budget::default()).unwrap();
    let automaton = outcome.automaton();
    for word in words(2, 5) {
        assert_eq!(automaton.run(&word), *machine.run(&word), "{word:?}");
    }
    let Origin::Residuals(access) = outcome.origin() else { panic!("the states are residuals") };
    let reached: Vec<_> = access.iter().map(|word| machine.run(&word).clone()).collect();
    assert_eq!(reached, automaton.outputs());
}

#[test]
fn construct_keeps_the_language_of_a_partial_machine() {
    for_seeds(300, |rng| {
        for values in [[false, true], [true, false]] {
            let minimal = minimize(&random::machine(rng, 5, 2, &values)).into_automaton();
            keeps_the_language(Complement, &minimal);
            keeps_the_language(Powerset::UNIVERSAL, &minimal);
            keeps_the_language(Powerset::NONDETERMINISTIC, &minimal);
        }
    });
}

#[test]
fn orbits_keep_the_language_where_the_group_has_another_null() {
    let swap = Symmetry::new([("a", "b"), ("b", "a")], [(1, 2), (2, 1)]);
    let group = GroupAction::new(&alphabet(2), 0, &[swap]).unwrap();
    for_seeds(300, |rng| {
        let machine = random::machine(rng, 5, 2, &[1, 0, 2]);
        let outcome = orbit_automaton(&group, &machine, &mut Budget::default()).unwrap();
        for word in words(2, 5) {
            assert_eq!(outcome.automaton().run(&word), *machine.run(&word), "{word:?}");
        }
    });
}
