//! Complements of patterns: the starts of the search that suit them, and the bounds beyond fooling sets.

use serde_json::{Value, json};
use succinct_automata::Bound;
use succinct_automata::prelude::*;
use succinct_tests::families::all_words_but_a_pattern;

use crate::{for_seeds, reduced, regex, report, states, to};

#[test]
fn all_lengths_but_one_need_two_cycles() {
    for (length, fewest) in [(6, 6), (10, 7)] {
        let input = regex(&format!("a{{0,{}}}|a{{{},}}", length - 1, length + 1));
        assert_eq!(states(&reduced(&input, &Options::default())), fewest);
    }
}

#[test]
fn all_words_but_a_pattern_need_two_cycles() {
    // 9 and 10 are coprime, and their product is above 85.
    assert!(states(&reduced(&all_words_but_a_pattern(85, 1), &Options::default().effort(3))) <= 19);
}

/// The checker works out each bound anew, and no bound may exceed the states of a result.
#[test]
fn every_bound_on_a_complement_holds() {
    let beyond_fooling = std::cell::Cell::new(0);
    for_seeds(40, |rng| {
        let result =
            reduced(&all_words_but_a_pattern(rng.usize(3..12), rng.u64(..)), &Options::default().effort(1));
        assert!(result.lower_bound() <= states(&result));
        beyond_fooling.set(beyond_fooling.get() + result.bounds().len());
    });
    assert!(beyond_fooling.get() >= 10, "{}", beyond_fooling.get());
}

/// Each of these is a lie about a bound.
fn forgeries(bound: &Value) -> Vec<Value> {
    let with = |field: &str, value: Value| {
        let mut forged = bound.clone();
        forged[field] = value;
        forged
    };
    let claimed = bound["lower_bound"].as_u64().unwrap();
    let mut lies = vec![with("lower_bound", json!(claimed + 1)), with("kind", json!("hearsay"))];
    match bound["parts"].as_array() {
        Some(parts) => {
            let mut doubled = with("parts", json!([parts.clone(), parts.clone()].concat()));
            doubled["lower_bound"] = json!(claimed + 1);
            lies.extend([doubled, with("parts", json!(parts[1..]))]);
        }
        None => lies.push(with("suffixes", json!([]))),
    }
    lies
}

#[test]
fn each_sort_of_bound_is_found_and_its_forgeries_are_refused() {
    let different = Vec::from_iter(('a'..='j').map(|letter| format!("{letter}[a-j--{letter}]"))).join("|");
    let cases = [
        (regex(&different), Kind::Nfa, "sum"),
        (regex("(?!abcdef$)[a-f]*"), Kind::Nfa, "antichain"),
        (regex("abcdefghij"), Kind::Universal, "antichain"),
        (regex("a{0,514}|a{516,}"), Kind::Nfa, "pumping"),
    ];
    for (input, kind, sort) in cases {
        let result = reduced(&input, &to(kind, Method::Best));
        assert_eq!(result.bounds().iter().map(Bound::lower_bound).max(), Some(result.lower_bound()));
        assert!(result.lower_bound() > result.proof().lower_bound());
        let mut json: Value = serde_json::from_str(&report(&result)).unwrap();
        assert_eq!(json["bounds"][0]["kind"], sort);
        assert_eq!(json["smallest"], result.lower_bound() == states(&result));
        for lie in forgeries(&json["bounds"][0]) {
            json["bounds"][0] = lie;
            json["smallest"] = json!(json["bounds"][0]["lower_bound"] == states(&result));
            let forged = Report::from_json(json.to_string().as_bytes()).unwrap();
            let verdict = check(&input, result.document(), &forged, &mut Budget::default()).unwrap();
            assert!(matches!(verdict, Verdict::WrongReport(_)), "{json}");
        }
    }
}
