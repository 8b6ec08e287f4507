//! The released test on rows. Its type has no room for terms, so it must find each of them twice.
#![allow(deprecated)]

use succinct_core::kernel::IndexSet;
use succinct_core::{Budget, Stop};

use super::rows::rows;
use crate::{ColumnTable, Redundancy, RowMonad, combination};

/// The test for redundancy that a [`RowMonad`] gives, for use with [`construct`](crate::construct) on a [`ColumnTable`].
#[deprecated(note = "use `RowTest`, which does not panic where `combine` misses a term")]
#[derive(Clone, Debug)]
pub struct ByRows<M> {
    monad: M,
    generators: IndexSet<usize>,
}

impl<M: RowMonad> ByRows<M> {
    /// The test, with no generators yet.
    pub fn new(monad: M) -> Self {
        Self { monad, generators: IndexSet::default() }
    }
}

impl<M: RowMonad> Redundancy<ColumnTable<M::Element>> for ByRows<M> {
    type Monad = M;

    fn monad(&self) -> M {
        self.monad.clone()
    }

    fn insert(&mut self, _: &ColumnTable<M::Element>, element: usize) {
        self.generators.insert(element);
    }

    fn remove(&mut self, _: &ColumnTable<M::Element>, element: usize) {
        self.generators.swap_remove(&element);
    }

    fn is_redundant(
        &mut self,
        table: &ColumnTable<M::Element>,
        element: usize,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        Ok(combination(&self.monad, table.row(element), &rows(table, &self.generators), budget)?.is_some())
    }

    /// # Panics
    ///
    /// If [`RowMonad::combine`] misses a term that exists.
    fn decompose(
        &mut self,
        table: &ColumnTable<M::Element>,
        generators: &[usize],
        elements: &[usize],
        budget: &mut Budget,
    ) -> Result<Vec<M::Term>, Stop> {
        let generators = rows(table, generators);
        let term = |&element: &usize| {
            let term = combination(&self.monad, table.row(element), &generators, budget)?;
            Ok(term.expect("`combine` finds a term wherever there is one"))
        };
        elements.iter().map(term).collect()
    }
}
