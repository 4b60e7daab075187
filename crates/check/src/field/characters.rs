//! Roots of unity, and the proof by characters that units are fundamental: step 5.

use super::ring::{Element, Ring};
use crate::arithmetic::matrix::{multiply_modulo, rank_modulo};
use crate::arithmetic::polynomial::value;
use crate::arithmetic::primes::{TRIAL_BOUND, is_small_prime};
use crate::arithmetic::residues::is_simple;
use crate::arithmetic::{dot, inverse, modulo};
use crate::format::{Int, Product};
use crate::limits;
use crate::rejection::{Locate, Result, echo, invalid, must};
use rug::Integer;
use std::collections::BTreeMap;

/// The least common multiple of all w with φ(w) | n.
pub fn torsion_multiple(n: u64) -> Integer {
    let mut lcm = Integer::from(1);
    for p in (2..=n + 1).filter(|&p| is_small_prime(p)) {
        // φ(pᵏ) = (p − 1)·pᵏ⁻¹.
        let mut totient = p - 1;
        while n.is_multiple_of(totient) {
            (lcm, totient) = (lcm * p, totient * p);
        }
    }
    lcm
}

/// The units of a group, with their bases.
pub struct Units<'a> {
    pub ring: &'a Ring,
    pub bases: &'a [Element],
    pub products: &'a [Product],
    pub torsion: &'a Integer,
}

impl Units<'_> {
    /// Verifies that no prime up to the bound divides the index.
    pub fn prove_fundamental(&self, characters: &[[Int; 3]], bound: &Integer) -> Result<()> {
        must!(*bound <= limits::CHARACTER_ORDER, Limit: "a proof by characters up to {}", echo(bound));
        let mut rows: BTreeMap<u64, Vec<Vec<u64>>> = BTreeMap::new();
        for (i, [l, q, r]) in characters.iter().enumerate() {
            let row = self.character(&l.0, &q.0, &r.0).at("character", i)?;
            rows.entry(l.0.to_u64_wrapping()).or_default().push(row);
        }
        for l in (2..=bound.to_u64_wrapping()).filter(|&l| is_small_prime(l)) {
            let rank = rank_modulo(rows.remove(&l).unwrap_or_default(), l);
            must!(rank == self.products.len(), "the characters of order {l} do not have full rank");
        }
        Ok(())
    }

    /// The discrete logarithms of the values of a character on the units.
    fn character(&self, l: &Integer, q: &Integer, r: &Integer) -> Result<Vec<u64>> {
        must!(*l <= limits::CHARACTER_ORDER, Limit: "its order");
        must!(l.to_u64().is_some_and(is_small_prime), "its order is not a prime");
        must!(*q < TRIAL_BOUND && q.to_u64().is_some_and(is_small_prime), "q is not a prime below 2^40");
        let (ring, order, r) = (self.ring, Integer::from(q - 1), modulo(r.clone(), q));
        must!(order.is_divisible(&(l.clone() * self.torsion)), "q is not 1 modulo its order times W");
        must!(!ring.denominator.is_divisible(q), "q divides a denominator of the basis");
        must!(value(&ring.polynomial, &r).is_divisible(q) && is_simple(&ring.polynomial, &r, q), "r is no simple root");
        let scale = inverse(&ring.denominator, q);
        let basis: Vec<Integer> = ring.basis.iter().map(|row| value(row, &r) * &scale % q).collect();
        let exponent = Integer::from(&order / l);
        let on_unit = |unit: &Product| {
            unit.iter().try_fold(Integer::from(1), |product, (base, power)| {
                let residue = modulo(dot(&self.bases[*base], &basis), q);
                let factor = (residue != 0).then(|| residue.pow_mod(&(modulo(power.0.clone(), l) * &exponent), q).ok());
                Ok(product * factor.flatten().ok_or_else(|| invalid("a base of a unit is 0 at r"))? % q)
            })
        };
        let values =
            self.products.iter().map(|unit| Ok(on_unit(unit)?.to_u64_wrapping())).collect::<Result<Vec<_>>>()?;
        // Any value but 1 generates the ℓ-th roots of 1.
        let (generator, q) = (values.iter().copied().find(|&value| value != 1).unwrap_or(1), q.to_u64_wrapping());
        let powers = || std::iter::successors(Some(1), |&power| Some(multiply_modulo(power, generator, q)));
        let logarithm =
            |&value: &u64| powers().zip(0..l.to_u64_wrapping()).find(|pair| pair.0 == value).map(|pair| pair.1);
        values.iter().map(logarithm).collect::<Option<_>>().ok_or_else(|| invalid("a value is not a root of 1"))
    }
}
