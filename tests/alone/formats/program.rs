//! `succinct-formats` can be used by itself.

use succinct_formats::{
    Automaton, AutomatonBuilder, Cause, Class, Dfa, Document, Nfa, Output, ReadOption, ReadOptions, read,
};

#[test]
fn it_needs_no_other_crate() {
    let mut builder = AutomatonBuilder::new();
    builder.initial("p").epsilon("p", "q").transition("q", "a", "r").transition("p", "a", "p").accepting("r");
    let document = builder.build().unwrap();
    assert_eq!(document.transitions().unwrap().count(), 3);
    assert!(Dfa::try_from(document.automaton().clone()).is_err());
    let nfa = Nfa::try_from(Automaton::from(document)).unwrap();
    let document = Document::try_from(Automaton::from(nfa)).unwrap();
    assert_eq!(document.automaton().run(&[Class::new(0); 2]), Output::Bool(true));

    builder.initial("p").initial("q").output("p", Output::from_text("7"));
    assert_eq!(builder.build().unwrap_err().cause(), Cause::Unsupported);
    let error = read(b"0 1 0 0\n1\n", &ReadOptions::default()).unwrap_err();
    assert_eq!(error.options(), [ReadOption::Symbols, ReadOption::Epsilon]);
}
