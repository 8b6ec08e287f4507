//! One meaning of outputs, in reducing and in comparing.

use succinct_automata::Meaning;
use succinct_automata::monads::Symmetry;
use succinct_automata::prelude::*;
use succinct_tests::random::{self, document};

use crate::kinds::options;
use crate::{assert_equivalent, case, example, for_seeds, parse, reduced, states, text, to};

fn number(value: i64) -> Output {
    Output::Number(value.into())
}

/// The result as it comes back from its file.
fn through(input: &Document, kind: Kind) -> Document {
    parse(text(reduced(input, &options(kind)).document(), Format::Json))
}

/// No result of a kind may be below a bound that was proven for that kind, by whichever way either came.
fn chains_agree(input: &Document, kinds: &[Kind]) {
    let mut starts = vec![input.clone()];
    starts.extend(kinds.iter().map(|&kind| through(input, kind)));
    for &kind in kinds {
        let results: Vec<Reduction> = starts.iter().map(|start| reduced(start, &options(kind))).collect();
        let bound = results.iter().map(|result| result.lower_bound()).max().unwrap();
        for result in &results {
            assert_equivalent(input, result.document());
            assert!(states(result) >= bound, "{kind}");
            assert!(
                result.is_smallest() || matches!(kind, Kind::Nfa | Kind::Universal | Kind::Afa),
                "{kind}"
            );
        }
    }
}

#[test]
fn a_proven_size_is_the_same_through_every_chain_of_two_kinds() {
    for_seeds(20, |rng| chains_agree(&document(2, Automaton::Nfa(random::nfa(rng, 4, 2))), Kind::ALL));
    for_seeds(150, |rng| {
        let total = random::machine(rng, 5, 2, &[0, 1, 2].map(number)).with_null(Output::Null);
        chains_agree(&document(2, Automaton::Dfa(total)), &[Kind::Dfa, Kind::Symmetric, Kind::Weighted]);
    });
}

#[test]
fn a_weighted_automaton_has_no_dead_state_in_its_dfa_and_still_gives_zero() {
    let dfa = through(&through(&example("four-words.json"), Kind::Weighted), Kind::Dfa);
    assert_eq!(dfa.state_count(), 4);
    assert_eq!(run(&dfa, &parse_word(dfa.alphabet(), "aaaaa").unwrap()), Ok(number(0)));
    let drawn = parse(text(&dfa, Format::Dot));
    assert_eq!(drawn.state_count(), 5);
    assert_equivalent(&dfa, &drawn);
}

#[test]
fn walnut_keeps_undefined_apart_from_zero() {
    let with_zero = parse("msd_2\n0 1\n0 -> 0\n1 -> 1\n1 0\n0 -> 1\n1 -> 1\n");
    let undefined = parse("msd_2\n0 1\n0 -> 0\n");
    let difference = equivalent(&with_zero, &undefined, &mut Budget::default()).unwrap().unwrap();
    assert_eq!(difference.outputs(), &[number(0), Output::Null]);
    let result = reduced(&with_zero, &to(Kind::Dfa, Method::Best));
    assert_eq!(states(&result), 2);
    assert_eq!(result.scope().to_string(), "with 0 apart from no output");
}

#[test]
fn text_that_spells_a_number_is_that_number() {
    let chain = r#"{"format": 1, "kind": "dfa", "alphabet": ["a"], "initial": "p",
        "states": [{"name": "p", "output": 7}, {"name": "q", "output": "7"}],
        "transitions": [{"from": "p", "on": ["a"], "to": "q"}, {"from": "q", "on": ["a"], "to": "p"}]}"#;
    assert_eq!(states(&reduced(&parse(chain), &to(Kind::Dfa, Method::Best))), 1);
}

#[test]
fn a_group_that_swaps_true_and_false_costs_no_state_and_no_false_bound() {
    let result = reduced(&case("negating.json"), &to(Kind::Symmetric, Method::Best));
    assert_eq!((states(&result), result.is_smallest()), (1, true));

    let [no, yes] = [false, true].map(Output::Bool);
    let swap = Symmetry::new::<&str>([], [(no.clone(), yes.clone()), (yes.clone(), no.clone())]);
    let options = to(Kind::Symmetric, Method::Best).symmetries(vec![swap]);
    for_seeds(300, |rng| {
        let rival = crate::forged::random_negating(rng, 3);
        let dfa = reduced(&rival, &to(Kind::Dfa, Method::Best)).into_document();
        assert!(reduced(&dfa, &options).lower_bound() <= rival.state_count());
        assert!(states(&reduced(&rival, &options)) <= rival.state_count());
    });
}

#[test]
fn agreement_modulo_a_prime_is_named_only_where_it_can_differ_from_equality() {
    assert_eq!(Meaning::modulus(&case("sevens.json"), &case("nothing-mod-2.json")), Some(2));
    assert_eq!(Meaning::modulus(&case("empty-word.json"), &case("nothing-mod-2.json")), None);
    assert_eq!(Meaning::modulus(&case("sevens.json"), &case("zeros.json")), None);
}
