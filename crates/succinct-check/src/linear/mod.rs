//! Weighted automata, in exact arithmetic.

mod blocks;
mod changes;
mod dense;
mod rank;
mod vectors;

use num_rational::BigRational;
use succinct_core::{Budget, Class, Monad, MooreMachine, StateId, Stop, SuccinctAutomaton};
use succinct_monads::{Field, Vector, VectorSpace, Weight, WeightedAutomaton};

pub(crate) use self::changes::changed;
pub(crate) use self::rank::rank;
use self::vectors::{combine, successors};
use crate::Word;
use crate::direction::Direction;
use crate::words::trace;

/// Up to this many states in all, the textbook's dense matrices are quick enough.
const DENSE_UP_TO: usize = 12;
/// The vectors that tell which direction is the sparser.
const SAMPLED_VECTORS: usize = 32;

/// The direction in which short words reach sparser vectors. In the direction that a basis was
/// taken from, most words reach a single state, and in the other most reach nearly all.
pub(crate) fn sparser_direction(
    automaton: &WeightedAutomaton,
    budget: &mut Budget,
) -> Result<Direction, Stop> {
    let mut terms = |automaton: &WeightedAutomaton| {
        let mut vectors = vec![automaton.initial().clone()];
        let mut next = 0;
        while next < vectors.len() && vectors.len() < SAMPLED_VECTORS {
            let moves = successors(automaton, &vectors[next], budget)?;
            vectors.extend(moves.into_iter().map(|(_, vector)| vector));
            next += 1;
        }
        Ok(vectors.iter().map(|vector| vector.terms().len()).sum::<usize>() / vectors.len())
    };
    let backward = terms(&VectorSpace::transpose(automaton))?;
    Ok(if 2 * backward < terms(automaton)? { Direction::Backward } else { Direction::Forward })
}

/// The same automaton over the joint classes. A word with a class that it lacks has the weight 0.
pub(crate) fn with_classes(automaton: &WeightedAutomaton, own: &[Option<Class>]) -> WeightedAutomaton {
    let mut joint = vec![Vec::new(); automaton.class_count()];
    for (class, own) in Class::all(own.len()).zip(own).filter_map(|(class, own)| Some((class, (*own)?))) {
        joint[own.index()].push(class);
    }
    let transitions = automaton.all_transitions().flat_map(|(state, own, target)| {
        joint[own.index()].iter().map(move |&class| (state, class, target.clone()))
    });
    SuccinctAutomaton::new(
        *automaton.monad(),
        own.len(),
        automaton.outputs().to_vec(),
        automaton.initial().clone(),
        transitions,
    )
    .expect("the states are the same")
}

/// A shortest word to which two automata over one field give different weights.
pub(crate) fn difference(
    left: &WeightedAutomaton,
    right: &WeightedAutomaton,
    budget: &mut Budget,
) -> Result<Option<Word>, Stop> {
    if left.outputs() == right.outputs()
        && left.initial() == right.initial()
        && left.all_transitions().eq(right.all_transitions())
    {
        return Ok(None);
    }
    let both = subtracted(left, right);
    if both.state_count() <= DENSE_UP_TO && both.monad().field() == Field::RATIONAL {
        return dense::word_with_weight(&both, budget);
    }
    word_with_weight(&both, budget)
}

/// The automaton that gives the difference of the weights: the states of `left`, then those of `right`.
fn subtracted(left: &WeightedAutomaton, right: &WeightedAutomaton) -> WeightedAutomaton {
    let (monad, field) = (*left.monad(), left.monad().field());
    let shift = |state: StateId| StateId::new(state.index() + left.state_count());
    let negated = right
        .initial()
        .terms()
        .iter()
        .map(|(state, weight)| (shift(*state), field.multiply(weight, &Weight::from(-1))));
    let initial = Vector::new(field, left.initial().terms().iter().cloned().chain(negated));
    let ours = left.all_transitions().map(|(state, class, target)| (state, class, target.clone()));
    let theirs =
        right.all_transitions().map(|(state, class, target)| (shift(state), class, monad.map(target, shift)));
    SuccinctAutomaton::new(
        monad,
        left.class_count(),
        [left.outputs(), right.outputs()].concat(),
        initial,
        ours.chain(theirs),
    )
    .expect("the states are those of both")
}

