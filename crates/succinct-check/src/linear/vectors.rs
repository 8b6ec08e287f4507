//! Sums of sparse vectors.

use std::collections::BTreeMap;

use succinct_core::{Budget, Class, Stop};
use succinct_monads::{Field, Vector, Weight, WeightedAutomaton};

/// The sum of each factor times its vector.
pub(super) fn combine<'a>(
    field: Field,
    parts: impl IntoIterator<Item = (&'a Weight, &'a Vector)>,
    budget: &mut Budget,
) -> Result<Vector, Stop> {
    let mut terms = Vec::new();
    for (factor, vector) in parts {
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
