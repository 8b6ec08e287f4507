//! The certificate of a report: steps from the input towards the result that a checker can verify one by one.

use succinct_check::schema;
use succinct_core::{Budget, StateId};
use succinct_formats::{Automaton, Document, Format, WriteOptions};
use succinct_generators::kernel::{BasisChange, Certificate};
use succinct_generators::{determinize_symmetric, minimize_weighted};
use succinct_minimize::Direction;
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
    pub(crate) fn certificate(&self, input: &Document) -> Option<schema::Certificate> {
        let mut certificate = schema::Certificate::default();
        if let Some(machine) = &self.machine {
            let mut json = Vec::new();
            succinct_formats::write(machine, Format::Json, &WriteOptions::default(), &mut json).ok()?;
            certificate.machine = serde_json::from_slice(&json).ok()?;
            return Some(certificate);
        }
        if !self.steps.rewrites.is_empty() && input.state_count() > SMALL_NFA {
            certificate.rewrites = self.steps.rewrites.iter().map(rewrite).collect();
        } else if !self.steps.changes.is_empty() && input.state_count() > SMALL {
            certificate.changes = self.steps.changes.iter().map(change).collect();
        } else {
            return None;
        }
        certificate.states = input.names().iter().map(String::from).collect();
        Some(certificate)
    }
}

fn number(state: &StateId) -> u32 {
    state.index() as u32
}

fn rewrite(step: &Rewrite) -> schema::Rewrite {
    let claim = |(state, others): &Claim| [state].into_iter().chain(others).map(number).collect();
    schema::Rewrite {
        backward: step.direction == Direction::Backward,
        replaced: step.replaced.iter().map(claim).collect(),
        pruned: step.pruned.iter().map(|(small, large)| [small, large].map(number)).collect(),
        claims: step.claims.iter().map(claim).collect(),
    }
}

fn change(step: &BasisChange) -> schema::BasisChange {
    let terms = |vector: &Vector| {
        vector.terms().iter().map(|(state, weight)| (number(state), weight.to_string())).collect()
    };
    schema::BasisChange {
        backward: step.direction == Direction::Backward,
        sources: step.sources.iter().map(terms).collect(),
        images: step.images.iter().map(terms).collect(),
    }
}
