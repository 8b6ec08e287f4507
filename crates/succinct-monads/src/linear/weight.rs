//! Exact numbers.

use std::fmt;
use std::str::FromStr;

use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_bigint::BigInt;
use num_rational::BigRational;

/// The largest exponent that a decimal may have: `1e999999999` would fill the memory.
const MAX_EXPONENT: u32 = 10_000;

/// An exact rational number. In a prime field, an integer from 0 to p - 1.
///
/// It converts to and from [`BigRational`], and parses from `-3`, `1/2`, `0.1` and `2.5e-3`.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Weight(pub(crate) RBig);

impl Weight {
    /// Zero.
    pub const ZERO: Self = Self(RBig::ZERO);
    /// One.
    pub const ONE: Self = Self(RBig::ONE);

    /// Whether this is zero.
    pub fn is_zero(&self) -> bool {
        self.0.is_zero()
    }

    /// Whether the denominator is one.
    pub fn is_integer(&self) -> bool {
        self.0.denominator().is_one()
    }

    /// The bits of numerator and denominator together.
    pub fn bits(&self) -> usize {
        self.0.numerator().bit_len() + self.0.denominator().bit_len()
    }

    /// The residue modulo a prime, unless the prime divides the denominator.
    pub fn residue(&self, prime: u64) -> Option<u64> {
        let magnitude = self.0.numerator().unsigned_abs() % prime;
        let numerator =
            if *self.0.numerator() < IBig::ZERO { (prime - magnitude) % prime } else { magnitude };
        if self.is_integer() {
            return Some(numerator);
        }
        let inverse = inverse_modulo(self.0.denominator() % prime, prime)?;
        Some((u128::from(numerator) * u128::from(inverse) % u128::from(prime)) as u64)
    }

    #[doc(hidden)]
    pub fn from_ratio(ratio: RBig) -> Self {
        Self(ratio)
    }

    #[doc(hidden)]
    pub fn ratio(&self) -> &RBig {
        &self.0
    }
}

/// By Euclid's algorithm; `modulus` is below 2^63.
pub fn inverse_modulo(value: u64, modulus: u64) -> Option<u64> {
    let mut larger = (modulus as i64, 0i64);
    let mut smaller = (value as i64, 1i64);
    while smaller.0 != 0 {
        let times = larger.0 / smaller.0;
        (larger, smaller) = (smaller, (larger.0 - times * smaller.0, larger.1 - times * smaller.1));
    }
    (larger.0 == 1).then(|| larger.1.rem_euclid(modulus as i64) as u64)
}

impl From<i64> for Weight {
    fn from(value: i64) -> Self {
        Self(value.into())
    }
}

impl From<&Weight> for BigRational {
    fn from(weight: &Weight) -> Self {
        let convert = |value: &IBig| BigInt::from_signed_bytes_le(&value.to_le_bytes());
        Self::new_raw(convert(weight.0.numerator()), convert(&weight.0.denominator().clone().into()))
    }
}

impl From<&BigRational> for Weight {
    fn from(ratio: &BigRational) -> Self {
        let convert = |value: &BigInt| IBig::from_le_bytes(&value.to_signed_bytes_le());
        Self(RBig::from_parts_signed(convert(ratio.numer()), convert(ratio.denom())))
    }
}

/// A text that is no exact number.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("`{0}` is no number; write an integer, a fraction such as 1/2 or a decimal such as 0.1")]
pub struct ParseWeightError(String);

impl FromStr for Weight {
    type Err = ParseWeightError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let magnitude = parse_unsigned(unsigned).ok_or_else(|| ParseWeightError(text.to_owned()))?;
        Ok(Self(if text.starts_with('-') { -magnitude } else { magnitude }))
    }
}

fn parse_unsigned(text: &str) -> Option<RBig> {
    let digits =
        |text: &str| text.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse::<UBig>().ok())?;
    if let Some((numerator, denominator)) = text.split_once('/') {
        return Some(RBig::from_parts(
            digits(numerator)?.into(),
            digits(denominator).filter(|d| !d.is_zero())?,
        ));
    }
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent = exponent.parse::<i32>().ok().filter(|exponent| exponent.unsigned_abs() <= MAX_EXPONENT)?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let power = |exponent: i32| UBig::from(10u8).pow(exponent.max(0) as usize);
    let numerator = digits(&[whole, fraction].concat())? * power(exponent);
    Some(RBig::from_parts(numerator.into(), UBig::from(10u8).pow(fraction.len()) * power(-exponent)))
}

impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_exact() {
        for (text, exact) in
            [("0.1", "1/10"), ("-2.5e-3", "-1/400"), ("4/6", "2/3"), ("1E2", "100"), (".5", "1/2")]
        {
            assert_eq!(text.parse::<Weight>().unwrap().to_string(), exact);
        }
        for text in ["", "-", ".", "1/0", "1e999999999", "1_0", "--1", "0x1", "1/-2", "Infinity"] {
            assert!(text.parse::<Weight>().is_err(), "{text}");
        }
    }

    #[test]
    fn residues_invert_the_denominator() {
        let weight: Weight = "-3/4".parse().unwrap();
        assert_eq!((weight.residue(7), weight.residue(3), weight.residue(2)), (Some(1), Some(0), None));
    }

    #[test]
    fn big_rationals_convert_both_ways() {
        for text in [
            "0",
            "-1",
            "128",
            "-128",
            "-256/255",
            "-18446744073709551616/3",
            "340282366920938463463374607431768211456",
        ] {
            let weight = text.parse::<Weight>().unwrap();
            let big = text.parse::<BigRational>().unwrap();
            assert_eq!((BigRational::from(&weight), Weight::from(&big)), (big, weight));
        }
    }
}
