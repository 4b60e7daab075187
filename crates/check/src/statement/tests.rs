use super::Statement;
use super::expression::Parser;
use crate::testing::{big, small_primes};
use crate::{Cause, Rejection};
use rug::Rational;
use serde_json::{Value, json};

fn value(text: &str) -> Result<Rational, Rejection> {
    Parser::read(text, &["x".into(), "n".into()])?.value(&big(&[-3, 4]))
}

fn typed(equation: &str, unknowns: &[&str], not_negative: &[&str]) -> Value {
    json!({"equation": equation, "unknowns": unknowns, "not_negative": not_negative, "positive": false})
}

/// Each rule as `prime:least+step..greatest`, for each question of each form.
fn rules(problem: &Value) -> String {
    let rule = |rule: &crate::Rule| {
        let greatest = rule.greatest.map(|greatest| greatest.to_string()).unwrap_or_default();
        format!("{}:{}+{}..{greatest}{}", rule.prime, rule.least, rule.step, if rule.bars_y { "y" } else { "" })
    };
    let forms = Statement::read(problem).unwrap().forms(&small_primes()).unwrap();
    let question =
        |question: &crate::Question| format!("({})", question.rules.iter().map(rule).collect::<Vec<_>>().join(" "));
    forms
        .iter()
        .map(|form| format!("{:?}{}", form.coefficients, form.questions.iter().map(question).collect::<String>()))
        .collect()
}

#[test]
fn expressions_have_their_usual_values() {
    let cases = [
        ("-x^2", "-9"),
        ("2^3^2", "512"),
        ("1 - 2 - x", "2"),
        ("12/2/3*x", "-6"),
        ("2^-n*3", "3/16"),
        ("(-2)^(2*n + 1) + -x", "-509"),
        ("(x + n)^7 - (x - 1)*(n + 2^n)", "81"),
        ("6*(10^n - 1)/9", "6666"),
        ("3^(n - 6)*(2^n)^2/4^n", "1/9"),
        ("(x - x)^3 + x^0", "1"),
    ];
    for (text, expected) in cases {
        assert_eq!(value(text).unwrap().to_string(), expected, "{text}");
    }
}

#[test]
fn bad_expressions_are_refused() {
    for text in
        ["", "x y", "2x", "(x", "x)", "1/x", "1/0", "x^n", "0^n", "2^(n*n)", "2^(n/2)", "4^(1/2)", "z", "1_0", "x\n"]
    {
        assert_eq!(value(text).unwrap_err().cause(), Cause::Invalid, "{text}");
    }
    let (deep, signs) = ("(".repeat(100_000), "-".repeat(100_000));
    for text in ["9^9^9^9", "x^101", "(x^60)^2", "(x + n + 2^n + 3^n)^90", "2^(9^30*n)", &deep, &signs] {
        assert_eq!(value(text).unwrap_err().cause(), Cause::Limit);
    }
}

#[test]
fn each_problem_gives_the_questions_of_the_table() {
    let cases = [
        (json!({"form": "2*x^3 - 4*y^3", "rhs": [-6, 2]}), "[1, 0, 0, -2]()(2:1+3..1)(3:1+3..1)"),
        (json!({"form": "x^3 - 2*y^3", "rhs": "-128"}), "[1, 0, 0, -2](2:1+3..7)"),
        (json!({"form": "4*x^2*y", "rhs": 45, "primes": [2, 3]}), "[0, 1, 0, 0](2:0+1.. 3:2+1.. 5:1+1..1)"),
        (json!({"form": "4*x^2*y", "rhs": 2, "primes": [3]}), "[0, 1, 0, 0]"),
        (json!({"polynomial": "2*x^2 + 14", "rhs": 1, "base": -24}), "[0, 1, 0, 7](2:2+3..y 3:0+1..y)"),
        (
            json!({"polynomial": "x^2 + 6^k", "rhs": 1, "base": 2}),
            "[0, 1, 0, 1](2:0+1.. 3:0+1..)[0, 1, 0, 6](2:0+1.. 3:0+1..)",
        ),
        (json!({"n": 3, "x": [-2, 2], "all": false}), "[0, -3, -3, -2](2:0+1..y)[0, 1, 1, 2](2:0+1..y)"),
        (
            json!({"a": "3/5", "b": "7/10", "primes": [2], "ideals": []}),
            "[0, -1, 1, 0](2:0+1.. 3:1+1..1 5:1+1..1 7:1+1..1)",
        ),
        (json!({"a": 1, "b": "1/5", "primes": [2], "ideals": []}), "[0, -1, 1, 0]"),
        (typed("x^2 + 7 = 2^(n - 3)", &["n", "x"], &["n"]), "[0, 1, 0, 7](2:0+1..y)"),
        (typed("abs(a^3 - 2*b^3) = 5*9^n, a > 0", &["b", "a", "n"], &["n"]), "[-2, 0, 0, 1](3:0+2.. 5:1+1..1)"),
        (
            typed("2^x + 5^y = k^2", &["k", "x", "y"], &["x", "y"]),
            "[0, -1, 0, 1](2:0+1.. 5:0+1..y)[0, -1, 0, 2](2:0+1.. 5:0+1..y)",
        ),
    ];
    for (problem, expected) in cases {
        assert_eq!(rules(&problem), expected);
    }
}

