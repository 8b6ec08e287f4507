//! Learning ends, with an automaton for the target's language, and is careful with a real system.

use std::cell::{Cell, RefCell};
use std::collections::HashSet;

use fastrand::Rng;
use max_min::MaxMin;
use succinct_automata::base::SuccinctAutomaton;
use succinct_automata::learner::{Oracle, Session, TableLearner};
use succinct_automata::learning::{Answer, Answers, Ending, Error, Failure, Learned, Learning, Renaming};
use succinct_automata::minimize::distinguish_machines;
use succinct_automata::prelude::*;
use succinct_automata::{Weight, respond};
use succinct_tests::families;
use succinct_tests::random::{self, below};

use crate::{assert_equivalent, for_seeds, parse, regex, text};

fn exactly(target: &Document) -> Learning<'_> {
    Learning::of_target(target, Budget::default())
}

#[track_caller]
fn learned(learning: Learning, target: &Document) -> Learned {
    let learned = learning.run().unwrap();
    assert!(matches!(learned.ending(), Ending::Approved | Ending::Passed(_)), "{:?}", learned.ending());
    assert_equivalent(&parse(text(learned.document(), Format::Json)), target);
    learned
}

fn answer(target: &Document, word: &[Letter], answers: Answers) -> Result<Answer, Failure> {
    Ok(match (answers, target.inputs()) {
        (_, Some(inputs)) => {
            let outputs = respond(target, &Vec::from_iter(word.iter().map(|&input| inputs.name(input))))?;
            Answer::Many(
                outputs
                    .into_iter()
                    .map(|own| own.map_or(Output::Null, |own| Output::Text(own.into())))
                    .collect(),
            )
        }
        (Answers::Word, _) => Answer::One(run(target, word)?),
        _ => Answer::Many(
            (0..=word.len()).map(|length| run(target, &word[..length])).collect::<Result<_, _>>()?,
        ),
    })
}

fn letters(target: &Document) -> Alphabet {
    target.inputs().unwrap_or_else(|| target.alphabet().clone())
}

fn tested(target: &Document, answers: Answers) -> Learning<'_> {
    Learning::new(letters(target), move |word| answer(target, word, answers))
}

fn taught<'a>(target: &'a Document, rng: &mut Rng) -> Learning<'a> {
    let teacher =
        |own: &Document| Ok(equivalent(target, own, &mut Budget::default())?.map(|at| at.word().to_vec()));
    tested(target, [Answers::Word, Answers::Prefixes][below(rng, 2)]).teacher(teacher)
}

fn random_mealy(rng: &mut Rng) -> Document {
    let (states, inputs, gaps) = (1 + below(rng, 12), 1 + below(rng, 3), below(rng, 2));
    let mut builder = AutomatonBuilder::new();
    builder.initial("0");
    for state in 0..states {
        builder.accepting(&state.to_string());
        for input in 0..inputs {
            if state == 0 || below(rng, 5) >= gaps {
                builder.transition(
                    &state.to_string(),
                    &format!("i{input}/o{}", below(rng, 2)),
                    &below(rng, states).to_string(),
                );
            }
        }
    }
    builder.build().unwrap().into_mealy().unwrap()
}

#[test]
fn every_kind_of_acceptor_is_learned() {
    for_seeds(150, |rng| {
        let classes = 1 + below(rng, 3);
        let target = random::document(classes, Automaton::Nfa(random::nfa(rng, 6, classes)));
        for &kind in Kind::ALL {
            assert_eq!(learned(taught(&target, rng).to(kind), &target).document().kind(), kind);
        }
    });
}

#[test]
fn long_counterexamples_do_as_well_as_shortest_ones() {
    for_seeds(150, |rng| {
        let target = random::document(2, Automaton::Nfa(random::nfa(rng, 6, 2)));
        let words = Vec::from_iter(
            (0..20).map(|_| (0..below(rng, 30)).map(|_| Letter::new(below(rng, 2))).collect()),
        );
        for kind in [Kind::Dfa, Kind::Nfa, Kind::Universal, Kind::Afa, Kind::Weighted] {
            learned(taught(&target, rng).examples(&words).to(kind), &target);
        }
    });
}

#[test]
fn moore_and_mealy_machines_come_out_minimal() {
    for_seeds(200, |rng| {
        let values = [Output::Null, Output::Text("x".into()), Output::Number(2.into())];
        let moore = random::document(2, Automaton::Dfa(random::machine(rng, 12, 2, &values)));
        let mealy = random_mealy(rng);
        for (learning, target) in [(taught(&moore, rng), &moore), (exactly(&mealy), &mealy)] {
            let minimal = reduce(target, &Options::default().to(Kind::Dfa)).unwrap();
            assert_eq!(
                learned(learning.to(Kind::Dfa), target).document().state_count(),
                minimal.document().state_count()
            );
        }
    });
}

