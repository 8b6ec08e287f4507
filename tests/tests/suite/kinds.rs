//! Any kind as input, and the requests that make no sense.

use succinct_automata::Error;
use succinct_automata::monads::Symmetry;
use succinct_automata::prelude::*;
use succinct_tests::random::{self, document};

use crate::{assert_equivalent, example, for_seeds, parse, parse_with, reduced, regex, states, text, to};

pub fn options(kind: Kind) -> Options {
    let options = to(kind, Method::Best).effort(1);
    if kind == Kind::Symmetric {
        options.symmetries(vec![Symmetry::new([("a", "b"), ("b", "a")], [])])
    } else {
        options
    }
}

#[test]
fn each_kind_reduces_to_each_other_through_its_file() {
    for_seeds(25, |rng| {
        let input = document(2, Automaton::Nfa(random::nfa(rng, 4, 2)));
        let results: Vec<Document> = Kind::ALL
            .iter()
            .map(|&kind| parse(text(reduced(&input, &options(kind)).document(), Format::Json)))
            .collect();
        for first in &results {
            results.iter().for_each(|second| assert_equivalent(first, second));
            Kind::ALL
                .iter()
                .for_each(|&kind| assert_equivalent(&input, reduced(first, &options(kind)).document()));
        }
    });
}

#[test]
fn a_difference_between_any_two_kinds_comes_with_a_shortest_word() {
    let (left, right) = (regex("(a|b)*abb"), regex("(a|b)*abb|abab"));
    for (&first, &second) in
        Kind::ALL.iter().flat_map(|first| Kind::ALL.iter().map(move |second| (first, second)))
    {
        let [left, right] = [(&left, first), (&right, second)]
            .map(|(input, kind)| reduce(input, &options(kind)).unwrap().into_document());
        assert_eq!(
            equivalent(&left, &right, &mut Budget::default()).unwrap().unwrap().word(),
            ["a", "b", "a", "b"]
        );
    }
}

#[test]
fn degenerate_automata_are_ordinary_inputs() {
    let bodies = [
        "",
        "%Initial q0\n",
        "%Final q0\nq0 a q0\n",
        "%Initial q0\nq0 a q0\n",
        "%Initial q0\n%Final q0\n",
        "%Alphabet a\n%Initial q0\n%Final q0\n",
    ];
    for (body, expected) in bodies.into_iter().zip([0, 0, 0, 0, 1, 1]) {
        let input = parse(format!("@NFA-explicit\n{body}"));
        assert_eq!(states(&reduced(&input, &Options::default())), expected);
        for (&kind, &method) in
            Kind::ALL.iter().flat_map(|kind| Method::ALL[..3].iter().map(move |method| (kind, method)))
        {
            let options = match kind {
                Kind::Symmetric => to(kind, method).symmetries(Vec::new()),
                Kind::Weighted => to(kind, method).field(Field::prime(2).unwrap()),
                _ => to(kind, method),
            };
            assert_equivalent(&input, &parse(text(reduced(&input, &options).document(), Format::Json)));
        }
    }
}

#[test]
fn a_letter_that_one_side_lacks_is_rejected_there() {
    let everything = reduced(&regex("a*"), &to(Kind::Universal, Method::Best)).into_document();
    assert_eq!(everything.state_count(), 0);
    let difference = equivalent(&everything, &regex("(a|b)*"), &mut Budget::default()).unwrap().unwrap();
    assert_eq!(
        (difference.word(), difference.outputs()),
        (&["b".to_owned()][..], &[Output::Bool(false), Output::Bool(true)])
    );
}

fn weighted(text: &str) -> Document {
    parse_with(text, &ReadOptions::default().rational_weights(true))
}

#[test]
fn requests_that_make_no_sense_say_what_would_work() {
    let counting = weighted("0 0 a a 1\n0 1 a a 1\n1 1 a a 1\n1 1\n");
    let alternating = weighted("0 1 a a 2\n1 0 b b 1\n0 1\n");
    let cases = [
        (example("first-repeat.json"), Options::default().to(Kind::Nfa)),
        (example("first-repeat.json"), Options::default().to(Kind::Weighted)),
        (example("first-repeat.json"), Options::default().to(Kind::Symmetric).complete(true)),
        (example("weights.json"), Options::default().to(Kind::Afa)),
        (example("weights.json"), to(Kind::Weighted, Method::Enumerate)),
        (example("four-words.json"), to(Kind::Afa, Method::Simulation)),
        (parse("msd_fib\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 0\n"), Options::default().to(Kind::Nfa)),
        (counting, Options::default().to(Kind::Dfa)),
        (alternating, Options::default().to(Kind::Dfa)),
        (weighted("0 0 a a 1/2\n0 1\n"), Options::default().field(Field::prime(2).unwrap())),
    ];
    let refusal = |(input, options): (Document, Options)| {
        reduce(&input, &options)
            .map(drop)
            .inspect_err(|error: &Error| assert!(!error.is_limit()))
            .unwrap_err()
    };
    insta::assert_snapshot!(cases.map(|case| refusal(case).to_string()).join("\n"));
}

#[test]
fn a_weighted_automaton_with_finitely_many_values_has_a_dfa() {
    // A rotation by a sixth of a turn.
    let rotation = weighted("0 1 a a 1\n1 0 a a -1\n1 1 a a 1\n0 1/3\n");
    let dfa = reduced(&rotation, &Options::default().to(Kind::Dfa));
    assert_eq!(states(&dfa), 6);
    assert_equivalent(&rotation, &parse(text(dfa.document(), Format::Json)));
}

#[test]
fn words_are_read_as_people_type_them() {
    let outputs = |document: &Document, words: &[&str]| {
        words
            .iter()
            .map(|word| run(document, &parse_word(document.alphabet(), word).unwrap()).unwrap().to_string())
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(
        outputs(&example("first-repeat.symmetric.json"), &["", "abb", "a b a a", "b,b", r#"["a", "a"]"#]),
        "null b a b a"
    );
    assert_eq!(outputs(&regex(".é"), &[",é", " é", "世é", "éé", "é世"]), "true true true true false");
    let bits = parse("@NFA-bits\n%Initial q0\n%Final q1\nq0 a1 & !a2 q1\n");
    assert_eq!(outputs(&bits, &["!a2 & a1", "a2", "a1 & !a2, a2"]), "true false false");
    assert_eq!(parse_word(bits.alphabet(), "a1"), Err(Error::UnknownLetter("a1".into())));
}
