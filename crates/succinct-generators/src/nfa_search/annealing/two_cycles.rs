//! Codes to start from, where one letter has a long run: a cycle of p states counts the letters read, and one of q
//! states those that are left.

use fastrand::Rng;

use super::moves::{below, pick};
use super::shape::Shape;

pub(super) struct Start {
    pub(super) states: usize,
    pub(super) codes: Vec<u32>,
    /// The states of the two cycles, if the run is to keep them as they are.
    pub(super) frozen: u32,
}

fn are_coprime(p: usize, q: usize) -> bool {
    if q == 0 { p == 1 } else { are_coprime(q, p % q) }
}

/// Codes of at least `least` and fewer than `known` states. `None` if no two cycles fit.
pub(super) fn start(shape: &Shape, least: usize, known: usize, rng: &mut Rng) -> Option<Start> {
    let (letter, run) = shape.run.as_ref()?;
    let pairs = (1..known).flat_map(|p| (1..known - p).map(move |q| (p, q)));
    let pairs =
        Vec::from_iter(pairs.filter(|&(p, q)| are_coprime(p, q) && p * q + (known - 1 - p - q) >= run.len()));
    if pairs.is_empty() {
        return None;
    }
    // Of a few random pairs, one that counts far for its size.
    let better = |old: (usize, usize), new: (usize, usize)| {
        if new.0 * new.1 > old.0 * old.1 && new.0 + new.1 <= old.0 + old.1 + 1 { new } else { old }
    };
    let (p, q) = (0..3).map(|_| pick(&pairs, rng)).reduce(better)?;
    let fewest = least.max(p + q);
    let states = if rng.bool() { known - 1 } else { fewest + below(known - fewest, rng) };
    let first = |count: usize| (1u32 << count) - 1;
    let (cycles, others) = (first(p + q), first(states) & !first(p + q));
    let at = |place: usize| 1 << (place % p) | (first(q) & !(1 << (place % q))) << p;

    let mut codes = vec![0; shape.is_free.len()];
    let mut frozen = 0;
    if below(3, rng) == 0 {
        // Each run of the letter starts anywhere, and turns both cycles from there.
        let turn = |bits: u32, length: usize| (bits << 1 | bits >> (length - 1)) & first(length);
        let turned =
            |code: u32| code & others | turn(code & first(p), p) | turn((code & cycles) >> p, q) << p;
        for &row in &shape.free {
            codes[row] =
                rng.u32(..) & others | if rng.bool() { at(below(p * q, rng)) } else { rng.u32(..) & cycles };
        }
        for &row in shape.free.iter().filter(|&&row| shape.before[row][*letter].is_none()) {
            for pair in shape.table.rows.run(row, *letter).windows(2) {
                codes[pair[1]] = turned(codes[pair[0]]);
            }
        }
    } else {
        let (mode, has_noise) = (below(4, rng), rng.bool());
        for &row in &shape.free {
            let own = match mode {
                0 => at(shape.table.rows.words[row].len()),
                1 => at(p * q * codes.len() - shape.heights[row]),
                2 => rng.u32(..),
                _ => at(below(p * q, rng)),
            };
            codes[row] = own | if has_noise && !run.contains(&row) { rng.u32(..) & others } else { 0 };
        }
        for (place, &row) in run.iter().enumerate().filter(|_| mode >= 2) {
            codes[row] = at(place);
        }
        frozen = if rng.bool() { cycles } else { 0 };
    }
    shape.close_upwards(&mut codes);
    Some(Start { states, codes, frozen })
}
