//! Linear algebra over Z, modulo a small prime, and with intervals. A matrix is a list of rows.

use super::interval::Interval;
use rug::Integer;

/// For the rows of (A | B) with A square: det A, and the columns of det A·A⁻¹·B. It is `None` if det A = 0.
///
/// This is Bareiss's elimination, in which each division is exact.
pub fn solve(mut rows: Vec<Vec<Integer>>) -> Option<(Integer, Vec<Vec<Integer>>)> {
    let (n, width) = (rows.len(), rows[0].len());
    let mut determinant = Integer::from(1);
    for k in 0..n {
        let found = (k..n).find(|&i| rows[i][k] != 0)?;
        if found != k {
            rows.swap(k, found);
            rows[k].iter_mut().for_each(|entry| *entry *= -1);
        }
        let (above, below) = rows.split_at_mut(k + 1);
        for row in below {
            let (left, right) = row.split_at_mut(k + 1);
            for (entry, upper) in right.iter_mut().zip(&above[k][k + 1..]) {
                *entry *= &above[k][k];
                *entry -= &left[k] * upper;
                entry.div_exact_mut(&determinant);
            }
        }
        determinant = rows[k][k].clone();
    }
    let substitute_back = |column: usize| {
        let mut solution = vec![Integer::new(); n];
        for (i, row) in rows.iter().enumerate().rev() {
            let known = super::dot(&row[i + 1..n], &solution[i + 1..]);
            solution[i] = (Integer::from(&row[column] * &determinant) - known).div_exact(&row[i]);
        }
        solution
    };
    let columns = (n..width).map(substitute_back).collect();
    Some((determinant, columns))
}

pub fn multiply_modulo(a: u64, b: u64, q: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(q)) as u64
}

/// The rank modulo a prime q < 2⁶³ of a matrix of residues.
pub fn rank_modulo(mut rows: Vec<Vec<u64>>, q: u64) -> usize {
    let mut rank = 0;
    while let Some(pivot) = rows.pop() {
        let Some(column) = pivot.iter().position(|&entry| entry != 0) else { continue };
        rank += 1;
        for row in rows.iter_mut().filter(|row| row[column] != 0) {
            let factor = q - row[column];
            for (entry, &other) in row.iter_mut().zip(&pivot) {
                *entry = (multiply_modulo(*entry, pivot[column], q) + multiply_modulo(other, factor, q)) % q;
            }
        }
    }
    rank
}

/// The size of the determinant of a square matrix, and its inverse. It is `None` if the determinant may be 0.
pub fn invert(mut rows: Vec<Vec<Interval>>) -> Option<(Interval, Vec<Vec<Interval>>)> {
    let n = rows.len();
    for (i, row) in rows.iter_mut().enumerate() {
        row.extend((0..n).map(|j| Interval::of(u32::from(i == j))));
    }
    let mut determinant = Interval::of(1);
    for k in 0..n {
        let candidates = (k..n).filter(|&i| !rows[i][k].may_be_zero());
        let largest = candidates.max_by_key(|&i| rows[i][k].middle().get_exp())?;
        rows.swap(k, largest);
        determinant = determinant * rows[k][k].abs();
        let pivot: Vec<_> = rows[k].iter().map(|entry| entry / &rows[k][k]).collect();
        for row in &mut rows {
            *row = row.iter().zip(&pivot).map(|(entry, other)| entry - &row[k] * other).collect();
        }
        rows[k] = pivot;
    }
    Some((determinant, rows.into_iter().map(|mut row| row.split_off(n)).collect()))
}
