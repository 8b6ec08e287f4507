//! All residuals of a language as rows over its atoms, where there are few of both.

use succinct_core::kernel::{Edge, Graph, SetTable, Successors};
use succinct_core::{Budget, StateId, Stop, Words};

use crate::powerset::atoms::Atoms;
use crate::quotas;

pub(crate) struct ResidualTable {
    /// Row 0 is the language.
    pub(crate) rows: SetTable,
    pub(crate) prefixes: Words,
    /// The minimal DFA, whose states are the rows.
    pub(crate) graph: Graph,
}

impl ResidualTable {
    /// `None` if the table is too large.
    pub(crate) fn new(atoms: &Atoms, budget: &mut Budget) -> Result<Option<Self>, Stop> {
        let mut table = Self {
            rows: SetTable::default(),
            prefixes: Words::default(),
            graph: Graph::new(atoms.dfa.class_count()),
        };
        table.rows.intern(&atoms.language());
        table.prefixes.push(None);
        let mut derivatives = Successors::default();
        while table.graph.len() < table.rows.len() {
            if table.rows.len().max(atoms.count()) > quotas::SMALL_TABLE {
                return Ok(None);
            }
            let row = table.graph.len();
            budget.spend(2 * atoms.derive.step(table.rows.get(row), &mut derivatives))?;
            table.graph.push_row(derivatives.iter().map(|(class, derivative)| {
                let (target, is_new) = table.rows.intern(derivative);
                if is_new {
                    table.prefixes.push(Some((row, class)));
                }
                Edge { class, target: StateId::new(target) }
            }));
        }
        Ok(Some(table))
    }
}
