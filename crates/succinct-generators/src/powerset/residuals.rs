//! The main construction for the powerset monad: the residual finite state automaton (RFSA).

use succinct_core::kernel::{BitMatrix, bits, sets};
use succinct_core::{Budget, Dfa, Nfa, StateId, Stop, UniversalAutomaton};
use succinct_minimize::kernel::{Inclusion, Race};
use succinct_minimize::{Direction, Simulation, complement, either_minimal_dfa};
use succinct_monads::{Powerset, StateSet};

use super::atoms::{Atoms, BitRows};
use super::unions::Unions;
use crate::construction::generators::Terms;
use crate::{Generators, Outcome, Redundancy, RightInverse, StateSpace, quotas};

/// What a transition takes while the automaton is built: a state in a term, and an edge.
const TRANSITION_BYTES: usize = 12;

/// The NFA whose states are the prime residuals: those states of the minimal DFA that are no union of others.
///
/// It needs a small DFA in only one of the two directions.
///
/// ```
/// use succinct_generators::{Budget, Class, Nfa, RightInverse, StateId, residual_nfa};
///
/// let ([p, q, r], a) = ([0, 1, 2].map(StateId::new), Class::new(0));
/// let nfa = Nfa::new(1, vec![false, true, true], [p], [(p, a, q), (p, a, r)])?;
/// let outcome = residual_nfa(&nfa, RightInverse::Simplified, &mut Budget::default())?;
/// assert_eq!(outcome.automaton().state_count(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the budget ends.
pub fn residual_nfa(nfa: &Nfa, inverse: RightInverse, budget: &mut Budget) -> Result<Outcome<Nfa>, Stop> {
    let (direction, dfa) = either_minimal_dfa(nfa, budget)?;
    from_either(direction, dfa, Some(inverse), budget)
}

/// The universal automaton whose states are the residuals that are no intersection of others.
///
/// # Errors
///
/// If the budget ends.
pub fn residual_universal_automaton(
    nfa: &Nfa,
    inverse: RightInverse,
    budget: &mut Budget,
) -> Result<Outcome<UniversalAutomaton>, Stop> {
    let (direction, dfa) = either_minimal_dfa(nfa, budget)?;
    let complement = complement(&dfa, budget)?;
    Ok(from_either(direction, complement, Some(inverse), budget)?.map(UniversalAutomaton::complement_of))
}

/// The states, transitions and outputs of [`residual_universal_automaton`], to be read universally.
#[deprecated(note = "the `Nfa` returned accepts another language; use `residual_universal_automaton`")]
pub fn residual_universal(
    nfa: &Nfa,
    inverse: RightInverse,
    budget: &mut Budget,
) -> Result<Outcome<Nfa>, Stop> {
    Ok(residual_universal_automaton(nfa, inverse, budget)?
        .map(|automaton| automaton.into_complement().dual()))
}

/// Without an `inverse`, each transition leads to few generators.
pub(crate) fn from_either(
    direction: Direction,
    dfa: Dfa,
    inverse: Option<RightInverse>,
    budget: &mut Budget,
) -> Result<Outcome<Nfa>, Stop> {
    if direction == Direction::Backward {
        return over_atoms(&Atoms::new(dfa), inverse, budget);
    }
    // The atoms may be too many, and so may the pairs of states. Each way gets a growing share in turn,
    // starting at about what the pairs cost.
    let mut race = Race::from_dfa(&dfa);
    let first = (dfa.state_count() as u64).saturating_mul(dfa.graph().edge_count() as u64) / 4 + 1000;
    let round = |share: u64, budget: &mut Budget| {
        let reversed = budget.within(share, |budget| race.finish(budget));
        if let Ok((_, reversed)) = reversed {
            return over_atoms(&Atoms::new(reversed), inverse, budget).map(Some);
        }
        match budget.within(share.saturating_mul(16).max(quotas::SLICE), |budget| {
            by_inclusions(&dfa, inverse, budget)
        }) {
            Err(Stop::Memory) if matches!(reversed, Err(Stop::Memory)) => Err(Stop::Memory),
            outcome => Ok(outcome.ok()),
        }
    };
    budget.race(first, |share| share.saturating_mul(4), round)
}

fn over_atoms(
    atoms: &Atoms,
    inverse: Option<RightInverse>,
    budget: &mut Budget,
) -> Result<Outcome<Nfa>, Stop> {
    let test = Unions::new(atoms.count(), inverse);
    construct_nfa(BitRows::smallest_first(atoms), test, |test| &mut test.inverse, budget)
}

/// [`construct`](crate::construct), with the transitions counted before they are built: a few large terms can be
/// the targets of nearly all. `inverse` is where the test keeps its choice.
fn construct_nfa<S: StateSpace<Output = bool>, R: Redundancy<S, Monad = Powerset>>(
    mut space: S,
    mut test: R,
    inverse: fn(&mut R) -> &mut Option<RightInverse>,
    budget: &mut Budget,
) -> Result<Outcome<Nfa>, Stop> {
    let generators = Generators::find(&mut space, &mut test, budget)?;
    let transitions = |terms: &Terms<Powerset>| -> usize {
        generators.targets().map(|target| terms.of(target).states().len()).sum()
    };
    let mut terms = generators.terms(&space, &mut test, budget)?;
    let dense = quotas::DENSE_TRANSITIONS.max(quotas::DENSE_TARGETS * generators.targets().count());
    if *inverse(&mut test) == Some(RightInverse::Thrifty) && transitions(&terms) > dense {
        *inverse(&mut test) = None;
        terms = generators.terms(&space, &mut test, budget)?;
    }
    budget.hold(transitions(&terms).saturating_mul(TRANSITION_BYTES))?;
    let automaton = generators.assemble(&space, test.monad(), &terms, budget)?;
    Ok(generators.into_outcome(&space, automaton).map(|automaton| Powerset::flatten(&automaton)))
}

