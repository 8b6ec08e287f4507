//! The steps on a table: bounds, families to start from, and the rounds of local search.

use succinct_core::{Budget, Stop};

use super::bounds::cell_search::CellSearch;
use super::bounds::{fooling, pumping, sums};
use super::local_search::moves::FamilySearch;
use super::local_search::sat::{self, Given, Solved};
use super::starts::complement::Complement;
use super::steps::{End, Run};
use super::tables::atom_table::{AtomTable, Rectangles};
use super::tables::grid::Cell;
use super::tables::residual_table::ResidualTable;
use super::tables::word_table::WordTable;
use crate::quotas;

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

impl Run<'_> {
    /// The work without a gain after which the search counts as finished.
    fn patience(&self) -> u64 {
        (self.best.states() as u64).saturating_pow(2).saturating_mul(quotas::PATIENCE_PER_PAIR)
    }

    fn slice(&self) -> u64 {
        quotas::SLICE.min(self.patience() / quotas::SLICES_OF_PATIENCE)
    }

    pub(super) fn prove_greedily(&mut self, word_table: &WordTable, budget: &mut Budget) -> Result<(), End> {
        budget.enter("seeking a fooling set");
        let greedy = budget.attempt(quotas::STEP, |budget| fooling::greedy(&word_table.grid, budget))?;
        self.best.prove(word_table.proof(&greedy.unwrap_or_default()));
        self.proceed(budget)
    }

    /// Seeks a large fooling set. Returns its search, which also holds a cover.
    pub(super) fn prove(
        &mut self,
        word_table: &WordTable,
        budget: &mut Budget,
    ) -> Result<Option<CellSearch>, End> {
        budget.enter("seeking a fooling set");
        let Some(mut cell_search) =
            budget.attempt(quotas::STEP, |budget| CellSearch::new(&word_table.grid, budget))?
        else {
            return Ok(None);
        };
        self.improve(&mut cell_search, word_table, 2 * self.slice(), budget)?;
        Ok(Some(cell_search))
    }

    fn improve(
        &mut self,
        cell_search: &mut CellSearch,
        word_table: &WordTable,
        work: u64,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let outcome = budget.attempt(work, |budget| cell_search.improve(&mut self.rng, budget));
        self.best.prove(word_table.proof(&cell_search.fooling()));
        outcome.map(drop)
    }

    pub(super) fn with_atoms(&mut self, atom_table: &AtomTable, budget: &mut Budget) -> Result<(), End> {
        self.prove_greedily(&atom_table.word_table, budget)?;
        // It takes linear time, so it comes before the steps that can spend the effort.
        if let Some(bound) =
            budget.attempt(quotas::SLICE, |budget| pumping::bound(atom_table, budget))?.flatten()
        {
            self.best.prove_by(bound);
        }
        let mut searches: Vec<FamilySearch> = Vec::new();
        let table =
            budget.attempt(quotas::SLICE, |budget| ResidualTable::new(&atom_table.atoms, budget))?.flatten();
        if let Some(table) = &table {
            self.start_from_pattern(atom_table, table, &mut searches, budget)?;
            self.proceed(budget)?;
        }
        let cell_search = self.prove(&atom_table.word_table, budget)?;
        let fooling = cell_search.as_ref().map(CellSearch::fooling).unwrap_or_default();
        self.proceed(budget)?;
        if let Some(table) = &table {
            self.best.prove_by(sums::best_bound(
                table,
                &atom_table.word_table,
                &fooling,
                self.slice(),
                budget,
            )?);
        }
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
            keep_the_two_best(&mut searches);
        }

        self.rounds(atom_table, searches, cell_search, &fooling, budget)
    }

    /// Local search on the families and on the cells, until it gains nothing for a while.
    fn rounds<'s>(
        &mut self,
        atom_table: &'s AtomTable,
        mut searches: Vec<FamilySearch<'s>>,
        mut cell_search: Option<CellSearch>,
        fooling: &[Cell],
        budget: &mut Budget,
    ) -> Result<(), End> {
        let mut idle = 0;
        let mut last_gain = budget.spent();
        let mut unsolved = 0;
        let mut factor = 1;
        while idle < quotas::IDLE_ROUNDS && budget.spent() - last_gain < self.patience() * factor {
            self.proceed(budget)?;
            let before = (self.best.states(), self.best.bound());
            self.advance_families(&mut searches, budget)?;
            // The solver is the slower way, so it waits until local search is stuck.
            if self.best.states() == before.0 && self.best.states() != unsolved {
                unsolved = self.best.states();
                let start = budget.spent();
                match sat::family(atom_table, unsolved - 1, Given::Fooling(fooling), budget)? {
                    Solved::Family(sets) => {
                        searches.extend(self.start_from(atom_table, Some(sets), budget)?)
                    }
                    Solved::Impossible => break,
                    Solved::Open => last_gain += budget.spent() - start,
                }
            }
            if let Some(cell_search) = cell_search.as_mut().filter(|_| idle % 2 == 1) {
                self.improve(cell_search, &atom_table.word_table, self.slice() / 2, budget)?;
                // The cover has changed, and its repair may lead somewhere new.
                let sets =
                    atom_table.rectangles(&cell_search.reduced, cell_search.cliques(), self.rng.bool());
                if sets.len() < self.best.states() {
                    searches.extend(self.start_from(atom_table, Some(sets), budget)?);
                }
            }
            // A family that is stuck loses a third of its members, and its repair finds others.
            if self.best.states() == before.0 && idle % 2 == 0 {
                let sets = searches.first_mut().map(|leader| leader.some_sets(quotas::SHAKE));
                searches.extend(self.start_within(atom_table, sets, [self.slice(); 2], budget)?);
            }
            idle += 1;
            if before != (self.best.states(), self.best.bound()) {
                idle = 0;
                // Rounds that have gained once are given longer.
                factor = 2;
                last_gain = budget.spent();
            }
        }
        Ok(())
    }

    /// Starts from cycles and from codes, which suit a complement.
    fn start_from_pattern<'s>(
        &mut self,
        atom_table: &'s AtomTable,
        table: &ResidualTable,
        searches: &mut Vec<FamilySearch<'s>>,
        budget: &mut Budget,
    ) -> Result<(), End> {
        let Some(complement) = Complement::new(atom_table, table) else { return Ok(()) };
        for plan in complement.plans() {
            self.proceed(budget)?;
            let sets =
                budget.attempt(2 * quotas::SLICE, |budget| complement.family(plan, &mut self.rng, budget))?;
            let work = self.slice() / 2;
            searches.extend(self.start_within(atom_table, sets.flatten(), [work; 2], budget)?);
            keep_the_two_best(searches);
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
                || family_search.len() <= leader + leader / quotas::LAG && !restarted
        });
        if searches.len() < 2 {
            let copy = searches[0].fork();
            searches.push(copy);
        }
        searches.truncate(2);
        let goal = self.best.bound();
        let slice = self.slice();
        let (first, second) = searches.split_at_mut(1);
        let outcomes = budget.join(
            u64::MAX,
            |budget| first[0].advance(slice, goal, budget),
            |budget| second[0].advance(slice, goal, budget),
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
        sets: Option<Rectangles>,
        budget: &mut Budget,
    ) -> Result<Option<FamilySearch<'s>>, Stop> {
        self.start_within(atom_table, sets, [self.quota, quotas::SLICE], budget)
    }

    fn start_within<'s>(
        &mut self,
        atom_table: &'s AtomTable,
        sets: Option<Rectangles>,
        [repair, thin]: [u64; 2],
        budget: &mut Budget,
    ) -> Result<Option<FamilySearch<'s>>, Stop> {
        let limit = self.best.states() + (self.best.states() / quotas::START_EXCESS).max(quotas::START_SLACK);
        let Some(sets) = sets.filter(|sets| sets.len() <= limit) else { return Ok(None) };
        let seed = self.rng.u64(..);
        let Some(mut family_search) = budget
            .attempt(repair, |budget| FamilySearch::new(atom_table, sets, limit, seed, budget))?
            .flatten()
        else {
            return Ok(None);
        };
        family_search.thin(thin, budget)?;
        self.offer(&family_search, budget)?;
        Ok(Some(family_search))
    }
}

fn keep_the_two_best(searches: &mut Vec<FamilySearch>) {
    searches.sort_by_key(FamilySearch::len);
    searches.truncate(2);
}
