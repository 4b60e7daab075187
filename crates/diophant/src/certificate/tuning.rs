//! Thresholds that affect the size of a certificate and the time to write and to check it.

/// Characters are written only if the bound for the index of the units is at most this. With more primes they save more.
pub fn largest_index_to_remove(primes: usize) -> f64 {
    if primes < 4 { 100.0 } else { 2000.0 }
}

/// So many primes are tried for each character.
pub const PRIMES_FOR_A_CHARACTER: usize = 30;

/// The first precision that is tried, in bits.
pub const FIRST_PRECISION: u32 = 192;

/// Whether another round of descents follows, when log₂ of the height has gone from `before` to `now`. With many rays the
/// search takes longest, and it gains from each step.
pub fn is_worth_a_round(before: f64, now: f64, rays: usize) -> bool {
    if rays >= MANY_RAYS { now < before - 0.15 } else { now < before - 1.7 && now >= 5.0 }
}

/// From so many rays on, the cases of every factor get descents.
pub const MANY_RAYS: usize = 8;
