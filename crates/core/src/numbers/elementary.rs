//! Logarithms and arguments of a few words, from a table and a short series. At that size MPFR takes several times as long.
//!
//! Both are the series y ± y³/3 + y⁵/5 ± … at some |y| ≤ 2⁻⁸, in fixed point with [`GUARD`] more bits. Each of its 25 terms
//! at most is within 3 working units, and the entries of the tables are within 2. So each result is within one unit.

use std::sync::OnceLock;

use rug::float::Constant;
use rug::{Float, Integer};

/// The most bits after the point that a result can have.
pub const MOST_BITS: u32 = 320;
const GUARD: u32 = 16;
/// The point of the tables. It has room for a multiple of log 2 by an exponent of 32 bits.
const POINT: u32 = MOST_BITS + GUARD + 40;
const STEPS: u32 = 256;

type Table = [OnceLock<Integer>; STEPS as usize + 1];

/// A constant with `point` bits after the point. `value` gets the precision to work with.
fn constant(slot: &OnceLock<Integer>, point: u32, value: impl FnOnce(u32) -> Float) -> Integer {
    (slot.get_or_init(|| (value(POINT + 8) << POINT).to_integer().unwrap_or_default()) >> (POINT - point)).into()
}

/// log(1 + step/256).
fn table_log(step: u32, point: u32) -> Integer {
    static TABLE: Table = [const { OnceLock::new() }; STEPS as usize + 1];
    constant(&TABLE[step as usize], point, |precision| (Float::with_val(precision, STEPS + step) / STEPS).ln())
}

/// artanh y, or with `alternating` arctan y, for y = `numerator`/`denominator`.
fn series(numerator: Integer, denominator: &Integer, alternating: bool, point: u32) -> Integer {
    let mut power = (numerator << point) / denominator;
    let square = Integer::from(power.square_ref()) >> point;
    let square = if alternating { -square } else { square };
    let (mut sum, mut term) = (power.clone(), Integer::new());
    for divisor in (3..=point / 8 + 1).step_by(2) {
        power *= &square;
        power >>= point;
        rug::Assign::assign(&mut term, &power / divisor);
        sum += &term;
    }
    sum
}

/// log(`number`·2^−`shift`) with `point` bits after the point, for a positive number.
pub fn log(number: &Integer, shift: u32, point: u32) -> Integer {
    let (working, exponent) = (point + GUARD, i64::from(number.significant_bits()) - 1);
    let mantissa = Integer::from(number << (i64::from(working) - exponent) as isize);
    let leading = Integer::from(&mantissa >> (working - 8));
    let step = leading.to_u32_wrapping() - STEPS;
    let near = leading << (working - 8);
    let rest = series(Integer::from(&mantissa - &near), &(mantissa + near), false, working) << 1u32;
    let whole = (table_log(STEPS, POINT) * (exponent - i64::from(shift))) >> (POINT - working);
    rounded(rest + table_log(step, working) + whole)
}

/// arg(re + i·im)/2π with `point` bits after the point, from −1/2 to 1/2, for a number other than 0.
pub fn turns(re: &Integer, im: &Integer, point: u32) -> Integer {
    static TABLE: Table = [const { OnceLock::new() }; STEPS as usize + 1];
    static TURN: OnceLock<Integer> = OnceLock::new();
    let working = point + GUARD;
    let is_steep = im.cmp_abs(re).is_gt();
    let [long, short] = if is_steep { [im, re] } else { [re, im] }.map(|part| Integer::from(part.abs_ref()));
    let step = (Integer::from(&short * STEPS) / &long).to_u32_wrapping();
    let near = constant(&TABLE[step as usize], working, |precision| (Float::with_val(precision, step) / STEPS).atan());
    let (numerator, denominator) = (Integer::from(&short * STEPS) - &long * step, long * STEPS + short * step);
    let per_radian = constant(&TURN, working, |precision| Float::with_val(precision, Constant::Pi).recip() / 2u32);
    let mut turns = ((series(numerator, &denominator, true, working) + near) * per_radian) >> working;
    for (is_mirrored, part) in [(is_steep, 2), (*re < 0, 1)] {
        if is_mirrored {
            turns = (Integer::from(1) << (working - part)) - turns;
        }
    }
    rounded(if *im < 0 { -turns } else { turns })
}

fn rounded(value: Integer) -> Integer {
    (value + (1u32 << (GUARD - 1))) >> GUARD
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_result_is_within_a_unit_of_mpfr() {
        let mut random = fastrand::Rng::with_seed(3);
        for round in 0..6000 {
            // Many lie just beside a step of a table.
            let mut number = || {
                let rough = (0..5).fold(Integer::from(1), |number, _| (number << 64u32) + random.u64(..));
                let near = (Integer::from(random.i32(-512..=512)) << random.u32(0..700)) + random.i32(-1..=1);
                if round % 2 == 0 { near } else { (rough >> random.u32(0..320)) * (random.i32(0..2) * 2 - 1) }
            };
            let (re, im) = (number(), number());
            let (shift, point) = (random.u32(0..if round % 7 == 0 { 1 << 29 } else { 900 }), random.u32(1..=MOST_BITS));
            let float = |number: &Integer| Float::with_val(1000, number);
            let is_near = |ours: Integer, truth: Float| ((truth << point) - ours).abs() < 0.6;
            if re != 0 {
                let truth = float(&re).abs().ln() - Float::with_val(1000, Constant::Log2) * shift;
                assert!(is_near(log(&re.as_abs(), shift, point), truth), "{re} {shift} {point}");
                let truth = float(&im).atan2(&float(&re)) / Float::with_val(1000, Constant::Pi) / 2u32;
                assert!(is_near(turns(&re, &im, point), truth), "{re} {im} {point}");
            }
        }
        assert_eq!(turns(&0.into(), &(-5).into(), 8), -64);
    }
}
