//! The formula of a case, in version 1 of the encoding. Every NFA of the case gives a model of it.
//!
//! Take such an NFA. Give each row the states that any of its prefixes reaches, and each column the states that accept
//! any of its suffixes. Make the states of row 0 initial and those of column 0 accepting, which changes no language.
//! Then number the states as the case does. Each clause below says something that is true of the result.

use succinct_core::{Budget, Stop};

use super::language::{Dfa, Language};
use crate::Map;
use crate::report::schema::{Case, Pair};

/// The rows by which the remaining states are put in order.
const ORDERING_ROWS: usize = 30;

/// A variable for each state.
type PerState = Vec<i32>;

/// The rows or the columns.
struct Lines<'a> {
    dfa: &'a Dfa,
    is_full: Vec<bool>,
    /// The transitions into each line. The start counts as one.
    ways_in: Vec<usize>,
    states: Vec<PerState>,
    /// For each letter and each state, the transitions that lead from it away from the empty word.
    onward: Vec<Vec<PerState>>,
    /// The states of each word so far. Its letters are in the order in which `dfa` reads them.
    words: Map<Vec<usize>, PerState>,
}

pub(super) struct Formula {
    states: usize,
    pub(super) variables: usize,
    pub(super) clauses: Vec<Vec<i32>>,
}

impl Formula {
    pub(super) fn new(
        language: &Language,
        states: usize,
        letter: usize,
        case: &Case,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let (backward, table) = language.columns(budget)?;
        let (row_count, letters) = (language.rows.len(), language.letters);
        let added: usize = case.pinned.iter().chain(&case.cells).flatten().map(Vec::len).sum();
        // This is more than the variables, and near the clauses where no line is full.
        let squares = ((row_count + table.len()) * (letters + 3) + 3 * added)
            .saturating_mul(states.saturating_mul(states));
        let size = squares
            .saturating_add((3 * row_count * table.len() + case.cells.len()).saturating_mul(states + 1));
        budget.spend(size.saturating_mul(20))?;
        budget.hold(if size < 1 << 30 { size } else { usize::MAX })?;

        let mut formula = Self { states, variables: 0, clauses: Vec::new() };
        let transitions: Vec<Vec<PerState>> =
            (0..letters).map(|_| (0..states).map(|_| formula.fresh()).collect()).collect();
        let turn = |matrix: &Vec<PerState>| {
            (0..states).map(|target| matrix.iter().map(|row| row[target]).collect()).collect()
        };
        let full_rows = (0..row_count).map(|row| table.iter().all(|column| column[row])).collect();
        let full_columns = table.iter().map(|column| !column.contains(&false)).collect();
        let mut rows = formula.lines(&language.rows, full_rows, transitions.clone(), budget)?;
        let mut columns =
            formula.lines(&backward, full_columns, transitions.iter().map(turn).collect(), budget)?;

        let (prefixes, suffixes) = (language.rows.words(), backward.words());
        for (row, prefix) in prefixes.iter().enumerate() {
            formula.fits(budget)?;
            for (column, suffix) in suffixes.iter().enumerate() {
                if !table[column][row] {
                    let both = rows.states[row].iter().zip(&columns.states[column]);
                    formula.clauses.extend(both.map(|(reached, accepting)| vec![-reached, -accepting]));
                } else if !rows.is_full[row] && !columns.is_full[column] {
                    let [reached, accepting] =
                        [formula.word(&mut rows, prefix), formula.word(&mut columns, suffix)];
                    formula.meet(None, &reached, &accepting);
                }
            }
        }

        let mut of_pair = |formula: &mut Self, rows: &mut Lines, [prefix, suffix]: &Pair| {
            [
                formula.word(rows, prefix),
                formula.word(&mut columns, &Vec::from_iter(suffix.iter().rev().copied())),
            ]
        };
        let mut named = 0;
        for &length in &case.cycles {
            formula.clauses.extend(
                (0..length).map(|at| vec![transitions[letter][named + at][named + (at + 1) % length]]),
            );
            named += length;
        }
        for pair in &case.pinned {
            let both = of_pair(&mut formula, &mut rows, pair);
            formula.clauses.extend(both.map(|states| vec![states[named]]));
            named += 1;
        }
        let telling =
            (0..row_count).filter(|&row| !rows.is_full[row] && table.iter().any(|column| column[row]));
        formula.order(&Vec::from_iter(telling.take(ORDERING_ROWS).map(|row| &rows.states[row])), named);
        for pair in &case.cells {
            formula.fits(budget)?;
            let [reached, accepting] = of_pair(&mut formula, &mut rows, pair);
            formula.meet(None, &reached, &accepting);
        }
        Ok(formula)
    }

