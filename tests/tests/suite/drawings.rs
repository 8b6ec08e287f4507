//! DOT as people draw it, and as AutomataLib must be able to read it.

use succinct_automata::formats::DotKind;
use succinct_automata::prelude::*;
use succinct_tests::random::{self, below};

use crate::{assert_equivalent, for_seeds, parse, parse_with, path, regex, text};

#[track_caller]
fn reads_as(body: &str, options: &ReadOptions, pattern: &str) -> String {
    let reading = read(format!("digraph {{ {body} }}").as_bytes(), options).unwrap();
    let difference = equivalent(reading.document(), &regex(pattern), &mut Budget::default()).unwrap();
    assert_eq!(difference, None, "{body}");
    reading.notes().concat()
}

#[test]
fn every_usual_start_arrow_is_known() {
    let looks = [
        "style=invis",
        "style=\"filled,invisible\"",
        "shape=point",
        "shape=None",
        "shape=PLAINTEXT",
        "label=\"\"",
        "label=\" \"",
    ];
    for look in looks {
        for arrow in [
            "in -> p",
            "in -> p [label=\" \"]",
            "in -> p [label=start]",
            "p -> in [dir=back]",
            "in -> p [label=go]",
        ] {
            let body = format!("q [shape=doublecircle]; p -> q [label=a]; in [{look}]; {arrow}");
            let notes = reads_as(&body, &ReadOptions::default(), "a");
            assert_eq!(notes.contains("--start in"), arrow.contains("go"), "{body}");
            reads_as(&body, &ReadOptions::default().start("p"), "a");
        }
        let body = format!("q [shape=doublecircle]; p -> q [label=a]; in [{look}]; in -> p [label=b]");
        reads_as(&body, &ReadOptions::default().start("in"), "ba");
    }
}

#[test]
fn a_state_is_no_start_marker_for_looking_like_all_others() {
    let body = "node [label=\"\"]; q [shape=doublecircle]; p -> q [label=a]";
    let error = read(format!("digraph {{ {body} }}").as_bytes(), &ReadOptions::default()).unwrap_err();
    assert!(error.help().unwrap().contains("--start"));
    reads_as(body, &ReadOptions::default().start("p"), "a");
}

#[test]
fn one_flag_settles_a_file() {
    let plain = "begin -> p; q [shape=doublecircle]; p -> q [label=a]";
    assert!(reads_as(plain, &ReadOptions::default(), "a").contains("marks the start"));
    reads_as(plain, &ReadOptions::default().start("p"), "a");
    reads_as(&format!("{plain}; p -> q"), &ReadOptions::default().epsilon(""), "a?");
    let bold = b"digraph { 1 [shape=doublecircle]; 0 [style=bold]; 0 -> 1 [label=a] }";
    assert!(read(bold, &ReadOptions::default()).unwrap_err().help().unwrap().ends_with("--start 0"));
}

#[test]
fn graphs_are_built_as_graphviz_builds_them() {
    for (body, pattern) in [
        ("p -> q [label=a, key=k]; p -> q [label=b, key=k]; p -> q [label=c]", "b|c"),
        ("p -> q [label=\"\" + /* joined */ \"a\"]", "a"),
        ("p -> q [label=a, dir=both]", "a(aa)*"),
        ("p -> q [label=a, dir=both, arrowtail=none]", "a"),
        ("{ edge [label=b] } edge [label=a]; { edge [label=c] } p -> q", "a"),
        ("subgraph s { edge [label=b] } edge [label=a]; subgraph s { p -> q }", "b"),
        ("subgraph s { q } p -> subgraph s { } [label=a]", "a"),
        ("p -> q [label=<<i>&#97;</i>>]; p -> q [xlabel=\"&amp;\"]; p -> q [label=\"b\\l\"]", "a|&|b"),
        ("out [shape=point]; p -> out; p -> q [label=a]", "a?"),
    ] {
        reads_as(&format!("__start0 -> p; q [shape=doublecircle]; {body}"), &ReadOptions::default(), pattern);
    }
}

#[test]
fn a_list_gets_a_note_and_the_flag_parts_it() {
    let choice = ReadOptions::default().comma_is_choice(true);
    let letters = |label: &str, options: &ReadOptions| {
        let reading =
            read(format!("digraph {{ __start0 -> p; p -> p [label=\"{label}\"] }}").as_bytes(), options)
                .unwrap();
        (
            Vec::from_iter(reading.document().alphabet().names()).join(" "),
            reading.notes().concat().contains("--comma"),
        )
    };
    for (label, parted) in [
        ("a,b", "a b"),
        ("go\\nstop", "go stop"),
        ("{a, b}", "a b"),
        ("[0,0], [1,1]", "[0,0] [1,1]"),
        ("a/0, b/1", "a/0 b/1"),
        ("a,b / 0", "a/0 b/0"),
    ] {
        assert!(letters(label, &ReadOptions::default()).1, "{label}");
        assert_eq!(letters(label, &choice), (parted.to_owned(), false));
    }
    for label in [",", "ACK(V,1)", "data/alert,close"] {
        assert_eq!(letters(label, &choice), (label.to_owned(), false));
    }
}

