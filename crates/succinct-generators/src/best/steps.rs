//! The order of the steps, and the quota of each.

use fastrand::Rng;
use succinct_core::kernel::{BitMatrix, Table, sets};
use succinct_core::{Budget, Dfa, Nfa, Stop};
use succinct_minimize::kernel::Race;
use succinct_minimize::{Direction, either_minimal_dfa, reduce_by_bisimulation, reduce_by_simulation};

use super::cells::Kernel;
use super::fooling::{self, IndependentSet};
use super::grid::{Cell, Grid};
use super::incumbent::Incumbent;
use super::side::{Evidence, Sets, Side};
use super::walk::Walk;
use super::{Search, cliques, exact, sample};
use crate::residuals::by_inclusions;
use crate::{Origin, Outcome, RightInverse};

/// The quota of a step that others depend on, and of one slice of a local search.
const STEP: u64 = 400_000_000;
const SLICE: u64 = 50_000_000;

/// Why the search ends: `None` if there is nothing left to gain.
type Ended = Option<Stop>;

struct Run<'a> {
    best: Incumbent,
    search: &'a Search,
    start: u64,
    rng: Rng,
}

pub(super) fn run(nfa: &Nfa, search: &Search, budget: &mut Budget) -> Outcome<Nfa> {
    let (trimmed, image) = nfa.trim();
    let best = Incumbent::new(trimmed, Origin::Merged(image), search.class_sizes(nfa.class_count()));
    let mut run = Run { best, search, start: budget.spent(), rng: Rng::with_seed(0) };
    let stop = run.all(nfa, budget).err().flatten().filter(|_| run.best.states() > run.best.bound());
    Outcome { stop, ..run.best.outcome }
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
        // Large inputs get room for the passes that take near linear time.
        let quota = STEP + 1000 * input.graph().edge_count() as u64;
        let (quotient, stop) = budget.within(quota, |budget| reduce_by_simulation(input, budget));
        self.best.offer(quotient.automaton(), &Origin::Merged(quotient.image().to_vec()));
        if stop == Some(Stop::Effort) {
            let quotient = budget.within(quota, |budget| reduce_by_bisimulation(input, budget)).0;
            self.best.offer(quotient.automaton(), &Origin::Merged(quotient.image().to_vec()));
        }
        self.start += (budget.spent() - self.start).saturating_sub(STEP / 4);
        self.proceed(budget)?;
        let source = if input.is_deterministic() { input } else { self.best.nfa() };
        let determinized = budget.within(quota, |budget| smaller_dfa(source, budget));
        let side = match determinized {
            Ok((direction, dfa)) => self.residuals(direction, dfa, quota, budget)?,
            Err(_) => None,
        };
        budget.spend(1)?;
        match side {
            Some(side) => self.with_atoms(&side, budget),
            None => self.without_atoms(budget),
        }
    }

    /// Offers the DFA and its RFSA, and returns the table.
    fn residuals(&mut self, direction: Direction, dfa: Dfa, quota: u64, budget: &mut Budget) -> Result<Option<Side>, Stop> {
        let forward = direction == Direction::Forward;
        let orient = |nfa: Nfa| if forward { nfa } else { nfa.reverse() };
        if dfa.state_count() <= self.best.states() {
            self.best.offer(&orient(Nfa::from(&dfa)), &if forward { Origin::Residuals(dfa.access_words().1) } else { Origin::Fresh });
        }
        let Some((side, rfsa)) = budget.attempt(quota, |budget| Side::new(direction, dfa.clone(), budget))? else {
            if let Some(rfsa) = budget.attempt(STEP, |budget| by_inclusions(&dfa, RightInverse::Simplified, budget))? {
                self.best.offer(&orient(rfsa.automaton), &if forward { rfsa.origin } else { Origin::Fresh });
            }
            return Ok(None);
        };
        let origin = if forward { Origin::Fresh } else { Origin::Residuals(side.evidence.prefixes.clone()) };
        self.best.offer_polished(self.best.nfa().clone(), self.best.outcome.origin.clone(), budget)?;
        if rfsa.state_count() <= self.best.states() {
            self.best.offer_polished(rfsa, origin, budget)?;
        }
        Ok(Some(side))
    }

    fn without_atoms(&mut self, budget: &mut Budget) -> Result<(), Ended> {
        let (mut idle, mut reversed) = (0, false);
        while idle < 2 && self.search.allows((budget.spent() - self.start) / 2) {
            let orient = |nfa: &Nfa| if reversed { nfa.reverse() } else { nfa.clone() };
            idle += 1;
            let smaller = budget.attempt(STEP, |budget| sample::drop_unions(&orient(self.best.nfa()), budget))?;
            if let Some(smaller) = smaller.filter(|smaller| smaller.state_count() < self.best.states()) {
                let quotient = budget.within(STEP, |budget| reduce_by_simulation(&orient(&smaller), budget)).0;
                self.best.offer(quotient.automaton(), &Origin::Fresh);
                idle = 1;
            }
            reversed = !reversed;
        }
        let evidence = budget.attempt(STEP, |budget| {
            let (table, prefixes, suffixes) = sample::table(self.best.nfa(), budget)?;
            let mut rows = Table::default();
            table.rows().for_each(|row| rows.push_row(sets::from_dense(row)));
            Ok(Evidence { grid: Grid::new(rows, table.columns(), budget)?, prefixes, suffixes, reversed: false })
        })?;
        if let Some(evidence) = evidence {
            self.prove(&evidence, budget)?;
        }
        self.proceed(budget)?;
        // Determinizing was given up, so there is no claim to have tried everything.
        Err(Some(Stop::Effort))
    }

    /// Seeks a large fooling set. Returns the kernel, for the search for covers.
    fn prove(&mut self, evidence: &Evidence, budget: &mut Budget) -> Result<Option<Pieces>, Ended> {
        let greedy = budget.attempt(STEP, |budget| fooling::greedy(&evidence.grid, budget))?;
        self.best.prove(evidence.proof(&greedy.unwrap_or_default()));
        self.proceed(budget)?;
        let Some(mut pieces) = budget.attempt(STEP, |budget| Pieces::new(&evidence.grid, budget))? else { return Ok(None) };
        budget.attempt(2 * SLICE, |budget| pieces.improve(&mut self.rng, budget))?;
        self.best.prove(evidence.proof(&pieces.fooling()));
        if std::env::var("DBG").is_ok() { eprintln!("cells {} kernel {} comps {} fool {} cover {} best {} spent {}M", evidence.grid.cells.len(), pieces.kernel.cells.len(), pieces.parts.len(), pieces.fooling().len(), pieces.cliques().len()+pieces.kernel.settled.len(), self.best.states(), budget.spent()/1000000); }
        Ok(Some(pieces))
    }

    fn with_atoms(&mut self, side: &Side, budget: &mut Budget) -> Result<(), Ended> {
        let mut pieces = self.prove(&side.evidence, budget)?;
        let mut walks: Vec<Walk> = Vec::new();
        for kind in 0..6 {
            self.proceed(budget)?;
            let current = side.orient(self.best.nfa().clone());
            let sets = budget.attempt(STEP, |budget| match (kind, &pieces) {
                (0, _) => side.lines(budget),
                (1, _) => side.columns(budget),
                (2, _) => side.least_sets(&current, budget),
                (3, _) => side.greatest_sets(&current, budget),
                (_, Some(pieces)) => Ok(side.rectangles(&pieces.kernel, pieces.cliques(), kind == 4)),
                (_, None) => Err(Stop::Effort),
            })?;
            let n = sets.as_ref().map(|s| s.len());
            let w = self.start_from(side, sets, budget)?;
            if std::env::var("DBG").is_ok() { eprintln!("kind {kind}: {n:?} -> {:?} best {} spent {}M", w.as_ref().map(|w| w.len()), self.best.states(), budget.spent()/1000000); }
            walks.extend(w);
        }
        walks.sort_by_key(Walk::len);
        walks.truncate(2);
        let mut idle = 0;
        for round in 0.. {
            self.proceed(budget)?;
            let before = (self.best.states(), self.best.bound());
            let steps = 100 * self.best.states();
            let advance = |walk: Option<&mut Walk>, budget: &mut Budget| -> Result<(), Stop> {
                let (Some(walk), start) = (walk, budget.spent()) else { return Ok(()) };
                for _ in 0..steps {
                    if budget.spent() - start > SLICE || walk.len() <= before.1 { break; }
                    walk.step(budget)?;
                }
                Ok(())
            };
            let mut both = walks.iter_mut();
            let (a, b) = (both.next(), both.next());
            let (a, b) = budget.join(u64::MAX, |budget| advance(a, budget), |budget| advance(b, budget));
            a.and(b)?;
            for walk in &walks {
                if walk.len() < self.best.states() {
                    self.best.offer_guess(walk.to_nfa(), budget)?;
                }
            }
            if std::env::var("DBG").is_ok() { eprintln!("round {round}: {:?} best {} bound {} spent {}M", walks.iter().map(|w| w.len()).collect::<Vec<_>>(), self.best.states(), self.best.bound(), budget.spent()/1000000); }
            if round == 0 {
                let fooling = pieces.as_mut().map(|p| p.fooling()).unwrap_or_default();
                while let Some(sets) = exact::family(side, self.best.states() - 1, &fooling, 3000, budget)? {
                    let before = self.best.states();
                    self.start_from(side, Some(sets), budget)?;
                    if self.best.states() == before { break; }
                }
            }
            idle = if before == (self.best.states(), self.best.bound()) { idle + 1 } else { 0 };
            if idle > 100 { break; }
        }
        Ok(())
    }

    fn start_from<'s>(&mut self, side: &'s Side, sets: Option<Sets>, budget: &mut Budget) -> Result<Option<Walk<'s>>, Stop> {
        let limit = self.best.states() + self.best.states() / 4 + 2;
        let Some(sets) = sets.filter(|sets| sets.len() <= limit) else { return Ok(None) };
        let seed = self.rng.u64(..);
        let Some(Some(mut walk)) = budget.attempt(STEP, |budget| Walk::new(side, sets, limit, seed, budget))? else { return Ok(None) };
        let mut pruned = walk.clone();
        if budget.attempt(STEP, |budget| pruned.prune_all(budget))?.is_some() {
            walk = pruned;
        }
        if walk.len() < self.best.states() {
            self.best.offer_guess(walk.to_nfa(), budget)?;
        }
        Ok(Some(walk))
    }
}

