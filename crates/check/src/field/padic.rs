//! Inverses and logarithms of the units of O ⊗ Z_p: step 7.

use super::ring::{Element, Ring, add_multiple, scaled};
use crate::arithmetic::inverse;
use crate::rejection::{Result, invalid, must};
use rug::Integer;
use rug::ops::Pow;

/// For a degree n: the least a with pᵃ ≥ n, and E = pᵃ·lcm(p − 1, …, pⁿ − 1).
pub fn exponent(p: &Integer, n: usize) -> (u32, Integer) {
    let a = (0..).find(|&a| p.clone().pow(a) >= n).expect("the powers grow");
    (a, (1..=n as u32).fold(Integer::from(1), |lcm, f| lcm.lcm(&(p.clone().pow(f) - 1u32))) * p.clone().pow(a))
}

/// The inverse of a unit, modulo a power of p.
pub fn reciprocal(ring: &Ring, unit: &[Integer], modulus: &Integer) -> Result<Element> {
    let inverse = ring.adjugate(unit).and_then(|(norm, adjugate)| Some((norm.invert(modulus).ok()?, adjugate)));
    inverse
        .map(|(scale, adjugate)| scaled(adjugate, &scale, modulus))
        .ok_or_else(|| invalid("an element is not a unit"))
}

/// E·log u modulo p^digits, for a unit u that is known to as many digits. E must be a multiple of the ring's own.
pub fn logarithm(ring: &Ring, unit: &Element, p: &Integer, e: &Integer, digits: u32) -> Result<Element> {
    // With x = u^(own·p^k) − 1, a multiple of p^(k+1), the term xⁱ/i has an order of at least i·(k + 1) − log₂ i.
    let own = exponent(p, ring.degree()).1;
    let bits = p.significant_bits();
    let k = Integer::from(digits * bits).root(3).to_u32_wrapping() / bits;
    let terms = (1..).find(|&m: &u32| (m + 1) * (k + 1) - (m + 1).ilog2() >= digits + k).expect("the orders grow");
    let common = (1..=terms).fold(Integer::from(1), |lcm, i| lcm.lcm_u(i));
    let (common_unit, guard) = common.clone().remove_factor(p);
    let (excess, wanted) = (p.clone().pow(k + guard), p.clone().pow(digits));
    let modulus = Integer::from(&excess * &wanted);

    let mut x = ring.powers(&[(unit, &(p.clone().pow(k) * &own))], &modulus);
    x[0] -= 1;
    let small = p.clone().pow((k + 1).min(digits + k));
    must!(x.iter().all(|coordinate| coordinate.is_divisible(&small)), "an element is not a unit");

    // The series times `common`, by Horner's rule in x^block.
    let block = (terms + 1).isqrt();
    let mut powers = vec![ring.integer(1)];
    for i in 0..block as usize {
        powers.push(ring.multiply(&powers[i], &x, &modulus));
    }
    let mut sum = ring.integer(0);
    for i in (1..=terms).rev() {
        let coefficient = Integer::from(&common / i) * if i % 2 == 1 { 1 } else { -1 };
        add_multiple(&mut sum, &coefficient, &powers[(i % block) as usize]);
        if i % block == 0 {
            sum = ring.multiply(&sum, &powers[block as usize], &modulus);
        }
    }
    let scale = inverse(&common_unit, &wanted) * Integer::from(e / &own);
    Ok(scaled(sum.into_iter().map(|coordinate| coordinate / &excess).collect(), &scale, &wanted))
}
