//! The file, as the section "The file" gives it. Nothing here is verified but its syntax.

use crate::limits;
use crate::rejection::{Rejection, echo, invalid, must};
use rug::{Integer, Rational};
use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Serialize, Serializer};
use serde_json::{Map, Value};
use std::fmt;

/// The value of `format`.
pub const FORMAT: &str = "diophant-certificate";
/// The value of `version`.
pub const VERSION: u32 = 1;

/// A whole file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Certificate {
    /// [`FORMAT`].
    pub format: String,
    /// [`VERSION`].
    pub version: u32,
    /// The problem, as in the JSON of the answer.
    pub problem: Json,
    /// The solutions, as in the JSON of the answer.
    pub solutions: Vec<Json>,
    /// Every prime that any step names, in increasing order.
    pub primes: Vec<Int>,
    /// One for each form that step 1 derives.
    pub forms: Vec<Form>,
}

/// The proof for one form.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Form {
    /// Bits that are enough for the intervals.
    pub precision: u32,
    /// The distinct irreducible factors.
    pub factors: Vec<Factor>,
    /// One for each question that step 1 derives.
    pub questions: Vec<Question>,
}

/// A factor of a form, as a norm: step 2.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Factor {
    /// Its coefficients.
    pub form: Vec<Int>,
    /// Its exponent in the form.
    pub multiplicity: u32,
    /// The monic polynomial T of θ.
    pub polynomial: Vec<Int>,
    /// The bits after the binary point in `roots`.
    pub point: u32,
    /// The real and imaginary parts of the roots of T that are not below the axis.
    pub roots: Vec<[Int; 2]>,
    /// The basis of the ring, as polynomials in θ.
    pub basis: Vec<Vec<Ratio>>,
    /// The element α.
    pub x: Vec<Int>,
    /// The element β.
    pub y: Vec<Int>,
    /// What step 5 needs.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub group: Option<Group>,
}

/// Pairs of the index of a base and its exponent.
pub type Product = Vec<(usize, Int)>;

/// Units and generators: step 5.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Group {
    /// The elements of which the products are made.
    pub bases: Vec<Vec<Int>>,
    /// Independent units.
    pub units: Vec<Product>,
    /// The elements that divisors count.
    pub places: Vec<Place>,
    /// Triples (ℓ, q, r) that prove the units fundamental.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub characters: Option<Vec<[Int; 3]>>,
}

/// An element π at a prime.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Place {
    /// The prime.
    pub prime: Int,
    /// The element π.
    pub uniformizer: Vec<Int>,
    /// A product whose divisor is a positive multiple of π.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub generator: Option<Product>,
}

/// The proof for one question.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Question {
    /// The real roots and the rays.
    pub cases: Vec<Case>,
    /// The bound of step 6.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub first_bound: Option<FirstBound>,
    /// The descents, in order.
    pub descents: Vec<Descent>,
    /// At least the final bound on the height.
    pub height: u32,
}

/// A real root, named by `root`, or a ray, named by `prime` and `point`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    /// The index among the listed roots of all factors.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub root: Option<usize>,
    /// The prime of the ray.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub prime: Option<Int>,
    /// The point P(s₀) of the ray.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub point: Option<[Int; 2]>,
    /// At least the final bound on the depth.
    pub depth: u32,
}

/// A bound on the height: step 6.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FirstBound {
    /// The test that it passes.
    pub by: Method,
    /// The bound.
    pub height: Int,
}

/// The source of a first bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Method {
    /// The theorems of Matveev and Yu.
    Logarithms,
    /// The theorem of von Känel and Matschke.
    Modularity,
}

/// A proof that no point is deeper than `depth` in a case: step 7.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Descent {
    /// An index in `cases`.
    pub case: usize,
    /// The new bound.
    pub depth: u32,
    /// For each relation, one integer for each condition.
    pub multipliers: Vec<Vec<Int>>,
    /// The variables that satisfy all the relations, if these have less than full rank.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub line: Option<Vec<Int>>,
}

