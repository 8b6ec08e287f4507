//! The checker refuses what is false, for every kind. It is called by itself here, without the facade.

use fastrand::Rng;
use serde_json::{Value, json};
use succinct_automata::base::{StateId, SuccinctAutomaton};
use succinct_automata::checker::{self, Verdict};
use succinct_automata::monads::{GroupAction, Shifted, Symmetry};
use succinct_automata::prelude::*;
use succinct_tests::families::{first_repeat, hidden_basis};
use succinct_tests::random::{self, alphabet, below, document, pairs};

use crate::kinds::options;
use crate::{case, for_seeds, parse, path, reduced, report, text, to};

fn verdict(input: &Document, result: &Document, report: &Value) -> Verdict {
    let report = checker::Report::from_json(report.to_string().as_bytes()).unwrap();
    checker::check(input, result, &report, &mut Budget::default()).unwrap()
}

fn is_wrong(verdict: Verdict) -> bool {
    matches!(verdict, Verdict::WrongReport(_))
}

/// A true result and its report, as JSON.
fn honest(input: &Document, options: &Options) -> (Value, Value) {
    let reduction = reduced(input, options);
    let report: Value = serde_json::from_str(&report(&reduction)).unwrap();
    assert!(matches!(verdict(input, reduction.document(), &report), Verdict::Holds(_)));
    (serde_json::from_str(&text(reduction.document(), Format::Json)).unwrap(), report)
}

/// A symmetric automaton whose group swaps true and false, with some transitions missing.
pub fn random_negating(rng: &mut Rng, states: usize) -> Document {
    let [no, yes] = [false, true].map(Output::Bool);
    let swap = Symmetry::new::<&str>([], [(no.clone(), yes.clone()), (yes, no)]);
    let group = GroupAction::new(&alphabet(2), Output::Null, &[swap]).unwrap();
    let outputs = (0..states).map(|_| Output::Bool(rng.bool())).collect();
    let elements = [group.identity().clone(), group.generators()[0].clone()];
    let present: Vec<_> = pairs(states, 2).filter(|_| below(rng, 4) > 0).collect();
    let mut term = || Shifted::new(elements[below(rng, 2)].clone(), StateId::new(below(rng, states)));
    let initial = term();
    let transitions = present.into_iter().map(|(state, class)| (state, class, term()));
    document(
        2,
        Automaton::Symmetric(SuccinctAutomaton::new(group, 2, outputs, initial, transitions).unwrap()),
    )
}

/// A changed result must get the verdict that `equivalent` gives it, with a word on which it really differs.
fn differs(input: &Document, changed: &Value, report: &Value) -> bool {
    let changed = parse(changed.to_string());
    let expected = equivalent(input, &changed, &mut Budget::default()).unwrap();
    let Verdict::Differs(word) = verdict(input, &changed, report) else {
        assert_eq!(expected, None);
        return false;
    };
    let word = parse_word(input.alphabet(), &json!(word).to_string()).unwrap();
    let [ours, theirs] = [input, &changed].map(|document| run(document, &word).unwrap());
    assert!(expected.is_some() && !succinct_automata::Meaning::between(input, &changed).same(&ours, &theirs));
    true
}

