//! The names of the kinds, and what each is like.

use std::fmt;
use std::str::FromStr;

use crate::UnknownName;
use crate::diagnostics::error::Result;

/// The kinds of automata.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// Deterministic, with any outputs.
    Dfa,
    /// Nondeterministic: some path accepts.
    Nfa,
    /// Universal: every path accepts.
    Universal,
    /// Alternating: transitions lead to formulas without negation.
    Afa,
    /// Boolean: transitions lead to any formulas.
    Boolean,
    /// Transitions carry elements of a group.
    Symmetric,
    /// Transitions lead to linear combinations.
    Weighted,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Kind {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find("kind", name, Self::ALL, Self::name)
    }
}

impl Kind {
    /// Every kind.
    pub const ALL: &[Self] =
        &[Self::Dfa, Self::Nfa, Self::Universal, Self::Afa, Self::Boolean, Self::Symmetric, Self::Weighted];

    /// The name in files and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Dfa => "dfa",
            Self::Nfa => "nfa",
            Self::Universal => "universal",
            Self::Afa => "afa",
            Self::Boolean => "boolean",
            Self::Symmetric => "symmetric",
            Self::Weighted => "weighted",
        }
    }

    /// Whether its automata are over a field.
    pub fn has_field(self) -> bool {
        self == Self::Weighted
    }

    /// Whether its automata have a group.
    pub fn has_group(self) -> bool {
        self == Self::Symmetric
    }

    /// Whether a transition leads to at most one state, and the outputs may be any values.
    pub fn is_machine(self) -> bool {
        matches!(self, Self::Dfa | Self::Symmetric)
    }
}
