//! The order of the steps, and the quota of each.

use fastrand::Rng;

use succinct_core::{Budget, Dfa, Nfa, Stop};
use succinct_minimize::kernel::{Race, Rewrite, record_bisimulation, record_simulation};
use succinct_minimize::{Direction, either_minimal_dfa};

use super::atom_table::{AtomTable, Evidence, Sets};
use super::cell_search::CellSearch;
use super::exact::Given;
use super::family_search::FamilySearch;
use super::incumbent::Incumbent;
use super::{Search, exact, fooling, sample};
use crate::outcome::Certificate;
use crate::quotas;
use crate::residuals::by_inclusions;
use crate::{Origin, Outcome, RightInverse};

/// Why the search ends: `None` if there is nothing left to gain.
type Ended = Option<Stop>;

/// The families of rectangles that local search starts from, in the order tried.
#[derive(Clone, Copy)]
enum Start {
    Lines,
    Rectangles { wide: bool },
    Columns,
    OwnStates { least: bool },
}

const STARTS: [Start; 6] = [
    Start::Lines,
    Start::Rectangles { wide: true },
    Start::Rectangles { wide: false },
    Start::Columns,
    Start::OwnStates { least: true },
    Start::OwnStates { least: false },
];

struct Run<'a> {
    best: Incumbent,
    search: &'a Search,
    /// The work spent before the effort starts to count.
    start: u64,
    /// A step's quota, with room for the passes over a large input that take near linear time.
    quota: u64,
    rng: Rng,
    /// The steps from the input to `certified`. Whatever comes after that is found by way of a DFA.
    rewrites: Vec<Rewrite>,
    certified: Nfa,
}

pub(super) fn run(nfa: &Nfa, search: &Search, budget: &mut Budget) -> Outcome<Nfa> {
    let (trimmed, image) = nfa.trim();
    let certified = trimmed.clone();
    let best = Incumbent::new(trimmed, Origin::Merged(image), search.class_sizes(nfa.class_count()));
    let quota = quotas::STEP
        + (quotas::STEP_PER_TRANSITION * nfa.graph().edge_count() as u64).min(quotas::STEP_GROWTH);
    let mut run =
        Run { best, search, start: 0, quota, rng: Rng::with_seed(0), rewrites: Vec::new(), certified };
    let stop = match run.all(nfa, budget).err().flatten() {
        _ if run.best.bound() >= run.best.states().min(search.ceiling) => None,
        // The steps ran out, and one of them was skipped for want of memory.
        None if budget.was_short_of_memory() => Some(Stop::Memory),
        stop => stop,
    };
    let certificate = Certificate { rewrites: run.rewrites, ..Certificate::default() };
    Outcome { stop, certificate, ..run.best.outcome }
}

