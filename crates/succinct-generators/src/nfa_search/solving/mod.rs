//! SAT: is there an NFA with k states? The answer is one, or a proof that a checker can follow.

mod formula;
mod instance;
mod trimming;

use fastrand::Rng;
use succinct_core::kernel::bits;
use succinct_core::{Budget, Nfa, Stop};

use self::formula::Formula;
use self::instance::{Instance, Solved, WORK_PER_CLAUSE};
use super::bounds::cycles::{self, CycleSearch, Plan, Rest};
use super::tables::full_table::FullTable;
use crate::bound::{Bound, Pair, Reason};
use crate::quotas;

/// Past so many states, or clauses, the solver is not tried.
const MAX_STATES: usize = 26;
const MAX_CLAUSES: usize = 3_000_000;
/// The numbers in the lemmas of one bound, about 5 MB in a report. A longer proof is left out.
const MAX_PROOF: usize = 1_000_000;
/// Cases of cycles are used if they leave the solver at most this part of the work.
const WORTH_SPLITTING: f64 = 0.25;
/// The greedy searches for cells to pin, and the cells that each step looks at.
const PIN_TRIES: usize = 30;
const PIN_SAMPLES: usize = 40;

pub(crate) enum Answer {
    Nfa(Nfa),
    Bound(Bound),
    Open,
}

/// The search for one number of states, case after case.
pub(crate) struct Refuter {
    pub(crate) states: usize,
    plan: Option<Plan>,
    /// The last open case in the solver, with its pinned cells.
    current: Option<(Instance, Vec<Pair>)>,
    /// The work that was offered before there was enough to start with.
    credit: u64,
    proof_size: usize,
    has_given_up: bool,
}

impl Refuter {
    pub(crate) fn new(table: &FullTable, states: usize) -> Self {
        let has_given_up = !(1..=MAX_STATES).contains(&states) || formula::size(table, states) > MAX_CLAUSES;
        Self { states, plan: None, current: None, credit: 0, proof_size: 0, has_given_up }
    }

    pub(crate) fn has_given_up(&self) -> bool {
        self.has_given_up
    }

    fn choose_plan(
        &self,
        table: &FullTable,
        searches: &mut [CycleSearch],
        budget: &mut Budget,
    ) -> Result<Plan, Stop> {
        let (cost, mut best) = Plan::without_cycles(table, self.states);
        let mut least = cost * WORTH_SPLITTING;
        for search in searches {
            let plan = budget
                .attempt(quotas::CYCLES, |budget| search.plan(table, self.states, Rest::Solver, budget))?;
            if let Some((cost, plan)) = plan.flatten().filter(|(cost, _)| *cost < least) {
                (least, best) = (cost, plan);
            }
        }
        Ok(best)
    }

