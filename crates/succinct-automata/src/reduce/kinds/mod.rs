//! The table of the built-in kinds: the one place that picks a monad and a search.

mod default;
mod dfa;
mod formulas;

mod sets;
mod symmetric;
mod weighted;

use succinct_core::StateId;
use succinct_formats::{Automaton, Document, Format, Kind};
use succinct_generators::{Objective, Origin, Proof, Search};
use succinct_monads::{Formulas, Powerset, Weight};

pub(crate) use self::default::default_kind;
use super::job::{Found, Job};
use crate::language::Language;
use crate::proof::certificate::Record;
use crate::{Error, Method, Mismatch, Options};

fn search(kind: Kind, job: &mut Job) -> Result<Found, Error> {
    match kind {
        Kind::Dfa => dfa::find(job),
        Kind::Nfa => sets::find(job, Powerset::NONDETERMINISTIC),
        Kind::Universal => sets::find(job, Powerset::UNIVERSAL),
        Kind::Afa => formulas::find(job, Formulas::ALTERNATING),
        Kind::Boolean => formulas::find(job, Formulas::BOOLEAN),
        Kind::Symmetric => symmetric::find(job),
        Kind::Weighted => weighted::find(job),
        other => Err(Mismatch::UnknownKind(other).into()),
    }
}

pub(crate) fn find(input: &Document, kind: Kind, options: &Options) -> Result<Found, Error> {
    if options.method.is_for_nfas() && kind != Kind::Nfa {
        return Err(Mismatch::SimulationFor(kind).into());
    }
    if options.field.is_some() && kind != Kind::Weighted
        || options.symmetries.is_some() && kind != Kind::Symmetric
    {
        return Err(Mismatch::OptionFor(kind).into());
    }
    if options.complete && kind != Kind::Dfa {
        return Err(Mismatch::CompleteFor(kind).into());
    }
    let mut budget = options.scaled_budget();
    let found = Language::of(input.automaton(), &mut budget).and_then(|language| {
        let limits = Search::default()
            .effort(options.effort)
            .objective(options.objective)
            .letters_per_class(input.alphabet().class_sizes());
        let mut job =
            Job { input, alphabet: input.alphabet(), language: &language, options, search: limits, budget };
        let found = search(kind, &mut job)?;
        Ok(job.with_record(found))
    });
    // An automaton of formulas is an answer for itself, and for `boolean`, whatever becomes of the search.
    let is_answer = options.method == Method::Best
        && matches!(
            (input.kind(), kind),
            (Kind::Afa, Kind::Afa) | (Kind::Afa | Kind::Boolean, Kind::Boolean)
        );
    let itself = |proof, bounds, stop| Found {
        bounds,
        alphabet: input.alphabet().clone(),
        automaton: match input.automaton() {
            Automaton::Formulas(automaton) if kind == Kind::Boolean => formulas::as_boolean(automaton),
            automaton => automaton.clone(),
        },
        origin: Origin::Merged(StateId::all(input.state_count()).map(Some).collect()),
        proof,
        stop,
        group_order: None,
        record: Record::default(),
    };
    match found {
        Ok(found)
            if is_answer
                && options.objective == Objective::States
                && found.automaton.state_count() > input.state_count()
                || options.objective == Objective::Size && outweighs(&found, input, options.format) =>
        {
            Ok(itself(found.proof, found.bounds, found.stop))
        }
        Err(Error::Stopped(stop)) if is_answer => Ok(itself(Proof::default(), Vec::new(), Some(stop))),
        found => found,
    }
}

/// Whether the input could stand in for a result, and has fewer states plus size as the format holds them.
fn outweighs(found: &Found, input: &Document, format: Format) -> bool {
    let is_alike = match (&found.automaton, input.automaton()) {
        (Automaton::Weighted(ours), Automaton::Weighted(theirs)) => {
            let starts_in_one = matches!(theirs.initial().terms(), [(_, weight)] if *weight == Weight::ONE);
            ours.monad().field() == theirs.monad().field()
                && (starts_in_one || !format.has_one_initial_state())
        }
        (Automaton::Symmetric(_), _) => false,
        (ours, theirs) => ours.kind() == theirs.kind(),
    };
    let cost = |document: &Document| {
        let fitted = document.fitted(format);
        let written = fitted.as_ref().map_or(document, |(fitted, _)| fitted);
        Objective::Size.cost(written.state_count(), written.size())
    };
    is_alike
        && Document::new(found.alphabet.clone(), found.automaton.clone())
            .is_ok_and(|result| cost(&result) > cost(input))
}