#[test]
fn a_double_circle_beside_outputs_gets_a_note_either_way() {
    let graph = "digraph { __start0 -> p; p [label=\"p / x\"]; q [label=\"q / y\", shape=doublecircle]; p -> q [label=a] }";
    let reading = read(graph.as_bytes(), &ReadOptions::default()).unwrap();
    assert_eq!(run(reading.document(), &[Letter::new(0)]).unwrap(), Output::Text("y".into()));
    assert!(reading.notes().concat().contains("--dot-kind acceptor"));
    assert_equivalent(&parse_with(graph, &ReadOptions::default().dot_kind(DotKind::Acceptor)), &regex("a"));
    assert!(
        reads_as(
            "__start0 -> p; q [label=\"q / y\", shape=doublecircle]; p -> q [label=a]",
            &ReadOptions::default(),
            "a"
        )
        .contains("--dot-kind moore")
    );
}

/// The first release wrote entities, padding and commas in labels as they stand.
#[test]
fn files_of_the_first_release_keep_their_letters_and_outputs() {
    let fixture = |name: &str| parse(std::fs::read(path("data/format-1").join(name)).unwrap());
    let [json, dot] = ["awkward.json", "awkward.dot"].map(fixture);
    assert_equivalent(&json, &dot);
    assert!(json.names().iter().eq(dot.names().iter()));
}

/// The tokens of AutomataLib's `DOT.jj`: signs, words that start with a letter, and strings. It has no other.
fn automatalib_tokens(mut text: &str) -> Vec<String> {
    let mut tokens = Vec::new();
    while let Some(first) = text.trim_start().chars().next() {
        text = text.trim_start();
        let length = match first {
            '"' => {
                (1..text.len())
                    .find(|&at| text.as_bytes()[at] == b'"' && text.as_bytes()[at - 1] != b'\\')
                    .unwrap()
                    + 1
            }
            '-' if text.starts_with("->") => 2,
            '[' | ']' | '{' | '}' | ';' | ',' | '=' => 1,
            'a'..='z' | 'A'..='Z' | '_' => {
                text.find(|c: char| !c.is_ascii_alphanumeric() && c != '_').unwrap()
            }
            _ => panic!("AutomataLib has no token that starts `{text}`"),
        };
        let quoted =
            text[..length].strip_prefix('"').map(|rest| rest[..rest.len() - 1].replace("\\\"", "\""));
        tokens.push(quoted.map_or_else(|| text[..length].to_owned(), |inside| format!("'{inside}")));
        text = &text[length..];
    }
    tokens
}

/// The machine that AutomataLib's default parsers make of a file.
fn as_automatalib_reads(dot: &str, is_moore: bool) -> Document {
    let tokens = automatalib_tokens(dot);
    assert_eq!([&tokens[0], &tokens[2], &tokens[tokens.len() - 1]], ["digraph", "{", "}"]);
    let mut builder = AutomatonBuilder::new();
    for statement in tokens[3..tokens.len() - 2].split(|token| token == ";") {
        let attribute = |key: &str| {
            statement
                .windows(3)
                .find(|three| three[0] == key && three[1] == "=")
                .map(|three| three[2].strip_prefix('\'').unwrap_or(&three[2]))
        };
        match (&*statement[0], &*statement[1]) {
            (_, "=") | ("__start0", "[") => &mut builder,
            ("__start0", "->") => builder.initial(&statement[2]),
            (source, "->") => builder.transition(source, attribute("label").unwrap(), &statement[2]),
            (state, _) if is_moore => {
                let [_, output] = Vec::from_iter(attribute("label").unwrap().split('/'))[..] else {
                    panic!("{statement:?}")
                };
                builder.output(state, Output::from_text(output.trim()))
            }
            (state, _) => builder.output(state, Output::Bool(attribute("shape") == Some("doublecircle"))),
        };
    }
    builder.build().unwrap()
}

#[test]
fn automatalib_s_grammar_takes_what_we_write() {
    let awkward = ["0", "12", "a b", "\"", "x&y", "Жук", "node", "-1.5", "a|b", "@"];
    for_seeds(200, |rng| {
        let mut names = awkward;
        rng.shuffle(&mut names);
        let is_moore = rng.bool();
        let outputs =
            [Output::Null, Output::from_text(names[below(rng, 10)]), Output::from_text("door open")];
        let automaton = match is_moore {
            true => {
                let machine = random::machine(rng, 4, 2, &outputs).completed();
                Automaton::Dfa(
                    machine
                        .map_outputs(|output| {
                            if *output == Output::Null { outputs[2].clone() } else { output.clone() }
                        })
                        .with_null(Output::Null),
                )
            }
            false => Automaton::Nfa(random::nfa(rng, 5, 2)),
        };
        let states = Names::from_iter(&names[2..2 + automaton.state_count()]);
        let document = Document::new(Alphabet::new(names[..2].to_vec()).unwrap(), automaton)
            .unwrap()
            .with_names(states)
            .unwrap();
        for format in [Format::Dot, Format::PlainDot, Format::AutomataLibDot] {
            let dot = text(&document, format);
            assert_equivalent(&parse(&dot), &document);
            if !is_moore || format == Format::AutomataLibDot {
                assert_equivalent(&as_automatalib_reads(&dot, is_moore), &document);
            }
        }
    });
}

#[test]
fn a_strict_graph_has_a_second_key_only_in_another_subgraph() {
    for (body, pattern) in [
        ("p -> q [label=b]", "b"),
        ("{ p -> q [label=b] }", "b"),
        ("p -> q [label=b, key=k]", "a"),
        ("{ p -> q [label=b, key=k] }", "a|b"),
        ("{ { p -> q } p -> q [label=b, key=k] }", "a"),
    ] {
        let graph =
            format!("strict digraph {{ __start0 -> p; q [shape=doublecircle]; p -> q [label=a]; {body} }}");
        assert_equivalent(&parse(graph), &regex(pattern));
    }
}
