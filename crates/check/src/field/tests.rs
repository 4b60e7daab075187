use super::characters::torsion_multiple;
use super::padic;
use super::ring::{Element, Ring, add_multiple, reduced, scaled};
use crate::arithmetic::complex::Complex;
use crate::arithmetic::interval::Interval;
use crate::arithmetic::inverse;
use crate::format::{self, Int, Ratio, integers};
use crate::testing::*;
use crate::{Algebra, Cause, Rejection};
use fastrand::Rng;
use rug::Integer;
use rug::ops::Pow;

fn verify(factor: &format::Factor) -> Result<Algebra, Rejection> {
    Algebra::new(&integers(&factor.form), std::slice::from_ref(factor), 200, &small_primes())
}

#[test]
fn norms_and_traces_agree_with_the_roots() {
    let mut rng = Rng::with_seed(1);
    for file in [real_cubic(), pure_cubic(), quartic(), definite_quartic()] {
        let algebra = algebra(&[file], 300);
        let (factor, modulus) = (&algebra.factors[0], Integer::from(1_000_003));
        for _ in 0..20 {
            let a: Element = (0..factor.degree()).map(|_| random(&mut rng, 30)).collect();
            let listed = factor.embeddings.iter().map(|e| (e.value(&a), e.root.is_real));
            let values: Vec<_> =
                listed.flat_map(|(z, real)| (!real).then(|| z.conjugate()).into_iter().chain([z])).collect();
            let norm = values.iter().fold(Complex::real(Interval::of(1)), |product, z| product.times(z));
            assert_eq!(norm.re.integer_near().unwrap(), factor.ring.norm(&a));
            let trace: Interval = values.iter().map(|z| z.re.clone()).sum();
            assert_eq!(trace.integer_near().unwrap(), factor.ring.traces(&a)[0]);
            let reciprocal = padic::reciprocal(&factor.ring, &a, &modulus).unwrap();
            assert_eq!(factor.ring.multiply(&a, &reciprocal, &modulus), factor.ring.integer(1));
        }
    }
}

/// log u^E by the plain series, with many more digits than are needed.
fn plain_logarithm(ring: &Ring, unit: &Element, p: &Integer, e: &Integer, digits: u32) -> Element {
    let wide = p.clone().pow(digits + 20);
    let mut x = ring.powers(&[(unit, e)], &wide);
    x[0] -= 1;
    let (mut power, mut sum) = (ring.integer(-1), ring.integer(0));
    for i in 1..digits + 20 {
        power = scaled(ring.multiply(&power, &x, &wide), &(-1).into(), &wide);
        let (rest, order) = Integer::from(i).remove_factor(p);
        add_multiple(
            &mut sum,
            &inverse(&rest, &wide),
            &power.iter().map(|c| c / p.clone().pow(order)).collect::<Vec<_>>(),
        );
    }
    reduced(sum, &p.clone().pow(digits))
}

#[test]
fn logarithms_agree_with_the_plain_series() {
    let mut rng = Rng::with_seed(2);
    for file in [linear([1, 0], &[]), real_cubic(), pure_cubic(), quartic()] {
        let algebra = algebra(&[file], 100);
        let ring = &algebra.factors[0].ring;
        for (p, digits) in
            big(&[2, 3, 5, 7, 997]).into_iter().flat_map(|p| [1, 2, 3, 9, 64, 150].map(|d| (p.clone(), d)))
        {
            let mut samples =
                std::iter::repeat_with(|| (0..ring.degree()).map(|_| random(&mut rng, 90)).collect::<Element>());
            let unit = samples.find(|unit| !ring.norm(unit).is_divisible(&p)).unwrap();
            let e = padic::exponent(&p, 4).1;
            assert_eq!(
                padic::logarithm(ring, &unit, &p, &e, digits).unwrap(),
                plain_logarithm(ring, &unit, &p, &e, digits)
            );
            assert!(padic::logarithm(ring, &ring.integer(&p), &p, &e, digits).is_err());
        }
    }
}

