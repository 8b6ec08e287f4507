//! What is said of a result is true: the scope of a bound, and the words that show a difference.

use fastrand::Rng;
use succinct_automata::operations::word_outside;
use succinct_automata::prelude::*;
use succinct_automata::{Scope, run_named};
use succinct_tests::random::{self, below, document};

use crate::{assert_equivalent, case, for_seeds, parse, reduced, regex, report, states, to};

#[test]
fn a_claim_names_its_alphabet_where_a_letter_is_on_no_accepted_word() {
    let input = case("a-star-over-ab.json");
    assert_equivalent(&input, &case("universal-of-no-state.json"));
    for kind in [Kind::Universal, Kind::Afa, Kind::Boolean] {
        let reduction = reduced(&input, &to(kind, Method::Best));
        assert_eq!(reduction.scope().to_string(), "over the letters a, b");
        // The result is an input that says the same, and a result over fewer letters changes nothing.
        assert_eq!(reduced(reduction.document(), &to(kind, Method::Best)).scope(), reduction.scope());
        assert_eq!(Scope::of(&regex("a*"), reduction.document()), *reduction.scope());
        let forged = report(&reduction).replace("\"alphabet\": [\"a\",\"b\"]", "\"alphabet\": [\"a\"]");
        let forged = Report::from_json(forged.as_bytes()).unwrap();
        let verdict = check(&input, reduction.document(), &forged, &mut Budget::default());
        assert!(matches!(verdict, Ok(Verdict::WrongReport(_))));
    }
    assert_eq!(reduced(&input, &to(Kind::Nfa, Method::Best)).scope().to_string(), "");
}

#[test]
fn a_bound_that_names_no_alphabet_holds_over_fewer_letters_too() {
    let named = std::cell::Cell::new([0; 2]);
    for_seeds(200, |rng| {
        let nfa = random::nfa(rng, 3, 2);
        let input = document(2, nfa.clone());
        let over_a = document(1, nfa.with_classes(&[Some(Class::new(0))]));
        let kind = [Kind::Universal, Kind::Afa, Kind::Boolean][below(rng, 3)];
        let reduction = reduced(&input, &to(kind, Method::Best).effort(0));
        let smaller = reduced(&over_a, &to(kind, Method::Best).effort(0));
        let is_named = reduction.scope().alphabet().is_some();
        if equivalent(&input, smaller.document(), &mut Budget::default()).unwrap().is_none() {
            assert!(is_named, "{} states do", states(&smaller));
        }
        let used = |class| nfa.trim().0.all_transitions().any(|edge| edge.1 == class);
        assert_eq!(is_named, !Class::all(2).all(used));
        let mut counts = named.get();
        counts[usize::from(is_named)] += 1;
        named.set(counts);
    });
    assert!(named.get().iter().all(|&count| count > 20), "{:?}", named.get());
}

/// An automaton over an alphabet of some sort, of any kind.
fn any_automaton(rng: &mut Rng, has_bits: bool) -> Document {
    let pick = |rng: &mut Rng, choices: &[&'static str]| choices[below(rng, choices.len())];
    let (header, labels): (_, &[&str]) = match has_bits {
        true => ("@NFA-bits", &["a1", "!a2", "(a1 | a3)", "a2 & !a3", "\\true"]),
        false => ("@NFA-explicit", &["a", "b", "long", "é", "@_IDENTITY_SYMBOL_@"]),
    };
    let lines: String =
        (0..3).map(|_| format!("q{} {} q{}\n", below(rng, 2), pick(rng, labels), below(rng, 2))).collect();
    let input = match below(rng, 3) {
        0 if !has_bits => regex(pick(rng, &[".*", "[^a]b?", "a|é", "\\w"])),
        _ => parse(format!("{header}\n%Initial q0\n%Final q1\n{lines}")),
    };
    let kinds = [Kind::Dfa, Kind::Nfa, Kind::Universal, Kind::Boolean, Kind::Weighted];
    reduce(&input, &to(kinds[below(rng, kinds.len())], Method::Best).effort(0)).unwrap().into_document()
}

#[test]
fn each_word_that_is_given_runs_on_both_automata_and_shows_the_difference() {
    let shown = std::cell::Cell::new(0);
    for_seeds(300, |rng| {
        let has_bits = rng.bool();
        let pair = [(); 2].map(|()| any_automaton(rng, has_bits));
        let budget = &mut Budget::default();
        if let Some(difference) = equivalent(&pair[0], &pair[1], budget).unwrap() {
            assert_eq!(pair.each_ref().map(|side| run_named(side, difference.word())), *difference.outputs());
            assert_ne!(difference.outputs()[0].to_weight(), difference.outputs()[1].to_weight());
        }
        if let Some(word) = word_outside(&pair[0], &pair[1], budget).unwrap() {
            let outputs = pair.each_ref().map(|side| run_named(side, &word).to_weight());
            assert_eq!(outputs, [Some(1.into()), Some(0.into())], "{word:?}");
            assert!(parse_word(pair[0].alphabet(), &serde_json::json!(word).to_string()).is_ok());
            shown.set(shown.get() + 1);
        }
    });
    assert!(shown.get() > 100, "{}", shown.get());
}
