//! Sets as their non-zero words. One form serves both extremes: a sparse set costs a block for each member,
//! and a dense one is handled 64 members at a time.

use hashbrown::HashTable;

use super::{Table, bits, mix};

/// Word number `index` of a bit set. A set is a sorted slice of blocks with some bit set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(C, packed(4))]
pub struct Block {
    pub index: u32,
    pub bits: u64,
}

pub fn from_sorted(members: impl IntoIterator<Item = usize>) -> Vec<Block> {
    let mut set: Vec<Block> = Vec::new();
    for member in members {
        let index = (member / 64) as u32;
        let bits = 1 << (member % 64);
        match set.last_mut() {
            Some(last) if last.index == index => last.bits |= bits,
            _ => set.push(Block { index, bits }),
        }
    }
    set
}

pub fn from_dense(words: &[u64]) -> Vec<Block> {
    (0..).zip(words).filter(|&(_, &bits)| bits != 0).map(|(index, &bits)| Block { index, bits }).collect()
}

pub fn to_dense(set: &[Block], universe: usize) -> Vec<u64> {
    let mut words = bits::empty(universe);
    add_to(set, &mut words);
    words
}

#[inline]
pub fn ones(set: &[Block]) -> impl Iterator<Item = usize> + Clone {
    set.iter().flat_map(|block| bits::word_ones(64 * block.index as usize, block.bits))
}

#[inline]
pub fn count(set: &[Block]) -> usize {
    set.iter().map(|block| block.bits.count_ones() as usize).sum()
}

/// The members that `dense` has too, by the processor's own instruction for counting bits if it has one.
#[multiversion::multiversion(targets("x86_64+popcnt"))]
pub fn count_within(set: &[Block], dense: &[u64]) -> usize {
    count_within_portable(set, dense)
}

#[inline(always)]
pub fn count_within_portable(set: &[Block], dense: &[u64]) -> usize {
    set.iter().map(|block| (block.bits & dense[block.index as usize]).count_ones() as usize).sum()
}

#[inline]
pub fn add_to(set: &[Block], dense: &mut [u64]) {
    for block in set {
        dense[block.index as usize] |= block.bits;
    }
}

/// Clears every word of `dense` that `set` touches.
#[inline]
pub fn wipe(set: &[Block], dense: &mut [u64]) {
    for block in set {
        dense[block.index as usize] = 0;
    }
}

#[inline]
pub fn is_within(set: &[Block], dense: &[u64]) -> bool {
    set.iter().all(|block| block.bits & !dense[block.index as usize] == 0)
}

#[inline]
pub fn meets(set: &[Block], dense: &[u64]) -> bool {
    set.iter().any(|block| block.bits & dense[block.index as usize] != 0)
}

#[inline]
pub fn is_subset(small: &[Block], large: &[Block]) -> bool {
    let mut large = large.iter();
    small.iter().all(|s| {
        large.find(|l| l.index >= s.index).is_some_and(|l| l.index == s.index && s.bits & !l.bits == 0)
    })
}

/// Distinct sets, numbered in the order in which they came.
#[derive(Clone, Debug, Default)]
pub struct SetTable {
    sets: Table<Block>,
    /// The hash and the number of each set.
    index: HashTable<(u32, u32)>,
}

impl SetTable {
    /// The number of the set, and whether it is new.
    #[inline]
    pub fn intern(&mut self, set: &[Block]) -> (usize, bool) {
        let hash = set.iter().fold(0, |hash: u64, b| mix(hash ^ b.bits) ^ u64::from(b.index));
        let hash = mix(hash) as u32;
        let widen = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let same = |&(known, id): &(u32, u32)| known == hash && self.sets.row(id as usize) == set;
        if let Some(&(_, id)) = self.index.find(widen(hash), same) {
            return (id as usize, false);
        }
        let id = self.sets.len();
        self.sets.push_row(set.iter().copied());
        self.index.insert_unique(widen(hash), (hash, id as u32), |&(hash, _)| widen(hash));
        (id, true)
    }

    #[inline]
    pub fn get(&self, id: usize) -> &[Block] {
        self.sets.row(id)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Block]> + Clone {
        self.sets.rows()
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.sets.len()
    }

    pub fn is_empty(&self) -> bool {
        self.sets.is_empty()
    }

    #[inline]
    pub fn bytes(&self) -> usize {
        self.sets.bytes() + 16 * self.len()
    }
}

#[inline]
pub fn contains(set: &[Block], member: usize) -> bool {
    let place = set.binary_search_by_key(&((member / 64) as u32), |block| block.index);
    place.is_ok_and(|place| set[place].bits >> (member % 64) & 1 == 1)
}

/// The blocks of the members that two sets share. The time goes by the smaller set.
pub fn common<'a>(left: &'a [Block], right: &'a [Block]) -> impl Iterator<Item = Block> {
    let (small, mut large) = if left.len() <= right.len() { (left, right) } else { (right, left) };
    small.iter().filter_map(move |&Block { index, bits }| {
        if large.first()?.index < index {
            large = &large[large.partition_point(|block| block.index < index)..];
        }
        let (same, rest) = large.split_first().filter(|(first, _)| first.index == index)?;
        large = rest;
        let bits = bits & same.bits;
        (bits != 0).then_some(Block { index, bits })
    })
}

pub fn intersect(set: &mut Vec<Block>, other: &[Block]) {
    let mut other = other.iter().peekable();
    set.retain_mut(|block| {
        while other.next_if(|next| next.index < block.index).is_some() {}
        block.bits &= other.peek().filter(|next| next.index == block.index).map_or(0, |next| next.bits);
        block.bits != 0
    });
}
