//! Whether one NFA accepts all that another does, by antichains. The search can pause and go on.
//!
//! A *pair* is a state of the left NFA, with the set of the right one's that the same word reaches. Of the sets beside one
//! state, only the least are followed.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use succinct_core::kernel::{Block, SetTable, Stepper, Successors, bits, sets};
use succinct_core::{Budget, Class, Nfa, StateId, Stop, Words};

/// What the search is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Goal {
    /// Any word outside. Small sets go first, since they make the most others needless.
    AnyWord,
    ShortestWord,
}

/// What is known of a set, so that most tests of containment need not look at it.
#[derive(Clone, Copy)]
struct Outline {
    /// The words of the set, folded into two.
    bits: [u64; 2],
    size: u32,
    set: u32,
}

impl Outline {
    fn new(members: &[Block], set: usize) -> Self {
        let mut bits = [0; 2];
        for block in members {
            bits[block.index as usize % 2] |= block.bits.rotate_left(block.index / 2 * 11);
        }
        Self { bits, size: sets::count(members) as u32, set: set as u32 }
    }

    #[inline]
    fn may_be_within(&self, other: &Self) -> bool {
        (self.bits[0] & !other.bits[0] | self.bits[1] & !other.bits[1] == 0) & (self.size < other.size)
    }
}

/// The subset construction on the right NFA, as far as it has been needed. The empty set has the number 0.
struct RightSets {
    stepper: Stepper,
    accepting: Vec<u64>,
    sets: SetTable,
    /// For each set its outline, whether it accepts, and the place of its moves once they are known.
    facts: Vec<(Outline, bool, Option<Range<usize>>)>,
    moves: Vec<(Class, u32)>,
    successors: Successors,
}

impl RightSets {
    fn new(nfa: &Nfa) -> Self {
        let accepting = bits::collect(nfa.state_count(), nfa.accepting().map(StateId::index));
        let (sets, facts, moves, successors) = Default::default();
        let mut right =
            Self { stepper: Stepper::new(nfa.graph()), accepting, sets, facts, moves, successors };
        right.number(&[]);
        right
    }

    fn number(&mut self, members: &[Block]) -> u32 {
        let (set, is_new) = self.sets.intern(members);
        if is_new {
            self.facts.push((Outline::new(members, set), sets::meets(members, &self.accepting), None));
        }
        set as u32
    }

    /// The place of a set's moves.
    fn moves_of(&mut self, set: usize, work: &mut usize) -> Range<usize> {
        if let Some(known) = &self.facts[set].2 {
            return known.clone();
        }
        let (mut successors, start) = (std::mem::take(&mut self.successors), self.moves.len());
        *work += self.stepper.step(self.sets.get(set), &mut successors);
        for (class, members) in successors.iter() {
            let target = self.number(members);
            self.moves.push((class, target));
            *work += 30 + 4 * members.len();
        }
        self.successors = successors;
        self.facts[set].2.insert(start..self.moves.len()).clone()
    }

    fn is_within(&self, small: &Outline, large: &Outline, work: &mut usize) -> bool {
        small.may_be_within(large) && {
            *work += 20;
            sets::is_subset(self.sets.get(small.set as usize), self.sets.get(large.set as usize))
        }
    }
}

pub(super) struct Antichains<'a> {
    left: &'a Nfa,
    right: RightSets,
    goal: Goal,
    /// For each state of the left NFA, its least sets with the numbers of their pairs.
    least: Vec<Vec<(Outline, u32)>>,
    /// Each pair, and whether a smaller set has made it needless.
    pairs: Vec<(StateId, u32, bool)>,
    words: Words,
    waiting: BinaryHeap<Reverse<(u32, u32)>>,
    /// The first pair that accepts on the left alone.
    outside: Option<usize>,
    /// For the states of both NFAs, the length of the shortest word that each accepts, if that has been worked out.
    distances: Option<[Vec<u32>; 2]>,
}

/// The distances to an accepting state, from the reverse of an NFA.
fn distances(reverse: &Nfa) -> Vec<u32> {
    let mut distances = vec![u32::MAX; reverse.state_count()];
    let (order, words) = reverse.graph().access_words(reverse.initial().iter().copied());
    for (state, length) in order.into_iter().zip(words.fold(0, |length, _| length + 1)) {
        distances[state.index()] = length;
    }
    distances
}

impl<'a> Antichains<'a> {
    pub(super) fn new(left: &'a Nfa, right: &Nfa, goal: Goal) -> Self {
        let (pairs, words, waiting, outside, distances) = Default::default();
        let least = vec![Vec::new(); left.state_count()];
        let mut search = Self {
            left,
            right: RightSets::new(right),
            goal,
            least,
            pairs,
            words,
            waiting,
            outside,
            distances,
        };
        let start =
            search.right.number(&sets::from_sorted(right.initial().iter().map(|state| state.index())));
        for &state in left.initial() {
            search.offer(state, start, None, &mut 0);
        }
        search
    }

    /// Lets a search for any word end at a state that accepts a shorter word than all of its set do.
    pub(super) fn look_ahead(&mut self, reverses: [&Nfa; 2]) {
        self.distances = (self.goal == Goal::AnyWord).then(|| reverses.map(distances));
    }

