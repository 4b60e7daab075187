//! An equation in plain words.

use super::equation::{Equation, Right};
use rug::Integer;

/// The equation as it was understood, with the ranges of its unknowns.
pub fn describe(equation: &Equation) -> String {
    let sign = |both_signs: &bool| if *both_signs { "±" } else { "" };
    match equation {
        Equation::Thue { form, values, both_signs, .. } => {
            let (left, sign, low, high) = (polynomial(form, true), sign(both_signs), values.start(), values.end());
            if low == high {
                let value = if *both_signs { low.clone().abs() } else { low.clone() };
                format!("{left} = {sign}{value} in integers x, y")
            } else {
                format!("{left} = {sign}M in integers x, y, for each M from {low} to {high}")
            }
        }
        Equation::ThueMahler { form, right, both_signs } => {
            let constant = if *both_signs { right.constant.clone().abs() } else { right.constant.clone() };
            let right = powers(&Right { constant, bases: right.bases.clone() }, "coprime integers x, y", None);
            format!("{} = {}{right}", polynomial(form, true), sign(both_signs))
        }
        Equation::Polynomial { polynomial: f, right } => {
            format!("{} = {}", polynomial(f, false), powers(right, "an integer x", None))
        }
        Equation::Binomial { left, right } => {
            let terms = [(&left.a, format!("x^{}", left.degree)), (&left.b, format!("{}^k", bracketed(&left.base)))];
            format!("{} = {}", sum(terms.into_iter()), powers(right, "an integer x", Some("k")))
        }
        Equation::Goormaghtigh { n, x, all } => format!(
            "1 + x + ... + x^(m-1) = 1 + y + ... + y^(n-1) for n = {n}, in integers x, y, m with m >= 0, \
             {} <= x <= {} and |x| >= 2{}",
            x.start(),
            x.end(),
            if *all { "" } else { ", y > x and m > n" }
        ),
        Equation::SUnit { a, b, primes } => {
            let primes = primes.iter().map(Integer::to_string).collect::<Vec<_>>().join(", ");
            format!(
                "a*x + b*y = 1 for a = {a} and b = {b}, in rational numbers x, y with no prime outside {{{primes}}}"
            )
        }
    }
}

fn bracketed(base: &Integer) -> String {
    if *base < 0 { format!("({base})") } else { base.to_string() }
}

fn powers(right: &Right, unknowns: &str, left_exponent: Option<&str>) -> String {
    let names: Vec<String> = (1..=right.bases.len()).map(|j| format!("z{j}")).collect();
    let powers: Vec<_> = right.bases.iter().zip(&names).map(|(base, z)| format!("{}^{z}", bracketed(base))).collect();
    let side = sum([(&right.constant, powers.join("*"))].into_iter());
    let names: Vec<&str> = left_exponent.into_iter().chain(names.iter().map(String::as_str)).collect();
    let exponents = if names.is_empty() { String::new() } else { format!(", with integers {} >= 0", names.join(", ")) };
    format!("{side} in {unknowns}{exponents}")
}

fn polynomial(coefficients: &[Integer], is_form: bool) -> String {
    let power = |name: &str, exponent: usize| match exponent {
        0 => None,
        1 => Some(name.to_string()),
        _ => Some(format!("{name}^{exponent}")),
    };
    sum(coefficients.iter().enumerate().map(|(i, coefficient)| {
        let factors = [power("x", coefficients.len() - 1 - i), power("y", if is_form { i } else { 0 })];
        (coefficient, factors.into_iter().flatten().collect::<Vec<_>>().join("*"))
    }))
}

fn sum<'a>(terms: impl Iterator<Item = (&'a Integer, String)>) -> String {
    let mut text = String::new();
    for (coefficient, monomial) in terms.filter(|term| *term.0 != 0) {
        text += [["", "-"], [" + ", " - "]][usize::from(!text.is_empty())][usize::from(*coefficient < 0)];
        text += &match coefficient.clone().abs() {
            size if monomial.is_empty() => size.to_string(),
            size if size == 1 => monomial,
            size => format!("{size}*{monomial}"),
        };
    }
    text
}
