//! Typed equations: their clauses, and the shape of the equation among them. This is in step 1.

use super::equation::{Binomial, Equation, Right};
use super::expression::{Monomial, Parser, Sum};
use crate::limits;
use crate::rejection::{Result, invalid, must};
use rug::{Integer, Rational};
use std::cmp::Ordering::{self, Equal, Greater, Less};

const NO_SHAPE: &str = "only Thue, Thue–Mahler and Ramanujan–Nagell equations have certificates when they are typed";
const COMPARISONS: [(&str, &[Ordering]); 5] =
    [("<=", &[Less, Equal]), (">=", &[Greater, Equal]), ("!=", &[Less, Greater]), ("<", &[Less]), (">", &[Greater])];

/// An expression, or its absolute value.
#[derive(Clone, Debug)]
pub struct Side {
    sum: Sum,
    absolute: bool,
}

/// A clause that only filters the solutions.
#[derive(Clone, Debug)]
pub enum Filter {
    Coprime(usize, usize),
    Compare([Side; 2], &'static [Ordering]),
    AtLeast(usize, u32),
}

impl Filter {
    pub fn keeps(&self, unknowns: &[Integer]) -> Result<bool> {
        let value = |side: &Side| side.sum.value(unknowns).map(|value| if side.absolute { value.abs() } else { value });
        Ok(match self {
            Self::Coprime(i, j) => unknowns[*i].clone().gcd(&unknowns[*j]) == 1,
            Self::Compare([left, right], allowed) => allowed.contains(&value(left)?.cmp(&value(right)?)),
            Self::AtLeast(i, least) => unknowns[*i] >= *least,
        })
    }
}

pub struct Typed {
    pub equation: Equation,
    /// For each unknown of the equation, its index in `unknowns`.
    pub order: Vec<usize>,
    pub filters: Vec<Filter>,
}

pub fn read(text: &str, unknowns: &[String], not_negative: &[usize]) -> Result<Typed> {
    let mut parser = Parser::new(text, unknowns);
    let (mut equations, mut filters) = (Vec::new(), Vec::new());
    let check_exponents = |sum: &Sum| {
        let named = sum.0.keys().flat_map(Monomial::exponents).all(|i| not_negative.contains(&i));
        must!(named, "an unknown in an exponent is not in `not_negative`");
        Ok(())
    };
    loop {
        must!(equations.len() + filters.len() < limits::UNKNOWNS, Limit: "the number of clauses");
        if parser.take("gcd(") {
            let first = parser.unknown()?;
            parser.expect(",")?;
            filters.push(Filter::Coprime(first, parser.unknown()?));
            [")", "=", "1"].into_iter().try_for_each(|symbol| parser.expect(symbol))?;
        } else {
            let left = side(&mut parser)?;
            if let Some((_, allowed)) = COMPARISONS.into_iter().find(|(symbol, _)| parser.take(symbol)) {
                let sides = [left, side(&mut parser)?];
                sides.iter().try_for_each(|side| check_exponents(&side.sum))?;
                filters.push(Filter::Compare(sides, allowed));
            } else {
                equations.push(difference(&mut parser, left)?);
            }
        }
        if !parser.take(",") {
            break;
        }
    }
    parser.end()?;
    let [(sum, both_signs)] = &equations[..] else { return Err(invalid("a certificate needs exactly one equation")) };
    check_exponents(sum)?;
    let (equation, order) = shape(sum, *both_signs, unknowns.len())?;
    let each_once = order.len() == unknowns.len() && (0..unknowns.len()).all(|i| order.contains(&i));
    must!(each_once, "the equation must use each unknown, and each in one role");
    Ok(Typed { equation, order, filters })
}

fn side(parser: &mut Parser) -> Result<Side> {
    let absolute = parser.take("abs(");
    let sum = parser.sum()?;
    if absolute {
        parser.expect(")")?;
    }
    Ok(Side { sum, absolute })
}

/// Reads the rest of an equation. Gives A − B, and whether B has both signs.
fn difference(parser: &mut Parser, left: Side) -> Result<(Sum, bool)> {
    parser.expect("=")?;
    let signed = !left.absolute && parser.take("±");
    let right = if signed { parser.product()? } else { parser.sum()? };
    if signed || left.absolute {
        let is_form = left.sum.0.keys().all(|monomial| monomial.degree() > 0);
        let is_product = right.0.len() <= 1 && right.0.keys().all(|monomial| monomial.degree() == 0);
        must!(is_form && is_product, "with ± or abs, the left side must be a form and the right side a product");
        let positive = |(monomial, c): (&Monomial, &Rational)| *c > 0 && monomial.bases.iter().all(|base| *base > 0);
        must!(signed || right.0.iter().all(positive), "with abs, the numbers on the right must be positive");
    }
    Ok((parser.combine(left.sum, -1, right)?, signed || left.absolute))
}

/// The equation `sum = 0`, and the order of its unknowns.
fn shape(sum: &Sum, both_signs: bool, unknowns: usize) -> Result<(Equation, Vec<usize>)> {
    let mut denominator = Integer::from(1);
    for coefficient in sum.0.values() {
        denominator.lcm_mut(coefficient.denom());
        must!(u64::from(denominator.significant_bits()) <= limits::NUMBER_BITS, Limit: "the common denominator");
    }
    let terms = sum.0.iter().map(|(monomial, c)| (monomial, (c.clone() * &denominator).into_numer_denom().0));
    let (plain, mut powers): (Vec<Term>, Vec<Term>) = terms.partition(|term| term.0.exponents().is_empty());
    must!(powers.iter().all(|term| term.0.degree() == 0), "{NO_SHAPE}");
    powers.sort_by_key(|term| (term.0.exponents().len(), term.0.exponents()));
    let mut order: Vec<usize> = (0..unknowns).filter(|&i| plain.iter().any(|term| term.0.degrees[i] > 0)).collect();
    let right = |(monomial, coefficient): &Term| Right::new(-coefficient.clone(), whole_bases(monomial)?);
    let equation = match (&order[..], &plain[..], &powers[..]) {
        (&[x, _], _, []) => {
            let (constant, form): (Vec<Term>, Vec<Term>) = plain.iter().cloned().partition(|term| term.0.is_one());
            let value = -constant.into_iter().map(|term| term.1).sum::<Integer>();
            Equation::Thue {
                form: self::form(&form, x)?,
                values: value.clone()..=value,
                both_signs,
                shows_value: false,
            }
        }
        (&[x, _], _, [power]) => Equation::ThueMahler { form: form(&plain, x)?, right: right(power)?, both_signs },
        (&[x], _, [power]) if !both_signs => {
            Equation::Polynomial { polynomial: coefficients(&plain, x), right: right(power)? }
        }
        (&[_], [leading], [second, power]) if !both_signs => {
            Equation::binomial(binomial(leading, second)?, right(power)?)?
        }
        _ => return Err(invalid(NO_SHAPE)),
    };
    order.extend(powers.iter().flat_map(|term| term.0.exponents()));
    Ok((equation, order))
}

/// A monomial with an integer coefficient.
pub type Term<'a> = (&'a Monomial, Integer);