    fn fits(&self, budget: &Budget) -> Result<(), Stop> {
        budget.hold(64 * self.clauses.len())
    }

    fn variable(&mut self) -> i32 {
        self.variables += 1;
        self.variables as i32
    }

    fn fresh(&mut self) -> PerState {
        (0..self.states).map(|_| self.variable()).collect()
    }

    /// The states of a line lead only to those of the next line. Of a full line nothing is asked.
    fn lines<'a>(
        &mut self,
        dfa: &'a Dfa,
        is_full: Vec<bool>,
        onward: Vec<Vec<PerState>>,
        budget: &Budget,
    ) -> Result<Lines<'a>, Stop> {
        let states: Vec<PerState> = (0..dfa.len()).map(|_| self.fresh()).collect();
        let mut ways_in = Vec::from_iter((0..dfa.len()).map(|line| usize::from(line == 0)));
        for (line, targets) in dfa.next.iter().enumerate() {
            self.fits(budget)?;
            for (letter, &target) in targets.iter().enumerate() {
                ways_in[target] += 1;
                for (here, transitions) in
                    states[line].iter().zip(&onward[letter]).filter(|_| !is_full[target])
                {
                    let steps = transitions.iter().zip(&states[target]);
                    self.clauses.extend(steps.map(|(transition, &there)| vec![-here, -transition, there]));
                }
            }
        }
        let words = Map::from_iter([(Vec::new(), states[0].clone())]);
        Ok(Lines { dfa, is_full, ways_in, states, onward, words })
    }

    /// If `condition` holds, some state is in both sets.
    fn meet(&mut self, condition: Option<i32>, left: &[i32], right: &[i32]) {
        let both = self.fresh();
        self.clauses
            .push(condition.map(|variable| -variable).into_iter().chain(both.iter().copied()).collect());
        for state in 0..self.states {
            self.clauses.extend([vec![-both[state], left[state]], vec![-both[state], right[state]]]);
        }
    }

    /// The states of one word. Each comes by a transition from a state of the word that is one letter shorter.
    fn word(&mut self, lines: &mut Lines, word: &[usize]) -> PerState {
        let known = (0..=word.len()).rfind(|&length| lines.words.contains_key(&word[..length])).unwrap_or(0);
        for length in known..word.len() {
            let (line, letter) = (lines.dfa.run(0, &word[..length]), word[length]);
            let target = lines.dfa.next[line][letter];
            let before = lines.words[&word[..length]].clone();
            // A line with one way in has just the states that its one neighbour leads to.
            let is_whole =
                lines.ways_in[target] == 1 && before == lines.states[line] && !lines.is_full[target];
            let own = if is_whole { lines.states[target].clone() } else { self.fresh() };
            for state in 0..self.states {
                self.meet(
                    Some(own[state]),
                    &before,
                    &Vec::from_iter(lines.onward[letter].iter().map(|row| row[state])),
                );
                if !is_whole && !lines.is_full[target] {
                    self.clauses.push(vec![-own[state], lines.states[target][state]]);
                }
            }
            lines.words.insert(word[..=length].to_vec(), own);
        }
        lines.words[word].clone()
    }

    /// Of two states from `first` on, the earlier is in the first of these rows that tells them apart.
    fn order(&mut self, rows: &[&PerState], first: usize) {
        for later in first + 1..self.states {
            let mut unless = Vec::new();
            for row in rows {
                let still_tied = self.variable();
                for clause in
                    [[row[later - 1], -row[later]], [row[later - 1], still_tied], [-row[later], still_tied]]
                {
                    self.clauses.push([&unless[..], &clause].concat());
                }
                unless = vec![-still_tied];
            }
        }
    }
}