/// The RFSA from the minimal DFA alone, without atoms.
pub(crate) fn by_inclusions(
    dfa: &Dfa,
    inverse: Option<RightInverse>,
    budget: &mut Budget,
) -> Result<Outcome<Nfa>, Stop> {
    let nfa = Nfa::from(dfa);
    let mut above = BitMatrix::within(dfa.state_count(), dfa.state_count(), budget)?;
    let order = Simulation::new(&nfa, budget)?;
    for state in StateId::all(dfa.state_count()) {
        sets::add_to(order.above(state), above.row_mut(state.index()));
    }
    let test = Inclusions {
        inverse,
        inclusion: Inclusion::new(&nfa, Some(&order)),
        above: &above,
        below: above.transpose(),
        generators: bits::empty(dfa.state_count()),
    };
    construct_nfa(dfa, test, |test| &mut test.inverse, budget)
}

/// The same test as [`Unions`] on the states of a minimal DFA: a search for a word that a state accepts and
/// the generators below it do not.
struct Inclusions<'a> {
    inverse: Option<RightInverse>,
    inclusion: Inclusion<'a>,
    above: &'a BitMatrix,
    below: BitMatrix,
    generators: Vec<u64>,
}

impl Inclusions<'_> {
    fn parts(
        &self,
        element: usize,
        inverse: RightInverse,
        budget: &mut Budget,
    ) -> Result<Vec<StateId>, Stop> {
        let mut within = self.below.row(element).to_vec();
        bits::intersect(&mut within, &self.generators);
        budget.spend((2 + bits::count(&within)) * (2 + within.len() / 2))?;
        let greatest = |&part: &usize| bits::count_common(self.above.row(part), &within) == 1;
        let parts = bits::ones(&within).filter(|part| inverse == RightInverse::Canonical || greatest(part));
        Ok(parts.map(StateId::new).collect())
    }
}

impl<'a> Redundancy<&'a Dfa> for Inclusions<'_> {
    type Monad = Powerset;

    fn monad(&self) -> Powerset {
        Powerset::NONDETERMINISTIC
    }

    fn insert(&mut self, _: &&'a Dfa, element: usize) {
        bits::insert(&mut self.generators, element);
    }

    fn remove(&mut self, _: &&'a Dfa, element: usize) {
        bits::remove(&mut self.generators, element);
    }

    fn is_redundant(&mut self, _: &&'a Dfa, element: usize, budget: &mut Budget) -> Result<bool, Stop> {
        let parts = self.parts(element, RightInverse::Simplified, budget)?;
        // The DFA is minimal, so one part is never the whole.
        Ok(parts.len() > 1
            && self.inclusion.counterexample(&[StateId::new(element)], &parts, budget)?.is_none())
    }

    fn decompose(
        &mut self,
        dfa: &&'a Dfa,
        generators: &[usize],
        elements: &[usize],
        budget: &mut Budget,
    ) -> Result<Vec<StateSet>, Stop> {
        let mut state = vec![StateId::default(); dfa.state_count()];
        for (index, &generator) in generators.iter().enumerate() {
            state[generator] = StateId::new(index);
        }
        let term = |&element: &usize| {
            let mut parts = self.parts(element, self.inverse.unwrap_or_default(), budget)?;
            // Of many parts, the first few often suffice.
            let mut few = 2;
            while self.inverse.is_none() && 4 * few <= parts.len() {
                if self.inclusion.counterexample(&[StateId::new(element)], &parts[..few], budget)?.is_none() {
                    parts.truncate(few);
                }
                few *= 2;
            }
            Ok(parts.into_iter().map(|part| state[part.index()]).collect())
        };
        elements.iter().map(term).collect()
    }
}

#[cfg(test)]
mod tests {
    use succinct_core::Class;
    use succinct_minimize::{distinguish_nfas, minimal_dfa};

    use super::*;

    #[test]
    fn atoms_and_inclusions_give_the_same_automaton() {
        for seed in 0..2000 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut state = || StateId::new(rng.usize(..6));
            let transitions: Vec<_> = (0..16).map(|i| (state(), Class::new(i % 2), state())).collect();
            let nfa = Nfa::new(2, (0..6).map(|q| q < 2).collect(), [state()], transitions).unwrap();
            let budget = &mut Budget::default();
            let [forward, backward] =
                [nfa.clone(), nfa.reverse()].map(|nfa| minimal_dfa(&nfa, budget).unwrap());
            for inverse in [RightInverse::Canonical, RightInverse::Simplified] {
                let by_atoms =
                    over_atoms(&Atoms::new(backward.clone()), Some(inverse), budget).unwrap().automaton;
                let by_states = by_inclusions(&forward, Some(inverse), budget).unwrap().automaton;
                let shape = |nfa: &Nfa| (nfa.state_count(), nfa.graph().edge_count(), nfa.initial().len());
                assert_eq!(shape(&by_atoms), shape(&by_states), "seed {seed}");
                assert_eq!(distinguish_nfas(&by_atoms, &nfa, budget), Ok(None), "seed {seed}");
                assert_eq!(distinguish_nfas(&by_states, &nfa, budget), Ok(None), "seed {seed}");
            }
        }
    }
}