#[test]
fn division_recovers_a_planted_divisor_and_unit() {
    let (mut rng, algebra, p) = (Rng::with_seed(3), algebra(&[real_cubic()], 100), Integer::from(5));
    let (ring, wide, modulus) = (&algebra.factors[0].ring, p.clone().pow(200), p.clone().pow(30));
    let places = algebra.factors[0].group().unwrap().places(ring, &p);
    for _ in 0..30 {
        let (divisor, unit) = ([0; 3].map(|_| rng.u32(0..9)), big(&[7, 5 * rng.i64(0..99), 5]));
        let exponents = divisor.map(Integer::from);
        let powers: Vec<_> = places.list.iter().map(|place| &place.uniformizer).zip(&exponents).collect();
        let element = ring.multiply(&ring.powers(&powers, &wide), &unit, &wide);
        assert_eq!(places.divisor(&element, &ring.norm(&element)).unwrap(), divisor);
        assert_eq!(places.quotient(&element, &divisor, &modulus).unwrap(), unit);
    }
}

#[test]
fn regulators_and_roots_of_unity_are_those_of_the_tables() {
    // The regulators are 92.90, 1.347, 2.158 and 0.337.
    for (mut file, bound) in [(real_cubic(), 464), (pure_cubic(), 6), (quartic(), 10), (definite_quartic(), 1)] {
        file.group.as_mut().unwrap().characters = None;
        assert_eq!(verify(&file).unwrap().torsion_and_index().unwrap().1, bound);
    }
    for n in 1..13u32 {
        let totient = |w: u32| (1..=w).filter(|&k| Integer::from(k).gcd_u(w) == 1).count() as u32;
        let orders = (1..=2 * n * n).filter(|&w| n.is_multiple_of(totient(w)));
        assert_eq!(torsion_multiple(n.into()), orders.fold(Integer::from(1), Integer::lcm_u));
    }
}

#[test]
fn characters_pass_only_fundamental_units() {
    let primes = || (3..400i64).filter(|&q| crate::arithmetic::primes::is_small_prime(q as u64) && q > 3);
    let triples = [2, 3, 5, 7, 11, 13, 17, 19]
        .into_iter()
        .flat_map(|l| primes().filter(move |q| q % (2 * l) == 1).map(move |q| (l, q)));
    let triples = triples
        .flat_map(|(l, q)| (0..q).filter(move |r| r * r * r % q == 2).map(move |r| [l, q, r].map(|n| Int(n.into()))));
    let triples: Vec<_> = triples.collect();
    for (exponent, outcome) in [(1, None), (-1, None), (2, Some("order 2")), (3, Some("order 3"))] {
        let mut factor = pure_cubic();
        let group = factor.group.as_mut().unwrap();
        (group.characters, group.units[0][0].1) = (Some(triples.clone()), Int(exponent.into()));
        match verify(&factor) {
            Ok(algebra) => assert!(outcome.is_none() && algebra.torsion_and_index().unwrap().1 == 1),
            Err(rejection) => {
                assert!(outcome.is_some_and(|words| rejection.to_string().contains(words)), "{rejection}")
            }
        }
    }
}

#[test]
fn a_wrong_factor_is_rejected() {
    type Damage = fn(&mut format::Factor);
    let damages: [(Damage, &str); 9] = [
        (|f| f.multiplicity = u32::MAX, "not the form"),
        (|f| f.basis[2][0] = Ratio((1, 2).into()), "does not span a ring"),
        (|f| f.basis[2] = f.basis[1].clone(), "not independent"),
        (|f| f.y[0].0 += 1, "norm of its linear form"),
        (|f| f.roots.truncate(1), "not as many"),
        (|f| f.group.as_mut().unwrap().units[0][0].0 = 1, "divisor 0"),
        (|f| f.group.as_mut().unwrap().units[0][0].0 = 99, "no base 99"),
        (|f| f.group.as_mut().unwrap().places.truncate(3), "down to a unit"),
        (|f| f.group.as_mut().unwrap().places[0].generator = Some(Vec::new()), "positive multiple"),
    ];
    for (damage, words) in damages {
        let mut factor = pure_cubic();
        damage(&mut factor);
        let rejection = verify(&factor).err().unwrap();
        assert!(rejection.cause() == Cause::Invalid && rejection.to_string().contains(words), "{rejection}");
    }
    let mut factor = pure_cubic();
    factor.group.as_mut().unwrap().units[0].clear();
    assert!(verify(&factor).err().unwrap().to_string().contains("independent"));
}

#[test]
fn a_rational_root_is_seen_in_a_factor_that_is_not_irreducible() {
    assert!(algebra(&[factor(&big(&[2, -1, -4, 2]))], 100).check_no_rational_root().is_err());
    assert!(algebra(&[factor(&big(&[2, -1, -4, 3, 1]))], 100).check_no_rational_root().is_ok());
    assert!(algebra(&[linear([0, 1], &[])], 100).check_no_rational_root().is_err());
}