#[test]
fn forged_results_and_bounds_are_refused_for_every_kind() {
    for &kind in Kind::ALL {
        let caught = std::cell::Cell::new(0);
        for_seeds(60, |rng| {
            let input = document(2, Automaton::Nfa(random::nfa(rng, 5, 2)));
            let (result, report) = honest(&input, &options(kind));
            let [states, transitions] =
                ["states", "transitions"].map(|key| result[key].as_array().unwrap().len());
            if transitions == 0 {
                return;
            }
            let mut moved = result.clone();
            moved["transitions"][below(rng, transitions)]["to"] = result["initial"].clone();
            let mut flipped = result.clone();
            let output = &mut flipped["states"][below(rng, states)]["output"];
            *output = if kind == Kind::Weighted { json!("7") } else { json!(*output != json!(true)) };
            caught.set(
                caught.get()
                    + [moved, flipped].iter().filter(|changed| differs(&input, changed, &report)).count(),
            );

            let mut raised = report.clone();
            raised["lower_bound"] = json!(report["lower_bound"].as_u64().unwrap() + 1);
            raised["smallest"] = Value::Null;
            let is_proven = report["smallest"] == json!(true);
            assert!(
                is_wrong(verdict(&input, &parse(result.to_string()), &raised))
                    || !is_proven && kind == Kind::Afa
            );

            let mut padded = result.clone();
            padded["states"]
                .as_array_mut()
                .unwrap()
                .push(json!({"name": "spare", "output": result["states"][0]["output"]}));
            let padded = parse(padded.to_string());
            let mut claimed = report.clone();
            claimed["states"] = json!(states + 1);
            claimed["smallest"] = json!(true);
            assert!(is_wrong(verdict(&input, &padded, &claimed)));
            claimed["lower_bound"] = json!(states + 1);
            assert!(is_wrong(verdict(&input, &padded, &claimed)));
        });
        assert!(caught.get() > 40, "{kind}: {}", caught.get());
    }
}

#[test]
fn a_dfa_is_no_smallest_symmetric_automaton_where_the_group_merges_states() {
    for letters in [2, 3, 8] {
        let (input, group) = first_repeat(letters);
        let (mut padded, mut report) =
            honest(&input, &to(Kind::Symmetric, Method::Best).symmetries(Vec::new()));
        let (smallest, _) = honest(&input, &Options::default().symmetries(group));
        padded["group"] = smallest["group"].clone();
        report["group"] = Value::Null;
        assert!(is_wrong(verdict(&input, &parse(padded.to_string()), &report)));
    }
}

#[test]
fn orbits_are_counted_where_the_group_does_not_keep_the_language() {
    for_seeds(40, |rng| {
        let letters = [3, 12][below(rng, 2)];
        let (_, group) = first_repeat(letters);
        let word = |rng: &mut Rng| (0..1 + below(rng, 4)).map(|_| rng.char('a'..='c')).collect::<String>();
        let words: Vec<String> =
            (0..8).map(|_| word(rng)).chain(["abcdefghijkl"[..letters].to_owned()]).collect();
        let input = crate::parse_with(words.join("\n"), &ReadOptions::default().input_format(Format::Words));
        let group = group.iter().map(|by| Symmetry::new(by.letters().iter().cloned(), [])).collect();
        assert_eq!(honest(&input, &Options::default().symmetries(group)).1["smallest"], json!(true));
    });
}

#[test]
fn outputs_that_are_the_same_do_not_pass_for_states_that_are_needed() {
    let report =
        serde_json::from_slice(&std::fs::read(path("data/cases/zeros.report.json")).unwrap()).unwrap();
    assert!(is_wrong(verdict(&case("empty-word.json"), &case("zeros.json"), &report)));
    let two = r#"{"format": 1, "kind": "symmetric", "group": [{"outputs": {"true": "false", "false": "true"}}],
        "alphabet": ["a"], "states": [{"name": "p", "output": true}, {"name": "q", "output": false}], "initial": {"state": "p"},
        "transitions": [{"from": "p", "on": ["a"], "to": {"state": "q"}}, {"from": "q", "on": ["a"], "to": {"state": "q"}}]}"#;
    let report = json!({"format": 1, "kind": "symmetric", "states": 2, "lower_bound": 2});
    assert!(is_wrong(verdict(&case("negating.json"), &parse(two), &report)));
}

/// Changes one number or weight somewhere in a value.
fn corrupt(value: &mut Value, rng: &mut Rng) {
    match value {
        Value::Array(items) if !items.is_empty() => {
            let index = below(rng, items.len());
            corrupt(&mut items[index], rng);
        }
        Value::Object(fields) => {
            let index = below(rng, fields.len());
            corrupt(fields.values_mut().nth(index).unwrap(), rng);
        }
        Value::Number(_) => *value = json!(below(rng, 20)),
        Value::Bool(flag) => *flag = !*flag,
        Value::String(_) => *value = json!("5"),
        _ => {}
    }
}

