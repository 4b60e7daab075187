//! What an accepted certificate proves.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

/// A published theorem that is taken as given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Theorem {
    /// The lower bound for linear forms in complex logarithms.
    Matveev,
    /// The bound for linear forms in p-adic logarithms.
    Yu,
    /// The height bound for cubic Thue–Mahler equations.
    VonKanelMatschke,
    /// The lower bound for regulators.
    Friedman,
}

impl Display for Theorem {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Matveev => "Matveev's bound for linear forms in logarithms (Bugeaud, Mignotte, Siksek, Theorem 9.4)",
            Self::Yu => "Yu's bound for p-adic logarithmic forms",
            Self::VonKanelMatschke => "von Känel and Matschke's height bound for cubic Thue–Mahler equations",
            Self::Friedman => "Friedman's lower bound for regulators",
        })
    }
}

/// The statement that was verified.
#[derive(Clone, Debug)]
pub struct Verdict {
    /// The equation, the ranges of its unknowns and its side conditions, in words.
    pub statement: String,
    /// The number of listed solutions.
    pub solutions: usize,
    /// Whether the search was done, so that the list is proven complete.
    pub complete: bool,
    /// The theorems that the proof used.
    pub theorems: BTreeSet<Theorem>,
}

impl Display for Verdict {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "{}: {}", if self.complete { "Verified" } else { "Not searched" }, self.statement)?;
        match (self.complete, self.solutions) {
            (false, _) => writeln!(out, "The bounds and the listed solutions hold, but there may be others.")?,
            (true, 0) => writeln!(out, "There is no solution.")?,
            (true, 1) => writeln!(out, "The 1 listed solution holds, and there is no other.")?,
            (true, count) => writeln!(out, "The {count} listed solutions hold, and there is no other.")?,
        }
        if self.theorems.is_empty() {
            return write!(out, "The proof uses only textbook facts.");
        }
        write!(out, "Besides textbook facts, the proof uses:")?;
        self.theorems.iter().try_for_each(|theorem| write!(out, "\n  {theorem}"))
    }
}
