//! Alternating and Boolean automata.

use succinct_core::SuccinctAutomaton;
use succinct_core::kernel::IndexSet;
use succinct_monads::{Circuit, Formulas, Gate, GateId};

use crate::codecs::json::terms::FormulaReader;
use crate::codecs::json::{File, Json, Writer, join};
use crate::diagnostics::error::Result;
use crate::io::sink::Written;
use crate::{Automaton, Document};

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

pub(super) fn write(automaton: &SuccinctAutomaton<Formulas>, writer: &mut Writer) -> Written {
    let (circuit, roots) = Formulas::circuit(automaton);
    let (nodes, texts) = spell(&circuit, &roots, &writer.names);
    if !nodes.is_empty() {
        writer.lines("nodes", nodes.iter(), ",")?;
    }
    let mut roots = roots.iter().map(|root| texts[root.index()].as_str());
    let initial = roots.next().expect("the initial formula comes first");
    let moves = |state| {
        automaton.transitions(state).zip(&mut roots).map(|((class, _), text)| (class, text.into())).collect()
    };
    writer.body(|state| automaton.outputs()[state.index()].to_string(), initial, moves)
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
