//! Logarithms to the base 2 in fixed point, each rounded to the side that its name says.

use crate::arithmetic::interval::Interval;
use crate::rejection::{Result, must};
use rug::Integer;
use std::sync::LazyLock;

/// The logarithm of 2.
pub const BIT: i64 = 1 << 20;
/// Far above the logarithm of any number within the limits. Sums over all primes and roots still fit in 64 bits.
const LARGEST: i64 = 1 << 50;
/// The steps between two powers of 2 in which [`power_above`] grows.
const STEPS: i64 = 32;

/// From a natural logarithm.
pub fn above(log: &Interval) -> Result<i64> {
    let scaled = (log * Interval::of(BIT) / Interval::log_2()).integer_above()?;
    must!(*scaled.as_abs() <= LARGEST, Limit: "a bound in the search");
    Ok(scaled.to_i64_wrapping())
}

pub fn below(log: &Interval) -> Result<i64> {
    Ok(-above(&-log)?)
}

/// A bound for the integers whose size has at most this logarithm, which is not negative.
pub fn power_above(log: i64) -> Integer {
    // Entry i is above 2^(16 + i/STEPS).
    static TABLE: LazyLock<Vec<Integer>> = LazyLock::new(|| {
        (0..STEPS).map(|i| (Integer::from(1) << (16 * STEPS + i) as u32).root(STEPS as u32) + 1).collect()
    });
    let steps = log / (BIT / STEPS) + 1;
    Integer::from(&TABLE[(steps % STEPS) as usize] << (steps / STEPS - 16) as i32)
}
