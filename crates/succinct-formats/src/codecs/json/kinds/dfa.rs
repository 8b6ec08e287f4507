//! Moore machines.

use succinct_core::{MooreMachine, StateId};

use crate::codecs::json::{self, File, Json, Writer};
use crate::diagnostics::error::Result;
use crate::io::sink::Written;
use crate::{Document, Output};

pub(super) fn read(mut file: File) -> Result<Document> {
    file.add_arcs(|json| Ok(Vec::from_iter((!json.is_null()).then_some(json))))?;
    let outputs = file.all_outputs(Json::output)?;
    let null = file.missing()?.unwrap_or_else(|| Output::null_among(&outputs));
    file.draft.into_moore_with(null, outputs)
}

pub(super) fn write(machine: &MooreMachine<Output>, writer: &mut Writer) -> Written {
    let names = writer.names.clone();
    let name = |state: StateId| names[state.index()].as_str();
    let outputs: Vec<String> = machine.values().iter().map(json::output).collect();
    let moves =
        |state| machine.transitions(state).map(|(class, target)| (class, name(target).into())).collect();
    writer.body(
        |state| outputs[machine.labels()[state.index()] as usize].clone(),
        machine.initial().map_or("null", name),
        moves,
    )
}
