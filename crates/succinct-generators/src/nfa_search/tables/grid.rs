//! A table of a language, prefixes by suffixes, and its essential cells.
//!
//! Each state of an NFA is a rectangle of ones, and together they cover all ones. A cell is *essential* if no
//! smaller row and no smaller column passes through it. Maximal rectangles that cover those cover everything,
//! and a largest fooling set can be found among them.

use succinct_core::kernel::{Block, SetTable, Table, sets};
use succinct_core::{Budget, Stop};

use crate::powerset::unions::Unions;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Cell {
    pub(crate) row: usize,
    pub(crate) column: usize,
}

pub(crate) struct Grid {
    pub(crate) rows: Table<Block>,
    pub(crate) columns: Table<Block>,
    /// The essential cells, by row. Of equal rows or columns, only the first has any.
    pub(crate) cells: Vec<Cell>,
}

impl Grid {
    pub(crate) fn new(rows: Table<Block>, column_count: usize, budget: &mut Budget) -> Result<Self, Stop> {
        budget.enter("finding essential cells");
        let columns = transposed(rows.rows(), column_count, budget)?;
        let by_row = own_ones(&rows, column_count, budget)?;
        let by_column = own_ones(&columns, rows.len(), budget)?;
        let cells = by_row
            .iter()
            .enumerate()
            .flat_map(|(row, own)| sets::ones(own).map(move |column| Cell { row, column }));
        let cells: Vec<Cell> =
            cells.filter(|cell| sets::contains(&by_column[cell.column], cell.row)).collect();
        budget.hold(32 * cells.len())?;
        Ok(Self { rows, columns, cells })
    }

    pub(crate) fn get(&self, row: usize, column: usize) -> bool {
        sets::contains(self.rows.row(row), column)
    }

    /// The columns that all these rows have. There is at least one row.
    pub(crate) fn meet(&self, rows: impl IntoIterator<Item = usize>) -> Vec<Block> {
        meet(&self.rows, rows)
    }

    /// The rows that have all these columns. There is at least one column.
    pub(crate) fn holders(&self, columns: impl IntoIterator<Item = usize>) -> Vec<Block> {
        meet(&self.columns, columns)
    }
}

/// For each of `universe` members, the sets that have it.
pub(crate) fn transposed<'a>(
    sets: impl Iterator<Item = &'a [Block]> + Clone,
    universe: usize,
    budget: &mut Budget,
) -> Result<Table<Block>, Stop> {
    let ones: usize = sets.clone().map(sets::count).sum();
    budget.hold(4 * ones)?;
    budget.spend(5 * ones + 10 * universe)?;
    let entries =
        (0u32..).zip(sets).flat_map(|(index, set)| sets::ones(set).map(move |member| (member, index)));
    let mut turned = Table::default();
    for holders in Table::group(universe, entries).rows() {
        turned.push_row(sets::from_sorted(holders.iter().map(|&index| index as usize)));
    }
    Ok(turned)
}

fn meet(table: &Table<Block>, chosen: impl IntoIterator<Item = usize>) -> Vec<Block> {
    let mut chosen = chosen.into_iter();
    let mut common = chosen.next().map_or_else(Vec::new, |first| table.row(first).to_vec());
    for other in chosen {
        sets::intersect(&mut common, table.row(other));
    }
    common
}

/// For each set, the members that no smaller or earlier equal set has.
fn own_ones(table: &Table<Block>, universe: usize, budget: &mut Budget) -> Result<Vec<Vec<Block>>, Stop> {
    let mut distinct = SetTable::default();
    let elements: Vec<usize> = table.rows().map(|set| distinct.intern(set).0).collect();
    let mut own = Unions::primes(&distinct, universe, budget)?.1;
    Ok(elements.into_iter().map(|element| std::mem::take(&mut own[element])).collect())
}