/// A shortest word whose weight is not 0. By Tzeng: it is enough to follow a basis of the vectors that words reach.
fn word_with_weight(automaton: &WeightedAutomaton, budget: &mut Budget) -> Result<Option<Word>, Stop> {
    let field = automaton.monad().field();
    // For each first state, a vector of the span that has the weight -1 there.
    let mut basis: Vec<Option<Vector>> = vec![None; automaton.state_count()];
    let mut waiting = std::collections::VecDeque::from([(0, automaton.initial().clone())]);
    let mut ways = vec![None];
    let mut size = 0;
    while let Some((item, vector)) = waiting.pop_front() {
        if !automaton.output(&vector).is_zero() {
            return Ok(Some(trace(&ways, item)));
        }
        let mut rest = vector.clone();
        while let Some((first, weight)) = rest.terms().first() {
            if let Some(known) = &basis[first.index()] {
                rest = combine(field, [(&Weight::ONE, &rest), (weight, known)], budget)?;
                continue;
            }
            let factor = field
                .element(&Weight::from(&-BigRational::from(weight).recip()))
                .expect("the weight is not 0 in the field");
            basis[first.index()] = Some(combine(field, [(&factor, &rest)], budget)?);
            size += automaton.monad().size(&rest);
            for (class, target) in successors(automaton, &vector, budget)? {
                size += automaton.monad().size(&target);
                waiting.push_back((ways.len(), target));
                ways.push(Some((item, class)));
            }
            budget.hold(32 * size)?;
            break;
        }
    }
    Ok(None)
}

/// A word on which a weighted automaton and a Moore machine differ.
pub(crate) fn difference_from_machine(
    automaton: &WeightedAutomaton,
    machine: &MooreMachine<Weight>,
    budget: &mut Budget,
) -> Result<Option<Word>, Stop> {
    let machine = machine.with_null(Weight::ZERO);
    let machine = crate::machines::minimal(&machine, budget)?;
    if is_image(automaton, &machine, budget)? {
        return Ok(None);
    }
    difference(automaton, &SuccinctAutomaton::from_moore(*automaton.monad(), &machine), budget)
}

/// Whether each state of the machine has a vector with its output and its transitions. A minimal automaton that is
/// equivalent to the machine always has such vectors, and finding them takes no elimination.
fn is_image(
    automaton: &WeightedAutomaton,
    machine: &MooreMachine<Weight>,
    budget: &mut Budget,
) -> Result<bool, Stop> {
    let Some(start) = machine.initial() else { return Ok(automaton.initial().terms().is_empty()) };
    let mut vectors: Vec<Option<Vector>> = vec![None; machine.state_count()];
    vectors[start.index()] = Some(automaton.initial().clone());
    let mut waiting = vec![start];
    let mut size = 0;
    while let Some(state) = waiting.pop() {
        let vector = vectors[state.index()].as_ref().expect("it was reached");
        size += automaton.monad().size(vector);
        budget.hold(16 * size)?;
        let moves = successors(automaton, vector, budget)?;
        if automaton.output(vector) != *machine.output(state)
            || moves.len() != machine.transitions(state).len()
        {
            return Ok(false);
        }
        for ((class, vector), (own, target)) in moves.into_iter().zip(machine.transitions(state)) {
            match &vectors[target.index()] {
                _ if class != own => return Ok(false),
                Some(known) if *known != vector => return Ok(false),
                Some(_) => {}
                None => {
                    vectors[target.index()] = Some(vector);
                    waiting.push(target);
                }
            }
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sparse_and_dense_elimination_find_the_same_word() {
        let field = Field::RATIONAL;
        let mut found = [0; 2];
        for seed in 0..500 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut weight = || Weight::from([0, 0, 0, 0, 0, 1, -1, 2][rng.usize(..8)]);
            let outputs = (0..5).map(|_| weight()).collect();
            let mut vector = || Vector::new(field, StateId::all(5).map(|state| (state, weight())));
            let initial = vector();
            let transitions = (0..10).map(|index| (StateId::new(index / 2), Class::new(index % 2), vector()));
            let automaton =
                SuccinctAutomaton::new(VectorSpace::new(field), 2, outputs, initial, transitions).unwrap();
            let budget = &mut Budget::default();
            let word = word_with_weight(&automaton, budget).unwrap();
            assert_eq!(word, dense::word_with_weight(&automaton, budget).unwrap(), "seed {seed}");
            found[usize::from(word.is_some())] += 1;
        }
        assert!(found.iter().all(|&count| count > 20));
    }
}
