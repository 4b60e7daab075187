//! Complex boxes, and the enclosure of the roots of a polynomial in them: step 2.

use super::interval::Interval;
use super::polynomial::derivative;
use crate::rejection::{Result, must};
use rug::Integer;

/// More steps than Newton's method needs from a fair start, at any precision.
const NEWTON_STEPS: usize = 40;

#[derive(Clone, Debug)]
pub struct Complex {
    pub re: Interval,
    pub im: Interval,
}

impl Complex {
    pub fn real(re: Interval) -> Self {
        Self { re, im: Interval::of(0) }
    }

    pub fn conjugate(&self) -> Self {
        Self { re: self.re.clone(), im: -&self.im }
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self { re: &self.re - &other.re, im: &self.im - &other.im }
    }

    pub fn times(&self, other: &Self) -> Self {
        Self { re: &self.re * &other.re - &self.im * &other.im, im: &self.re * &other.im + &self.im * &other.re }
    }

    pub fn over(&self, other: &Self) -> Self {
        let (above, below) = (self.times(&other.conjugate()), other.norm());
        Self { re: above.re / &below, im: above.im / below }
    }

    fn norm(&self) -> Interval {
        self.re.square() + self.im.square()
    }

    /// The absolute value, roughly.
    pub fn size(&self) -> Interval {
        Self { re: self.re.rough(), im: self.im.rough() }.norm().sqrt()
    }

    /// The logarithm of the absolute value.
    pub fn log_size(&self) -> Interval {
        self.norm().log().shifted(-1)
    }

    /// An argument, on a branch that is continuous on the box. Its slope there is at most 1/|z|.
    pub fn argument(&self) -> Interval {
        Interval::corner_argument(&self.re, &self.im).widened(&((self.re.width() + self.im.width()) / self.size()))
    }

    pub fn middle(&self, bits: u32) -> Self {
        Self { re: Interval::with_bits(bits, &self.re.middle()), im: Interval::with_bits(bits, &self.im.middle()) }
    }

    fn meets(&self, other: &Self) -> bool {
        self.re.meets(&other.re) && self.im.meets(&other.im)
    }

    pub fn value_of(&self, polynomial: &[Integer]) -> Self {
        polynomial.iter().fold(Self::real(Interval::of(0)), |value, coefficient| {
            let Self { re, im } = value.times(self);
            Self { re: re + Interval::with_bits(self.re.bits(), coefficient), im }
        })
    }
}

/// A box that holds exactly one root of a polynomial.
#[derive(Clone, Debug)]
pub struct Isolated {
    enclosure: Complex,
    pub is_real: bool,
}

impl Isolated {
    /// Encloses all roots, from approximations to those that are not below the axis.
    pub fn all(polynomial: &[Integer], starts: &[Complex], bits: u32) -> Result<Vec<Self>> {
        let count: usize = starts.iter().map(|start| if start.im.may_be_zero() { 1 } else { 2 }).sum();
        must!(count + 1 == polynomial.len(), "the roots and their conjugates are not as many as the degree");
        let mut roots: Vec<Self> = Vec::new();
        for start in starts {
            let (enclosure, is_real) = (newton(polynomial, start, bits), start.im.may_be_zero());
            // A box on or above the axis that misses another such box also misses its mirror image.
            let side = if is_real { enclosure.im.middle().is_zero() } else { enclosure.im.is_positive() };
            let apart = roots.iter().all(|other| !other.enclosure.meets(&enclosure));
            must!(side && apart, Precision: "root {} is not isolated", roots.len());
            roots.push(Self { enclosure, is_real });
        }
        Ok(roots)
    }

    /// The same root at a greater precision.
    pub fn refined(&self, polynomial: &[Integer], bits: u32) -> Result<Self> {
        let enclosure = newton(polynomial, &self.enclosure, bits);
        let inside = enclosure.re.lies_in(&self.enclosure.re) && enclosure.im.lies_in(&self.enclosure.im);
        must!(inside, Precision: "a root cannot be refined");
        Ok(Self { enclosure, is_real: self.is_real })
    }

    pub fn value(&self) -> Complex {
        if self.is_real { Complex::real(self.enclosure.re.clone()) } else { self.enclosure.clone() }
    }
}

/// A box that holds a root. It has twice the radius that is needed, so that a finer box fits in it.
fn newton(polynomial: &[Integer], start: &Complex, bits: u32) -> Complex {
    let slope = derivative(polynomial);
    let mut z = start.middle(bits);
    for _ in 0..NEWTON_STEPS {
        let step = z.value_of(polynomial).over(&z.value_of(&slope));
        if step.size().may_be_zero() || step.size().is_at_most(&z.size().shifted(2 - bits as i32)) {
            break;
        }
        z = z.minus(&step).middle(bits);
    }
    let radius = Interval::of(2 * slope.len()) * z.value_of(polynomial).size() / z.value_of(&slope).size();
    Complex { re: z.re.widened(&radius), im: z.im.widened(&radius) }
}
