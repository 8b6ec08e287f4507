//! The observable quotient of a weighted automaton, on a basis among its own states.

use dashu_ratio::RBig;
use succinct_core::kernel::Table;
use succinct_core::{Budget, Class, Monad, StateId, Stop, SuccinctAutomaton, Words};
use succinct_minimize::Direction;
use succinct_monads::{Vector, WeightedAutomaton};

use super::lift::{Column, Lift, primes};
use super::modular::Observations;
use super::scaled::{Scaled, ScaledAutomaton};
use crate::outcome::BasisChange;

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
    pub(super) fn change(&self, direction: Direction) -> Option<BasisChange> {
        let sources = self.kept.iter().map(|&state| self.automaton.monad().unit(state)).collect();
        (self.kept.len() < self.combinations.len()).then(|| BasisChange {
            direction,
            sources,
            images: self.combinations.clone(),
        })
    }

    pub(super) fn of(input: &WeightedAutomaton, budget: &mut Budget) -> Result<Self, Stop> {
        budget.enter("eliminating");
        let scaled = ScaledAutomaton::new(input, budget)?;
        let (basis, suffixes) = match input.monad().field().modulus() {
            Some(prime) => modulo(input, &scaled, prime, budget)?,
            None => over_rationals(input, &scaled, budget)?,
        };
        let automaton = basis.automaton(input, &scaled, budget)?;
        let combinations =
            basis.combinations.iter().map(|vector| vector.to_vector(input.monad().field())).collect();
        Ok(Self {
            automaton,
            kept: basis.pivots.into_iter().map(StateId::new).collect(),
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
        for &(column, value) in rest {
            columns[column as usize].push((row, RBig::from(value)));
        }
    }
    Ok((Basis::new(&observations, columns), observations.suffixes))
}

/// Independence modulo a prime proves independence over Q. The relations are lifted and then verified.
fn over_rationals(
    input: &WeightedAutomaton,
    scaled: &ScaledAutomaton,
    budget: &mut Budget,
) -> Result<(Basis, Words), Stop> {
    let mut lift = Lift::new();
    let mut quality = None;
    let mut used = 0;
    let mut next_try = 1;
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
                let basis = Basis::new(&observations, columns);
                if basis.is_too_small_to_wrap(scaled, prime) || basis.holds(input, scaled, budget)? {
                    return Ok((basis, observations.suffixes));
                }
            }
        }
    }
    Err(Stop::Effort)
}

/// Which states are in the span of earlier ones. Elimination settles that for all of them at once, so this monad
/// has no test for one element at a time.
struct Basis {
    pivots: Vec<usize>,
    /// Each state in terms of the pivots.
    combinations: Vec<Scaled>,
}

impl Basis {
    fn new(observations: &Observations, mut columns: Vec<Column>) -> Self {
        let pivots: Vec<usize> = observations.rows.iter().map(|row| row.0 as usize).collect();
        for (row, &pivot) in pivots.iter().enumerate() {
            columns[pivot].push((row, RBig::ONE));
        }
        let combinations =
            columns.iter().map(|column| Scaled::new(column.iter().map(|(row, x)| (*row, x)))).collect();
        Self { pivots, combinations }
    }

    /// The automaton on the pivots, with each target written in terms of them.
    fn automaton(
        &self,
        input: &WeightedAutomaton,
        scaled: &ScaledAutomaton,
        budget: &mut Budget,
    ) -> Result<WeightedAutomaton, Stop> {
        budget.enter("building transitions");
        let monad = *input.monad();
        let mut words = 0;
        let mut rewrite = |vector: &Scaled| -> Result<Vector, Stop> {
            let vector = vector.substitute(|state| &self.combinations[state], budget)?;
            words += vector.words();
            budget.hold(16 * words)?;
            Ok(vector.to_vector(monad.field()))
        };
        let initial = rewrite(&Scaled::from_vector(input.initial()))?;
        let mut transitions = Vec::new();
        for (state, &pivot) in StateId::all(self.pivots.len()).zip(&self.pivots) {
            for (class, target) in scaled.transitions.row(pivot) {
                transitions.push((state, *class, rewrite(target)?));
            }
        }
        let outputs = self.pivots.iter().map(|&pivot| input.outputs()[pivot].clone()).collect();
        Ok(SuccinctAutomaton::from_sorted(monad, input.class_count(), outputs, initial, transitions))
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
        let mut moves = Table::default();
        let output = Class::new(scaled.classes);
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
