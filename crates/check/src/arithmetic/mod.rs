//! Exact and interval arithmetic, which knows nothing of certificates.

pub mod complex;
pub mod interval;
pub mod matrix;
pub mod polynomial;
pub mod primes;
pub mod residues;

use crate::limits;
use crate::rejection::{Result, echo, must};
use rug::ops::{Pow, RemRounding};
use rug::{Integer, Rational};

/// ord_p of an integer that is not 0.
pub fn order(number: &Integer, p: &Integer) -> u32 {
    number.clone().remove_factor(p).1
}

/// The least residue that is not negative.
pub fn modulo(number: Integer, modulus: &Integer) -> Integer {
    number.rem_euc(modulus)
}

/// The inverse of a number that is known to be prime to the modulus.
pub fn inverse(number: &Integer, modulus: &Integer) -> Integer {
    number.clone().invert(modulus).expect("the number is prime to the modulus")
}

/// A power of a prime that serves as a modulus.
pub fn prime_power(p: &Integer, exponent: u64) -> Result<Integer> {
    let bits = exponent.saturating_mul(u64::from(p.significant_bits() - 1));
    must!(bits <= u64::from(limits::PRECISION), Limit: "the modulus {}^{exponent}", echo(p));
    Ok(p.clone().pow(exponent as u32))
}

/// A power with an exponent from the file.
pub fn power(base: &Rational, exponent: &Integer) -> Result<Rational> {
    must!(*base != 0 || *exponent >= 0, "there is a division by 0");
    let size = Integer::from(exponent.abs_ref()) * (bits(base) - 1).max(1);
    must!(size <= limits::NUMBER_BITS, Limit: "a power with the exponent {}", echo(exponent));
    Ok(base.clone().pow(exponent.to_i32_wrapping()))
}

/// The bits of the numerator or of the denominator, whichever has more.
pub fn bits(number: &Rational) -> u64 {
    number.numer().significant_bits().max(number.denom().significant_bits()).into()
}

/// The bits of the largest entry.
pub fn most_bits<'a>(numbers: impl IntoIterator<Item = &'a Integer>) -> u32 {
    numbers.into_iter().map(Integer::significant_bits).max().unwrap_or(0)
}

pub fn dot(left: &[Integer], right: &[Integer]) -> Integer {
    left.iter().zip(right).fold(Integer::new(), |sum, (a, b)| sum + a * b)
}

/// The size of a number that is not 0, without the primes that it shares with another.
pub fn part_prime_to(number: &Integer, other: &Integer) -> Integer {
    let mut rest = number.clone().abs();
    let mut common = rest.clone().gcd(other);
    while common > 1 {
        rest /= &common;
        common = common.square().gcd(&rest);
    }
    rest
}

#[cfg(test)]
mod tests;
