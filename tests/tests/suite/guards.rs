//! Drawings whose labels are formulas, tracks or choices.

use succinct_automata::prelude::*;
use succinct_automata::run_named;
use succinct_tests::random::below;

use crate::{assert_equivalent, case, for_seeds, parse, parse_with, path, reduced, regex, states, text, to};

/// A drawing with an edge to the accepting state for each label.
fn drawing(labels: &[&str]) -> String {
    let edges: String = labels.iter().map(|label| format!("p -> q [label=\"{label}\"]; ")).collect();
    format!("digraph {{ __start0 -> p; q [shape=doublecircle]; {edges} }}")
}

fn notes(text: &str) -> String {
    read(text.as_bytes(), &ReadOptions::default()).unwrap().notes().join("\n")
}

fn accepts(document: &Document, word: &[&str]) -> bool {
    run_named(document, word) == Output::Bool(true)
}

#[test]
fn two_drawings_of_one_formula_are_equivalent() {
    assert_equivalent(&case("eventually-p.dot"), &case("eventually-p-split.dot"));
    let needless = std::fs::read_to_string(path("data/cases/eventually-p-split.dot")).unwrap();
    let needless = needless
        .replace("1 -> 1 [label=\"~p\"];", "1 -> 3 [label=\"~p\"]; 3 -> 2 [label=p]; 3 -> 1 [label=\"~p\"];");
    assert_eq!(states(&reduced(&parse(needless), &to(Kind::Dfa, Method::Best))), 2);
    assert!(accepts(&case("spot-finite.dot"), &["!door", "door", "!door"]));
}

