//! Weighted automata.

use succinct_core::StateId;
use succinct_monads::{Field, Vector, VectorSpace, Weight, WeightedAutomaton};

use crate::codecs::json::{File, Writer, join, terms};
use crate::diagnostics::error::{Result, malformed};
use crate::io::sink::Written;
use crate::{Automaton, Document};

pub(super) fn read(file: File) -> Result<Document> {
    let field = file.top.field("field")?;
    let field: Field =
        field.output()?.to_string().parse().map_err(|error| malformed(field.0, format!("{error}")))?;
    let terms =
        file.targets().map(|json| terms::vector(json, field, &file.draft.states)).collect::<Result<_>>()?;
    let outputs = file.all_outputs(|json| terms::weight(json, field))?;
    let (alphabet, names, automaton) = file.assemble(VectorSpace::new(field), outputs, terms)?;
    Ok(Document::from_parts(alphabet, Automaton::Weighted(automaton), names))
}

pub(super) fn write(automaton: &WeightedAutomaton, writer: &mut Writer) -> Written {
    let names = writer.names.clone();
    writer.field("field", &format!("\"{}\"", automaton.monad().field()))?;
    let entry = |(state, weight): &(StateId, Weight)| format!("{}: \"{weight}\"", names[state.index()]);
    writer.succinct(
        automaton,
        |weight| format!("\"{weight}\""),
        |vector: &Vector| join("{", vector.terms().iter().map(entry), "}"),
    )
}
