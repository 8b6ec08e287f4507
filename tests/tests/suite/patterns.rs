//! Regular expressions in each dialect, read and written.

use succinct_automata::formats::Cause;
use succinct_automata::operations::{to_pattern, to_regex};
use succinct_automata::prelude::*;
use succinct_automata::{Dialect, Match, Pattern, ReadError, Reading, read_patterns, run_named};
use succinct_tests::patterns::{Expression, LETTERS, texts};

use crate::{assert_equivalent, for_seeds, reduced, regex};

fn attempt(pattern: &str, options: &ReadOptions) -> Result<Reading, ReadError> {
    read_patterns(&[Pattern::new(pattern)], options)
}

fn of(dialect: Dialect) -> ReadOptions {
    ReadOptions::default().dialect(dialect)
}

fn has(document: &Document, text: &str) -> bool {
    run_named(document, &Vec::from_iter(text.chars().map(String::from))) == Output::Bool(true)
}

fn assert_matches_as(expression: &Expression, document: &Document, matching: Match) {
    for text in texts(&LETTERS, 4) {
        let word = Vec::from_iter(text.chars());
        let expected = match matching {
            Match::Whole => expression.ends(&word, 0).contains(&word.len()),
            Match::Start => !expression.ends(&word, 0).is_empty(),
            _ => (0..=word.len()).any(|at| !expression.ends(&word, at).is_empty()),
        };
        assert_eq!(has(document, &text), expected, "{expression} on {text:?}, {matching:?}");
    }
}

#[test]
fn look_around_is_read_as_a_backtracking_matcher_has_it() {
    for_seeds(400, |rng| {
        let expression = Expression::random(rng, 4, &["=", "!", "<=", "<!"]);
        let matching = Match::ALL[rng.usize(..3)];
        let dialect = [Dialect::Pcre, Dialect::Pcre, Dialect::JavaScript, Dialect::JavaScript, Dialect::Rust]
            [rng.usize(..5)];
        let reading = attempt(&expression.to_string(), &of(dialect).matching(matching)).unwrap();
        assert_matches_as(&expression, reading.document(), matching);
    });
}

#[test]
fn atomic_groups_keep_their_first_match_or_are_refused() {
    let read = std::cell::Cell::new(0);
    for_seeds(400, |rng| {
        let atomic = Expression::Group(">", Box::new(Expression::random(rng, 3, &[">", "!"])));
        let expression = Expression::Sequence(vec![atomic, Expression::random(rng, 1, &[])]);
        match attempt(&expression.to_string(), &of(Dialect::Pcre)) {
            Ok(reading) => {
                assert_matches_as(&expression, reading.document(), Match::Whole);
                read.set(read.get() + 1);
            }
            Err(error) => assert_eq!(error.cause(), Cause::Unsupported),
        }
    });
    assert!(read.get() > 250, "{}", read.get());
}

fn needs_all_of(letters: &str) -> String {
    letters.chars().map(|letter| format!("(?=.*{letter})")).collect::<String>() + ".*"
}

#[test]
fn look_ahead_stays_a_conjunction_where_an_nfa_would_blow_up() {
    let many = regex(&needs_all_of("abcdefghijklmnopqrstuvwxyz"));
    assert_eq!((many.kind(), many.state_count() < 60), (Kind::Afa, true));
    assert!(has(&many, "the quick brown fox jumps over the lazy dog"));
    assert!(!has(&many, "the quick brown fox jumps over the dog"));
    assert_eq!(regex(&needs_all_of("abc")).kind(), Kind::Nfa);
    reduced(&regex(&needs_all_of("abcdefghijklm")), &Options::default().to(Kind::Afa).effort(1));
    for_seeds(30, |rng| {
        let expression = Expression::random(rng, 4, &["=", "!", "<=", "<!"]);
        let pattern = format!("{}|{expression}", needs_all_of("cdefghijklmno"));
        let document = attempt(&pattern, &of(Dialect::Pcre)).unwrap().into_document();
        assert_eq!(document.kind(), Kind::Afa);
        assert_matches_as(&expression, &document, Match::Whole);
    });
}

