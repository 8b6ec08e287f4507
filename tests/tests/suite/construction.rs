//! The main construction for each monad, against enumeration.

use fastrand::Rng;
use succinct_automata::base::{
    Class, DistributiveLaw, FiniteMonad, MooreMachine, StateId, SuccinctAutomaton,
};
use succinct_automata::generators::{distinguish_weighted, enumerate, minimize_weighted};
use succinct_automata::minimize::distinguish;
use succinct_automata::monads::{Formulas, Powerset, Symmetry, Weight};
use succinct_automata::prelude::*;
use succinct_automata::{Error, monads};
use succinct_tests::random::{self, alphabet, below, document, words};

use crate::{assert_equivalent, example, for_seeds, parse, reduced, regex, states, text, to};

/// By the definition: no term over the other states has the language of a state.
fn assert_no_redundant_state<M: DistributiveLaw + FiniteMonad>(automaton: &SuccinctAutomaton<M>) {
    let (monad, states) = (automaton.monad(), automaton.state_count());
    let starting = |initial: M::Term| {
        let transitions = automaton.all_transitions().map(|(q, a, to)| (q, a, to.clone()));
        SuccinctAutomaton::new(
            monad.clone(),
            automaton.class_count(),
            automaton.outputs().to_vec(),
            initial,
            transitions,
        )
        .unwrap()
    };
    for state in StateId::all(states) {
        let own = starting(monad.unit(state));
        for term in monad.elements(states - 1) {
            let other = starting(monad.map(&term, |q| StateId::new(q.index() + usize::from(q >= state))));
            let differs = own.run(&[]) != other.run(&[])
                || distinguish(&own, &other, &mut Budget::default()).unwrap().is_some();
            assert!(differs, "{state:?} is redundant");
        }
    }
}

/// Both methods keep the language, choose the same states, and need no more than the minimal DFA.
fn assert_methods_agree(input: &Document, options: Options) {
    let [fast, slow] = [Method::Residuals, Method::Enumerate]
        .map(|method| reduced(input, &options.clone().method(method)).into_document());
    let sorted = |document: &Document| {
        std::collections::BTreeSet::from_iter(document.names().iter().map(String::from))
    };
    let minimal = reduced(input, &to(Kind::Dfa, Method::Best)).into_document();
    if minimal.state_count() == input.state_count() {
        assert_eq!(sorted(&fast), sorted(&slow));
    }
    assert_eq!(fast.state_count(), slow.state_count());
    // A universal automaton needs the dead state that a DFA is written without.
    assert!(fast.state_count() <= minimal.state_count() + usize::from(fast.kind() == Kind::Universal));
    match fast.automaton() {
        Automaton::Nfa(nfa) => assert_no_redundant_state(&Powerset::NONDETERMINISTIC.automaton(nfa)),
        Automaton::Universal(nfa) => assert_no_redundant_state(&Powerset::UNIVERSAL.automaton(nfa)),
        Automaton::Formulas(automaton) => assert_no_redundant_state(automaton),
        Automaton::Symmetric(automaton) => assert_no_redundant_state(automaton),
        Automaton::Weighted(automaton) => assert_no_redundant_state(automaton),
        _ => panic!("no monad"),
    }
}

#[test]
fn thousands_of_residual_automata_keep_their_language_and_beat_the_dfa() {
    for_seeds(3000, |rng| {
        let classes = below(rng, 4);
        let input = if rng.bool() {
            document(classes, random::dfa(rng, 9, classes))
        } else {
            document(classes, Automaton::Nfa(random::nfa(rng, 6, classes)))
        };
        assert!(
            states(&reduced(&input, &to(Kind::Nfa, Method::Residuals)))
                <= states(&reduced(&input, &to(Kind::Dfa, Method::Best)))
        );
    });
}

#[test]
fn sets_agree_with_enumeration() {
    for_seeds(400, |rng| {
        let input = document(2, random::dfa(rng, 6, 2));
        assert_methods_agree(&input, Options::default().to(Kind::Nfa));
        assert_methods_agree(&input, Options::default().to(Kind::Universal));
    });
}

#[test]
fn formulas_agree_with_enumeration() {
    for_seeds(150, |rng| {
        assert_methods_agree(&document(2, random::dfa(rng, 4, 2)), Options::default().to(Kind::Afa))
    });
    for_seeds(150, |rng| {
        assert_methods_agree(&document(2, random::dfa(rng, 3, 2)), Options::default().to(Kind::Boolean))
    });
}

#[test]
fn enumeration_on_bit_sets_agrees_with_enumeration_on_formulas() {
    for_seeds(40, |rng| {
        let dfa = random::dfa(rng, 3, 2);
        for (monad, kind) in [(Formulas::ALTERNATING, Kind::Afa), (Formulas::BOOLEAN, Kind::Boolean)] {
            let slow = document(
                2,
                Automaton::Formulas(
                    enumerate(&monad, &dfa, &mut Budget::default()).unwrap().into_automaton(),
                ),
            );
            let fast = reduced(&document(2, dfa.clone()), &to(kind, Method::Enumerate));
            assert_equivalent(&slow, fast.document());
            assert_eq!(slow.state_count(), states(&fast));
        }
    });
}

