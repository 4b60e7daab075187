//! The ring that a basis spans, in exact arithmetic: step 2.

use crate::arithmetic::polynomial::{divide, product};
use crate::arithmetic::{dot, matrix, modulo, most_bits};
use crate::format::{Int, Ratio, integers};
use crate::limits;
use crate::rejection::{Result, invalid, must};
use rug::Integer;

/// Coordinates in the basis.
pub type Element = Vec<Integer>;

pub struct Ring {
    /// The monic polynomial T.
    pub polynomial: Vec<Integer>,
    /// The basis times `denominator`, as polynomials in θ.
    pub basis: Vec<Vec<Integer>>,
    pub denominator: Integer,
    /// For i ≥ j, the coordinates of ωᵢ·ωⱼ that are not 0, with their indices.
    table: Vec<Vec<Vec<(usize, Integer)>>>,
    /// The traces of the ωᵢ.
    traces: Vec<Integer>,
}

/// Refuses numbers that are too long for linear algebra in this degree.
pub fn check_size(degree: usize, bits: u32) -> Result<()> {
    let size = (degree * degree) as u64 * u64::from(bits);
    must!(size <= limits::FIELD_SIZE, Limit: "a number of {bits} bits in degree {degree}");
    Ok(())
}

impl Ring {
    pub fn new(n: usize, polynomial: &[Int], basis: &[Vec<Ratio>]) -> Result<Self> {
        let polynomial = integers(polynomial);
        must!(polynomial.len() == n + 1 && polynomial[0] == 1, "`polynomial` is not monic of degree {n}");
        must!(basis.len() == n && basis.iter().all(|row| row.len() == n), "`basis` is not {n} lists of {n} numbers");
        must!((0..n).all(|i| basis[0][i].0 == u32::from(i + 1 == n)), "`basis` does not start with 1");
        let mut denominator = Integer::from(1);
        for entry in basis.iter().flatten() {
            denominator.lcm_mut(entry.0.denom());
            check_size(n, denominator.significant_bits())?;
        }
        let scaled = |entry: &Ratio| (entry.0.clone() * &denominator).into_numer_denom().0;
        let basis: Vec<Vec<Integer>> = basis.iter().map(|row| row.iter().map(scaled).collect()).collect();
        check_size(n, most_bits(basis.iter().flatten().chain(&polynomial)))?;

        // The columns of the inverse give each coordinate of a polynomial.
        let rows = (0..n).map(|i| [basis[i].clone(), unit_vector(n, i)].concat()).collect();
        let (determinant, inverse) = matrix::solve(rows).ok_or_else(|| invalid("`basis` is not independent"))?;
        let below = determinant * &denominator;
        let coordinates = |i: usize, j: usize| {
            let reduced = divide(product(&basis[i], &basis[j]), &polynomial).1;
            let exact = |(k, above): (usize, Integer)| {
                must!(above.is_divisible(&below), "`basis` does not span a ring");
                Ok((k, above.div_exact(&below)))
            };
            inverse
                .iter()
                .map(|column| dot(&reduced, column))
                .enumerate()
                .filter(|(_, above)| *above != 0)
                .map(exact)
                .collect()
        };
        let table = (0..n).map(|i| (0..=i).map(|j| coordinates(i, j)).collect()).collect::<Result<_>>()?;
        let mut ring = Self { polynomial, basis, denominator, table, traces: Vec::new() };
        let diagonal = |i, j| ring.entry(i, j).iter().filter(move |(k, _)| *k == j).map(|(_, c)| c);
        ring.traces = (0..n).map(|i| (0..n).flat_map(|j| diagonal(i, j)).sum()).collect();
        Ok(ring)
    }

    pub fn degree(&self) -> usize {
        self.basis.len()
    }

    /// Reads an element of the file.
    pub fn element(&self, coordinates: &[Int]) -> Result<Element> {
        must!(coordinates.len() == self.degree(), "an element does not have {} coordinates", self.degree());
        check_size(self.degree(), most_bits(coordinates.iter().map(|entry| &entry.0)))?;
        Ok(integers(coordinates))
    }

    pub fn integer(&self, value: impl Into<Integer>) -> Element {
        let mut element = vec![Integer::new(); self.degree()];
        element[0] = value.into();
        element
    }

    fn entry(&self, i: usize, j: usize) -> &[(usize, Integer)] {
        &self.table[i.max(j)][i.min(j)]
    }

    pub fn multiply(&self, a: &[Integer], b: &[Integer], modulus: &Integer) -> Element {
        let (mut product, mut term) = (self.integer(0), Integer::new());
        for (i, row) in self.table.iter().enumerate() {
            for (j, coordinates) in row.iter().enumerate() {
                rug::Assign::assign(&mut term, &a[i] * &b[j]);
                if i != j {
                    term += &a[j] * &b[i];
                }
                coordinates.iter().for_each(|(k, c)| product[*k] += &term * c);
            }
        }
        reduced(product, modulus)
    }

    /// A product of powers, with exponents that are not negative.
    pub fn powers(&self, factors: &[(&Element, &Integer)], modulus: &Integer) -> Element {
        let mut product = self.integer(1);
        for bit in (0..most_bits(factors.iter().map(|factor| factor.1))).rev() {
            product = self.multiply(&product, &product, modulus);
            for (base, _) in factors.iter().filter(|factor| factor.1.get_bit(bit)) {
                product = self.multiply(&product, base, modulus);
            }
        }
        product
    }

    /// The products of an element with the basis.
    fn multiples(&self, a: &[Integer]) -> Vec<Element> {
        let mut multiples = vec![self.integer(0); self.degree()];
        for (j, multiple) in multiples.iter_mut().enumerate() {
            for (i, coordinate) in a.iter().enumerate().filter(|(_, coordinate)| **coordinate != 0) {
                self.entry(i, j).iter().for_each(|(k, c)| multiple[*k] += coordinate * c);
            }
        }
        multiples
    }

    pub fn norm(&self, a: &[Integer]) -> Integer {
        matrix::solve(self.multiples(a)).map_or_else(Integer::new, |(determinant, _)| determinant)
    }

    /// The norm, and the norm divided by the element. It is `None` if the norm is 0.
    pub fn adjugate(&self, a: &[Integer]) -> Option<(Integer, Element)> {
        let (multiples, one) = (self.multiples(a), self.integer(1));
        let row = |k: usize| multiples.iter().chain([&one]).map(|column| column[k].clone()).collect();
        matrix::solve((0..self.degree()).map(row).collect()).map(|(norm, mut columns)| (norm, columns.remove(0)))
    }

    /// Tr(ω·a) for each ω of the basis.
    pub fn traces(&self, a: &[Integer]) -> Vec<Integer> {
        self.multiples(a).iter().map(|multiple| dot(multiple, &self.traces)).collect()
    }
}

fn unit_vector(n: usize, i: usize) -> Vec<Integer> {
    (0..n).map(|j| u32::from(i == j).into()).collect()
}

pub fn reduced(element: Element, modulus: &Integer) -> Element {
    element.into_iter().map(|coordinate| modulo(coordinate, modulus)).collect()
}

/// Adds a multiple of an element to another.
pub fn add_multiple(sum: &mut [Integer], multiple: &Integer, element: &[Integer]) {
    sum.iter_mut().zip(element).for_each(|(sum, coordinate)| *sum += multiple * coordinate);
}

pub fn scaled(element: Element, scale: &Integer, modulus: &Integer) -> Element {
    element.into_iter().map(|coordinate| modulo(coordinate * scale, modulus)).collect()
}
