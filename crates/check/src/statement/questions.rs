//! From an equation to questions about forms, and from their points back to candidates: step 1.

use super::equation::{Binomial, Equation, Right, Solution, goormaghtigh};
use crate::arithmetic::polynomial::{content, form_value, value};
use crate::arithmetic::primes::Primes;
use crate::arithmetic::{order, part_prime_to, power};
use crate::limits;
use crate::rejection::{Result, invalid, must};
use rug::ops::Pow;
use rug::{Integer, Rational};
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// The values `least`, `least + step`, … up to `greatest` that ord_p G(x, y) may have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// The prime p.
    pub prime: Integer,
    /// The least value.
    pub least: u64,
    /// At least 1.
    pub step: u64,
    /// The greatest value, if there is one.
    pub greatest: Option<u64>,
    /// Whether p must not divide y.
    pub bars_y: bool,
}

impl Rule {
    pub(crate) fn only(prime: Integer, value: u64) -> Self {
        Self { prime, least: value, step: 1, greatest: Some(value), bars_y: false }
    }

    pub(crate) fn any(prime: Integer) -> Self {
        Self { prime, least: 0, step: 1, greatest: None, bars_y: false }
    }

    /// Whether the rule allows a value.
    pub fn allows(&self, value: u64) -> bool {
        (self.least..=self.greatest.unwrap_or(u64::MAX)).contains(&value)
            && (value - self.least).is_multiple_of(self.step)
    }
}

/// Asks for the coprime points at which a form keeps some rules and has no other prime.
#[derive(Clone, Debug)]
pub struct Question {
    /// The rules, by increasing primes. None allows only 0.
    pub rules: Vec<Rule>,
    /// For a Thue equation |M|, for Goormaghtigh's x, and for a·xᵈ + b·Bᵏ the residue r of k.
    pub(crate) parameter: Integer,
}

/// A form, and what is asked about it.
#[derive(Clone, Debug)]
pub struct Form {
    /// The primitive form G.
    pub coefficients: Vec<Integer>,
    /// The questions, in the order of the file.
    pub questions: Vec<Question>,
}

/// A question whose numbers are not yet factored.
#[derive(Default)]
struct Outline {
    /// Where G has a fixed order, that of this number. At the primes of the bases it is the order for z = 0.
    constant: Rational,
    /// If it is not 0, the orders may also be less by its multiples.
    fall: u64,
    /// The Dⱼ.
    bases: Vec<Integer>,
    /// At their primes any value is allowed.
    free: Vec<Integer>,
    bars_y: bool,
    parameter: Integer,
}

impl Outline {
    fn for_right(right: &Right, form: &[Integer], bars_y: bool) -> Self {
        Self {
            constant: (right.constant.clone(), content(form)).into(),
            bases: right.bases.clone(),
            bars_y,
            ..Self::default()
        }
    }

    /// The part of the constant at the primes where the order is bounded. It is `None` if the question is left out.
    fn fixed(&self) -> Option<Integer> {
        let unbounded = self.bases.iter().chain(&self.free).product();
        (part_prime_to(self.constant.denom(), &unbounded) == 1)
            .then(|| part_prime_to(self.constant.numer(), &unbounded))
    }

    fn question(self, fixed: &Integer, primes: &Primes) -> Result<Question> {
        let (mut rules, bars_y) = (BTreeMap::new(), self.bars_y);
        for (prime, e) in primes.factor(fixed)? {
            let (least, step) = if self.fall == 0 { (e.into(), 1) } else { (u64::from(e) % self.fall, self.fall) };
            rules.insert(prime.clone(), Rule { prime, least, step, greatest: Some(e.into()), bars_y });
        }
        for base in &self.bases {
            for (prime, step) in primes.factor(base)? {
                let start = rational_order(&self.constant, &prime);
                let least = if start < 0 { start.rem_euclid(step.into()) } else { start } as u64;
                rules.insert(prime.clone(), Rule { prime, least, step: step.into(), greatest: None, bars_y });
            }
        }
        for number in &self.free {
            rules.extend(primes.factor(number)?.into_iter().map(|(prime, _)| (prime.clone(), Rule::any(prime))));
        }
        must!(rules.len() <= limits::QUESTION_PRIMES, Limit: "the number of primes of a question");
        Ok(Question { rules: rules.into_values().collect(), parameter: self.parameter })
    }
}

