//! The proof for one question: which first bound, and which descents to which depths.

use diophant_check::format::{self, Descent, FirstBound, Int, Method};
use diophant_check::{Bounds, Cause, Rejection};
use diophant_core::{Budget, Error};
use rug::Integer;

use super::factors::ints;
use super::relations::{Relations, Task, bits};
use super::tuning::{MANY_RAYS, is_worth_a_round};

/// Why a step of the writer has no result.
pub enum Failure {
    Stopped(Error),
    Rejected(Rejection),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Stopped(error)
    }
}

impl From<Rejection> for Failure {
    fn from(rejection: Rejection) -> Failure {
        Failure::Rejected(rejection)
    }
}

impl From<Failure> for Error {
    fn from(failure: Failure) -> Error {
        match failure {
            Failure::Stopped(error) => error,
            Failure::Rejected(why) => Error::Unfinished(format!("the checker would not accept it: {why}")),
        }
    }
}

type Result<T> = std::result::Result<T, Failure>;

pub fn prove(mut bounds: Bounds<'_>, budget: &Budget) -> Result<format::Question> {
    budget.check()?;
    let mut proof = format::Question { cases: Vec::new(), first_bound: None, descents: Vec::new(), height: 0 };
    if bounds.has_no_point() {
        return Ok(proof);
    }
    if bounds.height().is_none() {
        let bound = |by| bounds.least_first_bound(by).map(|height| FirstBound { by, height: rounded_up(height) });
        let least = |a: FirstBound, b: FirstBound| if b.height.0 < a.height.0 { b } else { a };
        let first = bound(Method::Modularity).into_iter().fold(bound(Method::Logarithms)?, least);
        bounds.accept_first_bound(&first)?;
        (proof.first_bound, proof.descents) = (Some(first), descents(&mut bounds, budget)?);
    }
    (proof.cases, proof.height) = (bounds.cases(), bounds.height().and_then(Integer::to_u32).unwrap_or(u32::MAX));
    if !bounds.has_no_point() {
        bounds.check_claims(&proof.cases, proof.height)?;
    }
    Ok(proof)
}

/// With a little room, so that it passes whatever the roundings of a checker.
fn rounded_up(height: Integer) -> Int {
    Int(Integer::from(&height >> 10u32) + height + 1u32)
}

/// The cases of any one factor bound the height. Those of the others only shorten a long search.
fn descents(bounds: &mut Bounds<'_>, budget: &Budget) -> Result<Vec<Descent>> {
    let (cases, mut descents) = (bounds.cases(), Vec::new());
    let of_factor = |factor| (0..cases.len()).filter(|&case| bounds.factor(case) == factor).collect::<Vec<_>>();
    let factors = (0..cases.len()).map(|case| bounds.factor(case));
    let pivot = factors.map(of_factor).min_by_key(Vec::len).unwrap_or_default();
    let rays = cases.iter().filter(|case| case.prime.is_some()).count();
    let height = |bounds: &Bounds<'_>| bounds.height().map_or(0.0, bits);
    for chosen in [Some(pivot), (rays >= MANY_RAYS).then(|| (0..cases.len()).collect())].into_iter().flatten() {
        loop {
            let before = height(bounds);
            for &case in &chosen {
                descents.extend(descend(bounds, case, cases[case].prime.as_ref(), budget)?);
            }
            if !is_worth_a_round(before, height(bounds), rays) {
                break;
            }
        }
    }
    Ok(descents)
}

/// Finds a descent and makes it, if one lowers the bound of the case by a tenth or more.
fn descend(bounds: &mut Bounds<'_>, case: usize, prime: Option<&Int>, budget: &Budget) -> Result<Option<Descent>> {
    let (bits_in_a_step, mut depth) = (prime.map_or(std::f64::consts::LOG2_E, |prime| bits(&prime.0)), 1);
    while !bounds.is_settled(case, depth + depth / 9) {
        budget.check()?;
        let posed = match bounds.pose(case, depth) {
            Err(why) if why.cause() == Cause::Shallow => {
                depth += 1 + depth / 4;
                continue;
            }
            posed => posed?,
        };
        let task = Task::new(&posed);
        let mut missing = task.shortfall();
        if missing <= 0.0 {
            let found;
            (found, missing) = task.reduce(budget)?;
            if let Some(Relations { multipliers, line }) = found {
                let multipliers = multipliers.iter().map(ints).collect();
                let descent = Descent { case, depth, multipliers, line: line.as_ref().map(ints) };
                match bounds.descend(&descent) {
                    Ok(()) => return Ok(Some(descent)),
                    Err(why) if why.cause() != Cause::Invalid => return Err(why.into()),
                    Err(_) => {}
                }
            }
            missing = missing.max(task.rank() as f64 / 2.0);
            depth += depth / 32;
        }
        let steps = missing / bits_in_a_step / (bounds.roots() - 2) as f64;
        depth = depth.saturating_add(steps.ceil() as u32).min(u32::MAX / 2);
    }
    Ok(None)
}
