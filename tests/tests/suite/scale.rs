//! Inputs that only work if nothing is listed, recursed over or tabulated in full. Work is counted, not timed.

use fastrand::Rng;
use succinct_automata::Error;
use succinct_automata::base::Letter;
use succinct_automata::prelude::*;
use succinct_tests::families::{chain, first_repeat, hidden_basis, nth_from_right, random_nfa, word_list};
use succinct_tests::random::{self, document};

use crate::{assert_equivalent, reduced, report, states, to};

fn within(work: u64, megabytes: usize) -> Budget {
    Budget::default().with_work(work).with_memory(megabytes << 20)
}

fn check_within(input: &Document, result: &Reduction, budget: &mut Budget) -> Result<Verdict, Error> {
    check(input, result.document(), &Report::from_json(report(result).as_bytes()).unwrap(), budget)
}

/// An alternating automaton saves a state: the first is the conjunction of two others.
#[test]
fn the_sixtieth_letter_from_the_right_needs_no_forward_dfa() {
    let input = nth_from_right(60);
    for (kind, expected) in [(Kind::Nfa, 61), (Kind::Afa, 60), (Kind::Boolean, 61), (Kind::Weighted, 61)] {
        assert_eq!(
            states(&reduced(&input, &to(kind, Method::Residuals).budget(within(1_000_000_000, 16)))),
            expected,
            "{kind}"
        );
    }
    assert_eq!(states(&reduced(&input, &to(Kind::Boolean, Method::Best))), 6);
    let error = reduce(&input, &to(Kind::Dfa, Method::Best).budget(within(u64::MAX, 16))).unwrap_err();
    assert_eq!(error, Error::Stopped(Stop::Memory));
}

#[test]
fn the_symmetric_group_on_twelve_letters_is_never_listed() {
    let (input, generators) = first_repeat(12);
    let result = reduced(&input, &Options::default().symmetries(generators).budget(within(1_000_000, 1)));
    assert_eq!((input.state_count(), states(&result)), (25, 3));
    assert_eq!(states(&reduced(result.document(), &to(Kind::Dfa, Method::Best))), 25);
}

#[test]
fn a_change_of_basis_with_long_fractions_is_undone_exactly() {
    let (small, large) = hidden_basis(100, 30, 1);
    let result = reduce(&large, &Options::default()).unwrap();
    assert_eq!((large.state_count(), states(&result), result.proof().lower_bound()), (200, 100, 100));
    assert_equivalent(result.document(), &small);
    let word = [0, 1, 1, 0].map(Letter::new);
    assert_eq!(run(result.document(), &word), run(&small, &word));
}

#[test]
fn a_chain_of_a_million_states_overflows_no_stack() {
    let input = chain(1_000_000);
    for (kind, method) in
        [(Kind::Dfa, Method::Best), (Kind::Nfa, Method::Residuals), (Kind::Nfa, Method::Simulation)]
    {
        assert_eq!(states(&reduce(&input, &to(kind, method)).unwrap()), 1_000_001);
    }
}

#[test]
fn a_word_list_needs_no_dense_table() {
    // Its rows by its atoms would take over 30 MB as bits.
    let input = word_list(60_000, 1);
    let result = reduce(&input, &to(Kind::Nfa, Method::Residuals).budget(within(u64::MAX, 32))).unwrap();
    assert!(states(&result) > 10_000);
    assert_equivalent(&input, result.document());
}

#[test]
fn the_check_of_a_symmetric_result_holds_no_permutation_for_each_transition() {
    let (mut rng, letters) = (Rng::with_seed(0), 600);
    let moves: Vec<_> = random::pairs(20, letters)
        .map(|(state, class)| (state, class, StateId::new(rng.usize(..20))))
        .collect();
    let accepting = (0..20).map(|state| state % 2 == 0).collect();
    let nfa = Nfa::new(letters, accepting, vec![StateId::new(0)], moves).unwrap();
    let input = document(letters, Automaton::Nfa(nfa));
    let result = reduce(&input, &to(Kind::Symmetric, Method::Best)).unwrap();
    assert_eq!(check_within(&input, &result, &mut within(u64::MAX, 4)), Ok(Verdict::Holds));
}

#[test]
fn a_weighted_result_is_checked_in_the_direction_of_its_basis() {
    // The DFA of the other direction comes first, but its vectors are dense: over 50 million steps.
    let input = random_nfa(30, 3);
    let result = reduce(&input, &to(Kind::Weighted, Method::Best)).unwrap();
    assert_eq!(check_within(&input, &result, &mut within(25_000_000, 64)), Ok(Verdict::Holds));
}

#[test]
fn rows_that_fill_up_are_eliminated_and_checked_as_dense_ones() {
    let input = succinct_tests::families::random_moore(600, 2);
    for field in [Field::RATIONAL, Field::prime(2).unwrap(), Field::prime(101).unwrap()] {
        let result =
            reduce(&input, &Options::default().field(field).budget(within(40_000_000, 100))).unwrap();
        assert!(result.is_smallest() && result.document().state_count() > 580);
        assert_eq!(check_within(&input, &result, &mut within(60_000_000, 100)), Ok(Verdict::Holds));
    }
}
