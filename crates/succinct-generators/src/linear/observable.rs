//! The observable quotient of a weighted automaton, on a basis among its own states.

use dashu_int::ops::BitTest;
use dashu_ratio::RBig;
use succinct_core::{Budget, Monad, StateId, Stop, Words};
use succinct_minimize::Direction;
use succinct_monads::{Vector, WeightedAutomaton};

use super::basis::Basis;
use super::closure::Closure;
use super::lift::{Lift, primes};
use super::modular::Observations;
use super::p_adic::Digits;
use super::residues::Small;
use super::scaled::ScaledAutomaton;
use crate::outcome::BasisChange;

/// Sparse rows cost the same for any prime, so they get the largest.
const LARGE_PRIMES: u64 = 1 << 62;
/// Preparing for digits costs about as much as this many primes.
const PRIMES_BEFORE_DIGITS: usize = 3;

pub(super) struct Observable {
    pub(super) automaton: WeightedAutomaton,
    /// The state of the input that each state is.
    pub(super) kept: Vec<StateId>,
    /// Each state of the input in terms of the kept ones.
    pub(super) combinations: Vec<Vector>,
    /// Suffixes on which no combination of the kept states is zero throughout.
    pub(super) suffixes: Words,
}

impl Observable {
    /// The step that led here, unless every state was kept.
    pub(super) fn change(&self, direction: Direction) -> Option<BasisChange> {
        let sources = self.kept.iter().map(|&state| self.automaton.monad().unit(state)).collect();
        (self.kept.len() < self.combinations.len()).then(|| BasisChange {
            direction,
            sources,
            images: self.combinations.clone(),
        })
    }

    pub(super) fn of(input: &WeightedAutomaton, budget: &mut Budget) -> Result<Self, Stop> {
        budget.enter("eliminating");
        let scaled = ScaledAutomaton::new(input, budget)?;
        let (basis, suffixes) = match input.monad().field().modulus() {
            Some(prime) => modulo(&scaled, prime, budget)?,
            None => match over_rationals(input, &scaled, primes(LARGE_PRIMES), Rows::Sparse, budget)? {
                Some(found) => found,
                None => over_rationals(input, &scaled, primes(Small::LIMIT), Rows::Dense, budget)?
                    .ok_or(Stop::Effort)?,
            },
        };
        let automaton = basis.automaton(input, &scaled, budget)?;
        let combinations =
            basis.combinations.iter().map(|vector| vector.to_vector(input.monad().field())).collect();
        Ok(Self {
            automaton,
            kept: basis.pivots.into_iter().map(StateId::new).collect(),
            combinations,
            suffixes,
        })
    }
}

fn modulo(scaled: &ScaledAutomaton, prime: u64, budget: &mut Budget) -> Result<(Basis, Words), Stop> {
    let closure = Closure::new(scaled, prime, budget)?.expect("elements of a prime field are integers");
    let Observations { pivots, columns, suffixes } = Observations::either(&closure, budget)?;
    let exact = |(row, value): (u32, u64)| (row as usize, RBig::from(value));
    let columns = columns.into_iter().map(|column| column.into_iter().map(exact).collect()).collect();
    Ok((Basis::new(&pivots, columns), suffixes))
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rows {
    Sparse,
    Dense,
}

/// Independence modulo a prime proves independence over Q. The relations are lifted and then verified. `None` if sparse
/// rows fill up, or the primes run out.
pub(super) fn over_rationals(
    input: &WeightedAutomaton,
    scaled: &ScaledAutomaton,
    primes: impl Iterator<Item = u64>,
    rows: Rows,
    budget: &mut Budget,
) -> Result<Option<(Basis, Words)>, Stop> {
    let mut lift = Lift::new(0);
    let mut quality = None;
    for prime in primes {
        let start = budget.spent();
        let Some(closure) = Closure::new(scaled, prime, budget)? else { continue };
        let observations = match rows {
            Rows::Sparse => Observations::sparse(&closure, budget)?,
            Rows::Dense => Some(Observations::dense(&closure, budget)?),
        };
        let Some(observations) = observations else { break };
        match Some(observations.quality()).cmp(&quality) {
            std::cmp::Ordering::Less => continue,
            std::cmp::Ordering::Equal => {}
            std::cmp::Ordering::Greater => {
                (lift, quality) = (Lift::new(closure.states), Some(observations.quality()))
            }
        }
        lift.add_prime(&observations.columns, prime, budget)?;
        let work = budget.spent() - start;
        if let Some(columns) = lift.fractions(budget)? {
            let basis = Basis::new(&observations.pivots, columns);
            // Either more primes verify the relations, or exact sums do. The sums get as much work as the primes would take.
            let bound = basis.largest_sum(scaled).map(|sum| sum.bit_len() + 1);
            let missing = bound
                .map(|bits| bits.saturating_sub(lift.modulus().bit_len()).div_ceil(prime.ilog2() as usize));
            let holds = match missing {
                Some(0) => Some(true),
                Some(primes) => {
                    budget.attempt(primes as u64 * work, |budget| basis.holds(input, scaled, budget))?
                }
                None => Some(basis.holds(input, scaled, budget)?),
            };
            match holds.ok_or(missing) {
                Ok(true) => return Ok(Some((basis, observations.suffixes))),
                Ok(false) => {}
                Err(primes) => lift.wait_for(primes.unwrap_or(1)),
            }
        } else if rows == Rows::Dense
            && lift.parts() == PRIMES_BEFORE_DIGITS
            && let Some(basis) = by_digits(input, scaled, &observations, prime, budget)?
        {
            return Ok(Some((basis, observations.suffixes)));
        }
    }
    Ok(None)
}

/// `None` if the observations do not suit this method, or if the prime has missed a state.
pub(super) fn by_digits(
    input: &WeightedAutomaton,
    scaled: &ScaledAutomaton,
    known: &Observations,
    prime: u64,
    budget: &mut Budget,
) -> Result<Option<Basis>, Stop> {
    let Some(mut digits) = Digits::new(scaled, known, prime, budget)? else { return Ok(None) };
    let mut lift = Lift::new(input.state_count());
    let mut last = None;
    loop {
        lift.add_digits(&digits.next(budget)?, prime, budget)?;
        let Some(columns) = lift.fractions(budget)? else { continue };
        let basis = Basis::new(&known.pivots, columns.clone());
        if basis.is_triangular() && basis.holds(input, scaled, budget)? {
            return Ok(Some(basis));
        }
        // Fractions that more digits do not change solve the table, so the fault is the prime's.
        if last.as_ref() == Some(&columns) {
            return Ok(None);
        }
        last = Some(columns);
    }
}
