//! The observable quotient of a weighted automaton, on a basis among its own states.

use dashu_ratio::RBig;
use succinct_core::kernel::Table;
use succinct_core::{Budget, Class, Monad, StateId, Stop, Words};
use succinct_monads::{Vector, VectorSpace, Weight, WeightedAutomaton};

use super::lift::{Column, Lift, primes};
use super::modular::Observations;
use super::scaled::{Scaled, ScaledAutomaton};
use crate::construction::Generators;
use crate::outcome::BasisChange;
use crate::{Redundancy, StateSpace};

pub(super) struct Observable {
    pub(super) automaton: WeightedAutomaton,
    /// The state of the input that each state is.
    pub(super) kept: Vec<StateId>,
    /// Each state of the input in terms of the kept ones.
    pub(super) combinations: Vec<Vector>,
    /// Suffixes on which no combination of the kept states is zero throughout.
    pub(super) suffixes: Words,
}

impl Observable {
    /// The step that led here, unless every state was kept.
    pub(super) fn change(&self, backward: bool) -> Option<BasisChange> {
        let sources = self.kept.iter().map(|&state| self.automaton.monad().unit(state)).collect();
        (self.kept.len() < self.combinations.len()).then(|| BasisChange {
            backward,
            sources,
            images: self.combinations.clone(),
        })
    }

    pub(super) fn of(input: &WeightedAutomaton, budget: &mut Budget) -> Result<Self, Stop> {
        budget.enter("eliminating");
        let scaled = ScaledAutomaton::new(input, budget)?;
        let (mut basis, suffixes) = match input.monad().field().modulus() {
            Some(prime) => modulo(input, &scaled, prime, budget)?,
            None => over_rationals(input, &scaled, budget)?,
        };
        let mut space = Vectors { input, transitions: &scaled.transitions };
        let generators = Generators::find(&mut space, &mut basis, budget)?;
        let automaton = generators.automaton(&space, &mut basis, budget)?;
        let combinations =
            basis.combinations.iter().map(|vector| vector.to_vector(input.monad().field())).collect();
        Ok(Self {
            automaton,
            kept: generators.elements.into_iter().map(StateId::new).collect(),
            combinations,
            suffixes,
        })
    }
}

fn modulo(
    input: &WeightedAutomaton,
    scaled: &ScaledAutomaton,
    prime: u64,
    budget: &mut Budget,
) -> Result<(Basis, Words), Stop> {
    let observations =
        Observations::of(scaled, prime, budget)?.expect("elements of a prime field are integers");
    let mut columns = vec![Vec::new(); input.state_count()];
    for (row, (_, rest)) in observations.rows.iter().enumerate() {
        rest.iter().for_each(|&(column, value)| columns[column as usize].push((row, RBig::from(value))));
    }
    Ok((Basis::new(input, &observations, columns), observations.suffixes))
}

/// Independence modulo a prime proves independence over Q. The relations are lifted and then verified.
fn over_rationals(
    input: &WeightedAutomaton,
    scaled: &ScaledAutomaton,
    budget: &mut Budget,
) -> Result<(Basis, Words), Stop> {
    let (mut lift, mut quality, mut used, mut next_try) = (Lift::new(), None, 0, 1);
    for prime in primes() {
        let Some(observations) = Observations::of(scaled, prime, budget)? else { continue };
        match Some(observations.quality()).cmp(&quality) {
            std::cmp::Ordering::Less => continue,
            std::cmp::Ordering::Equal => {}
            std::cmp::Ordering::Greater => {
                (lift, quality, used, next_try) = (Lift::new(), Some(observations.quality()), 0, 1)
            }
        }
        lift.add(&observations.rows, prime, budget)?;
        used += 1;
        if used == next_try {
            next_try += 1 + used / 4;
            if let Some(columns) = lift.fractions(input.state_count(), budget)? {
                let basis = Basis::new(input, &observations, columns);
                if basis.is_too_small_to_wrap(scaled, prime) || basis.holds(input, scaled, budget)? {
                    return Ok((basis, observations.suffixes));
                }
            }
        }
    }
    Err(Stop::Effort)
}

/// The redundancy test, once Gaussian elimination has found which states are in the span of earlier ones.
struct Basis {
    monad: VectorSpace,
    pivots: Vec<usize>,
    /// Each state in terms of the pivots.
    combinations: Vec<Scaled>,
}

impl Basis {
    fn new(input: &WeightedAutomaton, observations: &Observations, mut columns: Vec<Column>) -> Self {
        let pivots: Vec<usize> = observations.rows.iter().map(|row| row.0 as usize).collect();
        pivots.iter().enumerate().for_each(|(row, &pivot)| columns[pivot].push((row, RBig::ONE)));
        let combinations =
            columns.iter().map(|column| Scaled::new(column.iter().map(|(row, x)| (*row, x)))).collect();
        Self { monad: *input.monad(), pivots, combinations }
    }

