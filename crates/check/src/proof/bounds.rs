//! The bounds of one question, and how they tighten each other: step 4.

use super::cases::{Case, cases};
use crate::arithmetic::interval::{Interval, log_of};
use crate::field::algebra::Algebra;
use crate::format::{self, Int};
use crate::limits;
use crate::rejection::{Result, echo, invalid, must};
use crate::statement::questions::{Question, Rule};
use crate::verdict::Theorem;
use rug::Integer;
use std::collections::{BTreeSet, HashMap};

/// The cases at one prime.
#[derive(Clone)]
pub(crate) struct Local {
    pub prime: Integer,
    pub log: Interval,
    /// Whether the question has a rule here. If not, it is a prime of an sᵢ.
    pub has_rule: bool,
    pub cases: Vec<Case>,
}

impl Local {
    pub fn open(&self) -> impl Iterator<Item = &Case> {
        self.cases.iter().filter(|case| case.is_open())
    }

    /// Whether a ray has no bound yet.
    pub fn is_unbounded(&self) -> bool {
        self.cases.iter().any(|case| case.depths().1.is_none())
    }
}

/// An entry of `cases`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Target {
    /// A listed real root.
    Root(usize),
    /// The index of a prime, and that of a ray among its cases.
    Ray(usize, usize),
}

/// What is proven so far about the points of one question.
///
/// A *case* here is an index in the list that [`Bounds::cases`] gives. No method that fails changes anything.
#[derive(Clone)]
pub struct Bounds<'a> {
    pub(crate) algebra: &'a Algebra,
    pub(crate) locals: Vec<Local>,
    pub(crate) height: Option<Integer>,
    /// For each listed root, tⱼ if it is real and has one.
    pub(crate) depths: Vec<Option<Integer>>,
    pub(crate) targets: Vec<Target>,
    pub(crate) theorems: BTreeSet<Theorem>,
}

impl<'a> Bounds<'a> {
    /// Finds the cases of a question about the form of an algebra, and tightens once.
    pub fn new(algebra: &'a Algebra, question: &Question) -> Result<Self> {
        let factors: Vec<_> = algebra.factors.iter().map(|factor| (&factor.form[..], factor.multiplicity)).collect();
        let mut rules = question.rules.clone();
        for p in &algebra.scale_primes {
            if rules.iter().all(|rule| rule.prime != *p) {
                rules.push(Rule::only(p.clone(), 0));
            }
            must!(rules.len() <= limits::QUESTION_PRIMES, Limit: "the number of primes of a question");
        }
        let local = |(i, rule): (usize, &Rule)| {
            let has_rule = i < question.rules.len();
            Ok(Local { prime: rule.prime.clone(), log: log_of(&rule.prime), has_rule, cases: cases(&factors, rule)? })
        };
        let locals: Vec<Local> = rules.iter().enumerate().map(local).collect::<Result<_>>()?;
        let real = (0..algebra.listed()).filter(|&j| algebra.roots[j].conjugate.is_none());
        let mut targets: Vec<Target> = real.map(Target::Root).collect();
        for (i, local) in locals.iter().enumerate() {
            targets.extend((0..local.cases.len()).filter(|&c| local.cases[c].ray.is_some()).map(|c| Target::Ray(i, c)));
        }
        let depths = vec![None; algebra.listed()];
        Self { algebra, locals, height: None, depths, targets, theorems: BTreeSet::new() }.tightened()
    }

    /// Whether some prime has no open case. Then nothing more is required of the question.
    pub fn has_no_point(&self) -> bool {
        self.locals.iter().any(|local| local.open().next().is_none())
    }

    /// The bound H, if there is one yet.
    pub fn height(&self) -> Option<&Integer> {
        self.height.as_ref()
    }

    /// The real roots and then the rays, as the file names them. Each `depth` is the bound so far, raised to 0, or
    /// `u32::MAX` if there is no smaller one.
    pub fn cases(&self) -> Vec<format::Case> {
        let named = |&target: &Target| {
            let depth =
                self.bound_at(target).and_then(|bound| bound.clone().max(0.into()).to_u32()).unwrap_or(u32::MAX);
            match target {
                Target::Root(j) => format::Case { root: Some(j), prime: None, point: None, depth },
                Target::Ray(i, c) => {
                    let (p, case) = (&self.locals[i].prime, &self.locals[i].cases[c]);
                    let point = Some(case.disc.point(p, &case.residue).map(Int));
                    format::Case { root: None, prime: Some(Int(p.clone())), point, depth }
                }
            }
        };
        self.targets.iter().map(named).collect()
    }

    /// The number of the roots of the form.
    pub fn roots(&self) -> usize {
        self.algebra.roots.len()
    }

    /// The index of the factor whose root a case is near.
    pub fn factor(&self, case: usize) -> Option<usize> {
        self.targets.get(case).map(|&target| self.factor_of(target))
    }

    /// The bound on the depth in a case, if there is one yet.
    pub fn bound(&self, case: usize) -> Option<&Integer> {
        self.bound_at(*self.targets.get(case)?)
    }

    /// Whether a descent to this depth would be skipped: its case is closed, or has such a bound already.
    pub fn is_settled(&self, case: usize, depth: u32) -> bool {
        let closed = matches!(self.targets.get(case), Some(&Target::Ray(i, c)) if !self.locals[i].cases[c].is_open());
        self.has_no_point() || closed || self.bound(case).is_some_and(|bound| *bound <= depth)
    }

