//! Writing and then reading keeps the language, in every format.

use succinct_automata::base::Alphabet;
use succinct_automata::formats::{Names, WriteError};
use succinct_automata::prelude::*;
use succinct_tests::random::{self, below};

use crate::{example, for_seeds, parse, parse_with, path, regex, text};

/// What comes back from a format, or why it cannot hold the document.
fn round_trip(document: &Document, format: Format) -> Result<Document, WriteError> {
    let mut bytes = Vec::new();
    write(document, format, &WriteOptions::default(), &mut bytes)
        .inspect_err(|_| assert!(bytes.is_empty()))?;
    let options = ReadOptions::default()
        .fallback_format(format)
        .epsilon("none")
        .rational_weights(document.kind() == Kind::Weighted);
    let back = parse_with(&bytes, &options);
    let difference = equivalent(document, &back, &mut Budget::default()).unwrap();
    assert_eq!(difference, None, "{}", String::from_utf8_lossy(&bytes));
    Ok(back)
}

const GRAPHS: [Format; 13] = [
    Format::Foma,
    Format::AutomataLibDot,
    Format::Json,
    Format::Mata,
    Format::Vtf,
    Format::Ba,
    Format::Timbuk,
    Format::Att,
    Format::Dot,
    Format::PlainDot,
    Format::Jflap,
    Format::Jflap8,
    Format::Walnut,
];

fn over(letters: &[&str], automaton: impl Into<Automaton>) -> Document {
    Document::new(Alphabet::new(letters.iter().copied()).unwrap(), automaton.into()).unwrap()
}

#[test]
fn acceptors_survive_every_format() {
    for_seeds(300, |rng| {
        let letters = &["0", "1", "2"][..below(rng, 4)];
        let document = if rng.bool() {
            over(letters, random::dfa(rng, 5, letters.len()))
        } else {
            over(letters, Automaton::Nfa(random::nfa(rng, 5, letters.len())))
        };
        for format in GRAPHS {
            let back = round_trip(&document, format).unwrap();
            if ![Format::Ba, Format::Att, Format::Foma, Format::Walnut].contains(&format) {
                assert!(
                    document.names().iter().all(|name| back.names().iter().any(|kept| kept == name)),
                    "{format}"
                );
            }
            assert!(back.state_count() <= document.state_count() + 2);
        }
    });
}

#[test]
fn outputs_survive_with_null_apart_from_zero() {
    for_seeds(200, |rng| {
        let values = [
            Output::Null,
            Output::Number(0.into()),
            Output::Number((-7).into()),
            Output::Number("0.25".parse().unwrap()),
        ];
        let document = over(&["0", "1"], Automaton::Dfa(random::machine(rng, 4, 2, &values)));
        for format in [Format::Json, Format::Dot, Format::Jflap] {
            round_trip(&document, format).unwrap();
        }
    });
}

#[test]
fn formulas_and_weights_survive() {
    for_seeds(100, |rng| {
        let input = random::document(2, Automaton::Nfa(random::nfa(rng, 5, 2)));
        round_trip(reduce(&input, &crate::kinds::options(Kind::Afa)).unwrap().document(), Format::Mata)
            .unwrap();
        let weighted =
            random::document(2, Automaton::Weighted(random::weighted(rng, Field::RATIONAL, 3, 2, 2)));
        round_trip(&weighted, Format::Att).unwrap();
        round_trip(&weighted, Format::Json).unwrap();
    });
}

#[test]
fn bit_vectors_survive_even_with_64_variables_and_parities() {
    let all = (0..64).map(|i| format!("a{i}")).collect::<Vec<_>>().join(" & ");
    let pairs = (0..32)
        .map(|i| format!("(a{} & !a{} | !a{0} & a{1})", 2 * i, 2 * i + 1))
        .collect::<Vec<_>>()
        .join(" & ");
    let document = parse(format!(
        "@NFA-bits\n%Initial q0\n%Final q2\nq0 ({all}) q1\nq0 {pairs} q2\nq1 a63 | !a0 q2\nq2 \\true q0\n"
    ));
    assert_eq!((document.alphabet().len(), document.alphabet().variables().unwrap().len()), (5, 64));
    for kind in [Kind::Nfa, Kind::Afa] {
        let result = reduce(&document, &Options::default().to(kind)).unwrap().into_document();
        round_trip(&result, Format::Mata).unwrap();
        round_trip(&result, Format::Json).unwrap();
    }
}

