//! Steps 3 to 7: from a question to small bounds.

pub mod bounds;
pub mod cases;
pub mod conditions;
mod descent;
mod first_bound;
pub mod variables;

#[cfg(test)]
mod tests;
