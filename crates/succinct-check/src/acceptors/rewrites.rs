//! The steps of a certificate on an NFA.
//!
//! A step changes where transitions lead, and never the union of the languages that one state reaches on one
//! class. By induction on the length of words, every state then keeps its language.

use succinct_core::{Budget, Nfa, StateId, Stop};

use super::Paths;
use super::subsets::{Stepper, is_subset};
use crate::error::{Halt, require};
use crate::report::schema::Rewrite;
use crate::{Map, Set};

type Claim = (StateId, Vec<StateId>);

impl Paths {
    /// The NFA after these steps. `order` is the number that the certificate gives to each state.
    pub(crate) fn rewritten(
        self,
        order: &[StateId],
        steps: &[Rewrite],
        budget: &mut Budget,
    ) -> Result<Self, Halt> {
        let number = |state: StateId| order.get(state.index()).copied().unwrap_or(state);
        let mut accepting = vec![false; self.nfa.state_count()];
        for state in self.nfa.accepting() {
            accepting[number(state).index()] = true;
        }
        let edges = StateId::all(accepting.len()).flat_map(|state| {
            self.nfa.transitions(state).map(move |(class, target)| (number(state), class, number(target)))
        });
        let initial = self.nfa.initial().iter().copied().map(number);
        let mut nfa = Nfa::new(self.nfa.class_count(), accepting, initial, edges)
            .expect("the order is a permutation")
            .trim()
            .0;
        for (index, step) in steps.iter().enumerate() {
            let next = if step.backward {
                step.apply(&nfa.reverse(), budget).map(|nfa| nfa.reverse())
            } else {
                step.apply(&nfa, budget)
            };
            nfa = next.map_err(|halt| match halt {
                Halt::Wrong(fault) => Halt::Wrong(format!("in step {}, {fault}", index + 1)),
                other => other,
            })?;
        }
        Ok(Self { nfa, negated: self.negated })
    }
}

impl Rewrite {
    fn apply(&self, nfa: &Nfa, budget: &mut Budget) -> Result<Nfa, Halt> {
        let parse = |list: &[u32]| {
            let mut states: Vec<StateId> = list.iter().map(|&state| StateId::new(state as usize)).collect();
            let exist = !states.is_empty() && states.iter().all(|state| state.index() < nfa.state_count());
            require(exist, || "a state is named that is not there".to_owned())?;
            let state = states.remove(0);
            states.sort_unstable();
            Ok((state, states))
        };
        let claims = self.claims.iter().map(|list| parse(list)).collect::<Result<Set<Claim>, Halt>>()?;
        let replaced = self.replaced.iter().map(|list| parse(list)).collect::<Result<Vec<Claim>, Halt>>()?;
        let pruned = self.pruned.iter().map(|list| parse(list)).collect::<Result<Vec<Claim>, Halt>>()?;

        verify(nfa, &claims, budget)?;
        let is_union = |claim: &Claim| {
            claims.contains(claim) && claim.1.iter().all(|&part| claims.contains(&(part, vec![claim.0])))
        };
        let is_sound = if claims.is_empty() {
            are_bisimilar(nfa, &replaced, budget)?
        } else {
            replaced.iter().all(is_union)
        };
        require(is_sound, || {
            "a state is replaced by others that are not shown to have its language".to_owned()
        })?;
        require(pruned.iter().all(|claim| claims.contains(claim)), || {
            "a transition is dropped that is not shown to be needless".to_owned()
        })?;
        Ok(rewire(nfa, &replaced, &pruned, budget)?)
    }
}

