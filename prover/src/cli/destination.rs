//! Where a result goes: a file that is replaced whole, or a stream that is written in place.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use same_file::Handle;

use super::failure::Failure;
use super::files::{is_standard, print};
use super::monitor;
use super::replace::{
    Content, check_replaceable, check_writable, directory, replace, write_buffered,
};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// It is made before the work, so that a bad path costs no time.
pub struct Destination {
    /// As the user wrote it.
    name: PathBuf,
    target: Target,
    is_private: bool,
}

enum Target {
    StandardOutput,
    /// A copy of a descriptor that the process was given. To open its file again would lose its
    /// position.
    #[cfg(unix)]
    Descriptor(File),
    /// A device or a pipe, which a rename would replace, or another process's descriptor.
    Stream(PathBuf),
    /// A plain file or none yet, after every symbolic link.
    File(PathBuf),
}

fn spare<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a PathBuf>) -> Result<(), Failure> {
    if !is_standard(path) && is_among(path, inputs) {
        let why = "it is a source or an input of this command, and would be overwritten";
        return Err(unwritable(path, why));
    }
    Ok(())
}

impl Destination {
    pub fn new<'a>(
        path: &Path,
        inputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<Destination, Failure> {
        spare(path, inputs)?;
        Ok(Destination {
            name: path.into(),
            target: Target::of(path).map_err(|error| unwritable(path, error))?,
            is_private: false,
        })
    }

    /// For the inputs that only reading the others brings to light.
    pub fn spare(&self, included: &[PathBuf]) -> Result<(), Failure> {
        spare(&self.name, included)
    }

    pub fn is_standard_output(&self) -> bool {
        matches!(self.target, Target::StandardOutput)
    }

    /// For a dataset, which holds a secret.
    pub fn private(mut self) -> Destination {
        self.is_private = true;
        self
    }

    /// For a certificate, which is not text.
    pub fn binary(self) -> Result<Destination, Failure> {
        if self.is_standard_output() && io::stdout().is_terminal() {
            return Err(Failure::Usage(
                "a certificate is binary, so send it to a file or a pipe".into(),
            ));
        }
        Ok(self)
    }

    pub fn write(&self, bytes: &[u8]) -> Result<(), Failure> {
        self.write_with(&|out| out.write_all(bytes))
    }

    pub fn write_with(&self, content: Content) -> Result<(), Failure> {
        let written = match &self.target {
            Target::StandardOutput => {
                monitor::finish();
                return print(|out| content(out));
            }
            #[cfg(unix)]
            Target::Descriptor(file) => write_in_place(file, content),
            Target::Stream(path) => File::options()
                .append(path.is_file())
                .write(true)
                .open(path)
                .and_then(|file| write_in_place(&file, content)),
            Target::File(path) => replace(path, content, self.is_private),
        };
        written.map_err(|error| unwritable(&self.name, error))
    }
}

impl Target {
    /// Follows symbolic links one by one, since the last may dangle or may stand for a descriptor.
    fn of(path: &Path) -> io::Result<Target> {
        if is_standard(path) {
            return Ok(Target::StandardOutput);
        }
        if path.is_dir() {
            return Err(io::Error::other("it is a directory"));
        }
        let mut path = path.to_owned();
        for _ in 0..=MOST_LINKS {
            #[cfg(unix)]
            if let Some(target) = Target::descriptor(&path)? {
                return Ok(target);
            }
            if let Ok(next) = fs::read_link(&path) {
                path = directory(&path).join(next);
            } else if path.exists() && !path.is_file() {
                check_writable(&fs::metadata(&path)?)?;
                return Ok(Target::Stream(path));
            } else {
                check_replaceable(&path)?;
                return Ok(Target::File(path));
            }
        }
        Err(io::Error::other("its symbolic links go round in a circle"))
    }

    /// For `/dev/fd/N`, under any of its names.
    #[cfg(unix)]
    fn descriptor(path: &Path) -> io::Result<Option<Target>> {
        let number = path
            .file_name()
            .and_then(|name| name.to_str()?.parse::<std::os::fd::RawFd>().ok());
        let (Some(number), Ok(folder)) = (number, directory(path).canonicalize()) else {
            return Ok(None);
        };
        let is_own = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"]
            .iter()
            .any(|own| fs::canonicalize(own).is_ok_and(|own| own == folder));
        if !is_own {
            let is_foreign = folder.starts_with("/proc") && folder.ends_with("fd");
            return Ok(is_foreign.then(|| Target::Stream(path.into())));
        }
        if number == 1 {
            return Ok(Some(Target::StandardOutput));
        }
        filedescriptor::FileDescriptor::dup(&number)
            .and_then(|copy| copy.as_file())
            .map(|file| Some(Target::Descriptor(file)))
            .map_err(|_| io::Error::other("that descriptor is not open"))
    }
}

fn write_in_place(file: &File, content: Content) -> io::Result<()> {
    // The progress bar must not be drawn over it. A pipe that nobody reads stays under the time
    // limit.
    if file.is_terminal() {
        monitor::finish();
    }
    write_buffered(file, content)
}

fn is_among<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a PathBuf>) -> bool {
    // To open a pipe would wait for its other end, so only plain files are compared.
    let handle = |path: &Path| {
        if is_standard(path) {
            Handle::stdin().ok()
        } else {
            path.is_file().then(|| Handle::from_path(path).ok())?
        }
    };
    let own = handle(path);
    own.is_some() && inputs.into_iter().any(|input| handle(input) == own)
}

fn unwritable(path: &Path, why: impl Display) -> Failure {
    Failure::Usage(format!("{} cannot be written: {why}", path.display()))
}
