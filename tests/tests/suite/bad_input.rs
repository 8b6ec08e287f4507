//! Input that must be refused with its place and cause, and never with a panic.

use succinct_automata::formats::Cause;
use succinct_automata::prelude::*;
use succinct_tests::exercise;
use succinct_tests::random::below;

use crate::dialects::{FILES, content};
use crate::{for_seeds, parse, path, regex};

#[test]
fn messages_name_the_line_and_the_cause() {
    let json = |rest: &str| {
        format!(
            "{{\"format\": 1, \"alphabet\": [\"a\"],\n\"states\": [{{\"name\": \"p\", \"output\": true}}],\n{rest}}}"
        )
    };
    let inputs = [
        "{\"format\": 1,\n\"kind\": \"dfa\", \"alph".to_owned(),
        "{\"format\": 2, \"everything\": \"differs\"}".into(),
        json("\"kind\": \"dfa\", \"initial\": \"q\", \"transitions\": []"),
        json(
            "\"kind\": \"nfa\", \"initial\": [], \"transitions\": [\n{\"from\": \"p\", \"on\": [\"b\"], \"to\": []}]",
        ),
        json(
            "\"kind\": \"dfa\", \"initial\": \"p\", \"transitions\": [{\"from\": \"p\", \"on\": [\"a\", \"a\"], \"to\": \"p\"}]",
        ),
        json("\"kind\": \"afa\", \"initial\": {\"not\": \"p\"}, \"transitions\": []"),
        json("\"kind\": \"afa\", \"nodes\": [{\"node\": 0}], \"initial\": true, \"transitions\": []"),
        json("\"kind\": \"weighted\", \"field\": \"4\", \"initial\": {}, \"transitions\": []"),
        json("\"kind\": \"nfa\", \"variables\": [\"a\"], \"initial\": [], \"transitions\": []"),
        json(
            "\"kind\": \"symmetric\", \"group\": [{\"letter\": {}}], \"initial\": null, \"transitions\": []",
        ),
        "@NFA-explicit\n%Initial q0\nq0 a".into(),
        "@NFA-explicit\n%Inital q0".into(),
        "@NFA-explicit\n%Initial q0 & q1".into(),
        "@NFA\n%States p\n%Initial p\np a r".into(),
        "@NFA\n%Alphabet a\np b p".into(),
        "@NFA-bits\nq0 (a1 & q1".into(),
        "@NFA-intervals\nq0 [0-9] q1".into(),
        "@NTA\n%Root q0".into(),
        "@AFA-bits\n%Initial q0\nq0 n1\nn1 a1 & n1".into(),
        "[0]\n[1]\na,[0]->[1]".into(),
        "a,[0]->[1]\nb,[1]-".into(),
        "Ops f:2 x:0\nTransitions\nx -> q".into(),
        "Ops a:1 x:0 y:0\nTransitions\nx -> q\ny -> q".into(),
        "Ops a:1 x:0\nStates p\nTransitions\na(p) ->".into(),
        "0\t1\ta\tb\n1".into(),
        "0\t1\ta\ta\t0.5\n1".into(),
        "0\t1\ta\ta\n1\t2\tb".into(),
        "0\t1\t@P.CASE.ON@\t@P.CASE.ON@".into(),
        "0\t99999999999\ta\ta".into(),
        "digraph {\n__start0 -> p;\np -> p [label=\"a".into(),
        "digraph {\n__start0 -> p;\np -> p [label=\"a:0.5\"]; }".into(),
        "graph { p -- q }".into(),
        "<?xml version='1.0'?>\n<structure>\n<type>pda</type></structure>".into(),
        "<structure><type>fa</type>\n<transition><from>7</from></transition></structure>".into(),
        "<structure><type>fa</type>\n<state id='0'>".into(),
        "msd_2\n0 0\n0 -> 1".into(),
        "msd_fib\n0 0\n* -> 0".into(),
        "msd_2\n0\n0 -> 0 / 1".into(),
        "Dear reader,\nthis is no automaton at all.".into(),
        "".into(),
        "PK\u{3}\u{4}".into(),
    ];
    insta::assert_snapshot!(
        inputs
            .map(|input| read(input.as_bytes(), &ReadOptions::default()).unwrap_err().to_string())
            .join("\n")
    );
}

