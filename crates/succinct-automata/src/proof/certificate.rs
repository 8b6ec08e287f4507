//! The certificate of a report: steps from the input towards the result that a checker can verify one by one.

use succinct_core::{Budget, StateId};
use succinct_formats::{Automaton, Document, Format, WriteOptions, json_string};
use succinct_generators::kernel::{BasisChange, Certificate};
use succinct_generators::{determinize_symmetric, minimize_weighted};
use succinct_minimize::kernel::{Claim, Rewrite, record_simulation};
use succinct_monads::{Field, Vector};

use crate::Error;
use crate::language::Language;

/// Up to this many states, and letters for a group, the checker needs no help.
const SMALL: usize = 6;
const SMALL_NFA: usize = 16;
const SIMULATION_WORK: u64 = 1_200_000_000;

/// What a search wrote down for the checker.
#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    pub(crate) steps: Certificate,
    /// A Moore machine for a symmetric input.
    machine: Option<Document>,
}

impl Record {
    pub(crate) fn of_steps(steps: Certificate) -> Self {
        Self { steps, machine: None }
    }

    /// What helps with an input, whatever the result is.
    pub(crate) fn of_input(
        input: &Document,
        field: Option<Field>,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        match input.automaton() {
            Automaton::Weighted(own) if input.state_count() > SMALL => {
                let language = Language::of(input.automaton(), budget)?;
                let automaton =
                    language.weighted(field.unwrap_or(own.monad().field()), input.alphabet(), budget)?;
                Ok(Self::of_steps(minimize_weighted(&automaton, budget)?.certificate().clone()))
            }
            Automaton::Nfa(nfa) if input.state_count() > SMALL_NFA && !nfa.is_deterministic() => {
                let rewrites = budget
                    .within(SIMULATION_WORK, |budget| record_simulation(nfa, true, budget))
                    .0
                    .steps()
                    .to_vec();
                Ok(Self::of_steps(Certificate { rewrites, ..Certificate::default() }))
            }
            Automaton::Symmetric(own) if input.alphabet().len() + own.monad().outputs().len() > SMALL => {
                let machine =
                    succinct_minimize::minimize(&determinize_symmetric(own, budget)?).into_automaton();
                Ok(Self {
                    machine: Document::new(input.alphabet().clone(), Automaton::Dfa(machine)).ok(),
                    ..Self::default()
                })
            }
            _ => Ok(Self::default()),
        }
    }

    /// The certificate, unless the checker needs none.
    pub(crate) fn to_json(&self, input: &Document) -> Option<String> {
        if let Some(machine) = &self.machine {
            let mut json = Vec::new();
            succinct_formats::write(machine, Format::Json, &WriteOptions::default(), &mut json).ok()?;
            return Some(format!("{{\"machine\": {}}}", String::from_utf8_lossy(&json).trim_end()));
        }
        let (key, steps): (&str, Vec<String>) = match &self.steps {
            Certificate { rewrites, .. } if !rewrites.is_empty() && input.state_count() > SMALL_NFA => {
                ("rewrites", rewrites.iter().map(rewrite).collect())
            }
            Certificate { changes, .. } if !changes.is_empty() && input.state_count() > SMALL => {
                ("changes", changes.iter().map(change).collect())
            }
            _ => return None,
        };
        let names = list(input.names().iter(), |name| json_string(&name));
        Some(format!(
            "{{\n    \"states\": {names},\n    \"{key}\": [\n      {}\n    ]\n  }}",
            steps.join(",\n      ")
        ))
    }
}

pub(crate) fn list<T>(items: impl IntoIterator<Item = T>, spell: impl Fn(T) -> String) -> String {
    let mut text = "[".to_owned();
    for (index, item) in items.into_iter().enumerate() {
        text.extend([if index == 0 { "" } else { "," }, &spell(item)]);
    }
    text + "]"
}

fn rewrite(step: &Rewrite) -> String {
    let number = |state: &StateId| state.index().to_string();
    let claim = |(state, others): &Claim| list([state].into_iter().chain(others), number);
    format!(
        "{{\"backward\": {}, \"replaced\": {}, \"pruned\": {}, \"claims\": {}}}",
        step.direction == succinct_minimize::Direction::Backward,
        list(&step.replaced, claim),
        list(&step.pruned, |(small, large)| list([small, large], number)),
        list(&step.claims, claim)
    )
}

fn change(step: &BasisChange) -> String {
    let vector =
        |vector: &Vector| list(vector.terms(), |(state, weight)| format!("[{},\"{weight}\"]", state.index()));
    format!(
        "{{\"backward\": {}, \"sources\": {}, \"images\": {}}}",
        step.direction == succinct_minimize::Direction::Backward,
        list(&step.sources, vector),
        list(&step.images, vector)
    )
}
