//! What the tests share: factors with small groups, and a slow writer of certificates.

use crate::arithmetic::complex::Complex;
use crate::arithmetic::interval::Interval;
use crate::arithmetic::primes::is_small_prime;
use crate::arithmetic::{dot, matrix};
use crate::format::{self, Certificate, Descent, FirstBound, Int, Json, Method, Ratio, integers};
use crate::{Algebra, Bounds, Cause, Conditions, Primes, Question, Rule, Statement};
use rug::ops::Pow;
use rug::{Integer, Rational};
use serde_json::Value;

pub fn big(list: &[i64]) -> Vec<Integer> {
    list.iter().map(|&entry| entry.into()).collect()
}

pub fn ints(list: &[Integer]) -> Vec<Int> {
    list.iter().cloned().map(Int).collect()
}

pub fn random(rng: &mut fastrand::Rng, bits: u32) -> Integer {
    let size = (0..bits.div_ceil(64)).fold(Integer::new(), |sum, _| (sum << 64) + rng.u64(..)).keep_bits(bits);
    if rng.bool() { size } else { -size }
}

pub fn small_primes() -> Primes {
    Primes::prove((2..1000).filter(|&p| is_small_prime(p)).map(Integer::from).collect()).unwrap()
}

/// Any value at each of some primes.
pub fn question(primes: &[i64]) -> Question {
    Question { rules: big(primes).into_iter().map(Rule::any).collect(), parameter: 0.into() }
}

/// The roots of a monic polynomial that are not below the axis, times 2^point, by Durand and Kerner's method.
pub fn approximate_roots(polynomial: &[Integer], point: u32) -> Vec<[Int; 2]> {
    let bits = 4 * point;
    let turn = Complex { re: Interval::with_bits(bits, 0.4), im: Interval::with_bits(bits, 0.9) };
    let mut z: Vec<_> =
        std::iter::successors(Some(turn.clone()), |z| Some(z.times(&turn))).take(polynomial.len() - 1).collect();
    for _ in 0..5000 {
        let mut settled = true;
        for i in 0..z.len() {
            let others = (0..z.len()).filter(|&j| j != i);
            let step = others.fold(z[i].value_of(polynomial), |step, j| step.over(&z[i].minus(&z[j])));
            settled &= step.size().shifted(point as i32 + 10).is_at_most(&Interval::of(1));
            z[i] = z[i].minus(&step).middle(bits);
        }
        if settled {
            break;
        }
    }
    let scaled = |part: &Interval| Int(part.shifted(point as i32).integer_near().unwrap());
    z.iter().map(|z| [scaled(&z.re), scaled(&z.im)]).filter(|z| z[1].0 >= 0).collect()
}

/// A factor in the ring Z[θ], with L = a₀·x − θ·y, or with L = F if it is linear.
pub fn factor(form: &[Integer]) -> format::Factor {
    let n = form.len() - 1;
    let element = |i: usize, value: Integer| (0..n).map(|j| Int(value.clone() * u32::from(i == j))).collect();
    let rest = (1..=n).map(|i| form[0].clone().pow(i as u32 - 1) * &form[i]);
    let polynomial: Vec<Integer> = if n == 1 { big(&[1, 0]) } else { [1.into()].into_iter().chain(rest).collect() };
    let point = 40 + crate::arithmetic::most_bits(form);
    format::Factor {
        form: ints(form),
        multiplicity: 1,
        roots: approximate_roots(&polynomial, point),
        polynomial: ints(&polynomial),
        point,
        basis: (0..n).map(|i| (0..n).map(|j| Ratio(u32::from(i + j + 1 == n).into())).collect()).collect(),
        x: element(0, form[0].clone()),
        y: if n == 1 { element(0, form[1].clone()) } else { element(1, (-1).into()) },
        group: None,
    }
}

