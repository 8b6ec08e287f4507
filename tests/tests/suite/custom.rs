//! A monad from outside the library gets everything, through the public interface.

use max_min::MaxMin;
use succinct_automata::base::{FiniteMonad, Monad, SuccinctAutomaton};
use succinct_automata::custom::{self, MonadDocument};
use succinct_automata::generators::{enumerate, reduce_automaton, reduce_machine};
use succinct_automata::minimize::distinguish;
use succinct_automata::prelude::*;
use succinct_automata::{Error, Mismatch};
use succinct_tests::families::shift_register;
use succinct_tests::random::{self, below, pairs};

use crate::{example, for_seeds};

const GRADES: MaxMin = MaxMin { top: 4 };

fn text(document: &MonadDocument<MaxMin>, format: Format) -> String {
    let mut bytes = Vec::new();
    document.write(format, &mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn max_min_obeys_the_laws() {
    succinct_automata::monads::check_laws(&GRADES, 2, &GRADES.elements(3), &[0, 1, 2, 3, 4]).unwrap();
}

#[test]
fn a_shift_register_of_4096_states_needs_13() {
    let input = shift_register(12);
    // A step is about a nanosecond.
    let budget = &mut Budget::default().with_work(100_000_000);
    let result = custom::reduce(&GRADES, &input, budget).unwrap();
    assert!(result.automaton().state_count() <= 13);
    assert_eq!(custom::equivalent(&result, &input, &mut Budget::default()), Ok(None));
    assert!(custom::equivalent(&result, &shift_register(11), &mut Budget::default()).unwrap().is_some());
}

#[test]
fn rows_choose_the_generators_that_enumeration_does() {
    let monad = MaxMin { top: 2 };
    for_seeds(300, |rng| {
        let machine = random::machine(rng, 6, 2, &[0, 1, 2]);
        let budget = &mut Budget::default();
        let fast = reduce_machine(&monad, &machine, budget).unwrap().into_automaton();
        let slow = enumerate(&monad, &machine, budget).unwrap().into_automaton();
        assert_eq!(fast.outputs(), slow.outputs());
        assert_eq!(distinguish(&fast, &slow, budget), Ok(None));
    });
}

#[test]
fn an_automaton_of_the_monad_is_reduced_saved_and_read_back() {
    let terms = GRADES.elements(4);
    for_seeds(200, |rng| {
        let mut outputs = Vec::from_iter((0..4).map(|_| rng.u8(..5)));
        let mut term = || terms[below(rng, terms.len())].clone();
        let mut transitions = Vec::from_iter(pairs(4, 2).map(|(state, class)| (state, class, term())));
        // A fifth state is planted as a combination of the others, and is the start.
        let planted = term();
        let four =
            SuccinctAutomaton::new(GRADES, 2, outputs.clone(), planted.clone(), transitions.clone()).unwrap();
        let fifth = StateId::new(4);
        outputs.push(four.output(&planted));
        transitions.extend(Class::all(2).map(|class| (fifth, class, four.step(&planted, class))));
        let input = SuccinctAutomaton::new(GRADES, 2, outputs, GRADES.unit(fifth), transitions).unwrap();
        let budget = &mut Budget::default();
        assert!(reduce_automaton(&input, budget).unwrap().automaton().state_count() <= 4);
        let input = MonadDocument::new(random::alphabet(2), input).unwrap();
        let result = custom::reduce_own(&input, budget).unwrap();
        let read = MonadDocument::read(GRADES, text(&result, Format::Json).as_bytes()).unwrap();
        assert_eq!(distinguish(read.automaton(), input.automaton(), budget), Ok(None));
        assert_eq!(custom::explain_own(&input, &read, budget).unwrap().len(), 5);
        assert!(read.automaton().state_count() <= 4);
    });
}

#[test]
fn a_result_is_explained_written_and_drawn() {
    let input = shift_register(2);
    let budget = &mut Budget::default();
    let result = custom::reduce(&GRADES, &input, budget).unwrap();
    assert_eq!(custom::run(&result, "ba"), Ok(4));
    assert!(text(&result, Format::Svg).starts_with("<svg"));
    let explanation = custom::explain(&input, &result, budget).unwrap().join("\n");
    insta::assert_snapshot!(
        [explanation, text(&result, Format::Json), text(&result, Format::Dot)].join("\n")
    );
}

#[test]
fn what_is_not_the_monad_s_is_refused_with_its_place() {
    let budget = &mut Budget::default();
    let error = custom::reduce(&GRADES, &example("first-repeat.json"), budget).unwrap_err();
    assert!(matches!(error, Error::Mismatch { cause, .. } if matches!(*cause, Mismatch::ForeignOutput(_))));
    let json = text(&custom::reduce(&GRADES, &shift_register(2), budget).unwrap(), Format::Json);
    for (old, new) in [("max-min-4", "nfa"), ("\"max\"", "\"min\""), ("\"output\": 4", "\"output\": 5")] {
        let error = MonadDocument::read(GRADES, json.replace(old, new).as_bytes()).unwrap_err();
        assert!(error.line().is_some(), "{error}");
    }
}