#[test]
fn weights_are_learned_exactly() {
    for_seeds(100, |rng| {
        for field in [Field::RATIONAL, Field::prime(2).unwrap(), Field::prime(101).unwrap()] {
            let states = below(rng, 7);
            let target = random::document(2, Automaton::Weighted(random::weighted(rng, field, states, 2, 2)));
            assert!(learned(taught(&target, rng).field(field), &target).smallest_within().is_some());
        }
    });
}

#[test]
fn a_monad_from_outside_needs_only_the_call() {
    let grades = MaxMin { top: 4 };
    for_seeds(100, |rng| {
        let target = random::machine(rng, 7, 2, &[0, 1, 2, 3, 4]);
        let mut oracle = Oracle::new(random::alphabet(2), Answers::Word, |word| Ok(vec![*target.run(word)]));
        let word_against = |own: &SuccinctAutomaton<MaxMin>| {
            Ok(distinguish_machines(&own.determinize(&mut Budget::default())?, &target))
        };
        let learned =
            Session::new().teacher(word_against).run(&mut TableLearner::new(grades), &mut oracle).unwrap();
        assert!(random::words(2, 6).iter().all(|word| learned.hypothesis().run(word) == *target.run(word)));
    });
}

/// Each client runs one random machine, and a shared one is told what kind of input came, and whether from the client
/// that came last. The client `odd`, if there is one, has an output of its own in one place.
fn clients(rng: &mut Rng, count: usize, odd: Option<usize>) -> Document {
    let own = [(); 3].map(|()| [(); 2].map(|()| (below(rng, 3), below(rng, 2))));
    let shared = [(); 2].map(|()| [(); 4].map(|()| below(rng, 2)));
    let marked = own[0][below(rng, 2)].0;
    let mut builder = AutomatonBuilder::new();
    let mut states = vec![(vec![0; count], 0, None)];
    builder.initial(&format!("{:?}", states[0]));
    for done in 0.. {
        let Some(state) = states.get(done).cloned() else { break };
        builder.accepting(&format!("{state:?}"));
        for (client, input) in (0..count).flat_map(|client| [(client, 0), (client, 1)]) {
            let (next, output) = own[state.0[client]][input];
            let mut target = (
                state.0.clone(),
                shared[state.1][input + 2 * usize::from(state.2 == Some(client))],
                Some(client),
            );
            target.0[client] = next;
            let output = match state.2 {
                _ if odd == Some(client) && state.0[client] == marked => "odd".to_owned(),
                Some(last) if state.1 == 1 && output == 1 => format!("c{last}_waits"),
                _ => format!("o{output}"),
            };
            builder.transition(
                &format!("{state:?}"),
                &format!("c{client}_i{input}/{output}"),
                &format!("{target:?}"),
            );
            states.extend((!states.contains(&target)).then_some(target));
        }
    }
    builder.build().unwrap().into_mealy().unwrap()
}

fn names(count: usize) -> impl Iterator<Item = String> {
    (0..count).map(|client| format!("c{client}"))
}

fn group_order(learned: &Learned) -> Weight {
    learned.document().automaton().group().unwrap().order(&mut Budget::default()).unwrap()
}

#[test]
fn a_planted_symmetry_is_kept_and_a_broken_one_is_found_out() {
    for_seeds(60, |rng| {
        let count = 2 + below(rng, 2);
        let whole = clients(rng, count, None);
        let kept = learned(exactly(&whole).interchangeable(names(count)), &whole);
        assert_eq!((kept.notes(), group_order(&kept)), (&[][..], [2, 6][count - 2].into()));
        let odd = below(rng, count);
        let broken = clients(rng, count, Some(odd));
        for learning in [exactly(&broken), tested(&broken, Answers::Inputs).tests(1000)] {
            let shrunk = learning.interchangeable(names(count)).run().unwrap();
            assert!(shrunk.notes()[0].contains(&format!("`c{odd}`")), "{:?}", shrunk.notes());
            assert_eq!(group_order(&shrunk), [1, 2][count - 2].into());
            if shrunk.ending() == Ending::Approved {
                assert_equivalent(shrunk.document(), &broken);
            }
        }
    });
}

