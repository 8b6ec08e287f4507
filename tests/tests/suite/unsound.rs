//! False results, each with a certificate that would pass if one of the checker's tests were missing.
//!
//! Each result is exactly what the step gives when it is believed. So once the step is believed, the two automata are
//! the same and nothing else could refuse them.

use serde_json::{Value, json};
use succinct_automata::checker::{self, Verdict};
use succinct_automata::prelude::*;

use crate::{case, parse, path};

fn verdict(input: &Document, result: &Document, certificate: &Value) -> Verdict {
    let (kind, states) = (result.kind().name(), result.state_count());
    let report =
        json!({"format": 1, "kind": kind, "states": states, "lower_bound": 0, "certificate": certificate});
    let report = checker::Report::from_json(report.to_string().as_bytes()).unwrap();
    checker::check(input, result, &report, &mut Budget::default()).unwrap()
}

#[track_caller]
fn assert_refused(input: &Document, result: &Document, certificate: &Value) {
    assert!(equivalent(input, result, &mut Budget::default()).unwrap().is_some(), "the result is true");
    assert!(matches!(verdict(input, result, certificate), Verdict::Differs(_)), "{certificate}");
}

/// An NFA on the states 0 to 4, from words such as `0a1`. It starts in 0, and 4 accepts, as do `accepting`.
fn nfa(transitions: &str, accepting: &str) -> Document {
    let line = |word: &str| format!("{} {} {}\n", &word[..1], &word[1..2], &word[2..]);
    let lines: String = transitions.split(' ').map(line).collect();
    parse(format!(
        "@NFA-explicit\n%Alphabet a b c d\n%States 0 1 2 3 4\n%Initial 0\n%Final 4 {accepting}\n{lines}"
    ))
}

#[test]
fn no_false_rewrite_is_believed() {
    // The input, the accepting states beside 4, the result, and the step.
    let cases = [
        // Not bisimilar: by their transitions, and by their outputs.
        ("0a1 0b2 0c3 1a4 2b4 3c4", "", "0a2 0b2 0c3 2b4 3c4", json!({"replaced": [[1, 2]]})),
        ("0a1 0b2 0c3 1a4 2a4 3c4", "2", "0a2 0b2 0c3 2a4 3c4", json!({"replaced": [[1, 2]]})),
        // Without claims, only the first of several replacements is bisimilar.
        ("0a1 0b2 0c3 1a4 2a4 3c4", "", "0a2 0a3 0b2 0c3 2a4 3c4", json!({"replaced": [[1, 2, 3]]})),
        // Claims that fail: on a letter, one letter later, and on the empty word.
        (
            "0a1 0b2 0c3 1a4 2b4 3c4",
            "",
            "0a2 0b2 0c3 2b4 3c4",
            json!({"replaced": [[1, 2]], "claims": [[1, 2], [2, 1]]}),
        ),
        ("0a1 0b2 1a3 2a4 3c4", "", "0a2 0b2 2a4", json!({"replaced": [[1, 2]], "claims": [[1, 2], [2, 1]]})),
        (
            "0a1 0b2 0c3 1a4 2a4 3c4",
            "2",
            "0a2 0b2 0c3 2a4 3c4",
            json!({"replaced": [[1, 2]], "claims": [[1, 2], [2, 1]]}),
        ),
        // True claims that show only one of the two inclusions.
        (
            "0a1 0b2 0c3 1a4 2a4 2b4 3c4",
            "",
            "0a2 0b2 0c3 2a4 2b4 3c4",
            json!({"replaced": [[1, 2]], "claims": [[1, 2]]}),
        ),
        (
            "0a1 0b2 0c3 1a4 1b4 2a4 3c4",
            "",
            "0a2 0b2 0c3 2a4 3c4",
            json!({"replaced": [[1, 2]], "claims": [[2, 1]]}),
        ),
        // A transition is pruned without a claim, with the opposite one, and with a false one.
        ("0a1 0a2 0c3 1a4 2b4 3c4", "", "0a2 0c3 2b4 3c4", json!({"pruned": [[1, 2]]})),
        (
            "0a1 0a2 0c3 1a4 1b4 2b4 3c4",
            "",
            "0a2 0c3 2b4 3c4",
            json!({"pruned": [[1, 2]], "claims": [[2, 1]]}),
        ),
        ("0a1 0a2 0c3 1a4 2b4 3c4", "", "0a2 0c3 2b4 3c4", json!({"pruned": [[1, 2]], "claims": [[1, 2]]})),
        // Two states prune each other, and both transitions go.
        (
            "0a1 0a2 0c3 1a4 2a4 3c4",
            "",
            "0c3 3c4",
            json!({"pruned": [[1, 2], [2, 1]], "claims": [[1, 2], [2, 1]]}),
        ),
        // Backwards, the states are reached by other words.
        (
            "0a1 0b2 0c3 1a4 2b4 3c4",
            "",
            "0b2 0c3 2a4 2b4 3c4",
            json!({"backward": true, "replaced": [[1, 2]]}),
        ),
    ];
    for (input, accepting, result, step) in cases {
        let certificate = json!({"states": ["0", "1", "2", "3", "4"], "rewrites": [step]});
        let [input, result] = [input, result].map(|transitions| nfa(transitions, accepting));
        assert_refused(&input, &result, &certificate);
        let dual = |document: &Document| {
            let nfa = Nfa::try_from(document.automaton().clone()).unwrap();
            let universal = Document::new(document.alphabet().clone(), Automaton::Universal(nfa.dual()));
            universal.unwrap().with_names(document.names().clone()).unwrap()
        };
        assert_refused(&dual(&input), &dual(&result), &certificate);
    }
}

