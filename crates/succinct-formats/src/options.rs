//! Choices that a file does not settle.

use std::panic::AssertUnwindSafe;
use std::str::FromStr;
use std::sync::Arc;

use succinct_core::Budget;

use crate::dialect::PythonVersion;
use crate::{Dialect, Format, Match, UnknownName};

/// What a DOT graph stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DotKind {
    /// A DFA or an NFA: double circles accept.
    Acceptor,
    /// Each node has an output.
    Moore,
    /// Each edge has an input and an output.
    Mealy,
}

impl DotKind {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Acceptor, Self::Moore, Self::Mealy];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Acceptor => "acceptor",
            Self::Moore => "moore",
            Self::Mealy => "mealy",
        }
    }
}

impl FromStr for DotKind {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find("DOT kind", name, Self::ALL, Self::name)
    }
}

/// One of the methods of [`ReadOptions`], as an error names it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadOption {
    /// [`ReadOptions::input_format`].
    InputFormat,
    /// [`ReadOptions::encoding`].
    Encoding,
    /// [`ReadOptions::symbols`].
    Symbols,
    /// [`ReadOptions::epsilon`].
    Epsilon,
    /// [`ReadOptions::start`].
    Start,
    /// [`ReadOptions::dot_kind`].
    DotKind,
    /// [`ReadOptions::acceptor`].
    Acceptor,
    /// [`ReadOptions::rational_weights`].
    RationalWeights,
    /// [`ReadOptions::automaton`].
    Automaton,
    /// [`ReadOptions::comma_is_choice`].
    CommaIsChoice,
    /// [`ReadOptions::label_is_choice`].
    LabelIsChoice,
    /// [`ReadOptions::guards`].
    Guards,
    /// [`ReadOptions::dialect`].
    Dialect,
    /// [`ReadOptions::delimiters`].
    Delimiters,
}

/// The name of the method.
impl From<ReadOption> for &'static str {
    fn from(option: ReadOption) -> Self {
        match option {
            ReadOption::InputFormat => "input_format",
            ReadOption::Encoding => "encoding",
            ReadOption::Symbols => "symbols",
            ReadOption::Epsilon => "epsilon",
            ReadOption::Start => "start",
            ReadOption::DotKind => "dot_kind",
            ReadOption::Acceptor => "acceptor",
            ReadOption::RationalWeights => "rational_weights",
            ReadOption::Automaton => "automaton",
            ReadOption::CommaIsChoice => "comma_is_choice",
            ReadOption::LabelIsChoice => "label_is_choice",
            ReadOption::Guards => "guards",
            ReadOption::Dialect => "dialect",
            ReadOption::Delimiters => "delimiters",
        }
    }
}

/// How to read an input. By default everything is told from the content.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub(crate) format: Option<Format>,
    pub(crate) fallback: Option<Format>,
    pub(crate) encoding: Option<String>,
    pub(crate) symbols: Option<Vec<u8>>,
    pub(crate) epsilon: Option<String>,
    pub(crate) start: Option<String>,
    pub(crate) automaton: Option<usize>,
    pub(crate) dot_kind: Option<DotKind>,
    pub(crate) acceptor: bool,
    pub(crate) rational_weights: bool,
    pub(crate) comma_is_choice: bool,
    pub(crate) label_is_choice: bool,
    pub(crate) guards: Option<bool>,
    pub(crate) dialect: Option<Dialect>,
    pub(crate) python: PythonVersion,
    pub(crate) matching: Match,
    pub(crate) delimiters: Option<bool>,
    /// A budget's progress hook must not take `UnwindSafe` from the options.
    pub(crate) budget: Option<Arc<AssertUnwindSafe<Budget>>>,
}

impl ReadOptions {
    /// Reads this format, whatever the content looks like.
    pub fn input_format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// The format that the file's name suggests. A header overrules it, and it overrules a guess from punctuation.
    pub fn fallback_format(mut self, format: Format) -> Self {
        self.fallback = Some(format);
        self
    }

    /// The encoding of a file without a byte-order mark, by its WHATWG label, such as `shift_jis`.
    pub fn encoding(mut self, label: impl Into<String>) -> Self {
        self.encoding = Some(label.into());
        self
    }

