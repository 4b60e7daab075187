//! Reads expressions, and multiplies them out: step 1.

use crate::arithmetic::{bits, power};
use crate::format::decimal;
use crate::limits;
use crate::rejection::{Result, echo, invalid, must};
use rug::{Integer, Rational};
use std::collections::BTreeMap;

/// The product of u^degree·base^u over the unknowns u.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial {
    pub degrees: Vec<usize>,
    /// None is 0.
    pub bases: Vec<Rational>,
}

impl Monomial {
    fn one(unknowns: usize) -> Self {
        Self { degrees: vec![0; unknowns], bases: vec![Rational::from(1); unknowns] }
    }

    pub fn degree(&self) -> usize {
        self.degrees.iter().sum()
    }

    /// The unknowns that are in an exponent.
    pub fn exponents(&self) -> Vec<usize> {
        (0..self.bases.len()).filter(|&i| self.bases[i] != 1).collect()
    }

    pub fn is_one(&self) -> bool {
        self.degree() == 0 && self.exponents().is_empty()
    }
}

/// Monomials with coefficients that are not 0.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sum(pub BTreeMap<Monomial, Rational>);

impl Sum {
    pub fn value(&self, unknowns: &[Integer]) -> Result<Rational> {
        let mut sum = Rational::new();
        for (monomial, coefficient) in &self.0 {
            let mut term = coefficient.clone();
            for ((unknown, &degree), base) in unknowns.iter().zip(&monomial.degrees).zip(&monomial.bases) {
                term *= power(&unknown.into(), &degree.into())?;
                if *base != 1 {
                    term *= power(base, unknown)?;
                }
            }
            sum += term;
            must!(u64::from(sum.denom().significant_bits()) <= limits::NUMBER_BITS, Limit: "a denominator");
        }
        Ok(sum)
    }

    fn constant(&self) -> Option<Integer> {
        let whole = self.0.iter().all(|(monomial, coefficient)| monomial.is_one() && *coefficient.denom() == 1);
        whole.then(|| self.0.values().map(Rational::numer).sum())
    }
}

