//! Alternating and Boolean automata.

use succinct_core::SuccinctAutomaton;
use succinct_formats::{Automaton, Kind};
use succinct_generators as generators;
use succinct_generators::kernel::smallest_formulas_of_complement;
use succinct_monads::Formulas;

use crate::language::Language;
use crate::reduce::job::{Found, Job};
use crate::{Error, Method};

pub(super) fn find(job: &mut Job, monad: Formulas) -> Result<Found, Error> {
    let language = job.language;
    let complemented = matches!(language, Language::Words { complemented: true, .. });
    let search = job.search.clone().record(job.records(complemented));
    let alphabet = job.alphabet;
    let budget = &mut job.budget;
    let outcome = match job.options.method {
        Method::Enumerate => generators::enumerate_formulas(monad, &language.dfa(alphabet, budget)?, budget)?,
        Method::Residuals => {
            generators::residual_formulas(monad, &*language.nfa(false, alphabet, budget)?, budget)?
        }
        _ if complemented => {
            smallest_formulas_of_complement(monad, &*language.nfa(true, alphabet, budget)?, &search, budget)
        }
        _ => generators::smallest_formulas(monad, &*language.nfa(false, alphabet, budget)?, &search, budget),
    };
    let found =
        job.found(outcome.map(Automaton::Formulas), matches!(job.input.kind(), Kind::Dfa | Kind::Nfa));
    Ok(job.with_bound(found, |_, budget| {
        Ok(generators::sampled_formula_bound(monad, &*language.nfa(false, alphabet, budget)?, budget)?)
    }))
}

/// The same states and formulas, as a Boolean automaton.
pub(super) fn as_boolean(automaton: &SuccinctAutomaton<Formulas>) -> Automaton {
    Automaton::Formulas(SuccinctAutomaton::from_sorted(
        Formulas::BOOLEAN,
        automaton.class_count(),
        automaton.outputs().to_vec(),
        automaton.initial().clone(),
        automaton.all_transitions().map(|(state, class, formula)| (state, class, formula.clone())),
    ))
}
