//! The Moore machine of a weighted automaton, in machine integers for as long as the numbers stay small.

use dashu_int::ops::Gcd;
use dashu_ratio::RBig;
use succinct_core::kernel::{Edge, Graph, IndexSet, Table};
use succinct_core::{Budget, Class, MooreMachine, StateId, Stop};
use succinct_monads::{Field, Vector, Weight, WeightedAutomaton};

/// Two numbers below this have a product that can be added 2^30 times in 128 bits.
const SMALL: i128 = 1 << 48;

/// The machine of [`WeightedAutomaton::determinize`], state for state, and many times sooner where the weights are small.
///
/// # Errors
///
/// If the budget ends.
pub fn determinize_weighted(
    automaton: &WeightedAutomaton,
    budget: &mut Budget,
) -> Result<MooreMachine<Weight>, Stop> {
    budget.enter("determinizing");
    match in_small_numbers(automaton, budget) {
        Ok(machine) => Ok(machine),
        Err(Halt::Stopped(stop)) => Err(stop),
        Err(Halt::TooLarge) => automaton.determinize(budget),
    }
}

enum Halt {
    TooLarge,
    Stopped(Stop),
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

fn small(number: impl TryInto<i128>) -> Result<i64, Halt> {
    match number.try_into() {
        Ok(number) if number.unsigned_abs() < SMALL.unsigned_abs() => Ok(number as i64),
        _ => Err(Halt::TooLarge),
    }
}

/// The least number that makes all these vectors integral.
fn common_denominator<'a>(vectors: impl Iterator<Item = &'a Vector>) -> Result<i64, Halt> {
    let mut common: i64 = 1;
    for (_, weight) in vectors.flat_map(Vector::terms).filter(|(_, weight)| !weight.is_integer()) {
        let own = small(weight.ratio().denominator())?;
        let shared = common.unsigned_abs().gcd(own.unsigned_abs());
        common = small(i128::from(common) * i128::from(own) / i128::from(shared))?;
    }
    Ok(common)
}

fn numerators(vector: &Vector, denominator: i64) -> Result<Vec<(StateId, i64)>, Halt> {
    let scale = |(state, weight): &(StateId, Weight)| {
        Ok((*state, small((weight.ratio() * RBig::from(denominator)).numerator())?))
    };
    vector.terms().iter().map(scale).collect()
}

/// A vector in lowest terms, so that equal vectors have equal fields.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Configuration {
    numerators: Vec<(StateId, i64)>,
    denominator: i64,
}

impl Configuration {
    fn new(field: Field, mut sums: Vec<(StateId, i128)>, denominator: i128) -> Result<Self, Halt> {
        if let Some(prime) = field.modulus() {
            for (_, sum) in &mut sums {
                *sum = sum.rem_euclid(prime.into());
            }
        }
        sums.retain(|&(_, sum)| sum != 0);
        sums.sort_unstable();
        let mut shared = denominator.unsigned_abs();
        for (_, sum) in &sums {
            if shared > 1 {
                shared = shared.gcd(sum.unsigned_abs());
            }
        }
        let lowest = |number: i128| small(if shared == 1 { number } else { number / shared as i128 });
        let numerators = sums.into_iter().map(|(state, sum)| Ok((state, lowest(sum)?)));
        Ok(Self { numerators: numerators.collect::<Result<_, Halt>>()?, denominator: lowest(denominator)? })
    }

    fn output(&self, automaton: &WeightedAutomaton) -> Weight {
        let weight =
            |numerator: i64| Weight::from_ratio(RBig::from(numerator) / RBig::from(self.denominator));
        let spoken =
            self.numerators.iter().filter(|(state, _)| !automaton.outputs()[state.index()].is_zero());
        let terms = spoken.map(|&(state, numerator)| (state, weight(numerator)));
        automaton.output(&Vector::new(automaton.monad().field(), terms))
    }
}

