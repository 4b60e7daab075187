use super::bounds::{Bounds, Target};
use super::cases::{Case, cases};
use super::variables::Variables;
use crate::arithmetic::interval::{Interval, log_of};
use crate::arithmetic::polynomial::form_value;
use crate::arithmetic::{dot, inverse, order, part_prime_to};
use crate::format::{self, FirstBound, Int, Method};
use crate::testing::*;
use crate::{Algebra, Cause, Rule};
use fastrand::Rng;
use rug::Integer;
use rug::ops::Pow;

fn coprime_pairs(size: i64) -> impl Iterator<Item = [Integer; 2]> {
    let pairs = (0..=size).flat_map(move |y| (-size..=size).map(move |x| [x, y].map(Integer::from)));
    pairs.filter(|[x, y]| x.clone().gcd(y) == 1)
}

/// The parameter s of a point in the disc of a case, modulo p⁴⁰, if it lies there.
fn parameter(case: &Case, p: &Integer, [x, y]: &[Integer; 2]) -> Option<Integer> {
    let (moved, other) = if case.disc.flipped { (y, x) } else { (x, y) };
    let (wide, step) = (p.clone().pow(40 + case.disc.level), p.clone().pow(case.disc.level));
    let offset = (!other.is_divisible(p)).then(|| inverse(other, &wide) * moved - &case.disc.centre)?;
    offset.is_divisible(&step).then(|| offset / step)
}

/// The depth of a point on a ray, or 0 if it is not on it.
fn ray_depth(case: &Case, p: &Integer, point: &[Integer; 2]) -> u32 {
    parameter(case, p, point).map_or(0, |s| order(&(s - case.root(p, 40).unwrap()), p))
}

#[test]
fn the_cases_give_the_orders_of_all_points_that_keep_the_rule() {
    let mut rng = Rng::with_seed(1);
    let pool =
        [&[0, 1][..], &[1, 0], &[1, 8], &[9, 1], &[1, 0, 7], &[4, 0, -17], &[1, 0, 0, -54], &[1, 0, 0, 0, 80]].map(big);
    for _ in 0..150 {
        let mut factors: Vec<(&[Integer], u64)> = pool.iter().map(|form| (&form[..], rng.u64(1..4))).collect();
        rng.shuffle(&mut factors);
        factors.truncate(rng.usize(1..4));
        let (least, step, p) = (rng.u64(0..5), rng.u64(1..4), Integer::from([2, 3, 5][rng.usize(0..3)]));
        let greatest = rng.bool().then(|| least + step * rng.u64(0..4));
        let rule = Rule { prime: p.clone(), least, step, greatest, bars_y: rng.bool() };
        let cases = cases(&factors, &rule).unwrap();
        for point in coprime_pairs(20) {
            let values: Vec<_> = factors.iter().map(|factor| form_value(factor.0, &point[0], &point[1])).collect();
            if values.iter().any(|value| *value == 0) {
                continue;
            }
            let orders: Vec<u64> = values.iter().map(|value| order(value, &p).into()).collect();
            let total = orders.iter().zip(&factors).map(|(order, factor)| order * factor.1).sum();
            let covers = |case: &&Case| match &case.ray {
                None => parameter(case, &p, &point).is_some() && case.orders == orders,
                Some(ray) => {
                    let n = u64::from(ray_depth(case, &p, &point));
                    let kept =
                        n >= ray.least && (n - ray.least) % ray.step == 0 && ray.bound.as_ref().is_none_or(|b| *b >= n);
                    kept && (0..orders.len()).all(|i| orders[i] == case.orders[i] + n * u64::from(i == ray.factor))
                }
            };
            let keeps = rule.allows(total) && !(rule.bars_y && point[1].is_divisible(&p));
            assert_eq!(cases.iter().filter(covers).count(), usize::from(keeps), "{factors:?} {rule:?} {point:?}");
        }
    }
}

/// log |Lₖ| at a point.
fn log_at(algebra: &Algebra, k: usize, point: &[Integer; 2]) -> Interval {
    let factor = &algebra.factors[algebra.roots[k].factor];
    factor.embeddings[algebra.roots[k].index].value(&factor.at(point)).log_size()
}

