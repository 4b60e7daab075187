//! The first bound on the height: step 6.

use super::bounds::{Bounds, Target, lower};
use super::variables::Divisors;
use crate::arithmetic::interval::{Interval, ROUGH, log_of};
use crate::arithmetic::part_prime_to;
use crate::arithmetic::polynomial::product;
use crate::format::{FirstBound, Method};
use crate::rejection::{Result, echo, invalid, must};
use crate::verdict::Theorem;
use rug::Integer;

/// The test H ≥ constant + slope·(1 + log(scale·H)).
struct Test {
    constant: Interval,
    slope: Interval,
    scale: Interval,
}

impl Test {
    /// The least integer that is at least 1 and the right side.
    fn right_side(&self, height: &Integer) -> Result<Integer> {
        let side = &self.constant + &self.slope * (Interval::of(1) + self.scale.times(height).log());
        Ok(side.integer_above()?.max(1.into()))
    }
}

impl Bounds<'_> {
    /// The least `height` that passes the test of a method.
    pub fn least_first_bound(&self, by: Method) -> Result<Integer> {
        let (test, mut height) = (self.test(by)?, Integer::from(1));
        loop {
            match test.right_side(&height)? {
                next if next <= height => return Ok(height),
                next => height = next,
            }
        }
    }

    /// Verifies a first bound, takes it as H, and tightens. It is skipped if the question has no point.
    pub fn accept_first_bound(&mut self, bound: &FirstBound) -> Result<()> {
        if self.has_no_point() {
            return Ok(());
        }
        let (test, height) = (self.test(bound.by)?, &bound.height.0);
        must!(*height >= 1 && *height >= test.right_side(height)?, "the first bound {} is too small", echo(height));
        let mut next = self.clone();
        lower(&mut next.height, height.clone());
        if bound.by == Method::Modularity {
            next.theorems.insert(Theorem::VonKanelMatschke);
        } else {
            let has_real_root = self.targets.iter().any(|target| matches!(target, Target::Root(_)));
            next.theorems.extend(has_real_root.then_some(Theorem::Matveev));
            next.theorems.extend(self.locals.iter().any(|local| local.is_unbounded()).then_some(Theorem::Yu));
            next.note_index();
        }
        *self = next.tightened()?;
        Ok(())
    }

    fn test(&self, by: Method) -> Result<Test> {
        must!(!self.has_no_point(), "the question has no point");
        match by {
            Method::Modularity => {
                Ok(Test { constant: self.by_modularity()?, slope: Interval::of(0), scale: Interval::of(1) })
            }
            Method::Logarithms => self.by_logarithms(),
        }
    }

    /// The bound of von Känel and Matschke.
    fn by_modularity(&self) -> Result<Interval> {
        let form =
            self.algebra.factors.iter().fold(vec![Integer::from(1)], |form, factor| product(&form, &factor.form));
        let [a, b, c, d] = &form[..] else { return Err(invalid("a bound by modularity needs exactly three roots")) };
        let term = |multiple: i32, factors: [&Integer; 4]| factors.into_iter().product::<Integer>() * multiple;
        let discriminant =
            term(1, [b, b, c, c]) - term(4, [a, c, c, c]) - term(4, [b, b, b, d]) - term(27, [a, a, d, d])
                + term(18, [a, b, c, d]);
        let radical: Integer = self.locals.iter().filter(|local| local.has_rule).map(|local| &local.prime).product();
        let level = part_prime_to(&(discriminant * 432u32), &radical) * radical.square() * 1728u32;
        let largest = form.iter().map(|c| c.clone().abs()).max().unwrap_or_default();
        Ok(log_of(&level).times(&(level * 2u32)) + Interval::of(172) * log_of(&largest))
    }

    fn by_logarithms(&self) -> Result<Test> {
        let (algebra, of, zero) = (self.algebra, Interval::count, Interval::of(0));
        let d = algebra.roots.len();
        must!(d >= 3, "a bound by logarithms needs three roots");
        let divisors = self.locals.iter().map(|local| Divisors::new(algebra, local, local.open()));
        let divisors: Vec<Divisors> = divisors.collect::<Result<_>>()?;
        let common = divisors.iter().flat_map(|at| &at.sites).fold(Integer::from(1), |lcm, site| lcm.lcm(&site.h));
        let log_sizes = || algebra.roots.iter().map(|root| root.log_size.clone());

        let heights = self.heights(&divisors, &common)?;
        let (n, degree, local_degree) = (heights.len(), of(d * (d - 1) * (d - 2)), (d - 1) * (d - 2));
        let (torsion, index) = algebra.torsion_and_index()?;
        let c0 = of(d) + log_sizes().map(|log| log.max(zero.clone())).sum::<Interval>();
        let exponents = (c0 * (of(2) + self.unit_growth(&divisors)?)).times(&(torsion * index * common));

        let mut slope = of(1) + matveev(&degree, &heights);
        for local in self.locals.iter().filter(|local| local.is_unbounded()) {
            slope = slope + yu(&degree, local_degree, &local.prime, &heights) * &local.log;
        }
        // This is log(2/δ), and twice it is log(4/δ²).
        let far = (0..algebra.listed()).map(|j| algebra.farthest(j)).fold(zero, Interval::max);
        let sizes = algebra.factors.iter().enumerate().map(|(i, factor)| self.size(i).0 + &factor.log_scale);
        let constant = sizes.chain(log_sizes().map(|log| log.abs())).sum::<Interval>() + of(d + 2) * far;
        Ok(Test { constant, slope, scale: of(n) * exponents })
    }

    /// H₁, …, Hₙ.
    fn heights(&self, divisors: &[Divisors], common: &Integer) -> Result<Vec<Interval>> {
        let factors = &self.algebra.factors;
        let twice = |i: usize, product| Ok(factors[i].group()?.height(&factors[i].embeddings, product).shifted(1));
        let mut heights = Vec::new();
        for (i, factor) in factors.iter().enumerate() {
            heights.extend((0..factor.group()?.rank).map(|unit| twice(i, unit)).collect::<Result<Vec<_>>>()?);
        }
        let largest = self.algebra.roots.iter().map(|root| root.log_size.clone()).fold(Interval::of(0), Interval::max);
        let mut rest = largest.shifted(2);
        for at in divisors {
            for (i, site) in at.sites.iter().enumerate() {
                let height = twice(site.factor, site.generator)?;
                match at.fixed(i) {
                    Some(e) => rest = rest + height.times(&e) / Interval::of(&site.h),
                    None => heights.push(height),
                }
            }
        }
        heights.push(rest.times(common));
        heights.resize(heights.len().max(2), Interval::of(0));
        Ok(heights)
    }

    /// The greatest, over the units, of Σ |ρ_εk| + 2·Σ |c_ε(γ_π)|/h_π.
    fn unit_growth(&self, divisors: &[Divisors]) -> Result<Interval> {
        let mut greatest = Interval::of(0);
        for (i, factor) in self.algebra.factors.iter().enumerate() {
            let group = factor.group()?;
            for unit in 0..group.rank {
                let sites = divisors.iter().flat_map(|at| &at.sites).filter(|site| site.factor == i);
                let places = sites.map(|site| group.coordinates[site.generator][unit].abs() / Interval::of(&site.h));
                let roots: Interval = group.rho[unit].iter().map(Interval::abs).sum();
                greatest = greatest.max(roots + places.sum::<Interval>().shifted(1));
            }
        }
        Ok(greatest)
    }
}

