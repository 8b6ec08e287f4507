//! Equivalence, answered with a shortest word on which two automata differ.

use succinct_core::{
    Budget, Class, DistributiveLaw, MooreMachine, Nfa, StateId, Stop, SuccinctAutomaton, Value, Words,
};

use super::antichains::{Antichains, Goal};
use super::claims::Inclusion;
use crate::{Simulation, minimize};

/// A shortest word for which two Moore machines give different outputs.
///
/// By Hopcroft and Karp's union-find, in almost linear time.
pub fn distinguish_machines<O: Value>(left: &MooreMachine<O>, right: &MooreMachine<O>) -> Option<Vec<Class>> {
    // Each machine's states, then its dead state, in one numbering.
    let number = |side: usize, state: Option<StateId>| side + 2 * state.map_or(0, |state| state.index() + 1);
    let mut parent: Vec<usize> = (0..2 * left.state_count().max(right.state_count()) + 2).collect();
    let mut unite = |(p, q): (Option<StateId>, Option<StateId>)| {
        let [a, b] = [number(0, p), number(1, q)].map(|mut node| {
            while parent[node] != node {
                parent[node] = parent[parent[node]];
                node = parent[node];
            }
            node
        });
        parent[a] = b;
        a != b
    };
    let mut pairs = vec![(left.initial(), right.initial())];
    let mut words = Words::default();
    unite(pairs[0]);
    words.push(None);
    let mut next = 0;
    let mut classes = Vec::new();
    while let Some(&(p, q)) = pairs.get(next) {
        if p.map_or(left.null(), |p| left.output(p)) != q.map_or(right.null(), |q| right.output(q)) {
            return Some(words.get(next));
        }
        if left.null() == right.null() {
            classes.extend(p.iter().flat_map(|&p| left.transitions(p)).map(|(class, _)| class));
            classes.extend(q.iter().flat_map(|&q| right.transitions(q)).map(|(class, _)| class));
            classes.sort_unstable();
            classes.dedup();
        } else {
            classes.extend(Class::all(left.class_count().max(right.class_count())));
        }
        for class in classes.drain(..) {
            let pair = (p.and_then(|p| left.step(p, class)), q.and_then(|q| right.step(q, class)));
            if unite(pair) {
                pairs.push(pair);
                words.push(Some((next, class)));
            }
        }
        next += 1;
    }
    None
}

/// A shortest word for which two succinct automata give different outputs, by generalized determinization.
/// It serves any two monads with the same outputs.
///
/// # Errors
///
/// If the budget ends.
pub fn distinguish<L, R>(
    left: &SuccinctAutomaton<L>,
    right: &SuccinctAutomaton<R>,
    budget: &mut Budget,
) -> Result<Option<Vec<Class>>, Stop>
where
    L: DistributiveLaw,
    R: DistributiveLaw<Element = L::Element>,
{
    Ok(distinguish_machines(&left.determinize(budget)?, &right.determinize(budget)?))
}

/// A shortest word that exactly one of two NFAs accepts.
///
/// Determinization and antichains, each forwards and backwards, get growing shares of the budget until one
/// of them ends.
///
/// # Errors
///
/// If the budget ends.
pub fn distinguish_nfas(left: &Nfa, right: &Nfa, budget: &mut Budget) -> Result<Option<Vec<Class>>, Stop> {
    let comparison = Comparison::new(left, right);
    let round = |share: u64, budget: &mut Budget| comparison.round(share, budget);
    budget.race(Comparison::first_share(left, right), |share| share.saturating_mul(4), round)
}

/// Two NFAs, forwards and backwards.
pub(super) struct Comparison<'a> {
    given: [&'a Nfa; 2],
    reversed: [Nfa; 2],
}

impl<'a> Comparison<'a> {
    pub(super) fn new(left: &'a Nfa, right: &'a Nfa) -> Self {
        Self { given: [left, right], reversed: [left.reverse(), right.reverse()] }
    }

    pub(super) fn first_share(left: &Nfa, right: &Nfa) -> u64 {
        400_000 + 200 * (left.transition_count() + right.transition_count()) as u64
    }

    /// Gives each method a share in each direction. `None` if none has ended.
    pub(super) fn round(&self, share: u64, budget: &mut Budget) -> Result<Option<Option<Vec<Class>>>, Stop> {
        let mut out_of_memory = true;
        for method in [by_determinizing, by_antichains, by_simulation] {
            let (forward, backward) = budget.join(
                share,
                |budget| method(self.given[0], self.given[1], budget),
                |budget| method(&self.reversed[0], &self.reversed[1], budget),
            );
            match (forward, backward) {
                (Ok(word), _) => return Ok(Some(word)),
                (_, Ok(word)) => return Ok(Some(word.map(|word| word.into_iter().rev().collect()))),
                (Err(a), Err(b)) => out_of_memory &= a == Stop::Memory && b == Stop::Memory,
            }
            budget.spend(1)?;
        }
        if out_of_memory { Err(Stop::Memory) } else { Ok(None) }
    }
}

fn by_antichains(left: &Nfa, right: &Nfa, budget: &mut Budget) -> Result<Option<Vec<Class>>, Stop> {
    budget.enter("comparing languages");
    let mut words = Vec::new();
    for (left, right) in [(left, right), (right, left)] {
        let mut search = |goal| Antichains::new(left, right, goal).advance(budget);
        if search(Goal::AnyWord)?.is_some() {
            words.extend(search(Goal::ShortestWord)?);
        }
    }
    Ok(words.into_iter().min_by_key(Vec::len))
}

fn by_determinizing(left: &Nfa, right: &Nfa, budget: &mut Budget) -> Result<Option<Vec<Class>>, Stop> {
    let left = minimize(&left.determinize(budget)?).into_automaton();
    Ok(distinguish_machines(&left, &right.determinize(budget)?))
}

/// Antichains that simulation cuts short.
fn by_simulation(left: &Nfa, right: &Nfa, budget: &mut Budget) -> Result<Option<Vec<Class>>, Stop> {
    let both = left.union(right);
    let simulation = budget.attempt(budget.left() / 2, |budget| Simulation::new(&both, budget))?;
    budget.enter("comparing languages");
    let inclusion = Inclusion::new(&both, simulation.as_ref());
    let (ours, theirs) = both.initial().split_at(left.initial().len());
    let words =
        [inclusion.counterexample(ours, theirs, budget)?, inclusion.counterexample(theirs, ours, budget)?];
    Ok(words.into_iter().flatten().min_by_key(Vec::len))
}
