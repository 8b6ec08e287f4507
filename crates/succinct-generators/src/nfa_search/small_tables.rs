//! The steps for a language whose whole table is small: annealing, cycles, SAT and layers.

use succinct_core::{Budget, Nfa, Stop};
use succinct_minimize::Direction;

use super::annealing::{self, Annealer};
use super::bounds::cycles::{CycleSearch, Rest};
use super::bounds::layers::{self, LayerLanguage};
use super::solving::{Answer, Refuter};
use super::steps::{self, End, Run};
use super::tables::full_table::FullTable;
use crate::bound::{Bound, Layers};
use crate::{Outcome, quotas};

pub(super) struct SmallTable {
    table: FullTable,
    /// Whether most cells are ones, or this is a layer of such a table. Fooling sets are weak there.
    is_like_a_complement: bool,

    /// Forwards and backwards.
    annealers: Option<[Annealer; 2]>,
    cycles: Vec<CycleSearch>,
    refuter: Refuter,
    /// Each layer, with what its last search found.
    layers: Vec<(LayerLanguage, Option<Outcome<Nfa>>)>,
    rounds: u32,
    /// The work of all rounds, and that at which the layers are next searched.
    work: u64,
    layers_due: u64,
    /// The states and the bound after the last gain, and the work until then.
    last_gain: ([usize; 2], u64),
}

impl SmallTable {
    /// The work of the rounds since the last gain.
    pub(super) fn idle_work(&self) -> u64 {
        self.work - self.last_gain.1
    }

    /// Whether its rounds have so far cost less than the other starts would.
    pub(super) fn is_young(&self) -> bool {
        self.work < quotas::YOUNG_ROUNDS
    }

    /// Whether annealing is the better search for NFAs, now that one has so many states.
    pub(super) fn suits_annealing(&self, states: usize) -> bool {
        self.annealers.is_some() && states <= annealing::MAX_STATES && self.is_like_a_complement
    }
}

