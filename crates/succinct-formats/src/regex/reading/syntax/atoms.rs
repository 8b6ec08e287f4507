//! The parts of a pattern that have no parts: characters, classes, escapes and anchors.

use super::rust;
use super::scanner::{Scanner, back_reference};
use crate::diagnostics::error::{Result, stopped};
use crate::dialect::Dialect::{self, JavaScript, Pcre, Python};
use crate::model::ranges::{self, Ranges};
use crate::regex::classes::{ASCII, Engine};
use crate::regex::reading::tree::{Side, Tree, Trees};
use crate::{Cause, ReadError};

pub(super) const OTHERS: [Dialect; 3] = [Python, Pcre, JavaScript];

/// How the other dialects stand to an atom of the default one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    /// None reads it, or one reads it as the `regex` crate does.
    Plain,
    /// The crate refuses it, and they all agree.
    Borrowed,
    /// Those that read it differ from the crate on ASCII text.
    Disputed,
}

/// What the dialects must agree on: where an atom ends, and its ASCII characters if it is a set.
type Outline = (usize, Option<Ranges>);

fn outline(trees: &Trees, (length, tree): (usize, Tree)) -> Outline {
    (length, trees.characters(tree).map(|set| ranges::intersection(set, &[ASCII])))
}

impl Scanner<'_> {
    /// An atom of Python, PCRE or JavaScript.
    pub(super) fn atom(&mut self) -> Result<Tree> {
        let start = self.at;
        Ok(match self.next().unwrap_or_default() {
            own if self.is_quoted => self.literal(own.into()),
            '.' => self.set(self.engine.dot()),
            '[' => {
                let set = self.brackets(start)?;
                self.set(set)
            }
            '\\' => self.escape(start)?,
            '^' if self.has('m') && self.syntax == Pcre => self.start_of_pcre_line(),
            '^' if self.has('m') => self.trees.edge(Side::Behind, self.engine.line_ends()),
            '$' if self.has('m') => self.trees.edge(Side::Ahead, self.engine.line_ends()),
            '^' => self.trees.edge(Side::Behind, Vec::new()),
            '$' if self.syntax == JavaScript || self.has('D') => self.trees.edge(Side::Ahead, Vec::new()),
            '$' => self.trees.last_line_end(),
            own => self.literal(own.into()),
        })
    }

    /// To PCRE, no line starts after a line break that ends the word.
    fn start_of_pcre_line(&mut self) -> Tree {
        let inner =
            vec![self.trees.edge(Side::Behind, self.engine.line_ends()), self.trees.anything(Side::Ahead)];
        let cases = vec![self.trees.edge(Side::Behind, Vec::new()), self.trees.sequence(inner)];
        let condition = self.trees.choice(cases);
        self.trees.anchor(Side::Behind, condition)
    }

    /// An atom of the default dialect.
    pub(super) fn rust_atom(&mut self) -> Result<(Tree, Standing)> {
        let rest = self.rest();
        if let Some(own) = self.peek().filter(|&own| !r"\[.^$".contains(own)) {
            self.next();
            return Ok((
                self.literal(own.into()),
                if own == '{' { Standing::Borrowed } else { Standing::Plain },
            ));
        }
        let ours = rust::parse_atom(rest, self.engine.flags, self.trees);
        let mut theirs = Vec::new();
        for dialect in OTHERS.into_iter().filter(|_| rest.starts_with(['\\', '['])) {
            let flags = self.engine.flags.with('a', dialect == Python).with('u', dialect == JavaScript);
            let read = self.atom_in(dialect, Engine { dialect, flags, ..self.engine });
            if let Some(stop) = read.as_ref().err().and_then(ReadError::stop) {
                return Err(stopped(stop));
            }
            theirs.push(read.map(|atom| outline(self.trees, atom)));
        }
        let known = Vec::from_iter(theirs.iter().flatten());
        let ((length, tree), standing) = match ours {
            Ok(atom) if known.is_empty() || known.contains(&&outline(self.trees, atom)) => {
                (atom, Standing::Plain)
            }
            Ok(atom) => (atom, Standing::Disputed),
            Err(_) if known.len() == OTHERS.len() && known.iter().all(|other| *other == known[0]) => {
                (self.atom_in(Python, self.engine)?, Standing::Borrowed)
            }
            Err(error) => {
                let why = back_reference(rest);
                let is_reference = |other: &ReadError| {
                    other.cause() == Cause::Unsupported && other.message() == why.message()
                };
                return Err(theirs.into_iter().filter_map(Result::err).find(is_reference).unwrap_or(error));
            }
        };
        self.at += length;
        Ok((tree, standing))
    }

    /// The next atom in another syntax, and its length. It is not taken.
    fn atom_in(&mut self, syntax: Dialect, engine: Engine) -> Result<(usize, Tree)> {
        let mut other = Scanner::new(self.rest(), engine, self.trees, self.budget);
        other.syntax = syntax;
        let tree = other.atom();
        other.budget.spend(1000 + 20 * other.at).map_err(stopped)?;
        Ok((other.at, tree?))
    }
}
