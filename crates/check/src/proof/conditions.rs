//! The conditions of a descent, at a real root and on a ray: step 7.

use super::bounds::Bounds;
use super::variables::Variables;
use crate::arithmetic::interval::Interval;
use crate::arithmetic::{inverse, modulo, order, prime_power};
use crate::field::divisors::Places;
use crate::field::padic;
use crate::field::ring::{Element, add_multiple, reduced};
use crate::limits;
use crate::rejection::{Cause, Rejection, Result, invalid, must};
use rug::Integer;
use rug::ops::Pow;

/// A descent as a problem about integers.
///
/// At a point that is too deep, the variables z are integers within the `bounds`, and the last is at least 1. For each
/// row a, the product a·z is within `slack` of a multiple of `modulus`.
///
/// So multipliers q are accepted if Σ |wᵢ|·Bᵢ + `slack`·Σ |qⱼ| < `modulus`, where w is Σ qⱼ·aⱼ reduced to at most half
/// the modulus in size. [`Conditions::relation`] decides that.
#[derive(Clone, Debug)]
pub struct Conditions {
    /// The Bᵢ, each at least 1.
    pub bounds: Vec<Integer>,
    /// For each condition, a numerator from 0 to `modulus − 1` for each variable.
    pub rows: Vec<Vec<Integer>>,
    /// On a ray p^(τ+a), and at a real root a power of 2.
    pub modulus: Integer,
    /// It is 0 on a ray, and positive at a real root, where it includes the rounding of the rows.
    pub slack: Integer,
}

pub(super) fn at_root(state: &Bounds, variables: &Variables, j: usize, depth: u32) -> Result<Conditions> {
    let algebra = state.algebra;
    must!(depth <= limits::PRECISION, Limit: "the depth {depth}");
    // 2ϵ = exp(−t)·4/δ².
    let twice_epsilon = (algebra.farthest(j).shifted(1) - Interval::of(depth)).exp();
    must!(twice_epsilon.is_at_most(&Interval::of(1)), Shallow: "the depth {depth} is too small for a descent");
    let (torsion, index) = algebra.torsion_and_index()?;
    let slack = twice_epsilon.times(&(index * &torsion * &variables.common));

    let (mut logs, mut turns): (Vec<Vec<Interval>>, Vec<Vec<Interval>>) = Default::default();
    let per_turn = Interval::with_bits(algebra.precision, &torsion) / Interval::pi(algebra.precision).shifted(1);
    for k in (0..algebra.listed()).filter(|&k| k != j && variables.view.contains(&algebra.roots[k].factor)) {
        let (root, factor) = (&algebra.roots[k], &algebra.factors[algebra.roots[k].factor]);
        let (group, t) = (factor.group()?, algebra.roots[j].determinant(root));
        let values = |table: &[Vec<Interval>], on_t: Interval| {
            let mut values = variables.real_values(root.factor, |product| table[product][root.index].clone());
            let last = values.len() - 1;
            values[last] = &values[last] - on_t.times(&variables.common);
            values
        };
        logs.push(values(&group.logs, t.log_size()));
        if root.conjugate.is_some() {
            turns.push(
                values(group.arguments(&factor.embeddings), t.argument()).iter().map(|a| a * &per_turn).collect(),
            );
        }
    }
    let differences = logs.iter().skip(1).map(|row| row.iter().zip(&logs[0]).map(|(a, b)| a - b).collect());

    // Each numerator is within 1 of the truth. With these bits, that adds at most 1/16 to the slack.
    let rounding: Integer = variables.bounds.iter().sum();
    let bits = (Interval::of(&rounding) / &slack).integer_above()?.significant_bits() + 4;
    must!(bits <= limits::PRECISION, Limit: "a modulus of {bits} bits");
    let modulus = Integer::from(1) << bits;
    let numerator = |value: &Interval| value.shifted(bits as i32).integer_near().map(|near| modulo(near, &modulus));
    let rows = differences.chain(turns).map(|row: Vec<Interval>| row.iter().map(numerator).collect());
    let vague = || Rejection::new(Cause::Precision, format!("the conditions are not known to {bits} bits"));
    let rows = rows.collect::<Option<_>>().ok_or_else(vague)?;
    let slack = slack.shifted(bits as i32).integer_above()? + rounding;
    Ok(Conditions { bounds: variables.bounds.clone(), rows, modulus, slack })
}

