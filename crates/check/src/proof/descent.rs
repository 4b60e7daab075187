//! The relations of a descent, and what follows from them: step 7.

use super::bounds::{Bounds, Target};
use super::conditions::{Conditions, at_root, on_ray};
use super::variables::{Slot, Variables};
use crate::arithmetic::interval::Interval;
use crate::arithmetic::{dot, matrix, modulo};
use crate::field::ring::add_multiple;
use crate::format::{Descent, integers};
use crate::limits;
use crate::rejection::{Result, invalid, must};
use rug::{Integer, Rational};

/// The rank modulo a prime is at most that over Q. There are two, as the prime of a ray divides many minors.
const RANK_PRIMES: [u64; 2] = [(1 << 61) - 1, (1 << 62) - 57];

impl Conditions {
    /// The number of unknowns in a relation: the variables, and at a real root then the kⱼ. It is the full rank.
    pub fn unknowns(&self) -> usize {
        self.bounds.len() + if self.slack == 0 { 0 } else { self.rows.len() }
    }

    /// The relation that a list of multipliers proves, if it is accepted: w on a ray, and (−u, q) at a real root.
    pub fn relation(&self, multipliers: &[Integer]) -> Option<Vec<Integer>> {
        let mut sum = vec![Integer::new(); self.bounds.len()];
        multipliers.iter().zip(&self.rows).for_each(|(q, row)| add_multiple(&mut sum, q, row));
        let (u, w): (Vec<_>, Vec<_>) = sum.into_iter().map(|entry| entry.div_rem_round(self.modulus.clone())).unzip();
        let sizes = |list: &[Integer]| list.iter().map(|entry| entry.clone().abs()).collect::<Vec<_>>();
        let size = dot(&sizes(&w), &self.bounds) + sizes(multipliers).iter().sum::<Integer>() * &self.slack;
        let relation =
            if self.slack == 0 { w } else { u.into_iter().map(|u| -u).chain(multipliers.to_vec()).collect() };
        (multipliers.len() == self.rows.len() && size < self.modulus).then_some(relation)
    }

    /// The unknowns of a relation for some values of the variables.
    fn extended(&self, z: &[Integer]) -> Vec<Integer> {
        let nearest = self.rows.iter().map(|row| dot(row, z).div_rem_round(self.modulus.clone()).0);
        z.iter().cloned().chain(nearest).take(self.unknowns()).collect()
    }
}

