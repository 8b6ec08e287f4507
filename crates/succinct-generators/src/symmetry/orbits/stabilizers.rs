//! Whether two configurations of a symmetric automaton have one language.
//!
//! This is Hopcroft and Karp's test, up to the action of the group. States are joined with the element that relates
//! them, and each state keeps the elements that are known to fix its language: a part of its stabilizer. What one
//! successful test has assumed is true, so it is kept, and most later tests end at once.

use succinct_core::kernel::HashMap;
use succinct_core::{Budget, Class, Monad, StateId, Stop, SuccinctAutomaton, Value};
use succinct_monads::kernel::PartialChain;
use succinct_monads::{GroupAction, Permutation, Shifted};

pub(super) type Symmetric<O> = SuccinctAutomaton<GroupAction<O>>;

/// What is known, or assumed, of the languages of states.
#[derive(Default)]
struct Relations {
    /// The state has the language of this term.
    joined: HashMap<StateId, Shifted>,
    stabilizers: HashMap<StateId, PartialChain>,
}

pub(super) struct Stabilizers<'a, O: Value> {
    automaton: &'a Symmetric<O>,
    known: Relations,
    /// What the test under way has assumed on top.
    assumed: Relations,
    /// The permutations in all known stabilizers.
    stored: usize,
}

/// A pair whose successors are compared, with the pair and the class that led to it.
struct Followed {
    pair: [Shifted; 2],
    way: Option<(usize, Class)>,
}

impl<'a, O: Value> Stabilizers<'a, O> {
    pub(super) fn new(automaton: &'a Symmetric<O>) -> Self {
        Self { automaton, known: Relations::default(), assumed: Relations::default(), stored: 0 }
    }

    /// A word on which two configurations differ, if there is one.
    pub(super) fn difference(
        &mut self,
        start: [Shifted; 2],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Class>>, Stop> {
        let automaton = self.automaton;
        let degree = automaton.monad().identity().degree();
        self.assumed = Relations::default();
        let mut followed: Vec<Followed> = Vec::new();
        let mut waiting = std::collections::VecDeque::from([None::<(usize, Class)>]);
        while let Some(way) = waiting.pop_front() {
            budget.spend(200 + 4 * degree)?;
            let pair = match way {
                None => start.clone(),
                Some((earlier, class)) => {
                    let Followed { pair, .. } = &followed[earlier];
                    pair.each_ref().map(|term| automaton.step(term, class))
                }
            };
            if automaton.output(&pair[0]) != automaton.output(&pair[1]) {
                let ways = std::iter::successors(way, |&(earlier, _)| followed[earlier].way);
                let mut word: Vec<Class> = ways.map(|(_, class)| class).collect();
                word.reverse();
                return Ok(Some(word));
            }
            if self.assume(&pair, budget)? {
                let classes = self.classes(&pair);
                waiting.extend(classes.into_iter().map(|class| Some((followed.len(), class))));
                followed.push(Followed { pair, way });
                budget.hold(24 * waiting.len() + (followed.len() + self.stored) * (64 + 8 * degree))?;
            }
        }
        let Relations { joined, stabilizers } = std::mem::take(&mut self.assumed);
        self.known.joined.extend(joined);
        for (state, chain) in stabilizers {
            self.stored += chain.stored();
            self.stored -= self.known.stabilizers.insert(state, chain).map_or(0, |old| old.stored());
        }
        Ok(None)
    }

    /// The classes on which either configuration has a transition.
    fn classes(&self, pair: &[Shifted; 2]) -> Vec<Class> {
        let mut classes = Vec::new();
        for (by, state) in pair.iter().filter_map(Shifted::parts) {
            let own = self.automaton.transitions(state);
            classes.extend(own.map(|(class, _)| Class::new(by.apply(class.index()))));
        }
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    /// A term with the same language whose state is joined to no other.
    fn root(&self, term: &Shifted, budget: &mut Budget) -> Result<Shifted, Stop> {
        let mut term = term.clone();
        while let Some((by, state)) = term.parts()
            && let Some(next) = self.assumed.joined.get(&state).or(self.known.joined.get(&state))
        {
            budget.spend(50 + by.degree())?;
            term = self.automaton.monad().bind(&term, |_| next.clone());
        }
        Ok(term)
    }

    /// Assumes that two configurations have one language. Returns whether that is news.
    fn assume(&mut self, pair: &[Shifted; 2], budget: &mut Budget) -> Result<bool, Stop> {
        let roots = [self.root(&pair[0], budget)?, self.root(&pair[1], budget)?];
        match roots.each_ref().map(Shifted::parts) {
            [None, None] => Ok(false),
            [Some((_, state)), None] | [None, Some((_, state))] => {
                let missing = self.automaton.monad().missing().expect("a group action has a missing term");
                self.assumed.joined.insert(state, missing);
                Ok(true)
            }
            [Some((by, state)), Some((other_by, other))] if state != other => {
                self.assumed.joined.insert(state, Shifted::new(by.inverse().after(other_by), other));
                Ok(true)
            }
            [Some((by, _)), Some((other_by, _))] if by == other_by => Ok(false),
            [Some((by, state)), Some((other_by, _))] => {
                self.fix(state, &by.inverse().after(other_by), budget)
            }
        }
    }

    /// Assumes that an element fixes the language of a state. Returns whether that is news.
    fn fix(&mut self, state: StateId, element: &Permutation, budget: &mut Budget) -> Result<bool, Stop> {
        let known = self.known.stabilizers.get(&state);
        if let Some(chain) = self.assumed.stabilizers.get(&state).or(known)
            && chain.confirms(element, budget)?
        {
            return Ok(false);
        }
        budget.spend(20 * known.map_or(0, PartialChain::stored))?;
        let chain =
            self.assumed.stabilizers.entry(state).or_insert_with(|| known.cloned().unwrap_or_default());
        chain.insert(element, budget).map(|()| true)
    }
}