/// K_∞ − 1, for the degree D.
fn matveev(degree: &Interval, heights: &[Interval]) -> Interval {
    let (n, of) = (heights.len(), Interval::count);
    let constant = of(3) * of(30).pow(n + 4) * of(n + 1).pow(11).sqrt() * degree.square() * (of(1) + degree.log());
    heights.iter().fold(constant, |product, height| product * (degree * height + Interval::pi(ROUGH)))
}

/// K_p, for the degrees D and F.
fn yu(degree: &Interval, local_degree: usize, p: &Integer, heights: &[Interval]) -> Interval {
    let (n, of) = (heights.len(), Interval::count);
    let general = (of(16) * of(1).exp() * degree).pow(2 * n + 2) * of(n).pow(5).sqrt();
    let logs = (of(2 * n) * degree).log() * (of(2) * degree).log();
    let local = of(local_degree).pow(n) * of(21) / of(10) * Interval::of(p).pow(local_degree);
    heights.iter().fold(general * logs * local, |product, height| product * (of(2) * degree * height + of(1)))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The values come from the page's formulas in GP, for D = 24, F = 6, p = 7 and the heights 1, 2 and 5.
    #[test]
    fn the_constants_of_matveev_and_yu_are_those_of_the_page() {
        let (degree, heights) = (Interval::of(24), [1, 2, 5].map(Interval::of));
        for (ours, truth) in
            [(matveev(&degree, &heights), 5.52727213834e22), (yu(&degree, 6, &7.into(), &heights), 2.58369191538e40)]
        {
            assert!((ours.middle().to_f64() / truth - 1.0).abs() < 1e-9);
        }
    }
}
