//! The option `--certificate`, as a command sees it.

use std::cell::Cell;
use std::path::Path;

use diophant::{Budget, Certified, Certify, Error, Result};

use super::output;
use super::report::Report;

/// Writes the certificate of one problem, if one is asked for.
pub struct Certifier<'a> {
    path: Option<&'a Path>,
    /// Why there is none after all.
    lack: Cell<Option<String>>,
}

impl Certifier<'_> {
    /// Fails now, and not after the work, if the file cannot be written.
    pub fn new(path: Option<&Path>) -> Result<Certifier<'_>> {
        if path == Some(Path::new("-")) {
            return Err(Error::Input("--certificate needs a file, as the answer goes to standard output".into()));
        }
        path.into_iter().try_for_each(output::probe)?;
        Ok(Certifier { path, lack: Cell::new(None) })
    }

    pub fn is_asked(&self) -> bool {
        self.path.is_some()
    }

    /// The answer to the problem. `plainly` gives it when no certificate is asked for.
    pub fn solve<P: Certify>(
        &self,
        problem: &P,
        plainly: impl FnOnce(&P, &Budget) -> Result<P::Answer>,
        budget: &Budget,
    ) -> Result<P::Answer> {
        let Some(path) = self.path else { return plainly(problem, budget) };
        let Certified { answer, certificate, .. } = problem.certify(budget)?;
        match certificate {
            Ok(certificate) => output::write_whole(path, certificate.as_bytes())?,
            Err(reason) => self.lack.set(Some(reason)),
        }
        Ok(answer)
    }

    /// The report, which says so if the certificate was not written.
    pub fn sign(self, report: Report) -> Report {
        self.lack.into_inner().into_iter().fold(report, Report::without_certificate)
    }
}
