//! Why a certificate is not accepted.

use crate::limits;
use std::fmt::{self, Display};

pub(crate) type Result<T> = std::result::Result<T, Rejection>;

/// The kind of a [`Rejection`], for a writer that may try again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A requirement of the format fails.
    Invalid,
    /// The intervals are too wide to decide. A greater `precision`, or closer `roots`, may help.
    Precision,
    /// The depth of a descent is too small to pose it.
    Shallow,
    /// A size is beyond the [`limits`].
    Limit,
}

/// What fails, and where.
#[derive(Clone, Debug)]
pub struct Rejection {
    cause: Cause,
    message: String,
}

impl Rejection {
    pub(crate) fn new(cause: Cause, message: impl Into<String>) -> Self {
        Self { cause, message: message.into() }
    }

    /// The kind of the failure.
    pub fn cause(&self) -> Cause {
        self.cause
    }
}

impl Display for Rejection {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.cause {
            Cause::Invalid | Cause::Shallow => write!(out, "{}", self.message),
            Cause::Precision => write!(out, "{} at this precision", self.message),
            Cause::Limit => write!(out, "{} is beyond the limits of the checker", self.message),
        }
    }
}

impl std::error::Error for Rejection {}

pub(crate) fn invalid(message: impl Into<String>) -> Rejection {
    Rejection::new(Cause::Invalid, message)
}

/// Rejects unless the condition holds.
macro_rules! must {
    ($condition:expr, $cause:ident: $($message:tt)+) => {
        if !$condition {
            return Err($crate::rejection::Rejection::new($crate::rejection::Cause::$cause, format!($($message)+)));
        }
    };
    ($condition:expr, $($message:tt)+) => { must!($condition, Invalid: $($message)+) };
}
pub(crate) use must;

/// Names the part of the file in which a failure lies.
pub(crate) trait Locate {
    fn at(self, part: &str, name: impl Display) -> Self;
}

impl<T> Locate for Result<T> {
    fn at(self, part: &str, name: impl Display) -> Self {
        self.map_err(|inner| Rejection::new(inner.cause, format!("{part} {}: {}", echo(name), inner.message)))
    }
}

/// A text or number from the file, short and safe to print.
pub(crate) fn echo(text: impl Display) -> String {
    echo_up_to(text, limits::ECHO)
}

pub(crate) fn echo_up_to(text: impl Display, length: usize) -> String {
    let text = text.to_string();
    let safe = |c: char| if matches!(c, ' '..='~' | '±') { c.to_string() } else { c.escape_default().to_string() };
    let start: String = text.chars().take(length).map(safe).collect();
    match text.chars().count() {
        count if count > length => format!("{start}... (cut from {count} characters)"),
        _ => start,
    }
}
