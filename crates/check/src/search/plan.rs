//! The final bounds of a question, in the terms of the search: step 8.
//!
//! Each prime, and infinity, has *branches*: its open cases, or the listed roots. A point lies on one branch, at a
//! *level*. At a prime that is the exponent of the modulus of its disc. At infinity it is ⌊−log₂ ηⱼ⌋.

use super::lattice::Strip;
use super::logs::{BIT, above, below};
use crate::arithmetic::complex::Complex;
use crate::arithmetic::interval::{Interval, log_of};
use crate::arithmetic::prime_power;
use crate::field::algebra::Algebra;
use crate::limits;
use crate::proof::bounds::{Bounds, Local};
use crate::proof::cases::Case;
use crate::rejection::{Cause, Rejection, Result, invalid, must};
use rug::Integer;
use std::ops::Range;

/// The levels `first`, `first + step`, … up to `last`.
#[derive(Clone, Copy, Debug)]
pub struct Levels {
    pub first: i64,
    pub step: i64,
    pub last: i64,
}

impl Levels {
    /// The least and greatest of the levels from `low` to `high`, if there is one.
    pub fn within(&self, low: i64, high: i64) -> Option<(i64, i64)> {
        let low = self.first + ((low - self.first).max(0) + self.step - 1) / self.step * self.step;
        let high = high.min(self.last);
        (low <= high).then(|| (low, high - (high - low) % self.step))
    }
}

/// An open case.
pub struct Branch {
    pub flipped: bool,
    /// Modulo p^level, the ratio of the coordinates of a point.
    pub centre: Integer,
    /// For each product, its order a + b·level at p, as (a, b).
    pub orders: Vec<(i64, i64)>,
}

pub struct Prime {
    pub p: Integer,
    pub log_below: i64,
    pub log_above: i64,
    pub branches: Vec<Branch>,
}

pub struct Factor {
    pub form: Vec<Integer>,
    /// A multiple of its value at each point.
    pub multiple: Integer,
    /// If it is linear, itself, with about the logarithm of its larger coefficient.
    pub strip: Option<(Strip, i64)>,
}

/// A product of factors whose size bounds X. Each factor alone is one, and these come first.
pub struct Product {
    pub factors: Range<usize>,
    pub degree: i64,
    /// The sum of log |sᵢ| − Σ log νₖ, rounded down and up.
    pub offset: (i64, i64),
}

/// A listed root j.
pub struct Root {
    pub factor: usize,
    /// For each other root k, its factor and at least log(2/δⱼₖ).
    pub others: Vec<(usize, i64)>,
    /// Its larger coefficient is 2^scale, and its size is at most 2^(scale + spread − level)·X.
    pub strip: Strip,
    pub scale: i64,
    pub spread: i64,
}

pub struct Plan {
    /// At least log X.
    pub height: i64,
    pub factors: Vec<Factor>,
    pub products: Vec<Product>,
    pub roots: Vec<Root>,
    pub primes: Vec<Prime>,
    /// For each prime and then for infinity, the levels of each branch.
    pub levels: Vec<Vec<Levels>>,
}

impl Plan {
    /// From the bounds of a question that may have points.
    pub fn new(bounds: &Bounds) -> Result<Self> {
        let algebra = bounds.algebra;
        let unbounded = || invalid("the question has no bounds");
        let height = above(&Interval::of(bounds.height.as_ref().ok_or_else(unbounded)?))?;
        // At a prime only one factor can be deep, so the product of all has a bound of its own.
        let count = algebra.factors.len();
        let products = (0..count).map(|i| i..i + 1).chain((count > 1).then_some(0..count));
        let products: Vec<_> = products.map(|factors| product(algebra, factors)).collect::<Result<_>>()?;
        let (primes, mut levels): (Vec<_>, Vec<_>) =
            bounds.locals.iter().map(|local| prime(local, &products)).collect::<Result<_>>()?;
        let factors =
            (0..algebra.factors.len()).map(|i| factor(algebra, i, &primes, &levels)).collect::<Result<_>>()?;
        let at_root = |j: usize| {
            let last = above(&bounds.loss(j, j).ok_or_else(unbounded)?)? / BIT;
            Ok((root(algebra, j, last)?, Levels { first: 0, step: 1, last }))
        };
        let (roots, at_infinity): (Vec<_>, Vec<_>) = (0..algebra.listed()).map(at_root).collect::<Result<_>>()?;
        levels.push(at_infinity);
        Ok(Self { height, factors, products, roots, primes, levels })
    }
}

