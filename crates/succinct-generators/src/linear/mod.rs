//! Weighted automata: minimization (section 6.2 of the paper), equivalence, and unbounded values.

mod balance;
mod basis;
pub(crate) mod bit_echelon;
mod closure;
mod dense_echelon;
mod determinize;
pub(crate) mod echelon;
mod growth;
mod lift;
mod modular;
mod observable;
mod p_adic;
mod residues;
mod scaled;
pub(crate) mod start;
#[cfg(test)]
mod twins;

use dashu_ratio::RBig;
use succinct_core::{Budget, Class, Monad, Nfa, StateId, Stop, SuccinctAutomaton};
use succinct_minimize::{Direction, either_minimal_dfa};
use succinct_monads::{Field, Vector, VectorSpace, Weight, WeightedAutomaton};

use self::balance::Scales;
pub use self::determinize::determinize_weighted;
pub use self::growth::unbounded_word;
use self::observable::Observable;
use crate::outcome::Certificate;
use crate::{Origin, Outcome, Proof};

/// The weighted automaton with the fewest states for the same weights (Schützenberger), with the rank proof.
///
/// Its states are the earliest of the given ones that serve, so a minimal input comes back unchanged.
///
/// # Errors
///
/// If the budget ends.
pub fn minimize_weighted(
    automaton: &WeightedAutomaton,
    budget: &mut Budget,
) -> Result<Outcome<WeightedAutomaton>, Stop> {
    let Some((scales, balanced)) = Scales::take_out(automaton, budget)? else {
        return minimize_as_given(automaton, budget);
    };
    let mut outcome = minimize_as_given(&balanced, budget)?;
    if let Origin::Basis { kept, combinations } = &mut outcome.origin {
        let back = scales.inverse_on(kept);
        outcome.automaton = back.apply(&outcome.automaton, budget)?;
        for (state, combination) in combinations.iter_mut().enumerate() {
            *combination = back.rewrite(&(RBig::ONE / scales.of(state)), combination);
        }
        let changes = &mut outcome.certificate.changes;
        if !changes.is_empty() {
            changes.insert(0, scales.change());
            changes.push(back.change());
        }
    }
    Ok(outcome)
}

fn minimize_as_given(
    automaton: &WeightedAutomaton,
    budget: &mut Budget,
) -> Result<Outcome<WeightedAutomaton>, Stop> {
    let observable = Observable::of(automaton, budget)?;
    // Reachability is observability of the transpose.
    let reachable = Observable::of(&VectorSpace::transpose(&observable.automaton), budget)?;
    let kept: Vec<StateId> = reachable.kept.iter().map(|state| observable.kept[state.index()]).collect();
    let changes = [observable.change(Direction::Forward), reachable.change(Direction::Backward)]
        .into_iter()
        .flatten()
        .collect();
    let certificate = Certificate { changes, ..Certificate::default() };
    let proof = Proof::new(kept.len(), reachable.suffixes.reversed(), observable.suffixes);
    let (automaton, combinations) = if kept.len() == observable.kept.len() {
        (observable.automaton, observable.combinations)
    } else {
        (VectorSpace::transpose(&reachable.automaton), Vec::new())
    };
    Ok(Outcome { proof, certificate, ..Outcome::new(automaton, Origin::Basis { kept, combinations }) })
}

/// The weighted automaton with the fewest states that gives 1 to the words of an NFA and 0 to all others,
/// with the rank proof.
///
/// Its generators are states of the minimal DFA, or of that of the reversed language if it is found first.
///
/// # Errors
///
/// If the budget ends.
pub fn weighted_from_nfa(
    nfa: &Nfa,
    field: Field,
    budget: &mut Budget,
) -> Result<Outcome<WeightedAutomaton>, Stop> {
    let (direction, dfa) = either_minimal_dfa(nfa, budget)?;
    let access = dfa.access_words().1;
    let machine = dfa.map_outputs(|&accepts| Weight::from(i64::from(accepts)));
    // Each state of a DFA is reached by a word of its own, so nothing is left for a reachability analysis.
    let observable =
        Observable::of(&SuccinctAutomaton::from_moore(VectorSpace::new(field), &machine), budget)?;
    let prefixes = access.select(observable.kept.iter().map(|state| state.index()));
    let proof = Proof::new(prefixes.len(), prefixes.clone(), observable.suffixes);
    Ok(match direction {
        Direction::Forward => {
            Outcome { proof, ..Outcome::new(observable.automaton, Origin::Residuals(prefixes)) }
        }
        Direction::Backward => Outcome {
            proof: proof.reversed(),
            ..Outcome::new(VectorSpace::transpose(&observable.automaton), Origin::Fresh)
        },
    })
}

/// A word, as a rule a shortest one, to which two automata give different weights. The answer is exact.
///
/// Both are over the field of `left`, and read the same classes.
///
/// # Errors
///
/// If the budget ends.
pub fn distinguish_weighted(
    left: &WeightedAutomaton,
    right: &WeightedAutomaton,
    budget: &mut Budget,
) -> Result<Option<Vec<Class>>, Stop> {
    let monad = *left.monad();
    let field = left.monad().field();
    let shift = |state: StateId| StateId::new(state.index() + left.state_count());
    let minus_one = Weight::from(-1);
    let subtracted =
        right.initial().terms().iter().map(|(q, weight)| (shift(*q), field.multiply(weight, &minus_one)));
    let initial = Vector::new(field, left.initial().terms().iter().cloned().chain(subtracted));
    let ours = left.all_transitions().map(|(q, class, to)| (q, class, to.clone()));
    let theirs = right.all_transitions().map(|(q, class, to)| (shift(q), class, monad.map(to, shift)));
    let classes = left.class_count().max(right.class_count());
    let outputs = [left.outputs(), right.outputs()].concat();
    let difference = SuccinctAutomaton::from_sorted(monad, classes, outputs, initial, ours.chain(theirs));
    let difference = Scales::take_out(&difference, budget)?.map_or(difference, |(_, balanced)| balanced);
    let observable = Observable::of(&difference, budget)?;
    if observable.automaton.initial().terms().is_empty() {
        return Ok(None);
    }
    // The suffixes tell all vectors apart, so one of them tells the initial vector from zero.
    for word in observable.suffixes.iter() {
        let mut vector = difference.initial().clone();
        for &class in &word {
            let moves = vector.terms().iter().flat_map(|(state, _)| difference.transitions(*state));
            let read: usize = moves.filter(|step| step.0 == class).map(|(_, to)| monad.size(to)).sum();
            budget.spend(100 + 100 * read * (1 + monad.size(&vector) / (1 + vector.terms().len())))?;
            vector = difference.step(&vector, class);
        }
        if !difference.output(&vector).is_zero() {
            return Ok(Some(word));
        }
    }
    unreachable!("the suffixes span the observations")
}
