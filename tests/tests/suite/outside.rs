//! Monads as a researcher might write them: with a `combine` that misses terms, or with outputs that grow.

use std::collections::BTreeMap;

use succinct_automata::base::{Algebra, DistributiveLaw, Monad, SuccinctAutomaton};
use succinct_automata::custom::{RowMonad, check_combine};
use succinct_automata::generators::{TableError, reduce_automaton, reduce_machine};
use succinct_automata::minimize::distinguish;
use succinct_automata::monads::num_rational::BigRational;
use succinct_automata::monads::{Law, check_laws};
use succinct_automata::prelude::*;
use succinct_tests::random;

use crate::for_seeds;

/// Sums of states modulo 4. `combine` tries those of up to `reach` generators.
#[derive(Clone, Debug)]
struct Modulo4 {
    reach: usize,
}

type Sum = BTreeMap<StateId, u8>;

fn sum(terms: impl IntoIterator<Item = (StateId, u8)>) -> Sum {
    let mut sum = Sum::new();
    for (state, factor) in terms {
        let known = sum.entry(state).or_default();
        *known = (*known + factor) % 4;
    }
    sum.retain(|_, factor| *factor != 0);
    sum
}

fn sums(states: usize, reach: usize) -> Vec<Sum> {
    StateId::all(states).fold(vec![Sum::new()], |shorter, state| {
        let longer = shorter
            .iter()
            .flat_map(|old| (0..4).map(move |factor| sum(old.clone().into_iter().chain([(state, factor)]))));
        longer.filter(|sum| sum.len() <= reach).collect()
    })
}

impl Monad for Modulo4 {
    type Term = Sum;

    fn unit(&self, state: StateId) -> Sum {
        sum([(state, 1)])
    }

    fn bind(&self, term: &Sum, mut f: impl FnMut(StateId) -> Sum) -> Sum {
        sum(term.iter().flat_map(|(&state, &outer)| {
            f(state).into_iter().map(move |(next, inner)| (next, outer * inner))
        }))
    }

    fn missing(&self) -> Option<Sum> {
        Some(Sum::new())
    }
}

impl Algebra<Self> for Modulo4 {
    type Element = u8;

    fn evaluate(&self, term: &Sum, mut g: impl FnMut(StateId) -> u8) -> u8 {
        term.iter().fold(0, |total, (&state, factor)| (total + factor * g(state)) % 4)
    }
}

impl DistributiveLaw for Modulo4 {}

impl RowMonad for Modulo4 {
    fn combine(&self, row: &[u8], generators: &[&[u8]]) -> Option<Sum> {
        let value =
            |term: &Sum, column: usize| self.evaluate(term, |state| generators[state.index()][column]);
        let gives_row = |term: &Sum| (0..row.len()).all(|column| value(term, column) == row[column]);
        sums(generators.len(), self.reach).into_iter().find(gives_row)
    }

    fn combine_within(
        &self,
        row: &[u8],
        generators: &[&[u8]],
        budget: &mut Budget,
    ) -> Result<Option<Sum>, Stop> {
        budget.spend(1000 * generators.len().pow(self.reach as u32))?;
        Ok(self.combine(row, generators))
    }
}

