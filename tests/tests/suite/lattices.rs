//! T-minimization of algebras that are given by their operations.

use succinct_automata::base::{
    Class, Dfa, DistributiveLaw, StateId, SuccinctAutomaton, TAutomaton, TAutomatonError,
};
use succinct_automata::generators::TMinimization;
use succinct_automata::monads::{Formulas, Powerset, StateSet};
use succinct_automata::prelude::{Budget, Stop};
use succinct_tests::random::{self, below, pairs, words};

use crate::for_seeds;

fn or(x: StateId, y: StateId) -> StateId {
    StateId::new(x.index() | y.index())
}

fn and(x: StateId, y: StateId) -> StateId {
    StateId::new(x.index() & y.index())
}

/// The subsets of some places, which one letter rotates and the other leaves. A set accepts if it has place 0.
fn rotation(places: usize) -> Dfa {
    let count = 1 << places;
    let next = |set: usize, class: Class| {
        if class.index() == 0 { (set >> 1) | ((set & 1) << (places - 1)) } else { set }
    };
    let transitions =
        pairs(count, 2).map(|(set, class)| (set, class, StateId::new(next(set.index(), class))));
    Dfa::new(2, false, (0..count).map(|set| set & 1 == 1), Some(StateId::new(0b110)), transitions).unwrap()
}

fn assert_language<M: DistributiveLaw<Element = bool>>(automaton: &SuccinctAutomaton<M>, machine: &Dfa) {
    let determinized = automaton.determinize(&mut Budget::default()).unwrap();
    assert_eq!(succinct_automata::minimize::distinguish_machines(&determinized, machine), None);
}

#[test]
fn a_lattice_of_1024_elements_has_its_10_irreducibles_as_generators() {
    let budget = &mut Budget::default();
    let input = Powerset::NONDETERMINISTIC.semilattice(rotation(10), or, budget).unwrap();
    let result = TMinimization::by_rows(&input, budget).unwrap();
    assert_eq!(result.generators(), Vec::from_iter((0..10).map(|place| StateId::new(1 << place))));
    assert!(result.is_smallest_in_size());
    assert_language(result.automaton(), input.machine());
    assert_eq!(TMinimization::new(&input, budget).unwrap_err(), Stop::Memory);

    let input = Formulas::distributive_lattice(rotation(10), or, and, budget).unwrap();
    let result = TMinimization::by_rows(&input, budget).unwrap();
    assert!(result.generators().len() <= 10);
    assert_language(result.automaton(), input.machine());
}

#[test]
fn a_boolean_algebra_of_256_elements_is_minimized() {
    let budget = &mut Budget::default();
    let input =
        Formulas::boolean_algebra(rotation(8), or, and, |x| StateId::new(255 - x.index()), budget).unwrap();
    let result = TMinimization::by_rows(&input, budget).unwrap();
    assert!((3..=7).contains(&result.generators().len()));
    assert!(result.isolated().is_empty() && !result.is_smallest_in_size());
    assert_language(result.automaton(), input.machine());
}

#[test]
fn operations_and_rows_agree_with_the_check_of_every_term() {
    let accepted = std::cell::Cell::new(0);
    for_seeds(400, |rng| {
        // The subset construction of an NFA is an algebra. Half of the time, one entry of it is spoiled.
        let nfa = random::nfa_with(rng, 2, 2, 130);
        let members =
            |set: StateId| StateId::all(2).filter(move |state| set.index() >> state.index() & 1 == 1);
        let next = |set, class| {
            let edges = members(set).flat_map(|state| nfa.transitions(state)).filter(|edge| edge.0 == class);
            StateId::new(edges.fold(0, |set, edge| set | 1 << edge.1.index()))
        };
        let mut transitions: Vec<_> =
            pairs(4, 2).map(|(set, class)| (set, class, next(set, class))).collect();
        let mut joins: Vec<Vec<StateId>> =
            StateId::all(4).map(|x| StateId::all(4).map(|y| or(x, y)).collect()).collect();
        let [x, y, z] = [0; 3].map(|_| below(rng, 4));
        match below(rng, 4) {
            0 => transitions[2 * x + y % 2].2 = StateId::new(z),
            1 if x != y => [joins[x][y], joins[y][x]] = [StateId::new(z); 2],
            _ => {}
        }
        let outputs = StateId::all(4).map(|set| members(set).any(|state| nfa.is_accepting(state)));
        let machine = Dfa::new(2, false, outputs, Some(StateId::new(1)), transitions).unwrap();
        let join = |x: StateId, y: StateId| joins[x.index()][y.index()];
        let neutral = StateId::all(4).find(|&x| StateId::all(4).all(|y| join(x, y) == y)).unwrap_or_default();
        let structure = |set: &StateSet| set.states().iter().copied().reduce(join).unwrap_or(neutral);
        let budget = &mut Budget::default();
        let listed = TAutomaton::new(Powerset::NONDETERMINISTIC, machine.clone(), structure, budget);
        let given = Powerset::NONDETERMINISTIC.semilattice(machine.clone(), join, budget);
        assert_eq!(listed.is_ok(), given.is_ok());
        let (Ok(listed), Ok(given)) = (listed, given) else { return };
        let slow = TMinimization::new(&listed, budget).unwrap();
        for fast in
            [TMinimization::by_rows(&given, budget).unwrap(), TMinimization::new(&given, budget).unwrap()]
        {
            assert_eq!(
                [fast.generators(), fast.isolated(), fast.redundant()],
                [slow.generators(), slow.isolated(), slow.redundant()]
            );
            assert!(words(2, 4).iter().all(|word| fast.automaton().run(word) == *machine.run(word)));
        }
        accepted.set(accepted.get() + 1);
    });
    assert!((200..380).contains(&accepted.get()));
}

#[test]
fn a_lattice_that_does_not_distribute_and_a_wrong_complement_are_refused() {
    // Bottom, three elements between, and top; then a new top, so that an output can respect the operations.
    let join = |x: StateId, y: StateId| {
        if x == y || x.index().min(y.index()) == 0 { x.max(y) } else { x.max(y).max(StateId::new(4)) }
    };
    let meet = |x: StateId, y: StateId| {
        if x == y || x.index().max(y.index()) >= 4 { x.min(y) } else { StateId::new(0) }
    };
    let machine = Dfa::new(0, false, (0..6).map(|x| x == 5), Some(StateId::new(0)), []).unwrap();
    let budget = &mut Budget::default();
    let error = Formulas::distributive_lattice(machine, join, meet, budget).unwrap_err();
    assert!(matches!(error, TAutomatonError::NotAnAlgebra(why) if why.contains("distribute")));
    let error = Formulas::boolean_algebra(rotation(3), or, and, |x| x, budget).unwrap_err();
    assert!(matches!(error, TAutomatonError::NotAnAlgebra(why) if why.contains("complement")));
}
