//! Refinement, simulation, determinization and equivalence against their slow twins.

use succinct_automata::base::kernel::{Determinizer, Graph, Subsets};
use succinct_automata::base::{Class, MooreMachine, Nfa, StateId};
use succinct_automata::minimize::*;
use succinct_automata::monads::Powerset;
use succinct_automata::prelude::Budget;
use succinct_tests::random::{self, below, pairs, words};

use crate::for_seeds;

#[test]
fn refinement_agrees_with_the_naive_one() {
    for_seeds(3000, |rng| {
        let (classes, values) = (below(rng, 4), 1 + below(rng, 3));
        let machine = random::machine(rng, 20, classes, &[0, 1, 2][..values]);
        assert_eq!(language_classes(&machine), language_classes_naive(&machine));
    });
}

/// One pass merges these, unless the one transition that may lead back turns up on the way.
#[test]
fn merging_agrees_where_transitions_lead_to_later_states() {
    for_seeds(3000, |rng| {
        let (states, classes, reach) = (1 + below(rng, 60), 1 + below(rng, 3), 1 + below(rng, 30));
        let outputs = Vec::from_iter((0..states).map(|_| [0, 0, 1, 1, 2][below(rng, 5)]));
        let (start, stray) = (StateId::new(below(rng, states.min(3))), below(rng, 4 * states));
        let transitions = pairs(states, classes).filter_map(|(q, a)| {
            let next =
                if q.index() == stray { below(rng, stray + 1) } else { q.index() + 1 + below(rng, reach) };
            (next < states && below(rng, 3) > 0).then_some((q, a, StateId::new(next)))
        });
        let machine = MooreMachine::new(classes, 0, outputs, Some(start), transitions).unwrap();
        assert_eq!(language_classes(&machine), language_classes_naive(&machine));
        // The dead state loops, so the completed machine takes the other way.
        let (merged, refined) = (minimize(&machine), minimize(&machine.completed()));
        assert_eq!((merged.automaton(), merged.image()), (refined.automaton(), &refined.image()[..states]));
    });
}

#[test]
fn arcs_give_one_graph_in_any_order() {
    for_seeds(2000, |rng| {
        let (states, classes) = (1 + below(rng, 12), 1 + below(rng, 4));
        let mut arcs = Vec::from_iter(
            (0..below(rng, 12))
                .map(|_| [states, classes, states].map(|count| below(rng, count) as u32).into()),
        );
        let shuffled = Graph::from_arcs(states, classes, arcs.clone());
        arcs.sort_unstable();
        assert_eq!(Graph::from_arcs(states, classes, arcs.clone()), shuffled);
        arcs.dedup();
        assert_eq!(Graph::from_arcs(states, classes, arcs.clone()), shuffled);
        let number =
            |(p, a, q): (StateId, Class, StateId)| (p.index() as u32, a.index() as u32, q.index() as u32);
        assert_eq!(Vec::from_iter(shuffled.triples().map(number)), arcs);
        let choice = arcs.windows(2).find(|pair| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1));
        let choice = choice.map(|pair| (StateId::new(pair[0].0 as usize), Class::new(pair[0].1 as usize)));
        assert_eq!(shuffled.first_choice(), choice);
    });
}

/// Long cycles with rare marks need many rounds, so hashing leaves the work to Hopcroft's refinement.
#[test]
fn refinement_agrees_where_states_differ_only_on_long_words() {
    for_seeds(600, |rng| {
        let (period, copies) = (10 + below(rng, 30), 1 + below(rng, 3));
        let (states, marks) = (period * copies, [below(rng, period), below(rng, period * copies)]);
        let outputs = (0..states).map(|q| q % period == marks[0] || q == marks[1] && copies == 3);
        let transitions = pairs(states, 2).filter_map(|(q, a)| {
            let next = (q.index() + if a.index() == 0 { 1 } else { period }) % states;
            (a.index() == 0 || below(rng, 80) > 0).then_some((q, a, StateId::new(next)))
        });
        let machine = MooreMachine::new(2, false, outputs, Some(StateId::new(0)), transitions).unwrap();
        assert_eq!(language_classes(&machine), language_classes_naive(&machine));
    });
}

