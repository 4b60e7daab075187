//! The factors of a form and their roots: step 2.

use super::embedding::Embedding;
use super::group::Group;
use super::ring::{Element, Ring, add_multiple, check_size};
use crate::arithmetic::complex::Complex;
use crate::arithmetic::interval::{Interval, ROUGH, log_of};
use crate::arithmetic::most_bits;
use crate::arithmetic::polynomial::{form_value, product, value};
use crate::arithmetic::primes::Primes;
use crate::format::{self, integers};
use crate::limits;
use crate::rejection::{Cause, Locate, Rejection, Result, invalid, must};
use rug::Integer;

/// A factor Fᵢ, with the Lᵢ whose norm is sᵢ·Fᵢ.
pub(crate) struct Factor {
    pub form: Vec<Integer>,
    pub multiplicity: u64,
    pub ring: Ring,
    pub embeddings: Vec<Embedding>,
    pub alpha: Element,
    pub beta: Element,
    pub scale: Integer,
    /// log |sᵢ|.
    pub log_scale: Interval,
    /// The logarithm of the sum of the sizes of the coefficients.
    pub log_length: Interval,
    group: Option<Group>,
}

impl Factor {
    fn new(file: &format::Factor, bits: u32, primes: &Primes) -> Result<Self> {
        let form = integers(&file.form);
        let n = form.len() - 1;
        check_size(n, bits)?;
        let ring = Ring::new(n, &file.polynomial, &file.basis)?;
        let (alpha, beta) = (ring.element(&file.x)?, ring.element(&file.y)?);
        // Two forms of degree n are equal if they agree at n + 1 points.
        let one = Integer::from(1);
        let at = |x: Integer| (ring.norm(&linear(&alpha, &beta, &x, &one)), form_value(&form, &x, &one));
        let values: Vec<_> = (0..=n).map(Integer::from).map(at).collect();
        let scale = values.iter().find(|pair| pair.1 != 0).map_or_else(Integer::new, |(norm, f)| norm.clone() / f);
        let agree = values.into_iter().all(|(norm, f)| norm == f * &scale);
        must!(scale != 0 && agree, "the norm of its linear form is not a multiple of it");
        let embeddings = Embedding::all(&ring, file.point, &file.roots, bits)?;
        let group = file.group.as_ref().map(|group| Group::new(group, &ring, &embeddings, primes)).transpose()?;
        let (log_scale, log_length) = (log_of(&scale), log_of(&form.iter().map(|c| c.clone().abs()).sum()));
        let multiplicity = file.multiplicity.into();
        Ok(Self { form, multiplicity, ring, embeddings, alpha, beta, scale, log_scale, log_length, group })
    }

    pub fn degree(&self) -> usize {
        self.ring.degree()
    }

    pub fn group(&self) -> Result<&Group> {
        self.group.as_ref().ok_or_else(|| invalid("a factor has no `group`"))
    }

    /// Lᵢ at a point.
    pub fn at(&self, [x, y]: &[Integer; 2]) -> Element {
        linear(&self.alpha, &self.beta, x, y)
    }
}

fn linear(alpha: &[Integer], beta: &[Integer], x: &Integer, y: &Integer) -> Element {
    let mut sum = vec![Integer::new(); alpha.len()];
    add_multiple(&mut sum, x, alpha);
    add_multiple(&mut sum, y, beta);
    sum
}

/// A root k of the form.
#[derive(Clone)]
pub(crate) struct Root {
    pub factor: usize,
    /// Its index, or that of its conjugate, among the listed roots of its factor.
    pub index: usize,
    /// The index of its conjugate among all roots, if it is not real.
    pub conjugate: Option<usize>,
    pub alpha: Complex,
    pub beta: Complex,
    /// log νₖ.
    pub log_size: Interval,
}

impl Root {
    /// Δⱼₖ.
    pub fn determinant(&self, other: &Self) -> Complex {
        self.alpha.times(&other.beta).minus(&other.alpha.times(&self.beta))
    }
}

/// The verified factors of one form. It keeps the logarithms that its questions share.
pub struct Algebra {
    pub(crate) precision: u32,
    pub(crate) factors: Vec<Factor>,
    /// The listed roots, and then the conjugates.
    pub(crate) roots: Vec<Root>,
    /// For each listed root j and each root k, log(2/δⱼₖ). For k = j it is that of the conjugate, or 0 if j is real.
    pub(crate) far: Vec<Vec<Interval>>,
    /// If every factor has a group, the primes of the sᵢ.
    pub(crate) scale_primes: Vec<Integer>,
}

