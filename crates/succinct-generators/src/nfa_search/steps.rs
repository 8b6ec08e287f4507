//! The order of the steps. What the other methods would give comes first, whatever the effort.

use fastrand::Rng;
use succinct_core::{Budget, Dfa, Nfa, Stop};
use succinct_minimize::kernel::{Race, Rewrite, record_simulation};
use succinct_minimize::{Direction, either_minimal_dfa};

use super::bounds::own_words;
use super::incumbent::Incumbent;
use super::options::{Objective, Search};
use super::polish::drop_unions::drop_unions;
use super::tables::atom_table::AtomTable;
use super::tables::word_table::WordTable;
use crate::outcome::Certificate;
use crate::powerset::residuals::{by_inclusions, from_either};
use crate::{Origin, Outcome, quotas};

/// Why the search ends before its last step.
#[derive(Clone, Copy)]
pub(super) enum End {
    /// The bound is met.
    Proved,
    Stopped(Stop),
}

impl From<Stop> for End {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

pub(super) struct Run<'a> {
    pub(super) best: Incumbent,
    pub(super) search: &'a Search,
    /// The work spent before the effort starts to count.
    start: u64,
    is_charged: bool,
    /// A step's quota, with room for the passes over a large input that take near linear time.
    pub(super) quota: u64,
    pub(super) rng: Rng,
    /// The steps from the input to `certified`. Whatever comes after that is found by way of a DFA.
    rewrites: Vec<Rewrite>,
    certified: Nfa,
    /// A DFA whose residual automaton is still to be offered.
    pending: Option<(Direction, Dfa)>,
}

pub(super) fn run(nfa: &Nfa, search: &Search, budget: &mut Budget) -> Outcome<Nfa> {
    let (trimmed, image) = nfa.trim();
    let certified = trimmed.clone();
    let best = Incumbent::new(trimmed, Origin::Merged(image), search);
    let quota = quotas::STEP
        + (quotas::STEP_PER_TRANSITION * nfa.graph().edge_count() as u64).min(quotas::STEP_GROWTH);
    let mut run = Run {
        best,
        search,
        start: 0,
        is_charged: true,
        quota,
        rng: Rng::with_seed(0),
        rewrites: Vec::new(),
        certified,
        pending: None,
    };
    let ended = match run.all(nfa, budget) {
        Err(End::Stopped(stop)) => Some(stop),
        _ => None,
    };
    let stop = match Stop::decisive(ended, run.offer_pending(budget).err()) {
        _ if run.is_settled() => None,
        // The steps ran out, and one of them was skipped for want of memory.
        None if budget.was_short_of_memory() => Some(Stop::Memory),
        stop => stop,
    };
    let certificate = Certificate { rewrites: run.rewrites, ..Certificate::default() };
    Outcome { stop, certificate, ..run.best.outcome }
}

