//! The ring Z_p[t]/g to a fixed precision, and its logarithm.

use rug::ops::{Pow, RemRoundingAssign};
use rug::{Assign, Integer};

/// The ring of integers of a finite extension of Q_p, modulo p^`digits`. An element is the list of its
/// coefficients, the constant one first.
#[derive(Debug, Clone)]
pub struct LocalRing {
    /// The prime p.
    pub prime: Integer,
    /// The precision.
    pub digits: u32,
    /// p^`digits`.
    pub modulus: Integer,
    /// The ramification index.
    pub ramification: u32,
    /// tⁿ as an element, where n is the degree.
    pub top_power: Vec<Integer>,
}

/// How the logarithm of a unit u is found: log u = log(u^m)/m for m = (q − 1)·p^r, where u^m is so near 1 that few
/// terms of the series count.
#[derive(Debug, Clone)]
pub struct LogPlan {
    /// The logarithms come out multiplied by p^shift, which makes them integral.
    pub shift: u32,
    /// The precision that the units must have.
    pub working_digits: u32,
    modulus: Integer,
    working_modulus: Integer,
    exponent: Integer,
    /// The coefficients of the series, times their common denominator.
    series: Vec<Integer>,
    divisor: Integer,
    multiplier: Integer,
}

impl LogPlan {
    /// For the logarithms of units, divided by e, modulo p^`digits` after the shift.
    pub fn new(prime: &Integer, ramification: u32, residue_degree: u32, digits: u32) -> LogPlan {
        let e = u64::from(ramification);
        let p = prime.to_u32().map_or(u64::from(u32::MAX), u64::from);
        // u^(q−1) − 1 has valuation at least 1, and a p-th power takes v to at least min(pv, v + e).
        let raise = |valuation: u64| (valuation * p).min(valuation + e);
        let (mut valuation, mut powers) = (1, 0);
        // From here on no term of the series has a smaller valuation than the first.
        while valuation * (p - 1) < e {
            (valuation, powers) = (raise(valuation), powers + 1);
        }
        let denominator_digits = powers;
        let wanted = (f64::from(digits) / f64::from(prime.significant_bits())).sqrt().max(1.0) as u64;
        while valuation < wanted * e {
            (valuation, powers) = (raise(valuation), powers + 1);
        }
        let series_digits = digits + powers - denominator_digits;
        // Term i has valuation at least i·v/e − log_p i, which does not fall as i grows, since v ≥ e.
        let negligible = |i: &u64| i * valuation >= e * u64::from(series_digits + i.ilog(p));
        let terms = (2..).find(negligible).map_or(1, |first| first as u32 - 1);
        let common = (1..=terms).fold(Integer::from(1), |lcm, i| lcm.lcm_u(i));
        let series = (1..=terms).map(|i| Integer::from(&common / i) * if i % 2 == 1 { 1 } else { -1 }).collect();
        let order = Integer::from(prime.pow(residue_degree)) - 1u32;
        let (common, common_digits) = common.remove_factor(prime);
        let (e, e_digits) = Integer::from(e).remove_factor(prime);
        let (modulus, working_digits) = (Integer::from(prime.pow(digits)), series_digits + common_digits);
        LogPlan {
            shift: denominator_digits + e_digits,
            working_digits,
            working_modulus: prime.pow(working_digits).into(),
            exponent: Integer::from(prime.pow(powers)) * &order,
            series,
            divisor: prime.pow(working_digits - digits).into(),
            multiplier: (common * order * e).invert(&modulus).unwrap_or_default(),
            modulus,
        }
    }
}

/// Products in a [`LocalRing`], modulo a divisor of its modulus.
struct Multiplier<'a> {
    modulus: &'a Integer,
    /// Its logarithm, if it is a power of 2, which needs no division.
    bits: Option<u32>,
    top_power: Vec<Integer>,
    buffer: Vec<Integer>,
}

impl Multiplier<'_> {
    /// a·b, or a² without b. The coefficients may come out negative.
    fn multiply(&mut self, a: &mut [Integer], b: Option<&[Integer]>) {
        let n = a.len();
        self.buffer.iter_mut().for_each(|entry| entry.assign(0));
        for (i, left) in a.iter().enumerate() {
            self.buffer[i..].iter_mut().zip(b.unwrap_or(&a[..i])).for_each(|(sum, right)| *sum += left * right);
        }
        if b.is_none() {
            self.buffer.iter_mut().for_each(|sum| *sum <<= 1u32);
            self.buffer.iter_mut().step_by(2).zip(&*a).for_each(|(sum, entry)| *sum += entry.square_ref());
        }
        for top in (n..2 * n - 1).rev() {
            let (lower, upper) = self.buffer.split_at_mut(top);
            // With few terms, a longer factor costs less than a division.
            if n > 2 {
                upper[0] %= self.modulus;
            }
            lower[top - n..].iter_mut().zip(&self.top_power).for_each(|(sum, term)| *sum += &upper[0] * term);
        }
        a.iter_mut().zip(&self.buffer).for_each(|(entry, sum)| match self.bits {
            Some(bits) => entry.assign(sum.keep_bits_ref(bits)),
            None => entry.assign(sum % self.modulus),
        });
    }

    fn power(&mut self, base: &[Integer], exponent: &Integer) -> Vec<Integer> {
        if let [number] = base {
            return vec![number.pow_mod_ref(exponent, self.modulus).map(Integer::from).unwrap_or_default()];
        }
        let mut power = base.to_vec();
        for bit in (0..exponent.significant_bits() - 1).rev() {
            self.multiply(&mut power, None);
            if exponent.get_bit(bit) {
                self.multiply(&mut power, Some(base));
            }
        }
        power
    }
}

impl LocalRing {
    fn multiplier<'a>(&self, modulus: &'a Integer) -> Multiplier<'a> {
        let top_power = self.top_power.iter().map(|entry| Integer::from(entry % modulus)).collect();
        let bits = modulus.is_power_of_two().then(|| modulus.significant_bits() - 1);
        Multiplier { modulus, bits, top_power, buffer: vec![Integer::new(); 2 * self.top_power.len() - 1] }
    }

    /// Iwasawa's logarithm, for which log p = 0, of an element with this valuation: see [`LogPlan`]. The ring and
    /// the element need `valuation` more digits than the plan works with.
    pub fn log(&self, element: &[Integer], valuation: u32, plan: &LogPlan) -> Vec<Integer> {
        // aᵉ/pᵛ is a unit, and its logarithm is e·log a.
        let mut unit = self.multiplier(&self.modulus).power(element, &self.ramification.into());
        let excess = Integer::from((&self.prime).pow(valuation));
        unit.iter_mut().for_each(|entry| *entry = Integer::from(&*entry / &excess) % &plan.working_modulus);
        let mut multiplier = self.multiplier(&plan.working_modulus);
        let mut small = multiplier.power(&unit, &plan.exponent);
        small[0] -= 1;
        let mut sum = vec![Integer::new(); small.len()];
        for coefficient in plan.series.iter().rev() {
            sum[0] += coefficient;
            multiplier.multiply(&mut sum, Some(&small));
        }
        for entry in &mut sum {
            debug_assert!(entry.is_divisible(&plan.divisor));
            entry.div_exact_mut(&plan.divisor);
            *entry *= &plan.multiplier;
            entry.rem_euc_assign(&plan.modulus);
        }
        sum
    }
}