pub(super) fn on_ray(
    state: &Bounds,
    variables: &Variables,
    local: usize,
    case: usize,
    depth: u32,
) -> Result<Conditions> {
    let (algebra, p, case) = (state.algebra, &state.locals[local].prime, &state.locals[local].cases[case]);
    must!(!variables.anchored[local], "no place at the prime of the ray is fixed");
    let (a, exponent) = padic::exponent(p, algebra.factors.iter().map(|factor| factor.degree()).max().unwrap_or(1));
    let modulus = prime_power(p, u64::from(depth) + 1 + u64::from(a))?;
    let numbers = variables.bounds.iter().chain(algebra.factors.iter().flat_map(|factor| &factor.form));
    let size: u64 = numbers.map(|number| u64::from(number.significant_bits())).sum();
    let excess = modulus.significant_bits().saturating_sub(limits::SPARE_BITS);
    must!(u64::from(excess) <= limits::MODULUS_RATIO * size, Limit: "the depth {depth}, for so small a descent,");
    let (tau, digits) = (depth + 1, depth + 1 + a);
    let point = case.disc.point(p, &case.root(p, tau.into())?);
    let (sites, spread) = (&variables.divisors[local].sites, &variables.divisors[local].spreads[0]);

    // For each ω of the view: Tr(ω·T), and the values under φ_ω.
    let (mut traces, mut rows): (Vec<Integer>, Vec<Vec<Integer>>) = Default::default();
    for &i in &variables.view {
        let (factor, group) = (&algebra.factors[i], algebra.factors[i].group()?);
        let (ring, places, t) = (&factor.ring, group.places(&factor.ring, p), factor.at(&point));
        let star = spread.star.map(|star| &sites[star]).filter(|star| star.factor == i);
        // Λ of an element that is a unit but for the ray's prime ideal.
        let patch = star.map(|star| patch(places, star.position, tau, &modulus)).transpose()?;
        let log = |mut element: Element| {
            patch.iter().for_each(|patch| add_multiple(&mut element, &1.into(), patch));
            padic::logarithm(ring, &element, p, &exponent, digits)
        };
        let others = (0..sites.len()).filter(|&site| sites[site].factor == i);
        let others = others.map(|site| if Some(site) == spread.star { 0 } else { spread.start[site] as u32 });
        let log_t = log(places.quotient(&t, &others.collect::<Vec<_>>(), &modulus)?)?;

        let mut columns = Vec::new();
        for (column, terms) in variables.values.iter().enumerate() {
            let mut sum = ring.integer(0);
            for term in terms.iter().filter(|term| term.factor == i) {
                add_multiple(&mut sum, &term.coefficient, &group.padic_log(places, term.product, &exponent, digits)?);
                // That logarithm divides by π* too, which Λ does not. Only its own generator has it.
                if let Some(star) = star.filter(|star| star.generator == term.product) {
                    let log_star = log(places.list[star.position].uniformizer.clone())?;
                    add_multiple(&mut sum, &(star.h.clone() * &term.coefficient), &log_star);
                }
            }
            if column + 1 == variables.values.len() {
                add_multiple(&mut sum, &-variables.common.clone(), &log_t);
            }
            columns.push(ring.traces(&ring.multiply(&t, &sum, &modulus)));
        }
        traces.extend(ring.traces(&t));
        rows.extend((0..ring.degree()).map(|omega| columns.iter().map(|column| column[omega].clone()).collect()));
    }
    Ok(Conditions {
        bounds: variables.bounds.clone(),
        rows: eliminate(rows, &traces, p, &modulus)?,
        modulus,
        slack: 0.into(),
    })
}

/// (p/π*)^τ.
fn patch(places: Places, star: usize, tau: u32, modulus: &Integer) -> Result<Element> {
    let divisor: Vec<u32> = (0..places.list.len()).map(|position| u32::from(position == star)).collect();
    let quotient = places.quotient(&places.ring.integer(places.p), &divisor, modulus)?;
    Ok(places.ring.powers(&[(&quotient, &tau.into())], modulus))
}

/// Takes the multiple of the row of ω₀ from each row that removes the unknown u.
fn eliminate(rows: Vec<Vec<Integer>>, traces: &[Integer], p: &Integer, modulus: &Integer) -> Result<Vec<Vec<Integer>>> {
    let orders = (0..traces.len()).filter(|&omega| traces[omega] != 0).map(|omega| (order(&traces[omega], p), omega));
    let (least, first) = orders.min().ok_or_else(|| invalid("T is 0"))?;
    let power = p.clone().pow(least);
    let (scale, pivot) = (-inverse(&(traces[first].clone() / &power), modulus), rows[first].clone());
    let reduce = |(mut row, trace): (Vec<Integer>, &Integer)| {
        add_multiple(&mut row, &(trace.clone() / &power * &scale), &pivot);
        reduced(row, modulus)
    };
    Ok(rows.into_iter().zip(traces).map(reduce).collect())
}
