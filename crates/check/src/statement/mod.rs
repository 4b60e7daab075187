//! Step 1: what a certificate claims, read from its `problem`.

mod equation;
mod expression;
pub mod questions;
mod typed;
mod words;

use crate::arithmetic::most_bits;
use crate::arithmetic::primes::Primes;
use crate::format::{integer, rational};
use crate::limits;
use crate::rejection::{Locate, Result, echo, echo_up_to, invalid, must};
pub(crate) use equation::Solution;
use equation::{Equation, Right};
use expression::{Parser, Sum};
use questions::{Form, Question};
use rug::{Integer, Rational};
use serde_json::{Map, Value};
use std::fmt::{self, Display};
use std::ops::RangeInclusive;
use typed::{Filter, Term};

/// An equation with the ranges of its unknowns and its side conditions. It is displayed in words.
#[derive(Clone, Debug)]
pub struct Statement {
    equation: Equation,
    /// The keys of a solution, in the order of the unknowns of the equation, but for `exponents`.
    keys: Vec<String>,
    /// The length of the list `exponents` in a solution, if it has one.
    exponents: Option<usize>,
    /// The numbers that the problem calls primes.
    primes: Vec<Integer>,
    /// For a typed equation, the index in `unknowns` of each unknown of the equation.
    order: Vec<usize>,
    filters: Vec<Filter>,
    words: String,
}

impl Statement {
    /// Reads a `problem`. If it is of a kind that has no certificates, the rejection says why. This needs no primes.
    pub fn read(problem: &Value) -> Result<Self> {
        let problem = Object::new(problem)?;
        let mut keys: Vec<&str> = problem.0.keys().map(String::as_str).collect();
        keys.sort_unstable();
        match keys[..] {
            ["form", "rhs"] | ["both_signs", "form", "rhs"] => Self::thue(&problem),
            ["form", "primes", "rhs"] | ["both_signs", "form", "primes", "rhs"] => Self::thue_mahler(&problem),
            ["base", "polynomial", "rhs"] | ["polynomial", "primes", "rhs"] => Self::ramanujan_nagell(&problem),
            ["all", "n", "x"] => Self::goormaghtigh(&problem),
            ["a", "b", "ideals", "primes"] => Self::s_unit(&problem),
            ["equation", "not_negative", "positive", "unknowns"] => Self::typed(&problem),
            _ => Err(invalid(format!(
                "only Thue, Thue–Mahler and Ramanujan–Nagell equations, Goormaghtigh's for a range of x, and S-unit \
                 equations over Q have certificates, and this problem has the keys {}",
                echo(keys.join(", "))
            ))),
        }
    }

    /// Increasing integers above 1, whose primes must all be listed. Step 5 and Pocklington's test may need more.
    pub fn numbers_to_factor(&self) -> Result<Vec<Integer>> {
        let numbers = self.equation.numbers_to_factor()?.into_iter().chain(self.primes.iter().cloned());
        let mut numbers: Vec<Integer> = numbers.map(Integer::abs).filter(|number| *number > 1).collect();
        numbers.sort();
        numbers.dedup();
        Ok(numbers)
    }

    /// The forms with their questions, in the order of the file.
    pub fn forms(&self, primes: &Primes) -> Result<Vec<Form>> {
        self.primes.iter().try_for_each(|p| primes.require(p))?;
        self.equation.forms(primes)
    }

    /// Whether a Thue equation asks for M = 0. Its form then needs `factors`, even with no question.
    pub fn asks_zero(&self) -> bool {
        matches!(&self.equation, Equation::Thue { values, .. } if values.contains(&Integer::new()))
    }

    /// The solution (0, 0), if M = 0 is asked and the side conditions keep it.
    pub(crate) fn zero_solution(&self) -> Result<Option<Solution>> {
        let zero = vec![Rational::new(); self.keys.len()];
        Ok((self.asks_zero() && self.holds(&zero)?).then_some(zero))
    }

    /// The solutions that come from a point of a question.
    pub(crate) fn solutions_at(&self, question: &Question, u: &Integer, v: &Integer) -> Result<Vec<Solution>> {
        let candidates = self.equation.candidates(question, u, v)?.into_iter();
        candidates
            .filter_map(|solution| self.holds(&solution).map(|holds| holds.then_some(solution)).transpose())
            .collect()
    }

    /// Reads an entry of `solutions`, and substitutes it.
    pub(crate) fn solution(&self, entry: &Value) -> Result<Solution> {
        let entry = Object::new(entry)?;
        let mut solution = self.keys.iter().map(|key| rational(entry.get(key)?)).collect::<Result<Solution>>()?;
        if let Some(count) = self.exponents {
            must!(entry.list("exponents")?.len() == count, "`exponents` must have {count} entries");
            solution.extend(entry.integers("exponents")?.into_iter().map(Rational::from));
        }
        must!(entry.0.len() == self.keys.len() + usize::from(self.exponents.is_some()), "there is an unknown key");
        must!(self.holds(&solution)?, "{} is not a solution", self.show(&solution));
        Ok(solution)
    }

