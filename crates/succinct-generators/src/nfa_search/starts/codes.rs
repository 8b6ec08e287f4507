//! Codes, as a start of the search for complements.
//!
//! Each state of a stretch of the DFA gets a set of k new states, and each new state accepts what all its holders
//! accept. Where the letters of the stretch differ, they tell the place, and about log₂ n states do for n places.

use fastrand::Rng;
use succinct_core::kernel::{Block, IndexSet, bits, sets};
use succinct_core::{Budget, Class, StateId, Stop};

use super::pattern::Pattern;
use crate::combinatorics::antichain::antichain_width;
use crate::quotas;

/// Places of a stretch, one bit each.
type Places = u64;

/// The shortest stretch on which a code can save a state.
const SHORTEST: usize = 5;
/// A longer stretch is coded in pieces, since flipping bits no longer finds a code for it.
const LONGEST: usize = 24;
/// A flip that adds a fault is kept once in this many times.
const ODDS: u32 = 50;

/// The states of the DFA that each new state stands for. `lines` are their languages, out of `across` members.
pub(crate) fn groups(
    pattern: &Pattern,
    lines: &[&[Block]],
    across: usize,
    is_final: &dyn Fn(usize) -> bool,
    rng: &mut Rng,
    budget: &mut Budget,
) -> Result<Vec<Vec<usize>>, Stop> {
    let is_full: Vec<bool> = lines.iter().map(|line| sets::count(line) == across).collect();
    let mut groups = Vec::new();
    let mut is_coded = vec![false; lines.len()];
    let mut pieces: Vec<Vec<usize>> = Vec::new();
    for mut states in pattern.stretches() {
        states.retain(|&state| !is_full[state]);
        let count = states.len().div_ceil(LONGEST).max(1);
        pieces.extend(states.chunks(states.len().div_ceil(count).max(1)).map(Vec::from));
    }
    pieces.retain(|states| states.len() >= SHORTEST);
    let places: usize = pieces.iter().map(Vec::len).sum();
    for states in &pieces {
        let stretch = Stretch::new(pattern, states, lines, &is_full, is_final, budget)?;
        let share = quotas::CODES / places as u64 * states.len() as u64;
        if let Some(holders) = stretch.shortest_code(share, rng, budget)? {
            let holders = holders.into_iter().filter(|&places| places != 0);
            groups.extend(
                holders.map(|places| bits::word_ones(0, places).map(|place| states[place]).collect()),
            );
            for &state in states {
                is_coded[state] = true;
            }
        }
    }
    groups.extend((0..lines.len()).filter(|&state| !is_coded[state]).map(|state| vec![state]));
    Ok(groups)
}

/// What one class does within a stretch.
struct Moves {
    /// The places that lead to another place, with that place.
    inner: Vec<(usize, usize)>,
    /// The places that lead to the sink, where anything may follow.
    free: Places,
}

struct Stretch {
    length: usize,
    moves: Vec<Moves>,
    /// Ways out of the stretch, and acceptance: each of the first places needs a state that only the second hold.
    exits: IndexSet<[Places; 2]>,
}

impl Stretch {
    fn new(
        pattern: &Pattern,
        states: &[usize],
        lines: &[&[Block]],
        is_full: &[bool],
        is_final: &dyn Fn(usize) -> bool,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let places = |has: &dyn Fn(usize) -> bool| {
            (0..states.len()).filter(|&place| has(place)).fold(0, |set, place| set | 1 << place)
        };
        let mut exits = IndexSet::from_iter([[places(&|place| is_final(states[place])); 2]]);
        let mut moves = Vec::new();
        for class in Class::all(pattern.graph.classes()) {
            budget.spend(20 * states.len() * states.len())?;
            let target =
                |&state: &usize| Some(pattern.graph.on(StateId::new(state), class).first()?.target.index());
            let targets: Vec<Option<usize>> = states.iter().map(target).collect();
            let mut inner = Vec::new();
            for (place, target) in
                targets.iter().enumerate().filter_map(|(place, target)| Some((place, (*target)?)))
            {
                if let Ok(next) = states.binary_search(&target) {
                    inner.push((place, next));
                } else if !targets[..place].contains(&Some(target)) {
                    let allows = |other: usize| {
                        targets[other].is_some_and(|other| sets::is_subset(lines[target], lines[other]))
                    };
                    exits.insert([places(&|other| targets[other] == Some(target)), places(&allows)]);
                }
            }
            if !inner.is_empty() {
                moves.push(Moves {
                    inner,
                    free: places(&|place| targets[place].is_some_and(|target| is_full[target])),
                });
            }
        }
        Ok(Self { length: states.len(), moves, exits })
    }

    /// How many transitions of the DFA the code fails to follow, and the work of counting them.
    fn faults(&self, holders: &[Places]) -> (u32, usize) {
        let unserved = |needy: Places, allowed: Places| {
            let served =
                holders.iter().filter(|&&places| places & !allowed == 0).fold(0, |all, places| all | places);
            (needy & !served).count_ones()
        };
        let mut faults = self.exits.iter().map(|&[needy, allowed]| unserved(needy, allowed)).sum();
        let mut tests = self.exits.len();
        for Moves { inner, free } in &self.moves {
            for goal in holders {
                let needy = inner.iter().fold(0, |needy, &(place, next)| needy | (goal >> next & 1) << place);
                if needy != 0 {
                    faults += unserved(needy, needy | free);
                    tests += 1;
                }
            }
        }
        (faults, 20 + tests * (6 + holders.len()))
    }

    /// For each new state, the places that hold it. Starts with a state for each place, and drops one state after
    /// another for as long as flipping bits mends the faults, and `work` lasts.
    fn shortest_code(
        &self,
        work: u64,
        rng: &mut Rng,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Places>>, Stop> {
        let mut best = None;
        let mut holders: Vec<Places> = (0..self.length).map(|place| 1 << place).collect();
        let mut failures = 0;
        let end = budget.spent() + work;
        while holders.len() > antichain_width(self.length) && failures < quotas::CODE_FAILURES {
            let mut fewer = holders.clone();
            fewer.swap_remove(rng.u32(..holders.len() as u32) as usize);
            let left = end.saturating_sub(budget.spent());
            if budget.attempt(left, |budget| self.mend(&mut fewer, rng, budget))? == Some(true) {
                holders = fewer;
                best = Some(holders.clone());
            } else {
                failures += 1;
            }
        }
        Ok(best)
    }

    fn mend(&self, holders: &mut [Places], rng: &mut Rng, budget: &mut Budget) -> Result<bool, Stop> {
        let mut faults = self.faults(holders).0;

        for _ in 0..quotas::FLIPS_PER_BIT * self.length * holders.len() {
            if faults == 0 {
                break;
            }
            let state = rng.u32(..holders.len() as u32) as usize;
            let flip = 1 << rng.u32(..self.length as u32);
            holders[state] ^= flip;
            let (new, work) = self.faults(holders);
            budget.spend(work)?;
            if (faults..new).all(|_| rng.u32(..ODDS) == 0) {
                faults = new;
            } else {
                holders[state] ^= flip;
            }
        }
        Ok(faults == 0)
    }
}
