//! The examples and claims of the paper.

use succinct_automata::base::{
    Class, Dfa, FiniteMonad, StateId, SuccinctAutomaton, TAutomaton, TAutomatonError,
};
use succinct_automata::formats::read_symmetries;
use succinct_automata::generators::{RightInverse, TMinimization, residual_nfa};
use succinct_automata::monads::{Formulas, Powerset, StateSet};
use succinct_automata::prelude::*;
use succinct_tests::random::{document, pairs};

use crate::{assert_equivalent, example, path, reduced, regex, states, text, to};

#[test]
fn third_from_right_goes_from_eight_states_to_four() {
    let result = reduced(&example("third-from-right.json"), &to(Kind::Nfa, Method::Residuals));
    insta::assert_snapshot!(text(result.document(), Format::Json));
}

#[test]
fn the_sizes_are_the_papers_by_both_methods() {
    let group =
        read_symmetries(&std::fs::read(path("../examples/first-repeat.group.json")).unwrap(), &[]).unwrap();
    let mut table = String::new();
    for method in [Method::Residuals, Method::Enumerate] {
        let cases = [
            ("third-from-right", to(Kind::Nfa, method)),
            ("four-words", to(Kind::Afa, method)),
            ("even-length", to(Kind::Boolean, method)),
            ("even-length", to(Kind::Afa, method)),
            ("first-repeat", to(Kind::Symmetric, method).symmetries(group.clone())),
            ("weights", to(Kind::Weighted, method).field(Field::prime(5).unwrap())),
        ];
        let rational = (method == Method::Residuals).then(|| ("weights", to(Kind::Weighted, method)));
        for (name, options) in cases.into_iter().chain(rational) {
            let input = example(&format!("{name}.json"));
            let result = reduced(&input, &options.explain(true));
            table += &format!(
                "{method}: {name} {} -> {} {}\n",
                input.state_count(),
                result.document().kind(),
                states(&result)
            );
            table += &format!("    {}\n", result.explanation().unwrap().join("; "));
        }
    }
    insta::assert_snapshot!(table);
}

#[test]
fn no_alternating_automaton_of_two_states_accepts_the_even_lengths() {
    let accepted = |monad: Formulas| {
        let formulas = monad.elements(2);
        let mut found = 0;
        for [initial, first, second] in formulas
            .iter()
            .flat_map(|i| formulas.iter().map(move |f| (i, f)))
            .flat_map(|(i, f)| formulas.iter().map(move |s| [i, f, s]))
        {
            for outputs in [[false, false], [false, true], [true, false], [true, true]] {
                let transitions = pairs(2, 1).zip([first, second]).map(|((q, a), to)| (q, a, to.clone()));
                let automaton =
                    SuccinctAutomaton::new(monad, 1, outputs.to_vec(), initial.clone(), transitions).unwrap();
                // Backwards it has at most four configurations, and the DFA three, so these lengths decide.
                found += usize::from((0..8).all(|n| {
                    Formulas::accepts(&automaton, &vec![Class::new(0); n]) == (n > 0 && n % 2 == 0)
                }));
            }
        }
        found
    };
    assert_eq!(accepted(Formulas::ALTERNATING), 0);
    assert!(accepted(Formulas::BOOLEAN) > 0);
}

/// The states are ⊥, x, y and z, numbered so that the join is the bitwise or.
fn semilattice(
    targets: [usize; 8],
    structure: impl Fn(usize, usize) -> usize,
) -> Result<TAutomaton<Powerset>, TAutomatonError> {
    let transitions = pairs(4, 2).zip(targets).map(|((q, a), target)| (q, a, StateId::new(target)));
    let machine = Dfa::new(2, false, [false, false, true, true], Some(StateId::new(1)), transitions).unwrap();
    let join =
        |set: &StateSet| StateId::new(set.states().iter().map(|state| state.index()).fold(0, &structure));
    TAutomaton::new(Powerset::NONDETERMINISTIC, machine, join, &mut Budget::default())
}