    pub(crate) fn show(&self, solution: &[Rational]) -> String {
        let mut parts: Vec<_> = self.keys.iter().zip(solution).map(|(key, value)| format!("{key} = {value}")).collect();
        if self.exponents.is_some() {
            parts.push(format!("exponents = {:?}", &solution[self.keys.len()..]));
        }
        echo_up_to(parts.join(", "), limits::ECHO_OF_SOLUTION)
    }

    fn holds(&self, solution: &[Rational]) -> Result<bool> {
        let mut unknowns = vec![Integer::new(); self.order.len()];
        for (&i, value) in self.order.iter().zip(solution) {
            unknowns[i] = value.numer().clone();
        }
        self.filters
            .iter()
            .try_fold(self.equation.holds(solution)?, |kept, filter| Ok(kept && filter.keeps(&unknowns)?))
    }

    fn new(equation: Equation, keys: &[&str], exponents: Option<usize>, primes: Vec<Integer>) -> Self {
        let (keys, words) = (keys.iter().map(|key| key.to_string()).collect(), words::describe(&equation));
        Self { equation, keys, exponents, primes, order: Vec::new(), filters: Vec::new(), words }
    }

    fn thue(problem: &Object) -> Result<Self> {
        let (form, both_signs) = (problem.form()?, problem.flag("both_signs")?);
        let shows_value = problem.get("rhs")?.is_array();
        let values =
            if shows_value { problem.range("rhs", 1)? } else { problem.integer("rhs")?..=problem.integer("rhs")? };
        let keys = &["x", "y", "rhs"][..2 + usize::from(shows_value)];
        Ok(Self::new(Equation::Thue { form, values, both_signs, shows_value }, keys, None, Vec::new()))
    }

    fn thue_mahler(problem: &Object) -> Result<Self> {
        let (form, both_signs, primes) = (problem.form()?, problem.flag("both_signs")?, problem.primes()?);
        let right = Right::new(problem.integer("rhs")?, primes.clone())?;
        Ok(Self::new(Equation::ThueMahler { form, right, both_signs }, &["x", "y"], Some(primes.len()), primes))
    }

    fn ramanujan_nagell(problem: &Object) -> Result<Self> {
        let has_base = problem.0.contains_key("base");
        let primes = if has_base { Vec::new() } else { problem.primes()? };
        let bases = if has_base { vec![problem.integer("base")?] } else { primes.clone() };
        let (count, right) = (Some(bases.len()), Right::new(problem.integer("rhs")?, bases)?);
        let sum = problem.expression("polynomial", ["x", "k"])?;
        let sound = sum.0.keys().all(|monomial| monomial.degrees[1] == 0 && monomial.bases[0] == 1);
        must!(sound && sum.0.keys().any(|monomial| monomial.degree() > 0), "`polynomial` is not a polynomial in x");
        let (plain, powers): (Vec<Term>, Vec<Term>) = whole_terms(&sum).partition(|term| term.0.exponents().is_empty());
        match (&plain[..], &powers[..]) {
            (_, []) => Ok(Self::new(
                Equation::Polynomial { polynomial: typed::coefficients(&plain, 0), right },
                &["x"],
                count,
                primes,
            )),
            ([leading], [second]) => {
                Ok(Self::new(Equation::binomial(typed::binomial(leading, second)?, right)?, &["x", "k"], count, primes))
            }
            _ => Err(invalid("the left side is not a*x^d + b*B^k")),
        }
    }

    fn goormaghtigh(problem: &Object) -> Result<Self> {
        let n = problem.integer("n")?;
        must!(n >= 3, "n is less than 3");
        must!(n <= limits::DEGREE + 1, Limit: "n = {}", echo(&n));
        let n = n.to_usize_wrapping();
        let equation = Equation::Goormaghtigh { n, x: problem.range("x", n)?, all: problem.flag("all")? };
        Ok(Self::new(equation, &["x", "y", "m", "n"], None, Vec::new()))
    }

    fn s_unit(problem: &Object) -> Result<Self> {
        must!(problem.list("ideals")?.is_empty(), "an S-unit equation has a certificate only if S is given by primes");
        let (a, b, primes) = (rational(problem.get("a")?)?, rational(problem.get("b")?)?, problem.primes()?);
        must!(a != 0 && b != 0, "a coefficient is 0");
        Ok(Self::new(Equation::SUnit { a, b, primes: primes.clone() }, &["x", "y"], None, primes))
    }