impl Run<'_> {
    /// Whether no NFA of any use has fewer states.
    fn is_settled(&self) -> bool {
        self.best.bound() >= self.best.states().min(self.search.ceiling)
    }

    /// Whether nothing can be gained. For the least size, a bound on the states does not say so.
    fn is_done(&self) -> bool {
        self.is_settled() && self.search.objective == Objective::States
    }

    /// Whether another step may start.
    pub(super) fn proceed(&self, budget: &mut Budget) -> Result<(), End> {
        if self.is_settled() {
            return Err(End::Proved);
        }
        budget.spend(1)?;
        if !self.is_charged || self.search.allows(budget.spent() - self.start) {
            Ok(())
        } else {
            Err(Stop::Effort.into())
        }
    }

    /// Runs steps of bounded work that do not count against the effort, so that they take nothing from later ones.
    pub(super) fn free_of_charge<T>(
        &mut self,
        budget: &mut Budget,
        steps: impl FnOnce(&mut Self, &mut Budget) -> T,
    ) -> T {
        let before = budget.spent();
        self.is_charged = false;
        let outcome = steps(self, budget);
        self.is_charged = true;
        self.start += budget.spent() - before;
        outcome
    }

    fn all(&mut self, input: &Nfa, budget: &mut Budget) -> Result<(), End> {
        // A deterministic input is its own DFA, which is all that a checker needs.
        let record = self.search.record && !input.is_deterministic();
        // With the whole budget, as the method `simulation` has it.
        let quotient = record_simulation(input, record, budget).0;
        self.best.offer(quotient.automaton(), &Origin::Merged(quotient.image().to_vec()));
        if record && self.best.nfa() == quotient.automaton() {
            self.rewrites = quotient.steps().to_vec();
            self.certified = quotient.into_automaton();
        }
        if self.best.states() >= quotas::OWN_WORDS_FIRST && !input.is_deterministic() {
            self.prove_by_own_words(budget);
        }
        self.start = budget.spent();
        let first_quota = self.quota;
        let round = |quota: u64, budget: &mut Budget| {
            let is_first = quota == first_quota;
            if let Err(ended) = self.proceed(budget)
                && (!is_first || self.is_done())
            {
                return Ok(Some(Err(ended)));
            }
            let source = if input.is_deterministic() { input } else { self.best.nfa() };
            if let Some((direction, dfa)) = budget.attempt(quota, |budget| smaller_dfa(source, budget))?
                && let Some(atom_table) = self.residuals(direction, dfa, quota, budget)?
            {
                return Ok(Some(self.with_atoms(&atom_table, budget)));
            }
            if is_first && let Err(ended) = self.without_atoms(budget) {
                return Ok(Some(Err(ended)));
            }
            Ok(budget.was_short_of_memory().then_some(Ok(())))
        };
        budget.race(first_quota, |quota| quota.saturating_mul(2), round)?
    }

    fn prove_by_own_words(&mut self, budget: &mut Budget) {
        let work = quotas::STEP + quotas::OWN_WORDS_PER_STATE * self.best.states() as u64;
        self.best.prove(own_words::fooling_set(self.best.nfa(), work, budget));
    }

    /// The residual automaton, where the table of the other direction was searched or none was had.
    fn offer_pending(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        if let Some((direction, dfa)) = self.pending.take().filter(|_| !self.is_done()) {
            let residuals = |budget: &mut Budget| from_either(direction, dfa, None, budget);
            if let Some(rfsa) = budget.attempt(quotas::RESIDUAL_STEPS * self.quota, residuals)? {
                self.best.offer(&rfsa.automaton, &rfsa.origin);
            }
        }
        Ok(())
    }

    /// Offers the DFA and the RFSA, and returns the table.
    fn residuals(
        &mut self,
        direction: Direction,
        dfa: Dfa,
        quota: u64,
        budget: &mut Budget,
    ) -> Result<Option<AtomTable>, Stop> {
        let forward = direction == Direction::Forward;

        self.pending = Some((direction, dfa.clone()));
        if self.best.has_use_for(dfa.state_count()) {
            self.best.offer(
                &direction.orient(Nfa::from(&dfa)),
                &if forward { Origin::Residuals(dfa.access_words().1) } else { Origin::Fresh },
            );
        }
        self.best.offer_polished(self.best.nfa().clone(), self.best.outcome.origin.clone(), budget)?;
        let Some((atom_table, rfsa)) =
            budget.attempt(quota, |budget| AtomTable::new(direction, dfa.clone(), budget))?
        else {
            if let Some(rfsa) = budget.attempt(quotas::STEP, |budget| by_inclusions(&dfa, None, budget))? {
                self.best.offer(
                    &direction.orient(rfsa.automaton),
                    &if forward { rfsa.origin } else { Origin::Fresh },
                );
            }
            // Another attempt costs seconds, which a result this close to its bound cannot repay.
            if self.best.states() <= self.best.bound() + self.best.bound() / quotas::CLOSE_ENOUGH {
                self.pending = None;
            }
            return Ok(None);
        };
        self.pending.take_if(|_| !forward);
        if self.best.has_use_for(rfsa.state_count()) {
            let origin = if forward {
                Origin::Fresh
            } else {
                Origin::Residuals(atom_table.word_table.prefixes.clone())
            };
            self.best.offer_polished(rfsa, origin, budget)?;
        }
        Ok(Some(atom_table))
    }

    /// The input's own states as generators on sampled words, and fooling sets.
    fn without_atoms(&mut self, budget: &mut Budget) -> Result<(), End> {
        let record = self.search.record && *self.best.nfa() == self.certified;
        let end = budget.spent() + quotas::DROPPING_UNIONS;
        let states = self.best.states();
        let mut rewrites = Vec::new();
        let mut current = self.best.nfa().clone();
        let mut direction = Direction::Forward;
        let mut idle = 0;
        while idle < 2 && budget.spent() < end {
            let orient = |nfa: &Nfa| direction.orient(nfa.clone());
            idle += 1;
            let dropped =
                budget.attempt(quotas::STEP, |budget| drop_unions(&orient(&current), record, budget))?;
            if let Some((smaller, step)) =
                dropped.filter(|(smaller, _)| smaller.state_count() < current.state_count())
            {
                let quotient = budget
                    .within(quotas::STEP, |budget| record_simulation(&orient(&smaller), record, budget))
                    .0;
                if record {
                    rewrites.push(Rewrite { direction, ..step });
                    rewrites.extend_from_slice(quotient.steps());
                }
                current = quotient.into_automaton();
                if self.best.offer(&current, &Origin::Fresh) {
                    self.rewrites.append(&mut rewrites);
                }
                idle = 1;
            }
            direction = direction.opposite();
        }
        if self.best.bound() == 0 || self.best.states() < states {
            self.prove_by_own_words(budget);
        }
        let word_table =
            budget.attempt(quotas::STEP, |budget| WordTable::sampled(self.best.nfa(), budget))?;
        let Some(word_table) = word_table else { return Ok(()) };
        self.prove_greedily(&word_table, budget)?;
        self.prove(&word_table, budget).map(drop)
    }
}

/// The minimal DFA of one direction: that with fewer states, where the second comes cheaply.
fn smaller_dfa(nfa: &Nfa, budget: &mut Budget) -> Result<(Direction, Dfa), Stop> {
    let (direction, dfa) = either_minimal_dfa(nfa, budget)?;
    let quota = quotas::SECOND_DFA + quotas::SECOND_DFA_PER_TRANSITION * dfa.graph().edge_count() as u64;
    Ok(match budget.attempt(quota, |budget| Race::from_dfa(&dfa).finish(budget))? {
        Some((_, other)) if other.state_count() < dfa.state_count() => (direction.opposite(), other),
        _ => (direction, dfa),
    })
}
