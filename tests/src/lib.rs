//! Seeded automata for the tests and the benchmarks, and the examples of the manual as doctests.

pub mod families;
pub mod patterns;
pub mod random;

use succinct_automata::operations::to_pattern;
use succinct_automata::{
    Budget, Dialect, Format, Match, Pattern, ReadOptions, WriteOptions, equivalent, read, read_patterns,
    write,
};

#[cfg(doctest)]
#[doc = include_str!("../../docs/library.md")]
struct Library;

#[cfg(doctest)]
#[doc = include_str!("../../docs/extending.md")]
struct Extending;

/// What the fuzz targets do, and the tests with their finds: reads any bytes as a format. Whatever is read
/// must be writable in each format or be refused, and as JSON it must read back.
pub fn exercise(format: Option<Format>, bytes: &[u8]) {
    let plain = format.into_iter().fold(ReadOptions::default(), ReadOptions::input_format);
    let lenient = plain.clone().rational_weights(true).acceptor(true).comma_is_choice(true).epsilon("0");
    for options in [plain, lenient] {
        let document = match read(bytes, &options) {
            Ok(reading) => reading.into_document(),
            Err(error) => {
                assert!(error.excerpt().is_none_or(|(line, span)| line.get(span).is_some()));
                continue;
            }
        };
        for &format in Format::ALL.iter().filter(|_| document.size() < 300 && document.state_count() < 300) {
            let mut written = Vec::new();
            let outcome = write(&document, format, &WriteOptions::default(), &mut written);
            if format == Format::Json {
                outcome.expect("JSON holds everything");
                let again =
                    read(&written, &ReadOptions::default()).expect("our own JSON reads back").into_document();
                assert!(again.names().iter().eq(document.names().iter()));
            }
        }
    }
}

/// What the fuzz target for patterns does: reads any text in a dialect, on a small budget. A small automaton must come
/// back as a pattern for the same language.
pub fn exercise_pattern(dialect: Dialect, text: &str) {
    let budget = Budget::default().with_work(20_000_000).with_memory(64 << 20);
    let options = ReadOptions::default().matching(Match::ALL[text.len() % 3]).budget(budget.clone());
    // Only a dialect that was not chosen is held against the others.
    let chosen = if dialect == Dialect::default() { options } else { options.dialect(dialect) };
    let document = match read_patterns(&[Pattern::new(text)], &chosen) {
        Ok(reading) => reading.into_document(),
        Err(error) => return assert!(error.excerpt().is_none_or(|(line, span)| line.get(span).is_some())),
    };
    if document.state_count() < 12
        && let Ok(written) =
            to_pattern(&document, &WriteOptions::default().dialect(dialect), &mut budget.clone())
    {
        let again = read_patterns(&[Pattern::new(written.text())], &ReadOptions::default().dialect(dialect));
        let difference =
            equivalent(&document, again.expect("our pattern reads back").document(), &mut budget.clone());
        assert_eq!(difference.unwrap_or_default(), None, "{}", written.text());
    }
}

/// What the fuzz target for decision diagrams does: any bytes make well-formed bit-vector labels, which
/// are read as those of an NFA and of an AFA.
pub fn exercise_labels(bytes: &[u8]) {
    let mut formulas: Vec<String> = Vec::new();
    for &byte in bytes {
        let sign = if byte & 64 == 0 { "" } else { "!" };
        match formulas.len().checked_sub(2).filter(|_| byte >= 128) {
            None => formulas.push(format!("{sign}a{}", byte % 64)),
            Some(rest) => {
                let operands = formulas.split_off(rest).join(if byte % 2 == 0 { " & " } else { " | " });
                formulas.push(format!("{sign}({operands})"));
            }
        }
    }
    for (section, joint) in [("@NFA-bits", " "), ("@AFA-bits", " & ")] {
        let lines: String = formulas.iter().map(|formula| format!("q0 {formula}{joint}q1\n")).collect();
        exercise(Some(Format::Mata), format!("{section}\n%Initial q0\n%Final q1\n{lines}").as_bytes());
    }
}
