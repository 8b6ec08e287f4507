//! The kind of a result where none is asked for.

use succinct_formats::{Document, Format, Kind, Output};

use crate::Options;
use crate::language::is_boolean;

pub(crate) fn default_kind(input: &Document, options: &Options) -> Kind {
    match () {
        () if options.symmetries.is_some() => Kind::Symmetric,
        () if options.field.is_some() => Kind::Weighted,
        () if options.complete => Kind::Dfa,
        () => within_format(by_outputs(input), input, options),
    }
}

fn by_outputs(input: &Document) -> Kind {
    match input.automaton().values() {
        Some(outputs) if is_boolean(outputs) => Kind::Nfa,
        Some(outputs) if outputs.iter().all(|output| matches!(output, Output::Null | Output::Number(_))) => {
            Kind::Weighted
        }
        Some(_) => input.kind(),
        None if input.kind() == Kind::Weighted => Kind::Weighted,
        None => Kind::Nfa,
    }
}

/// The kind itself, or another if the output format cannot hold it.
fn within_format(kind: Kind, input: &Document, options: &Options) -> Kind {
    let is_bit =
        |output: &Output| output.to_weight().is_some_and(|weight| weight.is_zero() || weight == 1.into());

    let is_mealy = input.is_mealy() && input.automaton().values().is_some() && !options.method.is_for_nfas();
    match (kind, options.format) {
        (_, format) if format.holds_every_kind() || kind.has_field() && format.holds_weights() => kind,
        (Kind::Nfa, _) if is_mealy && options.format.holds_outputs() => Kind::Dfa,
        (Kind::Nfa | Kind::Dfa, _) => kind,
        // The input itself could only be a picture there.
        (_, Format::Dot) if input.kind() != Kind::Dfa => kind,
        _ if options.format.holds_outputs() => Kind::Dfa,
        _ if input.automaton().values().is_some_and(|outputs| outputs.iter().all(is_bit)) => Kind::Nfa,
        _ => kind,
    }
}