/// Claims hold if each holds for the empty word, and leads on each letter to something that is claimed.
fn verify(nfa: &Nfa, claims: &Set<Claim>, budget: &mut Budget) -> Result<(), Halt> {
    // A claim that could cover a state within a set is found by the first of its own states.
    let mut by_first: Map<(StateId, Option<StateId>), Vec<&[StateId]>> = Map::default();
    for (state, others) in claims {
        by_first.entry((*state, others.first().copied())).or_default().push(others);
    }
    let mut stepper = Stepper::new(nfa);
    for (state, others) in claims {
        let fault = || format!("the claim on state {} does not hold", state.index());
        require(!nfa.is_accepting(*state) || others.iter().any(|&other| nfa.is_accepting(other)), fault)?;
        let (successors, mut work) = stepper.all(others);
        for (class, target) in nfa.transitions(*state) {
            let answers = &successors[class.index()];
            let firsts = answers.iter().copied().map(Some).chain([None]);
            let mut candidates =
                firsts.filter_map(|first| by_first.get(&(target, first))).flatten().inspect(|_| work += 5);
            require(
                answers.binary_search(&target).is_ok()
                    || candidates.any(|claimed| is_subset(claimed, answers)),
                fault,
            )?;
            work += 5;
        }
        budget.spend(work)?;
    }
    Ok(())
}

/// Whether each state has the output of its one replacement, and its transitions once all are replaced.
fn are_bisimilar(nfa: &Nfa, replaced: &[Claim], budget: &mut Budget) -> Result<bool, Stop> {
    let mut image: Vec<StateId> = StateId::all(nfa.state_count()).collect();
    for (state, others) in replaced {
        let [other] = others[..] else { return Ok(false) };
        image[state.index()] = other;
    }
    let behaviour = |state: StateId| {
        let mut moves: Vec<_> =
            nfa.transitions(state).map(|(class, target)| (class, image[target.index()])).collect();
        moves.sort_unstable();
        moves.dedup();
        (nfa.is_accepting(state), moves)
    };
    for (state, others) in replaced {
        budget.spend(20 + 5 * (nfa.transitions(*state).len() + nfa.transitions(others[0]).len()))?;
        if behaviour(*state) != behaviour(others[0]) {
            return Ok(false);
        }
    }
    Ok(true)
}

fn rewire(nfa: &Nfa, replaced: &[Claim], pruned: &[Claim], budget: &mut Budget) -> Result<Nfa, Stop> {
    let states = StateId::all(nfa.state_count());
    let mut parts: Vec<Vec<StateId>> = states.clone().map(|state| vec![state]).collect();
    let substitute = |parts: &[Vec<StateId>], set: &mut dyn Iterator<Item = StateId>| {
        let mut union: Vec<StateId> = set.flat_map(|state| &parts[state.index()]).copied().collect();
        union.sort_unstable();
        union.dedup();
        union
    };
    for (state, others) in replaced {
        parts[state.index()] = substitute(&parts, &mut others.iter().copied());
        budget.spend(others.len() * parts[state.index()].len())?;
    }
    let mut above = vec![Vec::new(); nfa.state_count()];
    for (small, large) in pruned {
        above[small.index()].push(large[0]);
    }
    let rewired = |set: &mut dyn Iterator<Item = StateId>| {
        let set = substitute(&parts, set);
        let is_covered = |state: &StateId, by: &[StateId]| {
            above[state.index()].iter().any(|large| by.binary_search(large).is_ok())
        };
        let greatest: Vec<StateId> = set.iter().copied().filter(|state| !is_covered(state, &set)).collect();
        Vec::from_iter(set.into_iter().filter(|state| !is_covered(state, &greatest)))
    };
    let mut edges = Vec::new();
    for state in states.clone() {
        let before = edges.len();
        for run in Vec::from_iter(nfa.transitions(state)).chunk_by(|a, b| a.0 == b.0) {
            match run {
                [(class, only)] if parts[only.index()].len() == 1 => {
                    edges.push((state, *class, parts[only.index()][0]))
                }
                _ => edges.extend(
                    rewired(&mut run.iter().map(|edge| edge.1))
                        .into_iter()
                        .map(|target| (state, run[0].0, target)),
                ),
            }
        }
        budget.spend(10 + 5 * (edges.len() - before))?;
        budget.hold(size_of_val(&edges[..]) / 2)?;
    }
    let accepting = states.map(|state| nfa.is_accepting(state)).collect();
    let initial = rewired(&mut nfa.initial().iter().copied());
    Ok(Nfa::new(nfa.class_count(), accepting, initial, edges).expect("the states are the same").trim().0)
}