fn rational_order(number: &Rational, p: &Integer) -> i64 {
    i64::from(order(number.numer(), p)) - i64::from(order(number.denom(), p))
}

fn each(range: &RangeInclusive<Integer>) -> impl Iterator<Item = Integer> {
    std::iter::successors(Some(range.start().clone()), |n| Some(Integer::from(n + 1))).take_while(|n| n <= range.end())
}

impl Equation {
    /// The forms, which need not be primitive, with their questions.
    fn outlines(&self) -> Result<Vec<(Vec<Integer>, Vec<Outline>)>> {
        let with_y = |polynomial: Vec<Integer>, right: &Right, free: Vec<Integer>, parameter: Integer| {
            let outline = Outline { free, parameter, ..Outline::for_right(right, &polynomial, true) };
            ([vec![Integer::new()], polynomial].concat(), vec![outline])
        };
        Ok(match self {
            Self::Thue { form, values, .. } => {
                let mut sizes: Vec<Integer> = each(values).map(Integer::abs).filter(|size| *size != 0).collect();
                sizes.sort();
                sizes.dedup();
                let (c, fall) = (content(form), form.len() as u64 - 1);
                let outline = |size: Integer| Outline {
                    constant: (&size, &c).into(),
                    fall,
                    parameter: size,
                    ..Outline::default()
                };
                vec![(form.clone(), sizes.into_iter().map(outline).collect())]
            }
            Self::ThueMahler { form, right, .. } => vec![(form.clone(), vec![Outline::for_right(right, form, false)])],
            Self::Polynomial { polynomial, right } => vec![with_y(polynomial.clone(), right, Vec::new(), 0.into())],
            Self::Binomial { left, right } => {
                let form = |r: Integer| Ok(with_y(left.at(&r)?, right, vec![left.base.clone()], r));
                (0..left.degree).map(|r| form(r.into())).collect::<Result<_>>()?
            }
            Self::Goormaghtigh { n, x, .. } => {
                let equations = each(x).filter(|x| *x.as_abs() >= 2).map(|x| (goormaghtigh(*n, &x), x));
                equations.map(|((polynomial, right), x)| with_y(polynomial, &right, Vec::new(), x)).collect()
            }
            Self::SUnit { a, b, primes } => {
                let constant = b.clone() * a.numer() * a.denom() * a.denom();
                let outline = Outline { constant, free: primes.clone(), ..Outline::default() };
                vec![([0, -1, 1, 0].map(Integer::from).to_vec(), vec![outline])]
            }
        })
    }

    pub fn numbers_to_factor(&self) -> Result<Vec<Integer>> {
        let mut numbers = Vec::new();
        for outline in self.outlines()?.into_iter().flat_map(|(_, outlines)| outlines) {
            if let Some(fixed) = outline.fixed() {
                numbers.extend(outline.bases.into_iter().chain(outline.free).chain([fixed]));
            }
        }
        Ok(numbers)
    }

    pub fn forms(&self, primes: &Primes) -> Result<Vec<Form>> {
        let form = |(form, outlines): (Vec<Integer>, Vec<Outline>)| {
            let questions = outlines.into_iter().filter_map(|o| o.fixed().map(|fixed| o.question(&fixed, primes)));
            let c = content(&form);
            Ok(Form {
                coefficients: form.into_iter().map(|a| a / &c).collect(),
                questions: questions.collect::<Result<_>>()?,
            })
        };
        self.outlines()?.into_iter().map(form).collect()
    }