/// The minimal DFA of one direction: that with fewer states, where the second comes cheaply.
fn smaller_dfa(nfa: &Nfa, budget: &mut Budget) -> Result<(Direction, Dfa), Stop> {
    let (direction, dfa) = either_minimal_dfa(nfa, budget)?;
    let quota = 1_000_000 + 500 * dfa.graph().edge_count() as u64;
    Ok(match budget.attempt(quota, |budget| Race::from_dfa(&dfa).finish(budget))? {
        Some((_, other)) if other.state_count() < dfa.state_count() => {
            (if direction == Direction::Forward { Direction::Backward } else { Direction::Forward }, other)
        }
        _ => (direction, dfa),
    })
}

struct Part {
    cells: Vec<Cell>,
    graph: BitMatrix,
    independent: IndependentSet,
    cliques: Vec<Vec<usize>>,
}

struct Pieces {
    kernel: Kernel,
    parts: Vec<Part>,
}

impl Pieces {
    fn new(grid: &Grid, budget: &mut Budget) -> Result<Self, Stop> {
        let kernel = Kernel::new(grid, budget)?;
        let edges: usize = kernel.adjacent.rows().map(succinct_core::kernel::bits::count).sum();
        budget.hold(2 * edges)?;
        budget.spend(5 * edges)?;
        let part = |(cells, graph): (Vec<Cell>, BitMatrix)| Part {
            independent: IndependentSet::new(&graph),
            cliques: (0..cells.len()).map(|cell| vec![cell]).collect(),
            cells,
            graph,
        };
        Ok(Self { parts: kernel.components().into_iter().map(part).collect(), kernel })
    }

    fn improve(&mut self, rng: &mut Rng, budget: &mut Budget) -> Result<(), Stop> {
        for _ in 0..100 {
            for part in &mut self.parts {
                cliques::regroup(&part.graph, &mut part.cliques, 4, part.independent.best.len(), rng, budget)?;
                part.independent.improve(40 * part.cells.len(), part.cliques.len(), rng, budget)?;
            }
        }
        Ok(())
    }

    fn fooling(&self) -> Vec<Cell> {
        let found = self.parts.iter().flat_map(|part| part.independent.best.iter().map(|&cell| part.cells[cell]));
        self.kernel.settled.iter().copied().chain(found).collect()
    }

    fn cliques(&self) -> Vec<Vec<Cell>> {
        let cliques = self.parts.iter().flat_map(|part| part.cliques.iter().map(|clique| clique.iter().map(|&cell| part.cells[cell]).collect()));
        cliques.collect()
    }
}
