//! Weighted automata.

use succinct_core::{Class, StateId, SuccinctAutomaton};
use succinct_monads::{Field, Vector, VectorSpace, Weight, WeightedAutomaton};

use super::Contents;
use crate::error::{Result, malformed};
use crate::formats::json::{File, Writer, join, terms};
use crate::pictures::{Arrows, Picture};
use crate::shared::view::Written;
use crate::{Automaton, Document, Kind, Output};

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

impl Contents for &WeightedAutomaton {
    fn kind(&self) -> Kind {
        Kind::Weighted
    }

    fn shape(&self) -> (usize, usize) {
        (self.state_count(), self.class_count())
    }

    fn size(&self, class_sizes: &[u64]) -> u64 {
        self.all_transitions()
            .map(|(_, class, to)| class_sizes[class.index()] * to.terms().len() as u64)
            .sum()
    }

    fn output(&self, state: StateId) -> Output {
        Output::Number(self.outputs()[state.index()].clone())
    }

    fn run(&self, word: &[Class]) -> Output {
        Output::Number(SuccinctAutomaton::run(self, word))
    }

    fn write_json(&self, writer: &mut Writer) -> Written {
        let names = writer.names.clone();
        writer.field("field", &format!("\"{}\"", self.monad().field()))?;
        let entry = |(state, weight): &(StateId, Weight)| format!("{}: \"{weight}\"", names[state.index()]);
        writer.succinct(
            self,
            |weight| format!("\"{weight}\""),
            |vector: &Vector| join("{", vector.terms().iter().map(entry), "}"),
        )
    }

    fn arrows(&self, _: &mut Picture) -> Arrows {
        let target = |(state, weight): &(StateId, Weight)| {
            (state.index(), (*weight != Weight::ONE).then(|| weight.to_string()))
        };
        Arrows::of_terms(self, |vector| vector.terms().iter().map(target).collect())
    }
}
