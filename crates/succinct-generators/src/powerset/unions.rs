//! The redundancy test of the powerset monad: a row is redundant if the rows within it have it as their union.

use std::cmp::Reverse;

use succinct_core::kernel::{SetTable, bits, sets};
use succinct_core::{Budget, StateId, Stop};
use succinct_monads::{Powerset, StateSet};

use super::atoms::BitRows;
use crate::{Redundancy, RowMonad};

/// Which generators a transition leads to: the choice of right inverse in Proposition 3.4.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum RightInverse {
    /// Every generator within the target: the canonical RFSA of Denis, Lemay and Terlutte.
    Canonical,
    /// Only the greatest of those: their simplified canonical RFSA. It never has more transitions.
    #[default]
    Simplified,
    /// As [`Simplified`](Self::Simplified), unless that takes over a million transitions and eight for each state and
    /// class that has any. Then only a few generators, whose union is the target.
    Thrifty,
}

/// A generator with two of its blocks, which rule out most sets without a look at the table.
#[derive(Clone, Copy)]
struct Entry {
    generator: usize,
    probes: [sets::Block; 2],
}

/// Generators among the sets of a table, indexed so that those within a set are found without a scan.
pub(crate) struct Unions {
    /// `None` chooses few generators for each target, none of which could go.
    pub(crate) inverse: Option<RightInverse>,
    /// Each generator is listed at its last atom. Atoms are in breadth-first order, so that is a rare one.
    lists: Vec<Vec<Entry>>,
    listed: Vec<u64>,
    /// For each set that was ever a generator, whether it still is one.
    is_active: Vec<Option<bool>>,
    scratch: Vec<u64>,
}

impl Unions {
    pub(crate) fn new(atoms: usize, inverse: Option<RightInverse>) -> Self {
        Self {
            inverse,
            lists: vec![Vec::new(); atoms],
            listed: bits::empty(atoms),
            is_active: Vec::new(),
            scratch: bits::empty(atoms),
        }
    }

    /// Drops the unions among the sets of a table: the others become the generators. Returns them, and for each set
    /// the members that no smaller one has.
    pub(crate) fn primes(
        table: &SetTable,
        universe: usize,
        budget: &mut Budget,
    ) -> Result<(Self, Vec<Vec<sets::Block>>), Stop> {
        let mut primes = Self::new(universe, None);
        let mut own = vec![Vec::new(); table.len()];
        // A set can only be a union of smaller ones.
        let mut by_size: Vec<usize> = (0..table.len()).collect();
        by_size.sort_by_cached_key(|&element| sets::count(table.get(element)));
        for element in by_size {
            own[element] = primes.uncovered(table, element, budget)?;
            if !own[element].is_empty() {
                primes.add(table, element);
            }
        }
        Ok((primes, own))
    }

    pub(crate) fn add(&mut self, table: &SetTable, element: usize) {
        self.is_active.resize(table.len(), None);
        let set = table.get(element);
        let last = *set.last().expect("the empty set is redundant");
        let atom = 64 * last.index as usize + last.bits.ilog2() as usize;
        if self.is_active[element].replace(true).is_none() {
            self.lists[atom]
                .push(Entry { generator: element, probes: [last, set[set.len().saturating_sub(2)]] });
        }
        bits::insert(&mut self.listed, atom);
    }

    /// The generators within a set.
    pub(crate) fn within(
        &mut self,
        table: &SetTable,
        element: usize,
        budget: &mut Budget,
    ) -> Result<Vec<usize>, Stop> {
        let set = table.get(element);
        let mut found = Vec::new();
        let mut work = 30 + 3 * set.len();
        sets::add_to(set, &mut self.scratch);
        for block in set {
            for atom in
                bits::word_ones(64 * block.index as usize, block.bits & self.listed[block.index as usize])
            {
                for &Entry { generator, probes } in self.lists[atom].iter().rev() {
                    if sets::is_within(&probes, &self.scratch)
                        && self.is_active[generator] == Some(true)
                        && sets::is_within(table.get(generator), &self.scratch)
                    {
                        found.push(generator);
                        work += 2 * table.get(generator).len();
                    }
                }
                work += 8 * self.lists[atom].len();
            }
        }
        sets::wipe(set, &mut self.scratch);
        budget.spend(work).map(|()| found)
    }