    fn typed(problem: &Object) -> Result<Self> {
        let (text, unknowns, named) =
            (problem.text("equation")?, problem.names("unknowns")?, problem.names("not_negative")?);
        let not_negative: Vec<usize> = (0..unknowns.len()).filter(|&i| named.contains(&unknowns[i])).collect();
        must!(not_negative.len() == named.len(), "`not_negative` must name unknowns, each once");
        let typed::Typed { equation, order, mut filters } = typed::read(text, &unknowns, &not_negative)?;
        let keys: Vec<String> = order.iter().map(|&i| unknowns[i].clone()).collect();
        let mut words = format!("{text} in integers {}", unknowns.join(", "));
        if problem.flag("positive")? {
            filters.extend((0..unknowns.len()).map(|i| Filter::AtLeast(i, 1)));
            words += ", all above 0";
        } else if !named.is_empty() {
            filters.extend(not_negative.into_iter().map(|i| Filter::AtLeast(i, 0)));
            words += &format!(", with {} >= 0", named.join(", "));
        }
        if matches!(equation, Equation::ThueMahler { .. }) {
            words += &format!(", and with {} and {} coprime", keys[0], keys[1]);
        }
        let words = echo_up_to(words, usize::MAX);
        Ok(Self { equation, keys, exponents: None, primes: Vec::new(), order, filters, words })
    }
}

impl Display for Statement {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.words)
    }
}

/// The terms of a sum whose coefficients are integers.
fn whole_terms(sum: &Sum) -> impl Iterator<Item = Term<'_>> {
    sum.0.iter().map(|(monomial, coefficient)| (monomial, coefficient.numer().clone()))
}

/// A problem or a solution.
struct Object<'a>(&'a Map<String, Value>);

impl<'a> Object<'a> {
    fn new(value: &'a Value) -> Result<Self> {
        value.as_object().map(Self).ok_or_else(|| invalid("a problem or a solution is not an object"))
    }

    fn get(&self, key: &str) -> Result<&'a Value> {
        self.0.get(key).ok_or_else(|| invalid(format!("`{}` is missing", echo(key))))
    }

    fn integer(&self, key: &str) -> Result<Integer> {
        integer(self.get(key)?).at("in", key)
    }

    fn text(&self, key: &str) -> Result<&'a str> {
        self.get(key)?.as_str().ok_or_else(|| invalid(format!("`{key}` is not a text")))
    }

    fn flag(&self, key: &str) -> Result<bool> {
        self.0.get(key).map_or(Some(false), Value::as_bool).ok_or_else(|| invalid(format!("`{key}` is not a boolean")))
    }

    fn list(&self, key: &str) -> Result<&'a Vec<Value>> {
        self.get(key)?.as_array().ok_or_else(|| invalid(format!("`{key}` is not a list")))
    }

    fn integers(&self, key: &str) -> Result<Vec<Integer>> {
        self.list(key)?.iter().map(integer).collect::<Result<_>>().at("in", key)
    }

    fn names(&self, key: &str) -> Result<Vec<String>> {
        must!(self.list(key)?.len() <= limits::UNKNOWNS, Limit: "the number of unknowns");
        let names = self.list(key)?.iter().map(|name| name.as_str().map(str::to_string));
        names.collect::<Option<_>>().ok_or_else(|| invalid(format!("`{key}` is not a list of names")))
    }

    fn primes(&self) -> Result<Vec<Integer>> {
        let primes = self.integers("primes")?;
        let small = primes.len() <= limits::QUESTION_PRIMES && most_bits(&primes) <= limits::PRIME_BITS;
        must!(small, Limit: "the list of primes of the problem");
        must!(
            primes.is_sorted_by(|a, b| a < b) && primes.iter().all(|p| *p >= 2),
            "`primes` are not increasing primes"
        );
        Ok(primes)
    }

    /// A range, each of whose values gives some numbers of its own size.
    fn range(&self, key: &str, numbers: usize) -> Result<RangeInclusive<Integer>> {
        let ends = self.integers(key)?;
        must!(ends.len() == 2 && ends[0] <= ends[1], "`{key}` is not a range");
        let count = Integer::from(&ends[1] - &ends[0]) + 1u32;
        let bits = count.clone() * numbers as u64 * most_bits(&ends).max(64);
        must!(count <= limits::RANGE && bits <= limits::RANGE_BITS, Limit: "the range in `{key}`");
        Ok(ends[0].clone()..=ends[1].clone())
    }

    fn expression(&self, key: &str, unknowns: [&str; 2]) -> Result<Sum> {
        let sum = Parser::read(self.text(key)?, &unknowns.map(str::to_string)).at("in", key)?;
        must!(sum.0.values().all(|c| *c.denom() == 1), "a coefficient of `{key}` is not an integer");
        Ok(sum)
    }

    fn form(&self) -> Result<Vec<Integer>> {
        typed::form(&whole_terms(&self.expression("form", ["x", "y"])?).collect::<Vec<_>>(), 0)
    }
}

#[cfg(test)]
mod tests;
