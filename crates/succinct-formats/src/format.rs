//! The names of the formats.

use std::fmt;
use std::str::FromStr;

use crate::unknown_name::UnknownName;

/// A file format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// This project's own, which holds every kind.
    Json,
    /// Mata's NFA and AFA sections.
    Mata,
    /// The ancestor of Mata's format.
    Vtf,
    /// RABIT's and Reduce's, read as an automaton on finite words.
    Ba,
    /// Timbuk's, with words as unary trees.
    Timbuk,
    /// AT&T text, as OpenFst, foma and HFST write it.
    Att,
    /// Graphviz, as AutomataLib and AALpy write it, with letter ranges where many edges are parallel.
    Dot,
    /// The same with one edge for each letter, always.
    PlainDot,
    /// A picture. Output only.
    Svg,
    /// JFLAP up to version 7.
    Jflap,
    /// JFLAP 8.
    Jflap8,
    /// Walnut's word automata.
    Walnut,
    /// A regular expression that must match the whole word.
    Regex,
    /// One word on each line. Input only.
    Words,
    /// One regular expression on each line, of which one must match. Input only.
    Patterns,
    /// AT&T text with spaces and tabs as foma spells them, whatever the input did.
    Foma,
    /// Like [`PlainDot`](Self::PlainDot), with the outputs of a Moore machine as AutomataLib reads them.
    AutomataLibDot,
    /// A picture for TikZ's `automata` library. Output only.
    Tikz,
    /// The table of transitions, for a spreadsheet. Output only.
    Csv,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Json,
        Self::Mata,
        Self::Vtf,
        Self::Ba,
        Self::Timbuk,
        Self::Att,
        Self::Foma,
        Self::Dot,
        Self::PlainDot,
        Self::AutomataLibDot,
        Self::Svg,
        Self::Tikz,
        Self::Csv,
        Self::Jflap,
        Self::Jflap8,
        Self::Walnut,
        Self::Regex,
        Self::Words,
        Self::Patterns,
    ];

    /// The name, then the extensions with the usual one first.
    fn spellings(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Self::Json => ("json", &["json"]),
            Self::Mata => ("mata", &["mata"]),
            Self::Vtf => ("vtf", &["vtf"]),
            Self::Ba => ("ba", &["ba"]),
            Self::Timbuk => ("timbuk", &["timbuk", "tmb"]),
            Self::Att => ("att", &["att"]),
            Self::Dot => ("dot", &["dot", "gv"]),
            Self::PlainDot => ("plain-dot", &["dot"]),
            Self::Svg => ("svg", &["svg"]),
            Self::Jflap => ("jflap", &["jff"]),
            Self::Jflap8 => ("jflap8", &["jflap"]),
            Self::Walnut => ("walnut", &["txt", "walnut"]),
            Self::Regex => ("regex", &["regex", "re"]),
            Self::Tikz => ("tikz", &["tex", "tikz"]),
            Self::Csv => ("csv", &["csv"]),
            Self::Words => ("words", &[]),
            Self::Patterns => ("patterns", &[]),
            Self::Foma => ("foma", &["att"]),
            Self::AutomataLibDot => ("automatalib-dot", &["dot"]),
        }
    }

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        self.spellings().0
    }

    /// The usual extension, for a format that can be written.
    pub fn extension(self) -> Option<&'static str> {
        self.spellings().1.first().copied()
    }

    /// Whether files in this format can be read.
    pub fn can_be_read(self) -> bool {
        !matches!(self, Self::Svg | Self::Tikz | Self::Csv)
    }

    /// The format that an extension stands for.
    pub fn from_extension(extension: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|format| format.spellings().1.iter().any(|known| known.eq_ignore_ascii_case(extension)))
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find("format", name, Self::ALL, Self::name)
            .or_else(|error| Self::from_extension(name).ok_or(error))
    }
}

impl Format {
    /// Whether a file has room for only one initial state.
    pub fn has_one_initial_state(self) -> bool {
        matches!(self, Self::Ba | Self::Att | Self::Foma | Self::Jflap | Self::Jflap8 | Self::Walnut)
    }

    /// Whether it holds, or draws, an automaton of any kind.
    pub fn holds_every_kind(self) -> bool {
        matches!(self, Self::Json | Self::Svg | Self::Tikz | Self::Csv)
    }

    /// Whether it holds a deterministic machine with outputs other than accept and reject.
    pub fn holds_outputs(self) -> bool {
        self.holds_every_kind()
            || matches!(self, Self::Dot | Self::PlainDot | Self::AutomataLibDot | Self::Jflap | Self::Walnut)
    }

    /// Whether it holds an automaton with rational weights.
    pub fn holds_weights(self) -> bool {
        self.holds_every_kind() || matches!(self, Self::Att | Self::Foma)
    }

    /// Whether a file must have an initial state, even for the empty language.
    pub(crate) fn needs_initial_state(self) -> bool {
        matches!(self, Self::Ba | Self::Walnut)
    }
}
