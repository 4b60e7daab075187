//! Roots of polynomials modulo a prime, and their lifts.

use super::polynomial::{derivative, divide, product, value};
use super::{inverse, modulo};
use rug::Integer;

/// Below this it is quicker to try every residue.
const SMALL: u64 = 1_000;

/// The distinct roots modulo p of a polynomial that is not 0 modulo p, in increasing order.
pub fn roots(polynomial: &[Integer], p: &Integer) -> Vec<Integer> {
    let polynomial = monic(polynomial.to_vec(), p);
    if let Some(p) = p.to_u64().filter(|&p| p < SMALL) {
        let small: Vec<u64> = polynomial.iter().map(Integer::to_u64_wrapping).collect();
        return (0..p).filter(|s| small.iter().fold(0, |sum, c| (sum * s + c) % p) == 0).map(Integer::from).collect();
    }
    // Cantor and Zassenhaus. The gcd with s^p − s has each root once. Then (s + shift)^((p−1)/2) − 1 splits it.
    let mut pending = vec![gcd_with_power(&polynomial, 0, p, 1, p)];
    let (mut roots, half, mut shift) = (Vec::new(), Integer::from(p >> 1), 0);
    while let Some(split) = pending.pop() {
        if split.len() == 2 {
            roots.push(modulo(-split[1].clone(), p));
        } else if split.len() > 2 {
            shift += 1;
            let part = gcd_with_power(&split, shift, &half, 0, p);
            pending.extend([monic(divide(split, &part).0, p), part]);
        }
    }
    roots.sort();
    roots
}

/// The gcd modulo p of a monic polynomial and (s + shift)^exponent − s^degree, for a degree of 0 or 1.
fn gcd_with_power(polynomial: &[Integer], shift: u64, exponent: &Integer, degree: usize, p: &Integer) -> Vec<Integer> {
    let reduce = |long| divide(long, polynomial).1.into_iter().map(|c| modulo(c, p)).collect::<Vec<_>>();
    let mut power = vec![Integer::from(1)];
    for bit in (0..exponent.significant_bits()).rev() {
        power = reduce(product(&power, &power));
        if exponent.get_bit(bit) {
            power = reduce(product(&power, &[Integer::from(1), Integer::from(shift)]));
        }
    }
    power.splice(0..0, [Integer::new(), Integer::new()]);
    let position = power.len() - 1 - degree;
    power[position] -= 1;
    let (mut left, mut right) = (polynomial.to_vec(), monic(power, p));
    while !right.is_empty() {
        let remainder = monic(divide(left, &right).1, p);
        (left, right) = (right, remainder);
    }
    left
}

/// The monic multiple modulo p. It is empty for 0.
fn monic(polynomial: Vec<Integer>, p: &Integer) -> Vec<Integer> {
    let reduced: Vec<_> = polynomial.into_iter().map(|c| modulo(c, p)).skip_while(|c| *c == 0).collect();
    let Some(scale) = reduced.first().map(|leading| inverse(leading, p)) else { return reduced };
    reduced.into_iter().map(|c| c * &scale % p).collect()
}

/// Lifts a simple root modulo p to the root modulo a power of p, by Hensel's lemma.
pub fn lift(polynomial: &[Integer], root: &Integer, p: &Integer, modulus: &Integer) -> Integer {
    let (slope, mut root, mut known) = (derivative(polynomial), root.clone(), p.clone());
    while known < *modulus {
        known = known.square().min(modulus.clone());
        let at = |g: &[Integer]| g.iter().fold(Integer::new(), |sum, c| (sum * &root + c) % &known);
        let step = at(polynomial) * inverse(&at(&slope), &known);
        root = modulo(root - step, &known);
    }
    root % modulus
}

/// Whether a root modulo p is simple.
pub fn is_simple(polynomial: &[Integer], root: &Integer, p: &Integer) -> bool {
    !value(&derivative(polynomial), root).is_divisible(p)
}
