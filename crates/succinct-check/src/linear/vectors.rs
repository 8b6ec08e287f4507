//! Sums of sparse vectors.

use std::collections::BTreeMap;

use dashu_int::ops::{BitTest, DivRem, Gcd};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use succinct_core::{Budget, Class, StateId, Stop};
use succinct_monads::{Field, Vector, Weight, WeightedAutomaton};

const FEW_PARTS: usize = 4;
/// How many times longer than one term a common denominator may be.
const MAX_GROWTH: usize = 8;

/// The sum of each factor times its vector.
pub(super) fn combine<'a>(
    field: Field,
    parts: impl IntoIterator<Item = (&'a Weight, &'a Vector)>,
    budget: &mut Budget,
) -> Result<Vector, Stop> {
    let parts = Vec::from_iter(parts);
    if parts.len() > FEW_PARTS
        && let Some(sum) = over_one_denominator(field, &parts, budget)?
    {
        return Ok(sum);
    }
    term_by_term(field, &parts, budget)
}

/// Cancelling is what makes sums of fractions slow, so here each entry is cancelled only once. `None` if the vectors are
/// too sparse, or their denominators too unlike, for that to pay.
fn over_one_denominator(
    field: Field,
    parts: &[(&Weight, &Vector)],
    budget: &mut Budget,
) -> Result<Option<Vector>, Stop> {
    let width = parts
        .iter()
        .filter_map(|(_, vector)| vector.terms().last())
        .map(|term| term.0.index() + 1)
        .max()
        .unwrap_or(0);
    if parts.iter().map(|(_, vector)| vector.terms().len()).sum::<usize>() < 2 * width {
        return Ok(None);
    }
    // Each entry as its numerator over a denominator, which grows only where a term's does not divide it.
    let mut sums = vec![(IBig::ZERO, UBig::ONE); width];
    for (factor, vector) in parts {
        let words = 1 + (factor.bits() + vector.terms().first().map_or(0, |term| term.1.bits())) / 128;
        budget.spend(10 * (1 + vector.terms().len() * words * words))?;
        for (state, weight) in vector.terms() {
            let (factor, weight, (sum, common)) = (factor.ratio(), weight.ratio(), &mut sums[state.index()]);
            let (top, bottom) =
                (factor.numerator() * weight.numerator(), factor.denominator() * weight.denominator());
            let (mut times, rest) = (&*common).div_rem(&bottom);
            if !rest.is_zero() {
                let missing = &bottom / rest.gcd(&bottom);
                *sum *= &missing;
                *common *= missing;
                times = &*common / bottom;
                if common.bit_len() > MAX_GROWTH * 128 * words {
                    return Ok(None);
                }
            }
            *sum += top * times;
        }
    }
    let weights = sums.into_iter().map(|(sum, common)| Weight::from_ratio(RBig::from_parts(sum, common)));
    Ok(Some(Vector::new(field, StateId::all(width).zip(weights))))
}

fn term_by_term(field: Field, parts: &[(&Weight, &Vector)], budget: &mut Budget) -> Result<Vector, Stop> {
    let mut terms = Vec::new();
    for &(factor, vector) in parts {
        let words = 1 + (factor.bits() + vector.terms().first().map_or(0, |term| term.1.bits())) / 128;
        budget.spend(10 * (1 + vector.terms().len() * words * words))?;
        if *factor == Weight::ONE {
            terms.extend_from_slice(vector.terms());
        } else {
            terms.extend(
                vector.terms().iter().map(|(state, weight)| (*state, field.multiply(factor, weight))),
            );
        }
    }
    Ok(Vector::new(field, terms))
}

/// Where a combination of states moves on each class, unless that is to zero.
pub(super) fn successors(
    automaton: &WeightedAutomaton,
    vector: &Vector,
    budget: &mut Budget,
) -> Result<Vec<(Class, Vector)>, Stop> {
    let mut parts: BTreeMap<Class, Vec<(&Weight, &Vector)>> = BTreeMap::new();
    for (state, factor) in vector.terms() {
        for (class, target) in automaton.transitions(*state) {
            parts.entry(class).or_default().push((factor, target));
        }
    }
    let mut all = Vec::new();
    for (class, parts) in parts {
        let target = combine(automaton.monad().field(), parts, budget)?;
        all.extend((!target.terms().is_empty()).then_some((class, target)));
    }
    Ok(all)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_denominator_gives_the_sum_of_the_terms() {
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let field = [Field::RATIONAL, Field::prime(101).unwrap()][seed as usize % 2];
            let mut weight = || {
                field.element(&format!("{}/{}", rng.i64(-99..99), rng.u8(1..30)).parse().unwrap()).unwrap()
            };
            let parts = [(); 6]
                .map(|()| (weight(), Vector::new(field, StateId::all(4).map(|state| (state, weight())))));
            let (parts, budget) =
                (parts.each_ref().map(|(factor, vector)| (factor, vector)), &mut Budget::default());
            assert_eq!(
                over_one_denominator(field, &parts, budget),
                term_by_term(field, &parts, budget).map(Some)
            );
        }
    }
}