fn whole_bases(monomial: &Monomial) -> Result<Vec<Integer>> {
    must!(monomial.bases.iter().all(|base| *base.denom() == 1), "the base of an unknown exponent is not an integer");
    Ok(monomial.exponents().into_iter().map(|i| monomial.bases[i].numer().clone()).collect())
}

/// The coefficients by the degree in the unknown x, from the total degree down.
pub fn coefficients(terms: &[Term], x: usize) -> Vec<Integer> {
    let degree = terms.iter().map(|term| term.0.degree()).max().unwrap_or(0);
    let mut coefficients = vec![Integer::new(); degree + 1];
    for (monomial, coefficient) in terms {
        coefficients[degree - monomial.degrees[x]] += coefficient;
    }
    coefficients
}

/// The coefficients of terms in two unknowns that must make a form.
pub fn form(terms: &[Term], x: usize) -> Result<Vec<Integer>> {
    let form = coefficients(terms, x);
    let homogeneous = terms.iter().all(|term| term.0.degree() + 1 == form.len() && term.0.exponents().is_empty());
    must!(homogeneous && form.len() > 1, "an equation in two unknowns has a certificate only if one side is a form");
    Ok(form)
}

/// The side a·xᵈ + b·Bᵏ from its two terms.
pub fn binomial(leading: &Term, second: &Term) -> Result<Binomial> {
    let bases = whole_bases(second.0)?;
    must!(bases.len() == 1 && second.0.degree() == 0, "the left side is not a*x^d + b*B^k");
    Ok(Binomial { a: leading.1.clone(), degree: leading.0.degree(), b: second.1.clone(), base: bases[0].clone() })
}
