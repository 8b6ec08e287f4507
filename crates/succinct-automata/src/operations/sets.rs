//! Operations on NFAs and their complements.

use succinct_core::{Budget, Class, Nfa, StateId, Stop};
use succinct_formats::{Automaton, Document};
use succinct_minimize as minimize;

use crate::language::Language;
use crate::{Error, Mismatch};

/// The words that an NFA accepts or, if `is_negated`, all others.
pub(super) struct Paths {
    pub(super) nfa: Nfa,
    pub(super) is_negated: bool,
}

impl Paths {
    pub(super) fn of(document: &Document, budget: &mut Budget) -> Result<Self, Error> {
        let language = Language::of(document.automaton(), budget)?;
        if let Language::Words { nfa, complemented } = language {
            return Ok(Self { nfa: nfa.into_owned(), is_negated: complemented });
        }
        let nfa = language.nfa(false, document.alphabet(), budget).map_err(|error| match &error {
            Error::Mismatch { cause, .. } if let Mismatch::NotAnAcceptor { output, .. } = &**cause => {
                Mismatch::NoLanguage(output.clone()).into()
            }
            _ => error,
        })?;
        Ok(Self { nfa: nfa.into_owned(), is_negated: false })
    }

    /// Over joint classes, for each of which `own` has the document's. A word with a class that it lacks is rejected.
    pub(super) fn over(
        document: &Document,
        own: &[Option<Class>],
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let paths = Self::of(document, budget)?;
        if own.iter().copied().eq(Class::all(paths.nfa.class_count()).map(Some)) {
            return Ok(paths);
        }
        let Self { nfa, is_negated } = paths;
        let language = Language::words(nfa, is_negated).with_classes(own);
        Ok(Self { nfa: language.nfa(is_negated, document.alphabet(), budget)?.into_owned(), is_negated })
    }

    pub(super) fn negated(self, yes: bool) -> Self {
        Self { is_negated: self.is_negated != yes, ..self }
    }

    pub(super) fn meet(self, other: Self, budget: &mut Budget) -> Result<Self, Stop> {
        let nfa = match (self.is_negated, other.is_negated) {
            (false, false) => minimize::intersection(&self.nfa, &other.nfa, budget)?,
            (false, true) => minimize::difference(&self.nfa, &other.nfa, budget)?,
            (true, false) => minimize::difference(&other.nfa, &self.nfa, budget)?,
            (true, true) => self.nfa.union(&other.nfa),
        };
        Ok(Self { nfa, is_negated: self.is_negated && other.is_negated })
    }

    /// Asks a question about two NFAs that are within each other just as these two are.
    pub(super) fn within<T>(
        &self,
        other: &Self,
        ask: fn(&Nfa, &Nfa, &mut Budget) -> Result<T, Stop>,
        budget: &mut Budget,
    ) -> Result<T, Stop> {
        let classes = self.nfa.class_count();
        match (self.is_negated, other.is_negated) {
            (false, false) => ask(&self.nfa, &other.nfa, budget),
            (true, true) => ask(&other.nfa, &self.nfa, budget),
            (false, true) => ask(
                &minimize::intersection(&self.nfa, &other.nfa, budget)?,
                &one_state(classes, false),
                budget,
            ),
            (true, false) => ask(&one_state(classes, true), &self.nfa.union(&other.nfa), budget),
        }
    }

    pub(super) fn shortest_word(&self, budget: &mut Budget) -> Result<Option<Vec<Class>>, Stop> {
        let nothing = Self { nfa: one_state(self.nfa.class_count(), false), is_negated: false };
        self.within(&nothing, minimize::word_outside, budget)
    }

    pub(super) fn into_nfa(self, budget: &mut Budget) -> Result<Nfa, Stop> {
        if self.is_negated { minimize::complement_nfa(&self.nfa, budget) } else { Ok(self.nfa) }
    }

    pub(super) fn into_automaton(self, budget: &mut Budget) -> Result<Automaton, Stop> {
        Ok(match (self.nfa.into_dfa(), self.is_negated) {
            (Ok(dfa), false) => dfa.into(),
            (Ok(dfa), true) => dfa.completed_within(budget)?.complement().into(),
            (Err(nfa), false) => Automaton::Nfa(nfa),
            (Err(nfa), true) => Automaton::Universal(nfa.dual()),
        })
    }
}

/// The NFA for all words, or for none.
fn one_state(classes: usize, accepts: bool) -> Nfa {
    let state = StateId::new(0);
    Nfa::new(classes, vec![accepts], [state], Class::all(classes).map(|class| (state, class, state)))
        .expect("the state exists")
}

/// Which of the two operands and of the result are complemented around an intersection.
#[derive(Clone, Copy)]
pub(super) struct Signs {
    pub(super) operands: [bool; 2],
    pub(super) result: bool,
}
