//! Annealing on codes: a search for NFAs of up to 32 states that does not keep to the language on its way.

mod codes;
mod cooling;
mod lanes;
mod moves;
mod shape;
mod two_cycles;

use fastrand::Rng;
use succinct_core::kernel::BitMatrix;
use succinct_core::{Budget, Nfa, Stop};
use succinct_minimize::Direction;

use self::cooling::{Attempt, Progress, cool, cost};
use self::moves::{below, pick};
use self::shape::Shape;
use super::tables::full_table::FullTable;

pub(crate) const MAX_STATES: usize = 32;
const MAX_LETTERS: usize = 64;

/// Each attempt draws its first temperature, its last one and the weight of a gap from these.
const HOT: [f32; 6] = [0.35, 0.5, 0.7, 1.0, 1.5, 2.5];
const COLD: [f32; 3] = [0.2, 0.3, 0.4];
const GAP_WEIGHTS: [f32; 5] = [0.5, 1.0, 1.0, 2.0, 3.0];
/// The moves of the first attempt, for each row. Each attempt that fails adds one part in so many.
const MOVES_PER_ROW: usize = 100;
const GROWTH: usize = 12;
/// The failures after which a detour is given up.
const DETOUR_FAILURES: usize = 5;
/// The work between two looks at the budget.
const BATCH: usize = 2_000_000;
/// An annealer always has another step running beside it, so its work counts half.
const SIDE_BY_SIDE: usize = 2;

/// An NFA for the language, by the codes of its rows.
#[derive(Clone)]
struct Solution {
    states: usize,
    codes: Vec<u32>,
}

impl Solution {
    fn without(&self, state: usize) -> Vec<u32> {
        self.codes.iter().map(|code| code & ((1 << state) - 1) | code >> state >> 1 << state).collect()
    }

    /// The states, those first whose loss costs least.
    fn ranking(&self, shape: &Shape, budget: &mut Budget) -> Result<Vec<usize>, Stop> {
        let mut rated = Vec::new();
        for state in 0..self.states {
            let (cost, work) = cost(shape, self.states - 1, &self.without(state));
            budget.spend(work)?;
            rated.push((cost.misses + cost.gaps, state));
        }
        rated.sort_unstable();
        Ok(rated.into_iter().map(|(_, state)| state).collect())
    }
}

/// A solution that is no smaller than the best, but was found from scratch. It may shrink past the best.
struct Detour {
    solution: Solution,
    ranking: Vec<usize>,
    failures: usize,
}

/// Attempt after attempt, in one direction.
pub(crate) struct Annealer {
    shape: Shape,
    direction: Direction,
    rng: Rng,
    best: Solution,
    ranking: Vec<usize>,
    /// The attempts since the last gain, and the moves of the next.
    attempts: usize,
    moves: usize,
    detour: Option<Detour>,
    /// The attempt under way, and whether it is a step of the detour.
    current: Option<(Attempt, bool)>,
}

impl Annealer {
    /// `None` if the table has too many letters.
    pub(crate) fn new(table: &FullTable, direction: Direction) -> Option<Self> {
        let oriented = || if direction == Direction::Forward { table.clone() } else { table.reversed() };
        let shape = (table.letters() <= MAX_LETTERS)
            .then(|| Shape::new(oriented()))
            .filter(|shape| !shape.free.is_empty())?;
        Some(Self {
            shape,
            direction,
            rng: Rng::with_seed(direction as u64),
            best: Solution { states: usize::MAX, codes: Vec::new() },
            ranking: Vec::new(),
            attempts: 0,
            moves: 0,
            detour: None,
            current: None,
        })
    }

