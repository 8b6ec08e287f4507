//! The steps of a certificate on a weighted automaton.
//!
//! A step names each new state as a combination of the old, which gives it its output and transitions, and each
//! old state as a combination of the new. If that second map respects outputs and transitions, it keeps all weights.

use succinct_core::{Budget, Class, Monad, StateId, Stop, SuccinctAutomaton};
use succinct_monads::{Field, Vector, VectorSpace, Weight, WeightedAutomaton};

use super::vectors::{combine, successors};
use crate::error::{Halt, require};
use crate::report::schema::{BasisChange, Terms};

/// The automaton after these steps. `order` is the number that the certificate gives to each state.
pub(crate) fn changed(
    automaton: &WeightedAutomaton,
    order: &[StateId],
    steps: &[BasisChange],
    budget: &mut Budget,
) -> Result<WeightedAutomaton, Halt> {
    let monad = automaton.monad();
    let images: Vec<Vector> = order.iter().map(|&number| monad.unit(number)).collect();
    let mut sources = images.clone();
    for (state, number) in StateId::all(order.len()).zip(order) {
        sources[number.index()] = monad.unit(state);
    }
    let mut automaton = change(automaton, &sources, &images, budget)?;
    for step in steps {
        let sources = vectors(&step.sources, automaton.state_count(), monad.field())?;
        let images = vectors(&step.images, sources.len(), monad.field())?;
        require(images.len() == automaton.state_count(), || {
            "a change of basis leaves out a state".to_owned()
        })?;
        automaton = if step.backward {
            VectorSpace::transpose(&change(&VectorSpace::transpose(&automaton), &sources, &images, budget)?)
        } else {
            change(&automaton, &sources, &images, budget)?
        };
    }
    Ok(automaton)
}

fn vectors(lists: &[Terms], states: usize, field: Field) -> Result<Vec<Vector>, Halt> {
    let term = |(state, weight): &(u32, String)| {
        let weight = field.element(&weight.parse::<Weight>().ok()?).ok()?;
        ((*state as usize) < states).then_some((StateId::new(*state as usize), weight))
    };
    let vector =
        |terms: &Terms| Some(Vector::new(field, terms.iter().map(term).collect::<Option<Vec<_>>>()?));
    lists
        .iter()
        .map(vector)
        .collect::<Option<_>>()
        .ok_or_else(|| Halt::Wrong("a change of basis has a state or a weight that is not there".to_owned()))
}

fn change(
    old: &WeightedAutomaton,
    sources: &[Vector],
    images: &[Vector],
    budget: &mut Budget,
) -> Result<WeightedAutomaton, Halt> {
    let monad = *old.monad();
    let image = |vector: &Vector, budget: &mut Budget| {
        combine(
            monad.field(),
            vector.terms().iter().map(|(state, factor)| (factor, &images[state.index()])),
            budget,
        )
    };
    let moves = |vector: &Vector, budget: &mut Budget| -> Result<Vec<(Class, Vector)>, Stop> {
        let mut moves = Vec::new();
        for (class, target) in successors(old, vector, budget)? {
            let target = image(&target, budget)?;
            moves.extend((!target.terms().is_empty()).then_some((class, target)));
        }
        Ok(moves)
    };
    let mut transitions = Vec::new();
    let mut size = 0;
    for (state, source) in StateId::all(sources.len()).zip(sources) {
        for (class, target) in moves(source, budget)? {
            size += monad.size(&target);
            transitions.push((state, class, target));
        }
        budget.hold(8 * size)?;
    }
    let outputs = sources.iter().map(|source| old.output(source)).collect();
    let new =
        SuccinctAutomaton::new(monad, old.class_count(), outputs, image(old.initial(), budget)?, transitions)
            .expect("the images are of the new states");
    for (state, image) in StateId::all(images.len()).zip(images) {
        let own = monad.unit(state);
        // A state that simply stays has defined its own image.
        let stays =
            matches!(image.terms(), [(new, weight)] if *weight == Weight::ONE && sources[new.index()] == own);
        let agrees = stays
            || old.output(&own) == new.output(image)
                && moves(&own, budget)? == successors(&new, image, budget)?;
        require(agrees, || format!("state {} is not the combination given for it", state.index()))?;
    }
    Ok(new)
}