    /// Verifies that a file names each case once, and takes over its order.
    pub fn arrange(&mut self, cases: &[format::Case]) -> Result<()> {
        must!(cases.len() == self.targets.len(), "there must be {} `cases`", self.targets.len());
        let name = |case: &format::Case| format::Case { depth: 0, ..case.clone() };
        let mut unnamed: HashMap<_, _> = self.cases().iter().map(name).zip(self.targets.iter().copied()).collect();
        let find = |(i, case)| {
            unnamed
                .remove(&name(case))
                .ok_or_else(|| invalid(format!("case {i} is no real root or ray, or is repeated")))
        };
        self.targets = cases.iter().enumerate().map(find).collect::<Result<_>>()?;
        Ok(())
    }

    /// Verifies that the bounds are within those that a file claims, with the cases in the same order.
    pub fn check_claims(&self, cases: &[format::Case], height: u32) -> Result<()> {
        let Some(proven) = &self.height else { return Err(invalid("no bound on the height is proven")) };
        must!(*proven <= height, "the height is bounded by {}, not by {height}", echo(proven));
        must!(*proven <= limits::HEIGHT, Limit: "a search up to the height {proven}");
        for (i, case) in cases.iter().enumerate() {
            let within = self.bound(i).is_some_and(|bound| *bound <= case.depth);
            must!(within, "the depth in case {i} is not bounded by {}", case.depth);
        }
        Ok(())
    }

    fn bound_at(&self, target: Target) -> Option<&Integer> {
        match target {
            Target::Root(j) => self.depths[j].as_ref(),
            Target::Ray(i, c) => self.locals[i].cases[c].ray.as_ref()?.bound.as_ref(),
        }
    }

    pub(crate) fn lower(&mut self, target: Target, bound: Integer) {
        match target {
            Target::Root(j) => lower(&mut self.depths[j], bound),
            Target::Ray(i, c) => {
                if let Some(ray) = &mut self.locals[i].cases[c].ray {
                    lower(&mut ray.bound, bound);
                }
            }
        }
    }

    /// −log η(j, k), for a listed root j.
    pub(crate) fn loss(&self, j: usize, k: usize) -> Option<Interval> {
        let own = j == k && self.algebra.roots[j].conjugate.is_none();
        if own { self.depths[j].as_ref().map(Interval::of) } else { Some(self.algebra.far[j][k].clone()) }
    }

    /// Vᵢ, with each ray that has no bound taken at depth 0, and whether there is such a ray.
    pub(crate) fn size(&self, factor: usize) -> (Interval, bool) {
        let (mut sum, mut unbounded) = (Interval::of(0), false);
        for local in &self.locals {
            let order = |case: &Case| {
                let depth = if case.is_ray_of(factor) { case.depths().1 } else { Some(0.into()) };
                unbounded |= depth.is_none();
                depth.unwrap_or_default() + case.orders[factor]
            };
            sum = sum + local.log.times(&local.open().map(order).max().unwrap_or_default());
        }
        (sum, unbounded)
    }

    pub(crate) fn tightened(mut self) -> Result<Self> {
        if self.has_no_point() {
            return Ok(self);
        }
        if let Some(height) = self.height_from_depths() {
            lower(&mut self.height, (height.floor_above()? + 1u32).max(1.into()));
        }
        if let Some(height) = self.height.as_ref().map(Interval::of) {
            for target in self.targets.clone() {
                self.lower(target, self.depth_from_height(target, &height)?);
            }
        }
        Ok(self)
    }

    /// The first row of the table, before it is rounded.
    fn height_from_depths(&self) -> Option<Interval> {
        let algebra = self.algebra;
        let sizes = (0..algebra.factors.len()).map(|i| (i, self.size(i))).filter(|(_, (_, unbounded))| !unbounded);
        let sizes: Vec<_> = sizes.map(|(i, (size, _))| (i, size + algebra.offset(i))).collect();
        let when_nearest = |j: usize| {
            let from_factor = |(i, size): &(usize, Interval)| {
                let losses = algebra.roots_of(*i).map(|k| self.loss(j, k)).sum::<Option<Interval>>()?;
                Some((size + losses) / Interval::of(algebra.factors[*i].degree()))
            };
            sizes.iter().filter_map(from_factor).reduce(Interval::min)
        };
        (0..algebra.listed()).map(when_nearest).collect::<Option<Vec<_>>>()?.into_iter().reduce(Interval::max)
    }

    /// The other two rows.
    pub(crate) fn depth_from_height(&self, target: Target, height: &Interval) -> Result<Integer> {
        let factor = self.factor_of(target);
        let power = height * Interval::of(self.algebra.factors[factor].degree());
        Ok(match target {
            Target::Root(_) => ((power - self.algebra.offset(factor)).floor_above()? + 1u32).max(1.into()),
            Target::Ray(i, c) => {
                let order = (power + &self.algebra.factors[factor].log_length) / &self.locals[i].log;
                order.floor_above()? - self.locals[i].cases[c].orders[factor]
            }
        })
    }

    pub(crate) fn factor_of(&self, target: Target) -> usize {
        match target {
            Target::Root(j) => self.algebra.roots[j].factor,
            Target::Ray(i, c) => self.locals[i].cases[c].ray.as_ref().expect("a target is not a leaf").factor,
        }
    }

    /// Records the theorem on which M rests.
    pub(crate) fn note_index(&mut self) {
        if self.algebra.factors.iter().any(|factor| factor.embeddings.len() > 1) {
            self.theorems.insert(Theorem::Friedman);
        }
    }
}

pub(crate) fn lower(bound: &mut Option<Integer>, new: Integer) {
    if bound.as_ref().is_none_or(|old| new < *old) {
        *bound = Some(new);
    }
}
