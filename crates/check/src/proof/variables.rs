//! The divisors of the Lᵢ in each case (step 5), and the variables of a descent with their bounds (step 7).

use super::bounds::{Bounds, Local, Target};
use super::cases::Case;
use crate::arithmetic::interval::Interval;
use crate::field::algebra::{Algebra, Factor};
use crate::limits;
use crate::rejection::{Locate, Result, echo, invalid, must};
use rug::Integer;
use rug::ops::Pow;

/// A place π at a prime of the question.
pub struct Site {
    pub factor: usize,
    /// Its position among the places of its factor at its prime.
    pub position: usize,
    /// Its index in `places`.
    index: usize,
    /// Its generator among the products of the group.
    pub generator: usize,
    pub h: Integer,
    pub r: u32,
}

/// An open case, with the divisor of the Lᵢ on it.
pub struct Spread {
    /// For each site, e_π at depth 0.
    pub start: Vec<i64>,
    /// For a ray, the site π*.
    pub star: Option<usize>,
    depths: (Integer, Option<Integer>),
}

/// The places of all factors at one prime, and the open cases there.
pub struct Divisors {
    pub sites: Vec<Site>,
    pub spreads: Vec<Spread>,
}

impl Divisors {
    pub fn new<'a>(algebra: &Algebra, local: &Local, cases: impl Iterator<Item = &'a Case>) -> Result<Self> {
        let p = &local.prime;
        let sites = algebra.factors.iter().enumerate().map(|(i, factor)| sites(i, factor, p).at("factor", i));
        let sites = sites.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
        Ok(Self { sites, spreads: cases.map(|case| spread(algebra, p, case)).collect::<Result<_>>()? })
    }

    /// The least and greatest of Σ weight·e_π over the cases. It is `None` if a ray with no bound moves the sum.
    pub fn range(&self, terms: &[(usize, i64)]) -> Option<(Integer, Integer)> {
        let mut ends = Vec::new();
        for Spread { start, star, depths: (least, greatest) } in &self.spreads {
            let start: Integer = terms.iter().map(|&(site, weight)| Integer::from(start[site]) * weight).sum();
            let slope: i64 = terms.iter().filter(|term| Some(term.0) == *star).map(|term| term.1).sum();
            let greatest = if slope == 0 { least } else { greatest.as_ref()? };
            ends.extend([least, greatest].map(|depth| depth.clone() * slope + &start));
        }
        Some((ends.iter().min()?.clone(), ends.iter().max()?.clone()))
    }

    /// The value of e_π, if it is the same at all points.
    pub fn fixed(&self, site: usize) -> Option<Integer> {
        self.range(&[(site, 1)]).and_then(|(least, greatest)| (least == greatest).then_some(least))
    }
}

fn sites(i: usize, factor: &Factor, p: &Integer) -> Result<Vec<Site>> {
    let places = factor.group()?.places(&factor.ring, p);
    let r = places.divisor(&factor.ring.integer(p), &p.clone().pow(factor.degree() as u32))?;
    must!(r.iter().all(|&r| r >= 1), "the divisor of {} misses one of its places", echo(p));
    let site = |(position, r): (usize, u32)| {
        let (index, generator) = (places.list[position].index, places.list[position].generator.clone());
        let (generator, h) = generator.ok_or_else(|| invalid(format!("place {index} has no generator")))?;
        Ok(Site { factor: i, position, index, generator, h, r })
    };
    r.into_iter().enumerate().map(site).collect()
}

fn spread(algebra: &Algebra, p: &Integer, case: &Case) -> Result<Spread> {
    let divisor_at = |s: Integer| -> Result<Vec<i64>> {
        let (point, mut divisor) = (case.disc.point(p, &s), Vec::new());
        for factor in &algebra.factors {
            let (places, element) = (factor.group()?.places(&factor.ring, p), factor.at(&point));
            divisor.extend(places.divisor(&element, &factor.ring.norm(&element))?.into_iter().map(i64::from));
        }
        Ok(divisor)
    };
    let root = case.root(p, 3)?;
    if case.ray.is_none() {
        return Ok(Spread { start: divisor_at(root)?, star: None, depths: case.depths() });
    }
    let (mut start, deeper) = (divisor_at(root.clone() + p)?, divisor_at(root + p * p)?);
    let moved: Vec<usize> = (0..start.len()).filter(|&site| start[site] != deeper[site]).collect();
    let one_step = matches!(moved[..], [star] if deeper[star] == start[star] + 1);
    must!(one_step, "the divisors on a ray at {} do not differ by one place", echo(p));
    start[moved[0]] -= 1;
    Ok(Spread { start, star: Some(moved[0]), depths: case.depths() })
}

/// A place of the view.
pub struct Slot {
    pub local: usize,
    pub site: usize,
    /// The r₀ of its prime.
    pub r0: u32,
    /// The least and greatest ξ_π.
    pub range: (Integer, Integer),
    /// Its variable, if it is free.
    pub variable: Option<usize>,
}

/// A product of a group, with a coefficient.
pub struct Term {
    pub factor: usize,
    pub product: usize,
    pub coefficient: Integer,
}

/// The variables of a descent.
pub struct Variables {
    /// The indices of the factors of the view.
    pub view: Vec<usize>,
    /// For each prime. At the prime of a ray there is only that case.
    pub divisors: Vec<Divisors>,
    /// For each prime, whether e₀ is that of its first place, and not 0.
    pub anchored: Vec<bool>,
    pub slots: Vec<Slot>,
    /// N.
    pub common: Integer,
    /// The value of each variable under λ is the sum of coefficient·λ(product), less N·λ(T) for the last.
    pub values: Vec<Vec<Term>>,
    /// The Bᵢ.
    pub bounds: Vec<Integer>,
}