impl Algebra {
    /// Verifies the factors of a primitive form, and their groups if they have them: steps 2 and 5.
    ///
    /// A rejection with [`Cause::Precision`] may go away with a greater `precision`, or with closer `roots`.
    pub fn new(form: &[Integer], factors: &[format::Factor], precision: u32, primes: &Primes) -> Result<Self> {
        must!(precision <= limits::PRECISION, Limit: "`precision`");
        let precision = precision.max(ROUGH);
        check_product(form, factors)?;
        let verified =
            factors.iter().enumerate().map(|(i, factor)| Factor::new(factor, precision, primes).at("factor", i));
        let factors: Vec<Factor> = verified.collect::<Result<_>>()?;
        let mut scale_primes = Vec::new();
        if factors.iter().all(|factor| factor.group.is_some()) {
            for (i, factor) in factors.iter().enumerate() {
                scale_primes.extend(primes.factor(&factor.scale).at("factor", i)?.into_iter().map(|(p, _)| p));
            }
        }
        let roots = roots(&factors);
        let listed = factors.iter().map(|factor| factor.embeddings.len()).sum();
        let far = (0..listed).map(|j| (0..roots.len()).map(|k| far(&roots, j, k)).collect()).collect::<Result<_>>()?;
        Ok(Self { precision, factors, roots, far, scale_primes })
    }

    /// Verifies that the form is 0 only at (0, 0). A rational root of Fᵢ would come from an integer root of T.
    pub fn check_no_rational_root(&self) -> Result<()> {
        for factor in &self.factors {
            for embedding in factor.embeddings.iter().filter(|embedding| embedding.root.is_real) {
                let near = embedding.root.value().re.integer_near();
                let near = near.ok_or_else(|| Rejection::new(Cause::Precision, "a root is not known to within 1"))?;
                let none = (-1..=1).all(|i| value(&factor.ring.polynomial, &(near.clone() + i)) != 0);
                must!(none, "the form has a rational root, so it is 0 at infinitely many points");
            }
        }
        Ok(())
    }

    /// The number of listed roots.
    pub(crate) fn listed(&self) -> usize {
        self.far.len()
    }

    /// The indices of all roots of a factor.
    pub(crate) fn roots_of(&self, factor: usize) -> impl Iterator<Item = usize> {
        (0..self.roots.len()).filter(move |&k| self.roots[k].factor == factor)
    }

    /// log |sᵢ| − Σ log νₖ. So log |Fᵢ| and this add up to nᵢ·log X + Σ log ηₖ.
    pub(crate) fn offset(&self, factor: usize) -> Interval {
        self.roots_of(factor).fold(self.factors[factor].log_scale.clone(), |sum, k| sum - &self.roots[k].log_size)
    }

    /// log(2/δ) for the least δⱼₖ of a listed root j.
    pub(crate) fn farthest(&self, j: usize) -> Interval {
        self.far[j].iter().cloned().fold(Interval::of(0), Interval::max)
    }

    /// W and M.
    pub(crate) fn torsion_and_index(&self) -> Result<(Integer, Integer)> {
        let groups = self.factors.iter().map(Factor::group).collect::<Result<Vec<_>>>()?;
        let torsion = groups.iter().fold(Integer::from(1), |lcm, group| lcm.lcm(&group.torsion));
        Ok((torsion, groups.iter().map(|group| &group.index).product()))
    }
}

fn check_product(form: &[Integer], factors: &[format::Factor]) -> Result<()> {
    const WRONG: &str = "the product of the factors is not the form";
    must!(form.len() >= 2 && form.iter().any(|c| *c != 0), "the form is constant");
    // By Mignotte's bound, no coefficient of a divisor has more bits.
    let bits = most_bits(form) + form.len() as u32 + 8;
    let mut partial = vec![Integer::from(1)];
    for factor in factors {
        must!(factor.form.len() >= 2 && factor.multiplicity >= 1, "a factor is constant");
        for _ in 0..factor.multiplicity {
            must!(partial.len() + factor.form.len() <= form.len() + 1, "{WRONG}");
            partial = product(&partial, &integers(&factor.form));
            must!(most_bits(&partial) <= bits, "{WRONG}");
        }
    }
    must!(partial == form || partial.into_iter().map(|c| -c).collect::<Vec<_>>() == form, "{WRONG}");
    Ok(())
}

fn roots(factors: &[Factor]) -> Vec<Root> {
    let (mut roots, mut complex) = (Vec::new(), Vec::new());
    for (i, factor) in factors.iter().enumerate() {
        for (index, embedding) in factor.embeddings.iter().enumerate() {
            let (alpha, beta) = (embedding.value(&factor.alpha), embedding.value(&factor.beta));
            let log_size = (alpha.size() + beta.size()).log();
            complex.extend((!embedding.root.is_real).then_some(roots.len()));
            roots.push(Root { factor: i, index, conjugate: None, alpha, beta, log_size });
        }
    }
    for k in complex {
        roots[k].conjugate = Some(roots.len());
        let (alpha, beta) = (roots[k].alpha.conjugate(), roots[k].beta.conjugate());
        roots.push(Root { conjugate: Some(k), alpha, beta, ..roots[k].clone() });
    }
    roots
}

fn far(roots: &[Root], j: usize, k: usize) -> Result<Interval> {
    let Some(k) = (if k == j { roots[j].conjugate } else { Some(k) }) else { return Ok(Interval::of(0)) };
    let far =
        Interval::log_2() + &roots[j].log_size + &roots[k].log_size - roots[j].determinant(&roots[k]).size().log();
    let sharp = far.width().shifted(20).is_at_most(&Interval::of(1));
    must!(sharp, Precision: "roots {j} and {k} of the form are not shown to differ");
    Ok(far)
}
