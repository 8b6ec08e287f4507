//! Two canonical NFAs that the paper's construction does not cover. Each has one state for each atom.

use succinct_core::kernel::{BitMatrix, bits, sets};
use succinct_core::{Budget, Nfa, StateId, Stop};
use succinct_minimize::minimal_dfa;

use super::atoms::{Atoms, BitRows};
use crate::{Origin, Outcome};

/// The átomaton of Brzozowski and Tamm, trimmed. Its states accept just the atoms of the language, so no two accept the
/// same word.
///
/// # Errors
///
/// If the budget ends.
pub fn atomaton(nfa: &Nfa, budget: &mut Budget) -> Result<Outcome<Nfa>, Stop> {
    let reversed = minimal_dfa(&nfa.reverse(), budget)?;
    Ok(Outcome::new(Nfa::from(&reversed).reverse().trim().0, Origin::Fresh))
}

/// The distromaton of Myers, Adámek, Milius and Urbat, trimmed. Its states accept the join-irreducible ones among the
/// unions and intersections of residuals: for each atom, the intersection of the residuals that have it. It has every
/// transition that those languages allow.
///
/// # Errors
///
/// If the budget ends.
pub fn distromaton(nfa: &Nfa, budget: &mut Budget) -> Result<Outcome<Nfa>, Stop> {
    let atoms = Atoms::new(minimal_dfa(&nfa.reverse(), budget)?);
    let count = atoms.count();
    let languages = least_intersections(&atoms, budget)?;
    let holders = languages.transpose();
    let mut transitions = Vec::new();
    // The language of an atom lies within a derivative just if the atom does.
    for (target, class, longer) in atoms.dfa.all_transitions() {
        let sources = holders.row(longer.index());
        budget.spend(sources.len() + 20 * bits::count(sources))?;
        budget.hold(20 * transitions.len())?;
        transitions.extend(bits::ones(sources).map(|source| (StateId::new(source), class, target)));
    }
    let accepting = (0..count).map(|atom| languages.get(atom, 0)).collect();
    let initial = Vec::from_iter(sets::ones(&atoms.language()).map(StateId::new));
    let nfa = Nfa::new(nfa.class_count(), accepting, initial, transitions).expect("each state is an atom");
    Ok(Outcome::new(nfa.trim().0, Origin::Fresh))
}

/// For each atom, the atoms of all residuals that have it. Prime residuals are enough, since the others are unions.
fn least_intersections(atoms: &Atoms, budget: &mut Budget) -> Result<BitMatrix, Stop> {
    let count = atoms.count();
    let mut languages = BitMatrix::within(count, count, budget)?;
    (0..count).for_each(|atom| bits::unite(languages.row_mut(atom), &bits::full(count)));
    let mut rows = BitRows::smallest_first(atoms);
    let primes = crate::Generators::find(&mut rows, &mut super::unions::Unions::new(count, None), budget)?;
    for &prime in primes.elements() {
        let row = bits::collect(count, rows.row(prime));
        budget.spend(row.len() * (1 + bits::count(&row)))?;
        bits::ones(&row).for_each(|atom| bits::intersect(languages.row_mut(atom), &row));
    }
    Ok(languages)
}
