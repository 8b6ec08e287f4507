//! Writes format 1, with one state or transition on each line.

use std::borrow::Cow;

use succinct_core::kernel::IndexSet;
use succinct_core::{Class, DistributiveLaw, StateId, SuccinctAutomaton};
use succinct_monads::{
    Circuit, Field, Formulas, Gate, GateId, GroupAction, Permutation, Shifted, Vector, Weight,
};

use super::FORMAT;
use crate::escape::json_string as string;
use crate::shared::view::{Sink, Written, by_target};
use crate::{Automaton, Document, Output};

/// A formula nests at most this deep before its parts become nodes.
const MAX_DEPTH: usize = 16;

fn join(open: &str, items: impl IntoIterator<Item = impl AsRef<str>>, close: &str) -> String {
    let mut text = open.to_owned();
    for (index, item) in items.into_iter().enumerate() {
        text.extend([if index == 0 { "" } else { ", " }, item.as_ref()]);
    }
    text + close
}

/// A number as a decimal if it has one, and otherwise as a string.
fn number(weight: &Weight) -> String {
    let (mut scaled, mut places) = (weight.clone(), 0);
    while !scaled.is_integer() && (scaled.residue(2).is_none() || scaled.residue(5).is_none()) {
        (scaled, places) = (Field::RATIONAL.multiply(&scaled, &10.into()), places + 1);
    }
    let digits = scaled.to_string();
    match digits.strip_prefix('-').map_or(("", &*digits), |digits| ("-", digits)) {
        _ if !scaled.is_integer() => string(&weight.to_string()),
        _ if places == 0 => digits,
        (sign, digits) => {
            let padded = "0".repeat((places + 1usize).saturating_sub(digits.len())) + digits;
            format!("{sign}{}.{}", &padded[..padded.len() - places], &padded[padded.len() - places..])
        }
    }
}

fn output(output: &Output) -> String {
    match output {
        Output::Text(text) => string(text),
        Output::Number(weight) => number(weight),
        _ => output.to_string(),
    }
}

struct Writer<'a, 'b> {
    document: &'a Document,
    names: &'a [String],
    sink: &'a mut Sink<'b>,
}

pub(crate) fn write(document: &Document, sink: &mut Sink) -> Written {
    let names: Vec<String> = document.names.iter().map(|name| string(&name)).collect();
    let name = |state: StateId| names[state.index()].as_str();
    sink.put([
        "{\n  \"format\": ",
        &FORMAT.to_string(),
        ",\n  \"kind\": \"",
        document.kind().name(),
        "\",\n",
    ])?;
    let mut writer = Writer { document, names: &names, sink };
    if document.automaton.omits_zero() {
        writer.field("missing", "0")?;
    }
    match &document.automaton {
        Automaton::Dfa(machine) => {
            let outputs: Vec<String> = machine.values().iter().map(output).collect();
            let moves =
                |q| machine.transitions(q).map(|(class, target)| (class, name(target).into())).collect();
            writer.body(
                |q| outputs[machine.labels()[q.index()] as usize].clone(),
                machine.initial().map_or("null", name),
                moves,
            )
        }
        Automaton::Nfa(nfa) | Automaton::Universal(nfa) => {
            let moves = |q| {
                nfa.graph()
                    .runs(q)
                    .map(|(class, run)| {
                        (class, join("[", run.iter().map(|edge| name(edge.target)), "]").into())
                    })
                    .collect()
            };
            writer.body(
                |q| nfa.is_accepting(q).to_string(),
                &join("[", nfa.initial().iter().copied().map(name), "]"),
                moves,
            )
        }
        Automaton::Formulas(automaton) => {
            let (circuit, roots) = Formulas::circuit(automaton);
            let (nodes, texts) = formulas(&circuit, &roots, &names);
            if !nodes.is_empty() {
                writer.lines("nodes", nodes.iter(), ",")?;
            }
            let mut roots = roots.iter().map(|root| texts[root.index()].as_str());
            let initial = roots.next().expect("the initial formula comes first");
            let moves = |q| {
                automaton
                    .transitions(q)
                    .zip(&mut roots)
                    .map(|((class, _), text)| (class, text.into()))
                    .collect()
            };
            writer.body(|q| automaton.outputs()[q.index()].to_string(), initial, moves)
        }
        Automaton::Symmetric(automaton) => {
            let group = automaton.monad();
            writer
                .field("group", &join("[", group.generators().iter().map(|by| symmetry(group, by)), "]"))?;
            writer.succinct(automaton, output, |term: &Shifted| match term.parts() {
                None => "null".to_owned(),
                Some((by, state)) if by.is_identity() => format!("{{\"state\": {}}}", name(state)),
                Some((by, state)) => {
                    format!("{{\"by\": {}, \"state\": {}}}", symmetry(group, by), name(state))
                }
            })
        }
        Automaton::Weighted(automaton) => {
            writer.field("field", &string(&automaton.monad().field().to_string()))?;
            let term = |vector: &Vector| {
                join("{", vector.terms().iter().map(|(q, weight)| format!("{}: \"{weight}\"", name(*q))), "}")
            };
            writer.succinct(automaton, |weight| format!("\"{weight}\""), term)
        }
    }
}

