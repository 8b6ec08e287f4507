//! Local search on families of rectangles. Between moves, the family is always an NFA for the language.

use fastrand::Rng;
use succinct_core::kernel::{Block, Table, sets};
use succinct_core::{Budget, Nfa, Stop};

use super::family::Family;
use super::side::{Sets, Side};
use crate::quotas;

#[derive(Clone)]
pub(super) struct Walk<'a> {
    side: &'a Side,
    family: Family<'a>,
    /// The essential cells of each row, and those of each member.
    in_row: Table<usize>,
    covered: Vec<Vec<usize>>,
    /// For each essential cell, how many members cover it, and the XOR of their slots.
    coverage: Vec<(u32, usize)>,
    /// What the move under way has added and removed.
    journal: Vec<(bool, Vec<Block>)>,
    rng: Rng,
    /// Whether the last slice of moves gained nothing.
    pub(super) stalled: bool,
    /// The slot of the language itself, if that must stay a member.
    pinned: Option<usize>,
}

impl<'a> Walk<'a> {
    /// Repairs a family until it is an NFA for the language. `None` if that takes more than `limit` members.
    pub(super) fn new(
        side: &'a Side,
        sets: Sets,
        limit: usize,
        seed: u64,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Stop> {
        budget.enter("repairing a cover");
        let grid = &side.evidence.grid;
        let mut walk = Self {
            side,
            family: Family::new(&side.atoms, &side.prepend),
            in_row: Table::group(
                grid.rows.len(),
                grid.cells.iter().enumerate().map(|(index, cell)| (cell.row, index)),
            ),
            covered: Vec::new(),
            coverage: vec![(0, 0); grid.cells.len()],
            journal: Vec::new(),
            rng: Rng::with_seed(seed),
            stalled: false,
            pinned: None,
        };
        for set in sets {
            walk.add(&set, budget)?;
        }
        while let Some(word) = walk.family.missing_word(budget)? {
            if walk.len() >= limit {
                return Ok(None);
            }
            walk.patch(&word, budget)?;
        }
        Ok(Some(walk))
    }

    pub(super) fn len(&self) -> usize {
        self.family.len()
    }

    /// The NFA, for the language itself.
    pub(super) fn to_nfa(&self) -> Nfa {
        self.side
            .orient(self.pinned.map_or_else(|| self.family.to_nfa(), |slot| self.family.to_nfa_from([slot])))
    }

    /// Makes the language itself a member for good, and the only initial one.
    pub(super) fn pin_language(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let language = self.side.atoms.language();
        self.add(&language, budget)?;
        self.pinned = self.family.slot(&language);
        Ok(())
    }

    fn pick(&mut self, count: usize) -> usize {
        self.rng.u32(..count as u32) as usize
    }

    fn add(&mut self, set: &[Block], budget: &mut Budget) -> Result<Option<usize>, Stop> {
        let Some(slot) = self.family.add(set, budget)? else { return Ok(None) };
        let grid = &self.side.evidence.grid;
        let rows = grid.holders(sets::ones(set));
        let cells = sets::ones(&rows).flat_map(|row| self.in_row.row(row));
        budget.spend(sets::count(set) * (5 + rows.len()) + 8 * cells.clone().count())?;
        let cells: Vec<usize> =
            cells.copied().filter(|&cell| sets::contains(set, grid.cells[cell].column)).collect();
        cells.iter().for_each(|&cell| {
            self.coverage[cell] = (self.coverage[cell].0 + 1, self.coverage[cell].1 ^ slot)
        });
        self.covered.resize(self.covered.len().max(slot + 1), Vec::new());
        self.covered[slot] = cells;
        self.journal.push((true, set.to_vec()));
        Ok(Some(slot))
    }

    fn remove(&mut self, slot: usize, budget: &mut Budget) -> Result<(), Stop> {
        for cell in std::mem::take(&mut self.covered[slot]) {
            self.coverage[cell] = (self.coverage[cell].0 - 1, self.coverage[cell].1 ^ slot);
        }
        self.journal.push((false, self.family.remove(slot, budget)?));
        Ok(())
    }

    /// Takes back what the journal holds past `mark`.
    fn undo(&mut self, mark: usize, budget: &mut Budget) -> Result<(), Stop> {
        for (added, set) in self.journal.split_off(mark).into_iter().rev() {
            match self.family.slot(&set).filter(|_| added) {
                Some(slot) => self.remove(slot, budget)?,
                None => drop(self.add(&set, budget)?),
            }
        }
        self.journal.truncate(mark);
        Ok(())
    }

    /// The cells that no other member covers.
    fn own_cells(&self, slot: usize) -> impl Iterator<Item = usize> {
        self.covered[slot].iter().copied().filter(|&cell| self.coverage[cell].0 == 1)
    }

    fn is_sound(&self, budget: &mut Budget) -> Result<bool, Stop> {
        let verdict = budget.attempt(quotas::FAMILY_TEST, |budget| self.family.missing_word(budget))?;
        budget.spend(1).map(|()| verdict == Some(None))
    }

    fn patch(&mut self, word: &[succinct_core::Class], budget: &mut Budget) -> Result<Option<usize>, Stop> {
        let (least, mut set) = self.family.repair(word, &mut self.rng, budget)?;
        let greatest = set.clone();
        if self.rng.bool() {
            let closure = self.side.closure(sets::ones(&least));
            if !closure.is_empty() {
                sets::intersect(&mut set, &closure);
            }
        }
        match self.add(&set, budget)? {
            None => self.add(&greatest, budget),
            added => Ok(added),
        }
    }

    /// Removes each of these members that the NFA can do without.
    fn prune(&mut self, slots: Vec<usize>, budget: &mut Budget) -> Result<(), Stop> {
        let sets: Sets = slots.into_iter().map(|slot| self.family.set(slot).to_vec()).collect();
        for set in sets {
            budget.spend(30)?;
            let is_free = |&slot: &usize| Some(slot) != self.pinned && self.own_cells(slot).next().is_none();
            if let Some(slot) = self.family.slot(&set).filter(is_free) {
                let mark = self.journal.len();
                self.remove(slot, budget)?;
                if !self.is_sound(budget)? {
                    self.undo(mark, budget)?;
                }
            }
        }
        Ok(())
    }

    /// Tries to remove each member, until `work` is spent.
    pub(super) fn thin(&mut self, work: u64, budget: &mut Budget) -> Result<(), Stop> {
        let (mut slots, end) = (Vec::from_iter(self.family.members()), budget.spent() + work);
        self.rng.shuffle(&mut slots);
        for slot in slots {
            if budget.spent() < end {
                self.journal.clear();
                self.prune(vec![slot], budget)?;
            }
        }
        Ok(())
    }

    /// Makes moves until `work` is spent or there are only `goal` members. A small family gets fewer.
    pub(super) fn advance(&mut self, work: u64, goal: usize, budget: &mut Budget) -> Result<(), Stop> {
        budget.enter("searching");
        let (before, end) = (self.len(), budget.spent() + work);
        for _ in 0..self.len() * (4 * self.len()).min(200) {
            if budget.spent() >= end || self.len() <= goal {
                break;
            }
            self.step(budget)?;
        }
        self.stalled = self.len() == before;
        Ok(())
    }

    /// A copy that goes its own way.
    pub(super) fn fork(&mut self) -> Self {
        Self { rng: self.rng.fork(), ..self.clone() }
    }

    /// Swaps one member for another, or now and then for two, and drops those that this makes needless.
    /// A move that leaves the family larger is taken back.
    fn step(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        self.journal.clear();
        let (before, members) = (self.len(), Vec::from_iter(self.family.members()));
        budget.spend(100 + members.len())?;
        let slot = members[self.pick(members.len())];
        if Some(slot) == self.pinned {
            return Ok(());
        }
        let own: Vec<usize> = self.own_cells(slot).collect();
        if own.is_empty() {
            self.remove(slot, budget)?;
        } else {
            let set = self.regrow(slot, &own, budget)?;
            if self.family.slot(&set).is_some() {
                return Ok(());
            }
            self.remove(slot, budget)?;
            self.add(&set, budget)?;
        }
        let slack = usize::from(self.pick(3) == 0);
        loop {
            match budget.attempt(quotas::FAMILY_TEST, |budget| self.family.missing_word(budget))? {
                Some(None) => break,
                Some(Some(word)) if self.len() < before + slack => drop(self.patch(&word, budget)?),
                _ => return self.undo(0, budget),
            }
        }
        let added =
            self.journal.iter().filter(|(added, _)| *added).filter_map(|(_, set)| self.family.slot(set));
        let added: Vec<usize> = added.collect();
        let mut affected: Vec<usize> = added
            .iter()
            .flat_map(|&slot| self.family.overlapping(slot))
            .filter(|slot| !added.contains(slot))
            .collect();
        affected.sort_unstable();
        affected.dedup();
        affected.retain(|&slot| self.own_cells(slot).next().is_none());
        self.rng.shuffle(&mut affected);
        affected.truncate(4);
        self.prune(affected, budget)?;
        if self.len() > before {
            self.undo(0, budget)?;
        }
        Ok(())
    }

    /// A rectangle with the cells that only this member covers, and as many as fit of those that only one
    /// other does. That other may then be free to go.
    fn regrow(&mut self, slot: usize, own: &[usize], budget: &mut Budget) -> Result<Vec<Block>, Stop> {
        let grid = &self.side.evidence.grid;
        let mut columns: Vec<usize> = own.iter().map(|&cell| grid.cells[cell].column).collect();
        let (mut wide, mut tall) =
            (grid.meet(own.iter().map(|&cell| grid.cells[cell].row)), grid.holders(columns.iter().copied()));
        let near = sets::ones(&tall).flat_map(|row| self.in_row.row(row)).copied();
        budget.spend(100 + 10 * own.len() + 5 * near.clone().count())?;
        let mut near: Vec<usize> =
            near.filter(|&cell| self.coverage[cell].0 == 1 && self.coverage[cell].1 != slot).collect();
        self.rng.shuffle(&mut near);
        if self.rng.bool() {
            near.sort_by_key(|&cell| self.own_cells(self.coverage[cell].1).take(8).count());
        }
        for cell in near.into_iter().map(|cell| grid.cells[cell]) {
            if sets::contains(&wide, cell.column) && sets::contains(&tall, cell.row) {
                sets::intersect(&mut wide, grid.rows.row(cell.row));
                sets::intersect(&mut tall, grid.columns.row(cell.column));
                columns.push(cell.column);
            }
        }
        Ok(if self.rng.bool() { wide } else { self.side.closure(columns) })
    }
}

#[cfg(test)]
mod tests {
    use succinct_core::{Class, StateId};
    use succinct_minimize::{Direction, distinguish_nfas, minimal_dfa};

