//! Power residue characters which prove that no unit is missing. Without them the bounds are only a little larger, so they are
//! written only where few suffice.

use diophant_check::format::Int;
use diophant_core::field::{Field, LogTable, Product};
use diophant_core::numbers::{inverse_modulo, is_prime, small_primes};
use diophant_core::{Budget, Form, Result};
use rug::Integer;

use super::tuning::{PRIMES_FOR_A_CHARACTER, largest_index_to_remove};

/// The triples (ℓ, q, r), for a question with so many primes, if they are few and can be found.
pub fn characters(
    field: &mut Field,
    polynomial: &Form,
    primes: usize,
    budget: &Budget,
) -> Result<Option<Vec<[Int; 3]>>> {
    let (units, bound) = (field.units().to_vec(), field.ln_unit_index(budget)?.exp() + 1.0);
    if units.is_empty() || bound > largest_index_to_remove(primes) || (!field.is_real(0) && field.degree() > 4) {
        return Ok(None);
    }
    // W for a quartic field without a real root.
    let (roots_of_unity, mut triples) = (if field.is_real(0) { 2 } else { 120 }, Vec::new());
    for order in small_primes(2, 1).take_while(|&order| f64::from(order) <= bound) {
        let mut span = Span { order: order.into(), rows: Vec::new() };
        let moduli = (1..).map(|k| k * order * roots_of_unity + 1).filter(|&q| is_prime(q));
        for modulus in moduli.take(PRIMES_FOR_A_CHARACTER * units.len()) {
            for (root, logs) in logs_modulo(field, polynomial, &units, modulus, budget)? {
                triples.extend(span.grows(logs).then(|| [order, modulus, root].map(|number| Int(number.into()))));
            }
            if span.rows.len() == units.len() {
                break;
            }
        }
        if span.rows.len() < units.len() {
            return Ok(None);
        }
    }
    Ok(Some(triples))
}

/// For each simple root modulo the prime at which no base vanishes, that root and the discrete logarithms of the units.
fn logs_modulo(
    field: &Field,
    polynomial: &Form,
    units: &[Product],
    prime: u32,
    budget: &Budget,
) -> Result<Vec<(u32, Vec<u64>)>> {
    let (table, theta, one) = (LogTable::new(prime), field.linear(&0.into(), &1.into()), Integer::from(1));
    let slope = Form::new(polynomial.coefficients().iter().zip((1..=field.degree()).rev()).map(|(c, k)| c.clone() * k));
    let logs = |reduction| {
        let logs = units.iter().map(|unit| field.discrete_log(unit, &reduction, &table).map(u64::from));
        let root = Some(reduction.of(&theta)).filter(|&root| !slope.evaluate(&root.into(), &one).is_divisible_u(prime));
        root.zip(logs.collect())
    };
    Ok(field.reductions(prime, budget)?.into_iter().filter_map(logs).collect())
}

/// A subspace modulo a prime. Each row has its own leading column, with 1 there.
struct Span {
    order: u64,
    rows: Vec<(usize, Vec<u64>)>,
}

impl Span {
    /// Adds a vector, and says whether it was outside.
    fn grows(&mut self, mut vector: Vec<u64>) -> bool {
        let order = self.order;
        for (column, row) in &self.rows {
            let factor = order - vector[*column] % order;
            vector.iter_mut().zip(row).for_each(|(entry, other)| *entry = (*entry + factor * other) % order);
        }
        let leading = |(column, entry): (usize, &u64)| Some((column, inverse_modulo(entry % order, order)?));
        let Some((column, inverse)) = vector.iter().enumerate().find_map(leading) else { return false };
        self.rows.push((column, vector.iter().map(|entry| entry * inverse % order).collect()));
        true
    }
}
