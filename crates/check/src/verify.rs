//! The whole check, with everything that is quick before any search.

use crate::arithmetic::primes::Primes;
use crate::field::algebra::Algebra;
use crate::format::{self, Certificate, integers};
use crate::limits;
use crate::proof::bounds::Bounds;
use crate::rejection::{Cause, Locate, Result, must};
use crate::search::plan::Plan;
use crate::search::search;
use crate::statement::questions::{Form, Question};
use crate::statement::{Solution, Statement};
use crate::verdict::{Theorem, Verdict};
use std::collections::BTreeSet;

/// Verifies a certificate: that each listed solution holds, and that there is no other.
pub fn check(file: &[u8]) -> Result<Verdict> {
    verify(&Certificate::read(file)?, true)
}

/// Verifies all of a certificate but step 8. This does not prove its list complete.
pub fn check_without_search(file: &[u8]) -> Result<Verdict> {
    verify(&Certificate::read(file)?, false)
}

fn verify(file: &Certificate, complete: bool) -> Result<Verdict> {
    let statement = Statement::read(&file.problem.0).at("the", "problem")?;
    let mut listed = BTreeSet::new();
    for (i, entry) in file.solutions.iter().enumerate() {
        let solution = statement.solution(&entry.0).at("solution", i)?;
        must!(listed.insert(solution), "solution {i} is listed twice");
    }
    let require = |solution: &Solution| {
        must!(listed.contains(solution), "the solution {} is missing from the list", statement.show(solution));
        Ok(())
    };
    statement.zero_solution()?.iter().try_for_each(require)?;

    let primes = Primes::prove(integers(&file.primes))?;
    let forms = statement.forms(&primes)?;
    must!(file.forms.len() == forms.len(), "there must be {} `forms`", forms.len());
    let mut theorems = BTreeSet::new();
    let mut plans = Vec::new();
    for (i, (form, proof)) in forms.iter().zip(&file.forms).enumerate() {
        // Any precision is sound, so one that is far beyond the depths is used only if less fails.
        let depths = proof.questions.iter().flat_map(|question| &question.descents).map(|descent| descent.depth);
        let modest = proof.precision.min(depths.max().unwrap_or(0).saturating_mul(4).max(limits::SPARE_BITS));
        let mut bound = |bits| bound_form(form, proof, bits, statement.asks_zero(), &primes, &mut theorems);
        let bounded = bound(modest).or_else(|fault| {
            if fault.cause() == Cause::Precision && modest < proof.precision {
                bound(proof.precision)
            } else {
                Err(fault)
            }
        });
        plans.push(bounded.at("form", i)?);
    }

    for (i, (form, plans)) in forms.iter().zip(&plans).enumerate().filter(|_| complete) {
        for (j, plan) in plans {
            let found =
                search(plan, |u, v| statement.solutions_at(&form.questions[*j], u, v)?.iter().try_for_each(require));
            found.at("question", j).at("form", i)?;
        }
    }
    Ok(Verdict { statement: statement.to_string(), solutions: listed.len(), complete, theorems })
}

/// Steps 2 to 7. Gives what is left to search, with the index of each question that may have points.
fn bound_form(
    form: &Form,
    proof: &format::Form,
    precision: u32,
    asks_zero: bool,
    primes: &Primes,
    theorems: &mut BTreeSet<Theorem>,
) -> Result<Vec<(usize, Plan)>> {
    must!(proof.questions.len() == form.questions.len(), "there must be {} `questions`", form.questions.len());
    if proof.factors.is_empty() && form.questions.is_empty() && !asks_zero {
        return Ok(Vec::new());
    }
    must!(proof.precision <= limits::PRECISION, Limit: "`precision`");
    let algebra = Algebra::new(&form.coefficients, &proof.factors, precision, primes)?;
    if asks_zero {
        algebra.check_no_rational_root()?;
    }
    let mut plans = Vec::new();
    for (j, (question, proof)) in form.questions.iter().zip(&proof.questions).enumerate() {
        let bounds = bound_question(&algebra, question, proof).at("question", j)?;
        theorems.extend(&bounds.theorems);
        if !bounds.has_no_point() {
            plans.push((j, Plan::new(&bounds).at("question", j)?));
        }
    }
    Ok(plans)
}