    /// Goes on for about `work`.
    pub(crate) fn advance(
        &mut self,
        table: &FullTable,
        searches: &mut [CycleSearch],
        work: u64,
        budget: &mut Budget,
    ) -> Result<Answer, Stop> {
        self.credit += work;
        // A formula that takes longer to write than to solve is seldom solved.
        if self.has_given_up || self.credit < (2 * WORK_PER_CLAUSE * formula::size(table, self.states)) as u64
        {
            return Ok(Answer::Open);
        }
        let end = budget.spent() + work;
        let mut plan = self.plan.take().map_or_else(|| self.choose_plan(table, searches, budget), Ok)?;
        let search = searches.iter().find(|search| search.letter == plan.cases.letter);
        while let Some(cycles) = plan.open.last().filter(|_| budget.spent() < end) {
            let room = self.states - cycles.iter().sum::<usize>();
            let (mut instance, pinned) = match self.current.take() {
                Some(current) => current,
                None => {
                    let is_safe = |row, column| {
                        search.is_some_and(|search| search.is_safe(row, column, cycles::lengths(cycles)))
                    };
                    let pinned = cells_to_pin(table, &is_safe, budget)?;
                    if pinned.len() > room {
                        let reason = Reason::Refuted { pinned, cells: Vec::new(), lemmas: Vec::new() };
                        plan.cases.cases.extend(plan.open.pop().map(|cycles| (cycles, reason)));
                        continue;
                    }
                    let mut formula = Formula::new(table, self.states, false);
                    let named = formula.pin(table, plan.cases.letter, cycles, &pinned);
                    formula.order(table, named);
                    (Instance::new(formula, false), pinned)
                }
            };
            match instance.solve(table, end, budget)? {
                Solved::Nfa(nfa) => {
                    self.has_given_up = true;
                    return Ok(Answer::Nfa(nfa));
                }
                Solved::Open => self.current = Some((instance, pinned)),
                Solved::Impossible => {
                    let formula = &instance.formula;
                    let lemmas = trimming::trim(
                        formula.variables as usize,
                        &formula.clauses,
                        instance.lemmas(),
                        budget,
                    )?;
                    debug_assert!(lemmas.is_some(), "each lemma of the solver follows by unit propagation");
                    self.proof_size += lemmas.iter().flatten().map(Vec::len).sum::<usize>();
                    let Some(lemmas) = lemmas.filter(|_| self.proof_size <= MAX_PROOF) else {
                        self.has_given_up = true;
                        return Ok(Answer::Open);
                    };
                    let reason = Reason::Refuted { pinned, cells: instance.cells, lemmas };
                    plan.cases.cases.extend(plan.open.pop().map(|cycles| (cycles, reason)));
                }
            }
        }
        if !plan.open.is_empty() {
            self.plan = Some(plan);
            return Ok(Answer::Open);
        }
        self.has_given_up = true;
        let has_proof = plan.cases.cases.iter().any(|(_, reason)| matches!(reason, Reason::Refuted { .. }));
        Ok(Answer::Bound(if has_proof { Bound::Refutation(plan.cases) } else { Bound::Cycles(plan.cases) }))
    }
}

/// A fooling set among the cells that are not safe. Each has a state of its own, outside the cycles.
fn cells_to_pin(
    table: &FullTable,
    is_safe: &dyn Fn(usize, usize) -> bool,
    budget: &mut Budget,
) -> Result<Vec<Pair>, Stop> {
    let ones = &table.rows.ones;
    let [in_row, in_column] =
        [ones, &table.columns.ones].map(|lines| Vec::from_iter(lines.rows().map(bits::count)));
    let cells = (0..ones.len()).flat_map(|row| bits::ones(ones.row(row)).map(move |column| (row, column)));
    let cells = Vec::from_iter(cells.filter(|&(row, column)| !is_safe(row, column)));
    let mut rng = Rng::with_seed(0);
    let mut best = Vec::new();
    for _ in 0..PIN_TRIES {
        let (mut left, mut chosen) = (cells.clone(), Vec::new());
        while !left.is_empty() {
            budget.spend(10 * PIN_SAMPLES + 3 * left.len())?;
            let samples = (0..PIN_SAMPLES).map(|_| left[rng.u32(..left.len() as u32) as usize]);
            let (row, column) =
                samples.min_by_key(|&(row, column)| in_row[row] * in_column[column]).unwrap_or(left[0]);
            left.retain(|&(other_row, other_column)| {
                !ones.get(row, other_column) || !ones.get(other_row, column)
            });
            chosen.push(table.pair(row, column));
        }
        best = std::cmp::max_by_key(chosen, best, Vec::len);
    }
    Ok(best)
}

/// An NFA with so many states and one initial state, if the solver finds one within a slice of work.
pub(crate) fn with_one_initial_state(
    table: &FullTable,
    states: usize,
    budget: &mut Budget,
) -> Result<Option<Nfa>, Stop> {
    if states > MAX_STATES || (WORK_PER_CLAUSE * formula::size(table, states)) as u64 > quotas::SLICE / 2 {
        return Ok(None);
    }
    let mut formula = Formula::new(table, states, true);
    formula.order(table, 1);
    let solved = Instance::new(formula, true).solve(table, budget.spent() + quotas::SLICE, budget)?;
    Ok(if let Solved::Nfa(nfa) = solved { Some(nfa) } else { None })
}
