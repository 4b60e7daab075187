//! The kinds of equation, and the substitution of a solution: step 1.

use crate::arithmetic::polynomial::{form_value, value};
use crate::arithmetic::{part_prime_to, power};
use crate::rejection::{Result, must};
use rug::{Integer, Rational};
use std::ops::RangeInclusive;

/// The values of the unknowns, in the order that each kind of [`Equation`] names.
pub type Solution = Vec<Rational>;

/// A right side C·∏Dⱼ^zⱼ.
#[derive(Clone, Debug)]
pub struct Right {
    pub constant: Integer,
    pub bases: Vec<Integer>,
}

impl Right {
    pub fn new(constant: Integer, bases: Vec<Integer>) -> Result<Self> {
        must!(constant != 0, "the right side is 0");
        for (j, base) in bases.iter().enumerate() {
            must!(*base.as_abs() >= 2, "a base on the right is 0 or ±1");
            let coprime = bases[..j].iter().all(|other| other.clone().gcd(base) == 1);
            must!(coprime, "the bases on the right are not coprime");
        }
        Ok(Self { constant, bases })
    }

    pub fn product_of_bases(&self) -> Integer {
        self.bases.iter().product()
    }

    /// The exponents at which the right side has a value, or with both signs its size.
    pub fn exponents(&self, value: Integer, both_signs: bool) -> Option<Vec<Integer>> {
        if value == 0 || !value.is_divisible(&self.constant) {
            return None;
        }
        let (mut rest, mut exponents) = (value.div_exact(&self.constant), Vec::new());
        for base in &self.bases {
            let exponent = rest.remove_factor_mut(&base.as_abs());
            rest *= if *base < 0 && exponent % 2 == 1 { -1 } else { 1 };
            exponents.push(exponent.into());
        }
        (rest == 1 || both_signs && rest == -1).then_some(exponents)
    }
}

/// The left side a·xᵈ + b·Bᵏ.
#[derive(Clone, Debug)]
pub struct Binomial {
    pub a: Integer,
    pub degree: usize,
    pub b: Integer,
    pub base: Integer,
}

impl Binomial {
    /// The coefficients of the polynomial in x for one k ≥ 0.
    pub fn at(&self, k: &Integer) -> Result<Vec<Integer>> {
        let mut polynomial = vec![Integer::new(); self.degree + 1];
        polynomial[0] = self.a.clone();
        polynomial[self.degree] = power(&(&self.base).into(), k)?.into_numer_denom().0 * &self.b;
        Ok(polynomial)
    }
}

#[derive(Clone, Debug)]
pub enum Equation {
    /// In x, y, and if `shows_value`, the value of the form.
    Thue { form: Vec<Integer>, values: RangeInclusive<Integer>, both_signs: bool, shows_value: bool },
    /// In x, y and the exponents.
    ThueMahler { form: Vec<Integer>, right: Right, both_signs: bool },
    /// In x and the exponents.
    Polynomial { polynomial: Vec<Integer>, right: Right },
    /// In x, k and the exponents.
    Binomial { left: Binomial, right: Right },
    /// In x, y, m and n.
    Goormaghtigh { n: usize, x: RangeInclusive<Integer>, all: bool },
    /// In x and y.
    SUnit { a: Rational, b: Rational, primes: Vec<Integer> },
}

impl Equation {
    pub fn binomial(left: Binomial, right: Right) -> Result<Self> {
        must!(left.degree >= 2 && *left.base.as_abs() >= 2, "a*x^d + b*B^k needs d >= 2 and |B| >= 2");
        let has_own_prime = part_prime_to(&left.base, &right.product_of_bases()) != 1;
        let differs = |base: &Integer| {
            let shared = left.base.clone().abs() / part_prime_to(&left.base, base);
            !are_powers_of_one_number(shared, base.clone().abs())
        };
        must!(has_own_prime || right.bases.iter().any(differs), "a power of B is among the powers on the right");
        Ok(Self::Binomial { left, right })
    }

    /// Substitutes values for the unknowns.
    pub fn holds(&self, solution: &[Rational]) -> Result<bool> {
        let whole: Vec<Integer> = solution.iter().filter(|v| *v.denom() == 1).map(|v| v.numer().clone()).collect();
        Ok(match (self, &whole[..]) {
            (Self::SUnit { a, b, primes }, _) => {
                let all = primes.iter().product();
                let is_unit = |v: &Rational| *v != 0 && part_prime_to(&(v.numer().clone() * v.denom()), &all) == 1;
                matches!(solution, [x, y] if is_unit(x) && is_unit(y) && a.clone() * x + b.clone() * y == 1)
            }
            _ if whole.len() != solution.len() => false,
            (Self::Thue { form, values, both_signs, .. }, [x, y, shown @ ..]) => {
                let value = form_value(form, x, y);
                shown.iter().all(|shown| *shown == value)
                    && (values.contains(&value) || *both_signs && values.contains(&-value))
            }
            (Self::ThueMahler { form, right, both_signs }, [x, y, z @ ..]) => {
                x.clone().gcd(y) == 1 && right.exponents(form_value(form, x, y), *both_signs).as_deref() == Some(z)
            }
            (Self::Polynomial { polynomial, right }, [x, z @ ..]) => {
                right.exponents(value(polynomial, x), false).as_deref() == Some(z)
            }
            (Self::Binomial { left, right }, [x, k, z @ ..]) => {
                *k >= 0 && right.exponents(value(&left.at(k)?, x), false).as_deref() == Some(z)
            }
            (Self::Goormaghtigh { n, x: range, all }, [x, y, m, shown]) => {
                let allowed = shown == n && range.contains(x) && *x.as_abs() >= 2 && (*all || y > x && m > n);
                allowed && {
                    let (polynomial, right) = goormaghtigh(*n, x);
                    right.exponents(value(&polynomial, y), false) == Some(vec![m.clone()])
                }
            }
            _ => false,
        })
    }
}

/// Goormaghtigh's equation for one x, as (x − 1)·(yⁿ⁻¹ + … + y) + x = xᵐ.
pub fn goormaghtigh(n: usize, x: &Integer) -> (Vec<Integer>, Right) {
    let mut polynomial = vec![Integer::from(x - 1); n];
    polynomial[n - 1] += 1;
    (polynomial, Right { constant: 1.into(), bases: vec![x.clone()] })
}

/// Euclid's algorithm on the exponents of two positive integers.
fn are_powers_of_one_number(mut a: Integer, mut b: Integer) -> bool {
    while a != 1 && b != 1 {
        if a.remove_factor_mut(&b) == 0 && b.remove_factor_mut(&a) == 0 {
            return false;
        }
    }
    true
}
