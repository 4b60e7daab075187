//! The factors of a form as norms, with their units, places and generators: steps 2 and 5 of the format.

use std::collections::{BTreeMap, BTreeSet};

use diophant_check::format::{self, Int, Ratio};
use diophant_core::engine::points::{Factor, reducing_change};
use diophant_core::field::{Arithmetic, Element, Field, Product};
use diophant_core::numbers::{Log, Substitution};
use diophant_core::{Budget, Form, Result};
use diophant_pari as pari;
use rug::{Float, Integer};

use super::characters::characters;

pub fn ints<'a>(numbers: impl IntoIterator<Item = &'a Integer>) -> Vec<Int> {
    numbers.into_iter().cloned().map(Int).collect()
}

pub fn primes_of(number: &Integer, budget: &Budget) -> Result<Vec<Integer>> {
    Ok(budget.pari(|stop| pari::factor(number, stop))?.into_iter().map(|(prime, _)| prime).collect())
}

/// A factor, in variables in which it is small.
pub struct Reduced {
    factor: Factor,
    form: Form,
    change: Substitution,
}

impl Reduced {
    pub fn new(factor: Factor, budget: &Budget) -> Result<Reduced> {
        let is_linear = factor.form.degree() == 1;
        let change = if is_linear { Substitution::new((1, 0), (0, 1)) } else { reducing_change(&factor.form, budget)? };
        Ok(Reduced { form: factor.form.substitute(&change), factor, change })
    }

    /// The primes by which the norm of L differs from the factor.
    pub fn scale_primes(&self, budget: &Budget) -> Result<Vec<Integer>> {
        if self.form.degree() == 1 { Ok(Vec::new()) } else { primes_of(&self.form.coefficients()[0], budget) }
    }

    fn polynomial(&self) -> Form {
        if self.form.degree() == 1 { Form::new([1, 0]) } else { self.form.monic() }
    }

    /// Without a group, which takes no factoring.
    pub fn plain(&self, budget: &Budget) -> Result<format::Factor> {
        self.described(&mut Field::at_primes(self.polynomial(), &[], budget)?, budget)
    }

    /// With a group that has generators above these primes. The primes of its bases are added to `listed`.
    pub fn with_group(
        &self,
        primes: &BTreeSet<Integer>,
        listed: &mut BTreeSet<Integer>,
        budget: &Budget,
    ) -> Result<format::Factor> {
        let mut field = Field::new(self.polynomial(), budget)?;
        field.find_classes(budget)?;
        let group = group(&mut field, &self.polynomial(), primes, budget)?;
        listed.extend(group.places.iter().map(|place| place.prime.0.clone()));
        Ok(format::Factor { group: Some(group), ..self.described(&mut field, budget)? })
    }

    fn described(&self, field: &mut Field, budget: &Budget) -> Result<format::Factor> {
        let (polynomial, zero, one) = (self.polynomial(), Integer::new(), Integer::from(1));
        // L = a·u − θ·v, where (u, v) are the reduced variables up to a common sign.
        let (Substitution { first, second }, a) = (&self.change, &self.form.coefficients()[0]);
        let [x, y] = match self.form.coefficients() {
            [x, y] => [vec![x.clone()], vec![y.clone()]],
            _ => [
                field.linear(&(a * &second.1).into(), &first.1),
                field.linear(&-Integer::from(a * &second.0), &-first.0.clone()),
            ],
        };
        // The roots are no nearer to each other than this.
        let size = polynomial.coefficients().iter().map(Integer::significant_bits).max().unwrap_or(0);
        let point = 24 + (field.degree() as u32 - 1) * (size + 2);
        let roots = field.embed(&field.linear(&zero, &one), point, budget)?.into_iter().enumerate();
        let roots =
            roots.map(|(place, root)| [root.re, if field.is_real(place) { zero.clone() } else { root.im.abs() }]);
        Ok(format::Factor {
            form: ints(self.factor.form.coefficients()),
            multiplicity: self.factor.multiplicity,
            polynomial: ints(polynomial.coefficients()),
            point,
            roots: roots.map(|parts| parts.map(Int)).collect(),
            basis: field.order().basis.iter().map(|row| row.iter().rev().cloned().map(Ratio).collect()).collect(),
            x: ints(&x),
            y: ints(&y),
            group: None,
        })
    }
}

