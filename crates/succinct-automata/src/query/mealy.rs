//! Mealy machines, by their inputs and outputs.

use succinct_core::kernel::HashMap;
use succinct_core::{Budget, Class, DistributiveLaw, Letter, Monad, StateId, Stop, SuccinctAutomaton};
use succinct_formats::{Automaton, Document, Output};
use succinct_monads::{GroupAction, Permutation, Shifted};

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
    let mut choices = Choices::default();
    for letter in Letter::all(alphabet.len()) {
        if let Some((input, output)) = machine.pair(letter) {
            choices.entry(input).or_default().push((output, alphabet.class_of(letter)));
        }
    }
    let inputs = &Vec::from_iter(inputs.iter().map(AsRef::as_ref));
    match machine.automaton() {
        Automaton::Dfa(dfa) => follow(&choices, inputs, dfa.initial(), |state, class| {
            let next = state.and_then(|state| dfa.step(state, class));
            Ok(next.is_some_and(|next| is_trace(dfa.output(next))).then_some(next))
        }),
        Automaton::Nfa(nfa) | Automaton::Universal(nfa) => {
            let is_universal = matches!(machine.automaton(), Automaton::Universal(_));
            follow(&choices, inputs, nfa.initial().to_vec(), |states, class| {
                let next = nfa.graph().post(states, class);
                let mut outputs = next.iter().map(|&state| nfa.is_accepting(state));
                let accepts = if is_universal { outputs.all(|yes| yes) } else { outputs.any(|yes| yes) };
                Ok(accepts.then_some(next))
            })
        }
        Automaton::Formulas(automaton) => follow_terms(automaton, &choices, inputs, |accepts| accepts),
        Automaton::Weighted(automaton) => {
            follow_terms(automaton, &choices, inputs, |weight| !weight.is_zero())
        }
        Automaton::Symmetric(automaton) => follow_shifts(automaton, &choices, inputs),
        other => Err(Mismatch::UnknownKind(other.kind()).into()),
    }
}

/// For each input, the outputs that go with it in some letter, and the class of that letter.
type Choices<'a> = HashMap<&'a str, Vec<(&'a str, Class)>>;

type Answers<'a> = Result<Vec<Option<&'a str>>, Error>;

fn is_trace(output: &Output) -> bool {
    output.to_weight().is_none_or(|weight| !weight.is_zero())
}

/// `extend` gives the configuration after one more letter, if the word is then still a trace.
fn follow<'a, C>(
    choices: &Choices<'a>,
    inputs: &[&str],
    start: C,
    mut extend: impl FnMut(&C, Class) -> Result<Option<C>, Stop>,
) -> Answers<'a> {
    let mut configuration = start;
    let mut outputs = Vec::new();
    for &input in inputs {
        let mut chosen = None;
        for &(output, class) in choices.get(input).into_iter().flatten() {
            if let Some(next) = extend(&configuration, class)?
                && chosen.replace((output, next)).is_some()
            {
                return Err(Mismatch::SeveralOutputs(input.to_owned()).into());
            }
        }
        let Some((output, next)) = chosen else { break };
        configuration = next;
        outputs.push(Some(output));
    }
    outputs.resize(inputs.len(), None);
    Ok(outputs)
}

/// Terms are kept in normal form, so that they do not grow with the word, and each step is worked out once.
fn follow_terms<'a, M: DistributiveLaw>(
    automaton: &SuccinctAutomaton<M>,
    choices: &Choices<'a>,
    inputs: &[&str],
    accepts: impl Fn(M::Element) -> bool,
) -> Answers<'a> {
    let monad = automaton.monad();
    let mut terms = succinct_core::kernel::IndexSet::from_iter([automaton.initial().clone()]);
    let mut steps: HashMap<(usize, Class), Option<usize>> = HashMap::default();
    let budget = &mut Budget::default();
    let mut size = 0;
    follow(choices, inputs, 0, |&term, class| {
        if let Some(&known) = steps.get(&(term, class)) {
            return Ok(known);
        }
        let stepped = automaton.step(&terms[term], class);
        let mut next = None;
        if accepts(automaton.output(&stepped)) {
            let normal = monad.normalize_within(stepped, budget)?;
            size += monad.size(&normal);
            budget.hold(32 * size)?;
            next = Some(terms.insert_full(normal).0);
        }
        steps.insert((term, class), next);
        Ok(next)
    })
}

/// The configuration has the inverse of its element too, which tells at once what letter its state reads.
fn follow_shifts<'a>(
    automaton: &SuccinctAutomaton<GroupAction<Output>>,
    choices: &Choices<'a>,
    inputs: &[&str],
) -> Answers<'a> {
    type Configuration = Option<(Permutation, Permutation, StateId)>;
    let with_inverse = |term: &Shifted| term.parts().map(|(by, state)| (by.clone(), by.inverse(), state));
    follow(choices, inputs, with_inverse(automaton.initial()), |configuration: &Configuration, class| {
        let Some((by, back, state)) = configuration else { return Ok(None) };
        let own = automaton.transition(*state, Class::new(back.apply(class.index())));
        let next = automaton.monad().bind(&Shifted::new(by.clone(), *state), |_| own.clone());
        Ok(is_trace(&automaton.output(&next)).then(|| with_inverse(&next)))
    })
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
