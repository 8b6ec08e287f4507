//! Tzeng's algorithm as in a textbook, on dense matrices of fractions.

use std::collections::VecDeque;

use nalgebra::RowDVector;
use num_rational::BigRational;
use succinct_core::{Budget, Class, Stop};
use succinct_monads::{LinearRepresentation, WeightedAutomaton};

use crate::Word;

/// A shortest word to which an automaton over the rationals gives a weight other than 0.
pub(super) fn word_with_weight(
    automaton: &WeightedAutomaton,
    budget: &mut Budget,
) -> Result<Option<Word>, Stop> {
    let matrices = LinearRepresentation::from_automaton(automaton, budget)?;
    let zero = BigRational::default();
    let mut basis: Vec<(usize, RowDVector<BigRational>)> = Vec::new();
    let mut waiting = VecDeque::from([(Word::new(), matrices.initial().clone())]);
    while let Some((word, vector)) = waiting.pop_front() {
        let words =
            1 + vector.iter().map(|entry| entry.numer().bits() + entry.denom().bits()).max().unwrap_or(0)
                as usize
                / 64;
        budget.spend(1000 * (vector.len() * words).pow(2))?;
        if vector.tr_dot(matrices.outputs()) != zero {
            return Ok(Some(word));
        }
        let mut rest = vector.clone();
        for (pivot, row) in &basis {
            rest -= row * (&rest[*pivot] / &row[*pivot]);
        }
        if let Some(pivot) = rest.iter().position(|entry| *entry != zero) {
            basis.push((pivot, rest));
            for (class, matrix) in Class::all(automaton.class_count()).zip(matrices.transitions()) {
                waiting.push_back(([&word[..], &[class]].concat(), &vector * matrix));
            }
        }
    }
    Ok(None)
}
