//! The whole file: its primes, and the proof for each form.

use std::collections::BTreeSet;

use diophant_check::format::{self, Certificate, FORMAT, Json, VERSION};
use diophant_check::{Algebra, Bounds, Cause, Form, Primes, Statement, limits};
use diophant_core::engine::points::factor_form;
use diophant_core::{Budget, Error, Result};
use rayon::prelude::*;
use rug::Integer;
use serde_json::Value;

use super::descents::{Failure, prove};
use super::factors::{Reduced, ints, primes_of};
use super::tuning::FIRST_PRECISION;

/// A prime of more bits needs those of p − 1.
const BITS_FOR_TRIAL_DIVISION: u32 = 40;

/// The text of the certificate for these solutions. That they are all is left to the checker's search.
pub fn write(statement: &Statement, problem: Value, solutions: Vec<Value>, budget: &Budget) -> Result<String> {
    budget.enter("writing the certificate")?;
    let mut listed = BTreeSet::new();
    for number in statement.numbers_to_factor().map_err(Failure::from)? {
        listed.extend(primes_of(&number, budget)?);
    }
    let forms = statement.forms(&proven(&mut listed, budget)?).map_err(Failure::from)?;
    let meter = budget.meter();
    let one =
        |form| prove_form(form, statement.asks_zero(), budget).inspect(|_| meter.advance(1.0 / forms.len() as f64));
    let proofs: Vec<_> = forms.par_iter().with_max_len(1).map(one).collect();
    let (forms, primes): (Vec<_>, Vec<_>) = proofs.into_iter().collect::<std::result::Result<_, _>>()?;
    listed.extend(primes.into_iter().flatten());
    let (problem, solutions) = (Json(problem), solutions.into_iter().map(Json).collect());
    let file =
        Certificate { format: FORMAT.into(), version: VERSION, problem, solutions, primes: ints(&listed), forms };
    let text = serde_json::to_string(&file).map_err(|error| Error::Fault(error.to_string()))? + "\n";
    // The limits of the whole file are still to be tried.
    Certificate::read(text.as_bytes()).map_err(Failure::from)?;
    Ok(text)
}

/// Adds the primes that Pocklington's test needs.
fn proven(listed: &mut BTreeSet<Integer>, budget: &Budget) -> std::result::Result<Primes, Failure> {
    let mut large: Vec<Integer> = listed.iter().cloned().collect();
    while let Some(prime) = large.pop() {
        if prime.significant_bits() > BITS_FOR_TRIAL_DIVISION {
            large.extend(primes_of(&(prime - 1u32), budget)?.into_iter().filter(|below| listed.insert(below.clone())));
        }
    }
    Ok(Primes::prove(listed.iter().cloned().collect())?)
}

/// The proof for one form, and the primes that it names.
fn prove_form(
    form: &Form,
    asks_zero: bool,
    budget: &Budget,
) -> std::result::Result<(format::Form, BTreeSet<Integer>), Failure> {
    let mut proof = format::Form { precision: FIRST_PRECISION, factors: Vec::new(), questions: Vec::new() };
    let mut listed: BTreeSet<Integer> =
        form.questions.iter().flat_map(|question| &question.rules).map(|rule| rule.prime.clone()).collect();
    if form.questions.is_empty() && !asks_zero {
        return Ok((proof, BTreeSet::new()));
    }
    let factors = factor_form(&diophant_core::Form::new(&form.coefficients), budget)?.1.into_iter();
    let factors = factors.map(|factor| Reduced::new(factor, budget)).collect::<Result<Vec<_>>>()?;
    proof.factors = factors.iter().map(|factor| factor.plain(budget)).collect::<Result<_>>()?;
    let is_elementary = |algebra: &Algebra| {
        form.questions.iter().try_fold(true, |all, question| {
            budget.check()?;
            Ok(all
                && Bounds::new(algebra, question).map(|bounds| bounds.has_no_point() || bounds.height().is_some())?)
        })
    };
    if !with_algebra(form, &mut proof, &proven(&mut listed.clone(), budget)?, is_elementary)? {
        for factor in &factors {
            listed.extend(factor.scale_primes(budget)?);
        }
        let primes = listed.clone();
        proof.factors =
            factors.iter().map(|one| one.with_group(&primes, &mut listed, budget)).collect::<Result<_>>()?;
    }
    budget.enter("writing the certificate")?;
    let mut questions = Vec::new();
    // A higher precision serves for the questions that are done.
    with_algebra(form, &mut proof, &proven(&mut listed, budget)?, |algebra| {
        for question in &form.questions[questions.len()..] {
            questions.push(prove(Bounds::new(algebra, question)?, budget)?);
        }
        Ok(())
    })?;
    Ok((format::Form { questions, ..proof }, listed))
}

/// Raises the precision until the work succeeds.
fn with_algebra<T>(
    form: &Form,
    proof: &mut format::Form,
    primes: &Primes,
    mut work: impl FnMut(&Algebra) -> std::result::Result<T, Failure>,
) -> std::result::Result<T, Failure> {
    loop {
        let algebra = Algebra::new(&form.coefficients, &proof.factors, proof.precision, primes);
        match algebra.map_err(Failure::from).and_then(|algebra| work(&algebra)) {
            Err(Failure::Rejected(why)) if why.cause() == Cause::Precision && proof.precision < limits::PRECISION => {
                proof.precision = (proof.precision * 3 / 2).next_multiple_of(64);
            }
            outcome => return outcome,
        }
    }
}
