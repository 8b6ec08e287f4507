//! The syntax of the `regex` crate, by its own parser.

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Hir, HirKind, Look};

use crate::diagnostics::error::{Result, malformed};
use crate::dialect::{Dialect, Flags};
use crate::limits;
use crate::regex::classes::{self, Engine};
use crate::regex::reading::tree::{BOUNDARY, Greed, NO_BOUNDARY, Side, Tree, Trees};
use crate::regex::times::Times;

/// How many closing brackets are tried as the end of a class.
const MAX_CLOSERS: usize = 32;

pub(super) fn parse(text: &str, flags: Flags, trees: &mut Trees) -> Result<Tree> {
    let mut parser = ParserBuilder::new();
    parser.nest_limit(limits::NESTING as u32).unicode(!flags.has('a')).crlf(flags.has('R'));
    parser.case_insensitive(flags.has('i')).multi_line(flags.has('m'));
    parser.dot_matches_new_line(flags.has('s')).ignore_whitespace(flags.has('x'));
    let hir = parser.build().parse(text).map_err(|error| {
        let (span, cause) = match &error {
            regex_syntax::Error::Parse(error) => (error.span(), error.kind().to_string()),
            regex_syntax::Error::Translate(error) => (error.span(), error.kind().to_string()),
            _ => return malformed(text, error.to_string()),
        };
        malformed(text.get(span.start.offset..span.end.offset).unwrap_or(text), cause)
    })?;
    Ok(convert(&hir, trees))
}

/// The character, class, escape or anchor with which `text` starts, and its length.
pub(super) fn parse_atom(text: &str, flags: Flags, trees: &mut Trees) -> Result<(usize, Tree)> {
    let after = |count: usize| text.char_indices().nth(count).map_or(text.len(), |(at, _)| at);
    let has_braces = |opening: &[&str]| opening.iter().any(|start| text[1..].starts_with(start));
    let length = match text.as_bytes() {
        [b'[', ..] => {
            let ends = text.match_indices(']').map(|(at, _)| at + 1).take(MAX_CLOSERS);
            let mut ends = Vec::from_iter(ends).into_iter();
            // Where the parser gets to the end of a piece, the class may go on.
            loop {
                let Some(end) = ends.next() else {
                    return Err(malformed(&text[..1], "unclosed character class"));
                };
                match parse(&text[..end], flags, trees) {
                    Err(error) if error.message().starts_with("unclosed") => {}
                    outcome => return outcome.map(|tree| (end, tree)),
                }
            }
        }
        [b'\\', ..] if has_braces(&["x{", "u{", "U{", "p{", "P{", "b{s", "b{e"]) => {
            text.find('}').map_or(text.len(), |at| at + 1)
        }
        [b'\\', b'p' | b'P', ..] => after(3),
        [b'\\', b'x', ..] => after(4),
        [b'\\', b'u', ..] => after(6),
        [b'\\', b'U', ..] => after(10),
        [b'\\', ..] => after(2),
        _ => after(1),
    };
    Ok((length, parse(&text[..length], flags, trees)?))
}

fn convert(hir: &Hir, trees: &mut Trees) -> Tree {
    match hir.kind() {
        HirKind::Empty => Tree::EMPTY,
        HirKind::Literal(literal) => {
            let parts = String::from_utf8_lossy(&literal.0).chars().map(|own| trees.character(own)).collect();
            trees.sequence(parts)
        }
        HirKind::Class(_) => trees.set(classes::of_hir(hir).unwrap_or_default()),
        HirKind::Look(look) => assertion(*look, trees),
        HirKind::Capture(group) => convert(&group.sub, trees),
        HirKind::Concat(parts) => {
            let parts = parts.iter().map(|part| convert(part, trees)).collect();
            trees.sequence(parts)
        }
        HirKind::Alternation(parts) => {
            let parts = parts.iter().map(|part| convert(part, trees)).collect();
            trees.choice(parts)
        }
        HirKind::Repetition(repetition) => {
            let body = convert(&repetition.sub, trees);
            trees.repeat(body, Times { least: repetition.min, most: repetition.max }, Greed::Greedy)
        }
    }
}

fn assertion(look: Look, trees: &mut Trees) -> Tree {
    let (cases, is_ascii): (&[[bool; 2]], bool) = match look {
        Look::Start => return trees.edge(Side::Behind, Vec::new()),
        Look::End => return trees.edge(Side::Ahead, Vec::new()),
        Look::StartLF => return trees.edge(Side::Behind, vec![(10, 10)]),
        Look::EndLF => return trees.edge(Side::Ahead, vec![(10, 10)]),
        Look::StartCRLF => return edge_of_crlf_line(Side::Behind, trees),
        Look::EndCRLF => return edge_of_crlf_line(Side::Ahead, trees),
        Look::WordAscii | Look::WordUnicode => (BOUNDARY, look == Look::WordAscii),
        Look::WordAsciiNegate | Look::WordUnicodeNegate => (NO_BOUNDARY, look == Look::WordAsciiNegate),
        Look::WordStartAscii | Look::WordStartUnicode => (&[[false, true]], look == Look::WordStartAscii),
        Look::WordEndAscii | Look::WordEndUnicode => (&[[true, false]], look == Look::WordEndAscii),
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => {
            (&[[false, false], [false, true]], look == Look::WordStartHalfAscii)
        }
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => {
            (&[[false, false], [true, false]], look == Look::WordEndHalfAscii)
        }
    };
    let flags = Flags::default().with('a', is_ascii);
    trees.between(Engine { dialect: Dialect::Rust, python: Default::default(), flags }.shorthand('w'), cases)
}

/// Beside `\r` or `\n`, but not between the two.
fn edge_of_crlf_line(side: Side, trees: &mut Trees) -> Tree {
    let [carriage_return, line_feed] = ['\r', '\n'].map(|own| trees.character(own));
    let apart = vec![trees.look_not(Side::Behind, carriage_return), trees.look_not(Side::Ahead, line_feed)];
    let both = vec![trees.edge(side, vec![(10, 10), (13, 13)]), trees.choice(apart)];
    let condition = trees.sequence(both);
    trees.anchor(side, condition)
}