fn in_small_numbers(
    automaton: &WeightedAutomaton,
    budget: &mut Budget,
) -> Result<MooreMachine<Weight>, Halt> {
    let field = automaton.monad().field();
    let denominator = common_denominator(automaton.all_transitions().map(|(_, _, to)| to))?;
    let mut moves = Table::default();
    for state in StateId::all(automaton.state_count()) {
        let row = automaton.transitions(state).map(|(class, to)| Ok((class, numerators(to, denominator)?)));
        moves.push_row(row.collect::<Result<Vec<_>, Halt>>()?);
    }
    let own = common_denominator([automaton.initial()].into_iter())?;
    let start = Configuration { numerators: numerators(automaton.initial(), own)?, denominator: own };
    let mut found = IndexSet::from_iter((!start.numerators.is_empty()).then_some(start));
    let initial = (!found.is_empty()).then_some(StateId::new(0));

    let mut graph = Graph::new(automaton.class_count());
    let mut values = IndexSet::from_iter([Weight::ZERO]);
    let mut labels = Vec::new();
    let mut by_class = vec![Vec::new(); automaton.class_count()];
    let mut sums = vec![0i128; automaton.state_count()];
    let mut touched = Vec::new();
    let mut bytes = 0;
    while let Some(source) = found.get_index(graph.len()).cloned() {
        labels.push(values.insert_full(source.output(automaton)).0 as u32);
        budget.spend(200 + 50 * source.numerators.len() + by_class.len())?;
        for &(state, factor) in &source.numerators {
            for (class, to) in moves.row(state.index()) {
                by_class[class.index()].push((factor, to));
            }
        }
        let mut row = Vec::new();
        for (class, parts) in
            Class::all(by_class.len()).zip(&mut by_class).filter(|(_, parts)| !parts.is_empty())
        {
            for (factor, to) in parts.drain(..) {
                budget.spend(10 + 3 * to.len())?;
                for &(state, weight) in to {
                    if sums[state.index()] == 0 {
                        touched.push(state);
                    }
                    sums[state.index()] += i128::from(factor) * i128::from(weight);
                }
            }
            let entries = touched.drain(..).map(|state| (state, std::mem::take(&mut sums[state.index()])));
            let scale = i128::from(source.denominator) * i128::from(denominator);
            let target = Configuration::new(field, entries.collect(), scale)?;
            let length = target.numerators.len();
            budget.spend(100 + 30 * length)?;
            if length > 0 {
                let (index, is_new) = found.insert_full(target);
                bytes += if is_new { 128 + 16 * length } else { 8 };
                budget.hold(bytes)?;
                row.push(Edge { class, target: StateId::new(index) });
            }
        }
        graph.push_row(row);
    }
    Ok(MooreMachine::from_graph(graph, initial, labels, values.into_iter().collect()))
}

#[cfg(test)]
mod tests {
    use succinct_monads::VectorSpace;

    use super::*;

    #[test]
    fn it_gives_the_machine_of_the_general_determinization() {
        let mut fell_back = [0; 2];
        for seed in 0..600 {
            let rng = &mut fastrand::Rng::with_seed(seed);
            let field = [Field::RATIONAL, Field::prime(3).unwrap()][seed as usize % 2];
            let weights = ["1", "-1", "2", "1/2", "-5/4", "33554432"];
            let states = rng.usize(1..7);
            // Over Q, transitions only lead onwards, so that the machine is finite.
            let mut vector = |first: usize| {
                let first = if field == Field::RATIONAL { first } else { 0 };
                let mut terms = Vec::new();
                for state in first..states {
                    let weight: Weight = weights[rng.usize(..weights.len())].parse().unwrap();
                    terms.extend(rng.bool().then_some((StateId::new(state), weight)));
                }
                Vector::new(field, terms)
            };
            let initial = vector(0);
            let transitions = Vec::from_iter(
                (0..2 * states).map(|i| (StateId::new(i / 2), Class::new(i % 2), vector(i / 2 + 1))),
            );
            let outputs = (0..states).map(|_| Weight::from(rng.i64(0..3))).collect();
            let automaton =
                WeightedAutomaton::new(VectorSpace::new(field), 2, outputs, initial, transitions).unwrap();
            let budget = &mut Budget::default();
            let [fast, slow] =
                [determinize_weighted(&automaton, budget), automaton.determinize(budget)].map(Result::unwrap);
            assert_eq!(format!("{fast:?}"), format!("{slow:?}"), "seed {seed}");
            fell_back[usize::from(in_small_numbers(&automaton, budget).is_err())] += 1;
        }
        assert!(fell_back.iter().all(|&count| count >= 10), "{fell_back:?}");
    }
}
