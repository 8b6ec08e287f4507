//! Eliminating the states of an automaton, one by one.

use std::collections::{BTreeMap, BTreeSet};

use succinct_core::kernel::{HashMap, mix};
use succinct_core::{Budget, Class, Nfa, StateId, Stop};

use super::terms::{Factoring, Term, Terms};
use crate::limits;
use crate::model::ranges::Ranges;
use crate::regex::times::Times;

/// Which state goes next.
#[derive(Clone, Copy)]
pub(super) enum Order {
    /// That which adds least to the length of all edges (Delgado and Morais).
    Growth,
    /// The same with noise from this seed.
    Shuffled(u64),
    /// That with the fewest paths through it, and among those the last or the first.
    Paths { from_the_end: bool },
    /// For a DFA without cycles: the accepting states last, from the end. What may follow a word then stands after
    /// it as a greedy option, so an engine finds the longest word first.
    AcceptingLast,
}

/// An automaton with a term on each edge. Its last two nodes are the start and the end.
pub(super) struct Graph {
    terms: Terms,
    targets: Vec<BTreeMap<usize, Term>>,
    sources: Vec<BTreeSet<usize>>,
}

impl Graph {
    pub(super) fn new(nfa: &Nfa, characters: &[Ranges], terms: Terms) -> Self {
        let count = nfa.state_count();
        let mut graph = Self {
            terms,
            targets: vec![BTreeMap::new(); count + 2],
            sources: vec![BTreeSet::new(); count + 2],
        };
        let mut sets: HashMap<Vec<Class>, Term> = HashMap::default();
        for state in StateId::all(count) {
            let mut classes: BTreeMap<StateId, Vec<Class>> = BTreeMap::new();
            for (class, target) in
                nfa.transitions(state).filter(|(class, _)| !characters[class.index()].is_empty())
            {
                classes.entry(target).or_default().push(class);
            }
            for (target, classes) in classes {
                let set = |classes: &Vec<Class>| {
                    graph
                        .terms
                        .set(classes.iter().flat_map(|class| &characters[class.index()]).copied().collect())
                };
                let term = *sets.entry(classes).or_insert_with_key(set);
                graph.connect(state.index(), target.index(), term);
            }
        }
        for state in nfa.initial() {
            graph.connect(count, state.index(), Term::EMPTY);
        }
        for state in nfa.accepting() {
            graph.connect(state.index(), count + 1, Term::EMPTY);
        }
        graph
    }

    fn connect(&mut self, source: usize, target: usize, term: Term) -> Term {
        let term = self.targets[source].get(&target).map_or(term, |&known| self.terms.choice(known, term));
        self.targets[source].insert(target, term);
        if source != target {
            self.sources[target].insert(source);
        }
        term
    }

    /// The state with the least cost goes first.
    fn cost(&self, state: usize, order: Order) -> (u64, u64) {
        let length = |term: &Term| self.terms.bound_length(*term) as u64;
        let own = self.targets[state].get(&state);
        let ins = self.sources[state].len() as u64;
        let outs = (self.targets[state].len() - usize::from(own.is_some())) as u64;
        let own = own.map_or(0, length);
        let before: u64 =
            self.sources[state].iter().map(|&source| length(&self.targets[source][&state])).sum();
        let after = self.targets[state].values().map(length).sum::<u64>() - own;
        let growth = before * outs.saturating_sub(1)
            + after * ins.saturating_sub(1)
            + own * (ins * outs).saturating_sub(1);
        match order {
            Order::AcceptingLast if self.targets[state].contains_key(&(self.targets.len() - 1)) => {
                (u64::MAX, outs)
            }
            // Short edges first, so that a long chain is joined like a balanced tree.
            Order::Growth | Order::AcceptingLast => (growth, before + after),
            Order::Shuffled(seed) => (growth * (8 + mix(mix(seed) ^ state as u64) % 24), before + after),
            Order::Paths { from_the_end: true } => (ins * outs, !(state as u64)),
            Order::Paths { from_the_end: false } => (ins * outs, state as u64),
        }
    }

    /// The expression, unless a term outgrows `limit` on the way. The language must not be empty.
    pub(super) fn eliminate(
        mut self,
        order: Order,
        limit: usize,
        budget: &mut Budget,
    ) -> Result<Option<(Terms, Term)>, Stop> {
        let count = self.targets.len() - 2;
        let mut costs = Vec::from_iter((0..count).map(|state| self.cost(state, order)));
        let mut waiting = BTreeSet::from_iter(costs.iter().copied().zip(0..));
        while let Some((cost, state)) = waiting.pop_first() {
            if cost.0 == u64::MAX {
                self.terms.factoring = Factoring::Prefixes;
            }
            let own = self.targets[state]
                .remove(&state)
                .map_or(Term::EMPTY, |term| self.terms.repeat(term, Times::ANY));
            let sources = std::mem::take(&mut self.sources[state]);
            let targets = std::mem::take(&mut self.targets[state]);
            for &target in targets.keys() {
                self.sources[target].remove(&state);
            }
            for &source in &sources {
                let before = self.targets[source].remove(&state).expect("each edge is listed at both ends");
                for (&target, &after) in &targets {
                    let path = self.terms.sequence(&[before, own, after]);
                    let term = self.connect(source, target, path);
                    budget.spend(200 + 15 * std::mem::take(&mut self.terms.work))?;
                    // A term can still shrink, but seldom by much.
                    if self.terms.length(term) > 2 * limit + 100
                        || self.terms.depth(term) > 2 * limits::NESTING
                    {
                        return Ok(None);
                    }
                }
            }
            for &neighbour in sources.iter().chain(targets.keys()).filter(|&&node| node < count) {
                budget.spend(100 + 20 * (self.sources[neighbour].len() + self.targets[neighbour].len()))?;
                waiting.remove(&(costs[neighbour], neighbour));
                costs[neighbour] = self.cost(neighbour, order);
                waiting.insert((costs[neighbour], neighbour));
            }
        }
        let term = self.targets[count].remove(&(count + 1));
        Ok(term.filter(|&term| self.terms.depth(term) <= limits::NESTING).map(|term| (self.terms, term)))
    }
}
