//! From regular expressions to an automaton for their union.

mod assembly;
mod atomic;
mod conditions;
mod looks;
mod positions;
mod syntax;
mod tree;
mod unfolding;

use succinct_core::Budget;

use self::assembly::Assembly;
use self::positions::Positions;
use self::tree::{Greed, Tree, Trees};
use super::classes::{ANY, Engine};
use super::times::Times;
use crate::diagnostics::error::{Result, unsupported};
use crate::diagnostics::note::Notes;
use crate::dialect::{Dialect, Flags, Match};
use crate::escape::quote;
use crate::{Document, ReadOptions};

/// A regular expression with its flags, for [`read_patterns`](crate::read_patterns).
#[derive(Clone, Copy, Debug)]
pub struct Pattern<'a> {
    pub(crate) text: &'a str,
    flags: &'a str,
    dialect: Option<Dialect>,
}

impl<'a> Pattern<'a> {
    /// Every character of the text counts as it stands.
    pub fn new(text: &'a str) -> Self {
        Self { text, flags: "", dialect: None }
    }

    /// The letters that would follow the pattern in `/pattern/flags`.
    pub fn flags(mut self, flags: &'a str) -> Self {
        self.flags = flags;
        self
    }

    /// The dialect of this pattern, whatever the options say.
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.dialect = Some(dialect);
        self
    }

    fn engine(&self, options: &ReadOptions) -> Result<Engine> {
        let dialect = self.dialect.or(options.dialect).unwrap_or_default();
        // The flags `d` and `g` change no language.
        let known = match dialect {
            Dialect::Rust => "gimsux",
            Dialect::Python => "abgimsux",
            Dialect::Pcre => "gimsuxADU",
            Dialect::JavaScript => "dgimsuy",
        };
        if let Some(flag) = self.flags.matches(|flag| !known.contains(flag)).next() {
            let message =
                format!("the flag {} is unknown; the dialect {dialect} has {}", quote(flag), quote(known));
            return Err(unsupported(flag, message));
        }
        let flags = self.flags.chars().fold(Flags::default(), |flags, flag| flags.with(flag, true));
        Ok(Engine {
            dialect,
            python: options.python,
            flags: flags.with('a', flags.has('a') || flags.has('b')),
        })
    }
}

/// The union of the patterns so far.
pub(crate) struct Union<'a> {
    options: &'a ReadOptions,
    budget: Budget,
    assembly: Assembly,
}

impl<'a> Union<'a> {
    pub(crate) fn new(options: &'a ReadOptions) -> Self {
        let mut budget = options.budget.as_ref().map(|budget| budget.0.clone()).unwrap_or_default();
        budget.enter("reading patterns");
        Self { options, budget, assembly: Assembly::new() }
    }

    pub(crate) fn add(&mut self, pattern: Pattern, notes: &mut Notes) -> Result<()> {
        let engine = pattern.engine(self.options)?;
        let is_chosen = pattern.dialect.or(self.options.dialect).is_some();
        let (trees, budget) = (&mut Trees::new(), &mut self.budget);
        let tree = syntax::parse(pattern.text, engine, is_chosen, trees, notes, budget)?;
        let any = trees.set(vec![if engine.flags.has('b') { (0, 255) } else { ANY }]);
        let any = trees.repeat(any, Times::ANY, Greed::Greedy);
        let is_anchored = engine.flags.has('A') || engine.flags.has('y');
        let before = if self.options.matching == Match::Anywhere && !is_anchored { any } else { Tree::EMPTY };
        let after = if self.options.matching == Match::Whole { Tree::EMPTY } else { any };
        let tree = trees.sequence(vec![before, tree, after]);
        let added =
            Positions::new(trees, tree, budget).and_then(|positions| match positions.looks.is_empty() {
                true => self.assembly.add_plain(trees, &positions, budget),
                false => unfolding::add(&mut self.assembly, trees, &positions, budget),
            });
        added.map_err(|error| error.at(pattern.text))
    }

    pub(crate) fn finish(mut self) -> Result<Document> {
        self.assembly.finish(&mut self.budget)
    }
}

/// The automaton of one pattern.
pub(crate) fn read(text: &str, options: &ReadOptions, notes: &mut Notes) -> Result<Document> {
    let mut union = Union::new(options);
    union.add(Pattern::new(text), notes)?;
    union.finish()
}
