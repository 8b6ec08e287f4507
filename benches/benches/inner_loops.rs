//! The inner loops, each beside its slow twin where that can finish: `cargo bench`.

use divan::{Bencher, black_box};
use succinct_automata::base::kernel::{bits, sets};
use succinct_automata::base::{Budget, Nfa};
use succinct_automata::generators::kernel::{BitEchelon, Echelon, SparseEchelon};
use succinct_automata::generators::{RightInverse, enumerate, enumerate_formulas, residual_nfa};
use succinct_automata::minimize::{Simulation, language_classes, language_classes_naive};
use succinct_automata::monads::{Formulas, Powerset};
use succinct_automata::{Automaton, Document, Output};
use succinct_tests::families;

fn main() {
    divan::main();
}

fn nfa(document: &Document) -> Nfa {
    match document.automaton() {
        Automaton::Dfa(machine) => machine.to_nfa(|output| *output == Output::Bool(true)),
        Automaton::Nfa(nfa) => nfa.clone(),
        _ => unreachable!("these families accept and reject"),
    }
}

#[divan::bench(args = ["fast", "naive"], max_time = 2)]
fn refinement(bencher: Bencher, twin: &str) {
    let dfa = nfa(&families::random_dfa(50_000, 1)).into_dfa().unwrap();
    bencher.bench(|| if twin == "fast" { language_classes(&dfa) } else { language_classes_naive(&dfa) });
}

#[divan::bench(args = ["fast", "generic"], max_time = 2)]
fn determinization(bencher: Bencher, twin: &str) {
    let nfa = nfa(&families::nth_from_right(14));
    let (generic, budget) = (Powerset::NONDETERMINISTIC.automaton(&nfa), Budget::default);
    bencher.bench(|| {
        if twin == "fast" { nfa.determinize(&mut budget()) } else { generic.determinize(&mut budget()) }
    });
}

#[divan::bench(max_time = 2)]
fn simulation(bencher: Bencher) {
    let nfa = nfa(&families::random_nfa(2000, 1));
    bencher.bench(|| Simulation::new(&nfa, &mut Budget::default()));
}

/// The prime rows of a word list: almost all of it is the search for the rows within a row.
#[divan::bench(max_time = 2)]
fn row_containment(bencher: Bencher) {
    let nfa = nfa(&families::word_list(20_000, 1));
    bencher.bench(|| residual_nfa(&nfa, RightInverse::Simplified, &mut Budget::default()));
}

/// The size of the intersection of two rows of 4096 atoms.
#[divan::bench(args = ["vector", "portable"])]
fn row_intersection(bencher: Bencher, path: &str) {
    let mut rng = fastrand::Rng::with_seed(1);
    let [a, b] = [(); 2].map(|()| (0..64).map(|_| rng.u64(..)).collect::<Vec<_>>());
    let count = if path == "vector" { bits::count_common } else { bits::count_common_portable };
    bencher.bench(|| count(black_box(&a), black_box(&b)));
}

/// The same with one row as its non-zero words, as the minimization of formulas has it.
#[divan::bench(args = ["popcnt", "portable"])]
fn sparse_row_intersection(bencher: Bencher, path: &str) {
    let mut rng = fastrand::Rng::with_seed(1);
    let [a, b] = [(); 2].map(|()| (0..64).map(|_| rng.u64(..)).collect::<Vec<_>>());
    let (a, count) = (
        sets::from_dense(&a),
        if path == "popcnt" { sets::count_within } else { sets::count_within_portable },
    );
    bencher.bench(|| count(black_box(&a), black_box(&b)));
}

#[divan::bench(args = ["bit sets", "formulas"], max_time = 2)]
fn formula_enumeration(bencher: Bencher, terms: &str) {
    let (dfa, monad) = (nfa(&families::chain(4)).into_dfa().unwrap(), Formulas::ALTERNATING);
    let budget = Budget::default;
    bencher.bench(|| {
        if terms == "bit sets" {
            enumerate_formulas(monad, &dfa, &mut budget())
        } else {
            enumerate(&monad, &dfa, &mut budget())
        }
    });
}

#[divan::bench(args = ["GF(2), bit rows", "GF(2), sparse rows", "GF(2^61 - 1)"], max_time = 2)]
fn elimination(bencher: Bencher, form: &str) {
    let mut rng = fastrand::Rng::with_seed(1);
    let rows: Vec<Vec<(u32, u64)>> = (0..400)
        .map(|_| (0..500).filter(|_| rng.u8(..10) == 0).map(|column| (column, 1)).collect())
        .collect();
    bencher.bench(|| {
        let mut echelon: Box<dyn Echelon> = match form {
            "GF(2), bit rows" => Box::new(BitEchelon::new(500)),
            "GF(2), sparse rows" => Box::new(SparseEchelon::new(500, 2)),
            _ => Box::new(SparseEchelon::new(500, (1 << 61) - 1)),
        };
        rows.iter().filter(|row| !echelon.insert(row, &mut Budget::default()).unwrap().is_empty()).count()
    });
}
