//! The formula for "some NFA with k states accepts the language", in version 1 of the encoding.
//!
//! A refutation names its variables by number, so their order is a format: `docs/json.md` gives it, and the checker
//! builds the same formula with code of its own.

use succinct_core::kernel::{HashMap, Table};

use crate::bound::Pair;
use crate::nfa_search::tables::full_table::{FullTable, Side};

/// The rows by which the states that nothing else tells apart are put in order.
const ORDERING_ROWS: usize = 30;

/// The first of k variables, one for each state.
type Vector = i32;

const ROWS: usize = 0;
const COLUMNS: usize = 1;

pub(super) struct Formula {
    states: usize,
    pub(super) variables: i32,
    pub(super) clauses: Table<i32>,
    /// For each row the states that its prefixes reach, and for each column those that accept one of its suffixes.
    lines: [Vec<Vector>; 2],
    /// How many ways there are into each line.
    ways: [Vec<usize>; 2],
    /// The same vectors for the empty word, and for each other word by the word before it and a letter.
    roots: [Vector; 2],
    words: HashMap<(Vector, usize), Vector>,
}

fn sides(table: &FullTable) -> [&Side; 2] {
    [&table.rows, &table.columns]
}

/// About the number of clauses.
pub(super) fn size(table: &FullTable, states: usize) -> usize {
    let edges = |side: &Side| {
        side.next.iter().flatten().filter(|&&line| !side.is_full(line)).count() + 2 * side.len()
    };
    (edges(&table.rows) + edges(&table.columns)) * states * states
        + 2 * table.rows.len() * table.columns.len() * states
}

impl Formula {
    /// With `one_initial`, state 0 is the only initial one. No refutation is written for that.
    pub(super) fn new(table: &FullTable, states: usize, one_initial: bool) -> Self {
        let mut own = Self {
            states,
            variables: (table.letters() * states * states) as i32,
            clauses: Table::default(),
            lines: Default::default(),
            ways: Default::default(),
            roots: [0; 2],
            words: HashMap::default(),
        };
        for (index, side) in sides(table).into_iter().enumerate() {
            own.lines[index] = (0..side.len()).map(|_| own.vector()).collect();
            own.roots[index] = own.lines[index][0];
            own.ways[index] = vec![0; side.len()];
            side.next.iter().flatten().chain(&[0]).for_each(|&line| own.ways[index][line] += 1);
            own.close(index, side);
        }
        if one_initial {
            own.roots[ROWS] = own.vector();
            own.clauses.push_row([own.lines[ROWS][0]]);
            (1..states as i32).for_each(|state| own.clauses.push_row([-(own.roots[ROWS] + state)]));
        }
        for row in 0..table.rows.len() {
            for column in 0..table.columns.len() {
                if !table.rows.ones.get(row, column) {
                    let [reached, accepting] = [own.lines[ROWS][row], own.lines[COLUMNS][column]];
                    (0..states as i32)
                        .for_each(|state| own.clauses.push_row([-(reached + state), -(accepting + state)]));
                } else if !table.rows.is_full(row) && !table.columns.is_full(column) {
                    own.cell(table, &table.pair(row, column));
                }
            }
        }
        own
    }

    fn vector(&mut self) -> Vector {
        self.variables += self.states as i32;
        self.variables - self.states as i32 + 1
    }

    /// The variable of a transition: from `near` to `far` for the rows, and the other way for the columns.
    fn transition(&self, side: usize, letter: usize, near: i32, far: i32) -> i32 {
        let (source, target) = if side == ROWS { (near, far) } else { (far, near) };
        let states = self.states as i32;
        1 + (letter as i32 * states + source) * states + target
    }

    /// The states of each line lead only to those of the next.
    fn close(&mut self, index: usize, side: &Side) {
        let states = self.states as i32;
        for (line, targets) in side.next.iter().enumerate() {
            for (letter, &target) in targets.iter().enumerate().filter(|&(_, &target)| !side.is_full(target))
            {
                let [from, to] = [line, target].map(|line| self.lines[index][line]);
                for (near, far) in (0..states).flat_map(|near| (0..states).map(move |far| (near, far))) {
                    self.clauses.push_row([
                        -(from + near),
                        -self.transition(index, letter, near, far),
                        to + far,
                    ]);
                }
            }
        }
    }

