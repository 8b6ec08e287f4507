//! The claim is about the file that is written.

use succinct_automata::base::{Alphabet, MooreMachine, Nfa};
use succinct_automata::prelude::*;
use succinct_tests::random;

use crate::{assert_equivalent, case, for_seeds, parse_with, reduced, regex, report, states, text, to};

/// Digits are letters that every format can hold.
fn over_digits(automaton: Automaton) -> Document {
    Document::new(Alphabet::new(["1", "2"]).unwrap(), automaton).unwrap()
}

/// Reduces for a format, and checks the report against what comes back from the file.
fn written(input: &Document, options: &Options, format: Format) -> Reduction {
    let reduction = reduced(input, &options.clone().output_format(format));
    let is_weighted = reduction.document().kind() == Kind::Weighted;
    let reading = ReadOptions::default().input_format(format).rational_weights(is_weighted);
    let file = parse_with(text(reduction.document(), format), &reading);
    assert_eq!(file.state_count(), states(&reduction), "{format}");
    assert_equivalent(input, &file);
    let report = Report::from_json(report(&reduction).as_bytes()).unwrap();
    assert_eq!(check(input, &file, &report, &mut Budget::default()), Ok(Verdict::Holds), "{format}");
    reduction
}

#[test]
fn every_format_has_the_states_counted_and_the_same_proven_size() {
    // A regular expression has no states to count.
    let has_states = |format: Format| format.extension().is_some() && format != Format::Regex;
    let formats = Format::ALL.iter().filter(|&&format| format.can_be_read() && has_states(format));
    for_seeds(120, |rng| {
        let nfa = random::nfa(rng, 6, 2);
        let is_useful = nfa.initial().len() == 1 && nfa.trim().0.state_count() > 0;
        let input = over_digits(Automaton::Nfa(nfa));
        let dfa = states(&reduced(&input, &to(Kind::Dfa, Method::Best)));
        for (kind, method) in [
            (Kind::Dfa, Method::Best),
            (Kind::Nfa, Method::Best),
            (Kind::Nfa, Method::Residuals),
            (Kind::Nfa, Method::Simulation),
        ] {
            let free = reduced(&input, &to(kind, method).effort(1));
            for &format in formats.clone() {
                let result = written(&input, &to(kind, method).effort(1), format);
                assert!(!result.is_smallest() || states(&result) <= states(&free), "{format}");
                assert!(dfa == 0 || states(&result) <= states(&free) + 1, "{format}");
                assert!(dfa == 0 || method == Method::Simulation || states(&result) <= dfa, "{format}");
                let may_grow = kind == Kind::Dfa || method == Method::Residuals || !is_useful;
                assert!(may_grow || states(&result) <= input.state_count(), "{format}");
            }
        }
    });
}

#[test]
fn one_initial_state_is_found_wherever_an_nfa_of_three_states_has_it() {
    for_seeds(300, |rng| {
        let nfa = random::nfa_with(rng, 3, 2, 170);
        let edges = random::pairs(3, 1)
            .flat_map(|(state, _)| nfa.transitions(state).map(move |(class, target)| (state, class, target)));
        let accepting = random::pairs(3, 1).map(|(state, _)| nfa.is_accepting(state)).collect();
        let hidden = Nfa::new(2, accepting, [nfa.initial()[0]], edges).unwrap();
        let dfa = reduced(&over_digits(Automaton::Nfa(hidden)), &to(Kind::Dfa, Method::Best)).into_document();
        assert!(states(&written(&dfa, &Options::default().effort(1), Format::Jflap)) <= 3);
    });
}

#[test]
fn an_nfa_for_walnut_keeps_zero_apart_from_no_output() {
    let [zero, one] = [0, 1].map(|number| Output::Number(number.into()));
    for_seeds(300, |rng| {
        let dfa = random::dfa(rng, 5, 2);
        let total = dfa.completed().map_outputs(|&accepts| if accepts { one.clone() } else { zero.clone() });
        let ones = MooreMachine::new(
            2,
            Output::Null,
            vec![one.clone(); dfa.state_count()],
            dfa.initial(),
            dfa.graph().triples(),
        );
        for machine in [total, ones.unwrap()] {
            if machine.initial().is_none() {
                continue;
            }
            let input = over_digits(Automaton::Dfa(machine));
            for method in [Method::Best, Method::Residuals, Method::Simulation] {
                let result = written(&input, &to(Kind::Nfa, method).effort(1), Format::Walnut);
                assert!(method != Method::Best || states(&result) <= input.state_count());
            }
        }
    });
}

#[test]
fn a_jflap_dfa_does_not_grow() {
    assert_eq!(states(&written(&case("grows.jff"), &Options::default(), Format::Jflap)), 3);
}

#[test]
fn a_weighted_automaton_starts_in_one_state_at_no_cost() {
    for_seeds(100, |rng| {
        let states = 1 + random::below(rng, 9);
        let input = over_digits(Automaton::Weighted(random::weighted(rng, Field::RATIONAL, states, 2, 3)));
        assert!(written(&input, &Options::default(), Format::Att).is_smallest());
    });
}

#[test]
fn an_input_that_stands_in_for_its_result_is_counted_as_written() {
    let options = Options::default().objective(Objective::Size).effort(1);
    for_seeds(300, |rng| {
        let states = 1 + random::below(rng, 9);
        let weighted = random::weighted(rng, Field::RATIONAL, states, 2, 3);
        written(&over_digits(Automaton::Weighted(weighted)), &options, Format::Att);
        written(&over_digits(Automaton::Nfa(random::nfa(rng, 6, 2))), &options, Format::Jflap);
    });
}

#[test]
fn a_proof_too_long_to_spell_out_is_written_as_trees() {
    let input = regex("a{5000}");
    for kind in [Kind::Nfa, Kind::Weighted] {
        let reduction = reduced(&input, &to(kind, Method::Best));
        let report = report(&reduction);
        assert!(report.len() < 1_000_000 && report.contains("prefix_tree"));
        assert_eq!(Report::from_json(report.as_bytes()).unwrap().lower_bound(), 5001);
    }
}