#[test]
fn each_dialect_has_its_own_meaning() {
    // Which of Rust, Python, PCRE and JavaScript accept the text; `-` where the pattern is refused.
    let cases = [
        (r"\w", "²", "0100"),
        (r"\w", "\u{301}", "1000"),
        (r"\d", "٣", "1100"),
        (r"\s", "\x1c", "0100"),
        (r"\s", "\u{feff}", "0001"),
        (".", "\r", "1110"),
        (r"a$\n", "a\n", "0110"),
        (r"a\Z\n", "a\n", "-010"),
        (r"(?m:a\n^)", "a\n", "1101"),
        ("(?i:k)", "\u{212a}", "1110"),
        ("(?i:i)", "ı", "0100"),
        ("(?x)[a b]", " ", "011-"),
        ("a{,2}", "aa", "-100"),
        ("a?+a", "a", "100-"),
        ("[^]", "a", "---1"),
        ("[[:digit:]]", "1", "1010"),
        (r"\Qa.\E", "a.", "--10"),
        (r"\B", "", "1011"),
        (r"[^[]{x}\0", "a{x}\0", "1111"),
        (r"(a)\1", "aa", "----"),
        (r"\ud83d\ude00", "😀", "-0-1"),
    ];
    for (pattern, text, expected) in cases {
        let answer = |&dialect| {
            attempt(pattern, &of(dialect))
                .map_or('-', |own| if has(own.document(), text) { '1' } else { '0' })
        };
        assert_eq!(Dialect::ALL.iter().map(answer).collect::<String>(), expected, "{pattern}");
    }
}

#[test]
fn the_default_dialect_says_where_the_others_differ() {
    let plain = ReadOptions::default();
    for pattern in ["a?+", "[0-9]{3}+", "[a&&b]", "[a[b]]", r"\<a", "(?x)[a b]", "a{1, 2}", "(?=a)[+--b]"] {
        assert_eq!(attempt(pattern, &plain).unwrap().notes().len(), 1, "{pattern}");
        assert!(attempt(pattern, &of(Dialect::Rust)).unwrap().notes().is_empty());
    }
    for pattern in [r"^.\s\w+$", "[[:alpha:]]", r"\p{Greek}\u{e9}\x{e9}", "[]a]", "(?i)[^a-z]", r"(a?)+\\<"] {
        assert_eq!(attempt(pattern, &plain).unwrap().notes(), [""; 0], "{pattern}");
    }
    assert_eq!(
        attempt(r"a\Z", &plain).unwrap_err().help(),
        Some("--dialect python or --dialect pcre reads it")
    );
    assert!(attempt(r"(a)\1", &plain).unwrap_err().message().contains("back-reference"));
}

#[test]
fn slashes_are_delimiters_with_a_note_unless_an_option_says() {
    let lines = |options: ReadOptions| read(b"/api/v1/\n", &options.input_format(Format::Patterns)).unwrap();
    let [unsaid, yes, no] = [None, Some(true), Some(false)]
        .map(|choice| lines(choice.into_iter().fold(ReadOptions::default(), ReadOptions::delimiters)));
    assert_eq!([&unsaid, &yes, &no].map(|reading| reading.notes().len()), [1, 0, 0]);
    assert_eq!([&unsaid, &yes, &no].map(|reading| has(reading.document(), "/api/v1/")), [false, false, true]);
}

#[test]
fn reading_keeps_to_its_budget_and_nested_options_stay_linear() {
    assert_eq!(regex("(a?){9000}").size(), 9000);
    assert_eq!(regex(&"a?".repeat(9000)).size(), 9000);
    assert!(regex("(a?b*){9000}").size() < 100_000);
    let small = ReadOptions::default().budget(Budget::default().with_memory(1 << 20));
    for pattern in ["a?b?".repeat(300), ".*(?<=a.{20})".to_owned(), "a{1000000}".to_owned()] {
        assert_eq!(attempt(&pattern, &small).unwrap_err().stop(), Some(Stop::Memory), "{pattern}");
    }
    let deep = "(?=a(?<=".repeat(99) + &"))".repeat(99);
    assert!(attempt(&deep, &of(Dialect::Python)).is_ok());
    assert!(attempt(&"(?=".repeat(100_000), &of(Dialect::Python)).is_err());
}

/// A written pattern over `a` and `b`, with just the structure that it has.
fn structure(ast: &regex_syntax::ast::Ast, loops: &mut Vec<Expression>) -> Expression {
    use regex_syntax::ast::{Ast, RepetitionKind as Kind, RepetitionRange as Range};
    match ast {
        Ast::Empty(_) => Expression::Sequence(Vec::new()),
        Ast::Group(group) => structure(&group.ast, loops),
        Ast::Concat(all) => {
            Expression::Sequence(all.asts.iter().map(|part| structure(part, loops)).collect())
        }
        Ast::Alternation(all) => {
            let parts = all.asts.iter().map(|part| structure(part, loops));
            parts.reduce(|left, right| Expression::Choice(Box::new([left, right]))).unwrap()
        }
        Ast::Repetition(repetition) => {
            let (least, most) = match repetition.op.kind {
                Kind::ZeroOrOne => (0, Some(1)),
                Kind::ZeroOrMore => (0, None),
                Kind::OneOrMore => (1, None),
                Kind::Range(Range::Exactly(count)) => (count, Some(count)),
                Kind::Range(Range::AtLeast(least)) => (least, None),
                Kind::Range(Range::Bounded(least, most)) => (least, Some(most)),
            };
            let body = Box::new(structure(&repetition.ast, loops));
            loops.extend(most.is_none().then(|| Expression::Repeat(body.clone(), 0, None, false)));
            Expression::Repeat(body, least as usize, most.map(|most| most as usize), false)
        }
        set => {
            let set = regex(&set.to_string());
            Expression::Set(
                "",
                ["", "a", "b", "ab"][usize::from(has(&set, "a")) + 2 * usize::from(has(&set, "b"))],
            )
        }
    }
}

