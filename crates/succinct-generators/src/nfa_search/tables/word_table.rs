//! A table of a language, with a word for each row and each column.

use succinct_core::kernel::{Table, sets};
use succinct_core::{Budget, Nfa, Stop, Words};
use succinct_minimize::Direction;

use super::grid::{Cell, Grid};
use crate::Proof;

/// A table with the words of its rows and columns.
pub(crate) struct WordTable {
    pub(crate) grid: Grid,
    pub(crate) prefixes: Words,
    pub(crate) suffixes: Words,
    /// Backwards, the table is that of the reversed language.
    pub(crate) direction: Direction,
}

impl WordTable {
    pub(crate) fn sampled(nfa: &Nfa, budget: &mut Budget) -> Result<Self, Stop> {
        let (table, prefixes, suffixes) = super::sampled::table(nfa, budget)?;
        let mut rows = Table::default();
        for row in table.rows() {
            rows.push_row(sets::from_dense(row));
        }
        Ok(Self {
            grid: Grid::new(rows, table.columns(), budget)?,
            prefixes,
            suffixes,
            direction: Direction::Forward,
        })
    }
    pub(crate) fn proof(&self, fooling: &[Cell]) -> Proof {
        let prefixes = self.prefixes.select(fooling.iter().map(|cell| cell.row));
        let suffixes = self.suffixes.select(fooling.iter().map(|cell| cell.column));
        self.orient(Proof::new(fooling.len(), prefixes, suffixes))
    }

    /// From a proof on this table to one for the language.
    pub(crate) fn orient(&self, proof: Proof) -> Proof {
        if self.direction == Direction::Backward { proof.reversed() } else { proof }
    }
}
