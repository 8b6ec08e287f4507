//! Files in each tool's dialect, with its traps, and the same files as people save them.

use succinct_automata::formats::{Cause, DotKind};
use succinct_automata::prelude::*;
use succinct_tests::random::below;

use crate::{assert_equivalent, for_seeds, parse, parse_with, path, regex, text};

/// Each file of `tests/data`, its states, and a pattern for its language if it accepts and rejects.
pub const FILES: [(&str, usize, Option<&str>); 17] = [
    ("bare.mata", 3, Some("1(2|3)*")),
    ("negated-final.mata", 3, Some("a(ba*)?")),
    ("bits.mata", 3, None),
    ("alternating.mata", 3, Some("(a|b)*(ab|ba)(a|b)*")),
    ("old-header.mata", 2, None),
    ("quotes.vtf", 4, Some("a*(é|b)")),
    ("brackets.ba", 2, Some("(ab)*")),
    ("all-accept.ba", 2, Some("a*b?")),
    ("words.timbuk", 3, Some("(a|b)b*")),
    ("foma.att", 4, Some("a (é|0)?")),
    ("openfst.att", 4, Some("ab*")),
    ("acceptor.dot", 3, Some("0(10)*")),
    ("mealy.dot", 2, None),
    ("moore.dot", 2, None),
    ("old.jff", 5, Some("abc|[x-z]|")),
    ("new.jflap", 2, Some("0*1")),
    ("tracks.txt", 2, None),
];

pub fn content(name: &str) -> String {
    std::fs::read_to_string(path("data").join(name)).unwrap()
}