    /// The candidates from coprime (u, v) at which the form of the question is not 0.
    pub fn candidates(&self, question: &Question, u: &Integer, v: &Integer) -> Result<Vec<Solution>> {
        let signs = [(u.clone(), v.clone()), (-u.clone(), -v.clone())].into_iter();
        let parameter = question.parameter.clone();
        let integer = (*v.as_abs() == 1).then(|| Integer::from(u * v));
        let whole: Vec<Vec<Integer>> = match self {
            Self::Thue { form, shows_value, .. } => {
                let g = (parameter / form_value(form, u, v).abs()).root(form.len() as u32 - 1);
                let with_value =
                    |(x, y)| shows_value.then(|| form_value(form, &x, &y)).into_iter().fold(vec![x, y], pushed);
                signs.map(|(x, y)| (x * &g, y * &g)).map(with_value).collect()
            }
            Self::ThueMahler { form, right, both_signs } => {
                let solve =
                    |(x, y)| right.exponents(form_value(form, &x, &y), *both_signs).map(|z| [vec![x, y], z].concat());
                signs.filter_map(solve).collect()
            }
            Self::Polynomial { polynomial, right } => {
                let solve = |x| right.exponents(value(polynomial, &x), false).map(|z| [vec![x], z].concat());
                integer.and_then(solve).into_iter().collect()
            }
            Self::Binomial { left, right } => binomial_candidate(left, right, question, u, v)?.into_iter().collect(),
            Self::Goormaghtigh { n, .. } => {
                let (polynomial, right) = goormaghtigh(*n, &parameter);
                let solve = |y| {
                    right
                        .exponents(value(&polynomial, &y), false)
                        .map(|m| [vec![parameter, y], m, vec![(*n).into()]].concat())
                };
                integer.and_then(solve).into_iter().collect()
            }
            Self::SUnit { a, b, .. } => {
                let first = Rational::from((u, v));
                return Ok(vec![vec![first.clone() / a, (1 - first) / b]]);
            }
        };
        Ok(whole.into_iter().map(|solution| solution.into_iter().map(Rational::from).collect()).collect())
    }
}

fn pushed(mut list: Vec<Integer>, entry: Integer) -> Vec<Integer> {
    list.push(entry);
    list
}

/// Finds q from B^(dq)/R = vᵈ·C/F(u, v), and then x, k and the exponents.
fn binomial_candidate(
    left: &Binomial,
    right: &Right,
    question: &Question,
    u: &Integer,
    v: &Integer,
) -> Result<Option<Vec<Integer>>> {
    let (d, r) = (left.degree as u32, &question.parameter);
    let ratio = Rational::from((v.clone().pow(d) * &right.constant, form_value(&left.at(r)?, u, v)));
    // Each homomorphism is a list of primes with weights. Comparing each prime of a base with its first gives them all.
    let primes = || question.rules.iter().map(|rule| &rule.prime);
    let homomorphisms = primes().map(|p| match right.bases.iter().find(|base| base.is_divisible(p)) {
        None => vec![(p, 1)],
        Some(base) => {
            let first = primes().find(|first| base.is_divisible(first)).unwrap_or(p);
            vec![(p, i64::from(order(base, first))), (first, -i64::from(order(base, p)))]
        }
    });
    let apply = |map: &[(&Integer, i64)], number: &Rational| {
        map.iter().map(|(p, w)| w * rational_order(number, p)).sum::<i64>()
    };
    let base = Rational::from(&left.base);
    let mut values = homomorphisms.map(|map| (apply(&map, &ratio), apply(&map, &base) * i64::from(d)));
    let (above, below) = values.find(|(_, below)| *below != 0).ok_or_else(|| invalid("no homomorphism gives q"))?;
    if above % below != 0 || above / below < 0 {
        return Ok(None);
    }
    let q = Integer::from(above / below);
    let (x, denominator) = (power(&base, &q)? * u / v).into_numer_denom();
    let k = q * d + r;
    let exponents = right.exponents(value(&left.at(&k)?, &x), false).filter(|_| denominator == 1);
    Ok(exponents.map(|z| [vec![x, k], z].concat()))
}
