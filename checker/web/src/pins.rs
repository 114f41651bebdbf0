//! From the page's fields to the checker's demands.

use std::collections::BTreeMap;

use disputa_cert_format::internal::{brief, included_name, included_paths};
use disputa_check::{Demands, Source};
use serde::Deserialize;

/// An empty field pins nothing.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Pins {
    /// The names of the policy's files.
    files: Vec<String>,
    root: String,
    query: String,
    verdict: String,
    semantics: String,
    format: String,
    credulous: bool,
    herbrand: bool,
    /// One to a line.
    facts: String,
    constants: String,
}

fn given(field: &str) -> Option<&str> {
    Some(field.trim()).filter(|text| !text.is_empty())
}

fn chosen<T: std::str::FromStr<Err: ToString>>(field: &str) -> Result<Option<T>, String> {
    let choice = given(field).map(str::parse::<T>).transpose();
    choice.map_err(|error| error.to_string())
}

/// A browser tells no file's folder. So one that another includes gets the name that it has there. None
/// gets two names, or one from a file that it includes, so none can stand in for a file that is missing.
fn sources(names: &[String], files: &[Vec<u8>]) -> Vec<Source> {
    let named = |(name, bytes): (&String, &Vec<u8>)| Source::new(name, bytes.clone());
    let mut sources = Vec::from_iter(names.iter().zip(files).map(named));
    let paths = Vec::from_iter(files.iter().map(|own| Vec::from_iter(included_paths(own))));
    let ends_in = |path: &str, file: usize| path.rsplit('/').next() == Some(&names[file]);
    let is_included = |&file: &usize| paths.iter().flatten().any(|path| ends_in(path, file));
    let (mut unplaced, mut placed): (Vec<_>, Vec<_>) = (0..sources.len()).partition(is_included);
    while let Some(includer) = placed.pop() {
        for path in &paths[includer] {
            if let Some(at) = unplaced.iter().position(|&file| ends_in(path, file)) {
                let (file, name) = (
                    unplaced.remove(at),
                    included_name(sources[includer].name(), path),
                );
                sources[file] = Source::named(&name, files[file].clone());
                placed.push(file);
            }
        }
    }
    sources
}

impl Pins {
    pub fn demands(&self, files: &[Vec<u8>]) -> Result<Demands, String> {
        let mut demands = Demands::default();
        demands.programs = sources(&self.files, files);
        demands.root = self.root()?;
        if let Some(query) = given(&self.query) {
            let verdict = self.verdict.parse();
            let verdict = verdict.map_err(|_| "choose the answer that you expect")?;
            demands.expect.push((query.into(), verdict));
        } else if given(&self.verdict).is_some() {
            return Err("write the question that you expect this answer to".into());
        }
        let options = &mut demands.options;
        options.semantics = chosen(&self.semantics)?;
        options.format = chosen(&self.format)?;
        (options.credulous, options.herbrand) = (self.credulous, self.herbrand);
        options.facts = self
            .facts
            .lines()
            .filter_map(given)
            .map(Into::into)
            .collect();
        options.constants = self.constants()?;
        Ok(demands)
    }

    fn root(&self) -> Result<Option<String>, String> {
        match given(&self.root) {
            Some(root) if root.len() != 64 || !root.bytes().all(|own| own.is_ascii_hexdigit()) => {
                Err("a root has 64 characters, each a digit or a letter from a to f".into())
            }
            root => Ok(root.map(Into::into)),
        }
    }

    fn constants(&self) -> Result<BTreeMap<String, String>, String> {
        let constant = |line: &str| match line.split_once('=') {
            Some((name, value)) => Ok((name.trim().into(), value.into())),
            None => Err(format!("write `{}` as name=value", brief(line, 40))),
        };
        self.constants
            .lines()
            .filter_map(given)
            .map(constant)
            .collect()
    }
}
