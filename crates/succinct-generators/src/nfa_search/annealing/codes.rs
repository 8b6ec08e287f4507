//! Codes and their cost, which is kept up to date as they change.
//!
//! The *code* of a row is the set of the NFA's states that stands for it. The codes decide the rest. A state leads to
//! another on a letter if each row with the one leads to a row with the other. A column's states are those in no row
//! that rejects it. The *image* of a code is where its states lead on a letter.

use succinct_core::kernel::{HashSet, bits};

use super::lanes::{self, States, padded};
use super::shape::Shape;

/// A subset construction gives up past so many sets, and counts at most so many that fail.
const MAX_SETS: usize = 3000;
pub(super) const MAX_FAILURES: i32 = 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Cost {
    /// The accepted triples of a row, a letter or none, and a column, where the image has no state of the column.
    pub(super) misses: i32,
    /// The states that the code of an edge's target has, and the image of its source lacks.
    pub(super) gaps: i32,
}

pub(super) struct Codes<'a, S> {
    pub(super) shape: &'a Shape,
    pub(super) states: usize,
    pub(super) all: S,
    pub(super) cost: Cost,
    /// About the nanoseconds spent.
    pub(super) work: usize,
    /// States that the rows of the shape's run may neither gain nor lose.
    frozen: Vec<S>,
    codes: Vec<S>,
    columns: Vec<S>,
    /// The targets of each state, by letter and then state, and by state and then letter.
    by_letter: Vec<S>,
    by_state: Vec<S>,
    /// By letter and then row. After the last letter come the codes themselves.
    images: Vec<S>,
    gaps: Vec<i32>,
    journal: Journal<S>,
    row_buffer: Vec<S>,
    letter_buffer: Vec<S>,
    seen: HashSet<(u32, u32)>,
}

/// The old values of what the move under way has changed.
struct Journal<S> {
    cost: Cost,
    codes: Vec<(usize, S)>,
    columns: Vec<(usize, S)>,
    images: Vec<(usize, S)>,
    targets: Vec<(usize, usize, S)>,
    gaps: Vec<(usize, i32)>,
    /// The number of the move, and for each row and each column that of the last move to touch it.
    stamp: u32,
    row_stamps: Vec<u32>,
    column_stamps: Vec<u32>,
}

impl<'a, S: States> Codes<'a, S> {
    #[inline(always)]
    pub(super) fn new(shape: &'a Shape, states: usize, given: &[u32], frozen: u32) -> Self {
        let (rows, columns, letters) = (given.len(), shape.zeros_of_column.len(), shape.edges.len());
        let all = S::from_bits(u32::MAX >> (32 - states));
        let none = |length: usize| vec![S::NONE; length];
        let journal = Journal {
            cost: Cost::default(),
            codes: Vec::new(),
            columns: Vec::new(),
            images: Vec::new(),
            targets: Vec::new(),
            gaps: Vec::new(),
            stamp: 1,
            row_stamps: vec![0; rows],
            column_stamps: vec![0; columns],
        };
        let mut own = Self {
            shape,
            states,
            all,
            cost: Cost::default(),
            work: 2000,
            frozen: none(rows),
            codes: none(padded(rows)),
            columns: none(padded(columns)),
            by_letter: none(letters * S::CAPACITY),
            by_state: none(S::CAPACITY * padded(letters)),
            images: none((letters + 1) * padded(rows)),
            gaps: vec![0; letters],
            journal,
            row_buffer: none(padded(rows)),
            letter_buffer: none(padded(letters)),
            seen: HashSet::default(),
        };
        // With no images and no columns, every accepted triple is missed.
        let ones = |&row: &usize| (columns - shape.zeros_of_row[row].len()) as i32;
        own.cost.misses =
            (0..rows).map(|row| ones(&row) + shape.table.rows.next[row].iter().map(ones).sum::<i32>()).sum();
        for (row, &code) in given.iter().enumerate() {
            let fixed = if Some(row) == shape.full { all } else { S::NONE };
            own.codes[row] = if shape.is_free[row] { S::from_bits(code) & all } else { fixed };
            own.set_image(letters, row, own.codes[row]);
        }
        (0..letters).for_each(|letter| own.update_letter(letter));
        (0..letters).for_each(|letter| own.update_gaps(letter));
        (0..columns).for_each(|column| own.update_column(column));
        own.commit();
        for &row in shape.run.iter().flat_map(|(_, run)| run) {
            own.frozen[row] = S::from_bits(frozen);
        }
        own
    }

