//! Steps 2 and 5: what depends on a form, but not on the question.

pub mod algebra;
pub mod characters;
pub mod divisors;
pub mod embedding;
pub mod group;
pub mod padic;
pub mod ring;

#[cfg(test)]
mod tests;
