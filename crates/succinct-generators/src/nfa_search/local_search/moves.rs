//! Local search on families of rectangles. Between moves, the family is always an NFA for the language.

use fastrand::Rng;
use succinct_core::kernel::{Block, Table, sets};
use succinct_core::{Budget, Class, Nfa, Stop};

use super::family::{Family, Slot};
use crate::nfa_search::tables::atom_table::{AtomTable, Rectangles};
use crate::quotas;

/// The moves of one slice: so many for each pair of members, and at most so many for each member.
const MOVES_PER_PAIR: usize = 4;
const MOVES_PER_MEMBER: usize = 200;
/// One move in this many may add a member for a while.
const SLACK_ODDS: usize = 3;
/// The members that one move tries to drop. Each try is a test of the family.
const PRUNED_PER_MOVE: usize = 4;
/// A member with this many cells of its own is unlikely to be freed, so more are not counted.
const MANY_CELLS: usize = 8;

/// The members that cover an essential cell.
#[derive(Clone, Copy, Default)]
struct Coverage {
    count: u32,
    /// The XOR of their slots, which is the slot itself where there is one.
    slots: usize,
}

impl Coverage {
    fn add(&mut self, slot: Slot) {
        self.count += 1;
        self.slots ^= slot.index();
    }

    fn remove(&mut self, slot: Slot) {
        self.count -= 1;
        self.slots ^= slot.index();
    }

    /// The member that alone covers the cell.
    fn only(self) -> Option<Slot> {
        (self.count == 1).then(|| Slot::new(self.slots))
    }
}

/// Whether a family accepts the whole language.
enum Test {
    Passed,
    Misses(Vec<Class>),
    TooSlow,
}

#[derive(Clone)]
struct Change {
    added: bool,
    set: Vec<Block>,
}

#[derive(Clone)]
pub(crate) struct FamilySearch<'a> {
    atom_table: &'a AtomTable,
    family: Family<'a>,
    /// The essential cells of each row, and those of each member.
    in_row: Table<usize>,
    covered: Vec<Vec<usize>>,
    coverage: Vec<Coverage>,
    /// What the move under way has added and removed.
    journal: Vec<Change>,
    rng: Rng,
    /// Whether the last slice of moves gained nothing.
    pub(crate) stalled: bool,
    /// The slot of the language itself, if that must stay a member.
    pinned: Option<Slot>,
}