    /// The equations that `holds` checks are true modulo the prime, by construction. Cleared of denominators,
    /// each is a sum of products of two relations and one transition. If no such sum can reach the prime,
    /// they are true over the rationals, and nothing has to be computed.
    fn is_too_small_to_wrap(&self, scaled: &ScaledAutomaton, prime: u64) -> bool {
        let moves = scaled.transitions.items().iter().map(|(_, vector)| vector).chain([&scaled.outputs]);
        let heights = Scaled::height(self.combinations.iter()).zip(Scaled::height(moves));
        let bound = heights.and_then(|((common, relation), (_, transition))| {
            common.checked_add(relation)?.checked_mul(relation.max(1))?.checked_mul(transition)
        });
        bound.is_some_and(|bound| bound < prime)
    }

    /// Whether each state has exactly the output and the transitions of its combination.
    fn holds(
        &self,
        input: &WeightedAutomaton,
        scaled: &ScaledAutomaton,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        if self.pivots.len() == input.state_count() {
            return Ok(true);
        }
        // The output is checked as the transition on one more class.
        let (mut moves, output) = (Table::default(), Class::new(scaled.classes));
        for (row, weight) in scaled.transitions.rows().zip(input.outputs()) {
            let row =
                row.iter().map(|(class, to)| Ok((*class, to.substitute(|q| &self.combinations[q], budget)?)));
            let row = row.collect::<Result<Vec<_>, Stop>>()?;
            moves.push_row(row.into_iter().chain([(output, Scaled::new([(0, weight.ratio())].into_iter()))]));
        }
        let zero = Scaled::ZERO;
        let on = |state: usize, class: Class| {
            let row = moves.row(state);
            row.binary_search_by_key(&class, |entry| entry.0).map_or(&zero, |place| &row[place].1)
        };
        for (state, combination) in
            self.combinations.iter().enumerate().filter(|(q, _)| self.pivots.binary_search(q).is_err())
        {
            let involved = combination.indices().map(|row| self.pivots[row]).chain([state]);
            let mut classes: Vec<Class> = involved.flat_map(|q| moves.row(q)).map(|entry| entry.0).collect();
            classes.sort_unstable();
            classes.dedup();
            for class in classes {
                if combination.substitute(|row| on(self.pivots[row], class), budget)? != *on(state, class) {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

/// The part of an automaton's vector space that the construction looks at. The elements are the states, then
/// the initial vector, then the target of each transition.
struct Vectors<'a> {
    input: &'a WeightedAutomaton,
    transitions: &'a Table<(Class, Scaled)>,
}

impl StateSpace for Vectors<'_> {
    type Output = Weight;

    fn class_count(&self) -> usize {
        self.input.class_count()
    }

    fn initial(&self) -> Option<usize> {
        Some(self.input.state_count())
    }

    fn output(&self, element: usize) -> Weight {
        self.input.outputs()[element].clone()
    }

    fn successors(&mut self, element: usize, _: &mut Budget) -> Result<Vec<(Class, usize)>, Stop> {
        let first = self.input.state_count() + 1;
        Ok(self
            .transitions
            .range(element)
            .map(|place| (self.transitions.items()[place].0, first + place))
            .collect())
    }

    fn seeds(&self) -> Vec<usize> {
        (0..self.input.state_count()).collect()
    }
}

impl<'a> Redundancy<Vectors<'a>> for Basis {
    type Monad = VectorSpace;

    fn monad(&self) -> VectorSpace {
        self.monad
    }

    fn insert(&mut self, _: &Vectors<'a>, _: usize) {}

    fn remove(&mut self, _: &Vectors<'a>, _: usize) {}

    /// The states come first and in order, so the generators are always pivots and an element is met only
    /// after those that it depends on.
    fn is_redundant(&mut self, _: &Vectors<'a>, element: usize, _: &mut Budget) -> Result<bool, Stop> {
        Ok(self.pivots.binary_search(&element).is_err())
    }

    fn decompose(
        &mut self,
        space: &Vectors<'a>,
        _: &[usize],
        elements: &[usize],
        budget: &mut Budget,
    ) -> Result<Vec<Vector>, Stop> {
        let (initial, mut words) = (Scaled::from_vector(space.input.initial()), 0);
        let term = |&element: &usize| {
            let place = element.checked_sub(space.input.state_count() + 1);
            let vector = place.map_or(&initial, |place| &space.transitions.items()[place].1);
            let vector = vector.substitute(|q| &self.combinations[q], budget)?;
            words += vector.words();
            budget.hold(16 * words)?;
            Ok(vector.to_vector(self.monad.field()))
        };
        elements.iter().map(term).collect()
    }
}