/// A factor whose units and generators are single bases.
pub fn with_group(form: &[i64], units: &[&[i64]], places: &[(i64, &[i64])]) -> format::Factor {
    let single = |base: usize| vec![(base, Int(1.into()))];
    let place = |(i, (p, element)): (usize, &(i64, &[i64]))| format::Place {
        prime: Int((*p).into()),
        uniformizer: ints(&big(element)),
        generator: Some(single(units.len() + i)),
    };
    let group = format::Group {
        bases: units.iter().chain(places.iter().map(|place| &place.1)).map(|base| ints(&big(base))).collect(),
        units: (0..units.len()).map(single).collect(),
        places: places.iter().enumerate().map(place).collect(),
        characters: None,
    };
    format::Factor { group: Some(group), ..factor(&big(form)) }
}

pub fn linear(form: [i64; 2], primes: &[i64]) -> format::Factor {
    with_group(&form, &[], &primes.iter().map(|p| (*p, std::slice::from_ref(p))).collect::<Vec<_>>())
}

/// x³ − 2y³, at 2, 3, 5 and 31.
pub fn pure_cubic() -> format::Factor {
    let split: [(i64, &[i64]); 3] = [(31, &[-1, 2, 1]), (31, &[1, 0, -2]), (31, &[3, 0, 1])];
    let others: [(i64, &[i64]); 4] = [(2, &[0, 1, 0]), (3, &[1, 1, 0]), (5, &[1, 0, 1]), (5, &[1, 2, -1])];
    with_group(&[1, 0, 0, -2], &[&[-1, 1, 0]], &[&others[..], &split].concat())
}

/// The form of Tzanakis and de Weger, at 2, 3, 5 and 7, in the basis 1, θ, (θ² − θ − 2)/5.
pub fn real_cubic() -> format::Factor {
    let places: [(i64, &[i64]); 9] = [
        (2, &[0, 0, 1]),
        (2, &[-23, 14, -3]),
        (3, &[-709, 568, -124]),
        (3, &[-7, -8, 4]),
        (5, &[1, 1, 0]),
        (5, &[1, 1, 2]),
        (5, &[-1919, 1539, -336]),
        (7, &[-1, 1, 0]),
        (7, &[-15, -21, 5]),
    ];
    let mut factor = with_group(&[1, -23, 5, 24], &[&[59, 71, -17], &[3911, 4397, -1046]], &places);
    factor.basis[2] = [1, -1, -2].map(|above| Ratio((above, 5).into())).to_vec();
    factor
}

/// x³ + y³, at 2, 3 and 7.
pub fn sum_of_cubes() -> Vec<format::Factor> {
    let places: [(i64, &[i64]); 4] = [(2, &[2, 0]), (3, &[1, 1]), (7, &[-3, 1]), (7, &[2, 1])];
    vec![linear([1, 1], &[2, 3, 7]), with_group(&[1, -1, 1], &[], &places)]
}

/// x⁴ − 2y⁴, at 2 and 7.
pub fn quartic() -> format::Factor {
    let places: [(i64, &[i64]); 4] = [(2, &[0, 1, 0, 0]), (7, &[1, 1, 1, 0]), (7, &[1, -1, 1, 0]), (7, &[1, 0, 2, 0])];
    with_group(&[1, 0, 0, 0, -2], &[&[1, 0, -1, 0], &[1, 1, 0, 0]], &places)
}

/// x⁴ + xy³ + y⁴, which has no real root, at 3 and 19.
pub fn definite_quartic() -> format::Factor {
    let places: [(i64, &[i64]); 4] =
        [(3, &[0, 0, -1, 1]), (3, &[2, 1, -2, 1]), (19, &[0, 0, -2, 1]), (19, &[7, 1, -9, 5])];
    with_group(&[1, 0, 0, 1, 1], &[&[0, 1, 0, 0]], &places)
}