fn bound_question<'a>(algebra: &'a Algebra, question: &Question, proof: &format::Question) -> Result<Bounds<'a>> {
    let mut bounds = Bounds::new(algebra, question)?;
    if bounds.has_no_point() {
        return Ok(bounds);
    }
    bounds.arrange(&proof.cases)?;
    proof.first_bound.iter().try_for_each(|first| bounds.accept_first_bound(first))?;
    must!(proof.descents.len() <= limits::DESCENTS, Limit: "the number of descents");
    for (i, descent) in proof.descents.iter().enumerate() {
        bounds.descend(descent).at("descent", i)?;
    }
    if !bounds.has_no_point() {
        bounds.check_claims(&proof.cases, proof.height)?;
    }
    Ok(bounds)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::format::Method::{Logarithms, Modularity};
    use crate::testing::*;
    use serde_json::json;

    fn checked(file: &Certificate) -> Result<Verdict> {
        check(&serde_json::to_vec(file).unwrap())
    }

    /// The certificate passes with this many solutions, and fails without any one of them.
    fn assert_exact(file: &Certificate, count: usize) -> Verdict {
        let start = std::time::Instant::now();
        let verdict = checked(file).unwrap();
        println!("{verdict}\n{:?}", start.elapsed());
        assert_eq!(verdict.solutions, count);
        for i in (0..count).step_by(1 + count / 8) {
            let mut short = file.clone();
            short.solutions.remove(i);
            assert!(checked(&short).unwrap_err().to_string().contains("is missing"));
        }
        verdict
    }

    #[test]
    fn thue_mahler_certificates_pass() {
        let problem = json!({"form": "x^3 - 23*x^2*y + 5*x*y^2 + 24*y^3", "rhs": 1, "primes": [2, 3, 5, 7]});
        let verdict = assert_exact(&write(problem, &[vec![real_cubic()]], Modularity), 72);
        assert_eq!(verdict.theorems, [Theorem::VonKanelMatschke, Theorem::Friedman].into());
        assert_exact(
            &write(json!({"form": "x^3 + y^3", "rhs": 1, "primes": [2, 3, 7]}), &[sum_of_cubes()], Modularity),
            27,
        );
        let problem = json!({"form": "x^4 + x*y^3 + y^4", "rhs": 1, "primes": [3, 19]});
        let verdict = assert_exact(&write(problem, &[vec![definite_quartic()]], Logarithms), 12);
        assert_eq!(verdict.theorems, [Theorem::Yu, Theorem::Friedman].into());
    }

    #[test]
    fn thue_certificates_pass() {
        assert_exact(&write(json!({"form": "x^3 - 2*y^3", "rhs": [-3, 3]}), &[vec![pure_cubic()]], Logarithms), 11);
        let plain = vec![factor(&big(&[1, 1])), factor(&big(&[1, -1, 1]))];
        let verdict = assert_exact(&write(json!({"form": "x^3 + y^3", "rhs": 1729}), &[plain], Logarithms), 4);
        assert!(verdict.theorems.is_empty());
    }

    #[test]
    fn certificates_of_the_other_kinds_pass() {
        let lines = [[1, 0], [0, 1], [1, -1]].map(|form| linear(form, &[2, 3])).to_vec();
        assert_exact(&write(json!({"a": 1, "b": 1, "primes": [2, 3], "ideals": []}), &[lines], Modularity), 21);

        let factors = [vec![linear([0, 1], &[2]), with_group(&[1, 1, 2], &[], &[(2, &[0, 1]), (2, &[1, 1])])]];
        assert_exact(&write(json!({"n": 3, "x": [2, 2], "all": false}), &factors, Logarithms), 2);
        assert_exact(&write(json!({"polynomial": "x^2 + x + 2", "rhs": 1, "base": 2}), &factors, Modularity), 10);
        let equation = "x*(x + 1)/2 = 2^n - 1";
        let typed = json!({"equation": equation, "unknowns": ["n", "x"], "not_negative": ["n"], "positive": true});
        assert_exact(&write(typed, &factors, Modularity), 4);

        // The solutions of x² + 2ᵏ = 3ⁿ have |x| = 0, 1, 1, 5 and 7.
        let first = with_group(&[1, 0, 1], &[], &[(2, &[1, 1]), (3, &[3, 0])]);
        let second = with_group(&[1, 0, 2], &[], &[(2, &[0, 1]), (3, &[1, 1]), (3, &[1, -1])]);
        let factors = [first, second].map(|factor| vec![linear([0, 1], &[2, 3]), factor]);
        assert_exact(&write(json!({"polynomial": "x^2 + 2^k", "rhs": 1, "base": 3}), &factors, Modularity), 9);
    }

    #[test]
    fn the_syntax_is_strict() {
        let file = write(json!({"form": "x^2 + y^2", "rhs": 25}), &[vec![factor(&big(&[1, 0, 1]))]], Logarithms);
        let text = serde_json::to_string(&file).unwrap();
        assert_eq!(Certificate::read(text.as_bytes()).unwrap(), file);
        assert_eq!(check(text.as_bytes()).unwrap().solutions, 12);
        let damages = [
            ("\"rhs\":25", "\"rhs\":5,\"rhs\":25", "duplicate field `rhs`"),
            ("\"rhs\":25", "\"rhs\":25.0", "floating point"),
            ("\"rhs\":25", "\"rhs\":\"+25\"", "not an integer"),
            ("\"rhs\":25", &format!("\"rhs\":{}", "[".repeat(9999)), "not a certificate"),
            ("\"version\":1", "\"version\":2,\"new\":0", "version 2"),
            ("\"height\"", "\"\\u001b\":0,\"height\"", "unknown field `\\u{1b}`"),
        ];
        for (old, new, words) in damages {
            let rejection = check(text.replace(old, new).as_bytes()).unwrap_err().to_string();
            assert!(rejection.contains(words), "{rejection}");
        }
    }
}
