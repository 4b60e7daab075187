//! Thresholds that affect the size of a certificate and the time to write and to check it.

/// Characters are written only if the bound for the index of the units is at most this.
pub const LARGEST_INDEX_TO_REMOVE: f64 = 100.0;

/// So many primes are tried for each character.
pub const PRIMES_FOR_A_CHARACTER: usize = 30;

/// The first precision that is tried, in bits.
pub const FIRST_PRECISION: u32 = 192;

/// Another round of descents follows one that left less than this share of the height.
pub const SHARE_WORTH_A_ROUND: f64 = 0.3;

/// No round follows one that left a height below 2^this.
pub const BITS_OF_A_SMALL_HEIGHT: f64 = 5.0;

/// From so many rays on, the cases of every factor get descents.
pub const RAYS_FOR_ALL_FACTORS: usize = 12;