#[test]
fn any_machine_survives_a_symmetry_that_is_only_claimed() {
    for_seeds(200, |rng| {
        let values =
            [Output::Null, Output::Text("a".into()), Output::Text("b".into()), Output::Text("x".into())];
        let target = random::document(3, Automaton::Dfa(random::machine(rng, 6, 3, &values)));
        learned(taught(&target, rng).interchangeable(["a", "b", "c"]), &target);
    });
}

#[test]
fn eight_clients_need_few_queries() {
    let target = families::broker(8);
    let fields = |output: &Output, by: Renaming| Ok(Output::Text(by.fields(&output.to_string(), "__")));
    let learned = learned(exactly(&target).interchangeable(names(8)).rename_output(fields), &target);
    assert_eq!((learned.document().state_count(), group_order(&learned)), (9, 40320.into()));
    assert!(learned.status().queries < 150, "{:?}", learned.status());
}

#[test]
fn a_run_that_dies_resumes_to_the_same_result_and_asks_nothing_twice() {
    for_seeds(60, |rng| {
        let kind = [Kind::Nfa, Kind::Dfa, Kind::Weighted, Kind::Symmetric][below(rng, 4)];
        let is_symmetric = kind == Kind::Symmetric;
        let target = if is_symmetric {
            clients(rng, 2, Some(0))
        } else {
            random::document(2, Automaton::Nfa(random::nfa(rng, 5, 2)))
        };
        let answers = [Answers::Word, Answers::Prefixes][below(rng, 2)];
        let (cache, asked) = (RefCell::new(Vec::new()), RefCell::new(HashSet::new()));
        let attempt = |lives: usize| {
            let (left, known) = (Cell::new(lives), cache.borrow().clone());
            let system = |word: &[Letter]| {
                left.set(left.get().checked_sub(1).ok_or("dead")?);
                assert!(asked.borrow_mut().insert(word.to_vec()));
                answer(&target, word, answers)
            };
            let listener = |word: &[Letter], answer: &Answer| {
                cache.borrow_mut().push((word.to_vec(), answer.clone()));
                Ok(())
            };
            let learning = Learning::new(letters(&target), system)
                .to(kind)
                .tests(50)
                .remember(known)
                .on_answer(listener);
            match learning.interchangeable(names(2).filter(|_| is_symmetric)).run() {
                Err(Error::System(_, cause)) if cause.to_string() == "dead" => None,
                outcome => {
                    outcome.map(|own| Some((text(own.document(), Format::Json), own.ending()))).unwrap()
                }
            }
        };
        let whole = attempt(usize::MAX).unwrap();
        let calls = (cache.take().len(), asked.take().len());
        let resumed = std::iter::repeat_with(|| attempt(1 + below(rng, 25))).flatten().next().unwrap();
        assert_eq!((resumed, (cache.take().len(), asked.take().len())), (whole, calls));
    });
}

#[test]
fn conflicts_stop_the_run_and_a_vote_settles_them() {
    let target = regex("[ab]*a[ab]");
    let noisy = |repeat: usize| {
        let (mut calls, target) = (0, &target);
        let system = move |word: &[Letter]| {
            calls += 1;
            let mut outputs = answer(target, word, Answers::Prefixes)?.outputs().to_vec();
            outputs[0] = Output::Bool(calls % 7 == 0);
            Ok(Answer::Many(outputs))
        };
        Learning::new(letters(target), system).repeat(repeat).tests(100)
    };
    let Err(Error::Conflict(traces)) = noisy(1).run() else { panic!("the conflict was not found") };
    assert!(traces[0].1.starts_with("[false") && traces[1].1.starts_with("[true"));
    learned(noisy(3), &target);
}

#[test]
fn a_limit_gives_the_last_hypothesis_and_claims_nothing() {
    let target = regex("[ab]*a[ab]{6}");
    let stopped = exactly(&target).to(Kind::Dfa).max_queries(50).run().unwrap();
    assert_eq!((stopped.ending(), stopped.status().queries), (Ending::QueryLimit, 50));
    assert!(stopped.smallest_within().is_none());
    assert!(matches!(exactly(&target).max_queries(0).run(), Err(Error::QueryLimit)));
    assert!(learned(tested(&target, Answers::Word), &target).smallest_within().is_none());
}

#[test]
fn an_example_shows_what_random_tests_do_not() {
    let target = regex("abcabcabcabcabcabcabcabc");
    assert_eq!(tested(&target, Answers::Word).run().unwrap().document().size(), 0);
    let word = parse_word(target.alphabet(), &"abc".repeat(8)).unwrap();
    learned(tested(&target, Answers::Word).examples(&[word]), &target);
}
