use super::logs::{BIT, power_above};
use super::plan::Plan;
use super::search;
use crate::arithmetic::part_prime_to;
use crate::arithmetic::polynomial::{content, form_value, product};
use crate::proof::bounds::Target;
use crate::testing::*;
use crate::{Bounds, Question, Rule};
use fastrand::Rng;
use rug::Integer;
use rug::ops::Pow;
use std::collections::BTreeSet;
use std::time::Instant;

fn signed(x: &Integer, y: &Integer) -> [Integer; 2] {
    [x.clone(), y.clone()].max([-x.clone(), -y.clone()])
}

/// What the search visits if each depth, times log p on a ray, is at most `depth`.
fn visited(forms: &[Vec<Integer>], question: &Question, depth: u32) -> BTreeSet<[Integer; 2]> {
    let precision = 100 + 4 * crate::arithmetic::most_bits(forms.iter().flatten());
    let algebra = algebra(&forms.iter().map(|form| factor(form)).collect::<Vec<_>>(), precision);
    let mut bounds = Bounds::new(&algebra, question).unwrap();
    for target in bounds.targets.clone() {
        let unit = if let Target::Ray(i, _) = target { bounds.locals[i].prime.to_f64().ln() } else { 1.0 };
        bounds.lower(target, ((f64::from(depth) / unit) as u32).into());
    }
    let (bounds, mut points) = (bounds.tightened().unwrap(), BTreeSet::new());
    if !bounds.has_no_point() {
        let collect = |x: &Integer, y: &Integer| {
            points.insert(signed(x, y));
            Ok(())
        };
        search(&Plan::new(&bounds).unwrap(), collect).unwrap();
    }
    points
}

#[test]
fn powers_are_rounded_up_by_little() {
    for log in (0..70 * BIT).step_by(77_777).chain([0, BIT, 64 * BIT]) {
        let (bound, exact) = (power_above(log).to_f64(), (log as f64 / BIT as f64).exp2());
        assert!(exact.floor() <= bound && bound <= exact * 1.03);
    }
}

#[test]
fn the_search_finds_all_that_trial_finds() {
    let mut rng = Rng::with_seed(1);
    let pool =
        [&[0, 1][..], &[1, 0], &[1, -1], &[3, 4], &[1, 0, 7], &[1, 1, 1], &[1, 0, -2], &[4, 0, -17], &[1, 0, 0, -2]];
    let more = [&[1, -23, 5, 24][..], &[9, 0, -3, 8], &[1, 0, 0, 0, -2], &[1, 0, 0, 1, 1], &[100, -280, 197]];
    let mut pool: Vec<_> = pool.into_iter().chain(more).map(big).collect();
    let mut total = 0;
    for _ in 0..120 {
        rng.shuffle(&mut pool);
        let forms = &pool[..rng.usize(1..4)];
        let form = forms.iter().fold(big(&[1]), |form, factor| product(&form, factor));
        let rule = |prime| {
            let (least, step) = if rng.u32(0..3) == 0 { (rng.u64(0..3), rng.u64(1..4)) } else { (0, 1) };
            Rule {
                prime,
                least,
                step,
                greatest: rng.bool().then(|| least + step * rng.u64(0..6)),
                bars_y: rng.u32(0..9) == 0,
            }
        };
        let question = Question { rules: big(&[2, 3, 5, 7]).into_iter().map(rule).collect(), parameter: 0.into() };
        if form.len() == 2 {
            continue;
        }
        let found = visited(forms, &question, if form.len() == 3 { 3 } else { 25 });
        let size = if form.len() == 3 { 1 } else { 60 };
        for [x, y] in (0..=size).flat_map(|y| (-size..=size).map(move |x| [x, y].map(Integer::from))) {
            let mut value = form_value(&form, &x, &y);
            if value == 0 || x.clone().gcd(&y) != 1 {
                continue;
            }
            let keeps = |rule: &Rule| {
                rule.allows(value.remove_factor_mut(&rule.prime).into())
                    && !(rule.bars_y && y.is_divisible(&rule.prime))
            };
            if question.rules.iter().all(keeps) && value.abs() == 1 {
                assert!(found.contains(&signed(&x, &y)), "{forms:?} {question:?} at {x}, {y}");
                total += 1;
            }
        }
    }
    assert!(total > 300, "{total}");
}

