//! Evidence that a weighted automaton takes infinitely many values, so that no DFA can match it.

use dashu_int::ops::BitTest;
use dashu_ratio::RBig;
use succinct_core::{Budget, Class, Monad, StateId, Stop};
use succinct_monads::{Vector, WeightedAutomaton};

/// The longest recurrence that is sought, and the most loops that are tried.
const MAX_ORDER: usize = 32;
const MAX_LOOPS: usize = 64;

/// A word whose repetition takes some state of a *minimal* automaton through infinitely many combinations,
/// which proves that the automaton takes infinitely many values. Only short words are tried.
///
/// # Errors
///
/// If the budget ends.
pub fn unbounded_word(minimal: &WeightedAutomaton, budget: &mut Budget) -> Result<Option<Vec<Class>>, Stop> {
    let monad = minimal.monad();
    let states = minimal.state_count();
    if monad.field().modulus().is_some() {
        return Ok(None);
    }
    let mut loops: Vec<Vec<Class>> = Class::all(minimal.class_count()).map(|class| vec![class]).collect();
    // The eigenvalues of a letter with finitely many powers are 0 or roots of unity, and the trace is their sum.
    for word in &loops {
        budget.spend(200 * states)?;
        let diagonal = StateId::all(states).filter_map(|q| {
            minimal
                .transition(q, word[0])
                .terms()
                .iter()
                .find(|term| term.0 == q)
                .map(|term| term.1.ratio().clone())
        });
        let trace = diagonal.fold(RBig::ZERO, |sum, entry| sum + entry);
        if !trace.denominator().is_one() || trace.sqr() > RBig::from(states).sqr() {
            return Ok(Some(word.clone()));
        }
    }
    if states > MAX_ORDER {
        return Ok(None);
    }
    let mut next = 0;
    while let Some(word) = loops.get(next).filter(|word| next < MAX_LOOPS && word.len() <= 6).cloned() {
        for state in StateId::all(states) {
            let mut vector = monad.unit(state);
            let mut values = Vec::new();
            for _ in 0..2 * states {
                budget.spend(200 * word.len() * states * (1 + monad.size(&vector)))?;
                values.push(probe(&vector));
                vector = word.iter().fold(vector, |vector, &class| minimal.step(&vector, class));
            }
            if !is_periodic(recurrence(&values, budget)?) {
                return Ok(Some(word));
            }
        }
        loops.extend(Class::all(minimal.class_count()).map(|class| [&word[..], &[class]].concat()));
        next += 1;
    }
    Ok(None)
}

/// A linear function of a vector in which every state counts.
fn probe(vector: &Vector) -> RBig {
    vector
        .terms()
        .iter()
        .fold(RBig::ZERO, |sum, (state, weight)| sum + weight.ratio() * RBig::from(state.index().pow(2) + 1))
}

/// The shortest recurrence of a sequence, as a polynomial with constant term 1 (Berlekamp and Massey).
fn recurrence(values: &[RBig], budget: &mut Budget) -> Result<Vec<RBig>, Stop> {
    let mut current = vec![RBig::ONE];
    let mut order = 0;
    let mut previous = vec![RBig::ONE];
    let mut previous_error = RBig::ONE;
    let mut shift = 0;
    for n in 0..values.len() {
        shift += 1;
        let words = |value: &RBig| 1 + (value.numerator().bit_len() + value.denominator().bit_len()) / 64;
        let longest = current.iter().chain(&values[..=n]).map(words).max().unwrap_or(0);
        budget.spend(current.len().saturating_mul(200 + 10 * longest * longest))?;
        let error =
            current.iter().zip(values[..=n].iter().rev()).fold(RBig::ZERO, |sum, (c, value)| sum + c * value);
        if error.is_zero() {
            continue;
        }
        let before = current.clone();
        let factor = &error / &previous_error;
        current.resize(current.len().max(previous.len() + shift), RBig::ZERO);
        for (p, c) in previous.iter().zip(&mut current[shift..]) {
            *c -= p * &factor;
        }
        if 2 * order <= n {
            (order, previous, previous_error, shift) = (n + 1 - order, before, error, 0);
        }
    }
    while current.last().is_some_and(RBig::is_zero) {
        current.pop();
    }
    Ok(current)
}

/// Whether the polynomial is a product of distinct cyclotomic ones: exactly then its sequences end in a cycle.
fn is_periodic(mut polynomial: Vec<RBig>) -> bool {
    let mut cyclotomic: Vec<Vec<RBig>> = Vec::new();
    // In this range of degrees, the d-th cyclotomic polynomial has a degree above d / 5.
    for d in 1..=5 * polynomial.len() {
        if polynomial.len() == 1 {
            return true;
        }
        let mut factor = vec![RBig::ZERO; d + 1];
        (factor[0], factor[d]) = (RBig::ONE, RBig::NEG_ONE);
        for divisor in (1..d).filter(|divisor| d % divisor == 0) {
            factor = divide(&factor, &cyclotomic[divisor - 1]).expect("it is a factor of 1 - x^d");
        }
        polynomial = divide(&polynomial, &factor).unwrap_or(polynomial);
        cyclotomic.push(factor);
    }
    polynomial.len() == 1
}

/// The exact quotient by a polynomial with constant term 1.
fn divide(dividend: &[RBig], divisor: &[RBig]) -> Option<Vec<RBig>> {
    let length = (dividend.len() + 1).checked_sub(divisor.len())?;
    let mut rest = dividend.to_vec();
    for i in 0..length {
        let factor = rest[i].clone();
        for (d, r) in divisor[1..].iter().zip(&mut rest[i + 1..]) {
            *r -= d * &factor;
        }
    }
    rest.split_off(length).iter().all(RBig::is_zero).then_some(rest)
}
