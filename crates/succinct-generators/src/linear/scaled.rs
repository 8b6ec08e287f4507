//! Rational vectors with a common denominator taken out where that pays, so that sums are sums of integers.

use dashu_int::ops::{BitTest, DivRem, Gcd, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use succinct_core::kernel::Table;
use succinct_core::{Budget, Class, StateId, Stop};
use succinct_monads::kernel::inverse_modulo;
use succinct_monads::{Field, Vector, Weight, WeightedAutomaton};

use super::echelon::{Sparse, multiply};

/// Each entry divided by `denominator`.
#[derive(Clone, Debug)]
pub(super) struct Scaled {
    entries: Vec<(u32, Weight)>,
    denominator: UBig,
}

/// The least common multiple; or 1 if that is much longer than any of the numbers, as when each state has a
/// scale of its own. Fractions that cancel as they go are then the cheaper.
fn common_multiple<'a>(mut numbers: impl Iterator<Item = &'a UBig> + Clone) -> UBig {
    let limit = 256 + 3 * numbers.clone().map(BitTest::bit_len).max().unwrap_or(0);
    let multiple = numbers.try_fold(UBig::ONE, |multiple, number| {
        let rest = if number.is_one() { UBig::ZERO } else { &multiple % number };
        Some(if rest.is_zero() { multiple } else { multiple * (number / rest.gcd(number)) })
            .filter(|multiple| multiple.bit_len() <= limit)
    });
    multiple.unwrap_or(UBig::ONE)
}

/// A product that skips the search for common factors where there can be none.
fn times(a: &RBig, b: &RBig) -> RBig {
    if a.denominator().is_one() && b.denominator().is_one() {
        (a.numerator() * b.numerator()).into()
    } else {
        a * b
    }
}

/// The sum of the products. Their denominators mostly divide that of the sum so far, which one division
/// shows; only otherwise is a common factor sought.
fn dot<'a>(pairs: impl Iterator<Item = (&'a RBig, &'a RBig)>) -> RBig {
    let mut sum = IBig::ZERO;
    let mut denominator = UBig::ONE;
    for (a, b) in pairs {
        let top = a.numerator() * b.numerator();
        if denominator.is_one() && a.denominator().is_one() && b.denominator().is_one() {
            sum += top;
            continue;
        }
        let top = top * &denominator;
        let bottom = IBig::from(a.denominator() * b.denominator());
        let (whole, rest) = (&top).div_rem(&bottom);
        if rest.is_zero() {
            sum += whole;
        } else {
            let shared = rest.gcd(&bottom);
            let missing = bottom.unsigned_abs() / &shared;
            sum = sum * &missing + top / shared;
            denominator *= missing;
        }
    }
    if denominator.is_one() { sum.into() } else { RBig::from_parts(sum, denominator) }
}

/// `value` times `multiple` over `divisor`.
fn rescaled(value: &RBig, multiple: &UBig, divisor: &UBig) -> RBig {
    match (multiple.is_one(), divisor.is_one()) {
        (true, true) => value.clone(),
        (true, false) => value / divisor,
        (false, _) => times(value, &(multiple / divisor).into()),
    }
}

impl Scaled {
    pub(super) const ZERO: Self = Self { entries: Vec::new(), denominator: UBig::ONE };

