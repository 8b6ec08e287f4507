//! Whose regular expressions these are, and how they are matched.

use std::fmt;
use std::str::FromStr;

use crate::UnknownName;

/// The engine whose syntax and meaning a regular expression has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// The `regex` crate, with look-around.
    #[default]
    Rust,
    /// The module `re` of Python 3.11.
    Python,
    /// PCRE2 10.42 in UTF mode.
    Pcre,
    /// JavaScript's `RegExp`, with a whole character for each letter.
    JavaScript,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &[Self] = &[Self::Rust, Self::Python, Self::Pcre, Self::JavaScript];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Rust => "rust",
            Self::Python => "python",
            Self::Pcre => "pcre",
            Self::JavaScript => "javascript",
        }
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Dialect {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find("dialect", name, Self::ALL, Self::name)
    }
}

/// Which part of a word a pattern must match.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Match {
    /// All of it, as with Python's `fullmatch`.
    #[default]
    Whole,
    /// Some prefix, as with `match`.
    Start,
    /// Any part, as with `search`.
    Anywhere,
}

impl Match {
    /// Every way to match.
    pub const ALL: &[Self] = &[Self::Whole, Self::Start, Self::Anywhere];

    /// The name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Whole => "whole",
            Self::Start => "start",
            Self::Anywhere => "anywhere",
        }
    }
}

impl FromStr for Match {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find("way to match", name, Self::ALL, Self::name)
    }
}

/// The minor version of Python 3. It decides which characters exist, and whether `\B` matches the empty word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PythonVersion(pub(crate) u8);

impl Default for PythonVersion {
    fn default() -> Self {
        Self(11)
    }
}

/// A set of flags, each an ASCII letter:
///
/// | Flag | Meaning |
/// | --- | --- |
/// | `i`, `m`, `s`, `x` | as in every dialect |
/// | `X` | PCRE's `xx`: spaces in brackets are ignored too |
/// | `a`, `u` | shorthands and case are those of ASCII, or of Unicode, against the dialect's default |
/// | `b` | the pattern is one of bytes, so no letter is past 255 |
/// | `U` | repetitions are lazy unless a `?` follows |
/// | `R` | Rust's lines that end in `\r\n` |
/// | `A`, `y` | a match begins at the start of the word |
/// | `D` | PCRE's `$` does not match before a last line break |
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Flags(u128);

impl Flags {
    pub(super) fn has(self, flag: char) -> bool {
        self.0 >> flag as u32 & 1 == 1
    }

    pub(super) fn with(self, flag: char, on: bool) -> Self {
        Self(self.0 & !(1 << flag as u32) | u128::from(on) << flag as u32)
    }
}
