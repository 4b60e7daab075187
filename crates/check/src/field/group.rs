//! The units and generators of one factor, with their logarithms: step 5.

use super::characters::{Units, torsion_multiple};
use super::divisors::{Place, Places};
use super::embedding::Embedding;
use super::padic;
use super::ring::{Element, Ring, reduced};
use crate::arithmetic::complex::Complex;
use crate::arithmetic::interval::Interval;
use crate::arithmetic::primes::Primes;
use crate::arithmetic::{matrix, most_bits, prime_power};
use crate::format::{self, Product};
use crate::limits;
use crate::rejection::{Cause, Locate, Rejection, Result, echo, must};
use rug::Integer;
use std::collections::BTreeMap;
use std::sync::{Mutex, OnceLock, PoisonError};

/// For the primes of the norm of a base, its divisor.
type Divisors = BTreeMap<Integer, Vec<u32>>;

pub struct Group {
    bases: Vec<Element>,
    divisors: Vec<Divisors>,
    places: BTreeMap<Integer, Vec<Place>>,
    /// The units, and then the generators.
    products: Vec<Product>,
    /// The number of units.
    pub rank: usize,
    /// For each product, log |ξₖ| at each listed root.
    pub logs: Vec<Vec<Interval>>,
    /// The same for arg ξₖ.
    arguments: OnceLock<Vec<Vec<Interval>>>,
    /// For a prime and a product, the most digits so far of the logarithm of its unit part.
    padic_logs: Mutex<BTreeMap<(Integer, usize), (u32, Element)>>,
    /// For each unit, ρ_εk at each listed root, roughly.
    pub rho: Vec<Vec<Interval>>,
    /// For each product, c_ε for each unit, roughly.
    pub coordinates: Vec<Vec<Interval>>,
    /// Wᵢ.
    pub torsion: Integer,
    /// Mᵢ.
    pub index: Integer,
}

impl Group {
    pub fn new(file: &format::Group, ring: &Ring, embeddings: &[Embedding], primes: &Primes) -> Result<Self> {
        let counts = [file.bases.len(), file.places.len(), file.characters.as_ref().map_or(0, Vec::len)];
        must!(counts.iter().all(|&count| count <= limits::GROUP_ITEMS), Limit: "the size of the group");
        let rank = embeddings.len() - 1;
        must!(file.units.len() == rank, "there must be {rank} units");
        let has_real_root = embeddings.iter().any(|embedding| embedding.root.is_real);
        let mut group = Self {
            bases: file.bases.iter().map(|base| ring.element(base)).collect::<Result<_>>()?,
            divisors: Vec::new(),
            places: BTreeMap::new(),
            products: file.units.clone(),
            rank,
            logs: Vec::new(),
            arguments: OnceLock::new(),
            padic_logs: Mutex::default(),
            rho: Vec::new(),
            coordinates: Vec::new(),
            torsion: if has_real_root { 2.into() } else { torsion_multiple(ring.degree() as u64) },
            index: 1.into(),
        };
        for (i, place) in file.places.iter().enumerate() {
            let p = &place.prime.0;
            let place = primes.require(p).and_then(|()| Place::new(ring, p, ring.element(&place.uniformizer)?, i));
            group.places.entry(p.clone()).or_default().push(place.at("place", i)?);
        }
        let divisors =
            group.bases.iter().enumerate().map(|(i, base)| group.divisors_of(ring, base, primes).at("base", i));
        group.divisors = divisors.collect::<Result<_>>()?;
        for (i, unit) in file.units.iter().enumerate() {
            must!(group.divisor_of(unit).at("unit", i)?.is_empty(), "unit {i} does not have the divisor 0");
        }
        for (i, place) in file.places.iter().enumerate() {
            place
                .generator
                .iter()
                .try_for_each(|product| group.add_generator(&place.prime.0, i, product))
                .at("place", i)?;
        }
        group.logs = group.at_roots(embeddings, |_, value| value().log_size());
        group.invert_units(ring, embeddings)?;
        if let Some(characters) = &file.characters {
            let units = Units { ring, bases: &group.bases, products: &file.units, torsion: &group.torsion };
            units.prove_fundamental(characters, &group.index)?;
            group.index = 1.into();
        }
        Ok(group)
    }

