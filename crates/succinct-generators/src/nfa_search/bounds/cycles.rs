//! The bound from disjoint cycles on one letter a.
//!
//! A cell (u, w) is *c-safe* if u·a^(cx)·w is accepted for every x. A path through a cycle of length c can be pumped, so
//! a path for a cell that is safe for no known cycle avoids them all. With r states left, r letters a make it repeat
//! one, and that is a new cycle.

use std::collections::BTreeSet;

use succinct_core::kernel::{HashMap, IndexMap, bits};
use succinct_core::{Budget, Stop};

use crate::bound::{Cases, Reason};
use crate::nfa_search::tables::full_table::FullTable;

/// Lengths of cycles are the bits of a word.
pub(crate) const MAX_STATES: usize = 63;
/// A letter whose runs are all shorter than this forces no cycle worth knowing.
const SHORTEST_RUN: usize = 4;
/// The letters that are tried, and the branchings that are tried in each case.
const LETTERS: usize = 3;
const BRANCHINGS: usize = 6;
/// Each state outside the cycles makes a SAT solver's work about so many times larger. Writing the formula costs as
/// much as so many states do.
const GROWTH: f64 = 3.0;
const STATES_OF_OVERHEAD: usize = 3;

/// A set of lengths, one bit each.
pub(crate) type Lengths = u64;

/// A word u·a^r·w, by the row of u and the column of w, and the lengths that its new cycle can have.
#[derive(Clone, Copy)]
struct Branching {
    row: usize,
    column: usize,
    lengths: Lengths,
}

/// What may become of a case that no word rules out.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Rest {
    Nothing,
    Solver,
}

/// Cases of which some are still to be refuted.
pub(crate) struct Plan {
    pub(crate) cases: Cases,
    pub(crate) open: Vec<Vec<usize>>,
}

pub(crate) struct CycleSearch {
    pub(crate) letter: usize,
    /// Where so many letters lead from each row.
    powers: Vec<Vec<usize>>,
    /// For each row and column, the lengths for which the cell is safe. A zero has none, and bit 0 marks a one.
    safe: Vec<Vec<Lengths>>,
    /// For each number of states left, the words by the lengths that they are safe for and that they branch into.
    words: HashMap<usize, IndexMap<[Lengths; 2], Branching>>,
    /// The least cost of a case, and how it branches.
    known: HashMap<(Rest, usize, Lengths), (f64, Option<Branching>)>,
}

fn solver_cost(states: usize) -> f64 {
    let power = |exponent: usize| (0..exponent).fold(1.0, |power, _| power * GROWTH);
    power(states) + power(STATES_OF_OVERHEAD)
}

impl CycleSearch {
    /// A search for each of the letters with the longest runs, for NFAs of up to `states`.
    pub(crate) fn all(table: &FullTable, states: usize, budget: &mut Budget) -> Result<Vec<Self>, Stop> {
        let rows = &table.rows;
        budget.spend(200 * rows.len() * table.letters())?;
        let longest = |letter| (0..rows.len()).map(|row| rows.run(row, letter).len()).max().unwrap_or(0);
        let mut letters = Vec::from_iter((0..table.letters()).map(|letter| (longest(letter), letter)));
        letters.retain(|&(run, _)| run >= SHORTEST_RUN);
        letters.sort_by_key(|&(run, _)| std::cmp::Reverse(run));
        letters
            .into_iter()
            .take(LETTERS)
            .map(|(_, letter)| Self::new(table, letter, states.min(MAX_STATES), budget))
            .collect()
    }

    fn new(table: &FullTable, letter: usize, states: usize, budget: &mut Budget) -> Result<Self, Stop> {
        let rows = &table.rows;
        let step = |power: &Vec<usize>| Some(power.iter().map(|&row| rows.next[row][letter]).collect());
        let powers =
            Vec::from_iter(std::iter::successors(Some(Vec::from_iter(0..rows.len())), step).take(states + 1));
        let mut safe = vec![vec![0; table.columns.len()]; rows.len()];
        for (length, power) in powers.iter().enumerate() {
            budget.spend(rows.len() * (50 + 2 * table.columns.len()))?;
            for (start, safe) in safe.iter_mut().enumerate() {
                let (mut seen, mut always) = (bits::empty(rows.len()), rows.ones.row(start).to_vec());
                let mut row = start;
                while !bits::contains(&seen, row) {
                    bits::insert(&mut seen, row);
                    bits::intersect(&mut always, rows.ones.row(row));
                    row = power[row];
                }
                bits::ones(&always).for_each(|column| safe[column] |= 1 << length);
            }
        }
        Ok(Self { letter, powers, safe, words: HashMap::default(), known: HashMap::default() })
    }