/// A form of some degree with a given value at a coprime point. Its coefficients are about as large as the point.
fn planted(rng: &mut fastrand::Rng, degree: u32, [x, y]: &[Integer; 2], value: &Integer) -> Vec<Integer> {
    let (mut form, mut rest) = (Vec::new(), value.clone());
    for i in (1..=degree).rev() {
        let power = x.clone().pow(i);
        let near = (rest.clone() / &power / y + rng.i32(1..3)) * y;
        let coefficient = rest.clone() * power.clone().invert(y).unwrap() % y + near;
        rest = (rest - power * &coefficient) / y;
        form.push(coefficient);
    }
    form.push(rest);
    form
}

#[test]
fn the_search_finds_planted_deep_points() {
    let (mut rng, mut count) = (Rng::with_seed(2), 0);
    while count < 120 {
        let (degree, bits) = (rng.u32(3..6), rng.u32(3..14));
        let point = [random(&mut rng, bits), random(&mut rng, bits).abs() + 2];
        let value: Integer = [(2, 40), (3, 25), (101, 7)]
            .map(|(p, e)| Integer::from(p).pow(rng.u32(0..e) * rng.u32(0..2)))
            .iter()
            .product();
        if point[0].clone().gcd(&point[1]) != 1 {
            continue;
        }
        let form = planted(&mut rng, degree, &point, &value);
        if form[0] == 0 || content(&form) != 1 || crate::arithmetic::most_bits(&form) > 60 {
            continue;
        }
        assert_eq!(form_value(&form, &point[0], &point[1]), value);
        let found = visited(std::slice::from_ref(&form), &question(&[2, 3, 101]), 30 + degree * bits);
        assert!(found.contains(&signed(&point[0], &point[1])), "{form:?} at {point:?}");
        assert!(found.iter().all(|[x, y]| part_prime_to(&form_value(&form, x, y), &606.into()) == 1));
        count += 1;
    }
}

#[test]
fn a_change_of_variables_with_huge_entries_keeps_the_points() {
    let (mut a, mut b) = (big(&[1, 0]), big(&[0, 1]));
    for k in 1..25 {
        (a, b) = (vec![a[0].clone() * k + &b[0], a[1].clone() * k + &b[1]], a);
    }
    let moved = |form: &Vec<Integer>| {
        let term = |i: usize| {
            (1..form.len()).fold(vec![form[i].clone()], |term, k| product(&term, if k > i { &a } else { &b }))
        };
        (0..form.len()).map(|k| (0..form.len()).map(|i| term(i)[k].clone()).sum()).collect::<Vec<Integer>>()
    };
    for forms in [vec![big(&[1, 0, 0, -2])], vec![big(&[1, 1]), big(&[1, -1, 1])], vec![big(&[1, 0, 0, 1, 1])]] {
        let expected = visited(&forms, &question(&[2, 3, 5, 19]), 25);
        let found = visited(&forms.iter().map(moved).collect::<Vec<_>>(), &question(&[2, 3, 5, 19]), 150);
        let back = |[x, y]: &[Integer; 2]| signed(&form_value(&a, x, y), &form_value(&b, x, y));
        assert!(expected.len() > 5);
        assert_eq!(found.iter().map(back).collect::<BTreeSet<_>>(), expected);
    }
}

fn timed(forms: &[&[i64]], primes: &[i64], depth: u32) -> usize {
    let start = Instant::now();
    let count = visited(&forms.iter().map(|form| big(form)).collect::<Vec<_>>(), &question(primes), depth).len();
    println!("{forms:?} at {primes:?} to depth {depth}: {count} points in {:?}", start.elapsed());
    count
}

#[test]
fn the_search_gives_the_known_counts() {
    // Each solution of a + b = c gives six points, but 1 + 1 = 2 only three.
    assert_eq!(timed(&[&[1, -23, 5, 24]], &[2, 3, 5, 7], 30), 72);
    assert_eq!(timed(&[&[1, 0], &[0, 1], &[1, -1]], &[2, 3, 5, 7], 30), 6 * 63 - 3);
    assert_eq!(timed(&[&[1, 1], &[1, -1, 1]], &[2, 3, 5, 7, 11, 13], 30), 171);
}

#[test]
#[ignore = "it takes about a minute"]
fn the_search_copes_with_many_primes() {
    assert_eq!(timed(&[&[1, 0], &[0, 1], &[1, -1]], &[2, 3, 5, 7, 11, 13], 30), 6 * 545 - 3);
    assert_eq!(timed(&[&[1, 0, 0, 0, -2]], &[2, 7, 23, 31, 47, 71, 73, 79, 89], 70), 96);
}
