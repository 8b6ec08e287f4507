//! `succinct-core` can be used by itself.

use succinct_core::{Budget, Class, Nfa, StateId};

#[test]
fn it_needs_no_other_crate() {
    let [p, q] = [0, 1].map(StateId::new);
    let a = Class::new(0);
    let nfa = Nfa::new(1, vec![false, true], [p], [(p, a, p), (p, a, q)]).unwrap();
    assert_eq!((nfa.transition_count(), nfa.all_transitions().last()), (2, Some((p, a, q))));
    assert!(nfa.determinize(&mut Budget::default()).unwrap().run(&[a, a]));
}
