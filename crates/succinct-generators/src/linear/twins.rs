//! Each fast way to eliminate, beside a slow one.

use fastrand::Rng;
use succinct_core::{Budget, Class, StateId};
use succinct_monads::{Field, Vector, VectorSpace, Weight, WeightedAutomaton};

use super::balance::Scales;
use super::basis::Basis;
use super::bit_echelon::BitEchelon;
use super::closure::Closure;
use super::dense_echelon::DenseEchelon;
use super::echelon::{Echelon, Sparse, SparseEchelon};
use super::lift::primes;
use super::modular::Observations;
use super::observable::{Rows, by_digits, over_rationals};
use super::residues::{DEPTH, Modulus, Small, Wide};
use super::scaled::ScaledAutomaton;
use super::{minimize_as_given, minimize_weighted};

/// Gauss-Jordan elimination on a dense matrix, as in any textbook.
fn textbook(mut matrix: Vec<Vec<u64>>, columns: usize, prime: u64) -> Vec<(u32, Sparse)> {
    let mut pivots = Vec::new();
    for column in 0..columns {
        let Some(found) = (pivots.len()..matrix.len()).find(|&row| matrix[row][column] != 0) else {
            continue;
        };
        let inverse = (1..prime).find(|x| x * matrix[found][column] % prime == 1).unwrap();
        let unit: Vec<u64> = matrix.remove(found).iter().map(|x| x * inverse % prime).collect();
        for row in &mut matrix {
            *row = row.iter().zip(&unit).map(|(x, u)| (x + (prime - row[column]) * u) % prime).collect();
        }
        matrix.insert(pivots.len(), unit);
        pivots.push(column as u32);
    }
    pivots.into_iter().zip(matrix).map(|(pivot, row)| (pivot, sparse(&row)[1..].to_vec())).collect()
}

fn sparse(row: &[u64]) -> Sparse {
    (0..).zip(row.iter().copied()).filter(|entry| entry.1 != 0).collect()
}

fn rows(mut echelon: impl Echelon, matrix: &[Vec<u64>]) -> Vec<(u32, Sparse)> {
    for row in matrix {
        echelon.insert(&sparse(row), &mut Budget::default()).unwrap();
    }
    echelon.into_rows()
}

fn dense_rows<M: Modulus>(
    modulus: M,
    matrix: &[Vec<u64>],
    columns: usize,
    block: usize,
) -> Vec<(u32, Sparse)> {
    let mut echelon = DenseEchelon::new(modulus, columns);
    for rows in matrix.chunks(block) {
        let residues = Vec::from_iter(rows.iter().flatten().map(|&value| modulus.residue(value)));
        echelon.insert(&residues, &mut Budget::default()).unwrap();
    }
    echelon.sparse_rows()
}

/// Some rows come twice, so that there are dependent ones within a block.
fn matrix(rng: &mut Rng, count: usize, columns: usize, prime: u64, rarity: u8) -> Vec<Vec<u64>> {
    let mut matrix: Vec<Vec<u64>> = Vec::new();
    for row in 0..count {
        let fresh = (0..columns).map(|_| rng.u64(..prime) * u64::from(rng.u8(..rarity) == 0)).collect();
        matrix.push(if row > 0 && rng.u8(..40) == 0 { matrix[rng.usize(..row)].clone() } else { fresh });
    }
    matrix
}

#[test]
fn all_forms_agree_with_the_textbook() {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let prime = [2, 3, 101][seed as usize % 3];
        let (count, columns, block) = (rng.usize(..40), rng.usize(1..80), rng.usize(1..40));
        let matrix = matrix(rng, count, columns, prime, 1 + seed as u8 % 8);
        let expected = textbook(matrix.clone(), columns, prime);
        assert_eq!(rows(SparseEchelon::new(columns, prime), &matrix), expected, "seed {seed}");
        assert_eq!(dense_rows(Wide(prime), &matrix, columns, block), expected, "seed {seed}");
        match prime {
            2 => assert_eq!(rows(BitEchelon::new(columns), &matrix), expected, "seed {seed}"),
            _ => assert_eq!(dense_rows(Small::new(prime), &matrix, columns, block), expected, "seed {seed}"),
        }
    }
}

#[test]
fn sizes_at_the_edges_of_blocks_change_nothing() {
    let rng = &mut Rng::with_seed(0);
    let [small, wide] = [Small::LIMIT, 1 << 62].map(|limit| primes(limit).next().unwrap());
    for (count, columns) in
        [(DEPTH - 1, DEPTH), (DEPTH, DEPTH + 9), (DEPTH + 1, DEPTH - 1), (DEPTH + 30, DEPTH + 40)]
    {
        let matrix = matrix(rng, count, columns, small, 1);
        let expected = rows(SparseEchelon::new(columns, small), &matrix);
        assert_eq!(dense_rows(Small::new(small), &matrix, columns, DEPTH), expected);
    }
    let large = matrix(rng, 70, 80, wide, 1);
    assert_eq!(dense_rows(Wide(wide), &large, 80, 64), rows(SparseEchelon::new(80, wide), &large));
    for (count, columns, rarity) in [(63, 64, 1), (64, 65, 1), (129, 128, 1), (300, 320, 60), (700, 770, 1)] {
        let matrix = matrix(rng, count, columns, 2, rarity);
        assert_eq!(rows(BitEchelon::new(columns), &matrix), dense_rows(Wide(2), &matrix, columns, DEPTH));
    }
}

