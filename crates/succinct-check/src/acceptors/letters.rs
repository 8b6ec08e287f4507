//! Which letters are on accepted words.

use succinct_core::{Budget, Class, Nfa, Stop};
use succinct_formats::{Automaton, Document, Output};

use super::{Acceptor, Paths, either_dfa};

/// Whether each letter of an automaton is on some word that it accepts. `None` for a kind that has other outputs.
pub(crate) fn uses_every_letter(document: &Document, budget: &mut Budget) -> Result<Option<bool>, Stop> {
    let is_on_a_path = |nfa: &Nfa| {
        let mut used = vec![false; nfa.class_count()];
        for (_, class, _) in nfa.trim().0.all_transitions() {
            used[class.index()] = true;
        }
        !used.contains(&false)
    };
    let accepts = |output: &Output| output.to_weight().is_none_or(|weight| !weight.is_zero());
    let acceptor = match document.automaton() {
        Automaton::Dfa(machine) => return Ok(Some(is_on_a_path(&machine.to_nfa(accepts)))),
        Automaton::Nfa(nfa) => return Ok(Some(is_on_a_path(nfa))),
        Automaton::Universal(nfa) => Acceptor::Paths(Paths { nfa: nfa.clone().dual(), negated: true }),
        Automaton::Formulas(automaton) => {
            Acceptor::Formulas(automaton.clone(), Class::all(automaton.class_count()).map(Some).collect())
        }
        _ => return Ok(None),
    };
    let (_, dfa) = either_dfa(&acceptor, budget)?;
    Ok(Some(is_on_a_path(&Nfa::from(&dfa.completed_within(budget)?))))
}
