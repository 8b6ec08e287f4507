//! Nondeterministic and universal automata.

use std::borrow::Cow;

use succinct_core::{Budget, Nfa};
use succinct_formats::{Automaton, Kind, Names};
use succinct_generators::kernel::Certificate;
use succinct_generators::{self as generators, Origin, Outcome, Proof, RightInverse};
use succinct_minimize::kernel::record_simulation;
use succinct_monads::Powerset;

use super::{Behaviour, Found, Job};
use crate::certificate::Evidence;
use crate::explain::{Lineage, MAX_TERM};
use crate::language::Language;
use crate::{Error, Method};

pub(super) struct Sets<'a> {
    pub(super) nfa: &'a Nfa,
    pub(super) monad: Powerset,
}

impl<'a> Behaviour<'a> for Sets<'a> {
    fn language(&self, _: &mut Budget) -> Result<Language<'a>, Error> {
        Ok(if self.monad == Powerset::UNIVERSAL {
            Language::words(self.nfa.clone().dual(), true)
        } else {
            Language::Words { nfa: Cow::Borrowed(self.nfa), complemented: false }
        })
    }

    fn combinations(&self, lineage: &Lineage, names: &Names) -> Option<Vec<String>> {
        let (sign, empty) =
            if self.monad == Powerset::UNIVERSAL { (" & ", "true") } else { (" | ", "false") };
        lineage.follow(&self.monad.automaton(self.nfa), MAX_TERM, |set| {
            let members: Vec<_> = set.states().iter().map(|&state| names.get(state)).collect();
            Some(if members.is_empty() { empty.to_owned() } else { members.join(sign) })
        })
    }
}

pub(super) fn find(job: &mut Job, monad: Powerset) -> Result<Found, Error> {
    let found = reduce(job, monad)?;
    Ok(job.with_bound(found, |automaton, budget| match automaton {
        Automaton::Nfa(nfa) => Ok(generators::sampled_fooling_set(nfa, budget)?),
        Automaton::Universal(nfa) => Ok(generators::sampled_fooling_set(&nfa.clone().dual(), budget)?),
        _ => Ok(Proof::default()),
    }))
}

fn reduce(job: &mut Job, monad: Powerset) -> Result<Found, Error> {
    let universal = monad == Powerset::UNIVERSAL;
    let record = job.records(universal);
    let search = job
        .search
        .clone()
        .record(record)
        .one_initial_state(!universal && job.options.format.has_one_initial_state());
    let language = job.language;
    let alphabet = job.alphabet;
    let budget = &mut job.budget;
    let own_states = if universal {
        job.input.kind() == Kind::Universal
    } else {
        matches!(job.input.kind(), Kind::Dfa | Kind::Nfa)
    };
    // A universal automaton is an NFA for the complement, with its outputs negated.
    let wrap = |nfa: Nfa| if universal { Automaton::Universal(nfa.dual()) } else { Automaton::Nfa(nfa) };
    let outcome = match job.options.method {
        Method::Enumerate => {
            generators::enumerate(&monad, &language.dfa(alphabet, budget)?, budget)?.map(|automaton| {
                let nfa = Powerset::flatten(&automaton);
                if universal { nfa.dual() } else { nfa }
            })
        }
        Method::Residuals => generators::residual_nfa(
            &*language.nfa(universal, alphabet, budget)?,
            RightInverse::Thrifty,
            budget,
        )?,
        Method::Best => {
            generators::smallest_nfa(&*language.nfa(universal, alphabet, budget)?, &search, budget)
        }
        Method::Simulation => {
            let (quotient, stop) =
                record_simulation(&*language.nfa(false, alphabet, budget)?, record, budget);
            let steps = Certificate { rewrites: quotient.steps().to_vec(), ..Certificate::default() };
            let origin = Origin::Merged(quotient.image().to_vec());
            return Ok(Found {
                stop,
                evidence: Evidence::of_steps(steps),
                ..job.found(Outcome::new(wrap(quotient.into_automaton()), origin), own_states)
            });
        }
    };
    Ok(job.found(outcome.map(wrap), own_states))
}