/// The vector paths beside plain integers, on the sums that come nearest to what a float can hold.
#[test]
fn the_largest_sums_stay_exact() {
    let prime = primes(Small::LIMIT).next().unwrap();
    let small = Small::new(prime);
    for (count, depth) in
        [1, 9].into_iter().flat_map(|count| [DEPTH - 1, DEPTH, 3 * DEPTH + 1].map(|depth| (count, depth)))
    {
        let [mut c, a, b] = [count * 9, count * depth, depth * 9]
            .map(|size| Vec::from_iter((0..size).map(|i| prime / 2 - i as u64 % 3)));
        let [mut fast, ours, theirs] =
            [&c, &a, &b].map(|own| Vec::from_iter(own.iter().map(|&value| small.residue(value))));
        small.subtract_product(&mut fast, &ours, &theirs, 9);
        Wide(prime).subtract_product(&mut c, &a, &b, 9);
        assert!(fast.into_iter().map(|residue| small.value(residue)).eq(c));
    }
}

/// Transitions lead to the last few states alone, so the others obey long relations.
fn automaton(rng: &mut Rng, states: usize, classes: usize, weights: &[&str]) -> WeightedAutomaton {
    let field = Field::RATIONAL;
    let first = rng.usize(..states);
    let mut weight = || weights[rng.usize(..weights.len())].parse::<Weight>().unwrap();
    let outputs = (0..states).map(|_| weight()).collect();
    let mut vector =
        |first: usize| Vector::new(field, (first..states).map(|state| (StateId::new(state), weight())));
    let initial = vector(0);
    let moves = (0..states * classes)
        .map(|index| (StateId::new(index / classes), Class::new(index % classes), vector(first)));
    WeightedAutomaton::new(VectorSpace::new(field), classes, outputs, initial, moves).unwrap()
}

fn relations(basis: &Basis) -> Vec<Vector> {
    basis.combinations.iter().map(|own| own.to_vector(Field::RATIONAL)).collect()
}

/// Tiny primes divide pivots and denominators all the time.
#[test]
fn every_way_to_lift_finds_the_same_relations() {
    let mut by_digit = [0; 2];
    for seed in 0..300 {
        let (rng, budget) = (&mut Rng::with_seed(seed), &mut Budget::default());
        let weights = &["0", "1", "-1", "3", "5", "2/7"][..rng.usize(2..=6)];
        let (states, classes) = (rng.usize(1..14), rng.usize(1..4));
        let input = automaton(rng, states, classes, weights);
        let scaled = ScaledAutomaton::new(&input, budget).unwrap();
        let (expected, suffixes) =
            over_rationals(&input, &scaled, primes(1 << 62), Rows::Sparse, budget).unwrap().unwrap();
        assert!(expected.holds(&input, &scaled, budget).unwrap());
        let (dense, own) =
            over_rationals(&input, &scaled, primes(Small::LIMIT), Rows::Dense, budget).unwrap().unwrap();
        assert!(relations(&dense) == relations(&expected) && own.iter().eq(suffixes.iter()), "seed {seed}");
        let tiny = (3..).filter(|&number| primal_check::miller_rabin(number));
        let (unlucky, _) = over_rationals(&input, &scaled, tiny, Rows::Dense, budget).unwrap().unwrap();
        assert_eq!(relations(&unlucky), relations(&expected), "seed {seed}");
        for prime in [3, 5, 8191] {
            let Some(closure) = Closure::new(&scaled, prime, budget).unwrap() else { continue };
            let known = Observations::dense(&closure, budget).unwrap();
            let basis = by_digits(&input, &scaled, &known, prime, budget).unwrap();
            assert!(basis.iter().all(|basis| relations(basis) == relations(&expected)), "seed {seed}");
            by_digit[0] += usize::from(basis.is_some());
            by_digit[1] += usize::from(known.pivots != expected.pivots);
        }
    }
    assert!(by_digit.iter().all(|&count| count > 50), "{by_digit:?}");
}

#[test]
fn taking_the_scales_out_changes_no_result() {
    let mut balanced = 0;
    for seed in 0..60 {
        let (rng, budget) = (&mut Rng::with_seed(seed), &mut Budget::default());
        let states = rng.usize(2..9);
        let plain = automaton(rng, states, 2, &["0", "1", "-2", "1/3"]);
        let scales = Vec::from_iter((0..states).map(|_| format!("{}/{}", rng.i64(1..), rng.i64(1..))));
        let input =
            Scales(scales.iter().map(|text| text.parse().unwrap()).collect()).apply(&plain, budget).unwrap();
        balanced += usize::from(Scales::take_out(&input, budget).unwrap().is_some());
        let [fast, slow] =
            [minimize_weighted, minimize_as_given].map(|minimize| minimize(&input, budget).unwrap());
        assert_eq!(
            format!("{:?}", (fast.automaton(), fast.origin())),
            format!("{:?}", (slow.automaton(), slow.origin()))
        );
    }
    assert!(balanced > 30, "{balanced}");
}
