//! Sets of up to 16 or 32 states, sixteen at a time. The compiler makes vector instructions of these loops.

use std::ops::{BitAnd, BitAndAssign, BitOr, BitOrAssign, BitXor, Not};

pub(super) const LANES: usize = 16;

pub(super) type Lanes<S> = [S; LANES];

/// A set of states, one bit each.
pub(super) trait States:
    Copy
    + Eq
    + Into<u32>
    + Not<Output = Self>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + BitAndAssign
    + BitOrAssign
{
    const NONE: Self;
    /// The most states.
    const CAPACITY: usize;

    fn from_bits(bits: u32) -> Self;

    /// All bits, or none. As a number that is −1 or 0.
    fn mask(yes: bool) -> Self;

    fn plus(self, other: Self) -> Self;

    fn minus(self, other: Self) -> Self;

    fn signed(self) -> i32;
}

macro_rules! states {
    ($unsigned:ty, $signed:ty) => {
        impl States for $unsigned {
            const NONE: Self = 0;
            const CAPACITY: usize = Self::BITS as usize;

            #[inline(always)]
            fn from_bits(bits: u32) -> Self {
                bits as Self
            }

            #[inline(always)]
            fn mask(yes: bool) -> Self {
                Self::from(yes).wrapping_neg()
            }

            #[inline(always)]
            fn plus(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            #[inline(always)]
            fn minus(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }

            #[inline(always)]
            fn signed(self) -> i32 {
                self as $signed as i32
            }
        }
    };
}

states!(u16, i16);
states!(u32, i32);

/// A length, rounded up to whole vectors.
pub(super) fn padded(length: usize) -> usize {
    length.next_multiple_of(LANES)
}

#[inline(always)]
pub(super) fn vectors<S>(sets: &[S]) -> impl Iterator<Item = &Lanes<S>> {
    // Otherwise the compiler vectorizes the loop over the vectors, and shuffles their lanes.
    sets.as_chunks().0.iter().inspect(|_| std::hint::black_box(()))
}

/// How many more of `sets` are disjoint from `new` than from `old`. There are fewer than 2^15 sets.
#[inline(always)]
pub(super) fn more_disjoint<S: States>(sets: &[S], old: S, new: S) -> i32 {
    let mut sums = [S::NONE; LANES];
    for vector in vectors(sets) {
        for lane in 0..LANES {
            let [before, after] =
                [S::mask(vector[lane] & old == S::NONE), S::mask(vector[lane] & new == S::NONE)];
            sums[lane] = sums[lane].plus(before).minus(after);
        }
    }
    sums.into_iter().fold(S::NONE, S::plus).signed()
}

/// Sets `images[i]` to the union of the `targets` of the states in `sets[i]`.
#[inline(always)]
pub(super) fn all_images<S: States>(sets: &[S], targets: &[S], images: &mut [S]) {
    for (vector, images) in vectors(sets).zip(images.as_chunks_mut::<LANES>().0) {
        let mut sums = [S::NONE; LANES];
        for (state, &targets) in targets.iter().enumerate() {
            std::hint::black_box(());
            let bit = S::from_bits(1 << state);
            for lane in 0..LANES {
                sums[lane] |= S::mask(vector[lane] & bit == bit) & targets;
            }
        }
        *images = sums;
    }
}

/// Sets `targets[q]` to the states that lie in the second set of each pair whose first has q.
#[inline(always)]
pub(super) fn allowed_targets<S: States>(
    pairs: impl Iterator<Item = (S, S)> + Clone,
    all: S,
    targets: &mut [S],
) {
    for (index, targets) in targets.as_chunks_mut::<LANES>().0.iter_mut().enumerate() {
        let bits: Lanes<S> = std::array::from_fn(|lane| S::from_bits(1 << lane << (index * LANES)));
        let mut allowed = [all; LANES];
        for (source, target) in pairs.clone() {
            std::hint::black_box(());
            for lane in 0..LANES {
                allowed[lane] &= S::mask(bits[lane] & source == S::NONE) | target;
            }
        }
        *targets = allowed;
    }
}

/// Sets `union` to that of the rows of a matrix that `set` names. Each row is as long as `union`.
#[inline(always)]
pub(super) fn unite_rows<S: States>(matrix: &[S], set: S, union: &mut [S]) {
    let (matrix, union) = (matrix.as_chunks::<LANES>().0, union.as_chunks_mut::<LANES>().0);
    let width = union.len();
    for (index, union) in union.iter_mut().enumerate() {
        let mut sums = [S::NONE; LANES];
        let mut rest: u32 = set.into();
        while rest != 0 {
            let vector = &matrix[rest.trailing_zeros() as usize * width + index];
            for lane in 0..LANES {
                sums[lane] |= vector[lane];
            }
            rest &= rest - 1;
        }
        *union = sums;
    }
}