    /// Seeks an NFA with fewer states than `known` and at least `least`, for about `work`. `known` is an NFA for the
    /// language of at most [`MAX_STATES`].
    pub(crate) fn advance(
        &mut self,
        known: &Nfa,
        least: usize,
        work: u64,
        budget: &mut Budget,
    ) -> Result<Option<Nfa>, Stop> {
        budget.enter("annealing");
        let end = budget.spent() + work;
        if known.state_count() < self.best.states {
            let codes = self.shape.table.codes_of(&self.direction.orient(known.clone()));
            self.adopt(Solution {
                states: known.state_count(),
                codes: codes.rows().map(|code| code[0] as u32).collect(),
            });
        }
        while budget.spent() < end && self.best.states > least.max(1) {
            let (mut attempt, is_detour) =
                self.current.take().map_or_else(|| self.next_attempt(least, budget), Ok)?;
            let batch = (end.saturating_sub(budget.spent()) as usize).min(BATCH);
            let (progress, spent) = cool(&mut attempt, &self.shape, SIDE_BY_SIDE * batch, &mut self.rng);
            budget.spend(spent.div_ceil(SIDE_BY_SIDE))?;
            match progress {
                Progress::Paused => self.current = Some((attempt, is_detour)),
                Progress::Found if attempt.states < self.best.states => {
                    self.adopt(Solution { states: attempt.states, codes: attempt.codes })
                }
                Progress::Found => {
                    let solution = Solution { states: attempt.states, codes: attempt.codes };
                    self.detour = Some(Detour {
                        ranking: solution.ranking(&self.shape, budget)?,
                        solution,
                        failures: 0,
                    });
                }
                Progress::Cold => {
                    self.moves += self.moves / GROWTH;
                    self.detour.iter_mut().for_each(|detour| detour.failures += usize::from(is_detour));
                    self.detour.take_if(|detour| detour.failures > DETOUR_FAILURES);
                }
            }
        }
        Ok((self.best.states < known.state_count()).then(|| {
            let mut codes = BitMatrix::new(0, self.best.states);
            self.best.codes.iter().for_each(|&code| codes.push_row(&[code.into()]));
            self.direction.orient(self.shape.table.nfa_of(&codes))
        }))
    }

    fn adopt(&mut self, solution: Solution) {
        self.moves = (self.moves / 3).max(MOVES_PER_ROW * solution.codes.len());
        self.best = solution;
        (self.attempts, self.detour, self.current) = (0, None, None);
    }

    fn next_attempt(&mut self, least: usize, budget: &mut Budget) -> Result<(Attempt, bool), Stop> {
        if self.attempts == 0 {
            self.ranking = self.best.ranking(&self.shape, budget)?;
        }
        let (shape, rng, known) = (&self.shape, &mut self.rng, self.best.states);
        let random = |code: &mut dyn FnMut() -> u32| {
            let mut codes = Vec::from_iter(self.best.codes.iter().map(|_| code()));
            shape.close_upwards(&mut codes);
            codes
        };
        let is_detour = self.attempts > 1 && (below(3, rng) == 0 || self.detour.is_some() && rng.bool());
        let kind = if self.attempts == 0 { 0 } else { below(8, rng) };
        let cycles = (kind >= 5 && !is_detour).then(|| two_cycles::start(shape, least, known, rng)).flatten();
        let (mut hot, mut frozen) = (pick(&HOT, rng), 0);
        let (states, codes) = match (cycles, &self.detour) {
            (Some(start), _) => {
                frozen = start.frozen;
                (start.states, start.codes)
            }
            (_, Some(Detour { solution, ranking, failures })) if is_detour => {
                hot = pick(&HOT[..4], rng);
                (
                    solution.states - 1,
                    solution.without(pick(&ranking[..ranking.len().min(1 + failures)], rng)),
                )
            }
            _ if is_detour => {
                let states = (known + below(5, rng)).min(if known <= 16 { 16 } else { MAX_STATES });
                (states, random(&mut || 1 << below(states, rng) | 1 << below(states, rng)))
            }
            _ => match kind % 5 {
                3 => (known - 1, random(&mut || rng.u32(..) & rng.u32(..))),
                4 => {
                    hot = 4.0 + below(8, rng) as f32;
                    (known - 1, self.best.without(self.ranking[0]))
                }
                _ => {
                    let choices = 1 + below(known.min(self.attempts + 1), rng);
                    (known - 1, self.best.without(pick(&self.ranking[..choices], rng)))
                }
            },
        };
        self.attempts += 1;
        let mut attempt =
            Attempt::new(states, codes, pick(&GAP_WEIGHTS, rng), [hot, pick(&COLD, rng)], self.moves);
        attempt.frozen = frozen;
        Ok((attempt, is_detour))
    }
}

#[cfg(test)]
mod tests {
    use succinct_core::{Class, StateId};
    use succinct_minimize::distinguish_nfas;

    use super::codes::{Codes, Cost, MAX_FAILURES};
    use super::lanes::States;
    use super::*;