#[test]
fn vector_spaces_agree_with_enumeration() {
    for_seeds(200, |rng| {
        let prime = [2, 3][below(rng, 2)];
        let values: Vec<Output> =
            [Output::Null].into_iter().chain((1..prime).map(|n| Output::Number(n.into()))).collect();
        let input = document(2, Automaton::Dfa(random::machine(rng, 4, 2, &values)));
        assert_methods_agree(&input, Options::default().field(Field::prime(prime as u64).unwrap()));
    });
}

fn random_symmetry(rng: &mut Rng, letters: usize) -> Symmetry<Output> {
    let names: Vec<String> = alphabet(letters).names().map(String::from).collect();
    let mut images = names.clone();
    rng.shuffle(&mut images);
    let [x, y] = ["x", "y"].map(|name| Output::Text(name.into()));
    Symmetry::new(
        names.into_iter().zip(images),
        [(x.clone(), y.clone()), (y, x)].into_iter().take(2 * below(rng, 2)),
    )
}

/// A new start leads to a machine and to a permuted copy, so that orbits are there to be found, though the
/// language as a whole is not invariant.
#[test]
fn orbits_agree_with_enumeration() {
    for_seeds(400, |rng| {
        let values = [Output::Null, Output::Text("x".into()), Output::Text("y".into())];
        let (letters, generators) = (4, vec![random_symmetry(rng, 4), random_symmetry(rng, 4)]);
        let group = monads::GroupAction::new(&alphabet(letters), Output::Null, &generators).unwrap();
        let by = (0..below(rng, 6))
            .fold(group.identity().clone(), |by, _| by.after(&group.generators()[below(rng, 2)]));
        let half = random::machine(rng, 2, letters, &values).completed();
        let (n, copy) = (half.state_count(), |q: StateId| StateId::new(q.index() + half.state_count()));
        let outputs = StateId::all(n).map(|q| half.output(q).clone());
        let outputs =
            outputs.clone().chain(outputs.map(|output| group.act(&by, output))).chain([Output::Null]);
        let (start, first) = (StateId::new(2 * n), half.initial().unwrap());
        let twisted =
            half.graph().triples().map(|(p, a, q)| (copy(p), Class::new(by.apply(a.index())), copy(q)));
        let transitions = half
            .graph()
            .triples()
            .chain(twisted)
            .chain([(start, Class::new(0), first), (start, Class::new(1), copy(first))]);
        let machine = MooreMachine::new(letters, Output::Null, outputs, Some(start), transitions).unwrap();
        assert_methods_agree(
            &document(letters, Automaton::Dfa(machine)),
            Options::default().symmetries(generators),
        );
    });
}

#[test]
fn a_large_group_need_not_preserve_the_language() {
    let generators = succinct_tests::families::first_repeat(12).1;
    // After `a` and after `b` the languages are alike; after `c` it only looks so.
    let input = regex("a(kl|lk|ll)|b(dj|jd|dd)|c(ef|fg|ee)|hi");
    assert_eq!(input.alphabet().len(), 12);
    assert_eq!(states(&reduced(&input, &to(Kind::Dfa, Method::Best))), 12);
    assert_eq!(states(&reduced(&input, &Options::default().symmetries(generators))), 6);
}

#[test]
fn a_group_may_swap_accept_and_reject() {
    let swap = Symmetry::new::<&str>(
        [],
        [(Output::Bool(true), Output::Bool(false)), (Output::Bool(false), Output::Bool(true))],
    );
    let input = regex("(aa)*");
    let result = reduced(&input, &Options::default().symmetries(vec![swap]));
    assert_eq!(states(&result), 1);
    assert_equivalent(&input, &parse(text(result.document(), Format::Json)));
}

/// The rank of the Hankel matrix on all words up to a length, by elimination on exact fractions.
fn hankel_rank(weight: impl Fn(&[Class]) -> Weight, field: Field, length: usize) -> usize {
    let words = words(2, length);
    let mut rows: Vec<Vec<Weight>> =
        words.iter().map(|u| words.iter().map(|v| weight(&[&u[..], v].concat())).collect()).collect();
    let mut rank = 0;
    while let Some(row) = rows.pop() {
        let Some(pivot) = row.iter().position(|entry| !entry.is_zero()) else { continue };
        for other in &mut rows {
            let factor = field.multiply(&other[pivot], &(-1).into());
            *other = other
                .iter()
                .zip(&row)
                .map(|(own, entry)| {
                    field.add(&field.multiply(own, &row[pivot]), &field.multiply(entry, &factor))
                })
                .collect();
        }
        rank += 1;
    }
    rank
}

#[test]
fn weighted_automata_shrink_to_the_hankel_rank_and_then_stay() {
    for_seeds(300, |rng| {
        let field =
            [Field::RATIONAL, Field::prime(2).unwrap(), Field::prime((1 << 61) - 1).unwrap()][below(rng, 3)];
        let automaton = random::weighted(rng, field, 4, 2, 2);
        let result = reduced(&document(2, Automaton::Weighted(automaton.clone())), &Options::default());
        assert!(result.is_smallest());
        assert_eq!(states(&result), hankel_rank(|word| automaton.run(word), field, 3));
        let again = reduced(result.document(), &Options::default());
        assert_eq!(text(again.document(), Format::Json), text(result.document(), Format::Json));
    });
}

