//! The bounds from cycles, SAT refutations and layers: on planted NFAs, and forged.

use serde_json::{Value, json};
use succinct_automata::operations::complement;
use succinct_automata::prelude::*;
use succinct_tests::random::document;

use crate::{for_seeds, reduced, regex, report, states, to};

/// The complement of a pattern, over the pattern's own letters.
fn all_but(pattern: &str) -> Document {
    let rest = complement(&regex(pattern).with_text(false), &mut Budget::default()).unwrap();
    reduce(&rest, &Options::default().to(Kind::Dfa)).unwrap().into_document()
}

#[test]
fn no_bound_exceeds_a_planted_nfa() {
    let sorts = std::cell::RefCell::new(std::collections::BTreeSet::new());
    for_seeds(150, |rng| {
        // A ring with a few more transitions has long runs, and few of its states are needless.
        let (count, classes) = (rng.usize(4..9), rng.usize(1..3));
        let state = |number: usize| StateId::new(number % count);
        let mut transitions = Vec::from_iter((0..count).map(|q| (state(q), Class::new(0), state(q + 1))));
        for _ in 0..1 + (classes - 1) * count {
            transitions.push((
                state(rng.usize(..count)),
                Class::new(rng.usize(..classes)),
                state(rng.usize(..count)),
            ));
        }
        let accepting = (0..count).map(|q| q == 0 || rng.u8(..4) == 0).collect();
        let planted = document(classes, Nfa::new(classes, accepting, [state(0)], transitions).unwrap());
        let hidden = reduce(&planted, &Options::default().to(Kind::Dfa)).unwrap().into_document();
        let result = reduced(&hidden, &to(Kind::Nfa, Method::Best).effort(1));
        assert!(result.lower_bound() <= count);
        let json: Value = serde_json::from_str(&report(&result)).unwrap();
        sorts.borrow_mut().extend(json["bounds"][0]["kind"].as_str().map(String::from));
    });
    assert!(sorts.borrow().contains("refutation"), "{sorts:?}");
}

#[test]
fn the_search_gives_the_same_bytes_on_one_thread_and_on_two() {
    let input = all_but("ab[ab]aabbab[ab]aab");
    let [one, two] = [1, 2].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        let result = pool.install(|| reduced(&input, &Options::default().effort(1)));
        (report(&result), crate::text(result.document(), Format::Json))
    });
    assert_eq!(one, two);
}

/// An honest result with a bound of some kind, to forge from.
struct Honest {
    input: Document,
    result: Document,
    report: Value,
}

impl Honest {
    fn new(input: Document, kind: Kind, sort: &str) -> Self {
        let result = reduced(&input, &to(kind, Method::Best));
        let report: Value = serde_json::from_str(&report(&result)).unwrap();
        assert_eq!((&report["bounds"][0]["kind"], result.lower_bound()), (&json!(sort), states(&result)));
        // With a needless state, a raised bound is not refused for its figure alone.
        let mut padded: Value = serde_json::from_str(&crate::text(result.document(), Format::Json)).unwrap();
        padded["states"].as_array_mut().unwrap().push(json!({"name": "needless", "output": false}));
        let mut honest = Self { input, result: crate::parse(padded.to_string()), report };
        honest.report["states"] = json!(states(&result) + 1);
        honest.report["smallest"] = json!(false);
        assert_eq!(honest.verdict(|_| ()), Verdict::Holds);
        honest
    }

    fn verdict(&self, forge: impl FnOnce(&mut Value)) -> Verdict {
        let mut report = self.report.clone();
        forge(&mut report["bounds"][0]);
        let report = Report::from_json(report.to_string().as_bytes()).unwrap();
        check(&self.input, &self.result, &report, &mut Budget::default()).unwrap()
    }

    #[track_caller]
    fn refuses(&self, fault: &str, forge: impl FnOnce(&mut Value)) {
        let verdict = self.verdict(forge);
        assert!(matches!(&verdict, Verdict::WrongReport(own) if own.contains(fault)), "{verdict:?}");
    }
}

