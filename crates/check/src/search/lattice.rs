//! Sublattices of Z², and their primitive points in a parallelogram: step 8.

use crate::arithmetic::inverse;
use crate::limits;
use crate::rejection::{Result, must};
use rug::ops::{DivRounding, Pow};
use rug::{Assign, Integer};

pub type Vector = [Integer; 2];

/// A linear form with integer coefficients.
#[derive(Clone, Debug)]
pub struct Strip {
    pub form: Vector,
    /// The coordinate with the smaller coefficient. With it, the form bounds a parallelogram.
    pub other: usize,
}

impl Strip {
    pub fn new(form: Vector) -> Self {
        Self { other: usize::from(form[0].cmp_abs(&form[1]).is_ge()), form }
    }

    fn at(&self, [x, y]: &Vector) -> Integer {
        Integer::from(&self.form[0] * x) + &self.form[1] * y
    }
}

#[derive(Clone, Debug)]
pub struct Lattice {
    basis: [Vector; 2],
    /// Whether the basis has been reduced, for any parallelogram.
    pub was_reduced: bool,
}

impl Lattice {
    pub fn whole() -> Self {
        Self { basis: [[1.into(), 0.into()], [0.into(), 1.into()]], was_reduced: false }
    }

    /// The vectors with x ≡ centre·y modulo p^to, or if `flipped` with y ≡ centre·x. At p, this lattice must be that of
    /// the same congruence modulo p^from.
    pub fn restricted(&self, flipped: bool, centre: &Integer, p: &Integer, from: u32, to: u32) -> Self {
        let (known, step) = (p.clone().pow(from), p.clone().pow(to - from));
        let residue = |v: &Vector| {
            let (moved, other) = (&v[usize::from(flipped)], &v[usize::from(!flipped)]);
            (Integer::from(centre * other) - moved).div_exact(&known) % &step
        };
        // The congruence maps the lattice onto the residues, so one of these is a unit.
        let residues = [residue(&self.basis[0]), residue(&self.basis[1])];
        let unit = usize::from(residues[0].is_divisible(p));
        let multiple = inverse(&residues[unit], &step) * &residues[1 - unit] % &step;
        let (scaled, shifted) = (&self.basis[unit], &self.basis[1 - unit]);
        let basis = [
            [0, 1].map(|i| Integer::from(&scaled[i] * &step)),
            [0, 1].map(|i| shifted[i].clone() - &scaled[i] * &multiple),
        ];
        Self { basis, was_reduced: false }
    }

    /// Gauss's reduction, for a strip that is about 2^shift times as wide as the range of its other coordinate. It
    /// changes only the basis.
    pub fn reduce(&mut self, strip: &Strip, shift: i64) {
        let image =
            |v: &Vector| [strip.at(v) << (-shift).max(0) as u32, Integer::from(&v[strip.other] << shift.max(0) as u32)];
        let (u, v) = (image(&self.basis[0]), image(&self.basis[1]));
        let product = |a: &Vector, b: &Vector| Integer::from(&a[0] * &b[0]) + &a[1] * &b[1];
        let (mut short, mut mixed, mut long) = (product(&u, &u), product(&u, &v), product(&v, &v));
        let (mut q, mut rest) = (Integer::new(), Integer::new());
        self.was_reduced = true;
        loop {
            (&mut q, &mut rest).assign(mixed.div_rem_round_ref(&short));
            mixed += &rest;
            long -= &q * &mixed;
            std::mem::swap(&mut mixed, &mut rest);
            let [first, second] = &mut self.basis;
            second.iter_mut().zip(&*first).for_each(|(entry, other)| *entry -= &q * other);
            if long >= short {
                return;
            }
            std::mem::swap(&mut long, &mut short);
            self.basis.swap(0, 1);
        }
    }

    /// Visits, up to sign, each primitive vector of the lattice at which the strip is at most `width` in size and the
    /// other coordinate at most `length`. It may visit a few more. It is quick if the basis is reduced.
    pub fn list(
        &self,
        strip: &Strip,
        width: &Integer,
        length: &Integer,
        visit: &mut impl FnMut(&Vector) -> Result<()>,
    ) -> Result<()> {
        let [first, second] = &self.basis;
        let (s, c) = ([strip.at(first), strip.at(second)], [&first[strip.other], &second[strip.other]]);
        if s[0].cmp_abs(width).is_le() && c[0].cmp_abs(length).is_le() {
            visit(first)?;
        }
        // Cramer's rule bounds the coefficient n of the second vector.
        let determinant = (Integer::from(&s[0] * c[1]) - &s[1] * c[0]).abs();
        let lines = (Integer::from(&*s[0].as_abs() * length) + &*c[0].as_abs() * width) / determinant;
        let mut point = [Integer::new(), Integer::new()];
        for n in 1..=small(lines)? {
            let ranges = [(&s[0], &s[1], width), (c[0], c[1], length)].into_iter().filter(|side| *side.0 != 0).map(
                |(a, b, bound)| {
                    let (offset, size) = (Integer::from(b * if *a < 0 { n } else { -n }), a.as_abs());
                    (Integer::from(&offset - bound).div_ceil(&*size), (offset + bound).div_floor(&*size))
                },
            );
            let Some((low, high)) = ranges.reduce(|a, b| (a.0.max(b.0), a.1.min(b.1))).filter(|r| r.0 <= r.1) else {
                continue;
            };
            for m in (small(low)?..=small(high)?).filter(|&m| are_coprime(m.abs(), n)) {
                for i in 0..2 {
                    point[i].assign(&first[i] * m);
                    point[i] += &second[i] * n;
                }
                visit(&point)?;
            }
        }
        Ok(())
    }
}

fn small(number: Integer) -> Result<i64> {
    must!(*number.as_abs() <= limits::CELL_SIDE, Limit: "a cell of the search");
    Ok(number.to_i64_wrapping())
}

fn are_coprime(a: i64, b: i64) -> bool {
    if b == 0 { a == 1 } else { are_coprime(b, a % b) }
}
