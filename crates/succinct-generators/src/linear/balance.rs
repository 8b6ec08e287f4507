//! Where each state has a scale of its own, such as a unit of measure, all weights are long fractions. Taking those scales
//! out first leaves short ones, and they are put back at the end.

use dashu_int::ops::{Gcd, UnsignedAbs};
use dashu_ratio::RBig;
use rayon::prelude::*;
use succinct_core::{Budget, Monad, StateId, Stop, SuccinctAutomaton};
use succinct_minimize::Direction;
use succinct_monads::{Field, Vector, Weight, WeightedAutomaton};

use crate::outcome::BasisChange;

/// Scales are sought where the weights have more bits than this on average.
const LONG: usize = 48;
/// The transitions into a state that decide its scale.
const SAMPLES: usize = 12;
/// The work that the search may take, for each bit of the weights.
const WORK_PER_BIT: u64 = 50;

/// A factor for each state. The new state is the old one times that.
pub(super) struct Scales(pub(super) Vec<RBig>);

/// The number of weights, and their bits.
fn size(automaton: &WeightedAutomaton) -> (usize, usize) {
    let weights = automaton.all_transitions().flat_map(|(_, _, target)| target.terms());
    weights.fold((0, 0), |(count, bits), (_, weight)| (count + 1, bits + weight.bits()))
}

fn product(a: &RBig, b: &RBig, budget: &mut Budget) -> Result<RBig, Stop> {
    let product = Weight::from_ratio(a * b);
    budget.spend(500 + product.bits().pow(2) / 64)?;
    Ok(product.ratio().clone())
}

/// The largest number of which both are whole multiples.
fn common_measure(a: &RBig, b: &RBig) -> RBig {
    let top = a.numerator().unsigned_abs().gcd(b.numerator().unsigned_abs());
    RBig::from_parts(top.into(), a.denominator() / a.denominator().gcd(b.denominator()) * b.denominator())
}

impl Scales {
    /// The scales and the automaton without them, if that halves the length of the weights.
    pub(super) fn take_out(
        automaton: &WeightedAutomaton,
        budget: &mut Budget,
    ) -> Result<Option<(Self, WeightedAutomaton)>, Stop> {
        let (count, bits) = size(automaton);
        if automaton.monad().field() != Field::RATIONAL || bits <= LONG * count {
            return Ok(None);
        }
        let scaled = budget.attempt(WORK_PER_BIT * bits as u64, |budget| {
            let scales = Self::find(automaton, budget)?;
            let scaled = scales.apply(automaton, budget)?;
            Ok((scales, scaled))
        })?;
        Ok(scaled.filter(|(_, scaled)| 2 * size(scaled).1 < bits))
    }

    /// First the weight of some path to each state, and then the common measure of several.
    fn find(automaton: &WeightedAutomaton, budget: &mut Budget) -> Result<Self, Stop> {
        let terms = |state: StateId| automaton.transitions(state).flat_map(|(_, target)| target.terms());
        let mut paths: Vec<Option<RBig>> = vec![None; automaton.state_count()];
        let mut order = Vec::new();
        for (state, weight) in automaton.initial().terms() {
            paths[state.index()] = Some(weight.ratio().clone());
            order.push(*state);
        }
        for done in 0.. {
            let Some(&source) = order.get(done) else { break };
            for (target, weight) in terms(source) {
                if let (None, Some(own)) = (&paths[target.index()], &paths[source.index()]) {
                    paths[target.index()] = Some(product(own, weight.ratio(), budget)?);
                    order.push(*target);
                }
            }
        }
        let mut measures: Vec<(usize, Option<RBig>)> = vec![(0, None); paths.len()];
        for source in order {
            for (target, weight) in terms(source) {
                if let ((count @ ..SAMPLES, measure), Some(own)) =
                    (&mut measures[target.index()], &paths[source.index()])
                {
                    let path = product(own, weight.ratio(), budget)?;
                    *measure = Some(common_measure(measure.as_ref().unwrap_or(&path), &path));
                    *count += 1;
                }
            }
        }
        let known =
            Vec::from_iter(measures.into_iter().zip(paths).map(|((_, measure), path)| measure.or(path)));
        // A state that no path reaches goes by one that it leads to.
        let backwards = |state| {
            terms(state).find_map(|(target, weight)| Some(known[target.index()].as_ref()? / weight.ratio()))
        };
        let scale =
            |state: StateId| known[state.index()].clone().or_else(|| backwards(state)).unwrap_or(RBig::ONE);
        Ok(Self(StateId::all(known.len()).map(scale).collect()))
    }

    /// The scales that undo these on some of the states.
    pub(super) fn inverse_on(&self, states: &[StateId]) -> Self {
        Self(states.iter().map(|state| RBig::ONE / &self.0[state.index()]).collect())
    }

    pub(super) fn of(&self, state: usize) -> &RBig {
        &self.0[state]
    }

    /// `factor` times a combination of the old states, as one of the new.
    pub(super) fn rewrite(&self, factor: &RBig, vector: &Vector) -> Vector {
        let term = |(state, weight): &(StateId, Weight)| {
            let (weight, scale) = (weight.ratio(), &self.0[state.index()]);
            let top = weight.numerator() * factor.numerator() * scale.denominator();
            let bottom = scale.numerator() * factor.denominator() * weight.denominator();
            (*state, Weight::from_ratio(RBig::from_parts_signed(top, bottom)))
        };
        Vector::new(Field::RATIONAL, vector.terms().iter().map(term))
    }

    pub(super) fn apply(
        &self,
        automaton: &WeightedAutomaton,
        budget: &mut Budget,
    ) -> Result<WeightedAutomaton, Stop> {
        let longest = self.0.iter().map(|scale| Weight::from_ratio(scale.clone()).bits()).max().unwrap_or(0);
        let (count, bits) = size(automaton);
        budget.spend(count.saturating_mul(200 + longest * longest / 256) + bits)?;
        budget.hold(count.saturating_mul(longest / 8) + bits / 8)?;
        let transitions = Vec::from_iter(automaton.all_transitions()).into_par_iter();
        let transitions: Vec<_> = transitions
            .map(|(state, class, target)| (state, class, self.rewrite(self.of(state.index()), target)))
            .collect();
        let outputs = automaton
            .outputs()
            .iter()
            .zip(&self.0)
            .map(|(output, scale)| Weight::from_ratio(output.ratio() * scale));
        let initial = self.rewrite(&RBig::ONE, automaton.initial());
        Ok(SuccinctAutomaton::from_sorted(
            *automaton.monad(),
            automaton.class_count(),
            outputs.collect(),
            initial,
            transitions,
        ))
    }

    /// The same as a step of a certificate.
    pub(super) fn change(&self) -> BasisChange {
        let monad = succinct_monads::VectorSpace::new(Field::RATIONAL);
        let states = || StateId::all(self.0.len());
        let source = |state: StateId| {
            Vector::new(Field::RATIONAL, [(state, Weight::from_ratio(self.0[state.index()].clone()))])
        };
        BasisChange {
            direction: Direction::Forward,
            sources: states().map(source).collect(),
            images: states().map(|state| self.rewrite(&RBig::ONE, &monad.unit(state))).collect(),
        }
    }
}