    pub(super) fn to_vec(&self) -> Vec<u32> {
        self.codes[..self.frozen.len()].iter().map(|&code| code.into()).collect()
    }

    #[inline(always)]
    pub(super) fn code(&self, row: usize) -> S {
        self.codes[row]
    }

    #[inline(always)]
    pub(super) fn image(&self, letter: usize, row: usize) -> S {
        self.images[letter * self.codes.len() + row]
    }

    /// The targets of each state on a letter.
    #[inline(always)]
    pub(super) fn targets(&self, letter: usize) -> &[S] {
        &self.by_letter[letter * S::CAPACITY..][..self.states]
    }

    #[inline(always)]
    pub(super) fn has_changed(&self, row: usize) -> bool {
        self.journal.row_stamps[row] == self.journal.stamp
    }

    /// Changes one code. The cost follows in [`settle`](Self::settle).
    #[inline(always)]
    pub(super) fn put(&mut self, row: usize, code: S) {
        let code = code & !self.frozen[row] | self.codes[row] & self.frozen[row];
        if code != self.codes[row] && self.shape.is_free[row] {
            if !self.has_changed(row) {
                self.journal.row_stamps[row] = self.journal.stamp;
                self.journal.codes.push((row, self.codes[row]));
            }
            self.codes[row] = code;
        }
    }

    /// The same, where larger rows gain what this gains, and smaller rows lose what it loses.
    #[inline(always)]
    pub(super) fn set(&mut self, row: usize, code: S) {
        let (shape, old) = (self.shape, self.codes[row]);
        self.put(row, code);
        self.work += 5 + 2 * (shape.above[row].len() + shape.below[row].len());
        if code & !old != S::NONE {
            for &large in &shape.above[row] {
                self.put(large, self.codes[large] | code & !old);
            }
        }
        if old & !code != S::NONE {
            for &small in &shape.below[row] {
                self.put(small, self.codes[small] & !(old & !code));
            }
        }
    }

    #[inline(always)]
    fn set_image(&mut self, letter: usize, row: usize, image: S) {
        let index = letter * self.codes.len() + row;
        let old = self.images[index];
        if old != image {
            self.cost.misses += lanes::more_disjoint(&self.columns, old, image);
            self.work += 6 + self.columns.len() * S::CAPACITY / 256;
            self.journal.images.push((index, old));
            self.images[index] = image;
        }
    }

    #[inline(always)]
    fn set_targets(&mut self, letter: usize, state: usize, targets: S) {
        self.by_letter[letter * S::CAPACITY + state] = targets;
        self.by_state[state * self.letter_buffer.len() + letter] = targets;
    }

    #[inline(always)]
    fn update_letter(&mut self, letter: usize) {
        let edges = &self.shape.edges[letter];
        let mut targets = [S::NONE; 32];
        let pairs = edges.iter().map(|&(source, target)| (self.codes[source], self.codes[target]));
        lanes::allowed_targets(pairs, self.all, &mut targets[..S::CAPACITY]);
        self.work += 15 + edges.len() * S::CAPACITY / 8;
        if targets[..S::CAPACITY] == self.by_letter[letter * S::CAPACITY..][..S::CAPACITY] {
            return;
        }
        for (state, &new) in targets[..S::CAPACITY].iter().enumerate() {
            let old = self.by_letter[letter * S::CAPACITY + state];
            if old != new {
                self.journal.targets.push((letter, state, old));
                self.set_targets(letter, state, new);
            }
        }
        lanes::all_images(&self.codes, &targets[..self.states], &mut self.row_buffer);
        self.work += 20 + self.codes.len() * (16 + self.states) / 16;
        for row in 0..self.frozen.len() {
            self.set_image(letter, row, self.row_buffer[row]);
        }
    }

    #[inline(always)]
    fn update_gaps(&mut self, letter: usize) {
        let mut gaps = 0;
        for &(source, target) in &self.shape.edges[letter] {
            gaps += (self.codes[target] & !self.image(letter, source)).into().count_ones() as i32;
        }
        self.journal.gaps.push((letter, self.gaps[letter]));
        self.cost.gaps += gaps - std::mem::replace(&mut self.gaps[letter], gaps);
    }

