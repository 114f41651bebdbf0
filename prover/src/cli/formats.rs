//! The `--format` of `disputa explain`, which names how to write the explanation, or how to read
//! the sources.

use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use disputa::{Format, Rendering};

use super::failure::Failure;

const RENDERINGS: [(&str, Rendering); 5] = [
    ("text", Rendering::Text),
    ("json", Rendering::Json),
    ("dot", Rendering::Dot),
    ("svg", Rendering::Svg),
    ("html", Rendering::Html),
];
const SOURCES: [&str; 7] = ["lp", "clingo", "theory", "af", "aba", "apx", "tgf"];

#[derive(clap::Args)]
pub struct FormatFlags {
    /// How to write it [default: by the extension of -o, or else text], or how to read the sources.
    /// Give it twice for both
    #[arg(long = "format", value_name = "FORMAT", value_parser = names())]
    formats: Vec<String>,
}

fn names() -> impl TypedValueParser<Value = String> {
    PossibleValuesParser::new(RENDERINGS.map(|(name, _)| name).into_iter().chain(SOURCES))
}

fn rendering_named(name: &str) -> Option<Rendering> {
    let found = RENDERINGS.into_iter().find(|&(own, _)| own == name);
    found.map(|(_, rendering)| rendering)
}

impl FormatFlags {
    pub fn source(&self) -> Result<Option<Format>, Failure> {
        self.only(|name| name.parse().ok())
    }

    pub fn rendering(&self, output: &Path) -> Result<Rendering, Failure> {
        self.only(rendering_named)?
            .map_or_else(|| by_extension(output), Ok)
    }

    fn only<T>(&self, parse: impl Fn(&str) -> Option<T>) -> Result<Option<T>, Failure> {
        let mut found = self.formats.iter().filter_map(|name| parse(name));
        match (found.next(), found.next()) {
            (only, None) => Ok(only),
            _ => Err(Failure::Usage(
                "--format can name only one format to write, and one to read".into(),
            )),
        }
    }
}

fn by_extension(path: &Path) -> Result<Rendering, Failure> {
    let extension = path.extension().unwrap_or_default();
    match extension.to_string_lossy().to_lowercase().as_str() {
        "htm" => Ok(Rendering::Html),
        "gv" => Ok(Rendering::Dot),
        other @ ("png" | "jpg" | "jpeg" | "gif" | "pdf" | "docx") => Err(Failure::Usage(format!(
            "explain writes no {other} file: write .svg or .html, and convert or print that"
        ))),
        other => Ok(rendering_named(other).unwrap_or_default()),
    }
}
