//! Polynomials and binary forms over Z, as lists of coefficients with the leading one first.

use rug::Integer;

pub fn value(polynomial: &[Integer], x: &Integer) -> Integer {
    polynomial.iter().fold(Integer::new(), |value, coefficient| value * x + coefficient)
}

pub fn form_value(form: &[Integer], x: &Integer, y: &Integer) -> Integer {
    let (mut value, mut power) = (form[0].clone(), Integer::from(1));
    for coefficient in &form[1..] {
        power *= y;
        value *= x;
        value += coefficient * &power;
    }
    value
}

pub fn derivative(polynomial: &[Integer]) -> Vec<Integer> {
    let degrees = (1..polynomial.len() as u64).rev();
    polynomial.iter().zip(degrees).map(|(coefficient, degree)| Integer::from(coefficient * degree)).collect()
}

pub fn product(left: &[Integer], right: &[Integer]) -> Vec<Integer> {
    let mut product = vec![Integer::new(); (left.len() + right.len()).saturating_sub(1)];
    for (i, a) in left.iter().enumerate().filter(|(_, a)| **a != 0) {
        for (j, b) in right.iter().enumerate() {
            product[i + j] += a * b;
        }
    }
    product
}

/// The quotient and the remainder by a monic polynomial.
pub fn divide(mut polynomial: Vec<Integer>, monic: &[Integer]) -> (Vec<Integer>, Vec<Integer>) {
    let steps = (polynomial.len() + 1).saturating_sub(monic.len());
    for i in 0..steps {
        let (done, rest) = polynomial.split_at_mut(i + 1);
        for (entry, coefficient) in rest.iter_mut().zip(&monic[1..]) {
            *entry -= &done[i] * coefficient;
        }
    }
    let remainder = polynomial.split_off(steps);
    (polynomial, remainder)
}

pub fn content(polynomial: &[Integer]) -> Integer {
    polynomial.iter().fold(Integer::new(), Integer::gcd)
}

/// The polynomial g(start + step·s) in s.
pub fn substitute(polynomial: &[Integer], start: &Integer, step: &Integer) -> Vec<Integer> {
    let line = [step.clone(), start.clone()];
    let mut result = vec![polynomial[0].clone()];
    for (degree, coefficient) in polynomial.iter().enumerate().skip(1) {
        result = product(&result, &line);
        result[degree] += coefficient;
    }
    result
}
