//! Operations on languages, and the ways out to patterns, tables and TikZ, against their definitions.

use fastrand::Rng;
use succinct_automata::operations::{
    accepted_words, complement, difference, intersection, to_nfa, to_regex, union, word_outside,
};
use succinct_automata::prelude::*;
use succinct_automata::{Error, parse_text, read_pattern};
use succinct_tests::families::{chain, nth_from_right, random_dfa};
use succinct_tests::random::{self, below, document};

use crate::{assert_equivalent, example, for_seeds, parse, regex, text};

/// An automaton of any kind that accepts and rejects, over two of the letters `a`, `b` and `c`.
fn any_kind(rng: &mut Rng) -> Document {
    let alphabet = Alphabet::new([["a", "b"], ["b", "c"]][below(rng, 4) / 3]).unwrap();
    let input = Document::new(alphabet, Automaton::Nfa(random::nfa(rng, 4, 2))).unwrap();
    match Kind::ALL.get(below(rng, 9)) {
        Some(&kind) => reduce(&input, &Options::default().to(kind).effort(0)).unwrap().into_document(),
        None => input,
    }
}

fn short_words(length: usize) -> Vec<String> {
    random::words(3, length)
        .iter()
        .map(|word| word.iter().map(|class| ['a', 'b', 'c'][class.index()]).collect())
        .collect()
}

fn accepts(document: &Document, word: &str) -> bool {
    parse_text(document.alphabet(), word)
        .is_ok_and(|word| !run(document, &word).unwrap().to_weight().unwrap().is_zero())
}

#[test]
fn each_operation_agrees_with_its_definition_for_every_kind() {
    let words = short_words(4);
    for_seeds(500, |rng| {
        let budget = &mut Budget::default();
        let [left, right] = [any_kind(rng), any_kind(rng)];
        let results =
            [union, intersection, difference].map(|operation| operation(&left, &right, budget).unwrap());
        let other = complement(&left, budget).unwrap();
        let plain = to_nfa(&other, budget).unwrap();
        for word in &words {
            let [ours, theirs] = [&left, &right].map(|operand| accepts(operand, word));
            assert_eq!(
                results.each_ref().map(|result| accepts(result, word)),
                [ours || theirs, ours && theirs, ours && !theirs],
                "{word}"
            );
            let is_own = parse_text(left.alphabet(), word).is_ok();
            assert_eq!([accepts(&other, word), accepts(&plain, word)], [is_own && !ours; 2], "{word}");
        }
        let shortest = words.iter().find(|word| accepts(&left, word) && !accepts(&right, word));
        let found = word_outside(&left, &right, budget).unwrap().map(|word| word.concat());
        assert_eq!(found.as_ref().map(String::len).filter(|&length| length <= 4), shortest.map(String::len));
        assert!(found.is_none_or(|word| accepts(&left, &word) && !accepts(&right, &word)));
    });
}

#[test]
fn words_come_shortest_first_and_then_in_order() {
    let words = short_words(5);
    for_seeds(300, |rng| {
        let input = any_kind(rng);
        let found = accepted_words(&input, Budget::default()).unwrap().map(|word| word.unwrap().concat());
        assert!(
            found
                .take_while(|word| word.len() <= 5)
                .eq(words.iter().filter(|word| accepts(&input, word)).cloned())
        );
    });
    let first = |pattern: &str| {
        Vec::from_iter(
            accepted_words(&regex(pattern), Budget::default())
                .unwrap()
                .take(3)
                .map(|word| word.unwrap().concat()),
        )
    };
    assert_eq!(first(r"[\u{d7fe}-\u{10ffff}]"), ["\u{d7fe}", "\u{d7ff}", "\u{e000}"]);
    assert_eq!(first("[ab]{500}")[2], "a".repeat(498) + "ba");
}

#[test]
fn nothing_is_determinized_that_need_not_be() {
    let wild = regex("[ab]*a[ab]{40}c[ab]{40}a[ab]*");
    let budget = &mut Budget::default().with_work(200_000_000);
    let other = complement(&wild, budget).unwrap();
    assert_eq!((other.kind(), other.state_count()), (Kind::Universal, wild.state_count()));
    assert_eq!(complement(&other, budget).unwrap().kind(), Kind::Nfa);
    assert_eq!(union(&wild, &wild, budget).unwrap().state_count(), 2 * wild.state_count());
    assert!(intersection(&wild, &nth_from_right(30), budget).is_ok());
    assert_equivalent(&difference(&regex("a+c"), &wild, budget).unwrap(), &regex("a+c"));
    assert_eq!(word_outside(&wild, &regex("[ab]*c[ab]*"), budget).unwrap(), None);
    assert_eq!(word_outside(&nth_from_right(41), &nth_from_right(40), budget).unwrap().unwrap().len(), 41);
}

