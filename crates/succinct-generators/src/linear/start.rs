//! A weighted automaton that starts in one state with weight 1, on no more states.

use dashu_ratio::RBig;
use succinct_core::{Budget, Class, Monad, StateId, Stop, SuccinctAutomaton};
use succinct_minimize::Direction;
use succinct_monads::{Vector, Weight, WeightedAutomaton};

use crate::outcome::BasisChange;

/// The initial vector takes the place of its first state. `None` if it is such a state already, or is zero.
///
/// # Errors
///
/// If the budget ends.
pub fn with_unit_start(
    automaton: &WeightedAutomaton,
    budget: &mut Budget,
) -> Result<Option<(WeightedAutomaton, BasisChange)>, Stop> {
    let monad = *automaton.monad();
    let initial = automaton.initial();
    let Some((start, weight)) = initial.terms().first().filter(|(state, _)| *initial != monad.unit(*state))
    else {
        return Ok(None);
    };
    // The old state is the new one, less the rest of the initial vector, over its own weight.
    let share = |(state, own): &(StateId, Weight)| {
        let top = if state == start { RBig::ONE } else { -own.ratio() };
        (*state, Weight::from_ratio(top / weight.ratio()))
    };
    let mut images: Vec<Vector> =
        StateId::all(automaton.state_count()).map(|state| monad.unit(state)).collect();
    let mut sources = images.clone();
    images[start.index()] = Vector::new(monad.field(), initial.terms().iter().map(share));
    sources[start.index()] = initial.clone();

    let mut transitions = Vec::new();
    let mut size = 0;
    for (state, source) in StateId::all(sources.len()).zip(&sources) {
        for class in Class::all(automaton.class_count()) {
            let target = monad.bind(&automaton.step(source, class), |old| images[old.index()].clone());
            size += monad.size(&target);
            budget.spend(50 + 200 * monad.size(&target))?;
            budget.hold(64 * size)?;
            transitions.extend((!target.terms().is_empty()).then_some((state, class, target)));
        }
    }
    let outputs = sources.iter().map(|source| automaton.output(source)).collect();
    let started = SuccinctAutomaton::from_sorted(
        monad,
        automaton.class_count(),
        outputs,
        monad.unit(*start),
        transitions,
    );
    Ok(Some((started, BasisChange { direction: Direction::Forward, sources, images })))
}
