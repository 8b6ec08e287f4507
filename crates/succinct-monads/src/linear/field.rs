//! The rationals, and the prime fields.

use std::fmt;
use std::str::FromStr;

use crate::Weight;

/// Why a field cannot be had, or a number has no place in one.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FieldError {
    /// The name is neither `Q` nor a prime in range.
    #[error("`{0}` is no field; use Q or a prime below 2^62")]
    Unknown(String),
    /// The prime divides the number's denominator.
    #[error("{0} has no value modulo {1}; use the field Q or another prime")]
    NoResidue(Weight, u64),
}

/// The field of a weighted automaton: Q, or GF(p).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field(Option<u64>);

impl Field {
    /// The rationals.
    pub const RATIONAL: Self = Self(None);

    /// The integers modulo a prime below 2^62.
    pub fn prime(prime: u64) -> Result<Self, FieldError> {
        let valid = prime < 1 << 62 && primal_check::miller_rabin(prime);
        if valid { Ok(Self(Some(prime))) } else { Err(FieldError::Unknown(prime.to_string())) }
    }

    /// The prime, or `None` for the rationals.
    pub fn modulus(self) -> Option<u64> {
        self.0
    }

    /// A rational number as an element of this field.
    pub fn element(self, weight: &Weight) -> Result<Weight, FieldError> {
        let Some(prime) = self.0 else { return Ok(weight.clone()) };
        let residue = weight.residue(prime).ok_or_else(|| FieldError::NoResidue(weight.clone(), prime))?;
        Ok(Weight::from(residue as i64))
    }

    /// Brings the result of an operation on elements back into the field.
    pub(crate) fn reduce(self, weight: Weight) -> Weight {
        self.0.and_then(|prime| weight.residue(prime)).map_or(weight, |residue| Weight::from(residue as i64))
    }

    /// The sum of two elements.
    pub fn add(self, a: &Weight, b: &Weight) -> Weight {
        self.reduce(Weight(&a.0 + &b.0))
    }

    /// The product of two elements.
    pub fn multiply(self, a: &Weight, b: &Weight) -> Weight {
        self.reduce(Weight(&a.0 * &b.0))
    }
}

impl FromStr for Field {
    type Err = FieldError;

    fn from_str(name: &str) -> Result<Self, FieldError> {
        match name {
            "Q" | "q" => Ok(Self::RATIONAL),
            _ => name.parse().map_or_else(|_| Err(FieldError::Unknown(name.to_owned())), Self::prime),
        }
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(prime) => prime.fmt(f),
            None => f.write_str("Q"),
        }
    }
}