pub fn algebra(factors: &[format::Factor], precision: u32) -> Algebra {
    let each = factors.iter().flat_map(|factor| (0..factor.multiplicity).map(|_| integers(&factor.form)));
    let form = each.fold(big(&[1]), |form, factor| crate::arithmetic::polynomial::product(&form, &factor));
    Algebra::new(&form, factors, precision, &small_primes()).unwrap()
}

/// The integral LLL of de Weger, as in Cohen's Algorithm 2.6.7.
fn reduce(mut b: Vec<Vec<Integer>>) -> Vec<Vec<Integer>> {
    let n = b.len();
    let (mut d, mut l) = (vec![Integer::from(1); n + 1], vec![vec![Integer::new(); n]; n]);
    for k in 0..n {
        for j in 0..=k {
            let u = (0..j).fold(dot(&b[k], &b[j]), |u, i| (u * &d[i + 1] - &l[k][i] * &l[j][i]) / &d[i]);
            *if j < k { &mut l[k][j] } else { &mut d[k + 1] } = u;
        }
    }
    let mut k = 1;
    while k < n {
        for j in (0..k).rev() {
            let q = l[k][j].clone().div_rem_round(d[j + 1].clone()).0;
            if q != 0 {
                b[k] = b[k].iter().zip(&b[j]).map(|(x, y)| x.clone() - &q * y).collect();
                l[k] = l[k].iter().zip(&l[j]).map(|(x, y)| x.clone() - &q * y).collect();
                l[k][j] -= &q * &d[j + 1];
            }
        }
        let m = l[k][k - 1].clone();
        let product = d[k + 1].clone() * &d[k - 1] + &m * &m;
        if product.clone() * 4 >= d[k].clone().square() * 3 {
            k += 1;
            continue;
        }
        b.swap(k, k - 1);
        l.swap(k, k - 1);
        (l[k][k - 1], l[k - 1][k - 1]) = (m.clone(), 0.into());
        let new = product / &d[k];
        for row in &mut l[k + 1..] {
            let t = row[k].clone();
            row[k] = (d[k + 1].clone() * &row[k - 1] - &m * &t) / &d[k];
            row[k - 1] = (t * &new + &m * &row[k]) / &d[k + 1];
        }
        (d[k], k) = (new, (k - 1).max(1));
    }
    b
}

/// The relations that LLL finds, and their line if they lack one of full rank.
pub fn attempt(conditions: &Conditions, case: usize, depth: u32) -> Descent {
    let Conditions { bounds, rows, modulus, slack } = conditions;
    let (n, m) = (bounds.len(), rows.len());
    let (scale, weight) = if *slack == 0 { (modulus.clone(), 1.into()) } else { (1.into(), slack.clone()) };
    let vector = |row: &[Integer], j: usize| {
        let tail = (0..m).map(|i| Integer::from(&weight * u32::from(i == j)));
        row.iter().zip(bounds).map(|(a, b)| a.clone() * b * &scale).chain(tail).collect::<Vec<_>>()
    };
    let moduli = (0..n).map(|i| vector(&(0..n).map(|k| modulus.clone() * u32::from(i == k)).collect::<Vec<_>>(), m));
    let basis = reduce(moduli.chain(rows.iter().enumerate().map(|(j, row)| vector(row, j))).collect());
    let found = basis.iter().map(|vector| vector[n..].iter().map(|q| q.clone() / &weight).collect::<Vec<_>>());
    let found = found.filter_map(|q| Some((ints(&q), conditions.relation(&q).filter(|r| r.iter().any(|e| *e != 0))?)));
    let (multipliers, relations): (Vec<_>, Vec<_>) = found.unzip();
    let kernel = |column: usize| {
        let last =
            (0..=conditions.unknowns()).map(|i| Integer::from(i == column || i == conditions.unknowns())).collect();
        let rows = relations.iter().map(|relation| [relation.clone(), big(&[0])].concat()).chain([last]).collect();
        let line = matrix::solve(rows)?.1.remove(0);
        let common = crate::arithmetic::polynomial::content(&line);
        Some(line[..n].iter().map(|entry| Int(entry.clone() / &common)).collect())
    };
    let line = (relations.len() + 1 == conditions.unknowns()).then(|| (0..n).rev().find_map(kernel)).flatten();
    Descent { case, depth, multipliers, line }
}