impl Run<'_> {
    /// Whether another step may start.
    fn proceed(&self, budget: &mut Budget) -> Result<(), Ended> {
        if self.best.bound() >= self.best.states().min(self.search.ceiling) {
            return Err(None);
        }
        budget.spend(1)?;
        if self.search.allows(budget.spent() - self.start) { Ok(()) } else { Err(Some(Stop::Effort)) }
    }

    fn all(&mut self, input: &Nfa, budget: &mut Budget) -> Result<(), Ended> {
        let quota = self.quota;
        // A deterministic input is its own DFA, which is all that a checker needs.
        let record = self.search.record && !input.is_deterministic();
        for reduce in [record_simulation, record_bisimulation] {
            let (quotient, stop) = budget.within(quota, |budget| reduce(input, record, budget));
            self.best.offer(quotient.automaton(), &Origin::Merged(quotient.image().to_vec()));
            if record && self.best.nfa() == quotient.automaton() {
                self.rewrites = quotient.steps().to_vec();
                self.certified = quotient.into_automaton();
            }
            if stop != Some(Stop::Effort) {
                break;
            }
        }
        self.start = budget.spent();
        let mut is_first = true;
        let round = |quota: u64, budget: &mut Budget| {
            if let Err(ended) = self.proceed(budget) {
                return Ok(Some(Err(ended)));
            }
            let source = if input.is_deterministic() { input } else { self.best.nfa() };
            if let Some((direction, dfa)) = budget.attempt(quota, |budget| smaller_dfa(source, budget))?
                && let Some(atom_table) = self.residuals(direction, dfa, quota, budget)?
            {
                return Ok(Some(self.with_atoms(&atom_table, budget)));
            }
            if std::mem::take(&mut is_first)
                && let Err(ended) = self.without_atoms(budget)
            {
                return Ok(Some(Err(ended)));
            }
            Ok(budget.was_short_of_memory().then_some(Ok(())))
        };
        budget.race(quota, |quota| quota.saturating_mul(2), round)?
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
        let orient = |nfa: Nfa| if forward { nfa } else { nfa.reverse() };
        if dfa.state_count() <= self.best.states() {
            self.best.offer(
                &orient(Nfa::from(&dfa)),
                &if forward { Origin::Residuals(dfa.access_words().1) } else { Origin::Fresh },
            );
        }
        self.best.offer_polished(self.best.nfa().clone(), self.best.outcome.origin.clone(), budget)?;
        let Some((atom_table, rfsa)) =
            budget.attempt(quota, |budget| AtomTable::new(direction, dfa.clone(), budget))?
        else {
            if let Some(rfsa) = budget
                .attempt(quotas::STEP, |budget| by_inclusions(&dfa, RightInverse::Simplified, budget))?
            {
                self.best.offer(&orient(rfsa.automaton), &if forward { rfsa.origin } else { Origin::Fresh });
            }
            return Ok(None);
        };
        if rfsa.state_count() <= self.best.states() {
            let origin =
                if forward { Origin::Fresh } else { Origin::Residuals(atom_table.evidence.prefixes.clone()) };
            self.best.offer_polished(rfsa, origin, budget)?;
        }
        Ok(Some(atom_table))
    }

    /// The input's own states as generators, and a fooling set, both on sampled words.
    fn without_atoms(&mut self, budget: &mut Budget) -> Result<(), Ended> {
        let record = self.search.record && *self.best.nfa() == self.certified;
        let end = budget.spent() + 2 * quotas::STEP;
        let mut current = self.best.nfa().clone();
        let mut backward = false;
        let mut idle = 0;
        while idle < 2 && budget.spent() < end {
            let orient = |nfa: &Nfa| if backward { nfa.reverse() } else { nfa.clone() };
            idle += 1;
            let dropped = budget
                .attempt(quotas::STEP, |budget| sample::drop_unions(&orient(&current), record, budget))?;
            if let Some((smaller, step)) =
                dropped.filter(|(smaller, _)| smaller.state_count() < current.state_count())
            {
                let quotient = budget
                    .within(quotas::STEP, |budget| record_simulation(&orient(&smaller), record, budget))
                    .0;
                if record {
                    self.rewrites.push(Rewrite { backward, ..step });
                    self.rewrites.extend_from_slice(quotient.steps());
                }
                current = quotient.into_automaton();
                self.best.offer(&current, &Origin::Fresh);
                idle = 1;
            }
            backward = !backward;
        }
        let evidence = budget.attempt(quotas::STEP, |budget| Evidence::sampled(self.best.nfa(), budget))?;
        evidence.map_or(Ok(()), |evidence| self.prove(&evidence, budget).map(drop))
    }

    /// Seeks a large fooling set. Returns its search, which also holds a cover.
    fn prove(&mut self, evidence: &Evidence, budget: &mut Budget) -> Result<Option<CellSearch>, Ended> {
        budget.enter("seeking a fooling set");
        let greedy = budget.attempt(quotas::STEP, |budget| fooling::greedy(&evidence.grid, budget))?;
        self.best.prove(evidence.proof(&greedy.unwrap_or_default()));
        self.proceed(budget)?;
        let Some(mut cell_search) =
            budget.attempt(quotas::STEP, |budget| CellSearch::new(&evidence.grid, budget))?
        else {
            return Ok(None);
        };
        self.improve(&mut cell_search, evidence, 2 * quotas::SLICE, budget)?;
        Ok(Some(cell_search))
    }

    fn improve(
        &mut self,
        cell_search: &mut CellSearch,
        evidence: &Evidence,
        work: u64,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let outcome = budget.attempt(work, |budget| cell_search.improve(&mut self.rng, budget));
        self.best.prove(evidence.proof(&cell_search.fooling()));
        outcome.map(drop)
    }

    fn with_atoms(&mut self, atom_table: &AtomTable, budget: &mut Budget) -> Result<(), Ended> {
        let mut cell_search = self.prove(&atom_table.evidence, budget)?;
        let mut searches: Vec<FamilySearch> = Vec::new();
        for start in STARTS {
            self.proceed(budget)?;
            let current = atom_table.orient(self.best.nfa().clone());
            let sets = budget.attempt(quotas::STEP, |budget| match start {
                Start::Lines => atom_table.lines(budget).map(Some),
                Start::Rectangles { wide } => Ok(cell_search.as_ref().map(|cell_search| {
                    atom_table.rectangles(&cell_search.reduced, cell_search.cliques(), wide)
                })),
                Start::Columns => atom_table
                    .columns(budget)
                    .map(|sets| Some(sets).filter(|sets| sets.len() <= current.state_count())),
                Start::OwnStates { least: true } => atom_table.least_sets(&current, budget).map(Some),
                Start::OwnStates { least: false } => atom_table.greatest_sets(&current, budget).map(Some),
            })?;
            searches.extend(self.start_from(atom_table, sets.flatten(), budget)?);
            searches.sort_by_key(FamilySearch::len);
            searches.truncate(2);
        }

        let fooling = cell_search.as_ref().map(CellSearch::fooling).unwrap_or_default();
        let mut idle = 0;
        let mut unsolved = 0;
        while idle < quotas::IDLE_ROUNDS {
            self.proceed(budget)?;
            let before = (self.best.states(), self.best.bound());
            self.advance_families(&mut searches, budget)?;
            if self.best.states() > self.best.bound() && self.best.states() != unsolved {
                unsolved = self.best.states();
                let sets = exact::family(
                    atom_table,
                    unsolved - 1,
                    Given::Fooling(&fooling),
                    quotas::SAT_CONFLICTS,
                    budget,
                )?;
                searches.extend(self.start_from(atom_table, sets, budget)?);
            }
            if let Some(cell_search) = cell_search.as_mut().filter(|_| idle % 2 == 1) {
                self.improve(cell_search, &atom_table.evidence, quotas::SLICE / 2, budget)?;
                // The cover has changed, and its repair may lead somewhere new.
                let sets =
                    atom_table.rectangles(&cell_search.reduced, cell_search.cliques(), self.rng.bool());
                if sets.len() < self.best.states() {
                    searches.extend(self.start_from(atom_table, Some(sets), budget)?);
                }
            }
            idle = if before == (self.best.states(), self.best.bound()) { idle + 1 } else { 0 };
        }
        Ok(())
    }

    /// One slice of local search on the two best families, side by side.
    fn advance_families(
        &mut self,
        searches: &mut Vec<FamilySearch>,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        searches.sort_by_key(FamilySearch::len);
        let restarted = searches.len() > 2;
        let Some(leader) = searches.first().map(FamilySearch::len) else { return Ok(()) };
        // A family that is stuck behind gives way to a new one, or to a copy of the leader.
        let mut rank = 0..;
        searches.retain(|family_search| {
            rank.next() == Some(0)
                || !family_search.stalled
                || family_search.len() <= leader + leader / 32 && !restarted
        });
        if searches.len() < 2 {
            let copy = searches[0].fork();
            searches.push(copy);
        }
        searches.truncate(2);
        let (goal, (first, second)) = (self.best.bound(), searches.split_at_mut(1));
        let outcomes = budget.join(
            u64::MAX,
            |budget| first[0].advance(quotas::SLICE, goal, budget),
            |budget| second[0].advance(quotas::SLICE, goal, budget),
        );
        // A search that was stopped may be in the middle of a move.
        outcomes.0.and(outcomes.1)?;
        searches.iter().try_for_each(|family_search| self.offer(family_search, budget))
    }

    fn offer(&mut self, family_search: &FamilySearch, budget: &mut Budget) -> Result<(), Stop> {
        if family_search.len() < self.best.states() {
            self.best.offer_guess(family_search.to_nfa(), budget)
        } else {
            Ok(())
        }
    }

    /// Repairs a family, thins it and offers it.
    fn start_from<'s>(
        &mut self,
        atom_table: &'s AtomTable,
        sets: Option<Sets>,
        budget: &mut Budget,
    ) -> Result<Option<FamilySearch<'s>>, Stop> {
        let limit = self.best.states() + (self.best.states() / 4).max(40);
        let Some(sets) = sets.filter(|sets| sets.len() <= limit) else { return Ok(None) };
        let seed = self.rng.u64(..);
        let Some(Some(mut family_search)) =
            budget.attempt(self.quota, |budget| FamilySearch::new(atom_table, sets, limit, seed, budget))?
        else {
            return Ok(None);
        };
        family_search.thin(quotas::SLICE, budget)?;
        self.offer(&family_search, budget)?;
        Ok(Some(family_search))
    }
}

/// The minimal DFA of one direction: that with fewer states, where the second comes cheaply.
fn smaller_dfa(nfa: &Nfa, budget: &mut Budget) -> Result<(Direction, Dfa), Stop> {
    let (direction, dfa) = either_minimal_dfa(nfa, budget)?;
    let quota = quotas::SECOND_DFA + quotas::SECOND_DFA_PER_TRANSITION * dfa.graph().edge_count() as u64;
    Ok(match budget.attempt(quota, |budget| Race::from_dfa(&dfa).finish(budget))? {
        Some((_, other)) if other.state_count() < dfa.state_count() => {
            (if direction == Direction::Forward { Direction::Backward } else { Direction::Forward }, other)
        }
        _ => (direction, dfa),
    })
}
