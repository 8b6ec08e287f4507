//! Families to start from where the language is the complement of a pattern.

use fastrand::Rng;
use succinct_core::kernel::{Block, IndexSet, sets};
use succinct_core::{Budget, Stop};

use super::codes;
use super::cycles::{self, Count};
use super::pattern::Pattern;
use crate::nfa_search::tables::atom_table::{AtomTable, Rectangles};
use crate::nfa_search::tables::residual_table::ResidualTable;

/// How the rows and the columns are grouped into states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Plan {
    Cycles { count: Count, on_rows: usize, on_columns: usize },
    CodedRows,
    CodedColumns,
}

pub(crate) struct Complement<'a> {
    atom_table: &'a AtomTable,
    table: &'a ResidualTable,
    forwards: Pattern<'a>,
    backwards: Pattern<'a>,
}

impl<'a> Complement<'a> {
    /// `None` unless most of the table is ones, as a complement's is.
    pub(crate) fn new(atom_table: &'a AtomTable, table: &'a ResidualTable) -> Option<Self> {
        let ones: usize = table.rows.iter().map(sets::count).sum();
        (2 * ones > table.rows.len() * atom_table.atoms.count()).then(|| Self {
            atom_table,
            table,
            forwards: Pattern::new(&table.graph),
            backwards: Pattern::new(atom_table.atoms.dfa.graph()),
        })
    }

    pub(crate) fn cycles(&self) -> IndexSet<Plan> {
        let mut plans = IndexSet::default();
        for (count, [p, q]) in cycles::choices(&self.forwards) {
            plans.insert(Plan::Cycles { count, on_rows: p, on_columns: q });
            plans.insert(Plan::Cycles { count, on_rows: q, on_columns: p });
        }
        plans
    }

    /// A rectangle for each new state. `None` if a code saves no state.
    pub(crate) fn family(
        &self,
        plan: Plan,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Rectangles>, Stop> {
        let grid = &self.atom_table.word_table.grid;
        Ok(match plan {
            Plan::Cycles { count, on_rows, on_columns } => {
                let rows = cycles::groups(&self.forwards, count, on_rows, budget)?;
                let columns = cycles::groups(&self.backwards, count, on_columns, budget)?;
                Some(self.rectangles(rows, columns))
            }
            Plan::CodedRows => {
                let rows: Vec<&[Block]> = self.table.rows.iter().collect();
                let is_final = |row: usize| sets::contains(rows[row], 0);
                let groups =
                    codes::groups(&self.forwards, &rows, grid.columns.len(), &is_final, rng, budget)?;
                (groups.len() < rows.len()).then(|| self.rectangles(groups, Vec::new()))
            }
            Plan::CodedColumns => {
                let columns: Vec<&[Block]> = grid.columns.rows().collect();
                let is_final = |column: usize| sets::contains(self.table.rows.get(0), column);
                let groups =
                    codes::groups(&self.backwards, &columns, grid.rows.len(), &is_final, rng, budget)?;
                (groups.len() < columns.len()).then(|| self.rectangles(Vec::new(), groups))
            }
        })
    }

    fn rectangles(&self, row_groups: Vec<Vec<usize>>, column_groups: Vec<Vec<usize>>) -> Rectangles {
        let mut family = Vec::new();
        for rows in row_groups {
            let mut common = self.table.rows.get(rows[0]).to_vec();
            for &row in &rows[1..] {
                sets::intersect(&mut common, self.table.rows.get(row));
            }
            family.push(common);
        }
        family.extend(column_groups.into_iter().map(|columns| self.atom_table.closure(columns)));
        family.retain(|set| !set.is_empty());
        family
    }
}
