//! The values that options take, and what the help says of each.

use std::str::FromStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use succinct_automata::formats::UnknownName;
use succinct_automata::{Format, Kind, Method};

/// One of a library's named values, which the help and the completions then list.
pub(crate) fn one_of<T: Copy + Send + Sync + 'static>(
    all: impl IntoIterator<Item = T>,
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let all = Vec::from_iter(all);
    let names = PossibleValuesParser::new(all.iter().copied().map(name));
    names.try_map(move |given| UnknownName::find("value", &given, &all, name))
}

pub(crate) fn formats(keep: fn(&Format) -> bool) -> impl TypedValueParser<Value = Format> {
    one_of(Format::ALL.iter().copied().filter(keep), Format::name)
}

/// The same, with a line of help on each.
pub fn explained<T>(
    all: &[T],
    name: fn(T) -> &'static str,
    help: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> + use<T>
where
    T: FromStr<Err: std::error::Error + Send + Sync + 'static> + Copy + Send + Sync + 'static,
{
    PossibleValuesParser::new(all.iter().map(|&value| PossibleValue::new(name(value)).help(help(value))))
        .try_map(|name| name.parse())
}

pub fn kind_help(kind: Kind) -> &'static str {
    match kind {
        Kind::Dfa => "Deterministic, with any outputs",
        Kind::Nfa => "Nondeterministic: some path accepts",
        Kind::Universal => "Every path accepts",
        Kind::Afa => "Alternating: a transition leads to a formula of states, without negation",
        Kind::Boolean => "The same with negation; very few states, and often large formulas",
        Kind::Symmetric => "One state for all that differ only by a renaming of letters and outputs",
        Kind::Weighted => "A transition leads to a linear combination of states",
        _ => "",
    }
}

pub fn method_help(method: Method) -> &'static str {
    match method {
        Method::Best => "Search for the fewest states, and for a proof that no fewer will do",
        Method::Residuals => {
            "Keep the states of the minimal DFA that are no combination of others; quick, and canonical"
        }
        Method::Enumerate => "The same by trying every combination; for tiny inputs",
        Method::Simulation => "Merge the states of an NFA, without determinizing it",
        Method::Atoms => "The átomaton, a canonical NFA in which no two states accept the same word",
        Method::Distributive => "The distromaton, a canonical NFA on the least intersections of residuals",
        _ => "",
    }
}