#[test]
fn weighted_equivalence_answers_with_a_shortest_word() {
    for_seeds(500, |rng| {
        let budget = &mut Budget::default();
        let left = random::weighted(rng, Field::RATIONAL, 3, 2, 2);
        let right = if rng.bool() {
            random::weighted(rng, Field::RATIONAL, 3, 2, 3)
        } else {
            minimize_weighted(&left, budget).unwrap().into_automaton()
        };
        let shortest = words(2, 6).into_iter().find(|word| left.run(word) != right.run(word));
        let word = distinguish_weighted(&left, &right, budget).unwrap();
        assert_eq!(word.as_ref().map(Vec::len), shortest.map(|word| word.len()));
        assert!(word.is_none_or(|word| left.run(&word) != right.run(&word)));
    });
}

#[test]
fn a_weight_that_vanishes_modulo_the_first_prime_is_not_lost() {
    let options = ReadOptions::default().rational_weights(true);
    for weight in ["4611686018427387847", "1/4611686018427387847"] {
        let input =
            crate::parse_with(format!("0 1 a a {weight}\n0 2 b b 1\n1 1 a a 1\n1 {weight}\n2 1\n"), &options);
        assert_eq!(states(&reduced(&input, &Options::default())), 3);
    }
}

#[test]
fn enumeration_refuses_at_once_and_says_the_size() {
    let refusal = |name: &str, kind: Kind| reduce(&example(name), &to(kind, Method::Enumerate)).unwrap_err();
    assert!(matches!(refusal("four-words.json", Kind::Boolean), Error::TooLarge(_)));
    assert!(refusal("four-words.json", Kind::Boolean).to_string().contains("4294967296 elements"));
    assert!(
        refusal("third-from-right.json", Kind::Afa).to_string().contains("56130437228687557907788 elements")
    );
}

#[test]
#[allow(deprecated)]
fn a_universal_result_accepts_the_language_of_the_input() {
    use succinct_automata::generators::{self, RightInverse, Search};
    for_seeds(200, |rng| {
        let nfa = random::nfa(rng, 5, 2);
        let budget = &mut Budget::default();
        let search = Search::default().effort(1);
        let smallest =
            generators::smallest_universal_automaton(&nfa, &search, budget).unwrap().into_automaton();
        let residual =
            generators::residual_universal_automaton(&nfa, RightInverse::Simplified, budget).unwrap();
        let released = generators::residual_universal(&nfa, RightInverse::Simplified, budget).unwrap();
        let released = Powerset::UNIVERSAL.automaton(released.automaton());
        for word in words(2, 5) {
            let answers = [smallest.accepts(&word), residual.automaton().accepts(&word), released.run(&word)];
            assert_eq!(answers, [nfa.accepts(&word); 3], "{word:?}");
        }
        assert_equivalent(&document(2, Automaton::Nfa(nfa)), &document(2, smallest));
    });
}

/// The table of columns must choose the generators that enumeration does, and keep the language.
fn rows_agree_with_enumeration<M>(monad: M, most_states: usize)
where
    M: succinct_automata::generators::RowMonad<Element = bool> + FiniteMonad,
{
    use succinct_automata::generators::{reduce_automaton, reduce_machine};
    for_seeds(150, |rng| {
        let dfa = random::dfa(rng, most_states, 2);
        let budget = &mut Budget::default();
        let by_rows = reduce_machine(&monad, &dfa, budget).unwrap().into_automaton();
        let listed = enumerate(&monad, &dfa, budget).unwrap().into_automaton();
        assert_eq!(by_rows.outputs(), listed.outputs());
        assert_eq!(distinguish(&by_rows, &listed, budget), Ok(None));
        let again = reduce_automaton(&SuccinctAutomaton::from_moore(monad.clone(), &dfa), budget)
            .unwrap()
            .into_automaton();
        assert!(again.state_count() <= by_rows.state_count());
        assert_eq!(distinguish(&again, &listed, budget), Ok(None));
    });
}

#[test]
fn the_table_of_columns_serves_the_built_in_monads() {
    rows_agree_with_enumeration(Powerset::NONDETERMINISTIC, 7);
    rows_agree_with_enumeration(Powerset::UNIVERSAL, 7);
    rows_agree_with_enumeration(Formulas::ALTERNATING, 4);
    rows_agree_with_enumeration(Formulas::BOOLEAN, 3);
}

#[test]
fn a_group_has_no_table_of_columns() {
    use succinct_automata::generators::{ColumnTable, TableError};
    let Automaton::Symmetric(automaton) = example("first-repeat.symmetric.json").into() else {
        panic!("it is symmetric")
    };
    assert_eq!(
        ColumnTable::of_automaton(&automaton, &mut Budget::default()).unwrap_err(),
        TableError::NotPointwise
    );
}
