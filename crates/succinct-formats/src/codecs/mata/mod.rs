//! Mata's format, and its ancestor .vtf.

mod afa;
mod lines;
mod nfa;
mod specialize;
mod write;

pub(crate) use write::write;

use self::lines::Lines;
use crate::diagnostics::error::{Result, malformed, unsupported};
use crate::diagnostics::note::Notes;
use crate::io::sections::choose_section;
use crate::model::bit_vectors::expression::Tokens;
use crate::{Document, ReadOptions};

pub(crate) fn read(text: &str, options: &ReadOptions, notes: &mut Notes) -> Result<Document> {
    let line_start = |at: usize| {
        let before = text[..at].trim_end_matches([' ', '\t']);
        before.is_empty() || before.ends_with('\n')
    };
    let headers = memchr::memchr2_iter(b'@', b'%', text.as_bytes());
    let starts: Vec<usize> = headers
        .filter(|&at| line_start(at) && (text[at..].starts_with('@') || text[at..].starts_with("%Section")))
        .collect();
    let preamble = &text[..starts.first().copied().unwrap_or(text.len())];
    if let Some(token) =
        Lines(preamble).find_map(|line| Tokens(line).next()).or(starts.is_empty().then_some(preamble))
    {
        return Err(malformed(token, "expected a section such as `@NFA-explicit`"));
    }
    let chosen = choose_section(starts.len(), options, notes)?;
    let mut lines = Lines(&text[starts[chosen]..starts.get(chosen + 1).copied().unwrap_or(text.len())]);
    let header = lines.next().unwrap_or_default();
    match Tokens(header).collect::<Vec<_>>()[..] {
        ["@NFA" | "@NFA-explicit" | "@DFA" | "@DFA-explicit"] | ["%Section", "NFA", "Explicit"] => {
            nfa::read(lines, false, options, notes)
        }
        ["@NFA-bits" | "@DFA-bits"] | ["%Section", "NFA", "Bits"] => nfa::read(lines, true, options, notes),
        ["@AFA" | "@AFA-explicit"] | ["%Section", "AFA", "Explicit"] => afa::read(lines, false, notes),
        ["@AFA-bits"] | ["%Section", "AFA", "Bits"] => afa::read(lines, true, notes),
        ["@NFA" | "@DFA", _, ..] => {
            Err(unsupported(header.trim(), "this looks like a file of FAdo, which cannot be read")
                .with_help("have FAdo write DOT; in Mata's format nothing follows `@NFA` on its line"))
        }
        [name, ..] if name.starts_with("@NTA") => {
            Err(unsupported(name, "this is a tree automaton; only automata on words can be read"))
        }
        _ => Err(unsupported(header.trim(), "this kind of section cannot be read")
            .with_help("the sections are @NFA, @NFA-explicit, @NFA-bits, @AFA-explicit and @AFA-bits")),
    }
}