/// A weighted automaton over one letter: the initial vector, then each state's output and target.
fn weighted(initial: Value, states: &[(&str, i64, Value)]) -> Document {
    let outputs =
        Vec::from_iter(states.iter().map(|(name, output, _)| json!({"name": name, "output": output})));
    let moves =
        Vec::from_iter(states.iter().map(|(name, _, to)| json!({"from": name, "on": ["a"], "to": to})));
    let file = json!({"format": 1, "kind": "weighted", "field": "Q", "alphabet": ["a"], "states": outputs,
        "initial": initial, "transitions": moves});
    parse(file.to_string())
}

#[test]
fn no_false_change_of_basis_is_believed() {
    let merge =
        |backward| json!({"backward": backward, "sources": [[[0, "1"]]], "images": [[[0, "1"]], [[0, "1"]]]});
    let always_one = weighted(json!({"p": 1}), &[("p", 1, json!({"p": 1}))]);
    let cases = [
        // The merged state has another output, or another transition.
        (
            weighted(json!({"p": 1}), &[("p", 1, json!({"q": 1})), ("q", 2, json!({"q": 1}))]),
            &always_one,
            merge(false),
        ),
        (
            weighted(json!({"p": 1}), &[("p", 1, json!({"q": 1})), ("q", 1, json!({"q": 2}))]),
            &always_one,
            merge(false),
        ),
        // Backwards, it has another initial weight.
        (
            weighted(json!({"p": 1, "q": 2}), &[("p", 1, json!({})), ("q", 0, json!({"p": 1, "q": 1}))]),
            &always_one,
            merge(true),
        ),
        // The new state is said to be the old one, and is twice it.
        (
            weighted(json!({"p": 1}), &[("p", 1, json!({"p": 1})), ("q", 0, json!({}))]),
            &weighted(json!({"p": 1}), &[("p", 2, json!({"p": 2}))]),
            json!({"sources": [[[0, "2"]]], "images": [[[0, "1"]], []]}),
        ),
    ];
    for (input, result, step) in cases {
        assert_refused(&input, result, &json!({"states": ["p", "q"], "changes": [step]}));
    }
}

#[test]
fn no_false_machine_is_believed() {
    let input = case("always-x.symmetric.json");
    let honest = std::fs::read_to_string(path("data/cases/always-x-then-0.json")).unwrap();
    // It is wrong on a letter of the input, or right on those and wrong past them.
    let without_zero = honest.replace("\"missing\":0,", "");
    for machine in
        [without_zero.replace("\"x\"", "\"y\""), without_zero.replace("\"to\":\"q\"", "\"to\":null"), honest]
    {
        let certificate = json!({"machine": serde_json::from_str::<Value>(&machine).unwrap()});
        assert_refused(&input, &parse(&machine), &certificate);
    }
}
