use super::complex::{Complex, Isolated};
use super::interval::Interval;
use super::polynomial::{divide, form_value, product, substitute, value};
use super::primes::{Primes, is_small_prime};
use super::*;
use crate::Cause;
use crate::testing::{big, random};
use fastrand::Rng;
use rug::Float;

fn holds(interval: &Interval, exact: &Float) -> bool {
    Interval::with_bits(exact.prec(), exact).lies_in(interval)
}

/// An interval that is narrow or wide, and a number in it.
fn sample(rng: &mut Rng) -> (Interval, Float) {
    let number = Float::with_val(1000, random(rng, 100)) >> rng.i32(95..105);
    let radius = Interval::of(rng.u32(0..9)).shifted(-rng.i32(0..70));
    (Interval::of(&number).hull(&(Interval::of(&number) + if rng.bool() { radius } else { -radius })), number)
}

#[test]
fn intervals_hold_the_exact_results() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..5000 {
        let ((a, x), (b, y), n) = (sample(&mut rng), sample(&mut rng), random(&mut rng, 80));
        let z = Complex { re: a.clone(), im: b.clone() };
        let pairs = [
            (&a + &b, x.clone() + &y),
            (&a - &b, x.clone() - &y),
            (&a * &b, x.clone() * &y),
            (&a / &b, x.clone() / &y),
            (a.times(&n), x.clone() * &n),
            (a.square(), x.clone().square()),
            (a.abs().sqrt(), x.clone().abs().sqrt()),
            (a.abs().log(), x.clone().abs().ln()),
            (a.exp(), x.clone().exp()),
            (a.clone().min(b.clone()), x.clone().min(&y)),
            (z.log_size(), x.clone().hypot(&y).ln()),
        ];
        for (i, (interval, exact)) in pairs.iter().enumerate() {
            assert!(holds(interval, exact), "{i}: {exact} in {interval:?}");
        }
        let turn = Float::with_val(1000, rug::float::Constant::Pi) * 2;
        assert!((-1..=1).any(|k| holds(&z.argument(), &(y.clone().atan2(&x) + Float::with_val(1000, &turn * k)))));
        assert!(a.integer_above().unwrap() >= x);
    }
}

#[test]
fn an_undefined_result_gives_no_bound() {
    let around_zero = Interval::of(-1).hull(&Interval::of(1));
    for whole in [Interval::of(1) / &around_zero, around_zero.log(), around_zero.sqrt()] {
        for result in [&whole * Interval::of(0), &whole - &whole, whole.clone().min(Interval::of(1)), whole.abs()] {
            assert_eq!(result.floor_above().unwrap_err().cause(), Cause::Precision);
            assert!(result.integer_near().is_none() && !result.is_positive());
        }
    }
}

#[test]
fn roots_are_isolated_only_if_all_are_given() {
    let start = |re: f64, im: f64| Complex { re: Interval::of(re), im: Interval::of(im) };
    let cubic = big(&[1, 0, 0, -2]);
    let roots = Isolated::all(&cubic, &[start(1.3, 0.0), start(-0.6, 1.1)], 200).unwrap();
    let real = Float::with_val(3000, 2).cbrt();
    let fine = roots[0].refined(&cubic, 2000).unwrap().value().re;
    assert!(holds(&fine, &real) && fine.width().shifted(1990).is_at_most(&Interval::of(1)));
    assert!(holds(&roots[1].value().im, &(real * Float::with_val(3000, 0.75).sqrt())));
    let all_real = [start(1.3, 0.0), start(1.2, 0.0), start(5.0, 0.0)];
    assert_eq!(Isolated::all(&cubic, &all_real, 200).unwrap_err().cause(), Cause::Precision);
    assert!(Isolated::all(&cubic, &[start(1.3, 0.0), start(1.3, 0.1)], 200).is_err());
    assert!(Isolated::all(&cubic, &[start(1.3, 0.0)], 200).is_err());
    assert!(Isolated::all(&big(&[1, -2, 1]), &[start(0.9, 0.0), start(1.1, 0.0)], 200).is_err());
}

#[test]
fn polynomials_agree_with_their_values() {
    let mut rng = Rng::with_seed(2);
    for degree in 0..8 {
        let f: Vec<_> = (0..=degree).map(|_| random(&mut rng, 70)).collect();
        let [a, b, x] = [0; 3].map(|_| random(&mut rng, 40));
        assert_eq!(value(&substitute(&f, &a, &b), &x), value(&f, &(b.clone() * &x + &a)));
        assert_eq!(form_value(&f, &(x.clone() * &a), &a), value(&f, &x) * a.clone().pow(degree));
        let monic = [1.into(), a, b];
        let (quotient, remainder) = divide(f.clone(), &monic);
        assert!(remainder.len() <= 2);
        assert_eq!(value(&product(&quotient, &monic), &x) + value(&remainder, &x), value(&f, &x));
    }
}

