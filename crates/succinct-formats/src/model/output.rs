//! The outputs that files give to states.

use std::fmt;

use succinct_monads::Weight;

/// The output of a state of a deterministic or symmetric automaton.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Output {
    /// No output: false among Booleans, 0 as a weight, and otherwise a value apart.
    Null,
    /// Accept or reject.
    Bool(bool),
    /// An exact number.
    Number(Weight),
    /// Any other value.
    Text(String),
}

impl Output {
    /// The output as a weight, unless it is text that spells no number.
    pub fn to_weight(&self) -> Option<Weight> {
        match self {
            Self::Null => Some(Weight::ZERO),
            Self::Bool(accepts) => Some(i64::from(*accepts).into()),
            Self::Number(number) => Some(number.clone()),
            Self::Text(text) => text.parse().ok(),
        }
    }

    /// A number if the text is exactly how that number prints, so that `01` stays apart from `1`.
    pub fn from_text(text: &str) -> Self {
        match text.parse::<Weight>() {
            Ok(number) if number.to_string() == text => Self::Number(number),
            _ => Self::Text(text.to_owned()),
        }
    }

    /// The null output of a machine with these outputs: false if the others are Booleans.
    pub(crate) fn null_among<'a>(outputs: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut spoken = outputs.into_iter().filter(|output| **output != Self::Null).peekable();
        let boolean = spoken.peek().is_some() && spoken.all(|output| matches!(output, Self::Bool(_)));
        if boolean { Self::Bool(false) } else { Self::Null }
    }
}

impl fmt::Display for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => f.write_str("null"),
            Self::Bool(accepts) => accepts.fmt(f),
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => f.write_str(text),
        }
    }
}
