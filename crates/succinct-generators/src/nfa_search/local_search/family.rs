//! A family of sets of atoms as an NFA with every transition that is safe.
//!
//! Set g moves on a to each set h with a·h ⊆ g, is initial if it lies within the language, and accepts if it
//! has the empty word. Such an NFA accepts nothing outside the language. Whether it accepts all of it has to
//! be checked: covering the table is necessary for that, and not enough.

use fastrand::Rng;
use succinct_core::kernel::{Block, Graph, HashMap, Stepper, Successors, Table, bits, sets};
use succinct_core::{Budget, Class, Nfa, StateId, Stop};

use super::dense::{DenseFamily, Members};
use crate::powerset::atoms::Atoms;

/// The place of a member in a family. It stays the same for as long as the member does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Slot(u32);

impl Slot {
    pub(crate) fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Default)]
struct Member {
    set: Vec<Block>,
    successors: Vec<(Class, u32)>,
    predecessors: Vec<(Class, u32)>,
}

#[derive(Clone)]
pub(crate) struct Family<'a> {
    atoms: &'a Atoms,
    /// Takes a set h to each a·h, as far as that is defined.
    prepend: &'a Stepper,
    language: Vec<u64>,
    /// A slot with an empty set is free.
    slots: Vec<Member>,
    free: Vec<usize>,
    slot_of: HashMap<Vec<Block>, usize>,
    /// For each atom, the members whose last atom it is.
    ending: Vec<Vec<u32>>,
    /// For each atom, the members that have it.
    holders: Vec<Vec<u32>>,
    scratch: Successors,
    dense: Vec<u64>,
}

/// An atom that was met with a set of members.
#[derive(Clone, Copy)]
struct Pair {
    atom: StateId,
    /// The pair and the letter that it came by.
    way: Option<(u32, Class)>,
    /// The previous pair with the same atom.
    previous: Option<u32>,
}

fn last(set: &[Block]) -> usize {
    set.last().map_or(0, |block| 64 * block.index as usize + block.bits.ilog2() as usize)
}

