//! The sizes beyond which a file is refused. None can make a false list pass.

/// Bytes in a file.
pub const FILE_BYTES: usize = 256 << 20;
/// Commas and opening brackets in a file. This bounds the memory of what is read.
pub const FILE_VALUES: usize = 20_000_000;
/// Opening braces in a file. An object takes more memory than another value.
pub const FILE_OBJECTS: usize = 4_000_000;
/// Digits of an integer in a file.
pub const DIGITS: usize = 100_000;
/// Bits of a number that is computed from the problem, such as a power.
pub const NUMBER_BITS: u64 = 1 << 20;
/// Characters of a text from the file that a message repeats.
pub const ECHO: usize = 200;
/// Characters of a solution that a message repeats. A statement is never cut.
pub const ECHO_OF_SOLUTION: usize = 4_000;

/// The degree of a form or polynomial in the problem.
pub const DEGREE: usize = 100;
/// Unknowns, and clauses, of a typed equation.
pub const UNKNOWNS: usize = 100;
/// Brackets, signs and exponents inside each other.
pub const NESTING: usize = 200;
/// Terms of an expression that is multiplied out.
pub const TERMS: usize = 2_000;
/// Machine words in all the terms that are formed while one text is multiplied out.
pub const EXPANSION: u64 = 10_000_000;
/// How many times the words of a fraction count, as it needs greatest common divisors.
pub const FRACTION_WEIGHT: u64 = 16;
/// Values in a range of right sides, or of Goormaghtigh's x.
pub const RANGE: usize = 100_000;
/// Bits in all the numbers that such a range gives.
pub const RANGE_BITS: u64 = 1 << 28;

/// Listed primes.
pub const PRIMES: usize = 200_000;
/// Bits of a listed prime.
pub const PRIME_BITS: u32 = 4_096;
/// Primes of a problem, and of a question.
pub const QUESTION_PRIMES: usize = 1_000;

/// Bits of `precision`, of `point`, and of a power of a prime that is a modulus.
pub const PRECISION: u32 = 1 << 18;
/// Bits that are cheap. A greater `precision` is used only if it is needed.
pub const SPARE_BITS: u32 = 1 << 14;
/// Bits of the modulus on a ray beyond [`SPARE_BITS`], for each bit in the Bᵢ and in the coefficients of the factors.
pub const MODULUS_RATIO: u64 = 8;
/// The squared degree of a factor, times the bits of `precision` or of any of its coefficients and coordinates.
pub const FIELD_SIZE: u64 = 1 << 24;
/// Bases, places, and characters of a group.
pub const GROUP_ITEMS: usize = 50_000;
/// Bits of an exponent in a product.
pub const EXPONENT_BITS: u32 = 4_096;
/// The order at a prime of the norm of an element that is divided by places.
pub const DIVISIONS: u32 = 20_000;
/// The order ℓ of a character.
pub const CHARACTER_ORDER: u64 = 100_000;
/// Discs inside each other at a prime.
pub const DISC_LEVELS: u32 = 10_000;
/// Variables of a descent.
pub const VARIABLES: usize = 500;
/// Lists in the `multipliers` of a descent.
pub const RELATIONS: usize = 2_000;
/// Descents of a question.
pub const DESCENTS: usize = 10_000;

/// The bound on the height with which a search starts.
pub const HEIGHT: u32 = 100_000;
/// Cells of the search inside each other.
pub const CELL_LEVELS: usize = 1_000;
/// Lines in a cell that is listed, and points on each.
pub const CELL_SIDE: i64 = 1 << 28;