pub struct Parser<'a> {
    rest: &'a str,
    unknowns: &'a [String],
    nesting: usize,
    work: u64,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, unknowns: &'a [String]) -> Self {
        Self { rest: text, unknowns, nesting: 0, work: 0 }
    }

    /// Reads a text that is one expression.
    pub fn read(text: &'a str, unknowns: &'a [String]) -> Result<Sum> {
        let mut parser = Self::new(text, unknowns);
        let sum = parser.sum()?;
        parser.end()?;
        Ok(sum)
    }

    /// Passes a symbol, if it is next.
    pub fn take(&mut self, symbol: &str) -> bool {
        self.rest = self.rest.trim_start_matches(' ');
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest).is_some()
    }

    pub fn expect(&mut self, symbol: &str) -> Result<()> {
        must!(self.take(symbol), "`{symbol}` is expected at \"{}\"", echo(self.rest));
        Ok(())
    }

    pub fn end(&self) -> Result<()> {
        must!(self.rest.trim_start_matches(' ').is_empty(), "the text cannot be read from \"{}\"", echo(self.rest));
        Ok(())
    }

    fn word(&mut self) -> &'a str {
        let text = self.rest.trim_start_matches(' ');
        let word;
        (word, self.rest) = text.split_at(text.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(text.len()));
        word
    }

    pub fn unknown(&mut self) -> Result<usize> {
        let name = self.word();
        must!(!name.is_empty(), "a number or an unknown is expected at \"{}\"", echo(self.rest));
        let position = self.unknowns.iter().position(|unknown| unknown == name);
        position.ok_or_else(|| invalid(format!("`{}` is not an unknown", echo(name))))
    }

    pub fn sum(&mut self) -> Result<Sum> {
        let mut sum = self.product()?;
        while let Some(sign) = ["+", "-"].into_iter().find(|sign| self.take(sign)) {
            let next = self.product()?;
            sum = self.combine(sum, if sign == "+" { 1 } else { -1 }, next)?;
        }
        Ok(sum)
    }

    pub fn product(&mut self) -> Result<Sum> {
        let mut product = self.signed()?;
        while let Some(operator) = ["*", "/"].into_iter().find(|operator| self.take(operator)) {
            let next = self.signed()?;
            let next = if operator == "*" { next } else { self.whole_power(&next, &Integer::from(-1))? };
            product = self.multiply(&product, &next)?;
        }
        Ok(product)
    }

    fn signed(&mut self) -> Result<Sum> {
        self.nesting += 1;
        must!(self.nesting <= limits::NESTING, Limit: "the nesting of an expression");
        let sum = if let Some(sign) = ["+", "-"].into_iter().find(|sign| self.take(sign)) {
            let inner = self.signed()?;
            self.combine(Sum::default(), if sign == "+" { 1 } else { -1 }, inner)?
        } else {
            let base = self.atom()?;
            if self.take("^") { self.raise(&base)? } else { base }
        };
        self.nesting -= 1;
        Ok(sum)
    }

    fn atom(&mut self) -> Result<Sum> {
        if self.take("(") {
            let sum = self.sum()?;
            return self.expect(")").map(|()| sum);
        }
        let mut monomial = Monomial::one(self.unknowns.len());
        if self.rest.starts_with(|c: char| c.is_ascii_digit()) {
            let number = decimal(self.word())?;
            return self.term(monomial, number.into());
        }
        monomial.degrees[self.unknown()?] = 1;
        self.term(monomial, 1.into())
    }

    /// Reads an exponent, and raises the base to it.
    fn raise(&mut self, base: &Sum) -> Result<Sum> {
        let exponent = self.signed()?;
        if let Some(whole) = exponent.constant() {
            return self.whole_power(base, &whole);
        }
        let base = base.constant().filter(|base| *base != 0).map(Rational::from);
        let base = base.ok_or_else(|| invalid("an unknown exponent needs a base that is an integer other than 0"))?;
        let (mut monomial, mut coefficient) = (Monomial::one(self.unknowns.len()), Rational::from(1));
        for (term, multiple) in &exponent.0 {
            let linear = term.degree() <= 1 && term.exponents().is_empty() && *multiple.denom() == 1;
            must!(linear, "an exponent is not linear with whole coefficients");
            let unknown = term.degrees.iter().position(|&degree| degree == 1);
            *unknown.map_or(&mut coefficient, |i| &mut monomial.bases[i]) = power(&base, multiple.numer())?;
        }
        self.term(monomial, coefficient)
    }

    fn whole_power(&mut self, base: &Sum, exponent: &Integer) -> Result<Sum> {
        if let Some((monomial, coefficient)) =
            base.0.first_key_value().filter(|t| base.0.len() == 1 && t.0.degree() == 0)
        {
            let bases = monomial.bases.iter().map(|base| power(base, exponent)).collect::<Result<_>>()?;
            return self.term(Monomial { degrees: monomial.degrees.clone(), bases }, power(coefficient, exponent)?);
        }
        must!(*exponent >= 0, "there is a division by an expression that may be 0");
        must!(*exponent <= limits::DEGREE, Limit: "the exponent {}", echo(exponent));
        let one = self.term(Monomial::one(self.unknowns.len()), 1.into())?;
        (0..exponent.to_u32_wrapping()).try_fold(one, |power, _| self.multiply(&power, base))
    }

    fn multiply(&mut self, left: &Sum, right: &Sum) -> Result<Sum> {
        let mut product = Sum::default();
        for (a, first) in &left.0 {
            for (b, second) in &right.0 {
                let degrees = a.degrees.iter().zip(&b.degrees).map(|(a, b)| a + b).collect();
                let bases = a.bases.iter().zip(&b.bases).map(|(a, b)| Rational::from(a * b)).collect();
                self.add(&mut product, Monomial { degrees, bases }, Rational::from(first * second))?;
            }
        }
        Ok(product)
    }

    /// `left + sign·right`.
    pub fn combine(&mut self, mut left: Sum, sign: i32, right: Sum) -> Result<Sum> {
        for (monomial, coefficient) in right.0 {
            self.add(&mut left, monomial, coefficient * sign)?;
        }
        Ok(left)
    }

    fn term(&mut self, monomial: Monomial, coefficient: Rational) -> Result<Sum> {
        let mut sum = Sum::default();
        self.add(&mut sum, monomial, coefficient).map(|()| sum)
    }

    /// Every term is made here, so this is where the limits apply.
    fn add(&mut self, sum: &mut Sum, monomial: Monomial, coefficient: Rational) -> Result<()> {
        let coefficient = coefficient + sum.0.remove(&monomial).unwrap_or_default();
        for number in monomial.bases.iter().chain([&coefficient]) {
            must!(bits(number) <= limits::NUMBER_BITS, Limit: "a number in an expression");
            self.work += 1 + bits(number) / 64 * if *number.denom() == 1 { 1 } else { limits::FRACTION_WEIGHT };
        }
        must!(monomial.degree() <= limits::DEGREE, Limit: "the degree {}", monomial.degree());
        must!(self.work <= limits::EXPANSION && sum.0.len() < limits::TERMS, Limit: "the size of an expression");
        if coefficient != 0 {
            sum.0.insert(monomial, coefficient);
        }
        Ok(())
    }
}
