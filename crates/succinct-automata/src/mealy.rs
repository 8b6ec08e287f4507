//! Mealy machines, by their inputs and outputs.

use succinct_core::kernel::HashMap;
use succinct_core::{Class, Letter};
use succinct_formats::{Automaton, Document, Output};

use crate::{Error, Mismatch};

/// The output of a Mealy machine for each input, and `None` from the first one for which it has no transition.
///
/// The machine may be of any kind, as a reduction leaves it.
///
/// ```
/// use succinct_automata::prelude::*;
///
/// let dot = br#"digraph { __start0 -> p; p -> q [label="coin/ok"]; q -> p [label="push/tea"] }"#;
/// let machine = read(dot, &ReadOptions::default())?.into_document();
/// let outputs = succinct_automata::respond(&machine, &["coin", "push", "push"])?;
/// assert_eq!(outputs, [Some("ok"), Some("tea"), None]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the document is no Mealy machine, or has several outputs for one of the inputs.
pub fn respond<'a>(machine: &'a Document, inputs: &[impl AsRef<str>]) -> Result<Vec<Option<&'a str>>, Error> {
    let alphabet = machine.alphabet();
    if !machine.is_mealy() {
        return Err(Mismatch::NotMealy.into());
    }
    let mut choices: HashMap<&str, Vec<(&str, Class)>> = HashMap::default();
    for letter in Letter::all(alphabet.len()) {
        if let Some((input, output)) = machine.pair(letter) {
            choices.entry(input).or_default().push((output, alphabet.class_of(letter)));
        }
    }
    let dfa = if let Automaton::Dfa(dfa) = machine.automaton() { Some(dfa) } else { None };
    let mut state = dfa.and_then(|dfa| dfa.initial());
    let mut trace = Vec::new();
    let mut outputs = Vec::new();
    for input in inputs.iter().map(AsRef::as_ref) {
        let is_possible = |(_, class): &&(&str, Class)| {
            let output = match dfa {
                Some(dfa) => state
                    .and_then(|state| dfa.step(state, *class))
                    .map_or(Output::Null, |next| dfa.output(next).clone()),
                None => machine.automaton().run(&[&trace[..], &[*class]].concat()),
            };
            output.to_weight().is_none_or(|weight| !weight.is_zero())
        };
        let (output, class) =
            match Vec::from_iter(choices.get(input).into_iter().flatten().filter(is_possible))[..] {
                [] => break,
                [&only] => only,
                _ => return Err(Mismatch::SeveralOutputs(input.to_owned()).into()),
            };
        state = dfa.zip(state).and_then(|(dfa, state)| dfa.step(state, class));
        trace.push(class);
        outputs.push(Some(output));
    }
    outputs.resize(inputs.len(), None);
    Ok(outputs)
}

/// Inputs on which two Mealy machines differ, and what each answers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Responses {
    inputs: Vec<String>,
    outputs: [Vec<Option<String>>; 2],
}

impl Responses {
    /// For a trace that only one of two machines has. `None` unless both have just one answer to its inputs.
    pub(crate) fn new(machines: [&Document; 2], trace: &[String]) -> Option<Self> {
        let input = |letter: &String| {
            machines
                .iter()
                .find_map(|machine| Some(machine.pair(machine.alphabet().letter(letter)?)?.0.to_owned()))
        };
        let inputs: Vec<String> = trace.iter().map(input).collect::<Option<_>>()?;
        let [first, second] = machines.map(|machine| {
            respond(machine, &inputs)
                .ok()
                .map(|outputs| Vec::from_iter(outputs.into_iter().map(|output| output.map(String::from))))
        });
        let outputs = [first?, second?];
        (outputs[0] != outputs[1]).then_some(Self { inputs, outputs })
    }

    /// The inputs. No shorter sequence shows a difference.
    pub fn inputs(&self) -> &[String] {
        &self.inputs
    }

    /// The outputs of the first and of the second machine, as [`respond`] gives them.
    pub fn outputs(&self) -> &[Vec<Option<String>>; 2] {
        &self.outputs
    }
}
