//! Groups that are found unaided.

use std::collections::BTreeSet;

use fastrand::Rng;
use succinct_automata::generators::automorphisms;
use succinct_automata::minimize::{distinguish_machines, minimize};
use succinct_automata::monads::{GroupAction, Permutation};
use succinct_automata::prelude::*;
use succinct_tests::families::{first_repeat, lockers, shuffled};
use succinct_tests::random::{self, alphabet, below, document, pairs};

use crate::{example, for_seeds, reduced, states, to};

type Machine = MooreMachine<usize>;

fn permutations(count: usize) -> Vec<Vec<usize>> {
    (0..count).fold(vec![Vec::new()], |all, new| {
        all.iter()
            .flat_map(|old: &Vec<usize>| (0..=new).map(move |at| [&old[..at], &[new], &old[at..]].concat()))
            .collect()
    })
}

/// The machine from another start, with its letters and outputs renamed.
fn renamed(machine: &Machine, start: StateId, letters: &[usize], outputs: &[usize]) -> Machine {
    let moves = machine.all_transitions().map(|(p, a, q)| (p, Class::new(letters[a.index()]), q));
    let own = StateId::all(machine.state_count()).map(|state| outputs[*machine.output(state)]);
    MooreMachine::new(machine.class_count(), 0, own, Some(start), moves).unwrap()
}

/// The definition: each state's language, renamed, is that of a state.
fn is_automorphism(machine: &Machine, letters: &[usize], outputs: &[usize]) -> bool {
    let same = Vec::from_iter(0..8);
    let all = || StateId::all(machine.state_count());
    all().all(|p| {
        all().any(|q| {
            distinguish_machines(&renamed(machine, p, letters, outputs), &renamed(machine, q, &same, &same))
                .is_none()
        })
    })
}

/// Each element of a group, as the images of the letters and then of the outputs.
fn elements(group: &GroupAction<usize>, outputs: usize) -> BTreeSet<Vec<usize>> {
    let mut all = vec![group.identity().clone()];
    let mut next = 0;
    while let Some(element) = all.get(next).cloned() {
        let products: Vec<Permutation> = group.generators().iter().map(|by| by.after(&element)).collect();
        for product in products {
            all.extend((!all.contains(&product)).then_some(product));
        }
        next += 1;
    }
    let images = |by: &Permutation| {
        (0..group.letter_count()).map(|a| by.apply(a)).chain((0..outputs).map(|o| group.act(by, o))).collect()
    };
    all.iter().map(images).collect()
}

/// A random machine, half of the time with a symmetry of order two built in.
fn small_machine(rng: &mut Rng, letters: usize) -> Machine {
    if rng.bool() {
        return minimize(&random::machine(rng, 4, letters, &[0, 1, 2])).into_automaton();
    }
    let targets: Vec<_> = pairs(3, letters).map(|(p, a)| (p.index(), a.index(), below(rng, 6))).collect();
    let mirrored =
        targets.iter().map(|&(p, a, q)| (p + 3, if a ^ 1 < letters { a ^ 1 } else { a }, (q + 3) % 6));
    let moves = targets
        .iter()
        .copied()
        .chain(mirrored)
        .map(|(p, a, q)| (StateId::new(p), Class::new(a), StateId::new(q)));
    let outputs: Vec<usize> = (0..3).map(|_| below(rng, 3)).collect();
    let outputs = outputs.iter().copied().chain(outputs.iter().map(|&output| [0, 2, 1][output]));
    minimize(&MooreMachine::new(letters, 0, outputs, Some(StateId::new(0)), moves).unwrap()).into_automaton()
}

#[test]
fn the_group_found_is_the_one_that_brute_force_finds() {
    let nontrivial = std::cell::Cell::new(0);
    for_seeds(600, |rng| {
        let letters = 1 + below(rng, 4);
        let machine = small_machine(rng, letters);
        let is_used = |output| {
            output != 0 && StateId::all(machine.state_count()).any(|state| *machine.output(state) == output)
        };
        let mut expected = BTreeSet::new();
        for outputs in
            permutations(3).into_iter().filter(|outputs| (0..3).all(|o| is_used(o) || outputs[o] == o))
        {
            let fitting = permutations(letters)
                .into_iter()
                .filter(|letters| is_automorphism(&machine, letters, &outputs));
            expected.extend(fitting.map(|letters| [letters, outputs.clone()].concat()));
        }
        let found = automorphisms(&alphabet(letters), &machine, None, &mut Budget::default());
        assert_eq!(
            elements(&GroupAction::new(&alphabet(letters), 0, found.generators()).unwrap(), 3),
            expected
        );
        assert_eq!(found.order().to_string(), expected.len().to_string());
        nontrivial.set(nontrivial.get() + usize::from(expected.len() > 1 && machine.state_count() > 2));
    });
    assert!(nontrivial.get() > 100, "{}", nontrivial.get());
}