fn group(field: &mut Field, polynomial: &Form, primes: &BTreeSet<Integer>, budget: &Budget) -> Result<format::Group> {
    let (units, mut generators) = (field.units().to_vec(), BTreeMap::new());
    for prime in primes {
        for ideal in field.primes_above(prime, budget)? {
            let class = field.class_of(ideal, budget)?.to_vec();
            let orders = class.iter().zip(field.class_orders()).map(|(entry, order)| order / entry.clone().gcd(order));
            let generator = field.generator(&[(ideal, orders.fold(1.into(), |all: Integer, order| all.lcm(&order)))]);
            generators.insert(ideal, balanced(field, &generator, &units, budget)?);
        }
    }
    let mut bases = Vec::<Element>::new();
    let mut written = |product: &Product| -> format::Product {
        let mut index = |base: &Element| {
            bases.iter().position(|known| known == base).unwrap_or_else(|| {
                bases.push(base.clone());
                bases.len() - 1
            })
        };
        field.factors(product).map(|(base, exponent)| (index(base), Int(exponent.clone()))).collect()
    };
    let written_units = units.iter().map(&mut written).collect();
    let mut ideals: BTreeMap<usize, _> = generators.iter().map(|(&ideal, one)| (ideal, Some(written(one)))).collect();
    let arithmetic = Arithmetic::of(field);
    for base in &bases {
        for prime in primes_of(&arithmetic.norm(base), budget)? {
            for ideal in field.primes_above(&prime, budget)?.filter(|&ideal| field.valuation(ideal, base, 1) > 0) {
                ideals.entry(ideal).or_insert(None);
            }
        }
    }
    let place = |(ideal, generator)| {
        let (prime, mut uniformizer) = (field.ideal(ideal).prime.clone(), field.ideal(ideal).generator.clone());
        if field.valuation(ideal, &uniformizer, 2) > 1 {
            uniformizer[0] += &prime;
        }
        format::Place { prime: Int(prime), uniformizer: ints(&uniformizer), generator }
    };
    Ok(format::Group {
        bases: bases.iter().map(ints).collect(),
        units: written_units,
        places: ideals.into_iter().map(place).collect(),
        characters: characters(field, polynomial, primes.len(), budget)?,
    })
}

/// The generator times the product of units that makes its conjugates most alike.
fn balanced(field: &mut Field, generator: &Product, units: &[Product], budget: &Budget) -> Result<Product> {
    let mut rows = vec![Vec::new(); units.len()];
    for product in units.iter().chain([generator]) {
        let logs = field.logs(product, 64, budget)?;
        let difference = |log: &Log| Float::with_val(512, Integer::from(&log.modulus - &logs[0].modulus));
        rows.iter_mut().zip(&logs[1..]).for_each(|(row, log)| row.push(difference(log)));
    }
    for column in 0..rows.len() {
        let sizes = (column..rows.len()).map(|row| (rows[row][column].get_exp(), row));
        let largest = sizes.max().map_or(column, |found| found.1);
        rows.swap(column, largest);
        let pivot: Vec<Float> = rows[column].iter().map(|entry| entry.clone() / &rows[column][column]).collect();
        for row in &mut rows {
            let factor = row[column].clone();
            row.iter_mut().zip(&pivot).for_each(|(entry, other)| *entry -= &factor * other);
        }
        rows[column] = pivot;
    }
    let exponents: Vec<Integer> = rows.iter().map(|row| -row[units.len()].to_integer().unwrap_or_default()).collect();
    Ok(Product::combine(units.iter().zip(&exponents).chain([(generator, &1.into())])))
}
