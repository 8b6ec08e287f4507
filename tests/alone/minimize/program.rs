//! `succinct-minimize` can be used by itself.

use succinct_minimize::{
    Budget, Class, Dfa, Nfa, StateId, Stop, distinguish_nfas, minimal_dfa, reduce_by_simulation,
};

#[test]
fn it_needs_no_other_crate() {
    let [p, q, r] = [0, 1, 2].map(StateId::new);
    let a = Class::new(0);
    let nfa = Nfa::new(1, vec![false, true, true], [p], [(p, a, q), (p, a, r)]).unwrap();
    let budget = &mut Budget::default();
    let dfa: Result<Dfa, Stop> = minimal_dfa(&nfa, budget);
    assert_eq!(dfa.unwrap().state_count(), 2);
    let reduced = reduce_by_simulation(&nfa, budget).0.into_automaton();
    assert_eq!(distinguish_nfas(&reduced, &nfa, budget), Ok(None));
}
