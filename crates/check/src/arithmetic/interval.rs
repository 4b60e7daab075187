//! Real intervals, rounded outwards.
//!
//! An interval has two finite ends, or is the whole line. An operation that is not defined on all of its operands gives
//! the whole line, from which no bound can be taken.

use crate::rejection::{Cause, Rejection, Result};
use rug::float::{Constant, Round, Special};
use rug::ops::AssignRound;
use rug::{Float, Integer};
use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The bits that are enough for a size.
pub const ROUGH: u32 = 64;

#[derive(Clone, Debug)]
pub struct Interval {
    low: Float,
    high: Float,
}

/// What MPFR can round in either direction.
pub trait Real: Sized {
    fn rounded(self, bits: u32, round: Round) -> Float;
}

impl<T> Real for T
where
    Float: AssignRound<T, Round = Round, Ordering = Ordering>,
{
    fn rounded(self, bits: u32, round: Round) -> Float {
        Float::with_val_round(bits, self, round).0
    }
}

impl Interval {
    fn between(bits: u32, low: impl Real, high: impl Real) -> Self {
        let (low, high) = (low.rounded(bits, Round::Down), high.rounded(bits, Round::Up));
        if low.is_finite() && high.is_finite() { Self { low, high } } else { Self::whole() }
    }

    fn whole() -> Self {
        Self { low: Float::with_val(ROUGH, Special::NegInfinity), high: Float::with_val(ROUGH, Special::Infinity) }
    }

    /// Encloses a real number that has been rounded down.
    fn just_above(low: Float) -> Self {
        let mut high = low.clone();
        high.next_up();
        Self::between(low.prec(), low, high)
    }

    pub fn with_bits(bits: u32, value: impl Real + Copy) -> Self {
        Self::between(bits, value, value)
    }

    pub fn of(value: impl Real + Copy) -> Self {
        Self::with_bits(ROUGH, value)
    }

    pub fn count(value: usize) -> Self {
        Self::of(value)
    }

    pub fn pi(bits: u32) -> Self {
        Self::with_bits(bits, Constant::Pi)
    }

    pub fn log_2() -> Self {
        Self::of(Constant::Log2)
    }

    pub fn bits(&self) -> u32 {
        self.low.prec()
    }

    pub fn rough(&self) -> Self {
        Self::between(ROUGH, &self.low, &self.high)
    }

    pub fn middle(&self) -> Float {
        Float::with_val(self.bits(), &self.low + &self.high) >> 1
    }

    pub fn width(&self) -> Self {
        Self::between(ROUGH, &self.high - &self.low, &self.high - &self.low)
    }

    pub fn is_positive(&self) -> bool {
        self.low > 0
    }

    pub fn may_be_zero(&self) -> bool {
        self.low <= 0 && self.high >= 0
    }

    pub fn is_at_most(&self, other: &Self) -> bool {
        self.high <= other.low
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.low <= other.high && other.low <= self.high
    }

    pub fn lies_in(&self, other: &Self) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    /// The floor of the upper end.
    pub fn floor_above(&self) -> Result<Integer> {
        to_integer(&self.high, Round::Down)
    }

    /// An integer that is at least the number.
    pub fn integer_above(&self) -> Result<Integer> {
        to_integer(&self.high, Round::Up)
    }

    /// An integer within 1 of the number, if the interval is narrow enough to give one.
    pub fn integer_near(&self) -> Option<Integer> {
        let near = self.middle().to_integer()?;
        (self.low >= Integer::from(&near - 1) && self.high <= Integer::from(&near + 1)).then_some(near)
    }

    /// All numbers between those of the two intervals.
    pub fn hull(&self, other: &Self) -> Self {
        Self::between(self.bits().max(other.bits()), self.low.min_ref(&other.low), self.high.max_ref(&other.high))
    }

    /// All numbers within the size of `radius`.
    pub fn widened(&self, radius: &Self) -> Self {
        self + radius.hull(&-radius)
    }

    pub fn max(self, other: Self) -> Self {
        Self::between(self.bits().max(other.bits()), self.low.max_ref(&other.low), self.high.max_ref(&other.high))
    }

    pub fn min(self, other: Self) -> Self {
        -(-self).max(-other)
    }

    pub fn abs(&self) -> Self {
        self.clone().max(-self).max(Self::of(0))
    }

