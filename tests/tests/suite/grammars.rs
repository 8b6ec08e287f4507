//! The corners of each text format's grammar, and how a format is told.

use succinct_automata::formats::{Cause, OTHER_LETTER};
use succinct_automata::parse_text;
use succinct_automata::prelude::*;
use succinct_tests::random;

use crate::{assert_equivalent, for_seeds, parse, parse_with, reduced, regex, states, text};

/// Returns the notes.
#[track_caller]
fn reads_as(file: &str, options: &ReadOptions, pattern: &str) -> String {
    let reading = read(file.as_bytes(), options).unwrap();
    assert_eq!(
        equivalent(reading.document(), &regex(pattern), &mut Budget::default()).unwrap(),
        None,
        "{file}"
    );
    reading.notes().concat()
}

fn plain() -> ReadOptions {
    ReadOptions::default()
}

#[test]
fn a_header_beats_an_extension_which_beats_punctuation() {
    let format =
        |file: &str, extension| read(file.as_bytes(), &plain().fallback_format(extension)).unwrap().format();
    assert_eq!(format("@NFA-explicit\nq0 \"a,b->c\" q1", Format::Ba), Format::Mata);
    assert_eq!(format("0\n0 1 a,b->c a,b->c\n", Format::Att), Format::Att);
    assert_eq!(format("0\n0\n", Format::Ba), Format::Ba);
    assert_eq!(format("a,0->1\n1\n", Format::Att), Format::Ba);
    assert_eq!(format("0 1 a a\n1\n", Format::Walnut), Format::Att);
}

#[test]
fn att_text_keeps_the_spelling_of_spaces_and_tabs() {
    for file in [
        "0\t1\t \t \n1\t2\t\t\t\t\n2\t3\ta b\ta b\n3\t4\t\u{a0}\t\u{a0}\n4\n",
        "0\t1\t@_SPACE_@\t@_SPACE_@\n1\t2\t@_TAB_@\t@_TAB_@\n2\n",
    ] {
        let document = parse(file);
        assert!(document.alphabet().letter(" ").is_some() && document.alphabet().letter("\t").is_some());
        assert_eq!(text(reduced(&document, &Options::default()).document(), Format::Att), file);
    }
    assert_eq!(text(&regex(" "), Format::Foma), "0\t1\t \t \n1\n");
}

#[test]
fn an_empty_label_of_att_text_is_never_passed_over_in_silence() {
    let file = "0\t1\t\t\n1\t2\ta\ta\n2\n";
    assert!(read(file.as_bytes(), &plain()).unwrap_err().help().unwrap().contains("--epsilon ''"));
    reads_as(file, &plain().epsilon(""), "a");
    assert!(reads_as("0\t1\ta\ta\n1\t0\t\t\n", &plain(), "a").contains("--epsilon ''"));
}

#[test]
fn any_other_letter_keeps_its_meaning_when_a_letter_drops_out() {
    let dropped = std::cell::Cell::new(0);
    for_seeds(200, |rng| {
        let alphabet = Alphabet::new(["a", "b", OTHER_LETTER]).unwrap();
        let input = Document::new(alphabet, Automaton::Nfa(random::nfa_with(rng, 3, 3, 60))).unwrap();
        for kind in [Kind::Dfa, Kind::Nfa, Kind::Weighted] {
            let result = reduced(&input, &Options::default().to(kind).output_format(Format::Att));
            dropped.set(dropped.get() + usize::from(result.notes().concat().contains("any other")));
            let options = plain().input_format(Format::Att).rational_weights(kind == Kind::Weighted);
            assert_equivalent(&parse_with(text(result.document(), Format::Att), &options), &input);
        }
    });
    assert!(dropped.get() > 10);
    let open = |named: &str| parse(format!("0 1 {OTHER_LETTER} {OTHER_LETTER}\n{named}1\n"));
    assert_equivalent(&open("0 1 a a\n"), &open("0 1 +Pl +Pl\n"));
    assert_eq!(
        equivalent(&open(""), &open("0 2 a a\n"), &mut Budget::default()).unwrap().unwrap().word(),
        ["a"]
    );
    assert_equivalent(&open("0 2 a a\n"), &regex("[^a]"));
    let unknown = read(b"0 1 @_UNKNOWN_SYMBOL_@ @_UNKNOWN_SYMBOL_@\n1", &plain());
    assert!(unknown.unwrap_err().message().contains("transducer"));
}