    /// Whether a path for this cell may pass through a cycle of one of these lengths.
    pub(crate) fn is_safe(&self, row: usize, column: usize, lengths: Lengths) -> bool {
        self.safe[row][column] & lengths != 0
    }

    /// The words that branch least, where `left` states are outside cycles of these lengths.
    fn branchings(
        &mut self,
        left: usize,
        cycles: Lengths,
        budget: &mut Budget,
    ) -> Result<Vec<Branching>, Stop> {
        if !self.words.contains_key(&left) {
            let mut words = IndexMap::default();
            for (row, &end) in self.powers[left].iter().enumerate() {
                budget.spend(self.safe[end].len() * (10 + left))?;
                for (column, &safe) in self.safe[end].iter().enumerate().filter(|&(_, &safe)| safe != 0) {
                    let possible =
                        |length: usize| self.safe[self.powers[left - length][row]][column] & 1 << length;
                    let lengths = (1..=left).map(possible).sum();
                    words.entry([safe, lengths]).or_insert(Branching { row, column, lengths });
                }
            }
            words.sort_by_cached_key(|[_, lengths], _| lengths.count_ones());
            self.words.insert(left, words);
        }
        budget.spend(200 + 3 * self.words[&left].len())?;
        let mut least: Vec<Branching> = Vec::new();
        for ([safe, lengths], &branching) in &self.words[&left] {
            if safe & cycles == 0
                && least.len() < BRANCHINGS
                && least.iter().all(|other| other.lengths & !lengths != 0)
            {
                least.push(branching);
            }
        }
        Ok(least)
    }

    /// The work that a case leaves to the solver, at best.
    fn cost(&mut self, rest: Rest, left: usize, cycles: Lengths, budget: &mut Budget) -> Result<f64, Stop> {
        if let Some(&(cost, _)) = self.known.get(&(rest, left, cycles)) {
            return Ok(cost);
        }
        budget.hold(64 * self.known.len())?;
        let mut best = (if rest == Rest::Solver { solver_cost(left) } else { f64::INFINITY }, None);
        for branching in self.branchings(left, cycles, budget)? {
            let mut sum = 0.0;
            for length in bits::word_ones(0, branching.lengths) {
                if sum < best.0 {
                    sum += self.cost(rest, left - length, cycles | 1 << length, budget)?;
                }
            }
            if sum < best.0 {
                best = (sum, Some(branching));
            }
        }
        self.known.insert((rest, left, cycles), best);
        Ok(best.0)
    }

    /// The cases for an NFA of so many states, and the work that they leave. `None` if some would stay open for good.
    pub(crate) fn plan(
        &mut self,
        table: &FullTable,
        states: usize,
        rest: Rest,
        budget: &mut Budget,
    ) -> Result<Option<(f64, Plan)>, Stop> {
        if states >= self.powers.len() || self.cost(rest, states, 0, budget)?.is_infinite() {
            return Ok(None);
        }
        let mut plan = Plan::without_cycles(table, states).1;
        plan.cases.letter = self.letter;
        let mut waiting = std::mem::take(&mut plan.open);
        let mut seen = BTreeSet::new();
        let mut cost = 0.0;
        while let Some(cycles) = waiting.pop() {
            budget.spend(500)?;
            let left = states - cycles.iter().sum::<usize>();
            let Some(branching) = self.known[&(rest, left, lengths(&cycles))].1 else {
                cost += solver_cost(left);
                plan.open.push(cycles);
                continue;
            };
            for length in bits::word_ones(0, branching.lengths) {
                let mut more = [&cycles[..], &[length]].concat();
                more.sort_unstable();
                waiting.extend(seen.insert(more.clone()).then_some(more));
            }
            plan.cases.cases.push((cycles, Reason::Branch(table.pair(branching.row, branching.column))));
        }
        Ok(Some((cost, plan)))
    }
}

pub(crate) fn lengths(cycles: &[usize]) -> Lengths {
    cycles.iter().fold(0, |all, length| all | 1 << length)
}

impl Plan {
    /// One case, for the solver, and its work.
    pub(crate) fn without_cycles(table: &FullTable, states: usize) -> (f64, Self) {
        let cases = Cases { states, letters: table.classes.clone(), letter: 0, cases: Vec::new() };
        (solver_cost(states), Self { cases, open: vec![Vec::new()] })
    }
}
