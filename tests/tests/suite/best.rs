//! The search for the fewest states: its results, its proofs and its budgets.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use succinct_automata::minimize::minimal_dfa;
use succinct_automata::prelude::*;
use succinct_tests::families::{nth_from_right, random_nfa};
use succinct_tests::random::{self, document};

use crate::{assert_equivalent, example, for_seeds, reduced, regex, report, states, text, to};

#[test]
fn best_beats_every_other_method_and_its_proof_holds() {
    for_seeds(400, |rng| {
        let input = document(2, Automaton::Nfa(random::nfa(rng, 6, 2)));
        let best = |kind| states(&reduced(&input, &to(kind, Method::Best).effort(1)));
        let residuals = |kind| states(&reduced(&input, &to(kind, Method::Residuals)));
        let (nfa, universal) = (best(Kind::Nfa), best(Kind::Universal));
        assert!(
            nfa <= residuals(Kind::Nfa)
                .min(states(&reduced(&input, &to(Kind::Nfa, Method::Simulation))))
                .min(input.state_count())
        );
        assert!(universal <= residuals(Kind::Universal));
        assert!(best(Kind::Afa) <= nfa.min(universal).min(residuals(Kind::Afa)));
    });
}

#[test]
fn codes_meet_their_bounds() {
    for_seeds(200, |rng| {
        let nfa = random::nfa(rng, 7, 2);
        let atoms = minimal_dfa(&nfa.reverse(), &mut Budget::default()).unwrap().completed().state_count();
        let input = document(2, Automaton::Nfa(nfa));
        let boolean = reduced(&input, &to(Kind::Boolean, Method::Best));
        assert!(boolean.is_smallest() && states(&boolean) == atoms.next_power_of_two().ilog2() as usize);
        let antichain =
            [1, 1, 2, 3, 6, 10, 20, 35, 70, 126, 252].iter().position(|&width| width >= atoms).unwrap();
        assert!(states(&reduced(&input, &to(Kind::Afa, Method::Best).effort(1))) <= antichain);
    });
}

#[test]
fn rectangles_beat_both_residual_automata() {
    // Two different letters out of ten. Five middle states do, as five bits have an antichain of ten.
    let input =
        regex(&Vec::from_iter(('a'..='j').map(|letter| format!("{letter}[a-j--{letter}]"))).join("|"));
    assert_eq!(states(&reduced(&input, &to(Kind::Nfa, Method::Residuals))), 12);
    assert_eq!(states(&reduced(&input, &to(Kind::Nfa, Method::Best).effort(3))), 7);
}

/// Both determinizations blow up, and one state is the union of two others without being simulated by either.
fn wild() -> Document {
    regex("[ab]*a[ab]{24}c[ab]{24}a[ab]*|d(e(f|g)|h(ef|eg))")
}

#[test]
fn there_is_a_proven_answer_where_both_directions_blow_up() {
    let result = reduced(&wild(), &to(Kind::Nfa, Method::Best));
    assert!(result.is_smallest(), "{} states, bound {}", states(&result), result.proof().lower_bound());
}

#[test]
fn more_effort_never_gives_more_states() {
    let input = regex("a{0,39}|a{41,}");
    let counts: Vec<usize> = [0, 1, 2, 4]
        .iter()
        .map(|&effort| states(&reduced(&input, &Options::default().effort(effort))))
        .collect();
    assert!(counts.is_sorted_by(|less, more| less >= more) && counts[0] > counts[3], "{counts:?}");
    assert_eq!(reduce(&input, &Options::default().effort(0)).unwrap().stop(), Some(Stop::Effort));
}

#[test]
fn any_number_of_threads_gives_the_same_bytes() {
    for (input, kind) in [
        (regex("a{0,29}|a{31,}"), Kind::Nfa),
        (random_nfa(30, 3), Kind::Universal),
        (nth_from_right(16), Kind::Dfa),
        (succinct_tests::families::random_dfa(40_000, 1), Kind::Dfa),
        (succinct_tests::families::random_moore(600, 1), Kind::Weighted),
        (succinct_tests::families::hidden_basis(40, 30, 1).1, Kind::Weighted),
    ] {
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            let result = pool.install(|| reduce(&input, &to(kind, Method::Best).effort(3))).unwrap();
            (text(result.document(), Format::Json), report(&result))
        };
        assert!(on(1) == on(3));
    }
}

