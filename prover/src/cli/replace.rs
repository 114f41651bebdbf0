//! Replaces a plain file whole or not at all, even if the power fails.

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::monitor;

pub fn directory(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| *parent != Path::new(""))
        .unwrap_or(Path::new("."))
}

/// By the mode, since the system lets root write to anything.
pub fn check_writable(metadata: &Metadata) -> io::Result<()> {
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    Ok(())
}

/// A rename asks only for leave to change the directory, so the file's own leave is checked here.
/// Returns the metadata of the file that is there.
pub fn check_replaceable(path: &Path) -> io::Result<Option<Metadata>> {
    if !directory(path).is_dir() {
        return Err(io::Error::other("its directory does not exist"));
    }
    let metadata = match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        other => other?,
    };
    if !metadata.is_file() {
        return Err(io::Error::other("it is not a plain file"));
    }
    check_writable(&metadata)?;
    File::options().write(true).open(path)?;
    Ok(Some(metadata))
}

/// What is to be written.
pub type Content<'a> = &'a dyn Fn(&mut dyn Write) -> io::Result<()>;

pub fn write_buffered(file: &File, content: Content) -> io::Result<()> {
    let mut out = BufWriter::new(file);
    content(&mut out)?;
    out.flush()
}

/// A private file is its owner's alone, whatever it replaces.
pub fn replace(path: &Path, content: Content, is_private: bool) -> io::Result<()> {
    // The file may have changed during the work.
    let old = check_replaceable(path)?;
    let temporary = monitor::guard(|| create_in(directory(path), is_private || old.is_some()))?;
    write_buffered(temporary.as_file(), content)?;
    if let Some(old) = old.as_ref().filter(|_| !is_private) {
        inherit(temporary.as_file(), old)?;
    }
    temporary.as_file().sync_all()?;
    monitor::finish();
    temporary.persist(path)?;
    // This makes the new name last too. Some systems cannot do it, and the file is whole either
    // way.
    let _ = File::open(directory(path)).and_then(|directory| directory.sync_all());
    Ok(())
}

/// A new file gets the usual mode, less the umask. A replacement is private until it has the old
/// file's mode.
fn create_in(directory: &Path, is_private: bool) -> io::Result<NamedTempFile> {
    let mut options = File::options();
    options.write(true).create_new(true);
    if is_private {
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    tempfile::Builder::new()
        .prefix(".disputa-")
        .make_in(directory, |path| options.open(path))
}

fn inherit(file: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only root may give a file away, and only a member may choose a group.
        let _ = fchown(file, None, Some(old.gid()));
        let _ = fchown(file, Some(old.uid()), None);
    }
    file.set_permissions(old.permissions())
}