fn height(point: &[Integer; 2]) -> Interval {
    log_of(&point[0].clone().abs().max(point[1].clone().abs()))
}

/// The greatest t than which a point is deeper in a case.
fn exceeded(bounds: &Bounds, target: Target, point: &[Integer; 2]) -> i32 {
    let algebra = bounds.algebra;
    let depth = |k: usize| (height(point) + &algebra.roots[k].log_size - log_at(algebra, k, point)).middle().to_f64();
    match target {
        Target::Root(j) if (0..algebra.listed()).all(|k| depth(k) <= depth(j)) => depth(j).floor() as i32,
        Target::Root(_) => -1,
        Target::Ray(i, c) => ray_depth(&bounds.locals[i].cases[c], &bounds.locals[i].prime, point) as i32 - 1,
    }
}

/// The variables of a point, from its divisors and its real logarithms, for the index I.
fn variables_at(bounds: &Bounds, variables: &Variables, point: &[Integer; 2], index: u32) -> Vec<Integer> {
    let algebra = bounds.algebra;
    let e = |slot: &super::variables::Slot| {
        let (site, p) = (variables.site(slot), &bounds.locals[slot.local].prime);
        let (factor, element) = (&algebra.factors[site.factor], algebra.factors[site.factor].at(point));
        let divisor = factor.group().unwrap().places(&factor.ring, p).divisor(&element, &factor.ring.norm(&element));
        i64::from(divisor.unwrap()[site.position])
    };
    let xi = |slot: &super::variables::Slot| {
        let first = variables.slots.iter().find(|first| first.local == slot.local && variables.anchored[slot.local]);
        Integer::from(i64::from(slot.r0) * e(slot) - i64::from(variables.site(slot).r) * first.map_or(0, e))
    };
    assert!(variables.slots.iter().all(|slot| slot.range.0 <= xi(slot) && xi(slot) <= slot.range.1));
    let mut z: Vec<_> =
        variables.slots.iter().filter(|slot| slot.variable.is_some()).map(|slot| xi(slot) * index).collect();
    for &i in &variables.view {
        let group = algebra.factors[i].group().unwrap();
        for unit in 0..group.rank {
            let listed = algebra.roots_of(i).zip(&group.rho[unit]);
            let mut b: Interval = listed.map(|(k, rho)| rho * log_at(algebra, k, point)).sum();
            for slot in variables.slots.iter().filter(|slot| variables.site(slot).factor == i) {
                let site = variables.site(slot);
                b = b - group.coordinates[site.generator][unit].times(&xi(slot))
                    / Interval::of(&(site.h.clone() * slot.r0));
            }
            z.push(b.times(&(variables.common.clone() * index)).integer_near().unwrap());
        }
    }
    z.push(index.into());
    z
}

/// Forms with their primes and the index of their units. The last has powers for generators, and a unit squared.
fn examples() -> Vec<(Vec<format::Factor>, &'static [i64], u32)> {
    let mut powers = pure_cubic();
    let group = powers.group.as_mut().unwrap();
    group.units[0] = vec![(0, Int(5.into())), (0, Int((-7).into()))];
    for (i, place) in group.places.iter_mut().enumerate() {
        place.generator = Some(vec![(1 + i, Int((1 + i % 3).into())), (0, Int((-3).into()))]);
    }
    let lines = [[1, 0], [0, 1], [1, -1]].map(|form| linear(form, &[2, 3, 5])).to_vec();
    vec![
        (vec![real_cubic()], &[2, 3, 5, 7], 1),
        (vec![quartic()], &[2, 7], 1),
        (vec![definite_quartic()], &[3, 19], 1),
        (vec![linear([0, 1], &[2, 3, 5, 31]), pure_cubic()], &[2, 3, 5, 31], 1),
        (sum_of_cubes(), &[2, 3, 7], 1),
        (lines, &[2, 3, 5], 1),
        (vec![powers], &[2, 3, 5, 31], 2),
    ]
}

