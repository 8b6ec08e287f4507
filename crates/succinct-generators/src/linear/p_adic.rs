//! The relations among the states, digit after digit in the base of one prime (Dixon). A digit costs two products with the
//! relations, where another prime costs a whole elimination. It needs the observations as small whole numbers.

use succinct_core::{Budget, Stop};

use super::dense_echelon::{DenseEchelon, select};
use super::echelon::Sparse;
use super::modular::Observations;
use super::residues::{DEPTH, Modulus, Small, subtract_plainly};
use super::scaled::ScaledAutomaton;

/// A row of the table must add up to less than this, so that its product with digits is exact.
const MAX_ROW_SUM: f64 = (1u64 << 29) as f64;

/// Solves `table` · X = `rest`, where the table has the observations of the pivots and the rest those of the others.
pub(super) struct Digits {
    modulus: Small,
    table: Vec<f64>,
    /// The inverse of the table modulo the prime, negated.
    inverse: Vec<f64>,
    rest: Vec<f64>,
    others: Vec<usize>,
    states: usize,
}

/// The weights that the states give to each suffix, if all are small whole numbers.
fn exact_table(
    automaton: &ScaledAutomaton,
    known: &Observations,
    budget: &mut Budget,
) -> Result<Option<Vec<f64>>, Stop> {
    let states = automaton.transitions.len();
    let mut arcs = vec![Vec::new(); automaton.classes];
    for (source, row) in automaton.transitions.rows().enumerate() {
        for (class, vector) in row {
            let Some(entries) = vector.small_integers() else { return Ok(None) };
            arcs[class.index()].extend(entries.into_iter().map(|(target, weight)| (source, target, weight)));
        }
    }
    let mut outputs = vec![0i32; states];
    let Some(entries) = automaton.outputs.small_integers() else { return Ok(None) };
    entries.into_iter().for_each(|(state, weight)| outputs[state] = weight);
    let mut spent = Ok(());
    let rows = known.suffixes.fold(Some(outputs), |vector, class| {
        let (vector, mut image) = (vector.as_ref()?, vec![0i32; states]);
        spent = spent.and_then(|()| budget.spend(states + 2 * arcs[class.index()].len()));
        spent.ok()?;
        for &(source, target, weight) in &arcs[class.index()] {
            image[source] = image[source].checked_add(weight.checked_mul(vector[target])?)?;
        }
        Some(image)
    });
    spent?;
    let is_small =
        |row: &Vec<i32>| row.iter().map(|&entry| f64::from(entry).abs()).sum::<f64>() < MAX_ROW_SUM;
    let rows: Option<Vec<_>> = rows.into_iter().map(|row| row.filter(is_small)).collect();
    Ok(rows.map(|rows| rows.into_iter().flatten().map(f64::from).collect()))
}

impl Digits {
    /// `known` are the observations modulo this prime. `None` if the exact ones are not small, or would not fit.
    pub(super) fn new(
        automaton: &ScaledAutomaton,
        known: &Observations,
        prime: u64,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Stop> {
        let (modulus, states, rank) = (Small::new(prime), known.columns.len(), known.pivots.len());
        if rank == 0 || rank == states || budget.hold(16 * rank * states).is_err() {
            return Ok(None);
        }
        let Some(whole) = exact_table(automaton, known, budget)? else { return Ok(None) };
        let others = Vec::from_iter((0..states).filter(|state| known.pivots.binary_search(state).is_err()));
        let (table, rest) = (select(&whole, states, &known.pivots), select(&whole, states, &others));
        drop(whole);
        // Beside the table stands the negated unit matrix, and elimination leaves the inverse there.
        let mut echelon = DenseEchelon::new(modulus, 2 * rank);
        for (index, rows) in table.chunks(DEPTH * rank).enumerate() {
            let mut block = Vec::new();
            for (own, row) in (index * DEPTH..).zip(rows.chunks(rank)) {
                block.extend(row.iter().map(|&entry| modulus.reduce(entry)));
                block.extend((0..rank).map(|column| -f64::from(u8::from(column == own))));
            }
            echelon.insert(&block, budget)?;
        }
        let inverse = Vec::from_iter(echelon.rows().into_iter().map(|(_, row)| row)).concat();
        Ok(Some(Self { modulus, table, inverse, rest, others, states }))
    }

    /// The next digit of each relation, as [`Observations::columns`] has the first.
    pub(super) fn next(&mut self, budget: &mut Budget) -> Result<Vec<Sparse>, Stop> {
        let (modulus, width) = (self.modulus, self.others.len());
        let reduced = Vec::from_iter(self.rest.iter().map(|&entry| modulus.reduce(entry)));
        let mut digits = vec![0.0; reduced.len()];
        budget.spend(3 * modulus.subtract_product(&mut digits, &self.inverse, &reduced, width))?;
        digits.iter_mut().for_each(|digit| *digit = modulus.value(*digit) as f64);
        subtract_plainly(&mut self.rest, &self.table, 0, &digits, width);
        self.rest.iter_mut().for_each(|entry| *entry /= modulus.prime() as f64);
        let mut columns = vec![Vec::new(); self.states];
        for (place, row) in (0..).zip(digits.chunks(width)) {
            for (&state, &digit) in self.others.iter().zip(row).filter(|(_, digit)| **digit != 0.0) {
                columns[state].push((place, digit as u64));
            }
        }
        Ok(columns)
    }
}