impl<'a> Family<'a> {
    pub(crate) fn new(atoms: &'a Atoms, prepend: &'a Stepper) -> Self {
        Self {
            atoms,
            prepend,
            language: sets::to_dense(&atoms.language(), atoms.count()),
            slots: Vec::new(),
            free: Vec::new(),
            slot_of: HashMap::default(),
            ending: vec![Vec::new(); atoms.count()],
            holders: vec![Vec::new(); atoms.count()],
            scratch: Successors::default(),
            dense: bits::empty(atoms.count()),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.slot_of.len()
    }

    pub(crate) fn members(&self) -> impl Iterator<Item = Slot> {
        (0..self.slots.len()).filter(|&slot| !self.slots[slot].set.is_empty()).map(Slot::new)
    }

    pub(crate) fn set(&self, slot: Slot) -> &[Block] {
        &self.slots[slot.index()].set
    }

    pub(crate) fn slot(&self, set: &[Block]) -> Option<Slot> {
        self.slot_of.get(set).copied().map(Slot::new)
    }

    /// The members that share an atom with this one, some more than once.
    pub(crate) fn overlapping(&self, slot: Slot) -> impl Iterator<Item = Slot> {
        sets::ones(self.set(slot)).flat_map(|atom| &self.holders[atom]).map(|&other| Slot(other))
    }

    /// The members that share a transition with this one.
    fn neighbours(&self, slot: usize) -> impl Iterator<Item = usize> {
        let member = &self.slots[slot];
        member.successors.iter().chain(&member.predecessors).map(|&(_, other)| other as usize)
    }

    /// Adds a set with all its transitions. Returns its slot, unless it is empty or there already.
    pub(crate) fn add(&mut self, set: &[Block], budget: &mut Budget) -> Result<Option<Slot>, Stop> {
        if set.is_empty() || self.slot_of.contains_key(set) {
            return Ok(None);
        }
        let slot = self.free.pop().unwrap_or_else(|| {
            self.slots.push(Member::default());
            self.slots.len() - 1
        });
        self.slots[slot].set = set.to_vec();
        self.slot_of.insert(set.to_vec(), slot);
        self.ending[last(set)].push(slot as u32);
        let mut edges = Vec::new();
        let mut work = 300 + self.atoms.derive.step(set, &mut self.scratch);
        for (class, derivative) in self.scratch.iter() {
            sets::add_to(derivative, &mut self.dense);
            for &target in sets::ones(derivative).flat_map(|atom| &self.ending[atom]) {
                if sets::is_within(&self.slots[target as usize].set, &self.dense) {
                    edges.push((slot as u32, class, target));
                }
                work += 6;
            }
            sets::wipe(derivative, &mut self.dense);
            work += 2 * sets::count(derivative);
        }
        work += self.prepend.step(set, &mut self.scratch);
        for (class, image) in self.scratch.iter() {
            if sets::ones(set).all(|atom| self.atoms.dfa.step(StateId::new(atom), class).is_some()) {
                let rarest =
                    sets::ones(image).map(|atom| &self.holders[atom]).min_by_key(|holders| holders.len());
                let candidates = rarest.map_or(&[][..], Vec::as_slice);
                let sources = candidates
                    .iter()
                    .filter(|&&source| sets::is_subset(image, &self.slots[source as usize].set));
                edges.extend(sources.map(|&source| (source, class, slot as u32)));
                work += 6 * sets::count(set) + 10 * candidates.len();
            }
        }
        for atom in sets::ones(set) {
            self.holders[atom].push(slot as u32);
        }
        for &(source, class, target) in &edges {
            self.slots[source as usize].successors.push((class, target));
            self.slots[target as usize].predecessors.push((class, source));
        }
        budget.spend(work + 40 * edges.len()).map(|()| Some(Slot::new(slot)))
    }

    /// Removes a member, and returns its set.
    pub(crate) fn remove(&mut self, slot: Slot, budget: &mut Budget) -> Result<Vec<Block>, Stop> {
        let slot = slot.index();
        let mut others: Vec<usize> = self.neighbours(slot).collect();
        others.sort_unstable();
        others.dedup();
        let set = std::mem::take(&mut self.slots[slot]).set;
        let mut work = 200;
        for other in others {
            let member = &mut self.slots[other];
            work += 20 + member.successors.len() + member.predecessors.len();
            member.successors.retain(|edge| edge.1 as usize != slot);
            member.predecessors.retain(|edge| edge.1 as usize != slot);
        }
        for atom in sets::ones(&set) {
            work += 5 + self.holders[atom].len();
            self.holders[atom].retain(|&holder| holder as usize != slot);
        }
        self.ending[last(&set)].retain(|&member| member as usize != slot);
        self.slot_of.remove(&set);
        self.free.push(slot);
        budget.spend(work).map(|()| set)
    }

    fn initial(&self) -> impl Iterator<Item = Slot> {
        self.members().filter(|&slot| sets::is_within(self.set(slot), &self.language))
    }

    /// A word of the language that the NFA rejects.
    pub(crate) fn missing_word(&self, budget: &mut Budget) -> Result<Option<Vec<Class>>, Stop> {
        let missed = match self.is_dense() {
            true => self.to_dense(budget)?.missed(&self.atoms.dfa, budget)?,
            false => self.missed(budget)?,
        };
        Ok(missed.map(|(atom, suffix)| [self.atoms.prefix_for(atom), suffix].concat()))
    }

    fn edge_count(&self) -> usize {
        self.slots.iter().map(|member| member.predecessors.len()).sum()
    }

    /// Whether the members are few, and have a transition for each class on average.
    fn is_dense(&self) -> bool {
        self.slots.len() <= Members::BITS as usize
            && self.edge_count() >= self.slots.len() * self.atoms.dfa.class_count()
    }

    fn to_dense(&self, budget: &mut Budget) -> Result<DenseFamily, Stop> {
        budget.spend(100 + self.atoms.count() + self.edge_count())?;
        let classes = self.atoms.dfa.class_count();
        let mut sources = vec![0; self.slots.len() * classes];
        for (slot, member) in self.slots.iter().enumerate() {
            for &(class, source) in &member.predecessors {
                sources[slot * classes + class.index()] |= 1 << source;
            }
        }
        let initial = self.initial().fold(0, |members, slot| members | 1 << slot.0);
        let accepting = self.holders[0].iter().fold(0, |members, slot| members | 1 << slot);
        Ok(DenseFamily { sources, initial, accepting })
    }

    /// An atom, and a word of it that no member accepts, or no initial one though the atom is in the language.
    ///
    /// Reads backwards beside the atoms, following only the least sets of members met with each atom.
    fn missed(&self, budget: &mut Budget) -> Result<Option<(StateId, Vec<Class>)>, Stop> {
        let dfa = &self.atoms.dfa;
        let width = self.slots.len().div_ceil(64).max(1);
        budget.hold(8 * width * dfa.class_count())?;
        budget.spend(100 + 3 * self.slots.len() + self.atoms.count() + width * dfa.class_count() / 4)?;
        let initial = bits::collect(64 * width, self.initial().map(Slot::index));
        let mut sums = vec![0u64; width * dfa.class_count()];
        let mut pairs: Vec<Pair> = vec![Pair { atom: StateId::new(0), way: None, previous: None }];
        let mut latest = vec![None; self.atoms.count()];
        let mut reached = Table::default();
        latest[0] = Some(0);
        reached.push_row(sets::from_dense(&bits::collect(
            64 * width,
            self.holders[0].iter().map(|&slot| slot as usize),
        )));
        let mut next = 0;
        while let Some(&Pair { atom, .. }) = pairs.get(next) {
            if reached.row(next).is_empty() || *dfa.output(atom) && !sets::meets(reached.row(next), &initial)
            {
                let steps = std::iter::successors(pairs[next].way, |&(pair, _)| pairs[pair as usize].way);
                return Ok(Some((atom, steps.map(|(_, class)| class).collect())));
            }
            let mut work = 10;
            for member in sets::ones(reached.row(next)) {
                for &(class, source) in &self.slots[member].predecessors {
                    sums[class.index() * width + source as usize / 64] |= 1 << (source % 64);
                }
                work += 4 + self.slots[member].predecessors.len();
            }
            for (class, target) in dfa.transitions(atom) {
                let sum = &mut sums[class.index() * width..][..width];
                let mut known = std::iter::successors(latest[target.index()], |&pair: &u32| {
                    pairs[pair as usize].previous
                });
                if !known.any(|pair| {
                    work += 5;
                    sets::is_within(reached.row(pair as usize), sum)
                }) {
                    let previous = latest[target.index()].replace(pairs.len() as u32);
                    pairs.push(Pair { atom: target, way: Some((next as u32, class)), previous });
                    reached.push_row(
                        (0..)
                            .zip(&*sum)
                            .filter(|(_, bits)| **bits != 0)
                            .map(|(index, &bits)| Block { index, bits }),
                    );
                    work += 10 + width;
                }
                sum.fill(0);
                work += 6 + width / 4;
            }
            budget.spend(work)?;
            budget.hold(reached.bytes() + 24 * pairs.len())?;
            next += 1;
        }
        Ok(None)
    }

    /// A set to add for a word that is missing, as a least and a greatest choice. Where one new member can
    /// join a path from the start to a path to the end, anything between the two does that. Otherwise they
    /// lengthen the longest path from the start.
    pub(crate) fn repair(
        &self,
        word: &[Class],
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<(Vec<Block>, Vec<Block>), Stop> {
        let mut atoms = vec![StateId::new(0); word.len() + 1];
        let mut behind = vec![Vec::new(); word.len() + 1];
        behind[word.len()] = self.holders[0].clone();
        let mut work = 0;
        let mut follow = |from: &[u32], class: Class, forwards: bool| {
            let mut next = bits::empty(self.slots.len());
            for member in from.iter().map(|&slot| &self.slots[slot as usize]) {
                let edges = if forwards { &member.successors } else { &member.predecessors };
                for &(own, slot) in edges {
                    next[slot as usize / 64] |= u64::from(own == class) << (slot % 64);
                }
                work += 4 + edges.len();
            }
            work += next.len();
            Vec::from_iter(bits::ones(&next).map(|slot| slot as u32))
        };
        for (place, &class) in word.iter().enumerate().rev() {
            atoms[place] = self.atoms.dfa.step(atoms[place + 1], class).expect("the word is in the language");
            behind[place] = follow(&behind[place + 1], class, false);
        }
        let has = |slot: u32, atom: StateId| sets::contains(&self.slots[slot as usize].set, atom.index());
        let mut ahead: Vec<u32> = self.initial().map(|slot| slot.0).collect();
        let mut room = vec![self.atoms.language()];
        let mut joins = Vec::new();
        for place in 0.. {
            let mut needs = Vec::new();
            match word.get(place) {
                None => needs.push(sets::from_sorted([0])),
                Some(&class) => {
                    for &slot in &behind[place + 1] {
                        let set = &self.slots[slot as usize].set;
                        if sets::ones(set)
                            .all(|atom| self.atoms.dfa.step(StateId::new(atom), class).is_some())
                        {
                            let (longer, work) = self.prepend.step_on(set, class);
                            budget.spend(work)?;
                            needs.push(longer);
                        }
                    }
                }
            }
            budget.spend(100 + 10 * needs.len() * room.len())?;
            for least in &needs {
                joins.extend(
                    room.iter()
                        .filter(|greatest| sets::is_subset(least, greatest))
                        .map(|g| (least.clone(), g.clone())),
                );
            }
            ahead.retain(|&slot| has(slot, atoms[place]));
            let Some(&class) = word.get(place).filter(|_| !ahead.is_empty()) else {
                joins.extend(joins.is_empty().then(|| {
                    (
                        sets::from_sorted([atoms[place].index()]),
                        room[rng.u32(..room.len() as u32) as usize].clone(),
                    )
                }));
                break;
            };
            room.clear();
            for &slot in &ahead {
                let (derivative, work) = self.atoms.derive.step_on(&self.slots[slot as usize].set, class);
                budget.spend(work)?;
                room.push(derivative);
            }
            ahead = follow(&ahead, class, true);
        }
        budget.spend(work)?;
        Ok(joins.swap_remove(rng.u32(..joins.len() as u32) as usize))
    }

    pub(crate) fn to_nfa(&self) -> Nfa {
        self.to_nfa_from(self.initial())
    }

    pub(crate) fn to_nfa_from(&self, initial: impl IntoIterator<Item = Slot>) -> Nfa {
        let edges = self.slots.iter().enumerate().flat_map(|(slot, member)| {
            member
                .successors
                .iter()
                .map(move |&(class, target)| (StateId::new(slot), class, StateId::new(target as usize)))
        });
        let graph = Graph::from_triples(self.slots.len(), self.atoms.dfa.class_count(), edges);
        let accepting = self.slots.iter().map(|member| sets::contains(&member.set, 0)).collect();
        Nfa::from_graph(
            graph,
            initial.into_iter().map(|slot| StateId::new(slot.index())).collect(),
            accepting,
        )
        .trim()
        .0
    }
}

#[cfg(test)]
mod tests {
    use succinct_minimize::{Direction, minimal_dfa};

    use super::*;
    use crate::nfa_search::tables::atom_table::AtomTable;

    #[test]
    fn the_dense_test_misses_the_same_word_as_the_general_one() {
        let mut verdicts = [0; 2];
        for seed in 0..300 {
            let rng = &mut Rng::with_seed(seed);
            let budget = &mut Budget::default();
            let edges =
                Vec::from_iter((0..27).map(|edge| {
                    (StateId::new(edge / 3), Class::new(edge % 3), StateId::new(rng.usize(..9)))
                }));
            let accepting = (0..9).map(|state| state == 0 || rng.u32(..4) > 0).collect();
            let nfa = Nfa::new(3, accepting, [StateId::new(0)], edges).unwrap();
            let dfa = minimal_dfa(&nfa, budget).unwrap();
            let atom_table = AtomTable::new(Direction::Backward, dfa, budget).unwrap().0;
            let mut family = Family::new(&atom_table.atoms, &atom_table.prepend);
            for set in atom_table.lines(budget).unwrap() {
                family.add(&set, budget).unwrap();
            }
            for _ in 0..2 {
                let dense = family.to_dense(budget).unwrap();
                let missed = family.missed(budget).unwrap();
                assert_eq!(dense.missed(&atom_table.atoms.dfa, budget).unwrap(), missed, "{seed}");
                verdicts[usize::from(missed.is_some())] += 1;
                let Some(slot) = rng.choice(Vec::from_iter(family.members())) else { break };
                family.remove(slot, budget).unwrap();
            }
        }
        assert!(verdicts.iter().all(|&count| count >= 50), "{verdicts:?}");
    }
}