    /// The complement of a random word in which one letter is frequent.
    fn complement(rng: &mut Rng) -> (Nfa, Shape) {
        let word = Vec::from_iter((0..rng.usize(3..22)).map(|_| rng.usize(..9).saturating_sub(6)));
        let sink = word.len() + 1;
        let next = |state: usize, letter| if word.get(state) == Some(&letter) { state + 1 } else { sink };
        let edges = (0..=sink)
            .flat_map(|p| (0..3).map(move |a| (StateId::new(p), Class::new(a), StateId::new(next(p, a)))));
        let nfa =
            Nfa::new(3, (0..=sink).map(|state| state != word.len()).collect(), [StateId::new(0)], edges)
                .unwrap();
        let table = FullTable::new(&nfa, &mut Budget::default()).unwrap().unwrap();
        (nfa, Shape::new(table))
    }

    fn nfa_of(shape: &Shape, states: usize, codes: &[u32]) -> Nfa {
        let mut matrix = BitMatrix::new(0, states);
        codes.iter().for_each(|&code| matrix.push_row(&[code.into()]));
        shape.table.nfa_of(&matrix)
    }

    /// The cost by its definition.
    fn plain_cost(shape: &Shape, states: usize, codes: &[u32]) -> Cost {
        let (table, nfa) = (&shape.table, nfa_of(shape, states, codes));
        let missed = |set: u32, row: usize| {
            let barred = |column| table.columns.zeros(column).fold(0, |barred, row| barred | codes[row]);
            (0..table.columns.len())
                .filter(|&column| table.rows.ones.get(row, column) && set & !barred(column) == 0)
                .count() as i32
        };
        let mut cost = Cost::default();
        for (row, &code) in codes.iter().enumerate() {
            cost.misses += missed(code, row);
            for (&class, &target) in table.classes.iter().zip(&table.rows.next[row]) {
                let moves = nfa
                    .all_transitions()
                    .filter(|&(state, own, _)| own == class && code >> state.index() & 1 == 1);
                let image = moves.fold(0, |image, (.., next)| image | 1 << next.index());
                cost.misses += missed(image, target);
                cost.gaps +=
                    if Some(target) == shape.full { 0 } else { (codes[target] & !image).count_ones() as i32 };
            }
        }
        cost
    }

    fn walk<S: States>(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let (nfa, shape) = complement(rng);
        let states = rng.usize(1..=S::CAPACITY);
        let given = Vec::from_iter(shape.is_free.iter().map(|_| rng.u32(..)));
        let mut codes = Codes::<S>::new(&shape, states, &given, 0);
        for _ in 0..60 {
            codes.change(rng);
            codes.settle();
            if rng.bool() {
                codes.commit()
            } else {
                codes.undo()
            }
            assert_eq!(codes.cost, plain_cost(&shape, states, &codes.to_vec()), "{seed}");
            if codes.cost.misses == 0 && codes.failures(MAX_FAILURES) == 0 {
                let own = nfa_of(&shape, states, &codes.to_vec());
                assert_eq!(distinguish_nfas(&own, &nfa, &mut Budget::default()), Ok(None), "{seed}");
            }
        }
    }

    #[test]
    fn the_cost_that_is_kept_up_to_date_is_that_of_its_definition() {
        (0..30).for_each(walk::<u16>);
        (30..50).for_each(walk::<u32>);
    }

    #[test]
    fn the_vector_path_and_the_portable_one_find_the_same_nfas() {
        let mut found = 0;
        for seed in 0..40 {
            let rng = &mut Rng::with_seed(seed);
            let (nfa, shape) = complement(rng);
            let codes = Vec::from_iter(shape.is_free.iter().map(|_| rng.u32(..)));
            let mut attempt = Attempt::new(codes.len() - 1, codes, 1.0, [1.0, 0.2], 3000);
            let mut twin = attempt.clone();
            let outcome = cooling::cool_portable(&mut twin, &shape, usize::MAX, &mut rng.clone());
            assert_eq!((cool(&mut attempt, &shape, usize::MAX, rng), &attempt), (outcome, &twin));
            if outcome.0 == Progress::Found {
                found += 1;
                let own = nfa_of(&shape, attempt.states, &attempt.codes);
                assert_eq!(distinguish_nfas(&own, &nfa, &mut Budget::default()), Ok(None), "{seed}");
            }
        }
        assert!(found > 5, "{found}");
    }
}