#[test]
fn a_pattern_s_complement_is_over_all_characters_and_ranges_stay_classes() {
    let budget = &mut Budget::default();
    let other = complement(&regex("a*"), budget).unwrap();
    assert_equivalent(&other, &regex("(?s).*[^a].*"));
    assert!(other.alphabet().len() < 200 && other.alphabet().class_count() == 2);
    assert_eq!(word_outside(&regex("."), &regex(r"[\x00-\u{3b0}]"), budget).unwrap().unwrap(), ["α"]);
    let bits = |label: &str| parse(format!("@NFA-bits\n%Initial q0\n%Final q1\nq0 ({label}) q1"));
    assert_equivalent(&difference(&bits("a1"), &bits("a2"), budget).unwrap(), &bits("a1 & !a2"));
    let error = complement(&example("first-repeat.json"), budget).unwrap_err();
    assert!(error.to_string().contains("accepts and rejects"), "{error}");
}

#[test]
fn a_pattern_has_the_language_of_its_automaton() {
    let letters = ["a", "b", "]", "-", "^", "\\", "\n", ".", "&", "é", "\u{10ffff}", "~", " ", "{"];
    for_seeds(1200, |rng| {
        let mut letters = letters;
        rng.shuffle(&mut letters);
        let count = 1 + below(rng, 3);
        let automaton = if rng.bool() {
            Automaton::Nfa(random::nfa(rng, 5, count))
        } else {
            random::dfa(rng, 7, count).into()
        };
        let input = Document::new(Alphabet::new(letters[..count].to_vec()).unwrap(), automaton).unwrap();
        let plain = text(&input, Format::Regex);
        assert_equivalent(&read_pattern(plain.strip_suffix('\n').unwrap()).unwrap(), &input);
        if below(rng, 8) == 0 {
            let best = to_regex(&input, &mut Budget::default()).unwrap();
            assert_equivalent(&read_pattern(&best).unwrap(), &input);
            assert!(best.chars().count() < plain.chars().count(), "{best} {plain}");
        }
    });
}

#[test]
fn counts_survive_the_way_through_a_dfa() {
    fn counted(rng: &mut Rng, depth: usize) -> String {
        let least = below(rng, 3);
        let count =
            [String::new(), format!("{{{least},}}"), format!("{{{least},{}}}", least + below(rng, 4))]
                [below(rng, 3)]
            .clone();
        match below(rng, 3) {
            _ if depth == 0 => format!("{}{count}", ["a", "b", "c"][below(rng, 3)]),
            0 => format!("({}|{}){count}", counted(rng, depth - 1), counted(rng, 0)),
            _ => format!("({}{}){count}", counted(rng, depth - 1), counted(rng, depth - 1)),
        }
    }
    for_seeds(400, |rng| {
        let input = regex(&counted(rng, 2));
        let dfa = reduce(&input, &Options::default().to(Kind::Dfa)).unwrap().into_document();
        for source in [&input, &dfa].into_iter().filter(|source| source.state_count() < 25) {
            assert_equivalent(&read_pattern(text(source, Format::Regex).trim_end()).unwrap(), &input);
        }
    });
    for pattern in ["[0-9]{4}(-[0-9]{2}){2}", "\"[^\"]{0,64}\"", "[ab]*a[ab]{9}", r"[^\s\S]", "()"] {
        let dfa = reduce(&regex(pattern), &Options::default().to(Kind::Dfa)).unwrap().into_document();
        assert_eq!(to_regex(&dfa, &mut Budget::default()).unwrap(), pattern);
    }
    assert_eq!(text(&chain(5000), Format::Regex), "a{5000}\n");
}

#[test]
fn a_pattern_that_is_too_long_or_has_no_letters_is_refused() {
    let budget = &mut Budget::default();
    assert_eq!(to_regex(&random_dfa(120, 1), budget), Err(Error::PatternTooLong));
    assert!(to_regex(&example("lockers.dot"), budget).unwrap_err().to_string().contains("not one character"));
}

fn with_awkward_names() -> Document {
    let alphabet = Alphabet::new(["=1+1", "@x", "\\input{x}%"]).unwrap();
    let automaton =
        document(3, Automaton::Nfa(random::nfa_with(&mut Rng::with_seed(4), 3, 3, 100))).into_parts().1;
    Document::new(alphabet, automaton)
        .unwrap()
        .with_names(Names::from_iter(["-2", " +a;\"=b\"", "世_$^"]))
        .unwrap()
}

#[test]
fn tables_and_tikz_keep_names_inert() {
    let names = [
        "third-from-right.nfa.json",
        "four-words.afa.json",
        "first-repeat.symmetric.json",
        "weights.weighted.json",
        "lockers.dot",
    ];
    let tables = names
        .map(example)
        .into_iter()
        .chain([with_awkward_names()])
        .map(|document| text(&document, Format::Csv));
    let orbits = reduce(&example(names[4]), &Options::default().to(Kind::Symmetric)).unwrap().into_document();
    let pictures =
        [example(names[0]), with_awkward_names(), orbits].map(|document| text(&document, Format::Tikz));
    insta::assert_snapshot!(Vec::from_iter(tables.chain(pictures)).join("\n"));
}
