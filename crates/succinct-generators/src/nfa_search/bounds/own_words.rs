//! A fooling set from the states' own words: for each state, one that leads to it and one that it accepts.
//!
//! It needs no DFA and no table, so it suits rule sets, where the sets of states that words reach stay small.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use succinct_core::kernel::{Graph, HashMap, Table};
use succinct_core::{Budget, Class, Nfa, StateId, Stop, Words};

use crate::{Proof, quotas};

/// A detour has up to 2^b letters, for a random b below this, so that short ones are the most common.
const DETOUR_BITS: u32 = 6;

/// The largest fooling set found within `work`, or until the budget ends.
pub(crate) fn fooling_set(nfa: &Nfa, work: u64, budget: &mut Budget) -> Proof {
    budget.enter("seeking a fooling set");
    let reverse = nfa.reverse();
    let mut pairs = Pairs::new(nfa, &reverse);
    // Whatever ends a step, the pairs chosen so far are a fooling set. The caller meets the limit again.
    for side in &mut pairs.sides {
        _ = budget.within(work / 3, |budget| side.reach_all(budget));
    }
    _ = budget.within(work / 3, |budget| pairs.choose(budget));
    pairs.proof()
}

/// Words of one direction, each with the states that it reaches.
struct Side<'a> {
    graph: &'a Graph,
    back: &'a Graph,
    words: Words,
    sets: Table<StateId>,
    word_of: Vec<Option<usize>>,
    /// For each state, the pairs whose word reaches it, chosen now or earlier.
    holders: Vec<Vec<u32>>,
}

/// A word that is not stored yet: a known one with some letters more.
struct Extension {
    word: usize,
    steps: Vec<(Class, Vec<StateId>)>,
}

impl<'a> Side<'a> {
    fn new(nfa: &'a Nfa, reverse: &'a Nfa) -> Self {
        let mut words = Words::default();
        let mut sets = Table::default();
        words.push(None);
        sets.push_row(nfa.initial().iter().copied());
        let states = nfa.state_count();
        Self {
            graph: nfa.graph(),
            back: reverse.graph(),
            words,
            sets,
            word_of: vec![None; states],
            holders: vec![Vec::new(); states],
        }
    }

    fn step(&self, set: &[StateId], class: Class, budget: &mut Budget) -> Result<Vec<StateId>, Stop> {
        let next = self.graph.post(set, class);
        budget.spend(60 + 12 * (set.len() + next.len()))?;
        budget.hold(self.sets.bytes())?;
        Ok(next)
    }

    fn store(&mut self, word: usize, class: Class, set: Vec<StateId>) -> usize {
        self.sets.push_row(set);
        self.words.push(Some((word, class)))
    }

    /// Gives each state a word that reaches few others: rare letters, and the smallest sets first.
    fn reach_all(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let mut uses = vec![0usize; self.graph.classes()];
        for (_, class, _) in self.graph.triples() {
            uses[class.index()] += 1;
        }
        let mut queue: BinaryHeap<_> = self.sets.row(0).iter().map(|&state| Reverse((0, 0, state))).collect();
        let mut extended: HashMap<(usize, Class), usize> = HashMap::default();
        let mut ways = Vec::new();
        while let Some(Reverse((_, word, state))) = queue.pop() {
            if self.word_of[state.index()].is_some() {
                continue;
            }
            self.word_of[state.index()] = Some(word);
            let edges = self.graph.edges(state);
            budget.spend(100 + 8 * edges.len())?;
            ways.clear();
            ways.extend(
                edges
                    .iter()
                    .filter(|edge| self.word_of[edge.target.index()].is_none())
                    .map(|edge| (edge.target, uses[edge.class.index()], edge.class)),
            );
            ways.sort_unstable();
            ways.dedup_by_key(|way| way.0);
            for &(target, _, class) in &ways {
                let longer = match extended.get(&(word, class)) {
                    Some(&longer) => longer,
                    None => self.store(word, class, self.step(self.sets.row(word), class, budget)?),
                };
                extended.insert((word, class), longer);
                queue.push(Reverse((self.sets.row(longer).len(), longer, target)));
            }
        }
        Ok(())
    }

    /// Another word for a state: that of a state some random steps before it, and the letters of those steps.
    fn vary(&self, state: StateId, rng: &mut Rng, budget: &mut Budget) -> Result<Extension, Stop> {
        let mut start = state;
        let mut letters = Vec::new();
        let longest = 1 << rng.u32(..DETOUR_BITS);
        for _ in 0..rng.u32(..=longest) {
            let edges = self.back.edges(start);
            let edge = edges.get(rng.u32(..edges.len().max(1) as u32) as usize);
            let Some(edge) = edge.filter(|edge| self.word_of[edge.target.index()].is_some()) else { break };
            letters.push(edge.class);
            start = edge.target;
        }
        let mut extension =
            Extension { word: self.word_of[start.index()].expect("the state has a word"), steps: Vec::new() };
        for class in letters.into_iter().rev() {
            let set = self.step(self.set_of(&extension), class, budget)?;
            extension.steps.push((class, set));
        }
        Ok(extension)
    }

