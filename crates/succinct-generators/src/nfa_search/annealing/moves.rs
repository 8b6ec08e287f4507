//! The random changes to codes.

use fastrand::Rng;

use super::codes::Codes;
use super::lanes::States;

/// How far a change is carried along a letter's run.
const MAX_CARRY: usize = 40;

/// A number below `count`, the same on every machine.
#[inline(always)]
pub(super) fn below(count: usize, rng: &mut Rng) -> usize {
    ((u64::from(rng.u32(..)) * count as u64) >> 32) as usize
}

#[inline(always)]
pub(super) fn pick<T: Copy>(items: &[T], rng: &mut Rng) -> T {
    items[below(items.len(), rng)]
}

/// One state of a set, or none if it is empty.
#[inline(always)]
fn one_of<S: States>(set: S, rng: &mut Rng) -> S {
    let mut rest: u32 = set.into();
    for _ in 0..below(rest.count_ones() as usize, rng) {
        rest &= rest - 1;
    }
    S::from_bits(rest & rest.wrapping_neg())
}

#[inline(always)]
fn image<S: States>(targets: &[S], set: S) -> S {
    let (mut rest, mut image): (u32, S) = (set.into(), S::NONE);
    while rest != 0 {
        image |= targets[rest.trailing_zeros() as usize];
        rest &= rest - 1;
    }
    image
}

impl<S: States> Codes<'_, S> {
    #[inline(always)]
    fn any_state(&self, rng: &mut Rng) -> S {
        S::from_bits(1 << below(self.states, rng))
    }

    /// A set with one of its states replaced by another.
    #[inline(always)]
    fn shifted(&self, set: S, rng: &mut Rng) -> S {
        set ^ one_of(set, rng) ^ one_of(self.all & !set, rng)
    }

    /// Makes a random move. The numbers are percentages.
    #[inline(always)]
    pub(super) fn change(&mut self, rng: &mut Rng) {
        let shape = self.shape;
        self.work += 40;
        if let Some((letter, _)) = shape.run
            && below(100, rng) < 20
        {
            let letter = if rng.bool() { letter } else { pick(&shape.all_edges, rng).1 };
            return self.change_along(letter, rng);
        }
        let row = pick(&shape.free, rng);
        let (row, code) = match below(100, rng) {
            0..40 => (row, self.code(row) ^ self.any_state(rng)),
            40..75 => (row, self.shifted(self.code(row), rng)),
            75..83 => {
                let other = pick(&shape.free, rng);
                let own = self.code(row);
                self.set(row, self.code(other));
                (other, own)
            }
            83..92 => return self.flip_along_a_word(row, rng),
            92..96 => {
                let state = self.any_state(rng);
                for &row in &shape.zeros_of_column[below(shape.zeros_of_column.len(), rng)] {
                    self.put(row, self.code(row) & !state);
                }
                return;
            }
            _ if shape.all_edges.is_empty() => return,
            _ => {
                let (source, letter) = pick(&shape.all_edges, rng);
                (shape.next(source, letter), self.image(letter, source))
            }
        };
        self.set(row, code);
    }

    /// Adds a state to a few rows in a row, or takes one from each.
    #[inline(always)]
    fn flip_along_a_word(&mut self, mut row: usize, rng: &mut Rng) {
        let shape = self.shape;
        let mut state = self.any_state(rng);
        let adds = self.code(row) & state == S::NONE;
        for _ in 0..2 + below(3, rng) {
            self.set(row, self.code(row) ^ state);
            let mut onward =
                shape.table.rows.next[row].iter().filter(|&&next| next != row && shape.is_free[next]);
            let Some(&next) = onward.nth(below(onward.clone().count(), rng)) else { break };
            row = next;
            state = one_of(if adds { self.all & !self.code(row) } else { self.code(row) }, rng);
        }
    }

    /// Changes a code or one state's targets, and carries that along the letter's runs.
    #[inline(always)]
    fn change_along(&mut self, letter: usize, rng: &mut Rng) {
        let shape = self.shape;
        let mut targets = [S::NONE; 32];
        targets[..self.states].copy_from_slice(self.targets(letter));
        let kind = below(100, rng);
        let mut starts = &shape.edges[letter][..];
        if kind < 70 {
            let mut row = pick(starts, rng).0;
            for _ in 0..if rng.bool() { MAX_CARRY } else { 0 } {
                let Some(earlier) = shape.before[row][letter] else { break };
                row = earlier;
            }
            let code = match kind {
                0..25 => self.code(row) ^ self.any_state(rng),
                25..55 => self.shifted(self.code(row), rng),
                _ => image(&targets, self.code(row)),
            };
            self.set(row, code);
            self.carry(row, letter, &targets, true);
            starts = &[];
        } else {
            let own = &mut targets[below(self.states, rng)];
            *own = if kind < 85 {
                *own ^ self.any_state(rng)
            } else {
                *own ^ one_of(*own, rng) | self.any_state(rng)
            };
        }
        for &(row, _) in starts.iter().filter(|&&(row, _)| shape.before[row][letter].is_none()) {
            self.carry(row, letter, &targets, false);
        }
    }

    #[inline(always)]
    fn carry(&mut self, mut row: usize, letter: usize, targets: &[S], stops_when_in_step: bool) {
        for _ in 0..MAX_CARRY {
            let next = self.shape.next(row, letter);
            let code = image(targets, self.code(row));
            if !self.shape.is_free[next]
                || next == row
                || self.has_changed(next)
                || stops_when_in_step && code == self.code(next)
            {
                break;
            }
            self.set(next, code);
            row = next;
        }
    }
}