impl Certificate {
    /// Reads a file.
    pub fn read(bytes: &[u8]) -> Result<Self, Rejection> {
        #[derive(Deserialize)]
        struct Header {
            format: String,
            version: u32,
        }
        must!(bytes.len() <= limits::FILE_BYTES, Limit: "the size of the file");
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        must!(!bytes.trim_ascii().is_empty(), "the file is empty");
        let is_utf_16 = matches!(bytes, [0xff, 0xfe, ..] | [0xfe, 0xff, ..] | [b'{', 0, ..] | [0, b'{', ..]);
        must!(!is_utf_16, "the file is in UTF-16; save it as UTF-8");
        let count = |marks: &[u8]| bytes.iter().filter(|byte| marks.contains(byte)).count();
        let few = count(b",[{") <= limits::FILE_VALUES && count(b"{") <= limits::FILE_OBJECTS;
        must!(few, Limit: "the number of values in the file");
        let malformed = |error: serde_json::Error| {
            let fault = if error.is_eof() { "the file is cut short" } else { "this is not a certificate" };
            invalid(format!("{fault}: {}", echo(error)))
        };
        let Header { format, version } = serde_json::from_slice(bytes).map_err(malformed)?;
        must!(format == FORMAT, "`format` is not \"{FORMAT}\"");
        must!(version == VERSION, "the file has version {version}, and this checker reads only version {VERSION}");
        serde_json::from_slice(bytes).map_err(malformed)
    }
}

/// An integer. It is written as a JSON number if it is below 2⁵³ in size, and otherwise as a string.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Int(pub Integer);

/// A rational number. It is written as an [`Int`], or as a string such as `"-3/8"`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Ratio(pub Rational);

/// JSON with no key twice, whose numbers are integers.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Json(pub Value);

pub(crate) fn integers(list: &[Int]) -> Vec<Integer> {
    list.iter().map(|entry| entry.0.clone()).collect()
}

/// Reads an *integer* of the format.
pub(crate) fn integer(value: &Value) -> Result<Integer, Rejection> {
    match value {
        Value::String(text) => decimal(text),
        _ => value.as_i64().map(Integer::from).ok_or_else(|| invalid(format!("{} is not an integer", echo(value)))),
    }
}

/// Reads a *rational* of the format.
pub(crate) fn rational(value: &Value) -> Result<Rational, Rejection> {
    let Some((above, below)) = value.as_str().and_then(|text| text.split_once('/')) else {
        return integer(value).map(Rational::from);
    };
    let (above, below) = (decimal(above)?, decimal(below)?);
    must!(below > 0, "the denominator of {} is not positive", echo(value));
    Ok(Rational::from((above, below)))
}

pub(crate) fn decimal(text: &str) -> Result<Integer, Rejection> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    must!(digits.len() <= limits::DIGITS, Limit: "an integer of {} digits", digits.len());
    let parsed = digits.bytes().all(|byte| byte.is_ascii_digit()).then(|| text.parse().ok());
    parsed.flatten().ok_or_else(|| invalid(format!("\"{}\" is not an integer", echo(text))))
}

impl Serialize for Int {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.0.to_i64() {
            Some(small) if small.unsigned_abs() < 1 << 53 => out.serialize_i64(small),
            _ => out.collect_str(&self.0),
        }
    }
}

impl Serialize for Ratio {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        if *self.0.denom() == 1 { Int(self.0.numer().clone()).serialize(out) } else { out.collect_str(&self.0) }
    }
}

impl<'de> Deserialize<'de> for Int {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        integer(&Json::deserialize(input)?.0).map(Int).map_err(de::Error::custom)
    }
}

impl<'de> Deserialize<'de> for Ratio {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        rational(&Json::deserialize(input)?.0).map(Ratio).map_err(de::Error::custom)
    }
}

impl<'de> Deserialize<'de> for Json {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(Strict).map(Json)
    }
}

struct Strict;

impl<'de> Visitor<'de> for Strict {
    type Value = Value;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an integer below 2^63 in size, a string, a boolean, a list or an object")
    }

    fn visit_bool<E>(self, value: bool) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_str<E>(self, value: &str) -> Result<Value, E> {
        Ok(value.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut input: A) -> Result<Value, A::Error> {
        let mut list = Vec::new();
        while let Some(Json(entry)) = input.next_element()? {
            list.push(entry);
        }
        Ok(list.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut input: A) -> Result<Value, A::Error> {
        let mut object = Map::new();
        while let Some((key, Json(entry))) = input.next_entry::<String, Json>()? {
            if object.contains_key(&key) {
                return Err(de::Error::custom(format!("duplicate field `{}`", echo(key))));
            }
            object.insert(key, entry);
        }
        Ok(object.into())
    }
}
