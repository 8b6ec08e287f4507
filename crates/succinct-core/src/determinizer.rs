//! The subset construction where only the DFA is wanted. For a small NFA, a set is one machine word or two.

use std::ops::{BitAnd, BitOr, Shl, Shr};

use crate::kernel::{Edge, Graph, mix, touch};
use crate::subsets::{Subsets, sinks};
use crate::{Budget, Class, Dfa, Nfa, StateId, Stop};

/// With more classes, most have no transition from a set, and lists of moves are quicker than rows.
const MAX_CLASSES: usize = 32;
/// The sets whose successors are all worked out before any is looked up, so that the cache misses overlap.
const BATCH: usize = 64;

pub trait Word:
    Copy
    + Eq
    + From<u8>
    + Into<u128>
    + BitOr<Output = Self>
    + BitAnd<Output = Self>
    + Shl<usize, Output = Self>
    + Shr<usize, Output = Self>
{
}

impl Word for u64 {}
impl Word for u128 {}

#[derive(Clone, Debug)]
pub struct WordSubsets<W> {
    states: usize,
    /// For each four states and each set of them, a row with its successors on each class.
    rows: Vec<W>,
    accepting: W,
    /// The states that accept every word, and the set that stands for all that hold one.
    everything: (W, W),
    sets: Vec<W>,
    /// Open addressing. A slot holds one more than the number of a set.
    slots: Vec<u32>,
    graph: Graph,
}

impl<W: Word> WordSubsets<W> {
    fn new(nfa: &Nfa) -> Self {
        let (zero, classes) = (W::from(0), nfa.class_count());
        let set =
            |states: &[StateId]| states.iter().fold(zero, |set, state| set | W::from(1) << state.index());
        let mut rows = vec![zero; 16 * nfa.state_count().div_ceil(4) * classes];
        for (source, class, target) in nfa.all_transitions() {
            for nibble in (0..16).filter(|nibble| nibble >> (source.index() % 4) & 1 == 1) {
                let row = &mut rows[(source.index() / 4 * 16 + nibble) * classes + class.index()];
                *row = *row | set(&[target]);
            }
        }
        let sinks = sinks(nfa);
        let mut own = Self {
            states: nfa.state_count(),
            rows,
            accepting: set(&Vec::from_iter(nfa.accepting())),
            everything: (set(&sinks), set(&sinks[..sinks.len().min(1)])),
            sets: Vec::new(),
            slots: vec![0; 16],
            graph: Graph::new(classes),
        };
        if !nfa.initial().is_empty() {
            own.number(set(nfa.initial()));
        }
        own
    }

    /// Once there is a slot for every set, each is its own hash.
    #[inline]
    fn is_direct(&self) -> bool {
        self.slots.len().ilog2() as usize >= self.states
    }

    #[inline]
    fn home(&self, set: W) -> usize {
        let bits: u128 = set.into();
        let hash = if self.is_direct() { bits as u64 } else { mix(bits as u64 ^ mix((bits >> 64) as u64)) };
        hash as usize & (self.slots.len() - 1)
    }

