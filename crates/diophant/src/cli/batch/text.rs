//! What a line prints, while it waits for its turn.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};

/// Beyond so many bytes, the text goes on in a temporary file.
const BYTES_IN_MEMORY: usize = 8 << 20;

#[derive(Default)]
pub struct Text {
    /// All of it, unless it is long.
    pub start: Vec<u8>,
    rest: Option<BufWriter<File>>,
}

impl Text {
    /// Writes all but the first bytes, which are in [`start`](Self::start).
    pub fn write_after(self, skipped: usize, out: &mut impl Write) -> io::Result<()> {
        out.write_all(&self.start[skipped..])?;
        let Some(rest) = self.rest else { return Ok(()) };
        let mut file = rest.into_inner()?;
        file.rewind()?;
        io::copy(&mut file, out).map(drop)
    }
}

impl Write for Text {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.rest {
            Some(file) => file.write(bytes),
            None if self.start.len() < BYTES_IN_MEMORY => self.start.write(bytes),
            None => self.rest.insert(BufWriter::new(tempfile::tempfile()?)).write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.rest.as_mut().map_or(Ok(()), Write::flush)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_text_comes_back_whole() {
        let bytes: Vec<u8> = (0..BYTES_IN_MEMORY + 30_000).map(|index| (index % 251) as u8).collect();
        let (mut text, mut out) = (Text::default(), Vec::new());
        bytes.chunks(1001).for_each(|chunk| text.write_all(chunk).unwrap());
        assert!(text.rest.is_some());
        text.write_after(7, &mut out).unwrap();
        assert!(out == bytes[7..]);
    }
}