impl Writer<'_, '_> {
    fn field(&mut self, key: &str, value: &str) -> Written {
        Ok(self.sink.put(["  \"", key, "\": ", value, ",\n"])?)
    }

    fn lines<S: AsRef<str>>(&mut self, key: &str, items: impl Iterator<Item = S>, after: &str) -> Written {
        self.sink.put(["  \"", key, "\": ["])?;
        let mut any = false;
        for item in items {
            self.sink
                .put([if std::mem::replace(&mut any, true) { ",\n    " } else { "\n    " }, item.as_ref()])?;
        }
        Ok(self.sink.put([if any { "\n  ]" } else { "]" }, after, "\n"])?)
    }

    fn succinct<M: DistributiveLaw>(
        &mut self,
        automaton: &SuccinctAutomaton<M>,
        output: impl Fn(&M::Element) -> String,
        term: impl Fn(&M::Term) -> String,
    ) -> Written {
        let moves = |q| automaton.transitions(q).map(|(class, to)| (class, term(to).into())).collect();
        self.body(|q| output(&automaton.outputs()[q.index()]), &term(automaton.initial()), moves)
    }

    /// `moves` is called once for each state, in order.
    fn body<'t>(
        &mut self,
        output: impl Fn(StateId) -> String,
        initial: &str,
        mut moves: impl FnMut(StateId) -> Vec<(Class, Cow<'t, str>)>,
    ) -> Written {
        let (alphabet, names) = (&self.document.alphabet, self.names);
        if let Some(header) = &self.document.walnut_header {
            self.field("walnut", &string(header))?;
        }
        if let Some(variables) = alphabet.variables() {
            self.field("variables", &join("[", variables.iter().map(|name| string(name)), "]"))?;
        }
        let letters: Vec<String> = alphabet.names().map(string).collect();
        self.field("alphabet", &join("[", &letters, "]"))?;
        let states = StateId::all(names.len());
        self.lines(
            "states",
            states
                .clone()
                .map(|q| ["{\"name\": ", &names[q.index()], ", \"output\": ", &output(q), "}"].concat()),
            ",",
        )?;
        self.field("initial", initial)?;
        let transitions = states.flat_map(|q| {
            by_target(alphabet, moves(q).into_iter()).into_iter().map(move |(to, on)| (q, on, to))
        });
        let line = |(q, on, to): (StateId, Vec<succinct_core::Letter>, Cow<str>)| {
            [
                "{\"from\": ",
                &names[q.index()],
                ", \"on\": ",
                &join("[", on.iter().map(|a| &letters[a.index()]), "]"),
                ", \"to\": ",
                &to,
                "}",
            ]
            .concat()
        };
        self.lines("transitions", transitions.map(line), "")?;
        Ok(self.sink.put(["}\n"])?)
    }
}

fn symmetry(group: &GroupAction<Output>, by: &Permutation) -> String {
    let symmetry = group.symmetry(by);
    let pair = |from: &str, to: &str| format!("{}: {}", string(from), string(to));
    let letters: Vec<String> = symmetry.letters().iter().map(|(from, to)| pair(from, to)).collect();
    let outputs: Vec<String> =
        symmetry.outputs().iter().map(|(from, to)| pair(&from.to_string(), &to.to_string())).collect();
    let maps = [("\"letters\": {", letters), ("\"outputs\": {", outputs)];
    join(
        "{",
        maps.iter().filter(|(_, pairs)| !pairs.is_empty()).map(|(key, pairs)| join(key, pairs, "}")),
        "}",
    )
}

/// The shared nodes, and the text that stands for each gate.
fn formulas(circuit: &Circuit, roots: &[GateId], names: &[String]) -> (Vec<String>, Vec<String>) {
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
