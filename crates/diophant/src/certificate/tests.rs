//! A solver with a fault still gets its certificate, and the checker names what it lost.

use diophant_check::{Statement, check};
use diophant_core::engine::answer::Notes;
use diophant_core::engine::points::{Question, RootAlgebra, Rule, factor_form};
use diophant_core::{Budget, Form};
use serde_json::json;

use super::forms;

/// The checker's verdict on x³ − 23x²y + 5xy² + 24y³ = ±2ᵃ3ᵇ5ᶜ7ᵈ, as the engine solves it after this change to its question.
fn verdict(plant: impl Fn(&mut Question)) -> Result<String, String> {
    let (form, primes, budget) = (Form::new([1, -23, 5, 24]), [2, 3, 5, 7], Budget::default());
    let mut question = Question { rules: primes.map(|prime| Rule::at_least(prime.into(), 0)).into(), height: None };
    plant(&mut question);
    let (mut algebra, mut points) =
        (RootAlgebra::new(&factor_form(&form, &budget).unwrap().1, &budget).unwrap(), vec![]);
    algebra.solve(&question, &mut points, &mut Notes::default(), &budget).unwrap();

    let rows = points.into_iter().flat_map(|(x, y)| {
        let exponents = primes.map(|prime| form.evaluate(&x, &y).remove_factor(&prime.into()).1);
        [(x.clone(), y.clone()), (-x, -y)]
            .map(|(x, y)| json!({"x": x.to_string(), "y": y.to_string(), "exponents": exponents}))
    });
    let problem = json!({"form": form.to_string(), "rhs": "1", "primes": ["2", "3", "5", "7"], "both_signs": true});
    let text = forms::write(&Statement::read(&problem).unwrap(), problem, rows.collect(), &budget).unwrap();
    check(text.as_bytes()).map(|verdict| verdict.to_string()).map_err(|rejection| rejection.to_string())
}

#[test]
fn a_planted_fault_that_loses_a_solution_is_caught() {
    assert!(verdict(|_| ()).unwrap().contains("144"));
    let faults: [fn(&mut Question); 4] = [
        |question| question.height = Some(5.0),
        |question| question.rules[0].most = Some(17),
        |question| question.rules[1].step = 2,
        |question| question.rules[3].barred = vec![0],
    ];
    for fault in faults {
        let rejection = verdict(fault).unwrap_err();
        assert!(rejection.contains("is missing from the list"), "{rejection}");
    }
}
