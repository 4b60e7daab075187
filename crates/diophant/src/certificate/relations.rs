//! The multipliers of one descent, by lattice reduction. Nothing here needs to be right: the checker tries them.
//!
//! The lattice is that of all (q, u), with the forms Σ qⱼ·aⱼ − u and q. Each short vector of its basis is a relation.

use diophant_check::Conditions;
use diophant_core::lattice::{Last, Lattice, LinearForm};
use diophant_core::{Budget, Result};
use rug::Integer;
use rug::ops::RemRounding;

/// What a descent asks for, as the checker has posed it.
pub struct Task<'a> {
    bounds: &'a [Integer],
    conditions: &'a [Vec<Integer>],
    modulus: &'a Integer,
    /// It is 0 on a ray.
    slack: &'a Integer,
    /// The conditions that get multipliers, each with the bits that it adds to the volume.
    used: Vec<(usize, f64)>,
}

/// Enough relations, and the line that they leave.
pub struct Relations {
    pub multipliers: Vec<Vec<Integer>>,
    pub line: Option<Vec<Integer>>,
}

pub fn bits(number: &Integer) -> f64 {
    let (mantissa, exponent) = number.to_f64_exp();
    mantissa.abs().log2() + f64::from(exponent)
}

fn centred(number: Integer, modulus: &Integer) -> Integer {
    number.div_rem_round(modulus.clone()).1
}

impl<'a> Task<'a> {
    pub fn new(Conditions { bounds, rows: conditions, modulus, slack }: &'a Conditions) -> Self {
        let used = match *slack == 0 {
            true => independent(conditions, modulus),
            false => (0..conditions.len()).map(|index| (index, bits(modulus) - bits(slack))).collect(),
        };
        Task { bounds, conditions, modulus, slack, used }
    }

    /// The number of relations that leave no vector.
    pub fn rank(&self) -> usize {
        self.bounds.len() + if *self.slack == 0 { 0 } else { self.used.len() }
    }

    /// An estimate for the bits of volume that are missing before a reduced basis is short enough.
    pub fn shortfall(&self) -> f64 {
        let rank = self.rank() as f64;
        let room = (0.35 * rank + 0.6).log2() + 0.03 * rank;
        self.bounds.iter().map(bits).sum::<f64>() + rank * room - self.used.iter().map(|used| used.1).sum::<f64>()
    }

    /// Relations to try, and an estimate for the bits of volume that were missing if they fail.
    pub fn reduce(&self, budget: &Budget) -> Result<(Option<Relations>, f64)> {
        let (count, n) = (self.used.len(), self.bounds.len());
        let greatest = self.bounds.iter().map(Integer::significant_bits).max().unwrap_or(0);
        let point = self.modulus.significant_bits() + greatest + 48;
        let mut lattice = Lattice::new(count + n, Last::Free);
        for (i, bound) in self.bounds.iter().enumerate() {
            let of_q = self.used.iter().map(|used| (self.entry(used.0, i) << point) / self.modulus);
            let coefficients = of_q.chain((0..n).map(|k| -Integer::from(k == i) << point)).collect();
            lattice.add_forms([&LinearForm { coefficients, point, error: 0.0 }], -bits(bound), budget)?;
        }
        // On a ray the multipliers count only modulo the modulus, and the vectors with w = 0 become the shortest.
        let radius = bits(self.modulus) - if *self.slack == 0 { -16.0 } else { bits(self.slack) };
        let multipliers: Vec<LinearForm> = (0..count).map(|j| LinearForm::variable(count + n, j)).collect();
        lattice.add_forms(&multipliers, radius, budget)?;
        lattice.reduce(budget)?;

        let row = |row: usize| lattice.vector(&(0..count + n).map(|k| i64::from(k == row)).collect::<Vec<_>>());
        let mut rows: Vec<(Integer, Vec<Integer>)> =
            (0..count + n).map(row).map(|row| (self.size(&row), row)).collect();
        rows.sort();
        let excess = |row: &(Integer, _)| (bits(&row.0) - bits(self.modulus)).max(0.0);
        let missing = excess(&rows[(count + n).saturating_sub(2)]) * self.rank() as f64;
        // The room that is left is for a checker that rounds the conditions in another way.
        let short = rows.iter().take_while(|row| row.0 < self.modulus.clone() * 3u32 / 4u32).count();
        let line = match count + n - short {
            0 => None,
            1 => Some(last_dual(rows.iter().map(|row| &row.1), greatest + 64).split_off(count)),
            _ => return Ok((None, missing)),
        };
        let multipliers = rows[..short].iter().filter(|row| row.0 != 0).map(|row| self.spread(&row.1)).collect();
        Ok((Some(Relations { multipliers, line }), missing))
    }