    /// Unless `excuse` holds, some state has both its literals true.
    fn meet(&mut self, excuse: Option<i32>, literals: impl Fn(&Self, i32) -> [i32; 2]) {
        let both = self.vector();
        self.clauses.push_row(excuse.into_iter().chain(both..both + self.states as i32));
        for state in 0..self.states as i32 {
            for literal in literals(self, state) {
                self.clauses.push_row([-(both + state), literal]);
            }
        }
    }

    /// The states that a word reaches, or that accept it.
    fn word<'a>(&mut self, index: usize, side: &Side, letters: impl Iterator<Item = &'a usize>) -> Vector {
        let (mut vector, mut line) = (self.roots[index], 0);
        for &letter in letters {
            let (before, target) = (vector, side.next[line][letter]);
            let bound = self.lines[index][target];
            vector = self.words.get(&(before, letter)).copied().unwrap_or_else(|| {
                // Where this word is the only way into its line, it reaches all of that line's states.
                let is_whole = self.ways[index][target] == 1
                    && before == self.lines[index][line]
                    && !side.is_full(target);
                let own = if is_whole { bound } else { self.vector() };
                for far in 0..self.states as i32 {
                    self.meet(Some(-(own + far)), |formula, near| {
                        [before + near, formula.transition(index, letter, near, far)]
                    });
                    if !is_whole && !side.is_full(target) {
                        self.clauses.push_row([-(own + far), bound + far]);
                    }
                }
                self.words.insert((before, letter), own);
                own
            });
            line = target;
        }
        vector
    }

    fn vectors(&mut self, table: &FullTable, [prefix, suffix]: &Pair) -> [Vector; 2] {
        [self.word(ROWS, &table.rows, prefix.iter()), self.word(COLUMNS, &table.columns, suffix.iter().rev())]
    }

    /// The prefix followed by the suffix is accepted.
    pub(super) fn cell(&mut self, table: &FullTable, pair: &Pair) {
        let [reached, accepting] = self.vectors(table, pair);
        self.meet(None, |_, state| [reached + state, accepting + state]);
    }

    /// Where to cut a word into a cell: halfway between the longest prefix and the longest suffix that have vectors.
    pub(super) fn split(&self, word: &[usize]) -> Pair {
        let known = |index: usize, letters: &mut dyn Iterator<Item = &usize>| {
            letters
                .scan(self.roots[index], |vector, &letter| {
                    self.words.get(&(*vector, letter)).map(|&next| *vector = next)
                })
                .count()
        };
        let cut = (known(ROWS, &mut word.iter()) + word.len() - known(COLUMNS, &mut word.iter().rev())) / 2;
        [word[..cut].to_vec(), word[cut..].to_vec()]
    }

    /// Numbers the states: first those of the cycles, then one for each pinned cell. Returns how many that takes.
    pub(super) fn pin(
        &mut self,
        table: &FullTable,
        letter: usize,
        cycles: &[usize],
        pinned: &[Pair],
    ) -> usize {
        let mut first = 0;
        for length in cycles.iter().map(|&length| length as i32) {
            for place in 0..length {
                self.clauses.push_row([self.transition(
                    ROWS,
                    letter,
                    first + place,
                    first + (place + 1) % length,
                )]);
            }
            first += length;
        }
        for pair in pinned {
            self.vectors(table, pair).into_iter().for_each(|vector| self.clauses.push_row([vector + first]));
            first += 1;
        }
        first as usize
    }

    /// Puts the states from `first` on in the order of the rows that have them.
    pub(super) fn order(&mut self, table: &FullTable, first: usize) {
        let rows = (0..table.rows.len()).filter(|&row| !table.rows.is_full(row) && !table.rows.is_empty(row));
        for state in first as i32..self.states as i32 - 1 {
            let mut untied = None;
            for row in rows.clone().take(ORDERING_ROWS) {
                let own = self.lines[ROWS][row] + state;
                self.variables += 1;
                for clause in [[own, -(own + 1)], [own, self.variables], [-(own + 1), self.variables]] {
                    self.clauses.push_row(untied.into_iter().chain(clause));
                }
                untied = Some(-self.variables);
            }
        }
    }

    /// The variables of a row's code.
    pub(super) fn code(&self, row: usize) -> std::ops::Range<i32> {
        self.lines[ROWS][row]..self.lines[ROWS][row] + self.states as i32
    }
}
