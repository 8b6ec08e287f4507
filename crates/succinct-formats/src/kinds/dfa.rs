//! Moore machines.

use succinct_core::{Alphabet, Class, MooreMachine, StateId};

use super::Contents;
use crate::error::Result;
use crate::formats::json::{self, File, Json, Writer};
use crate::pictures::{Arrows, Picture};
use crate::shared::view::Written;
use crate::{Document, DocumentError, Kind, Output};

pub(super) fn read(mut file: File) -> Result<Document> {
    file.add_arcs(|json| Ok(Vec::from_iter((!json.is_null()).then_some(json))))?;
    let outputs = file.all_outputs(Json::output)?;
    let null = file.missing()?.unwrap_or_else(|| Output::null_among(&outputs));
    file.draft.into_moore_with(null, outputs)
}

impl Contents for &MooreMachine<Output> {
    fn kind(&self) -> Kind {
        Kind::Dfa
    }

    fn shape(&self) -> (usize, usize) {
        (self.state_count(), self.class_count())
    }

    fn size(&self, class_sizes: &[u64]) -> u64 {
        self.graph().size(class_sizes)
    }

    fn output(&self, state: StateId) -> Output {
        MooreMachine::output(self, state).clone()
    }

    fn run(&self, word: &[Class]) -> Output {
        MooreMachine::run(self, word).clone()
    }

    fn fault(&self, _: &Alphabet) -> Option<DocumentError> {
        DocumentError::of_null(self.null())
    }

    fn write_json(&self, writer: &mut Writer) -> Written {
        let names = writer.names.clone();
        let name = |state: StateId| names[state.index()].as_str();
        let outputs: Vec<String> = self.values().iter().map(json::output).collect();
        let moves =
            |state| self.transitions(state).map(|(class, target)| (class, name(target).into())).collect();
        writer.body(
            |state| outputs[self.labels()[state.index()] as usize].clone(),
            self.initial().map_or("null", name),
            moves,
        )
    }

    fn arrows(&self, _: &mut Picture) -> Arrows {
        Arrows::plain(self.initial(), self.graph())
    }
}