/// Takes a first bound if one is needed, and then descends in each case for some rounds.
pub fn prove(bounds: &mut Bounds, by: Method, rounds: usize) -> format::Question {
    let needed = !bounds.has_no_point() && bounds.height().is_none();
    let first_bound = needed.then(|| FirstBound { by, height: Int(bounds.least_first_bound(by).unwrap()) });
    first_bound.iter().for_each(|first| bounds.accept_first_bound(first).unwrap());
    let mut descents = Vec::new();
    for case in (0..rounds * usize::from(needed)).flat_map(|_| 0..bounds.cases().len()).collect::<Vec<_>>() {
        let mut depths = std::iter::successors(Some(1), |depth| Some(depth + 1 + depth / 2));
        while let Some(depth) = depths.next().filter(|&depth| !bounds.is_settled(case, depth)) {
            match bounds.pose(case, depth).map(|conditions| attempt(&conditions, case, depth)) {
                Ok(descent) => descents.extend(bounds.descend(&descent).is_ok().then_some(descent)),
                Err(rejection) => assert_eq!(rejection.cause(), Cause::Shallow, "{rejection}"),
            }
        }
    }
    let height = bounds.height().map_or(0, |height| height.to_u32().unwrap());
    format::Question { cases: bounds.cases(), first_bound, descents, height }
}

/// A certificate whose solutions are those that the search finds.
pub fn write(problem: Value, factors: &[Vec<format::Factor>], by: Method) -> Certificate {
    let (statement, primes) = (Statement::read(&problem).unwrap(), small_primes());
    let mut solutions = std::collections::BTreeSet::from_iter(statement.zero_solution().unwrap());
    let mut prove_form = |(form, factors): (&crate::Form, &Vec<format::Factor>)| {
        let algebra = Algebra::new(&form.coefficients, factors, 2048, &primes).unwrap();
        let prove_question = |question| {
            let mut bounds = Bounds::new(&algebra, question).unwrap();
            let proof = prove(&mut bounds, by, 2);
            if !bounds.has_no_point() {
                let collect =
                    |u: &Integer, v: &Integer| statement.solutions_at(question, u, v).map(|new| solutions.extend(new));
                crate::search::search(&crate::search::plan::Plan::new(&bounds).unwrap(), collect).unwrap();
            }
            proof
        };
        format::Form {
            precision: 2048,
            factors: factors.clone(),
            questions: form.questions.iter().map(prove_question).collect(),
        }
    };
    let forms = statement.forms(&primes).unwrap().iter().zip(factors).map(&mut prove_form).collect();
    Certificate {
        format: format::FORMAT.into(),
        version: format::VERSION,
        solutions: solutions.iter().map(|solution| entry(&statement.show(solution))).collect(),
        problem: Json(problem),
        primes: (2..1000).filter(|&p| is_small_prime(p)).map(|p| Int(p.into())).collect(),
        forms,
    }
}

/// A solution in JSON, from the words for it.
fn entry(shown: &str) -> Json {
    let (named, exponents) = shown.split_once(", exponents = ").map_or((shown, None), |(a, b)| (a, Some(b)));
    let pairs = named.split(", ").filter_map(|pair| pair.split_once(" = "));
    let pairs = pairs.map(|(key, value)| (key.to_string(), value.parse::<Rational>().unwrap().to_string().into()));
    Json(Value::Object(
        pairs.chain(exponents.map(|list| ("exponents".into(), serde_json::from_str(list).unwrap()))).collect(),
    ))
}
