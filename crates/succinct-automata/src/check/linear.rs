//! The rank of a table of weights, and a second opinion on equivalence, by plain elimination modulo a prime.
//! Over the rationals that can only underestimate a rank, so the bound is sound.

use std::collections::{BTreeMap, VecDeque};

use succinct_core::{Budget, Class, StateId, Stop};
use succinct_monads::{Vector, WeightedAutomaton};

use crate::Error;

/// Primes for the rationals, none of which the search uses. The first that divides no denominator is taken.
const PRIMES: [u64; 3] = [(1 << 61) - 1, (1 << 60) - 93, (1 << 59) - 55];

type Sparse = BTreeMap<usize, u64>;

#[derive(Clone, Copy)]
struct Modulo(u64);

impl Modulo {
    fn times(self, a: u64, b: u64) -> u64 {
        (u128::from(a) * u128::from(b) % u128::from(self.0)) as u64
    }

    /// By Fermat's little theorem.
    fn inverse(self, a: u64) -> u64 {
        (0..64).rev().fold(1, |power, bit| {
            self.times(self.times(power, power), if (self.0 - 2) >> bit & 1 == 1 { a } else { 1 })
        })
    }

    fn add_multiple(
        self,
        sum: &mut Sparse,
        factor: u64,
        vector: &Sparse,
        budget: &mut Budget,
    ) -> Result<(), Stop> {
        for (&index, &value) in vector {
            match (sum.get(&index).unwrap_or(&0) + self.times(factor, value)) % self.0 {
                0 => sum.remove(&index),
                total => sum.insert(index, total),
            };
        }
        budget.spend(10 * vector.len())
    }

    /// Adds a vector to an echelon basis, and tells whether it was independent.
    fn extend(
        self,
        basis: &mut BTreeMap<usize, Sparse>,
        mut vector: Sparse,
        budget: &mut Budget,
    ) -> Result<bool, Stop> {
        while let Some((&first, &value)) = vector.first_key_value() {
            let Some(row) = basis.get(&first) else {
                let inverse = self.inverse(value);
                basis.insert(
                    first,
                    vector.into_iter().map(|(index, value)| (index, self.times(value, inverse))).collect(),
                );
                return Ok(true);
            };
            self.add_multiple(&mut vector, self.0 - value, row, budget)?;
        }
        Ok(false)
    }
}

/// Weighted automata side by side, with each state's number shifted by those before.
#[derive(Default)]
struct Residues {
    initial: Vec<Sparse>,
    outputs: Sparse,
    forward: BTreeMap<(usize, Class), Sparse>,
    backward: BTreeMap<(usize, Class), Sparse>,
}

impl Residues {
    fn new(automata: [&WeightedAutomaton; 2], prime: u64) -> Option<Self> {
        let (mut residues, mut shift) = (Self::default(), 0);
        for automaton in automata {
            let sparse = |vector: &Vector| -> Option<Sparse> {
                vector
                    .terms()
                    .iter()
                    .map(|(q, weight)| Some((shift + q.index(), weight.residue(prime)?)))
                    .filter(|term| !matches!(term, Some((_, 0))))
                    .collect()
            };
            residues.initial.push(sparse(automaton.initial())?);
            let outputs = StateId::all(automaton.state_count()).zip(automaton.outputs().iter().cloned());
            residues.outputs.extend(sparse(&Vector::new(automaton.monad().field(), outputs))?);
            for (state, class, vector) in automaton.all_transitions() {
                let (source, vector) = (shift + state.index(), sparse(vector)?);
                vector.iter().for_each(|(&target, &value)| {
                    _ = residues.backward.entry((target, class)).or_default().insert(source, value)
                });
                residues.forward.insert((source, class), vector);
            }
            shift += automaton.state_count();
        }
        Some(residues)
    }
}

/// The rank of the input's table, if the result agrees with the input modulo the prime too.
pub(super) fn rank(
    input: &WeightedAutomaton,
    result: &WeightedAutomaton,
    prefixes: &[Vec<Class>],
    suffixes: &[Vec<Class>],
    budget: &mut Budget,
) -> Result<Result<usize, String>, Error> {
    let primes = input.monad().field().modulus().map_or(PRIMES.to_vec(), |prime| vec![prime]);
    let usable =
        primes.into_iter().find_map(|prime| Some((Modulo(prime), Residues::new([input, result], prime)?)));
    let (modulo, residues) = usable.ok_or_else(|| {
        Error::mismatch("the denominators have every prime of the checker as a factor", "scale the weights")
    })?;
    let step =
        |moves: &BTreeMap<(usize, Class), Sparse>, vector: &Sparse, class: Class, budget: &mut Budget| {
            let mut sum = Sparse::new();
            let mut rows =
                vector.iter().filter_map(|(&state, &factor)| Some((factor, moves.get(&(state, class))?)));
            rows.try_for_each(|(factor, row)| modulo.add_multiple(&mut sum, factor, row, budget))
                .map(|()| sum)
        };
    let dot = |a: &Sparse, b: &Sparse| {
        a.iter()
            .filter_map(|(index, &x)| Some(modulo.times(x, *b.get(index)?)))
            .fold(0, |sum, x| (sum + x) % modulo.0)
    };

    // Tzeng's algorithm: the difference must give 0 on a basis of all that it reaches.
    let mut difference = residues.initial[0].clone();
    modulo.add_multiple(&mut difference, modulo.0 - 1, &residues.initial[1], budget)?;
    let (mut basis, mut queue) = (BTreeMap::new(), VecDeque::from([difference]));
    while let Some(vector) = queue.pop_front() {
        if dot(&vector, &residues.outputs) != 0 {
            return Ok(Err(format!("the result differs from the input modulo {}", modulo.0)));
        }
        if modulo.extend(&mut basis, vector.clone(), budget)? {
            for class in Class::all(input.class_count()) {
                queue.push_back(step(&residues.forward, &vector, class, budget)?);
            }
        }
    }

    let outputs: Sparse =
        residues.outputs.range(..input.state_count()).map(|(&state, &value)| (state, value)).collect();
    let mut by_state: BTreeMap<usize, Sparse> = BTreeMap::new();
    for (column, suffix) in suffixes.iter().enumerate() {
        let weights = suffix
            .iter()
            .rev()
            .try_fold(outputs.clone(), |vector, &class| step(&residues.backward, &vector, class, budget))?;
        weights
            .into_iter()
            .for_each(|(state, value)| _ = by_state.entry(state).or_default().insert(column, value));
    }
    basis.clear();
    for prefix in prefixes {
        let mut row = Sparse::new();
        for (state, factor) in prefix.iter().try_fold(residues.initial[0].clone(), |vector, &class| {
            step(&residues.forward, &vector, class, budget)
        })? {
            by_state
                .get(&state)
                .map_or(Ok(()), |weights| modulo.add_multiple(&mut row, factor, weights, budget))?;
        }
        modulo.extend(&mut basis, row, budget)?;
    }
    Ok(Ok(basis.len()))
}
