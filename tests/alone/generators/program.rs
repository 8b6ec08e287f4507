//! `succinct-generators` can be used by itself.

use succinct_generators::{
    Budget, Class, Field, Formulas, Nfa, Search, StateId, smallest_formulas, smallest_nfa, weighted_from_nfa,
};

#[test]
fn it_needs_no_other_crate() {
    let [p, q, r] = [0, 1, 2].map(StateId::new);
    let a = Class::new(0);
    let nfa = Nfa::new(1, vec![false, true, true], [p], [(p, a, q), (p, a, r)]).unwrap();
    let budget = &mut Budget::default();
    assert_eq!(smallest_nfa(&nfa, &Search::default(), budget).proof().lower_bound(), 2);
    assert!(smallest_formulas(Formulas::BOOLEAN, &nfa, &Search::default(), budget).automaton().run(&[a]));
    assert_eq!(weighted_from_nfa(&nfa, Field::RATIONAL, budget).unwrap().automaton().state_count(), 2);
}