impl Variables {
    /// The variables at a point that is deeper than `depth` in a case.
    pub fn new(state: &Bounds, target: Target, depth: u32) -> Result<Self> {
        let (algebra, own) = (state.algebra, state.factor_of(target));
        let view = (0..algebra.factors.len()).filter(|&i| i != own || algebra.factors[i].degree() > 1).collect();
        let at_prime = |(i, local): (usize, &Local)| match target {
            Target::Ray(prime, c) if prime == i => {
                let mut divisors = Divisors::new(algebra, local, [&local.cases[c]].into_iter())?;
                let least = &mut divisors.spreads[0].depths.0;
                *least = least.clone().max(Integer::from(depth) + 1);
                Ok(divisors)
            }
            _ => Divisors::new(algebra, local, local.open()),
        };
        let divisors = state.locals.iter().enumerate().map(at_prime).collect::<Result<_>>()?;
        let (anchored, slots, values, bounds) = Default::default();
        let mut variables = Self { view, divisors, anchored, slots, common: 1.into(), values, bounds };
        variables.find_slots()?;
        variables.find_values(state, target)?;
        Ok(variables)
    }

    pub fn site(&self, slot: &Slot) -> &Site {
        &self.divisors[slot.local].sites[slot.site]
    }

    fn find_slots(&mut self) -> Result<()> {
        let mut slots = Vec::new();
        for (local, divisors) in self.divisors.iter().enumerate() {
            let sites = &divisors.sites;
            let seen: Vec<usize> = (0..sites.len()).filter(|&site| self.view.contains(&sites[site].factor)).collect();
            let anchor = seen.first().copied().filter(|_| seen.iter().all(|&site| divisors.fixed(site).is_none()));
            let r0 = anchor.map_or(1, |first| sites[first].r);
            self.anchored.push(anchor.is_some());
            for site in seen {
                let mut terms = vec![(site, i64::from(r0))];
                terms.extend(anchor.map(|first| (first, -i64::from(sites[site].r))));
                let range = divisors.range(&terms).ok_or_else(|| invalid("a ray has no bound"))?;
                self.common.lcm_mut(&(sites[site].h.clone() * r0));
                must!(self.common.significant_bits() <= limits::PRECISION, Limit: "the multiple N");
                slots.push(Slot { local, site, r0, range, variable: None });
            }
        }
        slots.sort_by_key(|slot| (self.site(slot).factor, self.site(slot).index));
        for (i, slot) in slots.iter_mut().filter(|slot| slot.range.0 != slot.range.1).enumerate() {
            slot.variable = Some(i);
        }
        self.slots = slots;
        Ok(())
    }

    fn find_values(&mut self, state: &Bounds, target: Target) -> Result<()> {
        let index = state.algebra.torsion_and_index()?.1;
        let (mut variables, mut fixed) = (Vec::new(), Vec::new());
        for slot in &self.slots {
            let (site, (least, greatest)) = (self.site(slot), &slot.range);
            let weight = &self.common / (site.h.clone() * slot.r0);
            let term = |coefficient| Term { factor: site.factor, product: site.generator, coefficient };
            if slot.variable.is_some() {
                variables.push((vec![term(weight)], least.clone().abs().max(greatest.clone().abs()) * &index));
            } else if *least != 0 {
                fixed.push(term(weight * least));
            }
        }
        for &factor in &self.view {
            for unit in 0..state.algebra.factors[factor].group()?.rank {
                let size = self.unit_coordinate(state, target, factor, unit)?.abs().times(&index).times(&self.common);
                variables.push((vec![Term { factor, product: unit, coefficient: 1.into() }], size.floor_above()? + 1));
            }
        }
        variables.push((fixed, index));
        must!(variables.len() <= limits::VARIABLES, Limit: "the number of variables");
        (self.values, self.bounds) = variables.into_iter().unzip();
        Ok(())
    }

    /// Encloses b_ε/(N·I) at every point.
    fn unit_coordinate(&self, state: &Bounds, target: Target, factor: usize, unit: usize) -> Result<Interval> {
        let (algebra, group) = (state.algebra, state.algebra.factors[factor].group()?);
        let nearest = if let Target::Root(j) = target { j..j + 1 } else { 0..algebra.listed() };
        let mut sum = Interval::of(0);
        for k in algebra.roots_of(factor).filter(|&k| k < algebra.listed()) {
            let loss = nearest.clone().try_fold(Interval::of(0), |most, j| Some(most.max(state.loss(j, k)?)));
            let log_eta = (-loss.ok_or_else(|| invalid("a real root has no bound"))?).hull(&Interval::of(0));
            sum = sum + &group.rho[unit][algebra.roots[k].index] * (log_eta + &algebra.roots[k].log_size);
        }
        for slot in self.slots.iter().filter(|slot| self.site(slot).factor == factor) {
            let (site, xi) = (self.site(slot), Interval::of(&slot.range.0).hull(&Interval::of(&slot.range.1)));
            sum = sum - xi * &group.coordinates[site.generator][unit] / Interval::of(&site.h) / Interval::of(slot.r0);
        }
        Ok(sum)
    }

    /// The values of the variables, without λ(T), for a λ that is given on the products of one factor.
    pub fn real_values(&self, factor: usize, on_product: impl Fn(usize) -> Interval) -> Vec<Interval> {
        let value = |terms: &Vec<Term>| {
            terms
                .iter()
                .filter(|term| term.factor == factor)
                .map(|term| on_product(term.product).times(&term.coefficient))
                .sum()
        };
        self.values.iter().map(value).collect()
    }
}