#[test]
fn true_points_obey_the_bounds_and_the_conditions() {
    let (mut at_roots, mut on_rays) = (0, 0);
    for (factors, primes, index) in examples() {
        let algebra = algebra(&factors, 300);
        let mut bounds = Bounds::new(&algebra, &question(primes)).unwrap();
        bounds.height = Some(6.into());
        let bounds = bounds.tightened().unwrap();
        let radical = big(primes).into_iter().product();
        let smooth = |value: Integer| value != 0 && part_prime_to(&value, &radical) == 1;
        let is_point =
            |[x, y]: &[Integer; 2]| algebra.factors.iter().all(|factor| smooth(form_value(&factor.form, x, y)));
        for point in coprime_pairs(200).filter(is_point) {
            for (case, &target) in bounds.targets.iter().enumerate() {
                let depth = exceeded(&bounds, target, &point);
                assert!(*bounds.bound(case).unwrap() > depth);
                if depth < 1 {
                    continue;
                }
                let (variables, conditions) = match bounds.posed(case, depth as u32) {
                    Ok((_, variables, conditions)) => (variables, conditions),
                    Err(rejection) if rejection.cause() == Cause::Shallow => continue,
                    Err(rejection) => panic!("{rejection}"),
                };
                let z = variables_at(&bounds, &variables, &point, index);
                assert!(z.iter().zip(&conditions.bounds).all(|(z, bound)| z.cmp_abs(bound).is_le()));
                for row in &conditions.rows {
                    let distance = dot(row, &z).div_rem_round(conditions.modulus.clone()).1.abs();
                    assert!(distance <= conditions.slack, "{primes:?} {point:?} {target:?}");
                }
                assert!(height(&point).is_at_most(&bounds.height_on_line(&variables, &z).unwrap()));
                *if conditions.slack == 0 { &mut on_rays } else { &mut at_roots } += 1;
            }
        }
    }
    assert!(at_roots > 20 && on_rays > 100, "{at_roots} and {on_rays}");
}

#[test]
fn descents_stop_at_the_true_depths() {
    for (factors, primes, _) in examples().into_iter().skip(1) {
        let algebra = algebra(&factors, 1000);
        let mut bounds = Bounds::new(&algebra, &question(primes)).unwrap();
        bounds.height = Some(30.into());
        let mut bounds = bounds.tightened().unwrap();
        let mut accepted = 0;
        for depth in [60, 40, 30, 22, 16, 12, 9, 7, 5, 4, 3, 2, 1] {
            for case in 0..bounds.targets.len() {
                let Ok(conditions) = bounds.pose(case, depth) else { continue };
                let (before, descent) = (bounds.cases(), attempt(&conditions, case, depth));
                let passed = bounds.descend(&descent).is_ok();
                assert_eq!(passed, bounds.cases() != before);
                accepted += usize::from(passed);
            }
        }
        assert!(accepted > 0);
        let radical = big(primes).into_iter().product();
        let smooth = |value: Integer| value != 0 && part_prime_to(&value, &radical) == 1;
        for point in
            coprime_pairs(200).filter(|[x, y]| algebra.factors.iter().all(|f| smooth(form_value(&f.form, x, y))))
        {
            let kept = |(case, &target)| *bounds.bound(case).unwrap() > exceeded(&bounds, target, &point);
            assert!(bounds.targets.iter().enumerate().all(kept));
        }
    }
}

#[test]
fn the_least_first_bound_passes_and_one_less_fails() {
    let algebra = algebra(&[pure_cubic()], 100);
    let bounds = Bounds::new(&algebra, &question(&[2, 5])).unwrap();
    for by in [Method::Modularity, Method::Logarithms] {
        let least = bounds.least_first_bound(by).unwrap();
        let passes =
            |height: Integer| bounds.clone().accept_first_bound(&FirstBound { by, height: Int(height) }).is_ok();
        assert!(passes(least.clone()) && !passes(least - 1) && !passes(0.into()) && !passes((-9).into()));
    }
    // Here Δ = −108, so a = 1728·10²·3⁶.
    let a = 1728.0 * 100.0 * 729.0f64;
    assert_eq!(bounds.least_first_bound(Method::Modularity).unwrap(), (2.0 * a * a.ln() + 172.0 * 2f64.ln()).ceil());
}
