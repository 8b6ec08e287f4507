//! The order of the steps, and the quota of each.

use fastrand::Rng;

use succinct_core::{Budget, Dfa, Nfa, Stop};
use succinct_minimize::kernel::{Race, Rewrite, record_bisimulation, record_simulation};
use succinct_minimize::{Direction, either_minimal_dfa};

use super::exact::Given;
use super::incumbent::Incumbent;
use super::pieces::Pieces;
use super::side::{Evidence, Sets, Side};
use super::walk::Walk;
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
                && let Some(side) = self.residuals(direction, dfa, quota, budget)?
            {
                return Ok(Some(self.with_atoms(&side, budget)));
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
    ) -> Result<Option<Side>, Stop> {
        let forward = direction == Direction::Forward;
        let orient = |nfa: Nfa| if forward { nfa } else { nfa.reverse() };
        if dfa.state_count() <= self.best.states() {
            self.best.offer(
                &orient(Nfa::from(&dfa)),
                &if forward { Origin::Residuals(dfa.access_words().1) } else { Origin::Fresh },
            );
        }
        self.best.offer_polished(self.best.nfa().clone(), self.best.outcome.origin.clone(), budget)?;
        let Some((side, rfsa)) = budget.attempt(quota, |budget| Side::new(direction, dfa.clone(), budget))?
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
                if forward { Origin::Fresh } else { Origin::Residuals(side.evidence.prefixes.clone()) };
            self.best.offer_polished(rfsa, origin, budget)?;
        }
        Ok(Some(side))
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

    /// Seeks a large fooling set. Returns the pieces, which also hold a cover.
    fn prove(&mut self, evidence: &Evidence, budget: &mut Budget) -> Result<Option<Pieces>, Ended> {
        budget.enter("seeking a fooling set");
        let greedy = budget.attempt(quotas::STEP, |budget| fooling::greedy(&evidence.grid, budget))?;
        self.best.prove(evidence.proof(&greedy.unwrap_or_default()));
        self.proceed(budget)?;
        let Some(mut pieces) = budget.attempt(quotas::STEP, |budget| Pieces::new(&evidence.grid, budget))?
        else {
            return Ok(None);
        };
        self.improve(&mut pieces, evidence, 2 * quotas::SLICE, budget)?;
        Ok(Some(pieces))
    }

    fn improve(
        &mut self,
        pieces: &mut Pieces,
        evidence: &Evidence,
        work: u64,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let outcome = budget.attempt(work, |budget| pieces.improve(&mut self.rng, budget));
        self.best.prove(evidence.proof(&pieces.fooling()));
        outcome.map(drop)
    }

    fn with_atoms(&mut self, side: &Side, budget: &mut Budget) -> Result<(), Ended> {
        let mut pieces = self.prove(&side.evidence, budget)?;
        let mut walks: Vec<Walk> = Vec::new();
        for start in STARTS {
            self.proceed(budget)?;
            let current = side.orient(self.best.nfa().clone());
            let sets = budget.attempt(quotas::STEP, |budget| match start {
                Start::Lines => side.lines(budget).map(Some),
                Start::Rectangles { wide } => {
                    Ok(pieces.as_ref().map(|pieces| side.rectangles(&pieces.kernel, pieces.cliques(), wide)))
                }
                Start::Columns => side
                    .columns(budget)
                    .map(|sets| Some(sets).filter(|sets| sets.len() <= current.state_count())),
                Start::OwnStates { least: true } => side.least_sets(&current, budget).map(Some),
                Start::OwnStates { least: false } => side.greatest_sets(&current, budget).map(Some),
            })?;
            walks.extend(self.start_from(side, sets.flatten(), budget)?);
            walks.sort_by_key(Walk::len);
            walks.truncate(2);
        }

        let fooling = pieces.as_ref().map(Pieces::fooling).unwrap_or_default();
        let (mut idle, mut unsolved) = (0, 0);
        while idle < quotas::IDLE_ROUNDS {
            self.proceed(budget)?;
            let before = (self.best.states(), self.best.bound());
            self.walk(&mut walks, budget)?;
            if self.best.states() > self.best.bound() && self.best.states() != unsolved {
                unsolved = self.best.states();
                let sets = exact::family(
                    side,
                    unsolved - 1,
                    Given::Fooling(&fooling),
                    quotas::SAT_CONFLICTS,
                    budget,
                )?;
                walks.extend(self.start_from(side, sets, budget)?);
            }
            if let Some(pieces) = pieces.as_mut().filter(|_| idle % 2 == 1) {
                self.improve(pieces, &side.evidence, quotas::SLICE / 2, budget)?;
                // The cover has changed, and its repair may lead somewhere new.
                let sets = side.rectangles(&pieces.kernel, pieces.cliques(), self.rng.bool());
                if sets.len() < self.best.states() {
                    walks.extend(self.start_from(side, Some(sets), budget)?);
                }
            }
            idle = if before == (self.best.states(), self.best.bound()) { idle + 1 } else { 0 };
        }
        Ok(())
    }

    /// One slice of local search on the two best families, side by side.
    fn walk(&mut self, walks: &mut Vec<Walk>, budget: &mut Budget) -> Result<(), Stop> {
        walks.sort_by_key(Walk::len);
        let restarted = walks.len() > 2;
        let Some(leader) = walks.first().map(Walk::len) else { return Ok(()) };
        // A family that is stuck behind gives way to a new one, or to a copy of the leader.
        let mut rank = 0..;
        walks.retain(|walk| {
            rank.next() == Some(0) || !walk.stalled || walk.len() <= leader + leader / 32 && !restarted
        });
        if walks.len() < 2 {
            let copy = walks[0].fork();
            walks.push(copy);
        }
        walks.truncate(2);
        let (goal, (first, second)) = (self.best.bound(), walks.split_at_mut(1));
        let outcomes = budget.join(
            u64::MAX,
            |budget| first[0].advance(quotas::SLICE, goal, budget),
            |budget| second[0].advance(quotas::SLICE, goal, budget),
        );
        // A walk that was stopped may be in the middle of a move.
        outcomes.0.and(outcomes.1)?;
        walks.iter().try_for_each(|walk| self.offer(walk, budget))
    }

    fn offer(&mut self, walk: &Walk, budget: &mut Budget) -> Result<(), Stop> {
        if walk.len() < self.best.states() { self.best.offer_guess(walk.to_nfa(), budget) } else { Ok(()) }
    }

    /// Repairs a family, thins it and offers it.
    fn start_from<'s>(
        &mut self,
        side: &'s Side,
        sets: Option<Sets>,
        budget: &mut Budget,
    ) -> Result<Option<Walk<'s>>, Stop> {
        let limit = self.best.states() + (self.best.states() / 4).max(40);
        let Some(sets) = sets.filter(|sets| sets.len() <= limit) else { return Ok(None) };
        let seed = self.rng.u64(..);
        let Some(Some(mut walk)) =
            budget.attempt(self.quota, |budget| Walk::new(side, sets, limit, seed, budget))?
        else {
            return Ok(None);
        };
        walk.thin(quotas::SLICE, budget)?;
        self.offer(&walk, budget)?;
        Ok(Some(walk))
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
