//! Reading sources and certificates, and writing a result whole or not at all.

use std::fs;
use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::path::{Path, PathBuf};

use disputa::{Certificate, Refusal, Source};
use disputa_check::internal::{Rejection, read_file};
use same_file::Handle;

use super::diagnostics::Failure;
use super::monitor;

pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    read_file(path)
        .map_err(|error| Failure::Usage(format!("{} cannot be read: {error}", path.display())))
}

pub fn read_sources(paths: &[PathBuf]) -> Result<Vec<Source>, Failure> {
    if paths.iter().filter(|path| is_standard(path)).count() > 1 {
        return Err(Failure::Usage(
            "standard input can be read only once".into(),
        ));
    }
    paths
        .iter()
        .map(|path| Ok(Source::new(&path.to_string_lossy(), read(path)?)))
        .collect()
}

pub fn read_certificate(path: &Path) -> Result<Certificate, Failure> {
    Ok(Certificate::from_bytes(&read(path)?)
        .map_err(|error| Refusal::from(Rejection::Decode(error)))?)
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

/// Where a result will go. It is made before the work, so that a bad path costs no time.
pub struct Destination(PathBuf);

impl Destination {
    pub fn new<'a>(
        path: &Path,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<Destination, Failure> {
        let refuse = |why: &str| {
            Err(Failure::Usage(format!(
                "{} cannot be written: {why}",
                path.display()
            )))
        };
        if is_standard(path) {
            return Ok(Destination(path.into()));
        }
        // To open a pipe would wait for its other end, so only plain files are compared.
        let handle = |path: &Path| {
            if is_standard(path) {
                Handle::stdin().ok()
            } else {
                path.is_file().then(|| Handle::from_path(path).ok())?
            }
        };
        if handle(path).is_some_and(|own| {
            inputs
                .into_iter()
                .any(|input| handle(input).as_ref() == Some(&own))
        }) {
            return refuse("it is a source or an input of this command, and would be overwritten");
        }
        let target = if path.is_file() {
            fs::canonicalize(path).unwrap_or_else(|_| path.into())
        } else {
            path.into()
        };
        if target.is_dir() {
            refuse("it is a directory")
        } else if !directory(&target).is_dir() {
            refuse("its directory does not exist")
        } else {
            Ok(Destination(target))
        }
    }

    /// For a certificate, which is not text.
    pub fn binary(self) -> Result<Destination, Failure> {
        if is_standard(&self.0) && io::stdout().is_terminal() {
            return Err(Failure::Usage(
                "a certificate is binary, so send it to a file or a pipe".into(),
            ));
        }
        Ok(self)
    }

    pub fn write(&self, bytes: &[u8]) -> Result<(), Failure> {
        if is_standard(&self.0) {
            monitor::finish();
            return print(|out| out.write_all(bytes));
        }
        // A device or a pipe is written in place, since a rename would replace it.
        let written = if self.0.exists() && !self.0.is_file() {
            fs::write(&self.0, bytes)
        } else {
            self.replace(bytes)
        };
        written.map_err(|error| {
            Failure::Usage(format!("{} cannot be written: {error}", self.0.display()))
        })
    }

    fn replace(&self, bytes: &[u8]) -> io::Result<()> {
        let mut builder = tempfile::Builder::new();
        builder.prefix(".disputa-");
        #[cfg(unix)]
        builder.permissions(
            fs::metadata(&self.0)
                .map_or(std::os::unix::fs::PermissionsExt::from_mode(0o666), |old| {
                    old.permissions()
                }),
        );
        let mut file = monitor::guard(|| builder.tempfile_in(directory(&self.0)))?;
        file.write_all(bytes)?;
        monitor::finish();
        file.persist(&self.0).map(drop).map_err(|error| error.error)
    }
}

fn directory(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| *parent != Path::new(""))
        .unwrap_or(Path::new("."))
}