const EXAMPLE: [usize; 8] = [0, 0, 2, 3, 1, 3, 3, 3];

#[test]
fn the_join_semilattice_goes_from_four_elements_to_two_states() {
    let input = semilattice(EXAMPLE, |a, b| a | b).unwrap();
    let result = TMinimization::new(&input, &mut Budget::default()).unwrap();
    let [bottom, x, y, z] = [0, 1, 2, 3].map(StateId::new);
    assert_eq!(
        (result.generators(), result.isolated(), result.redundant()),
        (&[x, y][..], &[x, y][..], &[bottom, z][..])
    );
    assert!(result.is_smallest_in_size());
    let nfa = document(2, Automaton::Nfa(Powerset::flatten(result.automaton())));
    assert_equivalent(&nfa, &document(2, input.machine().clone()));
    assert_eq!((nfa.state_count(), nfa.size()), (2, 6));
}

#[test]
fn t_minimization_keeps_unreachable_generators() {
    // The start x accepts nothing and stays where it is; y is a generator all the same.
    let input = semilattice([0, 0, 1, 1, 2, 2, 3, 3], |a, b| a | b).unwrap();
    assert_eq!(input.machine().reachable().1, [StateId::new(1)]);
    assert_eq!(TMinimization::new(&input, &mut Budget::default()).unwrap().generators(), [StateId::new(2)]);
}

#[test]
fn a_structure_that_is_no_algebra_or_no_homomorphism_is_refused() {
    assert!(matches!(semilattice(EXAMPLE, |a, b| a ^ b), Err(TAutomatonError::NotAnAlgebra(_))));
    assert!(matches!(semilattice(EXAMPLE, |_, _| 0), Err(TAutomatonError::NotAnAlgebra(_))));
    assert!(matches!(
        semilattice([0, 0, 2, 3, 1, 3, 1, 3], |a, b| a | b),
        Err(TAutomatonError::NotAHomomorphism(_))
    ));
}

#[test]
fn in_a_vector_space_nothing_is_isolated() {
    use succinct_automata::monads::{Vector, VectorSpace, Weight};
    // GF(3) itself, in which 1 and 2 are multiples of each other.
    let (monad, weights) = (VectorSpace::new(Field::prime(3).unwrap()), [0, 1, 2].map(Weight::from));
    let stay = pairs(3, 1).map(|(q, a)| (q, a, q));
    let machine =
        succinct_automata::base::MooreMachine::new(1, Weight::ZERO, weights, Some(StateId::new(2)), stay)
            .unwrap();
    let sum = |vector: &Vector| {
        StateId::new(
            vector.terms().iter().map(|(q, w)| q.index() * w.residue(3).unwrap() as usize).sum::<usize>() % 3,
        )
    };
    let result = TMinimization::new(
        &TAutomaton::new(monad, machine, sum, &mut Budget::default()).unwrap(),
        &mut Budget::default(),
    )
    .unwrap();
    assert_eq!(
        (result.generators().len(), result.isolated().len(), result.is_smallest_in_size()),
        (1, 0, false)
    );
    assert_eq!(result.automaton().run(&[Class::new(0)]), Weight::from(2));
}

#[test]
fn the_canonical_rfsa_has_the_states_of_the_simplified_one_and_more_transitions() {
    let Automaton::Nfa(nfa) = regex("(a|b)*a(a|b)(a|b)").automaton().clone() else { panic!() };
    let [canonical, simplified] = [RightInverse::Canonical, RightInverse::Simplified].map(|inverse| {
        document(
            2,
            Automaton::Nfa(residual_nfa(&nfa, inverse, &mut Budget::default()).unwrap().into_automaton()),
        )
    });
    assert_equivalent(&canonical, &simplified);
    assert_eq!((canonical.state_count(), simplified.state_count()), (4, 4));
    assert_eq!((canonical.size(), simplified.size()), (16, 10));
}
