//! Integers, intervals, complex and p-adic numbers, and binary forms.

mod ball;
mod elementary;
mod form;
mod integers;
mod interval;
mod padic;
mod precision;
mod primes;
mod roots;

pub use ball::{Ball, Log};
pub use form::{Form, Substitution};
pub use integers::{Integers, Scratch, SparseMatrix, inverse_modulo, scale, scaled_f64, word_to_f64};
pub use interval::Interval;
pub use padic::{LocalRing, LogPlan};
pub use precision::with_enough_precision;
pub use primes::{Divisor, is_prime, small_primes};
pub use roots::Roots;