impl<'a> FamilySearch<'a> {
    /// Repairs a family until it is an NFA for the language. `None` if that takes more than `limit` members.
    pub(crate) fn new(
        atom_table: &'a AtomTable,
        sets: Rectangles,
        limit: usize,
        seed: u64,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Stop> {
        budget.enter("repairing a cover");
        let grid = &atom_table.word_table.grid;
        let mut family_search = Self {
            atom_table,
            family: Family::new(&atom_table.atoms, &atom_table.prepend),
            in_row: Table::group(
                grid.rows.len(),
                grid.cells.iter().enumerate().map(|(index, cell)| (cell.row, index)),
            ),
            covered: Vec::new(),
            coverage: vec![Coverage::default(); grid.cells.len()],
            journal: Vec::new(),
            rng: Rng::with_seed(seed),
            stalled: false,
            pinned: None,
        };
        for set in sets {
            family_search.add(&set, budget)?;
        }
        while let Some(word) = family_search.family.missing_word(budget)? {
            if family_search.len() >= limit {
                return Ok(None);
            }
            family_search.patch(&word, budget)?;
        }
        Ok(Some(family_search))
    }

    pub(crate) fn len(&self) -> usize {
        self.family.len()
    }

    /// The NFA, for the language itself.
    pub(crate) fn to_nfa(&self) -> Nfa {
        self.atom_table
            .orient(self.pinned.map_or_else(|| self.family.to_nfa(), |slot| self.family.to_nfa_from([slot])))
    }

    /// Makes the language itself a member for good, and the only initial one.
    pub(crate) fn pin_language(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let language = self.atom_table.atoms.language();
        self.add(&language, budget)?;
        self.pinned = self.family.slot(&language);
        Ok(())
    }

    fn pick(&mut self, count: usize) -> usize {
        self.rng.u32(..count as u32) as usize
    }

    fn add(&mut self, set: &[Block], budget: &mut Budget) -> Result<Option<Slot>, Stop> {
        let Some(slot) = self.family.add(set, budget)? else { return Ok(None) };
        let grid = &self.atom_table.word_table.grid;
        let rows = grid.holders(sets::ones(set));
        let cells = sets::ones(&rows).flat_map(|row| self.in_row.row(row));
        budget.spend(sets::count(set) * (5 + rows.len()) + 8 * cells.clone().count())?;
        let cells: Vec<usize> =
            cells.copied().filter(|&cell| sets::contains(set, grid.cells[cell].column)).collect();
        for &cell in &cells {
            self.coverage[cell].add(slot);
        }
        self.covered.resize(self.covered.len().max(slot.index() + 1), Vec::new());
        self.covered[slot.index()] = cells;
        self.journal.push(Change { added: true, set: set.to_vec() });
        Ok(Some(slot))
    }

    fn remove(&mut self, slot: Slot, budget: &mut Budget) -> Result<(), Stop> {
        for cell in std::mem::take(&mut self.covered[slot.index()]) {
            self.coverage[cell].remove(slot);
        }
        self.journal.push(Change { added: false, set: self.family.remove(slot, budget)? });
        Ok(())
    }

    /// Takes back what the journal holds past `mark`.
    fn undo(&mut self, mark: usize, budget: &mut Budget) -> Result<(), Stop> {
        for Change { added, set } in self.journal.split_off(mark).into_iter().rev() {
            match self.family.slot(&set).filter(|_| added) {
                Some(slot) => self.remove(slot, budget)?,
                None => drop(self.add(&set, budget)?),
            }
        }
        self.journal.truncate(mark);
        Ok(())
    }

    /// The cells that no other member covers.
    fn own_cells(&self, slot: Slot) -> impl Iterator<Item = usize> {
        self.covered[slot.index()].iter().copied().filter(|&cell| self.coverage[cell].only().is_some())
    }

    fn test(&self, budget: &mut Budget) -> Result<Test, Stop> {
        let test =
            |budget: &mut Budget| Ok(self.family.missing_word(budget)?.map_or(Test::Passed, Test::Misses));
        Ok(budget.attempt(quotas::FAMILY_TEST, test)?.unwrap_or(Test::TooSlow))
    }

    fn is_sound(&self, budget: &mut Budget) -> Result<bool, Stop> {
        let test = self.test(budget)?;
        budget.spend(1).map(|()| matches!(test, Test::Passed))
    }

    fn patch(&mut self, word: &[Class], budget: &mut Budget) -> Result<Option<Slot>, Stop> {
        let (least, mut set) = self.family.repair(word, &mut self.rng, budget)?;
        let greatest = set.clone();
        if self.rng.bool() {
            let closure = self.atom_table.closure(sets::ones(&least));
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
    fn prune(&mut self, slots: Vec<Slot>, budget: &mut Budget) -> Result<(), Stop> {
        let sets: Rectangles = slots.into_iter().map(|slot| self.family.set(slot).to_vec()).collect();
        for set in sets {
            budget.spend(30)?;
            let is_free = |&slot: &Slot| Some(slot) != self.pinned && self.own_cells(slot).next().is_none();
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
    pub(crate) fn thin(&mut self, work: u64, budget: &mut Budget) -> Result<(), Stop> {
        let mut slots = Vec::from_iter(self.family.members());
        let end = budget.spent() + work;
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
    pub(crate) fn advance(&mut self, work: u64, goal: usize, budget: &mut Budget) -> Result<(), Stop> {
        budget.enter("searching");
        let before = self.len();
        let end = budget.spent() + work;
        for _ in 0..self.len() * (MOVES_PER_PAIR * self.len()).min(MOVES_PER_MEMBER) {
            if budget.spent() >= end || self.len() <= goal {
                break;
            }
            self.step(budget)?;
        }
        self.stalled = self.len() == before;
        Ok(())
    }

    /// The members, without one in `odds` of them.
    pub(crate) fn some_sets(&mut self, odds: usize) -> Rectangles {
        let mut slots = Vec::from_iter(self.family.members());
        self.rng.shuffle(&mut slots);
        slots.truncate(slots.len() - slots.len().div_ceil(odds));
        slots.into_iter().map(|slot| self.family.set(slot).to_vec()).collect()
    }

    /// A copy that goes its own way.
    pub(crate) fn fork(&mut self) -> Self {
        Self { rng: self.rng.fork(), ..self.clone() }
    }

    /// Swaps one member for another, or now and then for two, and drops those that this makes needless.
    /// A move that leaves the family larger is taken back.
    fn step(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        self.journal.clear();
        let before = self.len();
        let members = Vec::from_iter(self.family.members());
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
        let slack = usize::from(self.pick(SLACK_ODDS) == 0);
        loop {
            match self.test(budget)? {
                Test::Passed => break,
                Test::Misses(word) if self.len() < before + slack => drop(self.patch(&word, budget)?),
                _ => return self.undo(0, budget),
            }
        }
        let added = self
            .journal
            .iter()
            .filter(|change| change.added)
            .filter_map(|change| self.family.slot(&change.set));
        let added: Vec<Slot> = added.collect();
        let mut affected: Vec<Slot> = added
            .iter()
            .flat_map(|&slot| self.family.overlapping(slot))
            .filter(|slot| !added.contains(slot))
            .collect();
        affected.sort_unstable();
        affected.dedup();
        affected.retain(|&slot| self.own_cells(slot).next().is_none());
        self.rng.shuffle(&mut affected);
        affected.truncate(PRUNED_PER_MOVE);
        self.prune(affected, budget)?;
        if self.len() > before {
            self.undo(0, budget)?;
        }
        Ok(())
    }

    /// A rectangle with the cells that only this member covers, and as many as fit of those that only one
    /// other does. That other may then be free to go.
    fn regrow(&mut self, slot: Slot, own: &[usize], budget: &mut Budget) -> Result<Vec<Block>, Stop> {
        let grid = &self.atom_table.word_table.grid;
        let mut columns: Vec<usize> = own.iter().map(|&cell| grid.cells[cell].column).collect();
        let mut wide = grid.meet(own.iter().map(|&cell| grid.cells[cell].row));
        let mut tall = grid.holders(columns.iter().copied());
        let near = sets::ones(&tall).flat_map(|row| self.in_row.row(row)).copied();
        budget.spend(100 + 10 * own.len() + 5 * near.clone().count())?;
        let mut near: Vec<usize> =
            near.filter(|&cell| self.coverage[cell].only().is_some_and(|only| only != slot)).collect();
        self.rng.shuffle(&mut near);
        if self.rng.bool() {
            near.sort_by_cached_key(|&cell| {
                self.coverage[cell].only().map(|only| self.own_cells(only).take(MANY_CELLS).count())
            });
        }
        for cell in near.into_iter().map(|cell| grid.cells[cell]) {
            if sets::contains(&wide, cell.column) && sets::contains(&tall, cell.row) {
                sets::intersect(&mut wide, grid.rows.row(cell.row));
                sets::intersect(&mut tall, grid.columns.row(cell.column));
                columns.push(cell.column);
            }
        }
        Ok(if self.rng.bool() { wide } else { self.atom_table.closure(columns) })
    }
}

#[cfg(test)]
mod tests {
    use succinct_core::StateId;
    use succinct_minimize::{Direction, distinguish_nfas, minimal_dfa};

    use super::*;
    use crate::nfa_search::bounds::cell_search::CellSearch;

    #[test]
    fn a_smallest_cover_that_is_no_automaton_is_caught_and_repaired() {
        // All lengths but 9. Five rectangles cover its table, but their NFA misses words.
        let chain = (0..=10).map(|q| (StateId::new(q), Class::new(0), StateId::new((q + 1).min(10))));
        let nfa = Nfa::new(1, (0..=10).map(|q| q != 9).collect(), [StateId::new(0)], chain).unwrap();
        let budget = &mut Budget::default();
        let atom_table =
            AtomTable::new(Direction::Backward, minimal_dfa(&nfa, budget).unwrap(), budget).unwrap().0;
        let mut cell_search = CellSearch::new(&atom_table.word_table.grid, budget).unwrap();
        cell_search.improve(&mut Rng::with_seed(0), budget).unwrap();
        let cover = atom_table.rectangles(&cell_search.reduced, cell_search.cliques(), true);
        assert_eq!(cover.len(), 5);
        for cell in &atom_table.word_table.grid.cells {
            assert!(cover.iter().any(|set| sets::contains(set, cell.column)
                && sets::is_subset(set, atom_table.word_table.grid.rows.row(cell.row))));
        }

        let mut family = Family::new(&atom_table.atoms, &atom_table.prepend);
        for set in cover.iter() {
            family.add(set, budget).unwrap();
        }
        let word = family.missing_word(budget).unwrap().unwrap();
        assert!(nfa.accepts(&word) && !family.to_nfa().accepts(&word));
        let repaired = FamilySearch::new(&atom_table, cover, usize::MAX, 0, budget).unwrap().unwrap();
        assert_eq!(distinguish_nfas(&repaired.to_nfa(), &nfa, budget), Ok(None));
    }
}