#[test]
fn a_mealy_machine_s_group_permutes_inputs_and_outputs_apart() {
    let names = ["a/x", "a/y", "b/x", "b/y", "c/x", "c/y"];
    let spelled: Vec<(&str, &str)> = names.iter().map(|name| name.split_once('/').unwrap()).collect();
    let alphabet = Alphabet::new(names).unwrap();
    for_seeds(400, |rng| {
        let count = 1 + below(rng, 3);
        let moves: Vec<_> = pairs(count, 3)
            .map(|(p, a)| (p, Class::new(2 * a.index() + below(rng, 2)), StateId::new(below(rng, count))))
            .collect();
        let machine =
            minimize(&MooreMachine::new(6, 0, vec![1; count], Some(StateId::new(0)), moves).unwrap())
                .into_automaton();
        let mut expected = BTreeSet::new();
        for (inputs, flip) in
            permutations(3).into_iter().flat_map(|inputs| [(inputs.clone(), 0), (inputs, 1)])
        {
            let letters: Vec<usize> =
                (0..6).map(|letter| 2 * inputs[letter / 2] + ((letter % 2) ^ flip)).collect();
            if is_automorphism(&machine, &letters, &[0, 1]) {
                let is_used =
                    |letter: usize| machine.all_transitions().any(|(_, class, _)| class.index() == letter);
                expected.insert(Vec::from_iter(
                    (0..6).map(|letter| if is_used(letter) { letters[letter] } else { letter }),
                ));
            }
        }
        let found = automorphisms(&alphabet, &machine, Some(&spelled), &mut Budget::default());
        assert_eq!(elements(&GroupAction::new(&alphabet, 0, found.generators()).unwrap(), 0), expected);
        assert_eq!(found.order().to_string(), expected.len().to_string());
    });
}

#[test]
fn a_planted_group_is_found_again_after_renaming() {
    for_seeds(12, |rng| {
        let count = 2 + below(rng, 4);
        let order = (1..=count).product::<usize>().to_string();
        for (input, orbits) in [(first_repeat(count).0, 3), (lockers(count), count + 1)] {
            let result = reduced(&shuffled(&input, rng.u64(..)), &to(Kind::Symmetric, Method::Best));
            assert_eq!((states(&result), result.is_smallest()), (orbits, true));
            assert_eq!(result.group_order().unwrap().to_string(), order);
        }
    });
}

#[test]
fn a_symmetry_may_move_the_dead_state() {
    // The first letter, as a number: the state for 0 looks dead.
    let moves = pairs(4, 3).map(|(p, a)| (p, a, if p.index() == 3 { StateId::new(a.index()) } else { p }));
    let outputs = (0..3).map(|number| Output::Number(number.into())).chain([Output::Text("none".into())]);
    let input =
        document(3, MooreMachine::new(3, Output::Null, outputs, Some(StateId::new(3)), moves).unwrap());
    assert_eq!(states(&reduced(&input, &to(Kind::Symmetric, Method::Best))), 2);
}

#[test]
fn every_result_with_a_group_that_was_found_checks() {
    for_seeds(300, |rng| {
        let input = document(3, random::dfa(rng, 4, 3));
        let dfa = states(&reduced(&input, &to(Kind::Dfa, Method::Best)));
        assert!(states(&reduced(&input, &to(Kind::Symmetric, Method::Best))) <= dfa);
    });
}

#[test]
fn a_search_that_is_cut_short_leaves_a_subgroup_and_says_so() {
    let input = example("first-repeat.json");
    let late = Budget::default().with_deadline(std::time::Instant::now());
    for (options, stop) in
        [(Options::default().effort(0), Stop::Effort), (Options::default().budget(late), Stop::Time)]
    {
        let result = reduced(&input, &options.to(Kind::Symmetric));
        assert_eq!(result.stop(), Some(stop));
        assert!(states(&result) > 3 && result.notes().concat().contains("a part of the whole"));
    }
    let (input, _) = first_repeat(6);
    let Automaton::Dfa(machine) = input.automaton() else { unreachable!() };
    let mut orders = BTreeSet::new();
    for work in (0..200).map(|step| 1000 * step) {
        let found = automorphisms(input.alphabet(), machine, None, &mut Budget::default().with_work(work));
        let group = GroupAction::new(input.alphabet(), Output::Null, found.generators()).unwrap();
        assert_eq!(*found.order(), group.order(&mut Budget::default()).unwrap());
        orders.insert(found.order().clone());
    }
    assert!(orders.len() > 3, "{orders:?}");
}