    /// The members of a set that no generator within it has.
    pub(crate) fn uncovered(
        &mut self,
        table: &SetTable,
        element: usize,
        budget: &mut Budget,
    ) -> Result<Vec<sets::Block>, Stop> {
        for generator in self.within(table, element, budget)? {
            sets::add_to(table.get(generator), &mut self.scratch);
        }
        let rest = table.get(element).iter().filter_map(|&sets::Block { index, bits }| {
            let bits = bits & !std::mem::take(&mut self.scratch[index as usize]);
            (bits != 0).then_some(sets::Block { index, bits })
        });
        Ok(rest.collect())
    }

    /// The generators that a transition to this set leads to.
    pub(crate) fn parts(
        &mut self,
        table: &SetTable,
        element: usize,
        budget: &mut Budget,
    ) -> Result<Vec<usize>, Stop> {
        let is_generator = self.is_active.get(element) == Some(&Some(true));
        if is_generator && self.inverse != Some(RightInverse::Canonical) {
            return Ok(vec![element]);
        }
        let mut within = self.within(table, element, budget)?;
        if self.inverse == Some(RightInverse::Canonical) {
            return Ok(within);
        }
        within.sort_by_cached_key(|&part| (Reverse(sets::count(table.get(part))), part));
        let mut kept: Vec<usize> = Vec::new();
        for part in within {
            let set = table.get(part);
            let covered = sets::is_within(set, &self.scratch);
            budget.spend(2 * set.len() + if covered { 8 * kept.len() } else { 0 })?;
            if !covered
                || self.inverse.is_some() && !kept.iter().any(|&other| sets::is_subset(set, table.get(other)))
            {
                sets::add_to(set, &mut self.scratch);
                kept.push(part);
            }
        }
        sets::wipe(table.get(element), &mut self.scratch);
        if self.inverse.is_none() && kept.len() > 2 {
            // A large part that came first may be covered by the smaller ones after it.
            for index in (0..kept.len()).rev() {
                budget.spend(kept.len() * table.get(element).len())?;
                let part = kept.remove(index);
                for &other in &kept {
                    sets::add_to(table.get(other), &mut self.scratch);
                }
                if !sets::is_within(table.get(part), &self.scratch) {
                    kept.insert(index, part);
                }
                sets::wipe(table.get(element), &mut self.scratch);
            }
        }
        Ok(kept)
    }
}

impl<'a> Redundancy<BitRows<'a>> for Unions {
    type Monad = Powerset;

    fn monad(&self) -> Powerset {
        Powerset::NONDETERMINISTIC
    }

    fn insert(&mut self, rows: &BitRows<'a>, element: usize) {
        self.add(rows.table(), element);
    }

    fn remove(&mut self, _: &BitRows<'a>, element: usize) {
        self.is_active[element] = self.is_active[element].map(|_| false);
    }

    fn is_redundant(
        &mut self,
        rows: &BitRows<'a>,
        element: usize,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        Ok(self.uncovered(rows.table(), element, budget)?.is_empty())
    }

    fn decompose(
        &mut self,
        rows: &BitRows<'a>,
        generators: &[usize],
        elements: &[usize],
        budget: &mut Budget,
    ) -> Result<Vec<StateSet>, Stop> {
        let mut state = vec![StateId::default(); rows.table().len()];
        for (index, &generator) in generators.iter().enumerate() {
            state[generator] = StateId::new(index);
        }
        let term = |&element: &usize| {
            Ok(self.parts(rows.table(), element, budget)?.into_iter().map(|part| state[part]).collect())
        };
        elements.iter().map(term).collect()
    }
}

impl RowMonad for Powerset {
    /// The set of all generators that add nothing to the row.
    fn combine(&self, row: &[bool], generators: &[&[bool]]) -> Option<StateSet> {
        let neutral = *self == Self::UNIVERSAL;
        let adds_nothing = |generator: &[bool]| {
            generator.iter().zip(row).all(|(&own, &wanted)| own == neutral || own == wanted)
        };
        Some(StateId::all(generators.len()).filter(|state| adds_nothing(generators[state.index()])).collect())
    }
}
