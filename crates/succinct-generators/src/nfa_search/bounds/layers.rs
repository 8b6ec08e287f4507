//! The layers of a language.
//!
//! Take the rows that some prefixes lead on to, as after a `.*`. The states that those prefixes reach accept only the
//! columns of those rows, so the cells in other columns need other states. Each layer is a language of its own, with a
//! fresh letter for each way in and each way out.

use succinct_core::kernel::{BitMatrix, bits};
use succinct_core::{Class, Nfa, StateId};

use crate::bound::{Bound, Layer};
use crate::nfa_search::tables::full_table::{FullTable, Side};

pub(crate) struct LayerLanguage {
    /// The rows of the ways in, and the columns of the ways out.
    entries: Vec<usize>,
    exits: Vec<usize>,
    /// Its states are the table's rows, then a start and an end.
    dfa: Nfa,
}

/// Few of these lines from which all the others are reached.
fn roots(side: &Side, lines: impl Iterator<Item = usize>) -> Vec<usize> {
    let (mut roots, mut reached) = (Vec::new(), bits::empty(side.len()));
    for line in lines {
        if !bits::contains(&reached, line) {
            roots.push(line);
            bits::unite(&mut reached, &side.closure(&[line]));
        }
    }
    roots
}

/// The layers along one chain of loops, from the start on. There are none if that would be just one.
pub(crate) fn split(table: &FullTable) -> Vec<LayerLanguage> {
    let rows = &table.rows;
    let columns_after = |row: usize| {
        let mut columns = bits::empty(table.columns.len());
        bits::ones(&rows.closure(&[row])).for_each(|later| bits::unite(&mut columns, rows.ones.row(later)));
        columns
    };
    let after = Vec::from_iter((0..rows.len()).map(columns_after));
    let on_loops = (0..rows.len()).filter(|&row| bits::contains(&rows.closure(&rows.next[row]), row));
    let mut candidates =
        Vec::from_iter(on_loops.map(|row| &after[row]).filter(|columns| !bits::is_empty(columns)));
    candidates.sort_by_key(|columns| std::cmp::Reverse(bits::count(columns)));
    let mut chain = vec![&after[0]];
    for columns in candidates {
        if chain.last().is_some_and(|&last| last != columns && bits::is_subset(columns, last)) {
            chain.push(columns);
        }
    }
    let layer = |(index, columns): (usize, &&Vec<u64>)| {
        let entries = roots(
            rows,
            (0..rows.len()).filter(|&row| bits::is_subset(&after[row], columns) && !rows.is_empty(row)),
        );
        let is_deeper =
            |column: usize| chain.get(index + 1).is_some_and(|deeper| bits::contains(deeper, column));
        LayerLanguage::new(
            table,
            entries,
            roots(&table.columns, bits::ones(columns).filter(|&column| !is_deeper(column))),
        )
    };
    if chain.len() < 2 { Vec::new() } else { chain.iter().enumerate().map(layer).collect() }
}

impl LayerLanguage {
    fn new(table: &FullTable, entries: Vec<usize>, exits: Vec<usize>) -> Self {
        let (rows, letters) = (&table.rows, table.letters());
        let [start, end] = [rows.len(), rows.len() + 1];
        let mut transitions =
            Vec::from_iter((letters..).zip(&entries).map(|(letter, &row)| (start, letter, row)));
        for (row, targets) in rows.next.iter().enumerate() {
            transitions.extend(targets.iter().enumerate().map(|(letter, &target)| (row, letter, target)));
            let ways_out =
                (letters + entries.len()..).zip(&exits).filter(|&(_, &column)| rows.ones.get(row, column));
            transitions.extend(ways_out.map(|(letter, _)| (row, letter, end)));
        }
        let transitions = transitions
            .into_iter()
            .map(|(p, letter, q)| (StateId::new(p), Class::new(letter), StateId::new(q)));
        let accepting = (0..=end).map(|state| state == end).collect();
        let dfa =
            Nfa::new(letters + entries.len() + exits.len(), accepting, [StateId::new(start)], transitions);
        Self { entries, exits, dfa: dfa.expect("each state is a row, the start or the end") }
    }

