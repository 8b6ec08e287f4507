//! From an automaton to a regular expression, by eliminating its states. The order decides the length, so several
//! are tried.

mod algebra;
mod spelling;
mod terms;

use std::collections::{BTreeMap, BTreeSet};

use succinct_core::kernel::{HashMap, mix};
use succinct_core::{Alphabet, Budget, Class, Nfa, StateId, Stop};

use self::terms::{Term, Terms, Times};
use crate::diagnostics::error::cannot_hold;
use crate::escape::quote;
use crate::io::sink::{Sink, Written};
use crate::io::view::View;
use crate::model::ranges::{self, Ranges};
use crate::{Document, Format, OTHER_LETTER, WriteError, limits};

/// The work of one order. It bounds the memory of the terms too.
const WORK_PER_ORDER: u64 = 400_000_000;
/// Shuffled orders are tried for this much work, or until there have been so many.
const SHUFFLING_WORK: u64 = 20_000_000;
const SHUFFLES: u64 = 24;

/// Which state goes next.
#[derive(Clone, Copy)]
enum Order {
    /// That which adds least to the length of all edges (Delgado and Morais).
    Growth,
    /// The same with noise from this seed.
    Shuffled(u64),
    /// That with the fewest paths through it, and among those the last or the first.
    Paths { from_the_end: bool },
}

/// An automaton with a term on each edge. Its last two nodes are the start and the end.
struct Graph {
    terms: Terms,
    targets: Vec<BTreeMap<usize, Term>>,
    sources: Vec<BTreeSet<usize>>,
}

impl Graph {
    fn new(nfa: &Nfa, characters: &[Ranges]) -> Self {
        let count = nfa.state_count();
        let mut graph = Self {
            terms: Terms::new(),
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
            // Short edges first, so that a long chain is joined like a balanced tree.
            Order::Growth => (growth, before + after),
            Order::Shuffled(seed) => (growth * (8 + mix(mix(seed) ^ state as u64) % 24), before + after),
            Order::Paths { from_the_end: true } => (ins * outs, !(state as u64)),
            Order::Paths { from_the_end: false } => (ins * outs, state as u64),
        }
    }

    /// The expression, unless a term outgrows `limit` on the way.
    fn eliminate(mut self, order: Order, limit: usize, budget: &mut Budget) -> Result<Option<String>, Stop> {
        let count = self.targets.len() - 2;
        let mut costs = Vec::from_iter((0..count).map(|state| self.cost(state, order)));
        let mut waiting = BTreeSet::from_iter(costs.iter().copied().zip(0..));
        while let Some((_, state)) = waiting.pop_first() {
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
        Ok(match self.targets[count].get(&(count + 1)) {
            None => Some(spelling::NOTHING.to_owned()),
            Some(&term) => (self.terms.length(term) <= limit && self.terms.depth(term) <= limits::NESTING)
                .then(|| self.terms.text(term)),
        })
    }
}

/// The characters of each class.
fn characters(alphabet: &Alphabet) -> Result<Vec<Ranges>, WriteError> {
    let letters = crate::characters(alphabet).ok_or_else(|| {
        let name = alphabet.names().find(|&name| name != OTHER_LETTER && ranges::parse(name).is_none());
        let what = name
            .filter(|_| alphabet.variables().is_none())
            .map(|name| format!("the letter {}, which is not one character", quote(name)));
        cannot_hold(Format::Regex, what.unwrap_or_else(|| "bit-vector letters".to_owned()))
    })?;
    let class = |class| {
        spelling::normalized(
            alphabet.members(class).iter().flat_map(|letter| &letters[letter.index()]).copied().collect(),
        )
    };
    Ok(Class::all(alphabet.class_count()).map(class).collect())
}

/// The shortest expression that is found for an NFA, if it has at most `limit` characters. A budget that ends leaves
/// the shortest so far.
pub fn shortest_pattern(
    alphabet: &Alphabet,
    nfa: &Nfa,
    mut limit: usize,
    budget: &mut Budget,
) -> Result<Option<String>, WriteError> {
    let characters = characters(alphabet)?;
    let nfa = nfa.trim().0;
    let start = budget.spent();
    let fixed = [Order::Growth, Order::Paths { from_the_end: true }, Order::Paths { from_the_end: false }];
    let mut best = None;
    budget.enter("eliminating states");
    for order in fixed.into_iter().chain((0..SHUFFLES).map(Order::Shuffled)) {
        if matches!(order, Order::Shuffled(_)) && budget.spent() - start > SHUFFLING_WORK {
            break;
        }
        let eliminate = |budget: &mut Budget| {
            budget.hold(200 * nfa.state_count() + 50 * nfa.transition_count())?;
            budget.spend(300 * nfa.state_count() + 30 * nfa.transition_count())?;
            Graph::new(&nfa, &characters).eliminate(order, limit, budget)
        };
        let Ok(found) = budget.attempt(WORK_PER_ORDER, eliminate) else { break };
        if let Some(pattern) = found.flatten().filter(|pattern| pattern.chars().count() <= limit) {
            limit = pattern.chars().count() - 1;
            best = Some(pattern);
        }
    }
    Ok(best)
}

/// For the automaton as it stands. The facade's `to_regex` tries others for the language too.
pub(crate) fn write(document: &Document, sink: &mut Sink) -> Written {
    let view = View::acceptor(document, sink)?;
    let nfa = Nfa::from_graph(view.graph.into_owned(), view.initial, view.accepting);
    let pattern = shortest_pattern(view.alphabet, &nfa, limits::PATTERN, &mut Budget::default())?;
    Ok(sink.put([&pattern.ok_or(WriteError::PatternTooLong)?, "\n"])?)
}
