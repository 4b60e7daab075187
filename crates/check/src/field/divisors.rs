//! Places, and the division of elements by them: step 5.

use super::ring::{Element, Ring, reduced, scaled};
use crate::arithmetic::{inverse, order, prime_power};
use crate::limits;
use crate::rejection::{Result, echo, invalid, must};
use rug::Integer;
use rug::ops::Pow;

/// An element π whose norm is p^degree·u, with u prime to p.
pub struct Place {
    pub uniformizer: Element,
    /// The norm divided by π.
    adjugate: Element,
    degree: u32,
    cofactor: Integer,
    /// The index of its generator among the products of the group, and h_π.
    pub generator: Option<(usize, Integer)>,
    /// Its index in the file.
    pub index: usize,
}

impl Place {
    pub fn new(ring: &Ring, p: &Integer, uniformizer: Element, index: usize) -> Result<Self> {
        let (norm, adjugate) = ring.adjugate(&uniformizer).ok_or_else(|| invalid("its norm is 0"))?;
        let (cofactor, degree) = norm.remove_factor(p);
        must!(degree > 0, "its norm is prime to {}", echo(p));
        Ok(Self { uniformizer, adjugate, degree, cofactor, generator: None, index })
    }
}

/// The places of one ring at one prime.
#[derive(Clone, Copy)]
pub struct Places<'a> {
    pub ring: &'a Ring,
    pub p: &'a Integer,
    pub list: &'a [Place],
}

impl Places<'_> {
    /// The divisor of an element with this norm, which is not 0.
    pub fn divisor(&self, element: &[Integer], norm: &Integer) -> Result<Vec<u32>> {
        // Each division costs as many digits as it takes from the order of the norm.
        let mut left = order(norm, self.p);
        must!(left <= limits::DIVISIONS, Limit: "a norm with the order {left} at {}", echo(self.p));
        let modulus = prime_power(self.p, left.into())?;
        let (mut rest, mut divisor) = (element.to_vec(), vec![0; self.list.len()]);
        for (place, count) in self.list.iter().zip(&mut divisor) {
            while left >= place.degree {
                let Some(quotient) = self.divide(&rest, place, &modulus) else { break };
                (rest, left, *count) = (quotient, left - place.degree, *count + 1);
            }
        }
        must!(left == 0, "the places at {} do not divide an element down to a unit", echo(self.p));
        Ok(divisor)
    }

    /// The element divided by ∏π^e, modulo a power of p.
    pub fn quotient(&self, element: &[Integer], divisor: &[u32], modulus: &Integer) -> Result<Element> {
        let lost: u32 = self.list.iter().zip(divisor).map(|(place, count)| place.degree * count).sum();
        let wide = self.p.clone().pow(lost) * modulus;
        let (mut rest, mut cofactors) = (element.to_vec(), Integer::from(1));
        for (place, &count) in self.list.iter().zip(divisor) {
            for _ in 0..count {
                rest = self.divide(&rest, place, &wide).ok_or_else(|| invalid("a quotient is not in the ring"))?;
                cofactors = cofactors * &place.cofactor % modulus;
            }
        }
        Ok(if lost == 0 { reduced(rest, modulus) } else { scaled(rest, &inverse(&cofactors, modulus), modulus) })
    }

    /// The element divided by π, times the cofactor of π. It is `None` if p is in a denominator.
    fn divide(&self, element: &[Integer], place: &Place, modulus: &Integer) -> Option<Element> {
        let power = self.p.clone().pow(place.degree);
        let product = self.ring.multiply(element, &place.adjugate, modulus);
        product.into_iter().map(|c| c.is_divisible(&power).then(|| c.div_exact(&power))).collect()
    }
}