    pub fn times(&self, factor: &Integer) -> Self {
        let (first, second) = if *factor < 0 { (&self.high, &self.low) } else { (&self.low, &self.high) };
        Self::between(self.bits(), first * factor, second * factor)
    }

    /// The product with a power of 2.
    pub fn shifted(&self, exponent: i32) -> Self {
        Self::between(self.bits(), &self.low << exponent, &self.high << exponent)
    }

    pub fn square(&self) -> Self {
        let size = self.abs();
        &size * &size
    }

    pub fn sqrt(&self) -> Self {
        Self::between(self.bits(), self.low.sqrt_ref(), self.high.sqrt_ref())
    }

    pub fn pow(&self, exponent: usize) -> Self {
        (0..exponent).fold(Self::of(1), |power, _| power * self)
    }

    pub fn exp(&self) -> Self {
        Self::between(self.bits(), self.low.exp_ref(), self.high.exp_ref())
    }

    /// The logarithm, from one evaluation: log b ≤ log a + (b − a)/a.
    pub fn log(&self) -> Self {
        let at_low = Self::just_above(self.low.ln_ref().rounded(self.bits(), Round::Down));
        at_low + Self::of(0).hull(&(self.width() / Self::of(&self.low)))
    }

    /// An argument of the corner of a box that has the lower ends of both its sides.
    pub(super) fn corner_argument(real: &Self, imaginary: &Self) -> Self {
        let bits = real.bits().max(imaginary.bits());
        Self::just_above(imaginary.low.atan2_ref(&real.low).rounded(bits, Round::Down))
    }

    fn sum(&self, other: &Self) -> Self {
        Self::between(self.bits().max(other.bits()), &self.low + &other.low, &self.high + &other.high)
    }

    fn difference(&self, other: &Self) -> Self {
        Self::between(self.bits().max(other.bits()), &self.low - &other.high, &self.high - &other.low)
    }

    fn product(&self, other: &Self) -> Self {
        let bits = self.bits().max(other.bits());
        let (a, b, c, d) = (&self.low, &self.high, &other.low, &other.high);
        if *a >= 0 {
            Self::between(bits, if *c >= 0 { a } else { b } * c, if *d >= 0 { b } else { a } * d)
        } else if *b <= 0 {
            Self::between(bits, if *d >= 0 { a } else { b } * d, if *c >= 0 { b } else { a } * c)
        } else {
            Self::between(bits, a * d, a * c).hull(&Self::between(bits, b * c, b * d))
        }
    }

    fn quotient(&self, other: &Self) -> Self {
        if other.may_be_zero() {
            return Self::whole();
        }
        self.product(&Self::between(self.bits().max(other.bits()), other.high.recip_ref(), other.low.recip_ref()))
    }
}

fn to_integer(end: &Float, round: Round) -> Result<Integer> {
    let integer = end.to_integer_round(round).map(|(integer, _)| integer);
    integer.ok_or_else(|| Rejection::new(Cause::Precision, "a bound is infinite"))
}

macro_rules! operator {
    ($name:ident, $method:ident, $by:ident) => {
        operator!($name, $method, $by, Interval, Interval);
        operator!($name, $method, $by, Interval, &Interval);
        operator!($name, $method, $by, &Interval, Interval);
        operator!($name, $method, $by, &Interval, &Interval);
    };
    ($name:ident, $method:ident, $by:ident, $left:ty, $right:ty) => {
        impl $name<$right> for $left {
            type Output = Interval;
            fn $method(self, other: $right) -> Interval {
                Interval::$by(&self, &other)
            }
        }
    };
}
operator!(Add, add, sum);
operator!(Sub, sub, difference);
operator!(Mul, mul, product);
operator!(Div, div, quotient);

impl Neg for Interval {
    type Output = Interval;
    fn neg(self) -> Interval {
        Interval { low: -self.high, high: -self.low }
    }
}

impl Neg for &Interval {
    type Output = Interval;
    fn neg(self) -> Interval {
        -self.clone()
    }
}

impl std::iter::Sum for Interval {
    fn sum<I: Iterator<Item = Interval>>(terms: I) -> Interval {
        terms.fold(Interval::of(0), |sum, term| sum + term)
    }
}

/// The logarithm of the size of an integer.
pub fn log_of(number: &Integer) -> Interval {
    Interval::of(number).abs().log()
}
