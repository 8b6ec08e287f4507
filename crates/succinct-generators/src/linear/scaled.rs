//! Rational vectors over one common denominator, so that sums need no greatest common divisors.

use dashu_int::ops::{BitTest, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use succinct_core::kernel::Table;
use succinct_core::{Budget, Class, StateId, Stop};
use succinct_monads::kernel::inverse_modulo;
use succinct_monads::{Field, Vector, Weight, WeightedAutomaton};

use super::echelon::{Sparse, multiply};

#[derive(Clone, Debug)]
pub(super) struct Scaled {
    numerators: Vec<(u32, IBig)>,
    denominator: UBig,
}

fn common_multiple<'a>(numbers: impl Iterator<Item = &'a UBig>) -> UBig {
    numbers.fold(UBig::ONE, |multiple, number| {
        let rest = if number.is_one() { UBig::ZERO } else { &multiple % number };
        if rest.is_zero() { multiple } else { multiple * (number / rest.gcd(number)) }
    })
}

impl Scaled {
    pub(super) const ZERO: Self = Self { numerators: Vec::new(), denominator: UBig::ONE };

    /// From entries in order.
    pub(super) fn new<'a>(entries: impl Iterator<Item = (usize, &'a RBig)> + Clone) -> Self {
        let denominator = common_multiple(entries.clone().map(|(_, ratio)| ratio.denominator()));
        let scale = |(index, ratio): (usize, &RBig)| (index as u32, ratio.numerator() * (&denominator / ratio.denominator()));
        Self { numerators: entries.filter(|(_, ratio)| !ratio.is_zero()).map(scale).collect(), denominator }
    }

    pub(super) fn from_vector(vector: &Vector) -> Self {
        Self::new(vector.terms().iter().map(|(state, weight)| (state.index(), weight.ratio())))
    }

    pub(super) fn to_vector(&self, field: Field) -> Vector {
        let weight = |numerator: &IBig| match self.denominator.is_one() {
            true => numerator.clone().into(),
            false => RBig::from_parts(numerator.clone(), self.denominator.clone()),
        };
        Vector::new(field, self.numerators.iter().map(|(q, x)| (StateId::new(*q as usize), Weight::from_ratio(weight(x)))))
    }

    pub(super) fn indices(&self) -> impl Iterator<Item = usize> {
        self.numerators.iter().map(|entry| entry.0 as usize)
    }

    /// The machine words that the vector takes, roughly.
    pub(super) fn words(&self) -> usize {
        self.numerators.len() * self.entry_words()
    }

    fn entry_words(&self) -> usize {
        1 + self.numerators.first().map_or(0, |entry| entry.1.bit_len()).max(self.denominator.bit_len()) / 64
    }

    pub(super) fn residues(&self, prime: u64) -> Option<Sparse> {
        let inverse = if self.denominator.is_one() { 1 } else { inverse_modulo(&self.denominator % prime, prime)? };
        let residue = |(index, numerator): &(u32, IBig)| {
            let value = multiply(inverse, numerator.unsigned_abs() % prime, prime);
            (value != 0).then(|| (*index, if *numerator < IBig::ZERO { prime - value } else { value }))
        };
        Some(self.numerators.iter().filter_map(residue).collect())
    }

    /// The sum of each entry times its vector.
    pub(super) fn substitute<'a>(&self, vector: impl Fn(usize) -> &'a Self, budget: &mut Budget) -> Result<Self, Stop> {
        let parts = self.numerators.iter().map(|(index, factor)| (factor, vector(*index as usize)));
        let parts: Vec<_> = parts.filter(|(_, part)| !part.numerators.is_empty()).collect();
        let common = common_multiple(parts.iter().map(|(_, part)| &part.denominator));
        let mut terms = Vec::new();
        for (factor, part) in parts {
            let factor = factor * (&common / &part.denominator);
            budget.spend(30 + part.words() * (4 + factor.bit_len() / 256))?;
            terms.extend(part.numerators.iter().map(|(index, numerator)| (*index, numerator * &factor)));
        }
        terms.sort_by_key(|term| term.0);
        terms.dedup_by(|next, sum| {
            let same = next.0 == sum.0;
            if same {
                sum.1 += &next.1;
            }
            same
        });
        terms.retain(|term| !term.1.is_zero());
        terms.shrink_to_fit();
        Ok(Self { numerators: terms, denominator: common * &self.denominator })
    }
}

impl PartialEq for Scaled {
    fn eq(&self, other: &Self) -> bool {
        let same = |((i, a), (j, b)): (&(u32, IBig), &(u32, IBig))| i == j && a * &other.denominator == b * &self.denominator;
        self.numerators.len() == other.numerators.len() && self.numerators.iter().zip(&other.numerators).all(same)
    }
}

/// The outputs and transitions of a weighted automaton in this form.
pub(super) struct ScaledAutomaton {
    pub(super) classes: usize,
    pub(super) outputs: Scaled,
    pub(super) transitions: Table<(Class, Scaled)>,
}

impl ScaledAutomaton {
    pub(super) fn new(automaton: &WeightedAutomaton, budget: &mut Budget) -> Result<Self, Stop> {
        let (mut transitions, mut words) = (Table::default(), 0);
        for state in StateId::all(automaton.state_count()) {
            transitions.push_row(automaton.transitions(state).map(|(class, to)| (class, Scaled::from_vector(to))));
            let added: usize = transitions.row(state.index()).iter().map(|(_, vector)| vector.words()).sum();
            words += added;
            budget.spend(30 * added)?;
            budget.hold(8 * words)?;
        }
        let outputs = Scaled::new(automaton.outputs().iter().map(Weight::ratio).enumerate());
        Ok(Self { classes: automaton.class_count(), outputs, transitions })
    }
}