#[test]
fn the_quotient_keeps_every_output_and_is_canonical() {
    for_seeds(1000, |rng| {
        let machine = random::machine(rng, 9, 2, &["null", "x", "y"]);
        let minimal = minimize(&machine).into_automaton();
        assert!(words(2, 7).iter().all(|word| minimal.run(word) == machine.run(word)));
        assert_eq!(minimize(&machine.completed()).into_automaton(), minimal);
    });
}

#[test]
fn simulation_agrees_with_the_naive_one() {
    for_seeds(1000, |rng| {
        let nfa = random::nfa(rng, 9, 2);
        assert_eq!(Simulation::new(&nfa, &mut Budget::default()).unwrap(), Simulation::naive(&nfa));
    });
}

/// Whether two different states are bisimilar, by striking out pairs.
fn has_bisimilar_states(nfa: &Nfa) -> bool {
    let all = || StateId::all(nfa.state_count());
    let mut related: Vec<_> = all()
        .flat_map(|p| all().map(move |q| (p, q)))
        .filter(|&(p, q)| nfa.is_accepting(p) == nfa.is_accepting(q))
        .collect();
    loop {
        let before = related.clone();
        let matched = |p, q| {
            nfa.transitions(p)
                .all(|(a, s)| nfa.transitions(q).any(|(b, t)| a == b && before.contains(&(s, t))))
        };
        related.retain(|&(p, q)| matched(p, q) && matched(q, p));
        if related == before {
            return related.iter().any(|(p, q)| p != q);
        }
    }
}

#[test]
fn reductions_keep_the_language_and_leave_nothing_to_merge() {
    for_seeds(1500, |rng| {
        let nfa = random::nfa(rng, 7, 2);
        let nfa = nfa.union(&nfa).union(&random::nfa(rng, 3, 2));
        for reduce in [reduce_by_bisimulation, reduce_by_simulation] {
            let (quotient, stop) = reduce(&nfa, &mut Budget::default());
            let result = quotient.automaton();
            assert!(
                stop.is_none() && words(2, 6).iter().all(|word| result.accepts(word) == nfa.accepts(word))
            );
            assert!(!has_bisimilar_states(result) && !has_bisimilar_states(&result.reverse()));
        }
    });
}

#[test]
fn the_subset_construction_agrees_with_generalized_determinization() {
    for_seeds(600, |rng| {
        // Some are wide enough for sets of several words.
        let (size, classes) = ([6, 200][usize::from(below(rng, 10) == 0)], 1 + below(rng, 3));
        let nfa = if size < 10 {
            random::nfa(rng, size, classes)
        } else {
            random::nfa_with(rng, size, classes, 60)
        };
        let budget = &mut Budget::default();
        let slow = minimize(&Powerset::NONDETERMINISTIC.automaton(&nfa).determinize(budget).unwrap())
            .into_automaton();
        let fast = minimal_dfa(&nfa, budget).unwrap();
        assert_eq!((fast.state_count(), distinguish_machines(&fast, &slow)), (slow.state_count(), None));
    });
}