/// With a certificate that is changed at random, the result is either refused or truly equivalent.
fn corruptions_are_caught(input: &Document, options: &Options, key: &str, rng: &mut Rng) -> usize {
    let (result, report) = honest(input, options);
    if report["certificate"].is_null() {
        return 0;
    }
    let result = parse(result.to_string());
    let mut refusals = 0;
    for _ in 0..8 {
        let mut broken = report.clone();
        corrupt(&mut broken["certificate"][key], rng);
        let verdict = verdict(input, &result, &broken);
        assert!(!matches!(verdict, Verdict::Differs(_)));
        refusals += usize::from(is_wrong(verdict));
    }
    refusals
}

#[test]
fn a_broken_certificate_is_refused() {
    let refusals = std::cell::Cell::new([0; 5]);
    for_seeds(12, |rng| {
        let nfa = random::nfa_with(rng, 12, 2, 130);
        let twice = nfa.union(&nfa);
        let (symmetric, group) = first_repeat(4);
        let symmetric = reduced(&symmetric, &Options::default().symmetries(group)).into_document();
        let cases = [
            (document(2, Automaton::Nfa(twice.clone())), to(Kind::Nfa, Method::Simulation), "rewrites"),
            (document(2, Automaton::Nfa(twice.clone())), options(Kind::Nfa), "rewrites"),
            (document(2, Automaton::Universal(twice)), options(Kind::Universal), "rewrites"),
            (hidden_basis(4, 2, rng.u64(..)).1, options(Kind::Weighted), "changes"),
            (symmetric, options(Kind::Dfa), "machine"),
        ];
        let mut counts = refusals.get();
        for (count, (input, options, key)) in counts.iter_mut().zip(cases) {
            *count += corruptions_are_caught(&input, &options, key, rng);
        }
        refusals.set(counts);
    });
    assert!(refusals.get().iter().all(|&count| count > 20), "{refusals:?}");
}

#[test]
fn a_step_that_changes_the_language_never_passes() {
    for_seeds(2000, |rng| {
        let nfa = random::nfa_with(rng, 4, 2, 150).trim().0;
        let count = nfa.state_count();
        if count < 2 {
            return;
        }
        // The result is what the step would give: one state merged into another.
        let (gone, kept) = (below(rng, count), below(rng, count));
        let image = |state: StateId| if state.index() == gone { StateId::new(kept) } else { state };
        let edges = StateId::all(count).flat_map(|state| {
            nfa.transitions(state).map(move |(class, target)| (state, class, image(target)))
        });
        let accepting = StateId::all(count).map(|state| nfa.is_accepting(state)).collect();
        let merged =
            succinct_automata::base::Nfa::new(2, accepting, nfa.initial().iter().copied().map(image), edges)
                .unwrap();
        let [input, result] = [nfa.clone(), merged].map(|nfa| document(2, Automaton::Nfa(nfa)));
        let mut claims = vec![[gone, kept], [kept, gone]];
        claims.extend((0..below(rng, 6)).map(|_| [below(rng, count), below(rng, count)]));
        claims.truncate(if rng.bool() { 0 } else { 8 });
        let step = json!({"replaced": [[gone, kept]], "claims": claims});
        let names: Vec<_> = input.names().iter().collect();
        let report = json!({"format": 1, "kind": "nfa", "states": count, "lower_bound": 0, "certificate": {"states": names, "rewrites": [step]}});
        let is_equivalent = equivalent(&input, &result, &mut Budget::default()).unwrap().is_none();
        assert_eq!(matches!(verdict(&input, &result, &report), Verdict::Differs(_)), !is_equivalent);
    });
}

#[test]
fn the_checker_uses_nothing_of_the_search() {
    let folder = path("../crates/succinct-check");
    let mut waiting = vec![folder.join("Cargo.toml"), folder.join("src")];
    while let Some(path) = waiting.pop() {
        if path.is_dir() {
            waiting.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
            continue;
        }
        let text = std::fs::read_to_string(&path).unwrap();
        for name in ["-minimize", "-generators", "kernel", ".graph()"] {
            assert!(!text.contains(name), "{} has {name}", path.display());
        }
    }
}
