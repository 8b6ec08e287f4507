//! Weighted automata.

use succinct_core::SuccinctAutomaton;
use succinct_formats::{Automaton, Kind};
use succinct_generators::kernel::with_unit_start;
use succinct_generators::{self as generators, Origin};
use succinct_monads::{Field, VectorSpace};

use crate::language::Language;
use crate::reduce::job::{Found, Job};
use crate::{Error, Method, Mismatch};

pub(super) fn find(job: &mut Job) -> Result<Found, Error> {
    let found = minimize(job)?;
    in_one_state(job, found)
}

fn minimize(job: &mut Job) -> Result<Found, Error> {
    let language = job.language;
    let alphabet = job.alphabet;
    let budget = &mut job.budget;
    let field = job.options.field.or(language.field()).unwrap_or(Field::RATIONAL);
    let monad = VectorSpace::new(field);
    if job.options.method == Method::Enumerate {
        if field == Field::RATIONAL {
            return Err(Mismatch::InfiniteAlgebra.into());
        }
        let outcome = generators::enumerate(&monad, &language.numeric(field, alphabet, budget)?, budget)?;
        let proof = generators::minimize_weighted(outcome.automaton(), budget)?.proof().clone();
        return Ok(Found { proof, ..job.found(outcome.map(Automaton::Weighted), false) });
    }
    let outcome = match language {
        Language::Weights(_) => {
            generators::minimize_weighted(&*language.weighted(field, alphabet, budget)?, budget)?
        }
        _ if language.is_boolean() => {
            generators::weighted_from_nfa(&*language.nfa(false, alphabet, budget)?, field, budget)?
        }
        _ => {
            let minimal =
                succinct_minimize::minimize(&language.numeric(field, alphabet, budget)?).into_automaton();
            let outcome =
                generators::minimize_weighted(&SuccinctAutomaton::from_moore(monad, &minimal), budget)?;
            let origin = match outcome.origin() {
                Origin::Basis { kept, .. } => {
                    Origin::Residuals(minimal.access_words().1.select(kept.iter().map(|state| state.index())))
                }
                _ => Origin::Fresh,
            };
            return Ok(Found { origin, ..job.found(outcome.map(Automaton::Weighted), false) });
        }
    };
    Ok(job.found(outcome.map(Automaton::Weighted), job.input.kind() == Kind::Weighted))
}

/// AT&T text starts in one state, and any vector can be a state.
fn in_one_state(job: &mut Job, mut found: Found) -> Result<Found, Error> {
    if let Automaton::Weighted(automaton) = &found.automaton
        && job.options.format.has_one_initial_state()
        && let Some((started, change)) = with_unit_start(automaton, &mut job.budget)?
    {
        found.automaton = Automaton::Weighted(started);
        found.origin = Origin::Fresh;
        found.record.steps.changes.push(change);
    }
    Ok(found)
}