fn outputs(document: &Document, words: &[&str]) -> String {
    let output =
        |word: &&str| run(document, &parse_word(document.alphabet(), word).unwrap()).unwrap().to_string();
    words.iter().map(output).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_file_is_recognized_and_means_what_its_tool_means() {
    for (name, states, pattern) in FILES {
        let document = parse(content(name));
        assert_eq!(document.state_count(), states, "{name}");
        pattern.into_iter().for_each(|pattern| {
            assert_eq!(
                equivalent(&document, &regex(pattern), &mut Budget::default()).unwrap(),
                None,
                "{name}"
            )
        });
    }
    let on = |name: &str, words: &[&str]| outputs(&parse(content(name)), words);
    assert_eq!(
        on("bits.mata", &["", "a0 & a1", "a0 & !a1", "!a0 & !a1", "a0 & a1, !a0 & !a1"]),
        "false true true false true"
    );
    assert_eq!(
        on("old-header.mata", &["", "a1 & a2", "a1 & !a2", "!a1 & a2", "!a1 & !a2"]),
        "false true false false false"
    );
    assert_eq!(
        on("mealy.dot", &["syn/ack|rst", "syn/ack|rst, fin/a / b, syn/ack|rst", "ACK(V,1)/-", "fin/a / b"]),
        "true true true false"
    );
    assert_eq!(on("moore.dot", &["", "go", "go go"]), "01 1 01");
    assert_eq!(on("tracks.txt", &["", "-1 0", "1 1", "1 1, 1 1"]), "0 0 -2 null");
}

#[test]
fn a_walnut_file_keeps_its_header_and_its_undefined_words() {
    let input =
        parse("lsd_fib\n0 0\n0 -> 0\n1 -> 1\n1 1\n0 -> 2\n2 0\n0 -> 3\n1 -> 1\n3 0\n0 -> 0\n1 -> 1\n");
    let minimal = reduce(&input, &Options::default().to(Kind::Dfa)).unwrap().into_document();
    assert_eq!(
        text(&parse(text(&minimal, Format::Json)), Format::Walnut),
        "lsd_fib\n\n0 0\n0 -> 0\n1 -> 1\n\n1 1\n0 -> 0\n"
    );
}

#[test]
fn files_as_people_save_them_give_the_same_result() {
    let examples = ["third-from-right.nfa.json", "weights.weighted.json"]
        .map(|name| std::fs::read_to_string(path("../examples").join(name)).unwrap());
    for clean in FILES.map(|file| content(file.0)).into_iter().chain(examples) {
        let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
            format!("{mark}{clean}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
        };
        let variants = [
            format!("\u{feff}{clean}").into_bytes(),
            utf16("\u{feff}", u16::to_le_bytes),
            utf16("\u{feff}", u16::to_be_bytes),
            utf16("", u16::to_le_bytes),
            clean.chars().map(|c| u8::try_from(c).unwrap()).collect(),
            clean.replace('\n', "\r\n").into_bytes(),
            clean.replace('\n', "\r").into_bytes(),
            clean.replace('\n', "  \n").into_bytes(),
            clean.replace('\n', "\t\n").into_bytes(),
            format!("\n{}\n", clean.replace('\n', "\n\n").replace("\\\n\n", "\\\n")).into_bytes(),
            clean.trim_end().into(),
        ];
        for variant in variants {
            assert_eq!(text(&parse(variant), Format::Json), text(&parse(&clean), Format::Json));
        }
    }
}

#[test]
fn each_ambiguity_names_the_flag_that_settles_it() {
    let options = ReadOptions::default;
    let cases = [
        ("0 1 0 0\n1 2 1 1\n2\n", "--epsilon 0", options().epsilon("0"), "1"),
        ("0 1 0 0\n1 2 1 1\n2\n", "--epsilon none", options().epsilon("none"), "01"),
        ("0 1 0 0\n1 2 1 1\n2\n", "--symbols", options().symbols("<eps> 0\nx 1\n"), "x"),
        ("1 0 a a\n0 1 b b\n0\n", "--start 1", options().start("1"), "a(ba)*"),
        ("1 0 a a\n0 1 b b\n0\n", "--start 0", options().start("0"), "(ba)*"),
        ("0 1 5 0\n1\n", "--acceptor", options().acceptor(true), "5"),
        ("digraph { p [shape=doublecircle]; q -> p [label=a] }", "--start", options().start("q"), "a"),
        ("digraph { __start0 -> p; p -> q; q [shape=doublecircle] }", "--epsilon", options().epsilon(""), ""),
        (
            "digraph { __start0 -> p; p -> q [label=\"/\"]; q -> p [label=a] }",
            "--dot-kind",
            options().dot_kind(DotKind::Acceptor),
            "[a&&b]",
        ),
    ];
    for (file, flag, options, pattern) in cases {
        let error = read(file.as_bytes(), &ReadOptions::default()).unwrap_err();
        assert!(error.cause() == Cause::Ambiguous && error.help().unwrap().contains(flag), "{error}");
        assert_equivalent(&parse_with(file, &options), &regex(pattern));
    }
}

#[test]
fn what_is_followed_by_convention_is_noted() {
    let jflap = |label: &str| {
        format!(
            "<structure><type>fa</type><state id='0'><initial/></state><state id='1'><final/></state><transition><from>0</from><to>1</to><read>{label}</read></transition></structure>"
        )
    };
    let options = ReadOptions::default;
    let cases = [
        (jflap("a,b"), "a,b", "--comma-is-choice", options().comma_is_choice(true), "a|b"),
        (jflap("λ"), "λ", "--epsilon", options().epsilon("λ"), ""),
        ("1 2 b b\n0 1 a a\n2\n--\n0\n".into(), "ab", "--automaton", options().automaton(2), ""),
        (
            "@NFA\n%Initial p\n%Final q\np a q\n@NFA\n%Initial p\n%Final p\n".into(),
            "a",
            "--automaton",
            options().automaton(2),
            "",
        ),
        ("a,p->q\nq\n".into(), "a", "finite words", options(), "a"),
    ];
    for (file, by_default, note, options, with_options) in cases {
        let reading = read(file.as_bytes(), &ReadOptions::default()).unwrap();
        assert!(reading.notes().concat().contains(note), "{:?}", reading.notes());
        assert_equivalent(reading.document(), &regex(by_default));
        assert_equivalent(&parse_with(&file, &options), &regex(with_options));
    }
}

#[test]
fn rational_weights_multiply_through_epsilon_moves() {
    let document = parse_with(
        "0 1 @0@ @0@ 0.1\n1 2 a a 3\n0 2 a a 1/2\n2 2\n1 5\n",
        &ReadOptions::default().rational_weights(true),
    );
    assert_eq!(outputs(&document, &["", "a", "aa"]), "1/2 8/5 0");
}

#[test]
fn a_word_list_is_its_words() {
    let document =
        parse_with("tea\r\nten \n\nte\ntea\nçay", &ReadOptions::default().input_format(Format::Words));
    assert_eq!(document.state_count(), 8);
    assert_equivalent(&document, &regex("te[an]?|çay"));
}

#[test]
fn ranges_of_characters_are_split_to_compare_patterns() {
    assert_equivalent(&regex("[^a]"), &regex("[^aβ]|β"));
    assert_equivalent(&regex("^(?i)k$"), &regex("k|K|\u{212a}"));
    assert_eq!(
        equivalent(&regex("."), &regex("[^\nβ]"), &mut Budget::default()).unwrap().unwrap().word(),
        ["β"]
    );
}

/// A random pattern, with its words of up to five letters worked out from the definitions.
fn pattern(rng: &mut fastrand::Rng, depth: usize) -> (String, std::collections::BTreeSet<String>) {
    type Words = std::collections::BTreeSet<String>;
    let product = |a: &Words, b: &Words| -> Words {
        a.iter()
            .flat_map(|u| b.iter().map(move |v| format!("{u}{v}")))
            .filter(|word| word.len() <= 5)
            .collect()
    };
    if depth == 0 {
        let leaf = ["a", "b", ""][below(rng, 3)];
        return (leaf.to_owned(), [leaf.to_owned()].into());
    }
    let ((left, ours), (right, theirs)) = (pattern(rng, depth - 1), pattern(rng, depth - 1));
    match below(rng, 3) {
        0 => (format!("({left}|{right})"), &ours | &theirs),
        1 => (format!("{left}{right}"), product(&ours, &theirs)),
        _ => {
            let least = below(rng, 3);
            let most = rng.bool().then(|| least + below(rng, 3));
            let powers = std::iter::successors(Some(Words::from([String::new()])), |power| {
                Some(product(power, &ours))
            });
            (
                format!("({left}){{{least},{}}}", most.map_or(String::new(), |most| most.to_string())),
                powers.take(most.unwrap_or(8) + 1).skip(least).flatten().collect(),
            )
        }
    }
}

#[test]
fn patterns_match_what_the_definitions_say() {
    for_seeds(1000, |rng| {
        let (pattern, expected) = pattern(rng, 4);
        let document = regex(&pattern);
        for word in succinct_tests::random::words(2, 5) {
            let word: String = word.iter().map(|class| ['a', 'b'][class.index()]).collect();
            let accepted = parse_word(document.alphabet(), &word)
                .is_ok_and(|word| run(&document, &word).unwrap() == Output::Bool(true));
            assert_eq!(accepted, expected.contains(&word), "{pattern} on {word}");
        }
    });
}