#[test]
fn awkward_names_stay_text_or_are_refused_by_name() {
    let awkward = [
        "a\"b",
        "\"",
        "back\\slash",
        "\\",
        "<",
        "a->b",
        "x,y",
        "line\nbreak",
        "tab\t",
        " ",
        "",
        "#",
        "%Final",
        "@NFA",
        "true",
        "()",
        "&amp;",
        "{|}",
        "__start0",
        "node",
        "<eps>",
        "@0@",
        "[",
        "Жук世界",
        "a/b",
        "Transitions",
        "n0",
        "0 1",
        "digraph",
        "\\n",
        "\r",
        "\0",
    ];
    let machine = |last: Output| {
        let arcs = random::pairs(2, 2).map(|(q, a)| (q, a, succinct_automata::base::StateId::new(a.index())));
        let null = if last == Output::Bool(true) { Output::Bool(false) } else { Output::Null };
        Automaton::Dfa(
            succinct_automata::base::MooreMachine::new(
                2,
                null.clone(),
                [null, last],
                Some(Default::default()),
                arcs,
            )
            .unwrap(),
        )
    };
    for name in awkward {
        let as_state = over(&["1", "2"], machine(Output::Bool(true)))
            .with_names(Names::from_iter([name, "other"]))
            .unwrap();
        let documents = [
            as_state,
            over(&[name, "2"], machine(Output::Bool(true))),
            over(&["1", "2"], machine(Output::Text(name.into()))),
        ];
        for (role, format) in (0..3).flat_map(|role| GRAPHS.map(|format| (role, format))) {
            match round_trip(&documents[role], format) {
                Ok(back) if role == 0 && ![Format::Att, Format::Foma, Format::Walnut].contains(&format) => {
                    assert!(back.names().iter().any(|kept| kept == name), "{format} {name:?}")
                }
                Ok(_) => {}
                Err(error) => assert!(
                    format != Format::Json && (role == 2 || error.to_string().contains('`')),
                    "{error}"
                ),
            }
        }
        let svg = text(&documents[0], Format::Svg);
        assert_eq!(svg.matches('<').count(), svg.matches('>').count());
    }
}

#[test]
fn many_parallel_edges_become_a_range_that_reads_back() {
    let document = regex("[a-z]+[^x]");
    let dot = text(&document, Format::Dot);
    assert!(dot.contains("label=\"a-z\"") && dot.contains("label=\"all but x\""), "{dot}");
    round_trip(&document, Format::Dot).unwrap();
}

#[test]
fn pictures_use_the_papers_notation() {
    let names = [
        "four-words.afa.json",
        "even-length.boolean.json",
        "first-repeat.symmetric.json",
        "weights.weighted.json",
    ];
    insta::assert_snapshot!(names.map(|name| text(&example(name), Format::Dot)).concat());
    assert!(read(text(&example(names[0]), Format::Dot).as_bytes(), &ReadOptions::default()).is_err());
    let too_large =
        write(&succinct_tests::families::chain(1000), Format::Svg, &WriteOptions::default(), &mut Vec::new());
    assert!(matches!(too_large, Err(WriteError::TooLargeToDraw(_))));
}

#[test]
fn every_kind_can_be_drawn() {
    for_seeds(40, |rng| {
        let input = random::document(2, Automaton::Nfa(random::nfa(rng, 4, 2)));
        for &kind in Kind::ALL {
            let result = reduce(&input, &crate::kinds::options(kind)).unwrap().into_document();
            let svg = text(&result, Format::Svg);
            assert!(
                !svg.contains("NaN") && result.names().iter().all(|name| svg.contains(&format!(">{name}"))),
                "{svg}"
            );
        }
    });
}

#[test]
fn the_pictures_of_the_manual_are_current() {
    let input = example("third-from-right.json");
    let lockers = reduce(&example("lockers.dot"), &Options::default().to(Kind::Symmetric)).unwrap();
    for (name, document) in [
        ("before", &input),
        ("after", reduce(&input, &Options::default()).unwrap().document()),
        ("lockers", lockers.document()),
    ] {
        assert!(
            std::fs::read_to_string(path(&format!("../docs/{name}.svg"))).unwrap()
                == text(document, Format::Svg),
            "{name}"
        );
    }
}