    fn entry(&self, condition: usize, variable: usize) -> Integer {
        centred(self.conditions[condition][variable].clone(), self.modulus)
    }

    /// Σ |wᵢ|·Bᵢ + slack·Σ |qⱼ| for a vector (q, u), times the modulus.
    fn size(&self, vector: &[Integer]) -> Integer {
        let (q, u) = vector.split_at(self.used.len());
        let term = |(i, bound): (usize, &Integer)| {
            let sum: Integer = self.used.iter().zip(q).map(|(used, q)| self.entry(used.0, i) * q).sum();
            (sum - &u[i] * self.modulus).abs() * bound
        };
        let slack = q.iter().map(|q| q.clone().abs()).sum::<Integer>() * self.slack;
        self.bounds.iter().enumerate().map(term).sum::<Integer>() + slack
    }

    /// One multiplier for each condition.
    fn spread(&self, vector: &[Integer]) -> Vec<Integer> {
        let mut multipliers = vec![Integer::new(); self.conditions.len()];
        for (used, q) in self.used.iter().zip(vector) {
            multipliers[used.0] = if *self.slack == 0 { centred(q.clone(), self.modulus) } else { q.clone() };
        }
        multipliers
    }
}

/// Congruences that imply all the others modulo a prime power, each with the bits of the index that it adds.
fn independent(conditions: &[Vec<Integer>], modulus: &Integer) -> Vec<(usize, f64)> {
    let (mut rows, mut used): (Vec<_>, Vec<_>) = (conditions.iter().cloned().enumerate().collect(), Vec::new());
    loop {
        let entries =
            rows.iter().enumerate().flat_map(|(r, row)| row.1.iter().enumerate().map(move |(c, x)| (x, r, c)));
        let pivot = entries.map(|(entry, row, column)| (Integer::from(entry.gcd_ref(modulus)), row, column)).min();
        let Some((shared, row, column)) = pivot.filter(|pivot| pivot.0 != *modulus) else { return used };
        let (index, pivot) = rows.remove(row);
        let inverse = Integer::from(&pivot[column] / &shared).invert(modulus).unwrap_or_default();
        for (_, row) in &mut rows {
            let factor = Integer::from(&row[column] / &shared) * &inverse % modulus;
            row.iter_mut().zip(&pivot).for_each(|(entry, other)| *entry = (entry.clone() - &factor * other) % modulus);
        }
        used.push((index, bits(modulus) - bits(&shared)));
    }
}

/// The vector whose product with the last row of a unimodular matrix is 1, and with the others 0, if it is below 2^`bits`.
fn last_dual<'a>(rows: impl Iterator<Item = &'a Vec<Integer>>, bits: u32) -> Vec<Integer> {
    // The matrix is invertible modulo 2, so an odd pivot is always there.
    let modulus = Integer::from(1) << (bits + 1);
    let mut rows: Vec<Vec<Integer>> = rows.map(|row| row.iter().cloned().chain([Integer::new()]).collect()).collect();
    let size = rows.len();
    rows[size - 1][size] = 1.into();
    for column in 0..size {
        let found = (column..size).find(|&row| rows[row][column].is_odd()).unwrap_or(column);
        rows.swap(column, found);
        let inverse = rows[column][column].clone().invert(&modulus).unwrap_or_default();
        let pivot: Vec<Integer> =
            rows[column].iter().map(|entry| (entry * inverse.clone()).rem_euc(&modulus)).collect();
        for row in &mut rows {
            let factor = row[column].clone().rem_euc(&modulus);
            row.iter_mut().zip(&pivot).for_each(|(entry, other)| *entry = (entry.clone() - &factor * other) % &modulus);
        }
        rows[column] = pivot;
    }
    rows.into_iter().map(|mut row| centred(row.swap_remove(size), &modulus)).collect()
}