#[test]
fn a_combine_that_misses_terms_costs_only_states() {
    let monad = Modulo4 { reach: 2 };
    let beyond_reach = std::cell::Cell::new(0);
    for_seeds(200, |rng| {
        // Residuals that span few dimensions are often sums of each other.
        let mut factor = || [0, 0, 1, 2, 2, 3][rng.usize(..6)];
        let outputs = (0..3).map(|_| factor()).collect();
        let mut term = || sum(StateId::all(3).map(|state| (state, factor())));
        let initial = term();
        let transitions = Vec::from_iter((0..6).map(|i| (StateId::new(i / 2), Class::new(i % 2), term())));
        let hidden = SuccinctAutomaton::new(monad.clone(), 2, outputs, initial, transitions).unwrap();
        let budget = &mut Budget::default();
        let machine = hidden.determinize(budget).unwrap();
        let result = reduce_machine(&monad, &machine, budget).unwrap().into_automaton();
        let input = SuccinctAutomaton::from_moore(monad.clone(), &machine);
        assert_eq!(distinguish(&result, &input, budget), Ok(None));
        let own = reduce_automaton(&hidden, budget).unwrap().into_automaton();
        assert_eq!(distinguish(&own, &input, budget), Ok(None));
        let terms = [&result, &own].into_iter().flat_map(|automaton| automaton.all_transitions());
        beyond_reach.set(beyond_reach.get() + terms.filter(|(_, _, term)| term.len() > monad.reach).count());
    });
    assert!(beyond_reach.get() > 0, "no term had to be put together");
}

#[test]
fn the_law_test_finds_a_combine_that_misses_terms() {
    let (terms, outputs) = (sums(3, 3), [0, 1, 2, 3]);
    check_laws(&Modulo4 { reach: 2 }, 1, &terms, &outputs).unwrap();
    assert_eq!(check_combine(&Modulo4 { reach: 2 }, &terms, &outputs).unwrap_err().law(), Law::Combine);
    check_combine(&Modulo4 { reach: 3 }, &terms, &outputs).unwrap();
}

#[test]
fn combine_spends_from_the_budget() {
    let machine = random::machine(&mut fastrand::Rng::with_seed(1), 8, 1, &[0, 1, 2, 3]);
    let spent = |reach| {
        let budget = &mut Budget::default();
        reduce_machine(&Modulo4 { reach }, &machine, budget).map(|_| budget.spent())
    };
    assert!(spent(6).unwrap() > 10 * spent(0).unwrap());
}

/// Probability distributions, with no word on the size of their outputs.
#[derive(Clone, Debug)]
struct Chance;

type Distribution = BTreeMap<StateId, BigRational>;

impl Monad for Chance {
    type Term = Distribution;

    fn unit(&self, state: StateId) -> Distribution {
        [(state, BigRational::from_integer(1.into()))].into()
    }

    fn bind(&self, term: &Distribution, mut f: impl FnMut(StateId) -> Distribution) -> Distribution {
        let mut mixed = Distribution::new();
        for (&state, outer) in term {
            for (next, inner) in f(state) {
                *mixed.entry(next).or_default() += outer * inner;
            }
        }
        mixed
    }
}

impl Algebra<Self> for Chance {
    type Element = BigRational;

    fn evaluate(&self, term: &Distribution, mut g: impl FnMut(StateId) -> BigRational) -> BigRational {
        term.iter().map(|(&state, chance)| chance * g(state)).sum()
    }
}

impl DistributiveLaw for Chance {}

impl RowMonad for Chance {
    fn combine(&self, _: &[BigRational], _: &[&[BigRational]]) -> Option<Distribution> {
        None
    }
}

#[test]
fn outputs_that_grow_cost_work() {
    let ratio = |above: i64, below: i64| BigRational::new(above.into(), below.into());
    let [p, q] = [0, 1].map(StateId::new);
    let mix = |share| Distribution::from([(p, ratio(share, 7)), (q, ratio(7 - share, 7))]);
    let transitions = [(p, Class::new(0), mix(2)), (q, Class::new(0), mix(5))];
    let automaton =
        SuccinctAutomaton::new(Chance, 1, vec![ratio(0, 1), ratio(1, 1)], Chance.unit(p), transitions)
            .unwrap();
    // Counted by columns alone, this much work would be half a million of them, with as many digits each.
    let budget = || Budget::default().with_work(100_000_000);
    assert_eq!(reduce_automaton(&automaton, &mut budget()).unwrap_err(), TableError::Stopped(Stop::Effort));
    assert_eq!(automaton.determinize(&mut budget()).unwrap_err(), Stop::Effort);
}