    #[inline(always)]
    fn update_column(&mut self, column: usize) {
        let zeros = &self.shape.zeros_of_column[column];
        let states = zeros.iter().fold(self.all, |states, &row| states & !self.codes[row]);
        let old = self.columns[column];
        self.work += 3 + zeros.len() / 2;
        if states != old {
            for images in self.images.chunks(1 << 14) {
                self.cost.misses += lanes::more_disjoint(images, old, states);
            }
            self.work += 6 + self.images.len() * S::CAPACITY / 384;
            self.journal.columns.push((column, old));
            self.columns[column] = states;
        }
    }

    /// Brings all else in line with the codes that were changed, and says whether any was.
    #[inline(always)]
    pub(super) fn settle(&mut self) -> bool {
        let shape = self.shape;
        let changed = self.journal.codes.len();
        let letters = self.journal.codes.iter().fold(0, |letters, &(row, _)| letters | shape.letters_at[row]);
        for letter in bits::word_ones(0, letters) {
            self.update_letter(letter);
        }
        for index in 0..changed {
            let row = self.journal.codes[index].0;
            lanes::unite_rows(&self.by_state, self.codes[row], &mut self.letter_buffer);
            for letter in 0..shape.edges.len() {
                self.set_image(letter, row, self.letter_buffer[letter]);
            }
            self.set_image(shape.edges.len(), row, self.codes[row]);
            self.work += 15 + shape.edges.len();
        }
        for letter in bits::word_ones(0, letters) {
            self.update_gaps(letter);
        }
        for index in 0..changed {
            for &column in &shape.zeros_of_row[self.journal.codes[index].0] {
                if std::mem::replace(&mut self.journal.column_stamps[column], self.journal.stamp)
                    != self.journal.stamp
                {
                    self.update_column(column);
                }
            }
        }
        changed > 0
    }

    #[inline(always)]
    pub(super) fn commit(&mut self) {
        let journal = &mut self.journal;
        journal.cost = self.cost;
        journal.stamp += 1;
        journal.codes.clear();
        journal.columns.clear();
        journal.images.clear();
        journal.targets.clear();
        journal.gaps.clear();
    }

    #[inline(always)]
    pub(super) fn undo(&mut self) {
        self.journal.codes.iter().for_each(|&(row, old)| self.codes[row] = old);
        self.journal.columns.iter().for_each(|&(column, old)| self.columns[column] = old);
        self.journal.images.iter().rev().for_each(|&(index, old)| self.images[index] = old);
        self.journal.gaps.iter().for_each(|&(letter, old)| self.gaps[letter] = old);
        while let Some((letter, state, old)) = self.journal.targets.pop() {
            self.set_targets(letter, state, old);
        }
        self.cost = self.journal.cost;
        self.commit();
    }

    /// Runs a subset construction from the images, and counts the sets that miss a column of their row, up to just
    /// past `most`. If none does and there are no misses, the NFA accepts the language.
    #[inline(always)]
    pub(super) fn failures(&mut self, most: i32) -> i32 {
        let shape = self.shape;
        self.seen.clear();
        let mut sets: Vec<(usize, S)> = Vec::new();
        let mut failures = 0;
        let rows = self.frozen.len();
        let mut done = 0;
        while done < rows + sets.len() {
            let (row, set) = if done < rows { (done, self.codes[done]) } else { sets[done - rows] };
            lanes::unite_rows(&self.by_state, set, &mut self.letter_buffer);
            self.work += 15 + 10 * shape.edges.len();
            for (&target, &image) in shape.table.rows.next[row].iter().zip(&self.letter_buffer) {
                if image == self.codes[target] || !self.seen.insert((target as u32, image.into())) {
                    continue;
                }
                // Each column is disjoint from the empty set, and just its zeros may be from this one.
                let met = -lanes::more_disjoint(&self.columns, S::NONE, image);
                if met as usize + shape.zeros_of_row[target].len() == shape.zeros_of_column.len() {
                    sets.push((target, image));
                } else if done >= rows {
                    failures += 1;
                }
            }
            done += 1;
            if sets.len() > MAX_SETS {
                return MAX_FAILURES;
            }
            if failures > most || failures >= MAX_FAILURES {
                break;
            }
        }
        failures.min(MAX_FAILURES)
    }
}