#[test]
fn roots_modulo_a_prime_agree_with_trial() {
    let mut rng = Rng::with_seed(3);
    for p in [2, 3, 7, 997, 1009, 2003].map(Integer::from) {
        for _ in 0..60 {
            let mut f = big(&[rng.i64(-3..4), 1]);
            for _ in 0..rng.u32(0..4) {
                f = product(&f, &big(&[rng.i64(0..2), rng.i64(-3..4), 1]));
            }
            let all = (0..p.to_u32_wrapping()).map(Integer::from).filter(|s| value(&f, s).is_divisible(&p));
            assert_eq!(residues::roots(&f, &p), all.collect::<Vec<_>>());
        }
    }
}

#[test]
fn planted_roots_modulo_a_large_prime_are_found_and_lifted() {
    // This prime is 3 modulo 4, so s² + 1 adds no root.
    let (mut rng, p) = (Rng::with_seed(4), (Integer::from(1) << 127u32) - 1u32);
    let mut planted: Vec<_> = (0..5).map(|_| modulo(random(&mut rng, 200), &p)).collect();
    planted.sort();
    let mut f = planted.iter().fold(big(&[3, 0, 3]), |f, root| product(&f, &[1.into(), -root.clone()]));
    f[3] += &p;
    assert_eq!(residues::roots(&f, &p), planted);
    let modulus = p.clone().pow(11);
    for root in &planted {
        let lifted = residues::lift(&f, root, &p, &modulus);
        assert!(value(&f, &lifted).is_divisible(&modulus) && lifted.is_congruent(root, &p) && lifted < modulus);
    }
}

fn laplace(rows: &[Vec<Integer>]) -> Integer {
    let minor = |i: usize| (0..rows.len()).filter(|&k| k != i).map(|k| rows[k][1..].to_vec()).collect::<Vec<_>>();
    if rows.is_empty() {
        1.into()
    } else {
        (0..rows.len()).map(|i| laplace(&minor(i)) * &rows[i][0] * [1, -1][i % 2]).sum()
    }
}

#[test]
fn linear_algebra_agrees_with_the_expansion_by_minors() {
    let mut rng = Rng::with_seed(5);
    for round in 0..500 {
        let n = 1 + round % 5;
        let rows: Vec<Vec<Integer>> = (0..n).map(|_| (0..=n).map(|_| rng.i32(-2..3).into()).collect()).collect();
        let determinant = laplace(&rows);
        let residues = rows.iter().map(|row| row[..n].iter().map(|entry| entry.mod_u(5).into()).collect()).collect();
        assert_eq!(matrix::rank_modulo(residues, 5) == n, !determinant.is_divisible_u(5));
        let inverted = matrix::invert(rows.iter().map(|row| row[..n].iter().map(Interval::of).collect()).collect());
        let solved = matrix::solve(rows.clone());
        assert_eq!((solved.is_some(), inverted.is_some()), (determinant != 0, determinant != 0));
        let Some(((found, columns), (size, inverse))) = solved.zip(inverted) else { continue };
        assert!(found == determinant && Interval::of(&determinant).abs().lies_in(&size));
        for i in 0..n {
            assert_eq!(dot(&rows[i][..n], &columns[0]), determinant.clone() * &rows[i][n]);
            let entry: Interval = (0..n).map(|k| inverse[i][k].times(&rows[k][n])).sum();
            assert_eq!(entry.times(&determinant).integer_near().as_ref(), Some(&columns[0][i]));
        }
    }
}

#[test]
fn only_primes_are_proven() {
    assert!((0..5000).all(|n| is_small_prime(n) == (n > 1 && (2..n).all(|d| n % d != 0))));
    let small: Vec<_> = (2..1400).filter(|&n| is_small_prime(n)).map(Integer::from).collect();
    let proven = |n: &Integer| Primes::prove([&small[..], std::slice::from_ref(n)].concat()).is_ok();
    for k in 1..400u32 {
        let n = (Integer::from(k) << 50u32) + 1u32;
        assert_eq!(proven(&n), n.is_probably_prime(30) != rug::integer::IsPrime::No, "{n}");
    }
    // A Carmichael number of Chernick's form, and a prime whose p − 1 is not factored far enough.
    let carmichael = |k: u64| [6, 12, 18].map(|m| m * k + 1);
    let k = (1000..).find(|&k| carmichael(k).into_iter().all(is_small_prime)).unwrap();
    assert!(!proven(&carmichael(k).into_iter().product::<u64>().into()));
    let mersenne = Integer::from((1u64 << 61) - 1);
    assert!(proven(&mersenne) && Primes::prove(vec![2.into(), 3.into(), mersenne]).is_err());
    assert!([&[3, 2][..], &[2, 2], &[-2], &[0], &[1]].iter().all(|list| Primes::prove(big(list)).is_err()));
}

#[test]
fn numbers_are_factored_only_over_the_list() {
    let primes = Primes::prove(big(&[2, 5, 11, 13])).unwrap();
    for n in 1..3000 {
        let smooth = part_prime_to(&n.into(), &1430.into()) == 1;
        let product =
            primes.factor(&(-n).into()).map(|factors| factors.into_iter().map(|(p, e)| p.pow(e)).product::<Integer>());
        assert_eq!(product.ok(), smooth.then(|| n.into()));
    }
}
