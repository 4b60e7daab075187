//! `diophant solve`.

use diophant::{Budget, Equation, EquationAnswer, Error, Result, parse};

use super::reading::read;
use crate::cli::certifier::Certifier;
use crate::cli::report::{Column, Report, Value};

/// Solve an equation or a system as you would write it, in your own unknowns
#[derive(Debug, clap::Args)]
#[command(
    after_help = "Examples:\n  diophant solve \"2^a - 3^b = 5\"\n  diophant solve \"x^2 + 7 = 2^n\" --positive\n  \
                  diophant solve \"3x^2 - 2 = y^2\" \"8x^2 - 7 = z^2\""
)]
pub struct Arguments {
    /// An equation, an inequality, or an expression that is to be 0. An unknown in an exponent runs over 0, 1, 2, ...,
    /// and any other over all integers
    #[arg(value_name = "EQUATION", required = true)]
    equations: Vec<String>,
    /// Keep the solutions in which all unknowns are above 0
    #[arg(long)]
    positive: bool,
    /// Only search up to this size, for an equation of any kind; the exit status is then 3
    #[arg(long, value_name = "B")]
    search: Option<String>,
    /// Names of several letters that are one unknown each, such as ab,cd
    #[arg(long, value_name = "NAMES")]
    unknowns: Option<String>,
}

impl Arguments {
    pub fn solve(&self, certifier: &Certifier<'_>, budget: &Budget) -> Result<Report> {
        let bound = |text: &str| {
            parse::integer(text)?.to_u64().ok_or(Error::Input("the bound must be from 0 to 2^64 - 1".into()))
        };
        let search = self.search.as_deref().map(|text| read("--search", text, bound)).transpose()?;
        let names = self.unknowns.iter().flat_map(|list| list.split(|c: char| c.is_whitespace() || ",[]".contains(c)));
        let names: Vec<String> = names.filter(|name| !name.is_empty()).map(Into::into).collect();
        let equation = parse::equations_in(&self.equations, &names)?.positive(self.positive);
        let equation = search.into_iter().fold(equation, Equation::search);
        let EquationAnswer { answer, kind, conditions, .. } = certifier.solve(&equation, Equation::solve, budget)?;

        let not_negative = equation.unknowns().iter().zip(equation.least_values()).filter(|pair| pair.1.is_some());
        let columns = equation.unknowns().iter().map(Column::new).collect();
        let report = Report::new(statement(&equation, &conditions), columns, answer, |values| {
            values.into_iter().map(Value::from).collect()
        })
        .given("equation", equation.to_string())
        .given("unknowns", Value::list(equation.unknowns().iter().cloned()))
        .given("not_negative", Value::list(not_negative.map(|(name, _)| name.clone())))
        .given("positive", self.positive)
        .extra("kind", kind.as_str())
        .extra("conditions", Value::list(conditions.iter().cloned()))
        .aside(format!("Kind: {kind}."));
        let report =
            search.into_iter().fold(report, |report, bound| report.given("search", diophant::Integer::from(bound)));
        let covered = |condition| {
            format!("Only the solutions with ${condition}$ are covered. Multiples of them can be solutions too.")
        };
        Ok(conditions.iter().map(covered).fold(report, Report::remark))
    }
}

/// The equation, the ranges of its unknowns, and the side conditions.
fn statement(equation: &Equation, conditions: &[String]) -> String {
    let least = equation.least_values();
    let with = |value: u8, sign: &str| {
        let names = equation.unknowns().iter().zip(&least).filter(|(_, least)| **least == Some(value));
        let names: Vec<&str> = names.map(|(name, _)| name.as_str()).collect();
        (!names.is_empty()).then(|| format!("{} {sign} 0", names.join(", ")))
    };
    let terms: Vec<String> = with(0, ">=").into_iter().chain(with(1, ">")).chain(conditions.iter().cloned()).collect();
    let terms = if terms.is_empty() { String::new() } else { format!(" with ${}$", terms.join("$ and $")) };
    format!("${equation}$ in integers{terms}")
}
