//! From the text of a pattern to its tree.
//!
//! The `regex` crate's own parser reads what it can of the default dialect. The rest has a parser of ours, because the
//! dialects differ just where a shared parser, such as that of fancy-regex, passes text on to the `regex` crate: in
//! classes, escapes and verbose mode.

mod atoms;
mod brackets;
mod escapes;
mod rust;
mod scanner;
mod structure;

use succinct_core::Budget;

use self::atoms::OTHERS;
use self::scanner::Scanner;
use self::structure::Parser;
use super::tree::{Tree, Trees};
use crate::diagnostics::error::{Result, stopped};
use crate::diagnostics::note::Notes;
use crate::dialect::Dialect;
use crate::escape::quote;
use crate::regex::classes::Engine;
use crate::{Cause, Note, ReadError, ReadOption, note};

/// The bytes that the `regex` crate's parser can take for each character, and for each class such as `\w`.
const BYTES_PER_CHARACTER: usize = 100;
const BYTES_PER_CLASS: usize = 7000;

/// `is_chosen` says that the user named the dialect, and so need not hear of the others.
pub(super) fn parse(
    text: &str,
    mut engine: Engine,
    is_chosen: bool,
    trees: &mut Trees,
    notes: &mut Notes,
    budget: &mut Budget,
) -> Result<Tree> {
    if engine.dialect == Dialect::JavaScript && !engine.flags.has('u') && needs_unicode_flag(text) {
        notes.push(r"the pattern is read with the flag u, without which `\p{` and `\u{` are plain text");
        engine.flags = engine.flags.with('u', true);
    }
    if engine.dialect != Dialect::Rust {
        let mut parser = Parser::new(Scanner::new(text, engine, trees, budget));
        let tree = parser.pattern()?;
        notes.extend(parser.scanner.notes.0);
        return Ok(tree);
    }
    let classes =
        text.as_bytes().windows(2).filter(|pair| matches!(pair, [b'\\', b'w' | b'W' | b'p' | b'P'])).count();
    budget.hold(BYTES_PER_CHARACTER * text.len() + BYTES_PER_CLASS * classes).map_err(stopped)?;
    let strict = rust::parse(text, engine.flags, trees);
    if is_chosen && strict.is_ok() {
        return strict;
    }
    let mut parser = Parser::new(Scanner::new(text, engine, trees, budget));
    let extended = parser.pattern();
    let (is_extended, disputed) = (parser.is_extended, parser.disputed.filter(|_| !is_chosen));
    let tree = match (strict, extended) {
        (Ok(tree), _) => Ok(tree),
        (_, Err(error)) if is_extended || error.cause() != Cause::Malformed => Err(error),
        (_, Ok(tree)) if is_extended => Ok(tree),
        (Err(error), _) => Err(error),
    };
    notes.extend(disputed.map(|part| {
        note!(
            "{} is read as by Rust's regex crate, and means something else to Python, PCRE or JavaScript; {} chooses",
            quote(part),
            ReadOption::Dialect.any()
        )
    }));
    tree.map_err(|error| with_advice(error, text, engine, budget))
}

fn needs_unicode_flag(text: &str) -> bool {
    text.split(r"\\").any(|part| [r"\p{", r"\P{", r"\u{"].iter().any(|escape| part.contains(escape)))
}

/// Names the dialects that read a pattern which the default one refuses.
fn with_advice(error: ReadError, text: &str, engine: Engine, budget: &mut Budget) -> ReadError {
    if error.cause() != Cause::Malformed {
        return error;
    }
    let reads = |&dialect: &Dialect| {
        let trees = &mut Trees::new();
        let mut parser = Parser::new(Scanner::new(text, Engine { dialect, ..engine }, trees, budget));
        parser.pattern().is_ok() && parser.scanner.notes.0.is_empty()
    };
    let settings =
        OTHERS.into_iter().filter(reads).map(|dialect| Note::from(ReadOption::Dialect.to(dialect)));
    match settings.reduce(|all, next| note!("{} or {}", all, next)) {
        Some(settings) => error.with_help(note!("{} reads it", settings)).settled_by(&[ReadOption::Dialect]),
        None => error,
    }
}