    /// An NFA for this layer on the states of one for the whole language, with a start and an end.
    pub(crate) fn within(&self, table: &FullTable, whole: &Nfa) -> Nfa {
        let [start, end] = [0, 1].map(|place| StateId::new(whole.state_count() + place));
        let states_of = |nfa: &Nfa, word: &[usize]| {
            word.iter().fold(nfa.initial().to_vec(), |states, &letter| {
                nfa.graph().post(&states, table.classes[letter])
            })
        };
        let mut transitions = Vec::new();
        let mut letters = Class::all(self.dfa.class_count());
        for (&class, letter) in table.classes.iter().zip(&mut letters) {
            transitions
                .extend(whole.all_transitions().filter(|own| own.1 == class).map(|(p, _, q)| (p, letter, q)));
        }
        for (&row, letter) in self.entries.iter().zip(&mut letters) {
            transitions.extend(
                states_of(whole, &table.rows.words[row]).into_iter().map(|state| (start, letter, state)),
            );
        }
        let reversed = whole.reverse();
        for (&column, letter) in self.exits.iter().zip(letters) {
            transitions.extend(
                states_of(&reversed, &table.columns.words[column])
                    .into_iter()
                    .map(|state| (state, letter, end)),
            );
        }
        let accepting = (0..=end.index()).map(|state| state == end.index()).collect();
        Nfa::new(self.dfa.class_count(), accepting, [start], transitions).expect("the states exist")
    }

    pub(crate) fn with_bound(&self, table: &FullTable, bound: Bound) -> Layer {
        let entries = self.entries.iter().map(|&row| table.pair(row, 0)[0].clone()).collect();
        Layer {
            entries,
            exits: self.exits.iter().map(|&column| table.pair(0, column)[1].clone()).collect(),
            bound,
        }
    }

    /// For each inner state of an NFA for this layer, the columns that all rows have that reach it.
    fn rectangles(&self, table: &FullTable, nfa: &Nfa) -> Vec<Vec<u64>> {
        let mut reached = BitMatrix::new(nfa.state_count(), self.dfa.state_count());
        let mut waiting = Vec::from_iter(nfa.initial().iter().map(|&state| (state, self.dfa.initial()[0])));
        while let Some((state, row)) = waiting.pop() {
            if !reached.get(state.index(), row.index()) {
                reached.set(state.index(), row.index());
                let onward =
                    |(class, target)| Some((target, self.dfa.graph().on(row, class).first()?.target));
                waiting.extend(nfa.transitions(state).filter_map(onward));
            }
        }
        let common = |rows: &[u64]| {
            let own = bits::ones(rows)
                .filter(|&row| row < table.rows.len())
                .map(|row| table.rows.ones.row(row).to_vec());
            own.reduce(|mut common, row| {
                bits::intersect(&mut common, &row);
                common
            })
        };
        reached.rows().filter_map(common).collect()
    }
}

/// The NFA on the states of the layers' NFAs. It accepts no word outside the language, and often all within it.
pub(crate) fn glue<'a>(table: &FullTable, parts: impl Iterator<Item = (&'a LayerLanguage, &'a Nfa)>) -> Nfa {
    let rectangles = Vec::from_iter(parts.flat_map(|(layer, nfa)| layer.rectangles(table, nfa)));
    let mut codes = BitMatrix::new(0, rectangles.len());
    for row in table.rows.ones.rows() {
        let within = (0..rectangles.len()).filter(|&state| bits::is_subset(&rectangles[state], row));
        codes.push_row(&bits::collect(rectangles.len(), within));
    }
    table.nfa_of(&codes)
}
