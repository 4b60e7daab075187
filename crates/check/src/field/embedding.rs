//! The values of elements at one root of T: step 2.

use super::ring::Ring;
use crate::arithmetic::complex::{Complex, Isolated};
use crate::arithmetic::interval::Interval;
use crate::format::Int;
use crate::limits;
use crate::rejection::{Result, must};
use rug::Integer;

pub struct Embedding {
    pub root: Isolated,
    basis: Vec<Complex>,
}

impl Embedding {
    /// One for each listed root.
    pub fn all(ring: &Ring, point: u32, roots: &[[Int; 2]], bits: u32) -> Result<Vec<Self>> {
        must!(point <= limits::PRECISION, Limit: "`point`");
        must!(roots.len() <= ring.degree(), "there are more roots than the degree");
        must!(roots.iter().all(|[_, im]| im.0 >= 0), "a root is below the axis");
        let part = |scaled: &Int| Interval::with_bits(bits, &scaled.0).shifted(-(point as i32));
        let starts: Vec<_> = roots.iter().map(|[re, im]| Complex { re: part(re), im: part(im) }).collect();
        Ok(Isolated::all(&ring.polynomial, &starts, bits)?
            .into_iter()
            .map(|root| Self::new(ring, root, bits))
            .collect())
    }

    fn new(ring: &Ring, root: Isolated, bits: u32) -> Self {
        let (theta, denominator) = (root.value(), Interval::with_bits(bits, &ring.denominator));
        let mut powers = vec![Complex::real(Interval::with_bits(bits, 1) / denominator)];
        for _ in 1..ring.degree() {
            powers.insert(0, powers[0].times(&theta));
        }
        Self { root, basis: ring.basis.iter().map(|row| combination(&powers, row)).collect() }
    }

    pub fn refined(&self, ring: &Ring, bits: u32) -> Result<Self> {
        Ok(Self::new(ring, self.root.refined(&ring.polynomial, bits)?, bits))
    }

    pub fn value(&self, element: &[Integer]) -> Complex {
        combination(&self.basis, element)
    }
}

fn combination(values: &[Complex], coefficients: &[Integer]) -> Complex {
    let terms = || values.iter().zip(coefficients).filter(|(_, c)| **c != 0);
    Complex { re: terms().map(|(v, c)| v.re.times(c)).sum(), im: terms().map(|(v, c)| v.im.times(c)).sum() }
}
