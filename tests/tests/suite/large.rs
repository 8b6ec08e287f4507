//! The search on thousands of states, where its quotas matter.

use fastrand::Rng;
use succinct_automata::generators::{RightInverse, residual_universal_automaton};
use succinct_automata::minimize::{distinguish_nfas, reduce_by_simulation};
use succinct_automata::prelude::*;
use succinct_tests::families::{levenshtein, rule_set, word_list};
use succinct_tests::random::{self, below, document};

use crate::{for_seeds, parse, reduced, regex, states, to};

/// A random NFA beside a copy that lacks a tenth of its transitions.
fn beside_a_weaker_copy(rng: &mut Rng, states: usize) -> Nfa {
    let nfa = random::nfa_with(rng, states, 4, 125);
    let accepting = StateId::all(states).map(|state| nfa.is_accepting(state)).collect();
    let kept = nfa.graph().triples().filter(|_| below(rng, 10) > 0);
    nfa.union(&Nfa::new(4, accepting, nfa.initial().to_vec(), kept).unwrap())
}

#[test]
fn with_no_effort_best_is_no_worse_than_simulation() {
    let copies = document(4, Automaton::Nfa(beside_a_weaker_copy(&mut Rng::with_seed(0), 2000)));
    for input in [copies, rule_set(3000, 1), levenshtein(2000, 1)] {
        let simulation = states(&reduced(&input, &to(Kind::Nfa, Method::Simulation)));
        assert!(simulation < input.state_count());
        assert!(states(&reduced(&input, &to(Kind::Nfa, Method::Best).effort(0))) <= simulation);
    }
}

#[test]
fn with_no_effort_best_is_no_worse_than_the_residuals_or_the_dfa() {
    let input = word_list(1800, 1);
    let dfa = states(&reduced(&input, &to(Kind::Dfa, Method::Best)));
    assert!(dfa > 1000);
    for kind in [Kind::Nfa, Kind::Universal] {
        let best = states(&reduced(&input, &to(kind, Method::Best).effort(0)));
        // A universal automaton needs a state for what a DFA leaves out.
        assert!(best <= dfa + usize::from(kind == Kind::Universal), "{kind}");
        assert!(
            best <= states(&reduce(&input, &to(kind, Method::Residuals).prove(false)).unwrap()),
            "{kind}"
        );
    }
}

#[test]
fn residuals_whose_transitions_would_swell_get_few_and_keep_to_the_memory() {
    let input = word_list(900, 1);
    let Automaton::Dfa(machine) = input.automaton() else { panic!("a word list is a tree") };
    let nfa = machine.to_nfa(|output| *output == Output::Bool(true));
    let budget = || Budget::default().with_memory(16 << 20);
    let simplified = residual_universal_automaton(&nfa, RightInverse::Simplified, &mut budget());
    assert_eq!(simplified.err(), Some(Stop::Memory));

    let whole = residual_universal_automaton(&nfa, RightInverse::Simplified, &mut Budget::default());
    let whole = whole.unwrap().into_automaton().into_complement();
    let result = reduced(&input, &to(Kind::Universal, Method::Residuals));
    assert_eq!(states(&result), whole.state_count());
    assert!(20 * result.document().size() < whole.transition_count() as u64);
}

#[test]
fn where_no_code_fits_the_budget_formulas_are_no_worse_than_the_other_methods() {
    // It has over 10,000 atoms, and the last branch adds states but no words.
    let input = regex("(a{37})*|(a{41})*|(a{7})*|a{74}");
    let limited = |kind, method| to(kind, method).budget(Budget::default().with_work(200_000_000));
    let best = |kind| states(&reduced(&input, &limited(kind, Method::Best)));
    let residuals = states(&reduced(&input, &limited(Kind::Boolean, Method::Residuals)));
    let simulation = states(&reduced(&input, &limited(Kind::Nfa, Method::Simulation)));
    assert!(residuals < simulation && simulation < input.state_count(), "{residuals}, {simulation}");
    assert!(best(Kind::Boolean) <= residuals);
    assert!(best(Kind::Afa) <= simulation);
}

#[test]
fn own_words_show_nearly_all_states_of_a_rule_set_to_be_needed() {
    let result = reduced(&rule_set(5000, 1), &Options::default().effort(0));
    assert!(
        100 * result.lower_bound() >= 97 * states(&result),
        "{} of {}",
        result.lower_bound(),
        states(&result)
    );
}

