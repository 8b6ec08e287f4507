//! Tells the format from the content.

use crate::error::Result;
use crate::{Cause, Format, ReadError, ReadOption};

/// The lines that are looked at, after comments.
const HEAD: usize = 50;

pub(crate) fn format(text: &str, fallback: Option<Format>) -> Result<Format> {
    let is_comment = |line: &str| line.starts_with('#') || line.starts_with("//");
    let lines: Vec<&str> =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !is_comment(line)).take(HEAD).collect();
    let Some(&first) = lines.first() else {
        let error = ReadError::new(Cause::Unrecognized, "the file is empty");
        return fallback.filter(|&format| format == Format::Att).ok_or_else(|| {
            error
                .with_help("as AT&T text that is the empty language: use --input-format att")
                .settled_by(&[ReadOption::InputFormat])
        });
    };
    let word = first.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
    let is_number = |field: &str| !field.is_empty() && field.bytes().all(|byte| byte.is_ascii_digit());
    let is_ba = |line: &&str| line.split_once(',').is_some_and(|(_, rest)| rest.contains("->"));
    let is_track = |text: &str| text.starts_with(|c: char| c.is_ascii_digit() || c == '-' || c == '+');
    let is_graph = ["digraph", "graph", "strict"].iter().any(|keyword| word.eq_ignore_ascii_case(keyword));
    Ok(match first.as_bytes()[0] {
        b'{' if is_track(first[1..].trim_start()) => Format::Walnut,
        b'{' => Format::Json,
        b'<' if first[1..].starts_with(['?', '!'])
            || first.starts_with("<structure")
            || first.starts_with("<svg") =>
        {
            Format::Jflap
        }
        b'@' if !lines.iter().any(is_ba) => Format::Mata,
        b'%' if first.starts_with("%Section") => Format::Mata,
        _ if is_graph && text.contains('{') || first.starts_with("/*") => Format::Dot,
        _ if ["Ops", "Automaton", "States", "Final", "Transitions"].contains(&word)
            && !lines.iter().any(|line| is_ba(line) && !line.contains('('))
            && (word == "Ops" || text.contains("Transitions")) =>
        {
            Format::Timbuk
        }
        _ if word.starts_with("msd_")
            || word.starts_with("lsd_")
            || lines == ["true"]
            || lines == ["false"] =>
        {
            Format::Walnut
        }
        _ if first.split_whitespace().count() > 1
            && first.split_whitespace().take(2).all(is_number)
            && !first.ends_with(']')
            && fallback != Some(Format::Ba) =>
        {
            Format::Att
        }
        _ if lines.iter().any(is_ba)
            || lines
                .iter()
                .all(|line| line.starts_with('[') && line.ends_with(']') && !line.contains('"'))
                && lines.len() > 1 =>
        {
            Format::Ba
        }
        _ if fallback == Some(Format::Ba) => Format::Ba,
        _ if first == "--"
            || first.split_whitespace().count() <= 2
                && first.split_whitespace().next().is_some_and(is_number) =>
        {
            Format::Att
        }
        _ => return fallback.filter(|&format| format != Format::Walnut).ok_or_else(|| unrecognized(&lines)),
    })
}

fn unrecognized(lines: &[&str]) -> ReadError {
    let is_symbol = |line: &&str| matches!(line.split_whitespace().collect::<Vec<_>>()[..], [_, number] if number.parse::<u64>().is_ok());
    let (message, help) = if lines.iter().all(is_symbol) {
        ("this looks like a symbol table, not an automaton", "give it with --symbols beside its AT&T file")
    } else {
        (
            "this is no automaton in a known format",
            "--input-format names the format, and --words reads a list of words",
        )
    };
    ReadError::new(Cause::Unrecognized, message)
        .at(lines[0])
        .with_help(help)
        .settled_by(&[ReadOption::InputFormat])
}