impl Run<'_> {
    /// `None` if the table is not small. The bound from cycles is sought at once, since it costs little.
    pub(super) fn small_table(&mut self, budget: &mut Budget) -> Result<Option<SmallTable>, End> {
        let table = budget.attempt(quotas::SLICE, |budget| FullTable::new(self.best.nfa(), budget))?;
        let Some(table) = table.flatten() else { return Ok(None) };
        budget.enter("counting cycles");
        let most = self.best.states() - 1;
        let mut cycles = budget
            .attempt(quotas::CYCLES, |budget| CycleSearch::all(&table, most, budget))?
            .unwrap_or_default();
        for search in &mut cycles {
            budget.attempt(quotas::CYCLES, |budget| {
                while self.best.bound() <= most
                    && let Some((_, plan)) = search.plan(&table, self.best.bound(), Rest::Nothing, budget)?
                {
                    self.best.prove_by(Bound::Cycles(plan.cases));
                }
                Ok(())
            })?;
        }
        self.proceed(budget)?;
        let [forward, backward] = Direction::BOTH.map(|direction| Annealer::new(&table, direction));
        let layers =
            if table.is_dense() && !self.search.is_of_a_layer { layers::split(&table) } else { Vec::new() };
        budget.spend(100 * table.rows.len() * table.rows.len())?;
        Ok(Some(SmallTable {
            annealers: forward.zip(backward).map(Into::into),
            refuter: Refuter::new(&table, self.best.bound()),
            layers: layers.into_iter().map(|layer| (layer, None)).collect(),
            is_like_a_complement: table.is_dense() || self.search.is_of_a_layer,
            cycles,
            table,
            rounds: 0,
            last_gain: ([0; 2], 0),
            work: 0,
            layers_due: quotas::FIRST_LAYERS,
        }))
    }

    /// Annealing in both directions side by side, then SAT beside one of them. Says whether there was anything to do.
    pub(super) fn small_round(&mut self, small: &mut SmallTable, budget: &mut Budget) -> Result<bool, End> {
        let work = (quotas::FIRST_ROUND + small.work / quotas::ROUND_GROWTH).min(quotas::SLICE);
        small.rounds += 1;
        if small.last_gain.0 != [self.best.states(), self.best.bound()] {
            small.last_gain = ([self.best.states(), self.best.bound()], small.work);
        }
        small.work += 2 * work;
        let mut annealers = small.annealers.as_mut().filter(|_| self.best.states() <= annealing::MAX_STATES);
        let can_anneal = annealers.is_some();
        if let Some([forward, backward]) = &mut annealers {
            let (known, least) = (self.best.nfa(), self.best.bound());
            let found = budget.join(
                2 * quotas::STEP,
                |budget| forward.advance(known, least, work, budget),
                |budget| backward.advance(known, least, work, budget),
            );
            self.take([found.0, found.1], budget)?;
        }
        if small.refuter.states != self.best.bound() {
            small.refuter = Refuter::new(&small.table, self.best.bound());
        }
        let can_solve = !small.refuter.has_given_up();
        // Across a wide gap, annealing has more to gain than the solver.
        let is_wide = can_anneal && self.best.states() >= self.best.bound() + quotas::WIDE_GAP;
        if can_solve && (!is_wide || small.rounds.is_multiple_of(quotas::ROUNDS_ACROSS_A_WIDE_GAP)) {
            small.work += 2 * work;
            let (known, least) = (self.best.nfa(), self.best.bound());
            let annealer = annealers.map(|both| &mut both[small.rounds as usize % 2]);
            let (answer, found) = budget.join(
                u64::MAX,
                |budget| small.refuter.advance(&small.table, &mut small.cycles, work, budget),
                |budget| annealer.map_or(Ok(None), |annealer| annealer.advance(known, least, work, budget)),
            );
            let solved = answer.map(|answer| match answer {
                Answer::Nfa(nfa) => Some(nfa),
                Answer::Bound(bound) => {
                    self.best.prove_by(bound);
                    None
                }
                Answer::Open => None,
            });
            self.take([solved, found], budget)?;
        }
        Ok(can_anneal || can_solve || small.layers.iter().any(|(_, found)| is_open(found)))
    }

    /// Offers what two steps found, and then passes on a stop of either.
    fn take(&mut self, found: [Result<Option<Nfa>, Stop>; 2], budget: &mut Budget) -> Result<(), End> {
        let mut nfas = Vec::from_iter(found.iter().flatten().flatten());
        nfas.sort_by_key(|nfa| nfa.state_count());
        nfas.into_iter().try_for_each(|nfa| self.best.offer_guess(nfa.trim().0, budget))?;
        found.into_iter().try_for_each(|found| found.map(drop))?;
        self.proceed(budget)
    }

    /// Searches each layer anew, with more work than before, if that is due. Returns the layers' NFAs as one.
    pub(super) fn search_layers(
        &mut self,
        small: &mut SmallTable,
        budget: &mut Budget,
    ) -> Result<Option<Nfa>, End> {
        let open = small.layers.iter().filter(|(_, found)| is_open(found)).count() as u64;
        if open == 0 || small.work < small.layers_due {
            return Ok(None);
        }
        let search = self.search.for_a_layer(quotas::LAYER_SHARE * small.layers_due / open);
        small.layers_due *= quotas::LAYER_GROWTH;
        for (layer, found) in small.layers.iter_mut().filter(|(_, found)| is_open(found)) {
            let start = found
                .take()
                .map_or_else(|| layer.within(&small.table, self.best.nfa()), Outcome::into_automaton);
            *found = Some(steps::run(&start, &search, budget));
            budget.spend(1)?;
        }
        let searched = small.layers.iter().filter_map(|(layer, found)| Some((layer, found.as_ref()?)));
        let with_bound = |(layer, found): (&LayerLanguage, &Outcome<Nfa>)| {
            let bound = found.bounds.first().cloned().unwrap_or_else(|| Bound::Fooling(found.proof.clone()));
            layer.with_bound(&small.table, bound)
        };
        let layers = searched.clone().map(with_bound).collect();
        self.best.prove_by(Bound::Layers(Layers { letters: small.table.classes.clone(), layers }));
        let states: usize =
            searched.clone().map(|(_, found)| found.automaton.state_count().saturating_sub(2)).sum();
        let parts = searched.map(|(layer, found)| (layer, &found.automaton));
        Ok((states < self.best.states()).then(|| layers::glue(&small.table, parts)))
    }
}

fn is_open(found: &Option<Outcome<Nfa>>) -> bool {
    found.as_ref().is_none_or(|found| found.lower_bound() < found.automaton.state_count())
}