    /// The content of the symbol table for AT&T text.
    pub fn symbols(mut self, table: impl Into<Vec<u8>>) -> Self {
        self.symbols = Some(table.into());
        self
    }

    /// The label that stands for the empty word in AT&T text, DOT or JFLAP; `none` if no doubtful one does.
    pub fn epsilon(mut self, label: impl Into<String>) -> Self {
        self.epsilon = Some(label.into());
        self
    }

    /// The initial state of AT&T text or a DOT graph.
    pub fn start(mut self, state: impl Into<String>) -> Self {
        self.start = Some(state.into());
        self
    }

    /// Which of several automata in one file to read, counted from 1.
    pub fn automaton(mut self, number: usize) -> Self {
        self.automaton = Some(number);
        self
    }

    /// What a DOT graph stands for.
    pub fn dot_kind(mut self, kind: DotKind) -> Self {
        self.dot_kind = Some(kind);
        self
    }

    /// The file is an acceptor: a fourth column of AT&T text is a weight, and every Walnut output but 0 accepts.
    pub fn acceptor(mut self, yes: bool) -> Self {
        self.acceptor = yes;
        self
    }

    /// The weights of AT&T text are rationals that multiply along a path and add across paths.
    pub fn rational_weights(mut self, yes: bool) -> Self {
        self.rational_weights = yes;
        self
    }

    /// A label `a,b` means `a` or `b`: in JFLAP not a word of three characters, and in DOT not one letter.
    pub fn comma_is_choice(mut self, yes: bool) -> Self {
        self.comma_is_choice = yes;
        self
    }

    /// A DOT label such as `a b`, `a|b`, `a,b` or `0-9` is a choice of letters.
    pub fn label_is_choice(mut self, yes: bool) -> Self {
        self.label_is_choice = yes;
        self
    }

    /// Whether DOT labels are guards: formulas such as `p & !q`, or MONA's tracks. They then give bit-vector letters.
    /// By default they are guards only where any other reading is plainly wrong.
    pub fn guards(mut self, yes: bool) -> Self {
        self.guards = Some(yes);
        self
    }

    /// The dialect of patterns. By default it is Rust's, with a note where the others would read a pattern differently.
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.dialect = Some(dialect);
        self
    }

    /// The minor version of the Python 3 that [`Dialect::Python`] follows.
    #[doc(hidden)]
    pub fn python_version(mut self, minor: u8) -> Self {
        self.python = PythonVersion(minor);
        self
    }

    /// Which part of a word a pattern must match. By default it is the whole.
    pub fn matching(mut self, part: Match) -> Self {
        self.matching = part;
        self
    }

    /// Whether a line `/a/i` in a file of patterns is a pattern with flags. By default it is, with a note.
    pub fn delimiters(mut self, yes: bool) -> Self {
        self.delimiters = Some(yes);
        self
    }

    /// The work, memory and time for making an automaton of patterns.
    pub fn budget(mut self, budget: Budget) -> Self {
        self.budget = Some(Arc::new(AssertUnwindSafe(budget)));
        self
    }

    /// Whether the label was named as that of the empty word.
    pub(crate) fn is_epsilon(&self, label: &str) -> bool {
        label != "none" && self.epsilon.as_deref() == Some(label)
    }
}

/// How to write a document.
#[derive(Clone, Debug, Default)]
pub struct WriteOptions {
    pub(crate) rename: bool,
    pub(crate) dialect: Option<Dialect>,
    pub(crate) python: PythonVersion,
}

impl WriteOptions {
    /// Numbers the states where the format's own tools cannot take their names, instead of refusing or warning.
    pub fn rename(mut self, yes: bool) -> Self {
        self.rename = yes;
        self
    }

    /// The engine that a pattern is for. Its shorthands, such as `\w`, are then used where they are exact.
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.dialect = Some(dialect);
        self
    }

    /// The minor version of the Python 3 that [`Dialect::Python`] follows.
    #[doc(hidden)]
    pub fn python_version(mut self, minor: u8) -> Self {
        self.python = PythonVersion(minor);
        self
    }
}
