//! The whole table of a small language: every residual by every atom, with the complete DFAs of both directions.
//!
//! Rows and columns are numbered breadth first, by the order of the letters. The formula of a refutation depends on
//! that, and the checker numbers its own table in the same way.

use succinct_core::kernel::{BitMatrix, IndexMap, IndexSet, bits};
use succinct_core::{Budget, Class, Nfa, StateId, Stop};
use succinct_minimize::minimal_dfa;

/// The rows, and the columns, of the largest table.
const MAX_LINES: usize = 512;

/// A word of the table's letters.
pub(crate) type Word = Vec<usize>;

/// The rows or the columns.
#[derive(Clone)]
pub(crate) struct Side {
    /// For each line, that of its words with one more letter: at the end of a prefix, or at the start of a suffix.
    pub(crate) next: Vec<Vec<usize>>,
    /// For each line, the lines of the other side that it accepts with.
    pub(crate) ones: BitMatrix,
    /// A shortest word of each line, with its letters in the order in which they were added.
    pub(crate) words: Vec<Word>,
}

impl Side {
    pub(crate) fn len(&self) -> usize {
        self.next.len()
    }

    pub(crate) fn is_full(&self, line: usize) -> bool {
        bits::count(self.ones.row(line)) == self.ones.columns()
    }

    pub(crate) fn is_empty(&self, line: usize) -> bool {
        bits::is_empty(self.ones.row(line))
    }

    pub(crate) fn zeros(&self, line: usize) -> impl Iterator<Item = usize> {
        (0..self.ones.columns()).filter(move |&other| !self.ones.get(line, other))
    }

    /// The lines that some words lead to from these.
    pub(crate) fn closure(&self, lines: &[usize]) -> Vec<u64> {
        let (mut reached, mut waiting) = (bits::empty(self.len()), lines.to_vec());
        while let Some(line) = waiting.pop() {
            if !bits::contains(&reached, line) {
                bits::insert(&mut reached, line);
                waiting.extend(&self.next[line]);
            }
        }
        reached
    }

    /// The lines that one letter leads through from `line`, up to the first that repeats.
    pub(crate) fn run(&self, line: usize, letter: usize) -> Vec<usize> {
        let mut seen = IndexSet::default();
        let mut line = line;
        while seen.insert(line) {
            line = self.next[line][letter];
        }
        seen.into_iter().collect()
    }
}

#[derive(Clone)]
pub(crate) struct FullTable {
    pub(crate) rows: Side,
    pub(crate) columns: Side,
    /// One class for each letter. Classes that the language treats alike are one letter.
    pub(crate) classes: Vec<Class>,
    letter_of: Vec<usize>,
}

/// The items that `step` reaches from `start`, with their transitions and words. `None` if they are too many.
fn explore<T: std::hash::Hash + Eq>(
    start: T,
    letters: usize,
    step: impl Fn(&T, usize) -> T,
) -> Option<(Vec<T>, Side)> {
    let mut items = IndexSet::from_iter([start]);
    let mut side = Side { next: Vec::new(), ones: BitMatrix::new(0, 0), words: vec![Vec::new()] };
    while side.len() < items.len() {
        let line = side.len();
        let mut targets = Vec::new();
        for letter in 0..letters {
            let (target, is_new) = items.insert_full(step(&items[line], letter));
            if is_new {
                side.words.push([&side.words[line][..], &[letter]].concat());
            }
            targets.push(target);
        }
        side.next.push(targets);
        if items.len() > MAX_LINES {
            return None;
        }
    }
    Some((items.into_iter().collect(), side))
}