#[test]
fn equivalence_answers_with_a_shortest_word() {
    let all = words(2, 9);
    for_seeds(1500, |rng| {
        let left = random::nfa(rng, 4, 2);
        let right = if rng.bool() { random::nfa(rng, 4, 2) } else { left.union(&random::nfa(rng, 3, 2)) };
        let budget = &mut Budget::default();
        let shortest = all.iter().find(|word| left.accepts(word) != right.accepts(word)).map(Vec::len);
        let both = left.union(&right);
        let (ours, theirs) = both.initial().split_at(left.initial().len());
        let order = Simulation::new(&both, budget).unwrap();
        let inclusion = kernel::Inclusion::new(&both, rng.bool().then_some(&order));
        let by_antichains = [(ours, theirs), (theirs, ours)]
            .map(|(small, large)| inclusion.counterexample(small, large, budget).unwrap());
        let answers: [Option<Vec<Class>>; 3] = [
            distinguish_nfas(&left, &right, budget).unwrap(),
            distinguish_machines(&left.determinize(budget).unwrap(), &right.determinize(budget).unwrap()),
            by_antichains.into_iter().flatten().min_by_key(Vec::len),
        ];
        for word in answers {
            assert_eq!(word.as_ref().map(Vec::len).filter(|&length| length <= 9), shortest);
            assert!(word.is_none_or(|word| left.accepts(&word) != right.accepts(&word)));
        }
    });
}

#[test]
fn equal_languages_have_equal_minimal_machines_whatever_the_order_of_outputs() {
    let [first, second, third] = [0, 1, 2].map(StateId::new);
    let step = |from, to| [(from, Class::new(0), to)];
    let plain = MooreMachine::new(1, "", ["x", "y"], Some(first), step(first, second)).unwrap();
    let shuffled =
        MooreMachine::new(1, "", ["unreachable", "y", "x"], Some(third), step(third, second)).unwrap();
    assert_eq!(minimize(&plain).automaton(), minimize(&shuffled).automaton());
    let swapped = MooreMachine::new(1, "", ["y", "x"], Some(first), step(first, second)).unwrap();
    assert_ne!(minimize(&plain).automaton(), minimize(&swapped).automaton());
}

#[test]
fn sets_in_one_word_or_two_give_the_dfa_of_sets_in_blocks() {
    for_seeds(400, |rng| {
        let (states, classes) = ([3, 9, 14, 63, 64, 65, 127, 128, 129][below(rng, 9)], 1 + below(rng, 3));
        let nfa =
            random::nfa_with(rng, states, classes, if states < 20 { 150 } else { [70, 500][states % 2] });
        let budget = &mut Budget::default();
        let mut blocks = Subsets::collapsing(&nfa);
        blocks.advance(budget).unwrap();
        let mut words = Determinizer::new(&nfa);
        while budget.within(3000, |budget| words.advance(budget)).is_err() {}
        assert_eq!(words.into_dfa(), blocks.into_dfa());
    });
}

#[test]
fn a_dfa_that_is_known_to_be_minimal_is_the_refined_one() {
    for_seeds(1000, |rng| {
        let nfa =
            if rng.bool() { Nfa::from(&random::dfa(rng, 8, 2)).reverse() } else { random::nfa(rng, 8, 2) };
        let budget = &mut Budget::default();
        assert_eq!(
            minimal_dfa(&nfa, budget).unwrap(),
            minimize(&nfa.determinize(budget).unwrap()).into_automaton()
        );
    });
}

/// One direction blows up, or both do, so that the later turns of the race decide.
#[test]
fn inclusion_is_decided_where_one_method_alone_is_lost() {
    let nfa = |pattern: &str| match crate::regex(pattern).automaton() {
        succinct_automata::Automaton::Nfa(nfa) => nfa.clone(),
        _ => panic!("{pattern} is deterministic"),
    };
    let budget = &mut Budget::default().with_work(500_000_000);
    let [all, nearly_all] =
        ["[ab]{0,30}", "[ab]{0,29}"].map(|short| nfa(&format!("[ab]*a[ab]{{30}}|[ab]*b[ab]{{30}}|{short}")));
    let any = nfa("[ab]*|a");
    assert_eq!(is_included(&any, &all, budget), Ok(true));
    assert_eq!(word_outside(&any, &nearly_all, budget).unwrap().unwrap().len(), 30);
    let both_ways = nfa("[ab]*a[ab]{25}[ab]*[ab]{25}a[ab]*b[ab]{25}|[ab]{25}a[ab]*|[ab]*a[ab]{25}");
    assert_eq!(is_included(&both_ways, &both_ways, budget), Ok(true));
}