    /// A word that a state accepts, if it is too short for the set.
    fn shortcut(&self, mut state: StateId, set: usize) -> Option<Vec<Class>> {
        let [left, right] = self.distances.as_ref()?;
        if left[state.index()] == u32::MAX
            || sets::ones(self.right.sets.get(set)).any(|member| right[member] <= left[state.index()])
        {
            return None;
        }
        let step = || {
            let (class, target) = self
                .left
                .transitions(state)
                .find(|(_, target)| left[target.index()] < left[state.index()])?;
            state = target;
            Some(class)
        };
        Some(std::iter::from_fn(step).collect())
    }

    #[inline]
    fn offer(&mut self, state: StateId, set: u32, way: Option<(usize, Class)>, work: &mut usize) {
        let (least, (own, accepts, _)) = (&mut self.least[state.index()], &self.right.facts[set as usize]);
        *work += 8 + least.len();
        if least.iter().any(|(other, _)| other.set == set)
            || least.iter().any(|(other, _)| self.right.is_within(other, own, work))
        {
            return;
        }
        *work += 100 + 3 * least.len();
        least.retain(|(other, pair)| {
            let is_needless = self.right.is_within(own, other, work);
            // The larger set came by a shorter word, which may be the one that is sought.
            self.pairs[*pair as usize].2 |= is_needless && self.goal == Goal::AnyWord;
            !is_needless
        });
        let pair = self.words.push(way);
        least.push((*own, pair as u32));
        self.pairs.push((state, set, false));
        self.waiting.push(Reverse((if self.goal == Goal::AnyWord { own.size } else { 0 }, pair as u32)));
        if self.left.is_accepting(state) && !accepts {
            self.outside.get_or_insert(pair);
        }
    }

    /// Goes on until there is a word that only the left NFA accepts, or there can be none.
    pub(super) fn advance(&mut self, budget: &mut Budget) -> Result<Option<Vec<Class>>, Stop> {
        while self.outside.is_none()
            && let Some(Reverse((_, pair))) = self.waiting.pop()
        {
            let (state, set, is_needless) = self.pairs[pair as usize];
            if is_needless {
                continue;
            }
            if let Some(rest) = self.shortcut(state, set as usize) {
                return Ok(Some([self.words.get(pair as usize), rest].concat()));
            }
            let mut work = 50;
            let mut moves = self.right.moves_of(set as usize, &mut work);
            for edge in self.left.graph().edges(state) {
                while moves.start < moves.end && self.right.moves[moves.start].0 < edge.class {
                    moves.start += 1;
                }
                let next = self.right.moves[moves.clone()].first().filter(|own| own.0 == edge.class);
                self.offer(
                    edge.target,
                    next.map_or(0, |own| own.1),
                    Some((pair as usize, edge.class)),
                    &mut work,
                );
            }
            budget.hold(
                self.right.sets.bytes()
                    + 8 * self.right.moves.len()
                    + 56 * self.right.facts.len()
                    + 64 * self.pairs.len(),
            )?;
            budget.spend(work)?;
        }
        Ok(self.outside.map(|pair| self.words.get(pair)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{distinguish_machines, is_included};

    /// The states are spread out, so that a set has several words.
    fn random_nfa(rng: &mut fastrand::Rng) -> Nfa {
        let count = rng.usize(1..8);
        let edges = rng.usize(count..5 * count);
        let accepting = (0..50 * count).map(|_| rng.u8(..3) == 0).collect();
        let classes = Vec::from_iter((0..edges).map(|_| Class::new(rng.usize(..2))));
        let mut state = || StateId::new(50 * rng.usize(..count));
        let initial = [state(), state()];
        Nfa::new(2, accepting, initial, classes.into_iter().map(|class| (state(), class, state()))).unwrap()
    }

    #[test]
    fn a_search_that_pauses_answers_as_determinizing_does() {
        let mut verdicts = [0; 2];
        for seed in 0..2000 {
            let (rng, budget) = (&mut fastrand::Rng::with_seed(seed), &mut Budget::default());
            let (left, right) = (random_nfa(rng), random_nfa(rng));
            let [both, own] = [&left.union(&right), &right].map(|nfa| nfa.determinize(budget).unwrap());
            let shortest = distinguish_machines(&both, &own).map(|word| word.len());
            for goal in [Goal::AnyWord, Goal::ShortestWord] {
                let mut search = Antichains::new(&left, &right, goal);
                if rng.bool() {
                    search.look_ahead([&left.reverse(), &right.reverse()]);
                }
                let word = std::iter::repeat_with(|| budget.within(200, |budget| search.advance(budget)))
                    .flatten()
                    .next()
                    .unwrap();
                assert!(word.iter().all(|word| left.accepts(word) && !right.accepts(word)), "seed {seed}");
                assert_eq!(word.is_some(), shortest.is_some(), "seed {seed}");
                assert!(goal == Goal::AnyWord || word.map(|word| word.len()) == shortest, "seed {seed}");
            }
            assert_eq!(is_included(&left, &right, budget), Ok(shortest.is_none()));
            verdicts[usize::from(shortest.is_none())] += 1;
        }
        assert!(verdicts.iter().all(|&count| count > 300), "{verdicts:?}");
    }
}
