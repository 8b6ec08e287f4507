//! Tells the format from the content.

use crate::codecs::walnut;
use crate::diagnostics::error::Result;
use crate::{Cause, Format, ReadError, ReadOption, note};

/// The lines that are looked at, after comments.
const HEAD: usize = 50;

fn head(text: &str) -> Vec<&str> {
    let is_comment = |line: &str| line.starts_with('#') || line.starts_with("//");
    text.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line)).take(HEAD).collect()
}

fn first_word(line: &str) -> &str {
    line.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default()
}

fn is_ba_transition(line: &str) -> bool {
    line.split_once(',').is_some_and(|(_, rest)| rest.contains("->"))
}

/// The format that the start of a text declares.
pub(crate) fn by_header(text: &str) -> Option<Format> {
    let lines = head(text);
    let first = *lines.first()?;
    let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| first.starts_with(prefix));
    let word = first_word(first);
    let is_graph = ["digraph", "graph", "strict"].iter().any(|keyword| word.eq_ignore_ascii_case(keyword));
    let is_section = ["Ops", "Automaton", "States", "Final", "Transitions"].contains(&word);
    Some(match first.as_bytes()[0] {
        _ if walnut::is_recognized(&lines) => Format::Walnut,
        b'{' => Format::Json,
        b'<' if starts(&["<?", "<!", "<structure", "<svg"]) => Format::Jflap,
        b'@' if starts(&["@NFA", "@DFA", "@AFA", "@NTA"]) && !is_ba_transition(first.split('#').next()?) => {
            Format::Mata
        }
        b'%' if starts(&["%Section"]) => Format::Mata,
        _ if is_graph && text.contains('{') || starts(&["/*"]) => Format::Dot,
        _ if is_section
            && !lines.iter().any(|line| is_ba_transition(line) && !line.contains('('))
            && (word == "Ops" || text.contains("Transitions")) =>
        {
            Format::Timbuk
        }
        _ => return None,
    })
}

/// The likeliest format of a text without a header.
pub(crate) fn by_punctuation(text: &str) -> Result<Format> {
    let lines = head(text);
    let Some(&first) = lines.first() else {
        return Err(ReadError::new(Cause::Unrecognized, "the file is empty")
            .with_help(note!(
                "as AT&T text that is the empty language: use {}",
                ReadOption::InputFormat.to("att")
            ))
            .settled_by(&[ReadOption::InputFormat]));
    };
    let numbers =
        first.split_whitespace().take_while(|field| field.bytes().all(|byte| byte.is_ascii_digit())).count();
    let is_bracketed = |line: &&str| line.starts_with('[') && line.ends_with(']') && !line.contains('"');
    Ok(match first {
        _ if numbers > 1 && !(first.ends_with(']') && is_ba_transition(first)) => Format::Att,
        _ if lines.iter().any(|line| is_ba_transition(line)) => Format::Ba,
        _ if lines.len() > 1 && lines.iter().all(is_bracketed) => Format::Ba,
        _ if first.starts_with('@') => Format::Mata,
        _ if lines == ["true"] || lines == ["false"] => Format::Walnut,
        _ if first == "--" || numbers == 1 && first.split_whitespace().count() <= 2 => Format::Att,
        _ => return Err(unrecognized(&lines)),
    })
}

fn unrecognized(lines: &[&str]) -> ReadError {
    let is_symbol = |line: &&str| matches!(line.split_whitespace().collect::<Vec<_>>()[..], [_, number] if number.parse::<u64>().is_ok());
    let (message, help) = if lines.iter().all(is_symbol) {
        (
            "this looks like a symbol table, not an automaton",
            note!("give it with {} beside its AT&T file", ReadOption::Symbols.any()),
        )
    } else {
        (
            "this is no automaton in a known format",
            note!(
                "{} names the format, and {} reads a list of words",
                ReadOption::InputFormat.any(),
                ReadOption::InputFormat.to("words")
            ),
        )
    };
    ReadError::new(Cause::Unrecognized, message)
        .at(lines[0])
        .with_help(help)
        .settled_by(&[ReadOption::InputFormat])
}
