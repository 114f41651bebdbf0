//! The files that a command reads, and its standard output.

use std::fs::File;
use std::io::{self, BufWriter, Read, StdoutLock, Write};
use std::path::{Path, PathBuf};

use disputa::{Certificate, Format, Refusal, Source};
use disputa_check::internal::{Rejection, read_file};

use super::failure::Failure;

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    read_file(path).map_err(|error| unreadable(path, error))
}

/// The start of a file, or of standard input for `-`.
pub fn read_at_most(path: &Path, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if is_standard(path) {
        io::stdin().take(most).read_to_end(&mut bytes)?;
    } else {
        let file = File::open(path)?;
        bytes.reserve_exact(file.metadata()?.len().min(most) as usize + 1);
        file.take(most).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

pub fn unreadable(path: &Path, error: io::Error) -> Failure {
    Failure::Usage(format!("{} cannot be read: {error}", path.display()))
}

/// The files and those that they include: their paths, and the sources.
pub fn read_with_includes(paths: &[PathBuf]) -> Result<(Vec<PathBuf>, Vec<Source>), Failure> {
    if paths.iter().filter(|path| is_standard(path)).count() > 1 {
        return Err(Failure::Usage(
            "standard input can be read only once".into(),
        ));
    }
    let found = disputa_check::internal::read_sources(paths).map_err(Failure::Usage)?;
    Ok(found.into_iter().unzip())
}

pub fn read_sources(paths: &[PathBuf]) -> Result<Vec<Source>, Failure> {
    Ok(read_with_includes(paths)?.1)
}

pub fn read_certificate(path: &Path) -> Result<Certificate, Failure> {
    decode(&read(path)?)
}

pub fn decode(bytes: &[u8]) -> Result<Certificate, Failure> {
    Ok(Certificate::from_bytes(bytes).map_err(|error| Refusal::from(Rejection::Decode(error)))?)
}

/// A damaged certificate must count too, so that it is rejected and not read as a program.
pub fn is_certificate(file: &Source) -> bool {
    let extension = Path::new(file.name()).extension().unwrap_or_default();
    match file.bytes().unwrap_or_default() {
        _ if extension.eq_ignore_ascii_case("cert") => true,
        // What a prover that failed leaves in a pipe.
        [] => extension.to_string_lossy().parse::<Format>().is_err(),
        // No text starts with a byte that opens a CBOR map.
        [0xa0..=0xbf, ..] => true,
        [_, rest @ ..] => rest.starts_with(b"\x66format\x73disputa-certificate"),
    }
}

/// Writes to standard output. A reader that has gone away ends it quietly.
pub fn print(
    write: impl FnOnce(&mut BufWriter<StdoutLock>) -> io::Result<()>,
) -> Result<(), Failure> {
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::Usage(format!(
            "the output cannot be written: {error}"
        ))),
        _ => Ok(()),
    }
}
