//! Which files are to be checked.

use std::io;
use std::path::{Path, PathBuf};

/// Each file that is named, and the `.cert` files under each directory.
pub fn certificates(paths: &[PathBuf]) -> Result<Vec<PathBuf>, String> {
    let mut files = Vec::new();
    for path in paths {
        let before = files.len();
        gather(path, &mut files);
        if files.len() == before {
            return Err(format!("{} holds no .cert file", path.display()));
        }
    }
    Ok(files)
}

fn gather(path: &Path, files: &mut Vec<PathBuf>) {
    let Ok(entries) = sorted_entries(path) else {
        // If it is no file either, reading it will say why.
        files.push(path.into());
        return;
    };
    for entry in entries {
        // A link to a directory is not followed, as it can loop.
        if is_certificate(&entry) || (entry.is_dir() && !entry.is_symlink()) {
            gather(&entry, files);
        }
    }
}

fn sorted_entries(directory: &Path) -> io::Result<Vec<PathBuf>> {
    let mut entries = Vec::new();
    for entry in std::fs::read_dir(directory)? {
        entries.push(entry?.path());
    }
    entries.sort();
    Ok(entries)
}

/// A broken link counts, so that it is reported.
fn is_certificate(entry: &Path) -> bool {
    entry.extension().is_some_and(|end| end == "cert") && (entry.is_file() || !entry.exists())
}