    #[inline]
    fn number(&mut self, set: W) -> StateId {
        let mut slot = self.home(set);
        while let Some(known) = self.slots[slot].checked_sub(1) {
            if self.is_direct() || self.sets[known as usize] == set {
                return StateId::new(known as usize);
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        self.sets.push(set);
        self.slots[slot] = self.sets.len() as u32;
        if 2 * self.sets.len() > self.slots.len() && !self.is_direct() {
            self.grow();
        }
        StateId::new(self.sets.len() - 1)
    }

    #[cold]
    fn grow(&mut self) {
        let bits = self.slots.len().ilog2() as usize + 2;
        self.slots = vec![0; 1 << if self.states <= bits + 3 { self.states } else { bits }];
        for (index, &set) in self.sets.iter().enumerate() {
            let mut slot = self.home(set);
            while self.slots[slot] != 0 {
                slot = (slot + 1) & (self.slots.len() - 1);
            }
            self.slots[slot] = index as u32 + 1;
        }
    }

    fn advance(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        budget.enter("determinizing");
        let (zero, classes) = (W::from(0), self.graph.classes());
        let (mut successors, mut row) = (Vec::new(), Vec::new());
        while self.graph.len() < self.sets.len() {
            budget.hold(size_of_val(&self.sets[..]) + size_of_val(&self.slots[..]) + self.graph.bytes())?;
            let count = (self.sets.len() - self.graph.len()).min(BATCH);
            successors.clear();
            successors.resize(count * classes, zero);
            for (&set, sums) in self.sets[self.graph.len()..].iter().zip(successors.chunks_exact_mut(classes))
            {
                for (group, rows) in self.rows.chunks_exact(16 * classes).enumerate() {
                    let nibble = (set >> (4 * group) & W::from(15)).into() as usize;
                    sums.iter_mut().zip(&rows[nibble * classes..]).for_each(|(sum, &own)| *sum = *sum | own);
                }
            }
            for set in &mut successors {
                *set = if *set & self.everything.0 == zero { *set } else { self.everything.1 };
            }
            touch(successors.iter().map(|&set| self.slots[self.home(set)] as usize));
            for sums in successors.chunks_exact(classes) {
                let moves = Class::all(classes).zip(sums).filter(|(_, set)| **set != zero);
                row.extend(moves.map(|(class, &set)| Edge { class, target: self.number(set) }));
                self.graph.push_row(row.drain(..));
            }
            let spent = budget.spend(count * 20 + successors.len() * (15 + self.states / 4));
            if self.graph.len() < self.sets.len() {
                spent?;
            }
        }
        Ok(())
    }

    fn into_dfa(self) -> Dfa {
        let labels = self.sets.iter().map(|&set| u32::from(set & self.accepting != W::from(0))).collect();
        Dfa::from_graph(
            self.graph,
            (!self.sets.is_empty()).then_some(StateId::new(0)),
            labels,
            vec![false, true],
        )
    }
}

/// It gives the DFA of [`Subsets::collapsing`], and can pause as that does.
#[derive(Clone, Debug)]
pub enum Determinizer {
    OneWord(WordSubsets<u64>),
    TwoWords(WordSubsets<u128>),
    Blocks(Subsets),
}

impl Determinizer {
    pub fn new(nfa: &Nfa) -> Self {
        match (nfa.state_count(), nfa.class_count()) {
            (..=64, 1..=MAX_CLASSES) => Self::OneWord(WordSubsets::new(nfa)),
            (..=128, 1..=MAX_CLASSES) => Self::TwoWords(WordSubsets::new(nfa)),
            _ => Self::Blocks(Subsets::collapsing(nfa)),
        }
    }

    /// Whether each step takes only a few instructions.
    pub fn is_in_words(&self) -> bool {
        !matches!(self, Self::Blocks(_))
    }

    /// Goes on until every subset has its transitions, or the budget ends.
    pub fn advance(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        match self {
            Self::OneWord(subsets) => subsets.advance(budget),
            Self::TwoWords(subsets) => subsets.advance(budget),
            Self::Blocks(subsets) => subsets.advance(budget),
        }
    }

    pub fn is_done(&self) -> bool {
        match self {
            Self::OneWord(subsets) => subsets.graph.len() == subsets.sets.len(),
            Self::TwoWords(subsets) => subsets.graph.len() == subsets.sets.len(),
            Self::Blocks(subsets) => subsets.is_done(),
        }
    }

    /// The DFA, once it is done.
    pub fn into_dfa(self) -> Dfa {
        match self {
            Self::OneWord(subsets) => subsets.into_dfa(),
            Self::TwoWords(subsets) => subsets.into_dfa(),
            Self::Blocks(subsets) => subsets.into_dfa(),
        }
    }
}