impl Bounds<'_> {
    /// The bounds and conditions of a descent to a depth in a case. It must not be [settled](Bounds::is_settled).
    ///
    /// The rejection has [`Cause::Shallow`](crate::Cause::Shallow) if the depth is too small, and
    /// [`Cause::Precision`](crate::Cause::Precision) if the algebra needs more bits.
    pub fn pose(&self, case: usize, depth: u32) -> Result<Conditions> {
        self.posed(case, depth).map(|(_, _, conditions)| conditions)
    }

    pub(crate) fn posed(&self, case: usize, depth: u32) -> Result<(Target, Variables, Conditions)> {
        let target = *self.targets.get(case).ok_or_else(|| invalid(format!("there is no case {case}")))?;
        must!(!self.is_settled(case, depth), "no point is deeper than {depth} already");
        must!(depth >= 1, Shallow: "the depth 0 is too small for a descent");
        must!(self.height.is_some(), "no bound on the height is proven before it");
        must!(self.algebra.roots.len() >= 3, "a descent needs three roots");
        let variables = Variables::new(self, target, depth)?;
        let conditions = match target {
            Target::Root(j) => at_root(self, &variables, j, depth)?,
            Target::Ray(local, case) => on_ray(self, &variables, local, case, depth)?,
        };
        Ok((target, variables, conditions))
    }

    /// Verifies a descent, takes its depth as the bound, and tightens. It is skipped if the case is settled.
    pub fn descend(&mut self, descent: &Descent) -> Result<()> {
        if self.is_settled(descent.case, descent.depth) {
            return Ok(());
        }
        must!(descent.multipliers.len() <= limits::RELATIONS, Limit: "the number of relations");
        let (target, variables, conditions) = self.posed(descent.case, descent.depth)?;
        let mut relations = Vec::new();
        for (i, multipliers) in descent.multipliers.iter().enumerate() {
            let count = conditions.rows.len();
            must!(multipliers.len() == count, "list {i} of `multipliers` must have {count} entries");
            let relation = conditions.relation(&integers(multipliers));
            relations.push(relation.ok_or_else(|| invalid(format!("list {i} of `multipliers` gives no relation")))?);
        }
        let rank = conditions.unknowns() - usize::from(descent.line.is_some());
        must!(has_rank(&relations, rank), "the relations do not have rank {rank}");
        if let Some(line) = descent.line.as_deref().map(integers) {
            must!(line.len() == conditions.bounds.len(), "`line` must have {} entries", conditions.bounds.len());
            let extended = conditions.extended(&line);
            let satisfies = relations.iter().all(|relation| dot(relation, &extended) == 0);
            must!(satisfies && line.iter().any(|entry| *entry != 0), "`line` is 0, or does not satisfy the relations");
            if line[line.len() - 1] != 0 {
                let depth = self.depth_from_height(target, &self.height_on_line(&variables, &line)?)?;
                must!(depth <= descent.depth, "a point on `line` may be deeper than {}", descent.depth);
            }
        }
        let mut next = self.clone();
        next.lower(target, descent.depth.into());
        next.note_index();
        *self = next.tightened()?;
        Ok(())
    }

    /// h*, for a line whose last entry is not 0.
    pub(crate) fn height_on_line(&self, variables: &Variables, line: &[Integer]) -> Result<Interval> {
        let (algebra, index) = (self.algebra, &line[line.len() - 1]);
        let seen = |k: &usize| variables.view.contains(&algebra.roots[*k].factor);
        let (mut sizes, mut gaps) = (Vec::new(), Vec::new());
        for k in (0..algebra.listed()).filter(seen) {
            let (root, group) = (&algebra.roots[k], algebra.factors[algebra.roots[k].factor].group()?);
            let values = variables.real_values(root.factor, |product| group.logs[product][root.index].clone());
            let sum: Interval = values.iter().zip(line).map(|(value, z)| value.times(z)).sum();
            sizes.push(sum.rough() / Interval::of(index) / Interval::of(&variables.common) - &root.log_size);
            gaps.extend((0..algebra.roots.len()).filter(|l| *l != k && seen(l)).map(|l| algebra.far[k][l].clone()));
        }
        let height = sizes.into_iter().reduce(Interval::max).zip(gaps.into_iter().reduce(Interval::min));
        let mut height = height.map(|(size, gap)| size + gap).ok_or_else(|| invalid("the view has only one root"))?;
        for (i, local) in self.locals.iter().enumerate().filter(|(i, _)| variables.anchored[*i]) {
            let mu =
                common_order(variables, i, line).ok_or_else(|| invalid("the view has only one place at a prime"))?;
            height = height + Interval::of(&mu) * &local.log;
        }
        Ok(height)
    }
}

/// μ_p.
fn common_order(variables: &Variables, local: usize, line: &[Integer]) -> Option<Rational> {
    let slots = || variables.slots.iter().filter(|slot| slot.local == local);
    let xi = |slot: &Slot| {
        slot.variable.map_or((&slot.range.0).into(), |i| Rational::from((&line[i], &line[line.len() - 1])))
    };
    let least_xi = slots().map(|slot| xi(slot) / slot.r0 / variables.site(slot).r).min()?;
    let least_orders = variables.divisors[local].spreads.iter().map(|spread| {
        let still = slots().filter(|slot| Some(slot.site) != spread.star);
        still.map(|slot| Rational::from((spread.start[slot.site], variables.site(slot).r))).min()
    });
    Some(least_orders.collect::<Option<Vec<_>>>()?.into_iter().max()? - least_xi)
}

/// Whether the rank over Q is shown to be at least this.
fn has_rank(relations: &[Vec<Integer>], rank: usize) -> bool {
    RANK_PRIMES.into_iter().any(|q| {
        let residues =
            |row: &Vec<Integer>| row.iter().map(|entry| modulo(entry.clone(), &q.into()).to_u64_wrapping()).collect();
        matrix::rank_modulo(relations.iter().map(residues).collect(), q) >= rank
    })
}
