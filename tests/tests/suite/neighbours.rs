//! The átomaton and the distromaton, against their definitions.

use std::collections::BTreeSet;

use succinct_automata::prelude::*;
use succinct_tests::random::{self, document};

use crate::{for_seeds, reduced, to};

/// A language, by its words among those that are long enough to tell all atoms apart.
type Language = BTreeSet<Vec<Class>>;

const LENGTH: usize = 8;

fn accepted_from(nfa: &Nfa, states: Vec<StateId>, prefix: &[Class]) -> Language {
    let nfa = Nfa::new(2, nfa.outputs().to_vec(), states, nfa.all_transitions()).unwrap();
    random::words(2, LENGTH).into_iter().filter(|word| nfa.accepts(&[prefix, word].concat())).collect()
}

#[test]
fn their_states_accept_the_atoms_and_the_least_intersections_of_residuals() {
    for_seeds(60, |rng| {
        let given = Nfa::from(&random::dfa(rng, 3, 2));
        let residual = |prefix: &Vec<Class>| accepted_from(&given, given.initial().to_vec(), prefix);
        let residuals = BTreeSet::from_iter(random::words(2, 3).iter().map(residual));
        let holders = |word: &Vec<Class>| {
            BTreeSet::from_iter(residuals.iter().filter(|residual| residual.contains(word)))
        };
        let words = random::words(2, LENGTH);
        let signatures = BTreeSet::from_iter(words.iter().map(holders).filter(|holders| !holders.is_empty()));
        for method in [Method::Atoms, Method::Distributive] {
            let expected = |own: &BTreeSet<_>| {
                let fits = |word: &&Vec<Class>| {
                    if method == Method::Atoms {
                        holders(word) == *own
                    } else {
                        holders(word).is_superset(own)
                    }
                };
                Language::from_iter(words.iter().filter(fits).cloned())
            };
            let result = reduced(&document(2, given.clone()), &to(Kind::Nfa, method)).into_document();
            let nfa = Nfa::try_from(result.automaton().clone()).unwrap();
            let states = || StateId::all(nfa.state_count());
            let languages = Vec::from_iter(states().map(|state| accepted_from(&nfa, vec![state], &[])));
            assert_eq!(languages.len(), signatures.len());
            assert_eq!(
                BTreeSet::from_iter(languages.iter().cloned()),
                signatures.iter().map(expected).collect()
            );
            // Each has every transition that its languages allow.
            for (state, class) in random::pairs(nfa.state_count(), 2) {
                let derivative = accepted_from(&nfa, vec![state], &[class]);
                let allowed = states().filter(|target| languages[target.index()].is_subset(&derivative));
                assert!(
                    allowed.eq(nfa.transitions(state).filter(|own| own.0 == class).map(|own| own.1)),
                    "{method}"
                );
            }
        }
    });
}