#[test]
fn simulation_on_a_chain_of_accepting_states_takes_quadratic_work_at_most() {
    let options = to(Kind::Nfa, Method::Simulation).budget(Budget::default().with_work(200_000_000));
    let result = reduced(&regex("a{0,2000}|aa"), &options);
    assert_eq!((states(&result), result.stop()), (2001, None));
}

#[test]
fn a_simulation_that_is_cut_short_keeps_the_language() {
    let partial = std::cell::Cell::new(0);
    for_seeds(300, |rng| {
        let nfa = beside_a_weaker_copy(rng, 6).union(&random::nfa(rng, 8, 4));
        let mut whole = Budget::default();
        reduce_by_simulation(&nfa, &mut whole);
        let work = rng.u64(..=whole.spent());
        let (quotient, stop) = reduce_by_simulation(&nfa, &mut Budget::default().with_work(work));
        assert_eq!(distinguish_nfas(quotient.automaton(), &nfa, &mut Budget::default()), Ok(None));
        let has_gained = quotient.automaton().state_count() < nfa.trim().0.state_count();
        partial.set(partial.get() + usize::from(stop.is_some() && has_gained));
    });
    assert!(partial.get() > 50, "{}", partial.get());
}

#[test]
fn the_objective_size_never_exceeds_the_input_or_the_residuals() {
    let cost = |document: &Document| document.state_count() as u64 + document.size();
    let least = |input: &Document, kind| {
        reduced(input, &to(kind, Method::Best).objective(Objective::Size).effort(1)).into_document()
    };
    for_seeds(100, |rng| {
        let input = document(2, Automaton::Nfa(random::nfa(rng, 7, 2)));
        assert!(cost(&least(&input, Kind::Nfa)) <= cost(&input));
        for kind in [Kind::Nfa, Kind::Universal, Kind::Afa, Kind::Boolean, Kind::Weighted] {
            let residuals = reduced(&input, &to(kind, Method::Residuals)).into_document();
            assert!(cost(&least(&residuals, kind)) <= cost(&residuals), "{kind}");
            assert!(cost(&least(&input, kind)) <= cost(&residuals), "{kind}");
        }
    });
    let input = regex("[ab]*a[ab]{20}");
    let fewest = reduced(&input, &to(Kind::Boolean, Method::Best));
    assert!(cost(&least(&input, Kind::Boolean)) < cost(fewest.document()));
}

#[test]
fn where_no_dfa_fits_formulas_are_no_worse_than_a_universal_or_alternating_input() {
    let limited = |kind| to(kind, Method::Best).budget(Budget::default().with_memory(4 << 20));
    let nfa = beside_a_weaker_copy(&mut Rng::with_seed(0), 300);
    let input = document(4, Automaton::Universal(nfa.dual()));
    assert!(reduce(&input, &limited(Kind::Nfa)).is_err());
    let universal = states(&reduced(&input, &limited(Kind::Universal)));
    assert!(universal < input.state_count());
    for kind in [Kind::Afa, Kind::Boolean] {
        let result = reduced(&input, &limited(kind));
        assert!(result.lower_bound() > 1 && states(&result) <= universal, "{kind}");
    }

    let mut rng = Rng::with_seed(0);
    let mut state = || format!(r#""q{}""#, below(&mut rng, 80));
    let mut formula = || {
        let [p, q, r, s] = [(); 4].map(|()| state());
        format!(r#"{{"or": [{{"and": [{p}, {q}]}}, {{"and": [{r}, {s}]}}]}}"#)
    };
    let states_json = (0..80).map(|q| format!(r#"{{"name": "q{q}", "output": {}}}"#, q % 3 > 0));
    let moves =
        (0..240).map(|n| format!(r#"{{"from": "q{}", "on": ["{}"], "to": {}}}"#, n / 3, n % 3, formula()));
    let input = parse(format!(
        r#"{{"format": 1, "kind": "afa", "alphabet": ["0", "1", "2"], "initial": "q0", "states": [{}], "transitions": [{}]}}"#,
        Vec::from_iter(states_json).join(","),
        Vec::from_iter(moves).join(","),
    ));
    assert!(reduce(&input, &limited(Kind::Nfa)).is_err());
    let result = reduced(&input, &limited(Kind::Boolean));
    assert_eq!((result.document().kind(), states(&result)), (Kind::Boolean, 80));
}
