//! Rows that wait for the verdict.
//!
//! Most formats state the verdict before the rows, and it is known only after them. So the rows of a long list wait in a
//! temporary file, and the memory stays bounded.

use std::io::{self, BufReader, BufWriter, Read, Seek, Write};

use diophant::{Error, Integer, Rational, Result};
use tempfile::SpooledTempFile;

use super::report::{Row, Rows, Value};

/// Rows of more bytes than this go to a file.
const BYTES_IN_MEMORY: usize = 1 << 20;

pub struct Spool {
    file: BufWriter<SpooledTempFile>,
    pub count: usize,
}

impl Spool {
    pub fn new() -> Spool {
        Spool { file: BufWriter::new(SpooledTempFile::new(BYTES_IN_MEMORY)), count: 0 }
    }

    pub fn push(&mut self, row: Row) -> Result<()> {
        self.count += 1;
        write_value(&Value::List(row), &mut self.file).map_err(fault)
    }

    /// The rows again, in the same order.
    pub fn rows(self) -> Result<Rows> {
        let mut file = self.file.into_inner().map_err(fault)?;
        file.rewind().map_err(fault)?;
        let mut file = BufReader::new(file);
        let row = move |_| match read_value(&mut file).map_err(fault)? {
            Value::List(row) => Ok(row),
            _ => Err(fault("it was changed")),
        };
        Ok(Rows { count: Some(self.count), rows: Box::new((0..self.count).map(row)) })
    }
}

fn fault(error: impl std::fmt::Display) -> Error {
    Error::Fault(format!("cannot keep the list in a temporary file: {error}"))
}

/// A value is a letter, a length in groups of seven bits, and that many bytes or further values.
fn write_head(letter: u8, mut length: usize, file: &mut impl Write) -> io::Result<()> {
    file.write_all(&[letter])?;
    while length >= 128 {
        file.write_all(&[length as u8 | 128])?;
        length >>= 7;
    }
    file.write_all(&[length as u8])
}

fn write_bytes(letter: u8, bytes: &[u8], file: &mut impl Write) -> io::Result<()> {
    write_head(letter, bytes.len(), file).and_then(|()| file.write_all(bytes))
}

/// The sign goes to the lowest bit, so that the high bytes are 0 and can be left out.
fn write_small(letter: u8, number: i128, file: &mut impl Write) -> io::Result<()> {
    let folded = (number << 1) ^ (number >> 127);
    write_bytes(letter, &folded.to_le_bytes()[..16 - folded.leading_zeros() as usize / 8], file)
}

fn read_small(length: usize, file: &mut impl Read) -> io::Result<i128> {
    let mut bytes = [0; 16];
    file.read_exact(bytes.get_mut(..length).ok_or(io::ErrorKind::InvalidData)?)?;
    let folded = u128::from_le_bytes(bytes);
    Ok((folded >> 1) as i128 ^ -((folded & 1) as i128))
}

fn write_value(value: &Value, file: &mut impl Write) -> io::Result<()> {
    match value {
        Value::Integer(integer) => write_bytes(b'I', integer.to_string_radix(32).as_bytes(), file),
        Value::Word(number) => write_small(b'i', *number, file),
        Value::Number(number) => write_small(b'n', *number, file),
        Value::Bool(truth) => write_head(b'b', usize::from(*truth), file),
        Value::Text(text) => write_bytes(b't', text.as_bytes(), file),
        Value::Element(coefficients) => {
            write_head(b'e', coefficients.len(), file)?;
            coefficients
                .iter()
                .flat_map(|one| [one.numer(), one.denom()])
                .try_for_each(|part| write_value(&part.into(), file))
        }
        Value::List(items) => {
            write_head(b'l', items.len(), file).and_then(|()| items.iter().try_for_each(|item| write_value(item, file)))
        }
    }
}

fn read_value(file: &mut impl Read) -> io::Result<Value> {
    let mut byte = || {
        let mut byte = [0];
        file.read_exact(&mut byte).map(|()| byte[0])
    };
    let (letter, mut length) = (byte()?, 0);
    for shift in (0..usize::BITS).step_by(7) {
        let group = byte()?;
        length |= usize::from(group & 127) << shift;
        if group < 128 {
            break;
        }
    }
    let mut bytes = || {
        let mut bytes = vec![0; length];
        file.read_exact(&mut bytes).map(|()| bytes)
    };
    Ok(match letter {
        b'i' => Value::Word(read_small(length, file)?),
        b'I' => Value::Integer(Integer::parse_radix(bytes()?, 32).map_err(io::Error::other)?.into()),
        b'n' => Value::Number(read_small(length, file)?),
        b'b' => Value::Bool(length > 0),
        b't' => Value::Text(String::from_utf8(bytes()?).map_err(io::Error::other)?),
        b'e' => Value::Element((0..length).map(|_| read_fraction(file)).collect::<io::Result<_>>()?),
        _ => {
            let mut items = Vec::with_capacity(length.min(16));
            for _ in 0..length {
                items.push(read_value(file)?);
            }
            Value::List(items)
        }
    })
}

fn read_fraction(file: &mut impl Read) -> io::Result<Rational> {
    let mut part = || match read_value(file)? {
        Value::Integer(integer) => Ok(integer),
        Value::Word(number) => Ok(number.into()),
        _ => Err(io::Error::from(io::ErrorKind::InvalidData)),
    };
    match (part()?, part()?) {
        (numerator, denominator) if denominator > 0 => Ok((numerator, denominator).into()),
        _ => Err(io::ErrorKind::InvalidData.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_come_back_from_the_file_as_they_were() {
        let row = |n: i32| {
            let big = Integer::from(n) << n.unsigned_abs();
            let element = Value::Element(vec![Rational::from((big.clone(), 15)), Rational::new()]);
            vec![
                big.into(),
                n.into(),
                (n > 0).into(),
                "é".repeat(n.unsigned_abs() as usize).into(),
                Value::List(vec![element]),
            ]
        };
        let mut spool = Spool::new();
        (-1200..1200).for_each(|n| spool.push(row(n)).unwrap());
        assert!(spool.file.get_ref().is_rolled());
        assert!(spool.rows().unwrap().rows.map(Result::unwrap).eq((-1200..1200).map(row)));
    }
}
