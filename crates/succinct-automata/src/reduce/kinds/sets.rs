//! Nondeterministic and universal automata.

use succinct_core::Nfa;
use succinct_formats::{Automaton, Kind};
use succinct_generators::kernel::Certificate;
use succinct_generators::{self as generators, Origin, Outcome, Proof, RightInverse};
use succinct_minimize::kernel::record_simulation;
use succinct_monads::Powerset;

use crate::proof::certificate::Record;
use crate::reduce::job::{Found, Job};
use crate::{Error, Method};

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
        Method::Atoms => generators::atomaton(&*language.nfa(false, alphabet, budget)?, budget)?,
        Method::Distributive => generators::distromaton(&*language.nfa(false, alphabet, budget)?, budget)?,
        Method::Simulation => {
            let (quotient, stop) =
                record_simulation(&*language.nfa(false, alphabet, budget)?, record, budget);
            let steps = Certificate { rewrites: quotient.steps().to_vec(), ..Certificate::default() };
            let origin = Origin::Merged(quotient.image().to_vec());
            return Ok(Found {
                stop,
                record: Record::of_steps(steps),
                ..job.found(Outcome::new(wrap(quotient.into_automaton()), origin), own_states)
            });
        }
    };
    Ok(job.found(outcome.map(wrap), own_states))
}