    fn set_of<'s>(&'s self, extension: &'s Extension) -> &'s [StateId] {
        extension.steps.last().map_or_else(|| self.sets.row(extension.word), |(_, set)| set)
    }
}

/// The prefix and the suffix of a state.
struct Pair {
    state: StateId,
    words: [usize; 2],
    is_chosen: bool,
}

struct Pairs<'a> {
    sides: [Side<'a>; 2],
    pairs: Vec<Pair>,
    marks: Vec<bool>,
    /// The last test that met each pair, and the number of tests.
    met: Vec<u64>,
    tests: u64,
}

impl<'a> Pairs<'a> {
    fn new(nfa: &'a Nfa, reverse: &'a Nfa) -> Self {
        let sides = [Side::new(nfa, reverse), Side::new(reverse, nfa)];
        Self { sides, pairs: Vec::new(), marks: vec![false; nfa.state_count()], met: Vec::new(), tests: 0 }
    }

    /// Up to two chosen pairs that clash with a new one: each of their prefixes goes with the other's suffix.
    fn clashes(&mut self, new: &[Extension; 2], budget: &mut Budget) -> Result<Vec<usize>, Stop> {
        let sets = [0, 1].map(|side| self.sides[side].set_of(&new[side]));
        let crossing = |side: usize| {
            let holders = &self.sides[1 - side].holders;
            sets[side].iter().map(move |state| &holders[state.index()])
        };
        // One condition is looked up where that gives fewer pairs, and the other is tested on each.
        let [by_prefix, by_suffix] = [0, 1].map(|side| crossing(side).map(Vec::len).sum::<usize>());
        let side = usize::from(by_suffix < by_prefix);
        let mut work = 50 + 6 * (sets[0].len() + sets[1].len());
        for state in sets[1 - side] {
            self.marks[state.index()] = true;
        }
        self.tests += 1;
        let mut clashes = Vec::new();
        for index in crossing(side).flatten().map(|&index| index as usize) {
            work += 3;
            let pair = &self.pairs[index];
            if pair.is_chosen && std::mem::replace(&mut self.met[index], self.tests) != self.tests {
                let theirs = self.sides[side].sets.row(pair.words[side]);
                work += 10 + theirs.len();
                if theirs.iter().any(|state| self.marks[state.index()]) {
                    clashes.push(index);
                }
                if clashes.len() == 2 {
                    break;
                }
            }
        }
        for state in sets[1 - side] {
            self.marks[state.index()] = false;
        }
        budget.spend(work).map(|()| clashes)
    }

    fn add(&mut self, state: StateId, new: [Extension; 2]) {
        let mut words = [0; 2];
        for ((side, extension), word) in self.sides.iter_mut().zip(new).zip(&mut words) {
            *word = extension.word;
            for (class, set) in extension.steps {
                *word = side.store(*word, class, set);
            }
            for member in side.sets.row(*word) {
                side.holders[member.index()].push(self.pairs.len() as u32);
            }
        }
        self.pairs.push(Pair { state, words, is_chosen: true });
        self.met.push(0);
    }

    /// Takes the pairs with the smallest sets first. Then each state that is left tries other words, and takes the
    /// place of a pair if that is the only one in its way.
    fn choose(&mut self, budget: &mut Budget) -> Result<(), Stop> {
        let [prefixes, suffixes] = &self.sides;
        let with_words = |state: StateId| {
            let words = [prefixes.word_of[state.index()]?, suffixes.word_of[state.index()]?];
            Some((
                prefixes.sets.row(words[0]).len().saturating_mul(suffixes.sets.row(words[1]).len()),
                state,
                words,
            ))
        };
        let mut order: Vec<_> = StateId::all(self.marks.len()).filter_map(with_words).collect();
        order.sort_unstable();
        let mut left = Vec::new();
        for (_, state, words) in order {
            let new = words.map(|word| Extension { word, steps: Vec::new() });
            if self.clashes(&new, budget)?.is_empty() {
                self.add(state, new);
            } else {
                left.push(state);
            }
        }

        let mut rng = Rng::with_seed(0);
        let mut idle = 0;
        while idle < quotas::IDLE_SWEEPS && !left.is_empty() {
            idle += 1;
            for state in std::mem::take(&mut left) {
                let new = [
                    self.sides[0].vary(state, &mut rng, budget)?,
                    self.sides[1].vary(state, &mut rng, budget)?,
                ];
                match self.clashes(&new, budget)?[..] {
                    [] => {
                        self.add(state, new);
                        idle = 0;
                    }
                    [only] => {
                        self.pairs[only].is_chosen = false;
                        left.push(self.pairs[only].state);
                        self.add(state, new);
                    }
                    _ => left.push(state),
                }
            }
        }
        Ok(())
    }

    fn proof(&self) -> Proof {
        let chosen = self.pairs.iter().filter(|pair| pair.is_chosen);
        let [prefixes, suffixes] =
            [0, 1].map(|side| self.sides[side].words.select(chosen.clone().map(|pair| pair.words[side])));
        Proof::new(prefixes.len(), prefixes, suffixes.reversed())
    }
}