fn product(algebra: &Algebra, factors: Range<usize>) -> Result<Product> {
    let offset: Interval = factors.clone().map(|i| algebra.offset(i)).sum();
    let degree = factors.clone().map(|i| algebra.factors[i].degree() as i64).sum();
    Ok(Product { factors, degree, offset: (below(&offset)?, above(&offset)?) })
}

fn prime(local: &Local, products: &[Product]) -> Result<(Prime, Vec<Levels>)> {
    let p = &local.prime;
    let branch = |case: &Case| {
        let ((least, greatest), level) = (case.depths(), i64::from(case.disc.level));
        let greatest = greatest.and_then(|depth| depth.to_u32()).ok_or_else(|| invalid("a ray has no small bound"))?;
        let step = case.ray.as_ref().map_or(1, |ray| ray.step as i64);
        let levels = Levels { first: level + least.to_i64_wrapping(), step, last: level + i64::from(greatest) };
        let order = |product: &Product| {
            let slope = i64::from(product.factors.clone().any(|i| case.is_ray_of(i)));
            (case.orders[product.factors.clone()].iter().sum::<u64>() as i64 - slope * level, slope)
        };
        let centre = case.disc.coordinate(p, &case.root(p, greatest.into())?);
        Ok((Branch { flipped: case.disc.flipped, centre, orders: products.iter().map(order).collect() }, levels))
    };
    let (branches, levels) = local.open().map(branch).collect::<Result<(Vec<_>, Vec<_>)>>()?;
    Ok((Prime { p: p.clone(), log_below: below(&local.log)?, log_above: above(&local.log)?, branches }, levels))
}

fn factor(algebra: &Algebra, i: usize, primes: &[Prime], levels: &[Vec<Levels>]) -> Result<Factor> {
    let form = algebra.factors[i].form.clone();
    let mut multiple = Integer::from(1);
    for (prime, levels) in primes.iter().zip(levels) {
        let orders = prime.branches.iter().zip(levels).map(|(b, levels)| b.orders[i].0 + b.orders[i].1 * levels.last);
        multiple *= prime_power(&prime.p, orders.max().unwrap_or(0) as u64)?;
    }
    let strip = match &form[..] {
        [a, b] => Some((Strip::new([a.clone(), b.clone()]), above(&log_of(&a.clone().abs().max(b.clone().abs())))?)),
        _ => None,
    };
    Ok(Factor { form, multiple, strip })
}

/// Lⱼ is divided by its larger coefficient. The real part of the other is then rounded to a multiple of 2^−scale, which
/// adds 2^−scale·X to the size. That is small against 2^−level·X at every level.
fn root(algebra: &Algebra, j: usize, last: i64) -> Result<Root> {
    const GUARD: i64 = 8;
    let (root, scale) = (&algebra.roots[j], last + GUARD);
    must!(scale <= i64::from(limits::PRECISION), Limit: "a strip of {scale} bits");
    let flipped = root.alpha.size().middle() < root.beta.size().middle();
    let ratio = |alpha: &Complex, beta: &Complex| if flipped { alpha.over(beta) } else { beta.over(alpha) };
    let numerator = |ratio: Complex| ratio.re.shifted(scale as i32).integer_near();
    let rough = ratio(&root.alpha, &root.beta);
    let spread = above(&(rough.size() + Interval::of(1) + Interval::of(1).shifted(-GUARD as i32)).log())?;
    let near: Integer = match numerator(rough) {
        Some(near) => near,
        None => {
            let factor = &algebra.factors[root.factor];
            let fine = factor.embeddings[root.index].refined(&factor.ring, algebra.precision + scale as u32 + 64)?;
            let near = numerator(ratio(&fine.value(&factor.alpha), &fine.value(&factor.beta)));
            near.ok_or_else(|| Rejection::new(Cause::Precision, format!("root {j} gives no strip")))?
        }
    };
    let power: Integer = Integer::from(1) << scale as u32;
    let strip = Strip::new(if flipped { [near, power] } else { [power, near] });
    let others =
        (0..algebra.roots.len()).filter(|&k| k != j).map(|k| Ok((algebra.roots[k].factor, above(&algebra.far[j][k])?)));
    Ok(Root { factor: root.factor, others: others.collect::<Result<_>>()?, strip, scale: scale * BIT, spread })
}
