//! The listed primes, and their proofs: step 1.

use crate::limits;
use crate::rejection::{Result, echo, must};
use rug::Integer;

/// Below this, trial division proves a prime.
pub const TRIAL_BOUND: u64 = 1 << 40;
/// The greatest base in Pocklington's test.
const WITNESSES: u32 = 1_000;

/// Increasing integers that are proven prime.
#[derive(Clone, Debug)]
pub struct Primes(Vec<Integer>);

impl Primes {
    /// Proves each of a list of increasing integers prime, the large ones with the help of the smaller.
    pub fn prove(list: Vec<Integer>) -> Result<Self> {
        must!(list.len() <= limits::PRIMES, Limit: "the number of primes");
        must!(list.is_sorted_by(|a, b| a < b), "the primes are not increasing");
        for (i, p) in list.iter().enumerate() {
            must!(p.significant_bits() <= limits::PRIME_BITS, Limit: "the prime {}", echo(p));
            let proven =
                if *p < TRIAL_BOUND { p.to_u64().is_some_and(is_small_prime) } else { pocklington(p, &list[..i]) };
            must!(proven, "{} is not proven prime", echo(p));
        }
        Ok(Self(list))
    }

    pub(crate) fn require(&self, p: &Integer) -> Result<()> {
        must!(self.0.binary_search(p).is_ok(), "{} is not among the listed primes", echo(p));
        Ok(())
    }

    /// The increasing primes of a number, with their exponents. All must be listed.
    pub(crate) fn factor(&self, number: &Integer) -> Result<Vec<(Integer, u32)>> {
        must!(*number != 0, "0 has no factorization");
        let (mut rest, mut factors) = (number.clone().abs(), Vec::new());
        for p in &self.0 {
            if rest.significant_bits() + 2 <= 2 * p.significant_bits() {
                break; // The rest is below p².
            }
            if rest.is_divisible(p) {
                factors.push((p.clone(), rest.remove_factor_mut(p)));
            }
        }
        if rest != 1 {
            must!(self.0.binary_search(&rest).is_ok(), "{} has a prime that is not listed", echo(number));
            factors.push((rest, 1));
        }
        Ok(factors)
    }
}

pub fn is_small_prime(n: u64) -> bool {
    n == 2 || n > 2 && n % 2 == 1 && (3..=n.isqrt()).step_by(2).all(|d| !n.is_multiple_of(d))
}

fn pocklington(p: &Integer, smaller: &[Integer]) -> bool {
    let order = Integer::from(p - 1);
    let divisors: Vec<_> = smaller.iter().filter(|q| order.is_divisible(q)).collect();
    let rest = divisors.iter().fold(order.clone(), |rest, q| rest.remove_factor(q).0);
    let power = |base: Integer, exponent: &Integer| base.pow_mod(exponent, p).expect("the exponent is positive");
    let has_witness = |q: &&Integer| {
        // If p is prime, the first power that is not 1 serves.
        let exponent = Integer::from(&order / *q);
        let first = (2..=WITNESSES).map(|a| power(a.into(), &exponent)).find(|power| *power != 1);
        first.is_some_and(|b| power(b.clone(), q) == 1 && (b - 1u32).gcd(p) == 1)
    };
    (order.clone() / rest).square() > *p && divisors.iter().all(has_witness)
}