#[test]
fn mata_s_corners() {
    for (file, pattern, note) in [
        ("@NFA\n%Initial false\n%Final true\nfalse a true\ntrue b x", "a", ""),
        ("@NFA-explicit\n%Initial q0\n%Final true\nq0 a q1", "a?", ""),
        ("@AFA-explicit\n%States-enum true q\n%Initial q\n%Final !q\nq a & true\ntrue a & \\false", "a", ""),
        ("@NFA-explicit\n%Initial q0\n%Final q1\nq0 a & q1", "a", ""),
        ("@NFA-explicit\n%Initial q0\n%Final q1\n%Colour red\nq0 a q1", "a", "%Colour"),
        ("@NFA-explicit\n%Initial !q0\n%Final q0\nq0 a q1\nq1 b q0", "b(ab)*", "Mata itself"),
        ("@NFA-explicit\n%Initial q0\n%Final q2\nq0 4294967295 q1\nq1 a q2", "a", "--epsilon none"),
        ("Ops a:1 x:0\nStates p\nFinal States q\nTransitions\nx -> p\na(p) -> q", "a", "not in the header"),
    ] {
        let notes = reads_as(file, &plain(), pattern);
        assert!(notes.contains(note) && notes.is_empty() == note.is_empty(), "{file}: {notes}");
    }
    let letter =
        parse_with("@NFA-explicit\n%Initial q0\n%Final q0\nq0 4294967295 q0", &plain().epsilon("none"));
    assert_equivalent(&parse(text(&letter, Format::Mata)), &letter);
    let bits = parse("@NFA-bits\n%States-enum s true\n%Initial s\n%Final true\ns true true");
    assert_eq!(run(&bits, &[Letter::new(0)]).unwrap(), Output::Bool(true));
}

#[test]
fn jflap_s_expressions_and_doctypes() {
    let expression =
        |text: &str| format!("<structure><type>re</type><expression>{text}</expression></structure>");
    for (theirs, ours) in [("a+b*c", "a|b*c"), ("(a+!)b**", "a?b*"), ("aø+λ", ""), ("&lt;.", r"<\.")] {
        reads_as(&expression(theirs), &plain(), ours);
    }
    for broken in ["a+", "*a", "(a", "a)", "()"] {
        assert_eq!(
            read(expression(broken).as_bytes(), &plain()).unwrap_err().cause(),
            Cause::Malformed,
            "{broken}"
        );
    }
    let doctype = "<?xml version='1.0'?><!-- > --><!DOCTYPE structure [<!ENTITY e 'b>'> <!-- it's -->]>";
    reads_as(&format!("{doctype}{}", expression("a")), &plain(), "a");
    assert!(
        read(format!("{doctype}{}", expression("&e;")).as_bytes(), &plain())
            .unwrap_err()
            .message()
            .contains("entity")
    );
}

#[test]
fn jflap_s_words_share_their_beginnings_in_a_machine_with_outputs() {
    let machine = |kind: &str| {
        let arcs = ["ab", "ac"].map(|read| format!("<transition><from>0</from><to>0</to><read>{read}</read><transout>{read}</transout></transition>"));
        parse(format!(
            "<structure><type>{kind}</type><state id='0'><initial/><output>x</output></state>{}</structure>",
            arcs.concat()
        ))
    };
    let moore = machine("moore");
    assert_eq!(
        run(&moore, &parse_text(moore.alphabet(), "abac").unwrap()).unwrap(),
        Output::Text("x".into())
    );
    assert_eq!(Vec::from_iter(machine("mealy").alphabet().names()), ["a/", "b/ab", "c/ac"]);
}

#[test]
fn every_header_of_walnut_is_read_and_kept() {
    for header in [
        "msd_2 msd_2",
        "msd lsd",
        "msd2 lsd_neg_2",
        "2 3",
        "fib msd_fib",
        "msd_2{0, 1}",
        "{ 0 , + 1 }{1,0,- 1}",
    ] {
        let input = parse(format!("{header}\n0 - 1\n0 +1 -> 1\n1 2\n1 1->0\n"));
        assert_eq!(
            run(&input, &parse_word(input.alphabet(), "0 1,1 1").unwrap()).unwrap(),
            Output::Number((-1).into()),
            "{header}"
        );
        let result = reduced(&input, &Options::default().output_format(Format::Walnut));
        assert!(states(&result) == 2 && text(result.document(), Format::Walnut).starts_with(header));
    }
    assert_eq!(parse("msd_2 {-1,1}\n0 1\n*-1 -> 0\n").size(), 2);
}

#[test]
fn the_default_kind_is_one_that_the_output_format_holds() {
    let bits = parse("msd_2\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 1\n1 -> 0\n");
    for &format in Format::ALL.iter().filter(|format| format.extension().is_some() && format.can_be_read()) {
        let result = reduced(&bits, &Options::default().output_format(format)).into_document();
        let options =
            plain().input_format(format).epsilon("none").rational_weights(result.kind() == Kind::Weighted);
        assert_equivalent(&parse_with(text(&result, format), &options), &bits);
    }
}

#[test]
fn patterns_are_a_union_and_a_bad_one_is_named_by_its_line() {
    let lines = plain().input_format(Format::Patterns).delimiters(true);
    assert_eq!(reads_as("^a+$\r\n\r\n/b\\/./is \n/c d/x\n/etc/1", &lines, "a+|[bB]/(?s:.)|cd|/etc/1"), "");
    for bad in ["a\n(b", "a\n/b/R", "a\n\\yc", "a\n(b)\\1"] {
        assert_eq!(read(bad.as_bytes(), &lines).unwrap_err().line(), Some(2), "{bad}");
    }
}