fn list(value: &mut Value) -> &mut Vec<Value> {
    value.as_array_mut().unwrap()
}

fn raise(bound: &mut Value) {
    bound["lower_bound"] = json!(bound["lower_bound"].as_u64().unwrap() + 1);
}

#[test]
fn forged_cycles_are_refused() {
    for honest in [
        Honest::new(all_but("a{10}"), Kind::Nfa, "cycles"),
        Honest::new(regex("a{10}"), Kind::Universal, "cycles"),
    ] {
        for case in 0..honest.report["bounds"][0]["cases"].as_array().unwrap().len() {
            honest.refuses("the case is missing", |bound| drop(list(&mut bound["cases"]).remove(case)));
        }
        honest.refuses("with 7 states", raise);
        honest.refuses("not accepted", |bound| bound["cases"][0]["word"] = json!([[0, 0, 0, 0], []]));
        honest.refuses("could use the cycle", |bound| bound["cases"][1]["word"] = json!([vec![0; 20], []]));
        honest.refuses("does not list", |bound| bound["cases"][0]["word"] = json!([[1], []]));
        honest.refuses("there is no word", |bound| bound["cases"][0]["word"] = Value::Null);
    }
}

#[test]
fn forged_refutations_are_refused() {
    let honest = Honest::new(all_but(REFUTED), Kind::Nfa, "refutation");
    let cases = honest.report["bounds"][0]["cases"].as_array().unwrap();
    let length = |case: &Value| case["lemmas"].as_array().map_or(0, Vec::len);
    let longest = (0..cases.len()).max_by_key(|&case| length(&cases[case])).unwrap();
    let forge = |fault: &str, forge: &dyn Fn(&mut Value)| {
        honest.refuses(fault, |bound| forge(&mut bound["cases"][longest]))
    };
    forge("do not refute", &|case| drop(list(&mut case["lemmas"]).pop()));
    forge("do not refute", &|case| drop(list(&mut case["lemmas"]).drain(..length(&cases[longest]) / 2)));
    forge("do not refute", &|case| case["lemmas"] = json!([[1]]));
    forge("do not refute", &|case| case["lemmas"] = json!([[1, i32::MIN]]));
    forge("could share a state", &|case| case["pinned"] = json!(vec![case["pinned"][0].clone(); 20]));
    let letters = honest.report["bounds"][0]["letters"].as_array().unwrap();
    let rejected = regex(REFUTED);
    let word =
        succinct_automata::operations::shortest_word(&rejected, &mut Budget::default()).unwrap().unwrap();
    let word =
        Vec::from_iter(word.iter().map(|own| letters.iter().position(|letter| letter == own).unwrap()));
    forge("not accepted", &|case| case["pinned"][0] = json!([word, []]));
    forge("not accepted", &|case| case["cells"] = json!([[word, []]]));
    honest.refuses("with", raise);
    honest.refuses("encoding", |bound| bound["encoding"] = json!(2));
}

const REFUTED: &str = "a{6}b[abc]*c{6}";
const LAYERED: &str = "a{10}b[abc]*c{10}";

#[test]
fn forged_layers_are_refused() {
    let honest = Honest::new(all_but(LAYERED), Kind::Nfa, "layers");
    honest.refuses("its proof shows", raise);
    honest.refuses("its proof shows", |bound| drop(list(&mut bound["layers"]).pop()));
    // From the start, the rows go on to the columns of the first layer.
    honest.refuses("could share a state", |bound| list(&mut bound["layers"][1]["entries"]).push(json!([])));
    honest.refuses("could share a state", |bound| {
        let again = bound["layers"][1].clone();
        list(&mut bound["layers"]).push(again);
    });
    honest.refuses("with", |bound| raise(&mut bound["layers"][0]["bound"]));
}
