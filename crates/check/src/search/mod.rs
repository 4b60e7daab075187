//! Step 8: lists the points that the bounds leave, by splitting cells.
//!
//! A point is passed over only if it lies outside a bound. The estimates that choose what to split, and when to list,
//! affect only the time.

mod lattice;
mod logs;
pub mod plan;

use crate::arithmetic::polynomial::form_value;
use crate::limits;
use crate::rejection::{Result, must};
use lattice::{Lattice, Strip, Vector};
use logs::{BIT, power_above};
use plan::{Plan, Product};
use rug::Integer;

/// A cell is listed if about this logarithm of lattice points are expected in it, or fewer.
const LISTED: i64 = 4 * BIT;
/// A range of levels is split at no more than this percentage of its length.
const SPLIT: i64 = 55;

/// What a cell takes at one place: the levels from `low` to `high` of one branch, or those up to `high` of all.
#[derive(Clone, Copy)]
struct Part {
    branch: Option<usize>,
    low: i64,
    high: i64,
}

/// A parallelogram that holds the points of a cell. All sizes are logarithms.
struct Shape<'a> {
    /// Bounds X.
    height: i64,
    strip: &'a Strip,
    /// Bounds the value of the strip.
    width: i64,
    /// About that of the larger coefficient of the strip.
    scale: i64,
}

struct Search<'a, V> {
    plan: &'a Plan,
    visit: V,
    coordinate: &'a Strip,
    /// The present cell: a part for each prime, and then one for infinity.
    parts: Vec<Part>,
    /// For each product of factors, bounds on the logarithm of its size in the cell.
    sizes: Vec<(i64, i64)>,
    /// About the logarithm of the index of its lattice.
    index: i64,
}

/// Visits each point of the question up to sign, perhaps more than once. It may visit other coprime pairs too, but none
/// at which the form is 0.
pub fn search(plan: &Plan, visit: impl FnMut(&Integer, &Integer) -> Result<()>) -> Result<()> {
    let coordinate = &Strip::new([1.into(), 0.into()]);
    let mut search =
        Search { plan, visit, coordinate, parts: Vec::new(), sizes: vec![(0, 0); plan.products.len()], index: 0 };
    let mut lattice = Lattice::whole();
    for place in 0..plan.levels.len() {
        let Some(part) = search.up_to(place, i64::MAX) else { return Ok(()) };
        search.parts.push(part);
        search.count(place, 1);
        lattice = search.restricted(&lattice, place, 0).unwrap_or(lattice);
    }
    search.shape().map_or(Ok(()), |shape| search.explore(&mut lattice, &shape, 0))
}

impl<'a, V: FnMut(&Integer, &Integer) -> Result<()>> Search<'a, V> {
    fn explore(&mut self, lattice: &mut Lattice, shape: &Shape, nesting: usize) -> Result<()> {
        must!(nesting <= limits::CELL_LEVELS, Limit: "the nesting of the cells of the search");
        let excess = shape.height + shape.width - shape.scale + BIT - self.index - LISTED;
        let place = (excess > 0).then(|| self.widest(shape)).flatten();
        if place.is_none() || !lattice.was_reduced {
            lattice.reduce(shape.strip, (shape.width - shape.height) / BIT);
        }
        let Some(place) = place else { return self.list(lattice, shape) };

        // The deep parts start where they are small enough to list, unless that would leave most of the range.
        let whole = self.parts[place];
        let cut = whole.low + (excess / self.unit(place)).min((whole.high - whole.low - 1) * SPLIT / 100);
        let levels = &self.plan.levels[place];
        let on_branch =
            |b: usize, low, high| levels[b].within(low, high).map(|(low, high)| Part { branch: Some(b), low, high });
        let shallow = whole.branch.map_or_else(|| self.up_to(place, cut), |b| on_branch(b, whole.low, cut));
        let deep = self.branches(place).filter_map(|b| on_branch(b, cut + 1, whole.high));
        for part in shallow.into_iter().chain(deep) {
            self.set(place, part);
            if let Some(shape) = self.shape() {
                let mut finer = self.restricted(lattice, place, whole.low);
                self.explore(finer.as_mut().unwrap_or(lattice), &shape, nesting + 1)?;
            }
        }
        self.set(place, whole);
        Ok(())
    }

    fn list(&mut self, lattice: &Lattice, shape: &Shape) -> Result<()> {
        let (factors, visit) = (&self.plan.factors, &mut self.visit);
        lattice.list(shape.strip, &power_above(shape.width), &power_above(shape.height), &mut |[x, y]: &Vector| {
            // No number but 0 is divisible by 0.
            let smooth = factors.iter().all(|factor| factor.multiple.is_divisible(&form_value(&factor.form, x, y)));
            if smooth && x.clone().gcd(y) == 1 { visit(x, y) } else { Ok(()) }
        })
    }

    fn branches(&self, place: usize) -> std::ops::Range<usize> {
        self.parts[place].branch.map_or(0..self.plan.levels[place].len(), |b| b..b + 1)
    }

    /// About the logarithm of what one level gains.
    fn unit(&self, place: usize) -> i64 {
        self.plan.primes.get(place).map_or(BIT, |prime| prime.log_above)
    }

