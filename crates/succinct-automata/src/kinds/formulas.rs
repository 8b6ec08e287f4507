//! Alternating and Boolean automata.

use succinct_core::{Budget, Nfa, SuccinctAutomaton};
use succinct_formats::{Automaton, Kind, Names};
use succinct_generators as generators;
use succinct_generators::kernel::smallest_formulas_of_complement;
use succinct_minimize::minimize;
use succinct_monads::Formulas;

use super::{Behaviour, Found, Job};
use crate::explain::{Lineage, MAX_TERM};
use crate::language::Language;
use crate::{Error, Method};

impl<'a> Behaviour<'a> for &'a SuccinctAutomaton<Formulas> {
    fn language(&self, budget: &mut Budget) -> Result<Language<'a>, Error> {
        let automaton = *self;
        if let Some(nfa) = Formulas::to_sets(automaton, false) {
            return Ok(Language::words(nfa, false));
        }
        if let Some(universal) = Formulas::to_sets(automaton, true) {
            return Ok(Language::words(universal.dual(), true));
        }
        let nfa =
            match budget.attempt(budget.left() / 2, |budget| Formulas::reversed_dfa(automaton, budget))? {
                Some(reversed) => Nfa::from(minimize(&reversed).automaton()).reverse(),
                None => Nfa::from(&budget.within(budget.left() / 2, |budget| automaton.determinize(budget))?),
            };
        Ok(Language::words(nfa, false))
    }

    fn combinations(&self, lineage: &Lineage, names: &Names) -> Option<Vec<String>> {
        lineage.follow(self, MAX_TERM, |formula| {
            formula.to_text(MAX_TERM, |state| names.get(state).into_owned())
        })
    }
}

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
