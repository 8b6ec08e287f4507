//! A place in a pattern, with the flags that hold there.

use succinct_core::Budget;

use crate::ReadError;
use crate::diagnostics::error::{malformed, unsupported};
use crate::diagnostics::note::Notes;
use crate::dialect::Dialect;
use crate::model::ranges::{self, Ranges};
use crate::regex::classes::Engine;
use crate::regex::reading::tree::{Tree, Trees};

pub(super) struct Scanner<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
    /// The dialect of the syntax. It differs from the engine's where the default dialect borrows from the others.
    pub(super) syntax: Dialect,
    pub(super) engine: Engine,
    pub(super) trees: &'a mut Trees,
    pub(super) budget: &'a mut Budget,
    pub(super) notes: Notes,
    /// The capturing groups so far.
    pub(super) groups: u32,
    /// JavaScript's escapes such as `\2` that were read as characters, with the group that would make each a
    /// back-reference.
    pub(super) doubtful: Vec<(u32, &'a str)>,
    /// Whether this is between PCRE's `\Q` and `\E`.
    pub(super) is_quoted: bool,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str, engine: Engine, trees: &'a mut Trees, budget: &'a mut Budget) -> Self {
        let (notes, doubtful) = (Notes::default(), Vec::new());
        Self {
            text,
            at: 0,
            syntax: engine.dialect,
            engine,
            trees,
            budget,
            notes,
            groups: 0,
            doubtful,
            is_quoted: false,
        }
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub(super) fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.at]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn next(&mut self) -> Option<char> {
        self.peek().inspect(|next| self.at += next.len_utf8())
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let is_next = self.rest().starts_with(text);
        self.at += if is_next { text.len() } else { 0 };
        is_next
    }

    /// Takes up to `most` characters that fit.
    pub(super) fn take(&mut self, most: usize, fits: impl Fn(char) -> bool) -> &'a str {
        let start = self.at;
        self.at +=
            self.rest().chars().take(most).take_while(|&own| fits(own)).map(char::len_utf8).sum::<usize>();
        self.since(start)
    }

    /// Takes the text up to `end`, and that too.
    pub(super) fn until(&mut self, end: char, start: usize) -> Result<&'a str, ReadError> {
        let text = self.take(usize::MAX, |own| own != end);
        self.next().map(|_| text).ok_or_else(|| self.fault(start, format!("`{end}` is missing")))
    }

    /// Passes over PCRE's `\Q` and `\E`, and says whether there was one.
    pub(super) fn eat_quote_mark(&mut self) -> bool {
        let opens = self.syntax == Dialect::Pcre && !self.is_quoted && self.eat(r"\Q");
        let closes = self.syntax == Dialect::Pcre && !opens && self.eat(r"\E");
        self.is_quoted = opens || self.is_quoted && !closes;
        opens || closes
    }

    pub(super) fn has(&self, flag: char) -> bool {
        self.engine.flags.has(flag)
    }

    pub(super) fn set(&mut self, set: Ranges) -> Tree {
        self.trees.set(if self.has('b') { ranges::intersection(&set, &[(0, 255)]) } else { set })
    }

    pub(super) fn literal(&mut self, point: u32) -> Tree {
        self.set(self.engine.folded(vec![(point, point)]))
    }

    pub(super) fn fault(&self, start: usize, message: impl Into<String>) -> ReadError {
        malformed(self.since(start), message)
    }
}

pub(super) fn back_reference(place: &str) -> ReadError {
    unsupported(place, "a back-reference cannot be read: no finite automaton can remember text of any length")
}
