//! Other tools' files that have a trap, each with what the command must make of it.

use crate::{Desk, root};

fn desk() -> Desk {
    let desk = Desk::new();
    desk.run(&format!("cp '{}'/tests/data/cases/* .", root().display()));
    desk
}

#[test]
fn each_file_has_the_language_that_its_tool_gives_it() {
    let desk = desk();
    for (arguments, pattern) in [
        ("comment.mata", "a(ba)*"),
        ("named-true.mata", "a"),
        ("attribute.mata", "a"),
        ("tab.att", r"\t*a"),
        ("final-twice.att", "[a&&b]"),
        ("epsilon.att --epsilon ε", "xy"),
        ("any.att", "[^y]*y"),
        ("invisible-start.dot", "x"),
        ("labelled-start.dot", "x"),
        ("legend.dot", "a"),
        ("comma.dot --comma-is-choice", "x|y"),
        ("padded.dot", "x"),
        ("entity.dot --epsilon ε", "a*"),
        ("strict.dot", "b"),
        ("subgraph.dot", "ab"),
        ("back.dot", "a(ba)*"),
        ("two-graphs.dot", "a*"),
        ("doctype.jff", ""),
        ("pattern.jff", "[xy]*y"),
        ("output-two.txt --acceptor", "0*10*"),
        ("--patterns two-patterns.re", "x+|y+"),
    ] {
        assert_eq!(
            desk.run(&format!("succinct equiv -q {arguments} --regex '{pattern}'")),
            "equivalent\n",
            "{arguments}"
        );
    }
}

#[test]
fn each_file_gives_the_outputs_that_its_tool_gives() {
    let desk = desk();
    for (arguments, outputs) in [
        ("epsilon.mata 97", "true"),
        ("any.att zy xzy 'a, y' z", "true true true false"),
        ("moore-double-circle.dot '' coin", "init coffee"),
        ("moore-bare.dot --dot-kind moore '' d", "N X"),
        ("moore-word.jff aba ab", "1 null"),
        ("mixed-tracks.txt '1 1' '0 1'", "1 null"),
        ("--regex '[0-9]+' --text 1,2 12", "false true"),
        ("--regex 'a\rb' 'a\rb' 'a\nb'", "true false"),
    ] {
        assert_eq!(
            desk.run(&format!("succinct run -q {arguments} | paste -sd' ' -")).trim_end(),
            outputs,
            "{arguments}"
        );
    }
}

#[test]
fn a_doubtful_reading_gets_a_note() {
    insta::assert_snapshot!(desk().session(&[
        "succinct run epsilon.mata 97",
        "succinct run epsilon.att xy",
        "succinct run list.dot ''",
        "succinct run two-graphs.dot a",
        "succinct run moore-double-circle.dot coin",
        "succinct run --input-format regex two-patterns.re x",
        "succinct run --words small.dic lamp",
        "succinct run --regex '[0-9]+' 1,2",
        "succinct reduce final-twice.att -o out.json",
        r"printf 'a+\n\n/b/i\n(c)\\1\n' | succinct reduce --patterns -",
    ]));
}

#[test]
fn results_are_written_as_their_tools_read_them() {
    insta::assert_snapshot!(desk().session(&[
        "succinct convert -q variables.mata --output-format mata",
        "succinct convert -q at-sign.mata --output-format mata",
        "succinct reduce -q space.att --to dfa --output-format att",
        "succinct reduce -q any.att --to dfa --output-format att",
        "succinct convert -q space.att --output-format plain-dot",
        "succinct convert -q moore-space.dot --output-format plain-dot",
        "succinct convert -q moore-space.dot --output-format automatalib-dot",
        "succinct reduce sink.dot --complete --output-format plain-dot",
        "succinct reduce parity.txt --output-format walnut",
    ]));
}

#[test]
fn mealy_machines_and_groups() {
    insta::assert_snapshot!(desk().session(&[
        "succinct run mealy.jff aa a/x",
        "succinct run mealy.jff ab",
        "succinct reduce mealy.jff --output-format jflap",
        "succinct reduce register.dot -o out.dot; grep kind out.dot",
        "succinct reduce examples/first-repeat.json --to symmetric --effort 0 -o out.json",
        "succinct compare examples/first-repeat.json",
        "succinct reduce examples/first-repeat.json --to dfa --write-symmetry group.json",
    ]));
}

/// A file of over a megabyte is read and scanned in halves. Standard input comes in one piece.
#[test]
fn a_large_file_reads_alike_on_any_threads() {
    let desk = Desk::new();
    let line = |state: u32| format!("{state}\t{}\tl{}\n{}\n", state + 1, state / 999, state / 3 * 3);
    std::fs::write(desk.0.path().join("large.att"), String::from_iter((0..90_000).map(line))).unwrap();
    let script = "succinct convert - -o piped.att < large.att
        succinct convert -q large.att --threads 1 -o one.att && cmp piped.att one.att
        succinct convert -q large.att --threads 2 -o two.att && cmp piped.att two.att";
    assert_eq!(desk.run(script), "stdin: dfa 90001 states, size 90000, written as att\n");
    let error = desk.run("echo x >> large.att; succinct convert large.att");
    assert!(error.contains("large.att:180001: expected") && error.ends_with("[exit 2]\n"), "{error}");
}
