//! The search for an NFA with one initial state. A new start state always gives one, so the question is whether
//! that state can be saved.

use succinct_core::{Budget, Nfa, Stop};
use succinct_minimize::kernel::record_simulation;
use succinct_minimize::{Direction, minimal_dfa};

use super::incumbent::Incumbent;
use super::local_search::moves::FamilySearch;
use super::options::Search;
use super::solving;
use super::tables::atom_table::AtomTable;
use super::tables::full_table::FullTable;
use crate::{Origin, Outcome, quotas};

/// `free` is the result of the search without the restriction. It has several initial states.
pub(super) fn search(input: &Nfa, free: Outcome<Nfa>, search: &Search, budget: &mut Budget) -> Outcome<Nfa> {
    let started = free.automaton.with_start().trim().0;
    let mut best = Incumbent::new(started.clone(), Origin::Fresh, search);
    best.one_initial = true;
    let bound = free.lower_bound();
    let mut certificate = free.certificate;
    if input.initial().len() <= 1 {
        // Merging never splits the initial state, so the result is no larger than the input.
        let quotient =
            budget.within(quotas::STEP, |budget| record_simulation(input, search.record, budget)).0;
        best.offer(quotient.automaton(), &Origin::Merged(quotient.image().to_vec()));
        if *best.nfa() != started {
            certificate.rewrites = quotient.steps().to_vec();
        }
    }
    let stop = save_the_start(&free.automaton, &mut best, budget).err();
    let is_proven = best.states() == bound;
    let stop = Stop::decisive(free.stop, stop).filter(|_| !is_proven);
    Outcome { proof: free.proof, bounds: free.bounds, stop, certificate, ..best.outcome }
}

fn save_the_start(free: &Nfa, best: &mut Incumbent, budget: &mut Budget) -> Result<(), Stop> {
    let goal = free.state_count();
    if best.states() > goal
        && let Some(dfa) = budget.attempt(quotas::STEP, |budget| minimal_dfa(free, budget))?
    {
        best.offer(&Nfa::from(&dfa), &Origin::Residuals(dfa.access_words().1));
        best.offer_polished(best.nfa().clone(), best.outcome.origin.clone(), budget)?;
    }
    if best.states() <= goal {
        return Ok(());
    }
    let table = |budget: &mut Budget| {
        AtomTable::new(Direction::Backward, minimal_dfa(&free.reverse(), budget)?, budget)
    };
    let Some((atom_table, residuals)) = budget.attempt(quotas::STEP, table)? else { return Ok(()) };
    best.offer(&residuals, &Origin::Residuals(atom_table.word_table.prefixes.clone()));
    if best.states() > goal
        && let Some(table) = budget.attempt(quotas::SLICE, |budget| FullTable::new(free, budget))?.flatten()
        && let Some(nfa) = solving::with_one_initial_state(&table, goal, budget)?
    {
        best.offer_guess(nfa.trim().0, budget)?;
    }
    for start in [AtomTable::greatest_sets, AtomTable::least_sets] {
        if best.states() <= goal {
            break;
        }
        let pinned = |budget: &mut Budget| {
            let sets = start(&atom_table, free, budget)?;
            let Some(mut family_search) = FamilySearch::new(&atom_table, sets, 2 * goal, 0, budget)? else {
                return Ok(None);
            };
            family_search.pin_language(budget).map(|()| Some(family_search))
        };
        let Some(mut family_search) = budget.attempt(quotas::STEP, pinned)?.flatten() else { continue };
        family_search.thin(quotas::SLICE, budget)?;
        for _ in 0..quotas::ONE_INITIAL_SLICES {
            family_search.advance(quotas::SLICE, goal, budget)?;
        }
        if family_search.len() < best.states() {
            best.offer_guess(family_search.to_nfa(), budget)?;
        }
    }
    Ok(())
}
