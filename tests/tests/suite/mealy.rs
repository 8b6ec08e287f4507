//! Mealy machines, by their inputs and outputs.

use fastrand::Rng;
use succinct_automata::prelude::*;
use succinct_automata::respond;
use succinct_tests::families::lockers;
use succinct_tests::random::{below, words};

use crate::{assert_equivalent, for_seeds, parse, reduced, states, text, to};

const INPUTS: [&str; 2] = ["a", "/"];
const OUTPUTS: [&str; 3] = ["x", "y / z", ""];

/// For each state and input, the output and the target, if there is a transition.
type Table = Vec<[Option<(&'static str, usize)>; 2]>;

fn random_table(rng: &mut Rng) -> Table {
    let count = 1 + below(rng, 4);
    (0..count)
        .map(|_| {
            [(); 2].map(|()| (below(rng, 8) > 0).then(|| (OUTPUTS[below(rng, 5) % 3], below(rng, count))))
        })
        .collect()
}

fn machine(table: &Table) -> Document {
    let mut builder = AutomatonBuilder::new();
    builder.initial("s0");
    for (state, row) in table.iter().enumerate() {
        builder.accepting(&format!("s{state}"));
        for (input, (output, target)) in
            INPUTS.iter().zip(row).filter_map(|(input, step)| Some((input, (*step)?)))
        {
            builder.transition(&format!("s{state}"), &format!("{input}/{output}"), &format!("s{target}"));
        }
    }
    builder.build().unwrap().into_mealy().unwrap()
}

fn by_hand(table: &Table, word: &[Class]) -> Vec<Option<&'static str>> {
    let mut state = Some(0);
    let step = |input: &Class| {
        let step = state.and_then(|state: usize| table[state][input.index()]);
        state = step.map(|(_, target)| target);
        step.map(|(output, _)| output)
    };
    word.iter().map(step).collect()
}

fn spelled(word: &[Class]) -> Vec<&'static str> {
    word.iter().map(|input| INPUTS[input.index()]).collect()
}

#[test]
fn every_kind_of_result_answers_inputs_as_the_machine_does() {
    for_seeds(60, |rng| {
        let table = random_table(rng);
        for &kind in Kind::ALL {
            let result = parse(text(
                reduced(&machine(&table), &to(kind, Method::Best).effort(1)).document(),
                Format::Json,
            ));
            for word in words(2, 3) {
                assert_eq!(respond(&result, &spelled(&word)).unwrap(), by_hand(&table, &word), "{kind}");
            }
        }
    });
}

#[test]
fn two_machines_differ_on_a_shortest_sequence_of_inputs() {
    for_seeds(500, |rng| {
        let tables = [random_table(rng), random_table(rng)];
        let shortest =
            words(2, 8).into_iter().find(|word| by_hand(&tables[0], word) != by_hand(&tables[1], word));
        let difference =
            equivalent(&machine(&tables[0]), &machine(&tables[1]), &mut Budget::default()).unwrap();
        let responses = difference.as_ref().map(|difference| difference.responses().unwrap());
        assert_eq!(responses.map(|responses| responses.inputs().len()), shortest.map(|word| word.len()));
        for (table, outputs) in tables.iter().zip(responses.iter().flat_map(|responses| responses.outputs()))
        {
            let word: Vec<Class> = responses
                .unwrap()
                .inputs()
                .iter()
                .map(|input| Class::new(usize::from(input != "a")))
                .collect();
            assert!(outputs.iter().map(Option::as_deref).eq(by_hand(table, &word)));
        }
    });
}

#[test]
fn dot_and_jflap_get_a_deterministic_mealy_machine_back() {
    for_seeds(200, |rng| {
        let input = machine(&random_table(rng));
        for format in [Format::Dot, Format::PlainDot, Format::Jflap] {
            let back =
                parse(text(reduced(&input, &Options::default().output_format(format)).document(), format));
            assert!(back.is_mealy() && back.kind() == Kind::Dfa, "{format}");
            assert_equivalent(&back, &input);
        }
    });
}

#[test]
fn a_machine_with_a_choice_of_outputs_runs_only_traces() {
    let choice = parse("digraph { __start0 -> p; p -> p [label=\"a/x\"]; p -> p [label=\"a/y\"] }");
    assert!(respond(&choice, &["a"]).unwrap_err().to_string().contains("several outputs"));
    assert!(parse(text(&choice, Format::Dot)).is_mealy());
}

#[test]
fn a_picture_names_the_elements_in_a_legend_and_keeps_long_labels_in_tooltips() {
    let result = reduced(&lockers(5), &to(Kind::Symmetric, Method::Best));
    assert_eq!(states(&result), 6);
    let svg = text(result.document(), Format::Svg);
    assert!(svg.contains("g1 = (") && svg.contains(" [g1]</text>") && svg.contains(" more</text>"), "{svg}");
    assert!(
        svg.lines().filter(|line| line.starts_with("<g><title>")).any(|line| line.matches('/').count() > 5)
    );
}
