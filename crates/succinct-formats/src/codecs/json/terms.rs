//! The combinations of each kind.

use succinct_core::StateId;
use succinct_monads::{Circuit, Field, GateId, Symmetry, Vector, Weight};

use super::value::Json;
use crate::diagnostics::error::{Result, malformed, within};
use crate::escape::quote;
use crate::model::draft;
use crate::model::names::Interner;
use crate::{Output, limits};

pub(crate) fn state(json: Json, states: &Interner) -> Result<u32> {
    let name = json.string()?;
    states
        .find(&name)
        .ok_or_else(|| malformed(json.0, format!("the state {} is not in `states`", quote(&name))))
}

pub(crate) fn weight(json: Json, field: Field) -> Result<Weight> {
    let weight = match json.output()? {
        Output::Text(text) => text.parse().map_err(|error| malformed(json.0, format!("{error}")))?,
        output => output.to_weight().unwrap_or_default(),
    };
    field.element(&weight).map_err(|error| malformed(json.0, error.to_string()))
}

pub(crate) fn vector(json: Json, field: Field, states: &Interner) -> Result<Vector> {
    let terms = json
        .object()?
        .entries
        .into_iter()
        .map(|(_, key, value)| Ok((draft::state(state(key, states)?), weight(value, field)?)));
    Ok(Vector::new(field, terms.collect::<Result<Vec<_>>>()?))
}

pub(crate) struct FormulaReader<'a> {
    pub(crate) circuit: Circuit,
    pub(crate) nodes: Vec<GateId>,
    pub(crate) states: &'a Interner,
    pub(crate) negation: bool,
}

impl FormulaReader<'_> {
    pub(crate) fn formula(&mut self, json: Json, depth: usize) -> Result<GateId> {
        within(depth, limits::NESTING, "levels of nested formulas")
            .map_err(|error| error.at(json.0).with_help("share parts through `nodes`"))?;
        if json.is_string() {
            return Ok(self.circuit.state(StateId::new(state(json, self.states)? as usize)));
        }
        if !json.0.starts_with('{') {
            return Ok(self.circuit.constant(json.boolean().or_else(|_| json.expected("a formula"))?));
        }
        let object = json.object()?;
        let [(operator, key, operand)] = &object.entries[..] else {
            return json.expected("one of `and`, `or`, `not` and `node`");
        };
        match &**operator {
            "and" | "or" => {
                let inputs = operand
                    .list()?
                    .into_iter()
                    .map(|input| self.formula(input, depth + 1))
                    .collect::<Result<Vec<_>>>()?;
                Ok(if operator == "and" { self.circuit.and(inputs) } else { self.circuit.or(inputs) })
            }
            "not" if self.negation => self.formula(*operand, depth + 1).map(|input| self.circuit.not(input)),
            "not" => {
                Err(malformed(key.0, "an automaton of kind afa cannot negate")
                    .with_help("the kind boolean can"))
            }
            "node" => operand
                .0
                .parse()
                .ok()
                .and_then(|index: usize| self.nodes.get(index).copied())
                .map_or_else(|| operand.expected("the number of an earlier node"), Ok),
            _ => key.expected("one of `and`, `or`, `not` and `node`"),
        }
    }
}

/// JSON keys are strings, so the automaton's outputs say what a name stands for.
fn output_named(name: &str, outputs: &[Output]) -> Output {
    let parsed = match (
        outputs.iter().find(|output| **output != Output::Null),
        name.parse::<Weight>(),
        name.parse::<bool>(),
    ) {
        (Some(Output::Number(_)), Ok(number), _) => Output::Number(number),
        (Some(Output::Bool(_)), _, Ok(accepts)) => Output::Bool(accepts),
        _ => Output::Text(name.to_owned()),
    };
    let known =
        || outputs.iter().find(|output| **output != Output::Null && output.to_string() == name).cloned();
    if outputs.contains(&parsed) { parsed } else { known().unwrap_or(parsed) }
}

pub(crate) fn symmetry(json: Json, outputs: &[Output]) -> Result<Symmetry<Output>> {
    let object = json.object()?.only(&["letters", "outputs"])?;
    let pairs = |key: &str| -> Result<Vec<(String, String)>> {
        let entries = object.get(key).map(Json::object).transpose()?.into_iter().flat_map(|map| map.entries);
        entries
            .map(|(from, _, to)| {
                Ok((
                    from.into_owned(),
                    if key == "letters" { to.string()?.into_owned() } else { to.output()?.to_string() },
                ))
            })
            .collect()
    };
    let named = pairs("outputs")?
        .into_iter()
        .map(|(from, to)| (output_named(&from, outputs), output_named(&to, outputs)));
    Ok(Symmetry::new(pairs("letters")?, named))
}

pub(crate) fn symmetries(text: &str, outputs: &[Output]) -> Result<Vec<Symmetry<Output>>> {
    Json(text).list()?.into_iter().map(|generator| symmetry(generator, outputs)).collect()
}
