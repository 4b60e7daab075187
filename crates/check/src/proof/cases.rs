//! The leaves and rays at a prime: step 3.

use crate::arithmetic::polynomial::{content, substitute};
use crate::arithmetic::{prime_power, residues};
use crate::limits;
use crate::rejection::{Result, echo, must};
use crate::statement::questions::Rule;
use rug::Integer;
use rug::ops::Pow;

/// The points P(s) = (centre + p^level·s, 1), or if `flipped`, (1, centre + p^level·s).
#[derive(Clone, Debug)]
pub struct Disc {
    pub flipped: bool,
    pub centre: Integer,
    pub level: u32,
}

impl Disc {
    pub fn coordinate(&self, p: &Integer, s: &Integer) -> Integer {
        p.clone().pow(self.level) * s + &self.centre
    }

    pub fn point(&self, p: &Integer, s: &Integer) -> [Integer; 2] {
        if self.flipped { [1.into(), self.coordinate(p, s)] } else { [self.coordinate(p, s), 1.into()] }
    }
}

#[derive(Clone, Debug)]
pub struct Ray {
    pub factor: usize,
    /// The gᵢ of which it is a root.
    polynomial: Vec<Integer>,
    /// The depths that keep the rule are `least`, `least + step`, ….
    pub least: u64,
    pub step: u64,
    pub bound: Option<Integer>,
}

/// A leaf or a ray.
#[derive(Clone, Debug)]
pub struct Case {
    pub disc: Disc,
    /// The s₀ of a ray, or one of those of a leaf.
    pub residue: Integer,
    /// The vᵢ.
    pub orders: Vec<u64>,
    pub ray: Option<Ray>,
}

impl Case {
    pub fn is_open(&self) -> bool {
        self.ray.as_ref().is_none_or(|ray| ray.bound.as_ref().is_none_or(|bound| *bound >= ray.least))
    }

    /// The least depth, and the greatest if it is known. A leaf has the depth 0.
    pub fn depths(&self) -> (Integer, Option<Integer>) {
        self.ray.as_ref().map_or((0.into(), Some(0.into())), |ray| (ray.least.into(), ray.bound.clone()))
    }

    pub fn is_ray_of(&self, factor: usize) -> bool {
        self.ray.as_ref().is_some_and(|ray| ray.factor == factor)
    }

    /// For a ray, σ modulo p^digits. For a leaf, its residue.
    pub fn root(&self, p: &Integer, digits: u64) -> Result<Integer> {
        let Some(ray) = &self.ray else { return Ok(self.residue.clone()) };
        Ok(residues::lift(&ray.polynomial, &self.residue, p, &prime_power(p, digits)?))
    }
}

/// The cases that keep a rule, for coprime forms without repeated roots, given with their multiplicities.
pub fn cases(factors: &[(&[Integer], u64)], rule: &Rule) -> Result<Vec<Case>> {
    let (p, zero) = (&rule.prime, Integer::new());
    let on_disc = |(form, _): &(&[Integer], u64), flipped: bool| {
        (0, if flipped { substitute(&form.iter().rev().cloned().collect::<Vec<_>>(), &zero, p) } else { form.to_vec() })
    };
    let top = |flipped: bool| {
        let disc = Disc { flipped, centre: zero.clone(), level: flipped.into() };
        (disc, factors.iter().map(|factor| on_disc(factor, flipped)).collect::<Vec<(u64, Vec<Integer>)>>())
    };
    let mut pending = if rule.bars_y { vec![top(false)] } else { vec![top(true), top(false)] };
    let mut cases = Vec::new();
    while let Some((disc, mut parts)) = pending.pop() {
        let bits = disc.level * (p.significant_bits() - 1);
        let shallow = disc.level <= limits::DISC_LEVELS && bits <= limits::PRECISION;
        must!(shallow, Limit: "the tree of discs at {}", echo(p));
        for (order, g) in &mut parts {
            let more = content(g).remove_factor(p).1;
            let power = p.clone().pow(more);
            g.iter_mut().for_each(|coefficient| coefficient.div_exact_mut(&power));
            *order += u64::from(more);
        }
        let orders: Vec<u64> = parts.iter().map(|part| part.0).collect();
        let total: u64 = orders.iter().zip(factors).map(|(order, factor)| order * factor.1).sum();
        if rule.greatest.is_some_and(|greatest| total > greatest) {
            continue;
        }
        let of_factor = |i: usize| residues::roots(&parts[i].1, p).into_iter().map(move |root| (root, i));
        let mut roots: Vec<(Integer, usize)> = (0..parts.len()).flat_map(of_factor).collect();
        roots.sort();
        let case =
            |residue: &Integer, ray| Case { disc: disc.clone(), residue: residue.clone(), orders: orders.clone(), ray };
        let other = (0..=roots.len()).map(Integer::from).find(|s| s < p && roots.iter().all(|root| root.0 != *s));
        cases.extend(other.filter(|_| rule.allows(total)).map(|residue| case(&residue, None)));
        for same in roots.chunk_by(|a, b| a.0 == b.0) {
            let (residue, factor) = (&same[0].0, same[0].1);
            if same.len() == 1 && residues::is_simple(&parts[factor].1, residue, p) {
                let ray = ray(rule, total, factor, factors[factor].1, &parts[factor].1);
                cases.extend(ray.map(|ray| case(residue, Some(ray))));
            } else {
                let inner = Disc { centre: disc.coordinate(p, residue), level: disc.level + 1, ..disc };
                pending.push((inner, parts.iter().map(|(order, g)| (*order, substitute(g, residue, p))).collect()));
            }
        }
    }
    Ok(cases)
}

/// The ray on which ord_p G is `total + multiplicity·n` at the depth n, if some n ≥ 1 keeps the rule.
fn ray(rule: &Rule, total: u64, factor: usize, multiplicity: u64, polynomial: &[Integer]) -> Option<Ray> {
    let step = (1..=rule.step).find(|n| (n * multiplicity).is_multiple_of(rule.step))?;
    let start = rule.least.saturating_sub(total).div_ceil(multiplicity).max(1);
    let least = (start..start + step).find(|n| rule.allows(total + multiplicity * n))?;
    let bound = rule.greatest.map(|greatest| least + ((greatest - total) / multiplicity - least) / step * step);
    Some(Ray { factor, polynomial: polynomial.to_vec(), least, step, bound: bound.map(Integer::from) })
}
