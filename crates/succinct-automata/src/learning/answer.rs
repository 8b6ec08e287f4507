//! What a system says about a word, and what the learners make of it.

use std::fmt;

use succinct_formats::{Kind, Output};
use succinct_learn::{Answers, Failure};
use succinct_monads::{Field, Weight};

/// What a system says about a word.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// The output of the whole word.
    One(Output),
    /// An output for each prefix, the empty one first, or else for each input.
    Many(Vec<Output>),
}

impl Answer {
    /// The outputs.
    pub fn outputs(&self) -> &[Output] {
        match self {
            Self::One(output) => std::slice::from_ref(output),
            Self::Many(outputs) => outputs,
        }
    }

    /// How the system answers, if it gives this for a word of such a length.
    pub(super) fn style(&self, length: usize) -> Answers {
        match self {
            Self::One(_) => Answers::Word,
            Self::Many(outputs) if outputs.len() == length => Answers::Inputs,
            Self::Many(_) => Answers::Prefixes,
        }
    }

    /// The kind that suits these outputs, as `reduce` would choose it.
    pub(super) fn kind(outputs: &[Shown]) -> Kind {
        match outputs.iter().map(|output| &output.0).find(|output| **output != Output::Null) {
            Some(Output::Bool(_)) => Kind::Nfa,
            Some(Output::Number(_)) => Kind::Weighted,
            _ => Kind::Dfa,
        }
    }
}

/// An output that the traces of a conflict show as the system gave it.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Shown(pub(super) Output);

impl fmt::Debug for Shown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Output::Text(text) => fmt::Debug::fmt(text, f),
            other => fmt::Display::fmt(other, f),
        }
    }
}

pub(super) fn shown(output: &Output) -> Result<Shown, Failure> {
    Ok(Shown(output.clone()))
}

pub(super) fn verdict(output: &Output) -> Result<bool, Failure> {
    match output {
        Output::Bool(accepts) => Ok(*accepts),
        Output::Null => Ok(false),
        Output::Number(number) if number.is_zero() || *number == Weight::ONE => Ok(!number.is_zero()),
        other => Err(unfit(other, "neither true nor false")),
    }
}

pub(super) fn weight(output: &Output, field: Field) -> Result<Weight, Failure> {
    Ok(field.element(&output.to_weight().ok_or_else(|| unfit(output, "no number"))?)?)
}

fn unfit(output: &Output, what: &str) -> Failure {
    format!("the output {:?} is {what}; the kind dfa takes any outputs", Shown(output.clone())).into()
}
