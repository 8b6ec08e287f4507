//! Every result can be used again.

use fastrand::Rng;
use succinct_automata::base::SuccinctAutomaton;
use succinct_automata::generators::determinize_symmetric;
use succinct_automata::minimize::{distinguish_machines, minimize};
use succinct_automata::monads::{GroupAction, Shifted};
use succinct_automata::prelude::*;
use succinct_automata::{operations, respond};
use succinct_tests::families::{broker, first_repeat, lockers, shuffled};
use succinct_tests::random::{self, alphabet, below, document, pairs};

use crate::{assert_equivalent, case, for_seeds, parse, reduced, states, text, to};

/// Machines of which the first three have states that most of the group fixes.
fn input(rng: &mut Rng) -> Document {
    match below(rng, 5) {
        0 => shuffled(&lockers(2 + below(rng, 4)), rng.u64(..)),
        1 => shuffled(&broker(2 + below(rng, 2)), rng.u64(..)),
        2 => first_repeat(2 + below(rng, 9)).0,
        _ => document(3, random::nfa(rng, 5, 3)),
    }
}

#[test]
fn every_kind_of_result_goes_through_its_file_back_to_the_minimal_dfa() {
    let tried = std::cell::Cell::new(0);
    for_seeds(30, |rng| {
        let input = input(rng);
        let minimal = reduced(&input, &to(Kind::Dfa, Method::Best));
        for &kind in Kind::ALL {
            let Ok(result) = reduce(&input, &to(kind, Method::Best).effort(0)) else { continue };
            let file = parse(text(result.document(), Format::Json));
            let back = reduced(&file, &to(Kind::Dfa, Method::Best));
            assert_eq!(states(&back), states(&minimal), "{kind}");
            assert_equivalent(back.document(), &input);
            tried.set(tried.get() + 1);
        }
    });
    assert!(tried.get() > 150, "{}", tried.get());
}

#[test]
fn a_group_of_millions_of_elements_is_not_walked_through() {
    let input = lockers(10);
    let result = parse(text(reduced(&input, &to(Kind::Symmetric, Method::Best)).document(), Format::Json));
    let budget = || Budget::default().with_work(200_000_000);
    assert_eq!(equivalent(&input, &result, &mut budget()), Ok(None));
    assert_eq!(states(&reduce(&result, &Options::default().to(Kind::Dfa).budget(budget())).unwrap()), 1024);
}

#[test]
fn merged_configurations_have_the_language_of_plain_determinization() {
    let merged = std::cell::Cell::new(0);
    for_seeds(400, |rng| {
        let (letters, count) = (2 + below(rng, 3), 1 + below(rng, 4));
        let group = GroupAction::new(&alphabet(letters), Output::Null, &first_repeat(letters).1).unwrap();
        let values = [Output::Null, Output::from_text("a"), Output::from_text("fixed")];
        let outputs = (0..count).map(|_| values[below(rng, 3)].clone()).collect();
        let gaps = below(rng, 3);
        let present: Vec<_> = pairs(count, letters).filter(|_| below(rng, 4) >= gaps).collect();
        let mut term = || {
            let factors = Vec::from_iter((0..below(rng, 4)).map(|_| &group.generators()[below(rng, 2)]));
            let by = factors.into_iter().fold(group.identity().clone(), |by, factor| by.after(factor));
            Shifted::new(by, StateId::new(below(rng, count)))
        };
        let initial = term();
        let transitions = Vec::from_iter(present.into_iter().map(|(state, class)| (state, class, term())));
        let automaton = SuccinctAutomaton::new(group, letters, outputs, initial, transitions).unwrap();
        let fast = determinize_symmetric(&automaton, &mut Budget::default()).unwrap();
        let slow = automaton.determinize(&mut Budget::default()).unwrap();
        assert_eq!(distinguish_machines(&fast, &slow), None);
        // Only configurations of different states can still have one language.
        assert!(fast.state_count() <= count * (minimize(&slow).automaton().state_count() + 1));
        merged.set(merged.get() + usize::from(fast.state_count() < slow.state_count()));
    });
    assert!(merged.get() > 50, "{}", merged.get());
}

#[test]
fn a_large_symmetric_result_names_each_element_once() {
    let (repeats, group) = first_repeat(160);
    let cases =
        [(broker(7), to(Kind::Symmetric, Method::Best)), (repeats, Options::default().symmetries(group))];
    for ((input, options), key) in cases.into_iter().zip(["\"inputs\": [[", "\"letters\": [["]) {
        let result = reduce(&input, &options).unwrap().into_document();
        let json = text(&result, Format::Json);
        assert!(json.contains("\"format\": 2") && json.contains(key), "{}", &json[..100]);
        assert!(json.len() < text(&input, Format::Json).len());
        let file = parse(&json);
        assert_eq!(text(&file, Format::Json), json);
        assert_equivalent(&file, &input);
    }
    let small = reduce(&broker(3), &to(Kind::Symmetric, Method::Best)).unwrap();
    assert!(text(small.document(), Format::Json).contains("\"format\": 1"));
}

#[test]
fn a_generator_shows_the_outputs_that_it_moves() {
    let generators =
        |clients| reduce(&broker(clients), &to(Kind::Symmetric, Method::Best)).unwrap().generators();
    let swap = "(c0_connect c1_connect)(c0_leave c1_leave) / (c0_ACK__c1_CLOSED c0_CLOSED__c1_ACK)";
    assert!(generators(2).iter().any(|generator| generator.starts_with(swap)), "{:?}", generators(2));
    assert!(generators(6).iter().all(|generator| generator.ends_with(" more)") && generator.len() < 400));
}

#[test]
fn a_mealy_machine_of_any_kind_answers_a_long_sequence() {
    let inputs = ["take0", "take1", "free0", "take1", "reset"].repeat(20_000);
    let machine = lockers(2);
    let expected = respond(&machine, &inputs).unwrap();
    assert_eq!(expected[99_995..], ["key", "key", "thanks", "busy", "done"].map(Some));
    for &kind in Kind::ALL {
        let result = reduce(&machine, &to(kind, Method::Best).effort(0)).unwrap();
        assert_eq!(respond(result.document(), &inputs).unwrap(), expected, "{kind}");
    }
}

#[test]
fn a_union_and_an_intersection_of_mealy_machines_are_mealy_machines() {
    let tea = case("tea.dot");
    let budget = &mut Budget::default();
    for operation in [operations::union, operations::intersection] {
        let file = parse(text(&operation(&tea, &tea, budget).unwrap(), Format::Json));
        assert_eq!(respond(&file, &["coin", "push"]), respond(&tea, &["coin", "push"]));
    }
    assert!(!operations::difference(&tea, &tea, budget).unwrap().is_mealy());
}