#[test]
fn tracks_are_variables() {
    let tracks = case("mona-two-tracks.dot");
    assert_eq!(tracks.alphabet().variables().unwrap(), ["a1", "a2"]);
    let answers = ["!a1 & !a2", "!a1 & a2", "a1 & !a2", "a1 & a2"].map(|letter| accepts(&tracks, &[letter]));
    assert_eq!(answers, [true, false, true, true]);
    let closed = "digraph MONA_DFA { node [shape=doublecircle]; 1; node [shape=box]; 0; init [shape=plaintext, label=\"\"];
        init -> 0; 0 -> 1 [label=\"\"]; 1 -> 1 [label=\"\"]; }";
    assert!(accepts(&parse(closed), &["true", "true"]) && notes(closed).contains("don't-care"));
}

#[test]
fn guards_are_read_unasked_only_where_letters_are_plainly_wrong() {
    let cases: [(&[&str], &str); 14] = [
        (&["~p & q", "p"], "--no-guards"),
        (&["!a", "1"], "--no-guards"),
        (&["(¬a ∧ b) || c"], "--no-guards"),
        (&["X\\n0", "1\\n1"], "--no-guards"),
        (&["!ack", "ack"], "--guards"),
        (&["a & b"], "--guards"),
        (&["0\\n1"], "--comma-is-choice"),
        (&["x y z"], "--label-is-choice"),
        (&["0-9"], "--label-is-choice"),
        (&["a|b", "_"], "--label-is-choice"),
        (&["a-z, 0-9"], "--label-is-choice"),
        (&["0", "1", "X"], ""),
        (&["!ack", "?ack"], ""),
        (&["insert coin", "e-mail", "true", "false"], ""),
    ];
    for (labels, flag) in cases {
        let (text, said) = (drawing(labels), notes(&drawing(labels)));
        assert!(said.contains(flag) && said.is_empty() == flag.is_empty(), "{labels:?}: {said}");
        assert_eq!(parse(&text).alphabet().variables().is_some(), flag == "--no-guards", "{labels:?}");
        assert_eq!(parse_with(&text, &ReadOptions::default().guards(false)).alphabet().len(), labels.len());
    }
    let asked = parse_with(drawing(&["!ack", "\\\"x > 5\\\""]), &ReadOptions::default().guards(true));
    assert_eq!(asked.alphabet().variables().unwrap(), ["ack", "x > 5"]);
    let error = read(drawing(&["a b"]).as_bytes(), &ReadOptions::default().guards(true)).unwrap_err();
    assert_eq!((error.line(), error.message()), (Some(1), "expected `&` or `|` here"));
}

#[test]
fn a_label_can_be_a_choice() {
    let options = ReadOptions::default().label_is_choice(true);
    for (label, pattern) in [
        ("x y z ", "[xyz]"),
        ("0-9", "[0-9]"),
        ("a..c, X | Y", "[a-cXY]"),
        ("[a-cA-C_]", "[a-cA-C_]"),
        ("a | , b", "[a|,b]"),
        ("-", "-"),
    ] {
        assert_equivalent(&parse_with(drawing(&[label]), &options), &regex(pattern));
    }
    let mealy = parse_with("digraph { __start0 -> p; p -> p [label=\"0-2 / low\"] }", &options);
    assert!(mealy.alphabet().names().eq(["0/low", "1/low", "2/low"]));
}

#[test]
fn a_drawing_of_a_buchi_automaton_gets_a_warning() {
    let spot = |caption: &str, label: &str| {
        format!(
            "digraph \"\" {{ label={caption} I [label=\"\", style=invis, width=0] I -> 0 0 [peripheries=2] 0 -> 0 [label={label}] }}"
        )
    };
    assert!(notes(&spot("<<br/>[Büchi]>", "<!a &amp; b>")).contains("need not keep its Büchi language"));
    assert!(
        notes(&spot("\"Inf(0)\\n[Büchi]\"", "\"a | b\\n{0}\""))
            .contains("marks on the edges are passed over")
    );
    assert!(!notes(&spot("\"doors\"", "1")).contains("Büchi"));
}

#[test]
fn guards_are_written_so_that_they_read_back() {
    for_seeds(200, |rng| {
        let names =
            ["p", "q", "\"true\"", "\"1\"", "\"x & \\\"y\\\"\"", "lt", "X", "a~b", "r", "s", "t", "u"];
        let count = 1 + below(rng, names.len());
        let mut literal = || format!("{}{}", ["", "!"][below(rng, 2)], names[below(rng, count)]);
        let mut guard =
            || Vec::from_iter((0..4).map(|_| format!("{} & {}", literal(), literal()))).join(" | ");
        let lines: String =
            (0..5).map(|line| format!("q{} ({}) q{}\n", line % 2, guard(), line % 3)).collect();
        let input = parse(format!("@NFA-bits\n%Initial q0\n%Final q2\n{lines}"));
        let dot = text(&input, Format::Dot);
        assert_eq!(notes(&dot), "");
        assert_equivalent(&parse(&dot), &input);
        assert_eq!(parse(&dot).alphabet().variables(), input.alphabet().variables());
    });
    let dot = text(&case("eventually-p-split.dot"), Format::Dot);
    assert!(
        ["label=\"!p\"", "label=\"p\"", "label=\"true\""].iter().all(|label| dot.contains(label)),
        "{dot}"
    );
}

#[test]
fn an_empty_label_before_a_weight_is_an_epsilon_move_if_asked() {
    for text in ["0\t1\t\t\t0\n1\t2\tk\tk\t0\n2\t0\n", "0\t1\t\t0\n1\t2\tk\t0\n0\t2\t\tInfinity\n2\t0\n"] {
        let error = read(text.as_bytes(), &ReadOptions::default()).unwrap_err();
        assert!(error.help().unwrap().contains("--epsilon ''"), "{error}");
        assert_equivalent(
            &parse_with(text, &ReadOptions::default().epsilon("").acceptor(text.contains("Inf"))),
            &regex("k"),
        );
    }
}

#[test]
fn a_file_of_fado_is_named_as_such() {
    let error = read(b"@NFA 2 * 0\n0 a 1\n1 b 2\n", &ReadOptions::default()).unwrap_err();
    assert!(error.message().contains("FAdo"), "{error}");
}
