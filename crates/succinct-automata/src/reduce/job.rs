//! One request, and what a search for it returns.

use succinct_core::{Alphabet, Budget, Stop};
use succinct_formats::{Automaton, Document, Kind};
use succinct_generators::{Bound, Origin, Outcome, Proof, Search};
use succinct_monads::{Formulas, Weight};

use crate::language::Language;
use crate::proof::certificate::Record;
use crate::{Error, Method, Options};

/// The work allowed for a quick lower bound.
const BOUND_WORK: u64 = 100_000_000;

pub(crate) struct Found {
    pub(crate) alphabet: Alphabet,
    pub(crate) automaton: Automaton,
    pub(crate) origin: Origin,
    pub(crate) proof: Proof,
    pub(crate) bounds: Vec<Bound>,
    pub(crate) stop: Option<Stop>,
    pub(crate) group_order: Option<Weight>,
    pub(crate) record: Record,
}

pub(crate) struct Job<'a> {
    pub(crate) input: &'a Document,
    pub(crate) alphabet: &'a Alphabet,
    pub(crate) language: &'a Language<'a>,
    pub(crate) options: &'a Options,
    pub(crate) search: Search,
    pub(crate) budget: Budget,
}

impl Job<'_> {
    /// `own_states` says that the search ran on the states of the input, so that an origin can refer to them.
    pub(crate) fn found(&self, outcome: Outcome<Automaton>, own_states: bool) -> Found {
        let origin = outcome.origin().clone();
        let origin =
            if own_states || matches!(origin, Origin::Residuals(_)) { origin } else { Origin::Fresh };
        let proof = outcome.proof().clone();
        let stop = outcome.stop();
        let record = Record::of_steps(outcome.certificate().clone());
        Found {
            alphabet: self.alphabet.clone(),
            bounds: outcome.bounds().to_vec(),
            automaton: outcome.into_automaton(),
            origin,
            proof,
            stop,
            group_order: None,
            record,
        }
    }

    /// Adds a quick lower bound to the result of a method that brings none, if one comes within a small budget.
    pub(crate) fn with_bound(
        &mut self,
        found: Found,
        prove: impl FnOnce(&Automaton, &mut Budget) -> Result<Proof, Error>,
    ) -> Found {
        if !self.options.prove || self.options.method == Method::Best {
            return found;
        }
        match self.budget.within(BOUND_WORK, |budget| prove(&found.automaton, budget)) {
            Ok(proof) => Found { proof, ..found },
            Err(Error::Stopped(stop)) if stop.is_final() => Found { stop: Some(stop), ..found },
            Err(_) => found,
        }
    }

    /// Keeps the certificate if it starts from the input's own states, and otherwise seeks one that does.
    pub(crate) fn with_record(&mut self, found: Found) -> Found {
        let record = match (self.input.kind(), found.automaton.kind()) {
            _ if !self.options.prove => Record::default(),
            (Kind::Weighted, Kind::Weighted) if self.options.method != Method::Enumerate => return found,
            (Kind::Weighted | Kind::Symmetric, _) => {
                Record::of_input(self.input, self.options.field, &mut self.budget).unwrap_or_default()
            }
            _ if found.record.steps.rewrites.is_empty() => Record::default(),
            _ => return found,
        };
        Found { record, ..found }
    }

    /// Whether the NFA that a search starts from has the input's own states, so that its steps can be verified.
    pub(crate) fn records(&self, complemented: bool) -> bool {
        let has_own_states = match self.input.automaton() {
            Automaton::Formulas(automaton) => {
                [false, true].iter().any(|&all| Formulas::to_sets(automaton, all).is_some())
            }
            _ => true,
        };
        self.options.prove
            && has_own_states
            && matches!(self.language, Language::Words { complemented: own, .. } if *own == complemented)
    }
}
