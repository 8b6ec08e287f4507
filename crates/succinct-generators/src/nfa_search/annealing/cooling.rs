//! One attempt of the annealing, from hot to cold.
//!
//! It uses only sums, products and square roots of floats, which are the same on every machine.

use fastrand::Rng;

use super::codes::{Codes, Cost, MAX_FAILURES};
use super::lanes::States;
use super::shape::Shape;

/// The temperature falls in 2^6 equal ratios.
const HALVINGS: u32 = 6;
/// Without misses but with gaps, the codes may be an NFA all the same. That is tested once in so many moves.
const TEST_ODDS: u8 = 64;
/// Up to this cost, the sets that failed a subset construction stay part of it.
const NEARLY_DONE: i32 = 6;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Attempt {
    pub(super) states: usize,
    pub(super) codes: Vec<u32>,
    /// States that the rows of the shape's run may neither gain nor lose.
    pub(super) frozen: u32,
    /// What a gap costs, beside a miss.
    gap_weight: f32,
    temperature: f32,
    ratio: f32,
    moves_per_stage: usize,
    moves_left: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Progress {
    /// The codes are an NFA for the language.
    Found,
    Cold,
    /// The work is spent, and the attempt can go on.
    Paused,
}

impl Attempt {
    pub(super) fn new(
        states: usize,
        codes: Vec<u32>,
        gap_weight: f32,
        [hot, cold]: [f32; 2],
        moves: usize,
    ) -> Self {
        let ratio = (0..HALVINGS).fold(cold.min(hot) / hot, |ratio, _| ratio.sqrt());
        let moves_per_stage = 1 + (moves >> HALVINGS);
        let temperature = hot * gap_weight.sqrt();
        Self {
            states,
            codes,
            frozen: 0,
            gap_weight,
            temperature,
            ratio,
            moves_per_stage,
            moves_left: moves_per_stage << HALVINGS,
        }
    }
}

/// About −ln u for a uniform u: the rise in cost that a move may have at temperature 1.
#[inline(always)]
fn tolerance(rng: &mut Rng) -> f32 {
    let bits = rng.u32(..) | 1;
    let zeros = bits.leading_zeros();
    let fraction = (bits << zeros << 1) as f32 / 4_294_967_296.0;
    std::f32::consts::LN_2 * (zeros as f32 + 1.0 - fraction - 0.34 * fraction * (1.0 - fraction))
}

/// Goes on for about `work`. Returns what was spent too.
#[multiversion::multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
pub(super) fn cool(attempt: &mut Attempt, shape: &Shape, work: usize, rng: &mut Rng) -> (Progress, usize) {
    cool_portable(attempt, shape, work, rng)
}

#[inline(always)]
pub(super) fn cool_portable(
    attempt: &mut Attempt,
    shape: &Shape,
    work: usize,
    rng: &mut Rng,
) -> (Progress, usize) {
    match attempt.states <= u16::CAPACITY {
        true => cool_sets::<u16>(attempt, shape, work, rng),
        false => cool_sets::<u32>(attempt, shape, work, rng),
    }
}

#[inline(always)]
fn cool_sets<S: States>(
    attempt: &mut Attempt,
    shape: &Shape,
    work: usize,
    rng: &mut Rng,
) -> (Progress, usize) {
    let mut codes = Codes::<S>::new(shape, attempt.states, &attempt.codes, attempt.frozen);
    // The failures of the subset construction, while they are part of the cost.
    let mut failures: Option<i32> = None;
    let mut is_due = codes.cost.misses == 0;
    let progress = loop {
        if std::mem::take(&mut is_due) {
            // A closure would be compiled without the vector instructions.
            let count = if let Some(count) = failures { count } else { codes.failures(MAX_FAILURES) };
            if count == 0 {
                break Progress::Found;
            }
            failures = failures.or((codes.cost.gaps == 0).then_some(count));
        }
        if attempt.moves_left == 0 || codes.work >= work {
            break if attempt.moves_left == 0 { Progress::Cold } else { Progress::Paused };
        }
        attempt.moves_left -= 1;
        if attempt.moves_left.is_multiple_of(attempt.moves_per_stage) {
            attempt.temperature *= attempt.ratio;
        }
        let before = codes.cost;
        codes.change(rng);
        if !codes.settle() {
            continue;
        }
        let Cost { misses, gaps } = codes.cost;
        let rise = (misses - before.misses) as f32 + attempt.gap_weight * (gaps - before.gaps) as f32;
        let room = attempt.temperature * tolerance(rng) + failures.unwrap_or(0) as f32 - rise;
        let now = if failures.is_some() && room >= 0.0 { Some(codes.failures(room as i32)) } else { None };
        if room < now.unwrap_or(0) as f32 {
            codes.undo();
            continue;
        }
        codes.commit();
        failures = now.filter(|_| misses + gaps <= NEARLY_DONE);
        is_due = misses == 0 && (failures.is_some() || gaps == 0 || rng.u8(..TEST_ODDS) == 0);
    };
    attempt.codes = codes.to_vec();
    (progress, codes.work)
}

/// The cost of some codes, and the work of finding it.
pub(super) fn cost(shape: &Shape, states: usize, codes: &[u32]) -> (Cost, usize) {
    let codes = Codes::<u32>::new(shape, states, codes, 0);
    (codes.cost, 2 * codes.work)
}
