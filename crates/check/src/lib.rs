//! Checks a certificate that a list holds all solutions of a Diophantine equation.
//!
//! This crate shares no code with the solver. It follows `docs/certificate-format.md`, and a "step" in its comments is
//! a step of that page. [`check`] does all of them:
//!
//! | step | what | where |
//! | --- | --- | --- |
//! | 1 | the statement, and its questions about forms | [`Statement`], [`Primes`] |
//! | 2, 5 | the factors of a form, their roots and their groups | [`Algebra`] |
//! | 3, 4, 6, 7 | the cases of a question, and the bounds on them | [`Bounds`] |
//! | 8 | the search | `search` |
//!
//! A program that writes certificates can use the same types to pose each descent and to try its answer.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod arithmetic;
pub mod command;
mod field;
pub mod format;
pub mod limits;
mod proof;
mod rejection;
mod search;
mod statement;
#[cfg(test)]
mod testing;
mod verdict;
mod verify;

pub use arithmetic::primes::Primes;
pub use field::algebra::Algebra;
pub use proof::bounds::Bounds;
pub use proof::conditions::Conditions;
pub use rejection::{Cause, Rejection};
pub use statement::Statement;
pub use statement::questions::{Form, Question, Rule};
pub use verdict::{Theorem, Verdict};
pub use verify::{check, check_without_search};