    pub fn places<'a>(&'a self, ring: &'a Ring, p: &'a Integer) -> Places<'a> {
        Places { ring, p, list: self.places.get(p).map_or(&[], Vec::as_slice) }
    }

    fn divisors_of(&self, ring: &Ring, base: &[Integer], primes: &Primes) -> Result<Divisors> {
        let norm = ring.norm(base);
        must!(norm != 0, "its norm is 0");
        let at_prime = |(p, _): (Integer, u32)| Ok((p.clone(), self.places(ring, &p).divisor(base, &norm)?));
        primes.factor(&norm)?.into_iter().map(at_prime).collect()
    }

    /// The entries of the divisor of a product that are not 0, by the index of the place in the file.
    fn divisor_of(&self, product: &Product) -> Result<BTreeMap<usize, Integer>> {
        let short = product.len() <= limits::GROUP_ITEMS;
        must!(short && most_bits(product.iter().map(|pair| &pair.1.0)) <= limits::EXPONENT_BITS, Limit: "a product");
        let mut sum: BTreeMap<usize, Integer> = BTreeMap::new();
        for (base, exponent) in product {
            must!(*base < self.bases.len(), "there is no base {base}");
            for (p, divisor) in &self.divisors[*base] {
                for (place, &count) in self.places[p].iter().zip(divisor) {
                    *sum.entry(place.index).or_default() += &exponent.0 * count;
                }
            }
        }
        sum.retain(|_, entry| *entry != 0);
        Ok(sum)
    }

    fn add_generator(&mut self, p: &Integer, index: usize, product: &Product) -> Result<()> {
        let mut divisor = self.divisor_of(product)?;
        let h = divisor.remove(&index).unwrap_or_default();
        must!(h >= 1 && divisor.is_empty(), "the divisor of its generator is not a positive multiple of it");
        for place in self.places.get_mut(p).into_iter().flatten().filter(|place| place.index == index) {
            place.generator = Some((self.products.len(), h.clone()));
        }
        self.products.push(product.clone());
        Ok(())
    }

    /// For each product and each listed root, the sum of a logarithm over its bases.
    fn at_roots(
        &self,
        embeddings: &[Embedding],
        log: impl Fn(bool, &dyn Fn() -> Complex) -> Interval,
    ) -> Vec<Vec<Interval>> {
        let mut known: BTreeMap<(usize, usize), Interval> = BTreeMap::new();
        let mut term = |k: usize, (base, exponent): &(usize, format::Int)| {
            let compute = || log(embeddings[k].root.is_real, &|| embeddings[k].value(&self.bases[*base]));
            known.entry((k, *base)).or_insert_with(compute).times(&exponent.0)
        };
        let row =
            |product: &Product| (0..embeddings.len()).map(|k| product.iter().map(|pair| term(k, pair)).sum()).collect();
        self.products.iter().map(row).collect()
    }

    /// For each product, arg ξₖ at each listed root that is not real.
    pub fn arguments(&self, embeddings: &[Embedding]) -> &[Vec<Interval>] {
        let argument =
            |is_real, value: &dyn Fn() -> Complex| if is_real { Interval::of(0) } else { value().argument() };
        self.arguments.get_or_init(|| self.at_roots(embeddings, argument))
    }

    /// Finds the coordinates c_ε, and bounds the index by the regulator.
    fn invert_units(&mut self, ring: &Ring, embeddings: &[Embedding]) -> Result<()> {
        let rows = self.logs[..self.rank].iter().cloned().chain([vec![Interval::of(1); embeddings.len()]]).collect();
        let dependent = || Rejection::new(Cause::Precision, "the units are not shown to be independent");
        let (determinant, inverse) = matrix::invert(rows).ok_or_else(dependent)?;
        let rho: Vec<Vec<_>> =
            (0..self.rank).map(|unit| inverse.iter().map(|row| row[unit].clone()).collect()).collect();
        let coordinate =
            |logs: &[Interval], rho: &[Interval]| logs.iter().zip(rho).map(|(a, b)| a * b).sum::<Interval>();
        self.coordinates =
            self.logs.iter().map(|logs| rho.iter().map(|rho| coordinate(logs, rho).rough()).collect()).collect();
        self.rho = rho.iter().map(|row| row.iter().map(Interval::rough).collect()).collect();
        if self.rank > 0 {
            // If the columns of the roots that are not real are doubled, the determinant is n times the regulator.
            let pairs = (ring.degree() - embeddings.len()) as i32;
            let regulator = determinant.shifted(pairs) / Interval::of(ring.degree());
            let sharp = |value: &Interval| value.width().shifted(20).is_at_most(&value.abs().max(Interval::of(1)));
            let decided = sharp(&regulator) && self.coordinates.iter().flatten().all(sharp);
            must!(decided, Precision: "the regulator and the coordinates of the generators are not known");
            self.index = (regulator * Interval::of(5)).floor_above()?.max(1.into());
        }
        Ok(())
    }

    /// The height ht(ξ) of a product.
    pub fn height(&self, embeddings: &[Embedding], product: usize) -> Interval {
        let weights = || embeddings.iter().map(|embedding| Interval::of(if embedding.root.is_real { 1 } else { 2 }));
        let terms = self.logs[product].iter().zip(weights()).map(|(log, w)| log.rough().max(Interval::of(0)) * w);
        terms.sum::<Interval>() / weights().sum::<Interval>()
    }

    /// E·log(ξ/∏π^e) modulo p^digits for a product ξ, over all the places at p. E must be the same in each call for p.
    pub fn padic_log(&self, places: Places, product: usize, e: &Integer, digits: u32) -> Result<Element> {
        let (ring, p, key) = (places.ring, places.p, (places.p.clone(), product));
        let modulus = prime_power(p, digits.into())?;
        let cache = || self.padic_logs.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, log)) = cache().get(&key).filter(|(known, _)| *known >= digits) {
            return Ok(reduced(log.clone(), &modulus));
        }
        let mut sides = [Vec::new(), Vec::new()];
        for (base, exponent) in &self.products[product] {
            let divisor = self.divisors[*base].get(p).map_or(&[][..], Vec::as_slice);
            let unit = places.quotient(&self.bases[*base], divisor, &modulus)?;
            sides[usize::from(exponent.0 < 0)].push((unit, exponent.0.clone().abs()));
        }
        let [above, below] =
            sides.map(|side| ring.powers(&side.iter().map(|(u, e)| (u, e)).collect::<Vec<_>>(), &modulus));
        let unit = ring.multiply(&above, &padic::reciprocal(ring, &below, &modulus)?, &modulus);
        let log = padic::logarithm(ring, &unit, p, e, digits).at("at the prime", echo(p))?;
        cache().insert(key, (digits, log.clone()));
        Ok(log)
    }
}