    /// From entries in order.
    pub(super) fn new<'a>(entries: impl Iterator<Item = (usize, &'a RBig)> + Clone) -> Self {
        let denominator = common_multiple(entries.clone().map(|(_, ratio)| ratio.denominator()));
        let scale = |(index, ratio): (usize, &RBig)| {
            let whole = || (ratio.numerator() * (&denominator / ratio.denominator())).into();
            (index as u32, Weight::from_ratio(if denominator.is_one() { ratio.clone() } else { whole() }))
        };
        Self { entries: entries.filter(|(_, ratio)| !ratio.is_zero()).map(scale).collect(), denominator }
    }

    pub(super) fn from_vector(vector: &Vector) -> Self {
        Self::new(vector.terms().iter().map(|(state, weight)| (state.index(), weight.ratio())))
    }

    pub(super) fn to_vector(&self, field: Field) -> Vector {
        let weight =
            |entry: &Weight| Weight::from_ratio(rescaled(entry.ratio(), &UBig::ONE, &self.denominator));
        Vector::new(field, self.entries.iter().map(|(q, entry)| (StateId::new(*q as usize), weight(entry))))
    }

    pub(super) fn indices(&self) -> impl DoubleEndedIterator<Item = usize> {
        self.entries.iter().map(|entry| entry.0 as usize)
    }

    /// The machine words that the vector takes, roughly.
    pub(super) fn words(&self) -> usize {
        self.entries.len() * (1 + self.entries.first().map_or(0, |entry| entry.1.bits()) / 64)
    }

    /// If the vectors are integral once multiplied by their least common denominator: that denominator,
    /// and the largest sum of magnitudes in one of them. `None` if that denominator is far longer than any one.
    pub(super) fn height<'a>(vectors: impl Iterator<Item = &'a Self> + Clone) -> Option<(UBig, UBig)> {
        let common = common_multiple(vectors.clone().map(|vector| &vector.denominator));
        let mut largest = UBig::ZERO;
        for vector in vectors {
            let (scale, rest) = (&common).div_rem(&vector.denominator);
            if !rest.is_zero() || !vector.is_integral() {
                return None;
            }
            let magnitudes = vector.entries.iter().map(|entry| entry.1.ratio().numerator().unsigned_abs());
            largest = largest.max(magnitudes.sum::<UBig>() * scale);
        }
        Some((common, largest))
    }

    /// Whether the denominator has been taken out in full.
    fn is_integral(&self) -> bool {
        self.entries.iter().all(|entry| entry.1.is_integer())
    }

    pub(super) fn small_integers(&self) -> Option<Vec<(usize, i32)>> {
        let small = |(index, entry): &(u32, Weight)| {
            Some((*index as usize, entry.ratio().numerator().try_into().ok()?))
        };
        (self.denominator.is_one() && self.is_integral()).then(|| self.entries.iter().map(small).collect())?
    }

    pub(super) fn residues(&self, prime: u64) -> Option<Sparse> {
        let inverse =
            if self.denominator.is_one() { 1 } else { inverse_modulo(&self.denominator % prime, prime)? };
        let residues = self
            .entries
            .iter()
            .map(|(index, entry)| Some((*index, multiply(inverse, entry.residue(prime)?, prime))));
        residues.filter(|entry| !matches!(entry, Some((_, 0)))).collect()
    }

    /// The sum of each entry times its vector.
    pub(super) fn substitute<'a>(
        &self,
        vector: impl Fn(usize) -> &'a Self,
        budget: &mut Budget,
    ) -> Result<Self, Stop> {
        let parts = self.entries.iter().map(|(index, factor)| (factor, vector(*index as usize)));
        let parts: Vec<_> = parts.filter(|(_, part)| !part.entries.is_empty()).collect();
        let common = common_multiple(parts.iter().map(|(_, part)| &part.denominator));
        let factors: Vec<_> = parts
            .iter()
            .map(|(factor, part)| Weight::from_ratio(rescaled(factor.ratio(), &common, &part.denominator)))
            .collect();
        let count: usize = parts.iter().map(|(_, part)| part.entries.len()).sum();
        let width =
            parts.iter().filter_map(|(_, part)| part.indices().next_back()).max().map_or(0, |last| last + 1);
        if count > 2 * width
            && factors.iter().all(Weight::is_integer)
            && parts.iter().all(|(_, part)| part.is_integral())
        {
            let mut sums = vec![IBig::ZERO; width];
            for (factor, (_, part)) in factors.iter().zip(&parts) {
                budget.spend(30 + part.words() * (12 + factor.bits() / 128))?;
                for (index, entry) in &part.entries {
                    sums[*index as usize] += entry.ratio().numerator() * factor.ratio().numerator();
                }
            }
            let sums = (0..).zip(sums).filter(|(_, sum)| !sum.is_zero());
            let entries = sums.map(|(index, sum)| (index, Weight::from_ratio(sum.into()))).collect();
            return Ok(Self { entries, denominator: common * &self.denominator });
        }
        let mut terms = Vec::new();
        for (factor, (_, part)) in factors.iter().zip(&parts) {
            budget.spend(30 + part.words() * (12 + factor.bits() / 128))?;
            terms.extend(part.entries.iter().map(|(index, entry)| (*index, entry.ratio(), factor.ratio())));
        }
        terms.sort_by_key(|term| term.0);
        let sum = |run: &[(u32, &RBig, &RBig)]| {
            (run[0].0, Weight::from_ratio(dot(run.iter().map(|term| (term.1, term.2)))))
        };
        let entries = terms.chunk_by(|a, b| a.0 == b.0).map(sum).filter(|entry| !entry.1.is_zero()).collect();
        Ok(Self { entries, denominator: common * &self.denominator })
    }
}

impl PartialEq for Scaled {
    fn eq(&self, other: &Self) -> bool {
        let ours = RBig::from(self.denominator.clone());
        let theirs = RBig::from(other.denominator.clone());
        let same = |((i, a), (j, b)): (&(u32, Weight), &(u32, Weight))| {
            i == j && times(a.ratio(), &theirs) == times(b.ratio(), &ours)
        };
        self.entries.len() == other.entries.len() && self.entries.iter().zip(&other.entries).all(same)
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
        let mut transitions = Table::default();
        let mut words = 0;
        for state in StateId::all(automaton.state_count()) {
            transitions
                .push_row(automaton.transitions(state).map(|(class, to)| (class, Scaled::from_vector(to))));
            let added: usize = transitions.row(state.index()).iter().map(|(_, vector)| vector.words()).sum();
            words += added;
            budget.spend(30 * added)?;
            budget.hold(8 * words)?;
        }
        let outputs = Scaled::new(automaton.outputs().iter().map(Weight::ratio).enumerate());
        Ok(Self { classes: automaton.class_count(), outputs, transitions })
    }
}