impl FullTable {
    /// `None` if the table is too large.
    pub(crate) fn new(nfa: &Nfa, budget: &mut Budget) -> Result<Option<Self>, Stop> {
        let dfa = minimal_dfa(nfa, budget)?;
        if dfa.state_count() > MAX_LINES {
            return Ok(None);
        }
        budget.spend(4 * MAX_LINES * (1 + dfa.state_count()) * dfa.class_count())?;
        let mut actions = IndexMap::default();
        let letter = |class: Class| {
            let action = Vec::from_iter(StateId::all(dfa.state_count()).map(|state| dfa.step(state, class)));
            let entry = actions.entry(action);
            let letter = entry.index();
            entry.or_insert(class);
            letter
        };
        let letter_of = Class::all(dfa.class_count()).map(letter).collect();
        let classes = Vec::from_iter(actions.into_values());
        let forward = |state: &Option<StateId>, letter: usize| dfa.step((*state)?, classes[letter]);
        let Some((states, mut rows)) = explore(dfa.initial(), classes.len(), forward) else {
            return Ok(None);
        };
        let count = states.len();
        let accepting = bits::collect(
            count,
            (0..count).filter(|&row| states[row].is_some_and(|state| *dfa.output(state))),
        );
        let backward = |column: &Vec<u64>, letter: usize| {
            bits::collect(count, (0..count).filter(|&row| bits::contains(column, rows.next[row][letter])))
        };
        let Some((sets, mut columns)) = explore(accepting, classes.len(), backward) else { return Ok(None) };
        columns.ones = BitMatrix::new(0, count);
        sets.iter().for_each(|set| columns.ones.push_row(set));
        rows.ones = columns.ones.transpose();
        Ok(Some(Self { rows, columns, classes, letter_of }))
    }

    pub(crate) fn letters(&self) -> usize {
        self.classes.len()
    }

    /// The table of the reversed language.
    pub(crate) fn reversed(&self) -> Self {
        Self { rows: self.columns.clone(), columns: self.rows.clone(), ..self.clone() }
    }

    /// Whether most cells are ones, as in a complement.
    pub(crate) fn is_dense(&self) -> bool {
        2 * self.rows.ones.rows().map(bits::count).sum::<usize>() > self.rows.len() * self.columns.len()
    }

    /// A shortest prefix of a row and a shortest suffix of a column, each from its first letter to its last.
    pub(crate) fn pair(&self, row: usize, column: usize) -> [Word; 2] {
        [self.rows.words[row].clone(), self.columns.words[column].iter().rev().copied().collect()]
    }

    /// For each row, the states of an NFA for the language that the words of it, or of a smaller row, reach.
    pub(crate) fn codes_of(&self, nfa: &Nfa) -> BitMatrix {
        let mut reached = BitMatrix::new(self.rows.len(), nfa.state_count());
        let mut waiting = Vec::from_iter(nfa.initial().iter().map(|&state| (0, state)));
        while let Some((row, state)) = waiting.pop() {
            if !reached.get(row, state.index()) {
                reached.set(row, state.index());
                let onward = |(class, target): (Class, StateId)| {
                    (self.rows.next[row][self.letter_of[class.index()]], target)
                };
                waiting.extend(nfa.transitions(state).map(onward));
            }
        }
        let mut codes = reached.clone();
        for (row, ones) in self.rows.ones.rows().enumerate() {
            for smaller in
                (0..self.rows.len()).filter(|&other| bits::is_subset(self.rows.ones.row(other), ones))
            {
                bits::unite(codes.row_mut(row), reached.row(smaller));
            }
        }
        codes
    }

    /// The NFA of some codes, with every transition that they allow. It accepts no word outside the language.
    pub(crate) fn nfa_of(&self, codes: &BitMatrix) -> Nfa {
        let holders = codes.transpose();
        let mut transitions = Vec::new();
        for (state, rows) in StateId::all(holders.len()).zip(holders.rows()) {
            for (class, &letter) in Class::all(self.letter_of.len()).zip(&self.letter_of) {
                let mut targets = bits::full(holders.len());
                bits::ones(rows)
                    .for_each(|row| bits::intersect(&mut targets, codes.row(self.rows.next[row][letter])));
                transitions.extend(bits::ones(&targets).map(|target| (state, class, StateId::new(target))));
            }
        }
        let accepting = holders.rows().map(|rows| bits::is_subset(rows, self.columns.ones.row(0))).collect();
        Nfa::new(self.letter_of.len(), accepting, bits::ones(codes.row(0)).map(StateId::new), transitions)
            .expect("each code is of these states")
    }
}