    use super::*;
    use crate::best::pieces::Pieces;

    #[test]
    fn a_smallest_cover_that_is_no_automaton_is_caught_and_repaired() {
        // All lengths but 9. Five rectangles cover its table, but their NFA misses words.
        let chain = (0..=10).map(|q| (StateId::new(q), Class::new(0), StateId::new((q + 1).min(10))));
        let nfa = Nfa::new(1, (0..=10).map(|q| q != 9).collect(), [StateId::new(0)], chain).unwrap();
        let budget = &mut Budget::default();
        let side = Side::new(Direction::Backward, minimal_dfa(&nfa, budget).unwrap(), budget).unwrap().0;
        let mut pieces = Pieces::new(&side.evidence.grid, budget).unwrap();
        pieces.improve(&mut Rng::with_seed(0), budget).unwrap();
        let cover = side.rectangles(&pieces.kernel, pieces.cliques(), true);
        assert_eq!(cover.len(), 5);
        for cell in &side.evidence.grid.cells {
            assert!(cover.iter().any(|set| sets::contains(set, cell.column)
                && sets::is_subset(set, side.evidence.grid.rows.row(cell.row))));
        }

        let mut family = Family::new(&side.atoms, &side.prepend);
        cover.iter().for_each(|set| _ = family.add(set, budget).unwrap());
        let word = family.missing_word(budget).unwrap().unwrap();
        assert!(nfa.accepts(&word) && !family.to_nfa().accepts(&word));
        let repaired = Walk::new(&side, cover, usize::MAX, 0, budget).unwrap().unwrap();
        assert_eq!(distinguish_nfas(&repaired.to_nfa(), &nfa, budget), Ok(None));
    }
}
