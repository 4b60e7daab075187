//! `diophant goormaghtigh`.

use std::ops::RangeInclusive;

use diophant::{Answer, Budget, Error, Goormaghtigh, GoormaghtighSolution, Integer, Result, parse};

use super::reading::read;
use crate::cli::certifier::Certifier;
use crate::cli::report::{Column, Report, Row, Value};

/// Under which every x is covered.
const CONDITION: &str = "gcd(m - 1, n - 1) > 1";

/// Solve (x^m - 1)/(x - 1) = (y^n - 1)/(y - 1) with y > x and m > n, for one n
#[derive(Debug, clap::Args)]
#[command(after_help = "Examples:\n  diophant goormaghtigh --n 3 --x 2..39\n  diophant goormaghtigh --n 4")]
pub struct Arguments {
    /// The number of terms on the right, at least 3
    #[arg(long)]
    n: u32,
    /// The values of x, such as 710, 2..719 or -20..-2. Without it, for N = 3, 4, 5: every x > 1, under gcd(m-1, n-1) > 1
    #[arg(long, value_name = "RANGE")]
    x: Option<String>,
    /// List every integer y and m >= 0, the trivial solutions too
    #[arg(long)]
    all: bool,
}

impl Arguments {
    pub fn solve(&self, certifier: &Certifier<'_>, budget: &Budget) -> Result<Report> {
        let equation = Goormaghtigh::new(self.n).all(self.all);
        let Some(text) = &self.x else {
            let answer = certifier.solve(&equation, Goormaghtigh::solve, budget)?;
            let report = self.report(&format!("$x > 1$ and ${CONDITION}$"), answer);
            return Ok(report.given("condition", CONDITION).remark(format!(
                "Only solutions with ${CONDITION}$ are covered. For large $x$ the proof takes its Padé inequalities \
                 from chapter 4 of Gherga's thesis; every finite check was run here."
            )));
        };
        let (first, last) = read("--x", text, signed_range)?.into_inner();
        let scope = match (first, last) {
            _ if first == last => format!("$x = {first}$"),
            (..0, 0..) => format!("$x$ from ${first}$ to $-2$ and from 2 to {last}"),
            (..0, _) => format!("$x$ from ${first}$ to ${last}$"),
            _ => format!("$x$ from {first} to {last}"),
        };
        let report =
            self.report(&scope, certifier.solve(&equation.signed_x(first..=last), Goormaghtigh::solve, budget)?);
        Ok(report.given("x", Value::list([first, last].map(Integer::from))))
    }

    fn report<X: Into<Integer> + Send + 'static>(
        &self,
        scope: &str,
        answer: Answer<GoormaghtighSolution<X>>,
    ) -> Report {
        let unknowns = if self.all { "any integer $y$, $m >= 0$" } else { "$y > x$, $m > n$" };
        let statement = format!("$(x^m - 1)/(x - 1) = (y^n - 1)/(y - 1)$ with $n = {}$, {unknowns}, {scope}", self.n);
        Report::new(statement, ["x", "y", "m", "n"].map(Column::new).into(), answer, row)
            .given("n", self.n)
            .given("all", self.all)
    }
}

fn signed_range(text: &str) -> Result<RangeInclusive<i128>> {
    let (first, last) = parse::signed_range(text)?.into_inner();
    let ends = first.to_i128().zip(last.to_i128());
    ends.map(|(first, last)| first..=last).ok_or_else(|| Error::Input("the limit for the size of x is 2^64 - 1".into()))
}

fn row<X: Into<Integer>>(solution: GoormaghtighSolution<X>) -> Row {
    vec![Value::from(solution.x.into()), solution.y.into(), solution.m.into(), solution.n.into()]
}
