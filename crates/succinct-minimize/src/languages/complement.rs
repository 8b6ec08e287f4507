//! The words that an automaton rejects.

use succinct_core::{Budget, Dfa, Nfa, Stop};

use crate::{Direction, either_minimal_dfa, minimize};

/// The minimal DFA of the words that a DFA rejects.
///
/// # Errors
///
/// The limit that ended the work. The complement can have far more transitions than the DFA has.
pub fn complement(dfa: &Dfa, budget: &mut Budget) -> Result<Dfa, Stop> {
    Ok(minimize(&dfa.completed_within(budget)?.complement()).into_automaton())
}

/// An NFA for the words that an NFA rejects: a DFA, or the reverse of one, whichever is found first.
///
/// # Errors
///
/// The limit that ended the work.
pub fn complement_nfa(nfa: &Nfa, budget: &mut Budget) -> Result<Nfa, Stop> {
    let (direction, dfa) = either_minimal_dfa(nfa, budget)?;
    let other = Nfa::from(&complement(&dfa, budget)?);
    Ok(if direction == Direction::Forward { other } else { other.reverse() })
}