#[test]
fn a_stop_at_any_point_leaves_a_right_result_and_the_reason() {
    let input = regex("a{0,39}|a{41,}");
    for work in [0, 1, 3, 10, 60, 150].map(|millions| millions * 1_000_000) {
        let flag = Arc::new(AtomicBool::new(false));
        let raise = flag.clone();
        let budget = Budget::default()
            .with_interrupt(flag)
            .with_progress(move |progress| _ = raise.fetch_or(progress.spent >= work, Ordering::Relaxed));
        assert_eq!(reduced(&input, &Options::default().budget(budget)).stop(), Some(Stop::Interrupt));
    }
    for kind in [Kind::Nfa, Kind::Afa, Kind::Boolean] {
        let late = Budget::default().with_deadline(std::time::Instant::now());
        assert_eq!(reduced(&input, &to(kind, Method::Best).budget(late)).stop(), Some(Stop::Time));
        assert_eq!(
            reduced(&input, &to(kind, Method::Best).budget(Budget::default().with_memory(1000))).stop(),
            Some(Stop::Memory)
        );
    }
}

#[test]
fn the_checker_catches_a_wrong_result_and_each_kind_of_wrong_proof() {
    let input = example("third-from-right.json");
    let verdict = |result: &Document, report: &str| {
        check(&input, result, &Report::from_json(report.as_bytes()).unwrap(), &mut Budget::default()).unwrap()
    };
    for kind in [Kind::Dfa, Kind::Nfa, Kind::Universal, Kind::Afa, Kind::Boolean, Kind::Weighted] {
        let result = reduced(&input, &to(kind, Method::Best));
        let (true_report, bound) = (report(&result), result.proof().lower_bound());
        assert!(matches!(verdict(&regex("(a|b)*a(a|b)"), &true_report), Verdict::Differs(_)));
        let mut lies = vec![
            true_report
                .replace(&format!("\"lower_bound\": {bound}"), &format!("\"lower_bound\": {}", bound + 1)),
            true_report.replace("\"states\": ", "\"states\": 1"),
            true_report.replace("\"size\": ", "\"size\": 1"),
        ];
        lies.extend(
            ["\"b\"", "\"z\""]
                .map(|letter| true_report.replace("\"a\"", letter))
                .into_iter()
                .filter(|_| kind != Kind::Dfa),
        );
        for lie in lies {
            assert!(matches!(verdict(result.document(), &lie), Verdict::WrongReport(_)), "{lie}");
        }
    }
    assert_equivalent(&input, &example("third-from-right.nfa.json"));
}

#[test]
fn the_order_of_a_large_group_is_worked_out_within_the_budget_given() {
    let (input, group) = succinct_tests::families::first_repeat(120);
    let spent = Arc::new(AtomicBool::new(false));
    let heard = spent.clone();
    let budget =
        Budget::default().with_work(3_000_000).with_progress(move |_| heard.store(true, Ordering::Relaxed));
    let options = to(Kind::Symmetric, Method::Enumerate).symmetries(group).budget(budget);
    assert_eq!(reduce(&input, &options).unwrap_err(), succinct_automata::Error::Stopped(Stop::Effort));
    assert!(spent.load(Ordering::Relaxed));
}

#[test]
fn a_stop_from_outside_is_the_one_reported() {
    let budget = Budget::default().with_interrupt(Arc::new(AtomicBool::new(true)));
    for kind in [Kind::Nfa, Kind::Afa, Kind::Boolean] {
        let reduction =
            reduce(&regex("a{0,19}|a{21,}"), &to(kind, Method::Best).budget(budget.clone())).unwrap();
        assert_eq!(reduction.stop(), Some(Stop::Interrupt), "{kind}");
    }
}
