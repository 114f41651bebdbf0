//! How the two commands read files, and the files that those include.

use std::collections::HashSet;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use disputa_cert_format::Source;
use disputa_cert_format::internal::{included_name, included_paths};

/// Links can give a few files no end of names.
const MOST_INCLUDED: usize = 10_000;

/// A file, or standard input for `-`.
pub fn read_file(path: &Path) -> io::Result<Vec<u8>> {
    if path != Path::new("-") {
        return std::fs::read(path);
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn read_named(path: &Path) -> Result<Vec<u8>, String> {
    read_file(path).map_err(|error| format!("{} cannot be read: {error}", path.display()))
}

/// The files, and then those that they include, each with its path. One that is not there is left
/// out, for the reader of the sources to name at its place.
pub fn read_sources(paths: &[PathBuf]) -> Result<Vec<(PathBuf, Source)>, String> {
    let mut sources = Vec::new();
    let mut seen = HashSet::new();
    for path in paths {
        let source = Source::new(&path.to_string_lossy(), read_named(path)?);
        seen.insert((source.name().to_owned(), path.canonicalize().ok()));
        sources.push((path.clone(), source));
    }
    let mut next = 0;
    while let Some((includer, source)) = sources.get(next) {
        next += 1;
        let mut included = Vec::new();
        for written in included_paths(source.bytes().unwrap_or_default()) {
            let name = included_name(source.name(), &written);
            // With a directory before it, `-` is a file like any other.
            let path = Path::new(".").join(includer).with_file_name(written);
            if path.is_file() && seen.insert((name.clone(), path.canonicalize().ok())) {
                included.push((path.clone(), Source::named(&name, read_named(&path)?)));
            }
        }
        sources.append(&mut included);
        if sources.len() > paths.len() + MOST_INCLUDED {
            return Err(format!(
                "the sources include more than {MOST_INCLUDED} files"
            ));
        }
    }
    Ok(sources)
}
