//! The steps on a table: bounds, families to start from, and the rounds of local search.

use succinct_core::{Budget, Stop};

use super::annealing;
use super::bounds::cell_search::CellSearch;
use super::bounds::{fooling, pumping, sums};
use super::local_search::moves::FamilySearch;
use super::small_tables::SmallTable;
use super::starts::complement::{Complement, Plan};
use super::steps::{End, Run};
use super::tables::atom_table::{AtomTable, Rectangles};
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

/// The rounds of local search since its last gain, and their work.
#[derive(Clone, Copy, Default)]
struct Idle {
    rounds: u64,
    work: u64,
    /// Rounds that have gained once are given twice as long.
    has_gained: bool,
}

impl Idle {
    fn exceeds(self, patience: u64, times: u64) -> bool {
        self.rounds / times >= quotas::IDLE_ROUNDS
            || (self.work / times) >> u8::from(self.has_gained) >= patience
    }
}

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
        let complement = table.as_ref().and_then(|table| Complement::new(atom_table, table));
        let mut codes = vec![Plan::CodedRows, Plan::CodedColumns];
        if let Some(complement) = &complement {
            self.start_from_plans(atom_table, complement, complement.cycles(), &mut searches, budget)?;
            // Where annealing can start now, it often makes the codes needless.
            if self.best.states() > annealing::MAX_STATES {
                self.start_from_plans(atom_table, complement, codes.drain(..), &mut searches, budget)?;
            }
            self.proceed(budget)?;
        }
        // In the large table of a complement, cells are slow to search, and neither prove nor cover much.
        let skips_cells = complement.is_some()
            && self.best.states() <= annealing::MAX_STATES
            && atom_table.word_table.grid.cells.len() > quotas::COMPLEMENT_CELLS;
        let cell_search = if skips_cells { None } else { self.prove(&atom_table.word_table, budget)? };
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
        self.proceed(budget)?;
        let mut small = if table.is_some() { self.free_of_charge(budget, Self::small_table)? } else { None };
        if let Some(own) = small.as_mut().filter(|own| own.suits_annealing(self.best.states())) {
            while own.is_young() {
                self.small_round(own, budget)?;
            }
            if self.best.states() > quotas::ANNEALING_ALONE && !self.search.is_of_a_layer {
                self.free_of_charge(budget, |run, budget| {
                    complement.iter().try_for_each(|own| {
                        run.start_from_plans(atom_table, own, codes.clone(), &mut searches, budget)
                    })?;
                    run.start_from_rectangles(atom_table, cell_search.as_ref(), &mut searches, budget)
                })?;
            }
        } else {
            complement.iter().try_for_each(|own| {
                self.start_from_plans(atom_table, own, codes.clone(), &mut searches, budget)
            })?;
            self.start_from_rectangles(atom_table, cell_search.as_ref(), &mut searches, budget)?;
        }
        self.rounds(atom_table, searches, cell_search, small, budget)
    }

    fn start_from_rectangles<'s>(
        &mut self,
        atom_table: &'s AtomTable,
        cell_search: Option<&CellSearch>,
        searches: &mut Vec<FamilySearch<'s>>,
        budget: &mut Budget,
    ) -> Result<(), End> {
        for start in STARTS {
            self.proceed(budget)?;
            let current = atom_table.orient(self.best.nfa().clone());
            let sets = budget.attempt(quotas::STEP, |budget| match start {
                Start::Lines => atom_table.lines(budget).map(Some),
                Start::Rectangles { wide } => Ok(cell_search.map(|cell_search| {
                    atom_table.rectangles(&cell_search.reduced, cell_search.cliques(), wide)
                })),
                Start::Columns => atom_table
                    .columns(budget)
                    .map(|sets| Some(sets).filter(|sets| sets.len() <= current.state_count())),
                Start::OwnStates { least: true } => atom_table.least_sets(&current, budget).map(Some),
                Start::OwnStates { least: false } => atom_table.greatest_sets(&current, budget).map(Some),
            })?;
            searches.extend(self.start_from(atom_table, sets.flatten(), budget)?);
            keep_the_two_best(searches);
        }
        Ok(())
    }

    /// Takes turns between the local search on families and the steps for a small table. The turns do not depend on
    /// the effort, which only says when they end.
    fn rounds<'s>(
        &mut self,
        atom_table: &'s AtomTable,
        mut searches: Vec<FamilySearch<'s>>,
        mut cell_search: Option<CellSearch>,
        mut small: Option<SmallTable>,
        budget: &mut Budget,
    ) -> Result<(), End> {
        let mut idle = Idle::default();
        loop {
            self.proceed(budget)?;
            let anneals = small.as_ref().is_some_and(|small| small.suits_annealing(self.best.states()));
            // Where annealing can take over, the families get only a short turn.
            let has_had_its_turn = self.best.states() <= quotas::ANNEALING_ALONE
                || searches.is_empty()
                || idle.work >= quotas::SHORT_TURN;
            let is_stuck = anneals && has_had_its_turn || idle.exceeds(self.patience(), 1);
            if let Some(own) = small.as_mut().filter(|_| is_stuck) {
                if own.idle_work() / self.search.persistence() > quotas::SMALL_PATIENCE * self.patience() {
                    return Ok(());
                }
                let has_work = self.small_round(own, budget)?;
                if let Some(glued) = self.search_layers(own, budget)? {
                    let sets = budget.attempt(quotas::SLICE, |budget| {
                        atom_table.greatest_sets(&atom_table.orient(glued), budget)
                    })?;
                    searches.extend(self.start_within(atom_table, sets, [quotas::SLICE; 2], budget)?);
                }
                small.take_if(|_| !has_work);
                continue;
            }
            if idle.exceeds(self.patience(), self.search.persistence()) {
                return Ok(());
            }
            let (before, start) = ((self.best.states(), self.best.bound()), budget.spent());
            self.family_round(atom_table, &mut searches, cell_search.as_mut(), idle.rounds, budget)?;
            idle = match before == (self.best.states(), self.best.bound()) {
                true => Idle { rounds: idle.rounds + 1, work: idle.work + budget.spent() - start, ..idle },
                false => Idle { has_gained: true, ..Idle::default() },
            };
        }
    }

    /// Local search on the families, and by turns on the cells or on a shaken family.
    fn family_round<'s>(
        &mut self,
        atom_table: &'s AtomTable,
        searches: &mut Vec<FamilySearch<'s>>,
        cell_search: Option<&mut CellSearch>,
        turn: u64,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        let before = self.best.states();
        self.advance_families(searches, budget)?;
        if let Some(cell_search) = cell_search.filter(|_| turn % 2 == 1) {
            self.improve(cell_search, &atom_table.word_table, self.slice() / 2, budget)?;
            // The cover has changed, and its repair may lead somewhere new.
            let sets = atom_table.rectangles(&cell_search.reduced, cell_search.cliques(), self.rng.bool());
            if sets.len() < self.best.states() {
                searches.extend(self.start_from(atom_table, Some(sets), budget)?);
            }
        }
        // A family that is stuck loses a third of its members, and its repair finds others.
        if self.best.states() == before && turn.is_multiple_of(2) {
            let sets = searches.first_mut().map(|leader| leader.some_sets(quotas::SHAKE));
            searches.extend(self.start_within(atom_table, sets, [self.slice(); 2], budget)?);
        }
        Ok(())
    }

    /// Starts from cycles or from codes, which suit a complement.
    fn start_from_plans<'s>(
        &mut self,
        atom_table: &'s AtomTable,
        complement: &Complement,
        plans: impl IntoIterator<Item = Plan>,
        searches: &mut Vec<FamilySearch<'s>>,
        budget: &mut Budget,
    ) -> Result<(), End> {
        for plan in plans {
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