    /// All levels of a place up to `high`, if there are any.
    fn up_to(&self, place: usize, high: i64) -> Option<Part> {
        let ranges =
            self.plan.levels[place].iter().enumerate().filter_map(|(b, levels)| Some((b, levels.within(0, high)?)));
        let parts = ranges.map(|(b, (low, high))| Part { branch: Some(b), low, high });
        parts.reduce(|a, b| Part { branch: None, low: 0, high: a.high.max(b.high) })
    }

    fn set(&mut self, place: usize, part: Part) {
        self.count(place, -1);
        self.parts[place] = part;
        self.count(place, 1);
    }

    /// Adds what the part at a prime gives to `sizes` and `index`, or takes it away.
    fn count(&mut self, place: usize, sign: i64) {
        let (Some(prime), part) = (self.plan.primes.get(place), self.parts[place]) else { return };
        self.index += sign * part.low * prime.log_below;
        for i in 0..self.sizes.len() {
            let (mut least, mut greatest) = (i64::MAX, 0);
            for b in self.branches(place) {
                let (levels, (start, slope)) = (&self.plan.levels[place][b], prime.branches[b].orders[i]);
                if levels.first <= part.high {
                    least = least.min(start + slope * part.low.max(levels.first));
                    greatest = greatest.max(start + slope * part.high.min(levels.last));
                }
            }
            self.sizes[i].0 += sign * least * prime.log_below;
            self.sizes[i].1 += sign * greatest * prime.log_above;
        }
    }

    /// The lattice of the cell, if the part at a prime has risen above the level `from` of this one.
    fn restricted(&self, lattice: &Lattice, place: usize, from: i64) -> Option<Lattice> {
        let (prime, part) = (self.plan.primes.get(place)?, self.parts[place]);
        let branch = &prime.branches[part.branch.filter(|_| part.low > from)?];
        Some(lattice.restricted(branch.flipped, &branch.centre, &prime.p, from as u32, part.low as u32))
    }

    /// Bounds on log X from below and above, when the root j is the nearest at a level from `low` to `high`.
    fn heights(&self, j: usize, low: i64, high: i64) -> (i64, i64) {
        let (root, deepest) = (&self.plan.roots[j], (high + 1) * BIT);
        // ηₖ ≥ ηⱼ and ηₖ ≥ δⱼₖ/2. If ηⱼ ≤ δⱼₖ/16, then ηₖ ≥ 15/16·δⱼₖ > 2^−0.1·δⱼₖ.
        let loss = |far: i64| deepest.min(if low * BIT >= far + 3 * BIT { far - BIT + BIT / 10 } else { far });
        let (mut below, mut above) = (0, self.plan.height);
        for (Product { factors, degree, offset }, size) in self.plan.products.iter().zip(&self.sizes) {
            let own = i64::from(factors.contains(&root.factor));
            let losses: i64 =
                root.others.iter().filter(|other| factors.contains(&other.0)).map(|other| loss(other.1)).sum();
            below = below.max((size.0 + offset.0 + own * low * BIT).div_euclid(*degree));
            above = above.min((size.1 + offset.1 + own * deepest + losses).div_euclid(*degree) + 1);
        }
        (below, above)
    }

    /// A bound on log X for the levels at infinity up to `high`. It is `None` if they have no point.
    fn height(&self, high: i64) -> Option<i64> {
        let infinity = self.plan.primes.len();
        let (low, levels) = (self.parts[infinity].low, &self.plan.levels[infinity]);
        let bounds = self.branches(infinity).map(|j| self.heights(j, low, high.min(levels[j].last)));
        bounds.filter(|(below, above)| below <= above).map(|(_, above)| above).max()
    }

    /// The parallelogram with the thinnest strip. It is `None` if the cell has no point.
    fn shape(&self) -> Option<Shape<'a>> {
        let part = self.parts[self.plan.primes.len()];
        let height = self.height(part.high)?;
        let near = part.branch.map(|j| &self.plan.roots[j]);
        let near = near.map(|root| (&root.strip, height + root.scale + root.spread - part.low * BIT, root.scale));
        let linear = self.plan.factors.iter().zip(&self.sizes);
        let linear =
            linear.filter_map(|(factor, size)| factor.strip.as_ref().map(|(strip, scale)| (strip, size.1, *scale)));
        let strips = [(self.coordinate, height, 0)].into_iter().chain(near).chain(linear);
        strips.min_by_key(|(_, width, scale)| width - scale).map(|(strip, width, scale)| Shape {
            height,
            strip,
            width,
            scale,
        })
    }

    /// The place whose range is widest, if any can be split. At infinity only as much counts as X depends on.
    fn widest(&self, shape: &Shape) -> Option<usize> {
        let infinity = self.plan.primes.len();
        let width = |place: usize| (self.parts[place].high - self.parts[place].low) * self.unit(place);
        let gain = shape.height - self.height(self.parts[infinity].low).unwrap_or(-BIT);
        let useful = width(infinity).min(gain * (self.plan.roots[0].others.len() as i64 + 1));
        // A split that makes more cells must gain more.
        let score = |place: usize| {
            let middle = (self.parts[place].low + self.parts[place].high) / 2;
            let deep = self.branches(place).filter(|&b| self.plan.levels[place][b].last > middle).count() as i64;
            (if place == infinity { useful } else { width(place) }) / (3 + deep)
        };
        (0..=infinity).map(|place| (score(place), place)).max().filter(|best| best.0 > 0).map(|best| best.1)
    }
}

#[cfg(test)]
mod tests;