#[test]
fn deep_nesting_is_read_or_refused_without_overflowing_the_stack() {
    let nested = |open: &str, core: &str, close: &str| {
        [open.repeat(100_000), core.into(), close.repeat(100_000)].concat()
    };
    let afa = "{\"format\": 1, \"kind\": \"afa\", \"alphabet\": [], \"states\": [], \"transitions\": [], \"initial\": ";
    for input in [
        format!("{afa}{}}}", nested("{\"or\": [", "true", "]}")),
        nested("<structure>", "", "</structure>"),
        format!("digraph {}", nested("{", "", "}")),
    ] {
        assert_eq!(read(input.as_bytes(), &ReadOptions::default()).unwrap_err().cause(), Cause::Limit);
    }
    assert!(
        read(nested("(", "a", ")").as_bytes(), &ReadOptions::default().input_format(Format::Regex)).is_err()
    );
    assert_eq!(parse(format!("@NFA-bits\nq0 {} q1", nested("!(", "a1", ")"))).alphabet().len(), 2);
    let deep =
        parse(format!("@AFA-explicit\n%Initial {}\n%Final \\true", nested("(q0 & (q1 | ", "q0", "))")));
    assert_eq!(run(&parse(crate::text(&deep, Format::Json)), &[]).unwrap(), Output::Bool(true));
}

#[test]
fn sizes_in_a_file_allocate_nothing() {
    for input in ["0 4000000000 a a\n4000000000", "@NFA\n%Initial 0\n%Final 4000000000\n0 a 4000000000"] {
        let document = parse(input);
        assert_eq!(Vec::from_iter(document.names().iter()), ["0", "4000000000"]);
        crate::assert_equivalent(&document, &regex("a"));
    }
    let pattern = ReadOptions::default().input_format(Format::Regex);
    assert_eq!(read(b"((a{1000}){1000}){1000}", &pattern).unwrap_err().cause(), Cause::Limit);
    assert_eq!(read(b"msd_4000000000\n0 0", &ReadOptions::default()).unwrap_err().cause(), Cause::Limit);
}

#[test]
fn no_cut_or_scrambled_file_panics() {
    for (name, _, _) in FILES {
        let clean = content(name).into_bytes();
        (0..clean.len()).step_by(3).for_each(|length| exercise(None, &clean[..length]));
        for_seeds(100, |rng| {
            let mut bytes = clean.clone();
            (0..3).for_each(|_| bytes[below(rng, clean.len())] = clean[below(rng, clean.len())]);
            exercise(None, &bytes);
        });
    }
}

/// Each file is named for the target that found it.
#[test]
fn the_finds_of_the_fuzzer_stay_fixed() {
    let finds: Vec<_> =
        std::fs::read_dir(path("fuzz/finds")).unwrap().map(|entry| entry.unwrap().path()).collect();
    assert!(!finds.is_empty());
    for find in finds {
        let target = find.file_name().unwrap().to_str().unwrap().split('-').next().unwrap();
        exercise(target.parse().ok(), &std::fs::read(&find).unwrap());
    }
}

#[test]
fn labels_that_take_much_work_for_a_small_diagram_are_refused() {
    let error = read(&std::fs::read(path("data/cases/intricate.mata")).unwrap(), &ReadOptions::default())
        .unwrap_err();
    assert_eq!(error.cause(), Cause::Limit);
}

#[test]
fn a_label_whose_shared_parts_double_at_each_level_is_not_spelled_out() {
    let levels: String = (1..60).map(|n| format!("n{n} (n{0} & a{n}) | (!n{0} & !a{n})\n", n - 1)).collect();
    let parity = format!("@AFA-bits\n%Initial q0\n%Final q0\nn0 a0\n{levels}q0 n59 & q0\n");
    assert_eq!(read(parity.as_bytes(), &ReadOptions::default()).unwrap_err().cause(), Cause::Limit);
}

#[test]
fn any_formulas_make_labels() {
    for_seeds(100, |rng| succinct_tests::exercise_labels(&Vec::from_iter((0..12).map(|_| rng.u8(..)))));
}
