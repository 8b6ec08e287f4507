//! `succinct-automata` can be used by itself.

use succinct_automata::prelude::*;

#[test]
fn it_needs_no_other_crate() {
    let mut builder = AutomatonBuilder::new();
    builder.initial("p").transition("p", "a", "q").transition("p", "a", "r").accepting("q").accepting("r");
    let reduction = reduce(&builder.build().unwrap(), &Options::default()).unwrap();
    let (alphabet, automaton, _) = reduction.into_document().into_parts();
    let nfa = Nfa::try_from(automaton).unwrap();
    assert!(nfa.state_count() == 2 && nfa.accepts(&[alphabet.class_of(alphabet.letter("a").unwrap())]));
}
