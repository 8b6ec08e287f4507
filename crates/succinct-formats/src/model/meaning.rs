//! When two outputs are the same. Reducing, comparing and checking all ask here.

use succinct_monads::Field;

use super::automaton::only_accepts_and_rejects;
use crate::{Document, Output};

/// When two outputs are the same, for some automata.
///
/// | Beside | Outputs are |
/// | --- | --- |
/// | a weighted automaton | elements of its field, with null and false as 0 and true as 1 |
/// | an automaton that only accepts and rejects | the same, as rationals |
/// | any other | each a value of its own, so 0 is apart from null; text that spells a number is that number |
///
/// ```
/// use succinct_formats::{Meaning, Output, ReadOptions, read};
///
/// let zero = Output::Number(0.into());
/// let acceptor = read(b"0 1 a a\n1\n", &ReadOptions::default())?.into_document();
/// assert!(Meaning::of(&acceptor).same(&zero, &Output::Null));
/// let walnut = read(b"msd_2\n0 0\n1 -> 0\n", &ReadOptions::default())?.into_document();
/// assert!(!Meaning::of(&walnut).same(&zero, &Output::Null));
/// # Ok::<(), succinct_formats::ReadError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Meaning(Rule);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Rule {
    /// To Walnut a missing transition is undefined, so there it can never stand for 0.
    Apart {
        is_walnut: bool,
    },
    Truth,
    Weights(Field),
}

impl Meaning {
    /// The meaning beside an automaton that only accepts and rejects.
    pub const TRUTH: Self = Self(Rule::Truth);

    /// The meaning of an automaton's own outputs.
    pub fn of(document: &Document) -> Self {
        let automaton = &document.automaton;
        Self(match automaton.field() {
            Some(field) => Rule::Weights(field),
            None if only_accepts_and_rejects(automaton) => Rule::Truth,
            None => Rule::Apart {
                is_walnut: document.conventions.walnut_header.is_some()
                    && automaton.rejection() == Output::Null,
            },
        })
    }

    /// The meaning under which two automata are compared: the coarser of their own.
    pub fn between(left: &Document, right: &Document) -> Self {
        let coarseness = |meaning: &Self| match meaning.0 {
            Rule::Apart { is_walnut } => (u8::from(is_walnut), None),
            Rule::Truth => (2, None),
            Rule::Weights(field) => (3, field.modulus()),
        };
        std::cmp::max_by_key(Self::of(left), Self::of(right), coarseness)
    }

    /// The field, beside a weighted automaton.
    pub fn field(self) -> Option<Field> {
        if let Rule::Weights(field) = self.0 { Some(field) } else { None }
    }

    /// The one output that stands for all that are the same as this one.
    pub fn canonical(self, output: &Output) -> Output {
        let number = match (self.0, output) {
            (Rule::Weights(field), _) => output.to_weight().and_then(|weight| field.element(&weight).ok()),
            (_, Output::Text(text)) => return Output::from_text(text),
            (Rule::Truth, _) => output.to_weight(),
            (Rule::Apart { .. }, _) => None,
        };
        number.map_or_else(|| output.clone(), Output::Number)
    }

    /// Whether two outputs are the same.
    pub fn same(self, left: &Output, right: &Output) -> bool {
        self.canonical(left) == self.canonical(right)
    }

    /// Whether the missing transitions of a machine may stand for this output, which saves its dead state.
    pub fn may_be_missing(self, output: &Output) -> bool {
        match self.canonical(output) {
            Output::Number(number) => number.is_zero() && self.0 != Rule::Apart { is_walnut: true },
            other => other == Output::Null,
        }
    }

    /// The prime modulo which two automata are compared, if one of them has outputs that it could confuse.
    pub fn modulus(left: &Document, right: &Document) -> Option<u64> {
        let field = Self::between(left, right).field()?;
        let is_element = |output: &Output| {
            output.to_weight().is_some_and(|weight| field.element(&weight).as_ref() == Ok(&weight))
        };
        let is_within = |document: &Document| {
            document.automaton.field().is_none_or(|own| own == field)
                && document.automaton.all_values().all(is_element)
        };
        field.modulus().filter(|_| !is_within(left) || !is_within(right))
    }
}