#[test]
fn problems_without_certificates_are_refused() {
    let cases = [
        (json!({"n": 3, "all": false}), "has the keys all, n"),
        (json!({"form": "x^3 - y", "rhs": 1}), "a form"),
        (json!({"form": "x^3 + y^3", "rhs": [0, 100_000]}), "beyond the limits"),
        (json!({"polynomial": "x^2 + 36^k", "rhs": 1, "primes": [2, 3]}), "a power of B"),
        (json!({"polynomial": "x^2 + 144^k", "rhs": 1, "base": 1728}), "a power of B"),
        (typed("x^2 + 7 = 2^(m + n)", &["m", "n", "x"], &["m", "n"]), "not coprime"),
        (typed("x^2 + 7 = 2^n", &["n", "x"], &[]), "not_negative"),
        (typed("x^2 + 7 = 2^n", &["n", "x", "z"], &["n"]), "each unknown"),
        (typed("x^2 + 7 = 2^x", &["x"], &["x"]), "each unknown"),
        (typed("x^2 + 2^n = 3^n", &["n", "x"], &["n"]), "each unknown"),
        (typed("x^2 + 7 = 2^-n", &["n", "x"], &["n"]), "not an integer"),
        (typed("x^3 = 2*y^3 ± 1", &["x", "y"], &[]), "cannot be read"),
        (typed("x^3 - 2*y^3 = ±1 + 2", &["x", "y"], &[]), "cannot be read"),
        (typed("x^3 - 2*y^3 + 1 = ±2", &["x", "y"], &[]), "must be a form"),
        (typed("abs(x^3 - 2*y^3) = -1", &["x", "y"], &[]), "positive"),
        (typed("abs(x^3 - 2*y^3) <= 9", &["x", "y"], &[]), "one equation"),
        (typed("2^a - 3^b = 5", &["a", "b"], &["a", "b"]), "only Thue"),
    ];
    for (problem, words) in cases {
        let rejection = Statement::read(&problem).unwrap_err().to_string();
        assert!(rejection.contains(words), "{problem}: {rejection}");
    }
    assert!(Statement::read(&json!({"polynomial": "x^2 + 18^k", "rhs": 1, "base": 12})).is_ok());
}

#[test]
fn a_solution_must_keep_the_equation_and_each_condition() {
    let statement =
        Statement::read(&typed("x^3 - 2*y^3 = ±3^n, abs(x) < 5, x != y", &["n", "x", "y"], &["n"])).unwrap();
    let holds = |[n, x, y]: [i64; 3]| statement.solution(&json!({"n": n, "x": x, "y": y})).is_ok();
    assert!(holds([0, -1, 0]) && holds([1, -1, 1]));
    assert!(![[1, 1, 0], [1, -5, -4], [0, 1, 1], [3, 3, 0], [-1, 1, 0]].into_iter().any(holds));
    assert!(statement.solution(&json!({"n": 0, "x": "1/2", "y": 0})).is_err());
    assert!(statement.solution(&json!({"n": 0, "x": 1, "y": 0, "z": 0})).is_err());
}

#[test]
fn a_condition_with_a_huge_denominator_is_refused() {
    let equation = "x^2 + 7 = 2^n, 1/3^(200000*n) + 1/5^(100000*n) > 0";
    let statement = Statement::read(&typed(equation, &["n", "x"], &["n"])).unwrap();
    assert_eq!(statement.solution(&json!({"n": 3, "x": 1})).unwrap_err().cause(), crate::Cause::Limit);
}