fn parse_written(pattern: &str) -> (Expression, Vec<Expression>) {
    let mut loops = Vec::new();
    (structure(&regex_syntax::ast::parse::Parser::new().parse(pattern).unwrap(), &mut loops), loops)
}

fn has_an_ambiguous_loop(pattern: &str) -> bool {
    let ways = |own: &Expression, text: &String| {
        own.ends(&Vec::from_iter(text.chars()), 0).into_iter().filter(|&end| end == text.len()).count()
    };
    parse_written(pattern).1.iter().any(|own| texts(&['a', 'b'], 7).iter().any(|text| ways(own, text) > 1))
}

#[test]
fn no_loop_of_a_written_pattern_matches_a_word_in_two_ways() {
    assert!(has_an_ambiguous_loop("a(a|b[ab]+)*") && has_an_ambiguous_loop("(a|aa)+"));
    let slug = to_regex(&regex("a+(b[ab]+)*b"), &mut Budget::default()).unwrap();
    assert!(!has_an_ambiguous_loop(&slug), "{slug}");
    for_seeds(200, |rng| {
        let given = Expression::random(rng, 4, &[]).to_string();
        let document = regex(&format!("(?=[ab]*$){given}(?:{})*", Expression::random(rng, 3, &[])));
        let mut as_it_stands = Vec::new();
        write(&document, Format::Regex, &WriteOptions::default(), &mut as_it_stands).unwrap();
        for pattern in [
            &to_regex(&document, &mut Budget::default()).unwrap(),
            str::from_utf8(&as_it_stands).unwrap().trim_end(),
        ] {
            assert_equivalent(&regex(pattern), &document);
            assert!(!has_an_ambiguous_loop(pattern), "{pattern}");
        }
    });
}

#[test]
fn the_longest_word_of_a_finite_language_wins() {
    for_seeds(300, |rng| {
        let mut words = texts(&['a', 'b'], 5);
        rng.shuffle(&mut words);
        words.truncate(rng.usize(1..20));
        let document = succinct_automata::read_words(words.iter().map(String::as_str)).unwrap();
        let pattern = to_pattern(&document, &WriteOptions::default(), &mut Budget::default()).unwrap();
        assert_equivalent(&regex(pattern.text()), &document);
        assert!(!pattern.needs_anchors());
        let expression = parse_written(pattern.text()).0;
        for word in &words {
            assert_eq!(
                expression.ends(&Vec::from_iter(word.chars()), 0)[0],
                word.len(),
                "{}",
                pattern.text()
            );
        }
    });
}

#[test]
fn a_dialect_s_shorthands_are_written_where_they_are_exact() {
    let written = |pattern: &str, from, options: WriteOptions| {
        to_pattern(attempt(pattern, &of(from)).unwrap().document(), &options, &mut Budget::default()).unwrap()
    };
    for &dialect in Dialect::ALL {
        let options = || WriteOptions::default().dialect(dialect);
        for pattern in [r"\w+", r"[\w.]+@\d{3}\S", r"[^\s,]*", "."] {
            assert_eq!(written(pattern, dialect, options()).text(), pattern);
        }
        if dialect != Dialect::JavaScript {
            assert_eq!(written("(?i)select [a-z]+", dialect, options()).text(), "(?i)select [a-z]+");
        }
        for &from in Dialect::ALL {
            for pattern in [r"\w\s\D.", "(?i:[k-s]iß)", "[A-Za-z]😀/"] {
                let again = attempt(written(pattern, from, options()).text(), &of(dialect)).unwrap();
                assert_equivalent(again.document(), attempt(pattern, &of(from)).unwrap().document());
            }
        }
    }
    let portable = written(r"\w+", Dialect::Python, WriteOptions::default());
    assert!(portable.notes()[0].to_string().contains("--dialect python"));
    assert!(!portable.needs_anchors() && portable.notes_for_a_search()[1].to_string().contains("anchor"));
}
