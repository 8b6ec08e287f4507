//! Alternating and Boolean automata.

use succinct_core::kernel::IndexSet;
use succinct_core::{Alphabet, Class, StateId, SuccinctAutomaton};
use succinct_monads::{Circuit, Formulas, Gate, GateId};

use super::Contents;
use crate::error::Result;
use crate::formats::json::terms::FormulaReader;
use crate::formats::json::{File, Json, Writer, join};
use crate::pictures::{Arrows, Picture, Shape, Target};
use crate::shared::view::Written;
use crate::{Automaton, Document, DocumentError, Kind, Output};

/// A formula nests at most this deep before its parts become nodes.
const MAX_DEPTH: usize = 16;

pub(super) fn read(file: File, monad: Formulas) -> Result<Document> {
    let mut reader = FormulaReader {
        circuit: Circuit::default(),
        nodes: Vec::new(),
        states: &file.draft.states,
        negation: monad.has_negation(),
    };
    for node in file.top.get("nodes").map(Json::list).transpose()?.unwrap_or_default() {
        let gate = reader.formula(node, 0)?;
        reader.nodes.push(gate);
    }
    let gates = file.targets().map(|json| reader.formula(json, 0)).collect::<Result<Vec<_>>>()?;
    let (terms, outputs) = (gates.into_iter().map(reader.circuit.finish()).collect(), file.accepting()?);
    let (alphabet, names, automaton) = file.assemble(monad, outputs, terms)?;
    Ok(Document::from_parts(alphabet, Automaton::Formulas(automaton), names))
}

impl Contents for &SuccinctAutomaton<Formulas> {
    fn kind(&self) -> Kind {
        if self.monad().has_negation() { Kind::Boolean } else { Kind::Afa }
    }

    fn shape(&self) -> (usize, usize) {
        (self.state_count(), self.class_count())
    }

    fn size(&self, class_sizes: &[u64]) -> u64 {
        Formulas::size(self, class_sizes)
    }

    fn output(&self, state: StateId) -> Output {
        Output::Bool(self.outputs()[state.index()])
    }

    fn run(&self, word: &[Class]) -> Output {
        Output::Bool(Formulas::accepts(self, word))
    }

    fn fault(&self, _: &Alphabet) -> Option<DocumentError> {
        let negates = || Formulas::circuit(self).0.gates().any(|(_, gate)| matches!(gate, Gate::Not(_)));
        (!self.monad().has_negation() && negates()).then_some(DocumentError::Negation)
    }

    fn write_json(&self, writer: &mut Writer) -> Written {
        let (circuit, roots) = Formulas::circuit(self);
        let (nodes, texts) = spell(&circuit, &roots, &writer.names);
        if !nodes.is_empty() {
            writer.lines("nodes", nodes.iter(), ",")?;
        }
        let mut roots = roots.iter().map(|root| texts[root.index()].as_str());
        let initial = roots.next().expect("the initial formula comes first");
        let moves = |state| {
            self.transitions(state).zip(&mut roots).map(|((class, _), text)| (class, text.into())).collect()
        };
        writer.body(|state| self.outputs()[state.index()].to_string(), initial, moves)
    }

    fn arrows(&self, picture: &mut Picture) -> Arrows {
        let (circuit, roots) = Formulas::circuit(self);
        let mut roots = draw(picture, &circuit, &roots).into_iter();
        Arrows::of_terms(self, |_| roots.next().unwrap_or_default())
    }
}

/// The shared nodes, and the text that stands for each gate.
fn spell(circuit: &Circuit, roots: &[GateId], names: &[String]) -> (Vec<String>, Vec<String>) {
    let mut uses = vec![0usize; circuit.gates().len()];
    circuit.gates().flat_map(|(_, gate)| gate.inputs()).chain(roots).for_each(|gate| uses[gate.index()] += 1);
    let (mut nodes, mut texts, mut depths) = (IndexSet::default(), Vec::<String>::new(), Vec::<usize>::new());
    for (id, gate) in circuit.gates() {
        let inputs = gate.inputs().iter().map(|input| &texts[input.index()]);
        let mut text = match gate {
            Gate::Constant(value) => value.to_string(),
            Gate::State(state) => names[state.index()].clone(),
            Gate::Not(_) => join("{\"not\": ", inputs, "}"),
            Gate::And(_) => join("{\"and\": [", inputs, "]}"),
            Gate::Or(_) => join("{\"or\": [", inputs, "]}"),
        };
        let mut depth = gate.inputs().iter().map(|input| 1 + depths[input.index()]).max().unwrap_or(0);
        if depth > 0 && uses[id.index()] > 1 || depth >= MAX_DEPTH {
            (text, depth) = (format!("{{\"node\": {}}}", nodes.insert_full(text).0), 0);
        }
        texts.push(text);
        depths.push(depth);
    }
    (nodes.into_iter().collect(), texts)
}

/// Draws the gates, and returns the disjuncts of each root.
fn draw(picture: &mut Picture, circuit: &Circuit, roots: &[GateId]) -> Vec<Vec<Target>> {
    let mut is_input = vec![false; circuit.gates().len()];
    circuit.gates().flat_map(|(_, gate)| gate.inputs()).for_each(|input| is_input[input.index()] = true);
    let mut nodes: Vec<Vec<usize>> = Vec::new();
    for (id, gate) in circuit.gates() {
        let inputs: Vec<usize> =
            gate.inputs().iter().flat_map(|input| nodes[input.index()].clone()).collect();
        nodes.push(match gate {
            Gate::State(state) => vec![state.index()],
            Gate::Constant(false) => Vec::new(),
            Gate::Or(_) if !is_input[id.index()] => inputs,
            Gate::Or(_) => vec![picture.gate(Shape::Operator, "∨", inputs.into_iter())],
            Gate::Not(_) => vec![picture.gate(Shape::Operator, "¬", inputs.into_iter())],
            Gate::Constant(true) | Gate::And(_) => {
                vec![picture.gate(Shape::Conjunction, "", inputs.into_iter())]
            }
        });
    }
    roots.iter().map(|root| nodes[root.index()].iter().map(|&node| (node, None)).collect()).collect()
}
