//! What Python hands over, and the requests that it stands for. `_arguments.py` has the same types.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::Read;
use std::path::PathBuf;
use std::str::FromStr;

use disputa::internal::{MAX_FILE, Progress};
use disputa::{
    Certificate, Dataset, DateOrder, DecimalMark, Demands, Error, Options, Rendering, Request,
    Source, TableFile, View,
};
use disputa_check::internal::read_sources;
use pyo3::prelude::*;

/// A file, or a text that goes by the name of one.
#[derive(FromPyObject)]
struct Text {
    path: PathBuf,
    content: Option<Vec<u8>>,
}

#[derive(FromPyObject)]
struct Table {
    name: String,
    text: Text,
    date_order: Option<String>,
    decimal_mark: Option<String>,
    first_year: Option<i16>,
    encoding: Option<String>,
    sheet: Option<String>,
}

#[derive(FromPyObject)]
struct Settings {
    semantics: Option<String>,
    format: Option<String>,
    credulous: bool,
    herbrand: bool,
    constants: BTreeMap<String, String>,
    facts: Vec<String>,
}

#[derive(FromPyObject)]
struct Limits {
    max_atoms: Option<u64>,
    max_arguments: Option<u64>,
    max_candidates: Option<u64>,
    max_proof: Option<u64>,
}

#[derive(FromPyObject)]
pub struct Job {
    sources: Vec<Text>,
    tables: Vec<Table>,
    dataset: Option<PathBuf>,
    queries: Vec<String>,
    settings: Settings,
    models: Option<usize>,
    detach: bool,
    strict: bool,
    limits: Limits,
}

#[derive(FromPyObject)]
pub struct Pins {
    programs: Vec<Text>,
    expect: Vec<(String, String)>,
    root: Option<String>,
    settings: Settings,
    max_steps: Option<u64>,
    /// The settings are pinned even where they are the defaults.
    has_options: bool,
}

fn parsed<T: FromStr<Err: ToString>>(name: Option<String>) -> Result<Option<T>, Error> {
    let value = name.map(|name| name.parse::<T>()).transpose();
    value.map_err(|error| Error::Usage(error.to_string()))
}

fn one_of<T: Copy>(what: &str, name: &str, choices: &[(&str, T)]) -> Result<T, Error> {
    let found = choices.iter().find(|(own, _)| *own == name);
    found.map(|&(_, value)| value).ok_or_else(|| {
        let names = Vec::from_iter(choices.iter().map(|&(own, _)| own)).join(", ");
        Error::Usage(format!("there is no {what} `{name}`: give one of {names}"))
    })
}

pub fn view(name: &str) -> Result<View, Error> {
    let views = [
        ("dialogue", View::Dialogue),
        ("attack-tree", View::AttackTree),
        ("literals", View::Literals),
        ("graph", View::Graph),
    ];
    one_of("view", name, &views)
}

pub fn rendering(name: &str) -> Result<Rendering, Error> {
    let renderings = [
        ("text", Rendering::Text),
        ("json", Rendering::Json),
        ("dot", Rendering::Dot),
        ("svg", Rendering::Svg),
        ("html", Rendering::Html),
    ];
    one_of("rendering", name, &renderings)
}

/// The texts, and then the files with all that they include.
fn sources(texts: Vec<Text>) -> Result<Vec<Source>, Error> {
    let (mut sources, mut paths) = (Vec::new(), Vec::new());
    for Text { path, content } in texts {
        match content {
            Some(content) => sources.push(Source::named(&path.to_string_lossy(), content)),
            // With a directory before it, `-` is a file like any other.
            None if path.as_os_str() == "-" => paths.push("./-".into()),
            None => paths.push(path),
        }
    }
    let files = read_sources(&paths).map_err(Error::Usage)?;
    sources.extend(files.into_iter().map(|(_, source)| source));
    Ok(sources)
}

impl Text {
    /// Of a file that is too large for a table, only enough to refuse it.
    fn rows(self) -> Result<TableFile, Error> {
        let name = self.path.to_string_lossy();
        if let Some(content) = self.content {
            return Ok(TableFile::new(&name, content));
        }
        let mut bytes = Vec::new();
        File::open(&self.path)
            .and_then(|file| file.take(MAX_FILE as u64 + 1).read_to_end(&mut bytes))
            .map_err(|error| Error::Usage(format!("{name} cannot be read: {error}")))?;
        Ok(TableFile::new(&name, bytes))
    }
}

impl Table {
    fn file(self) -> Result<TableFile, Error> {
        let orders = [
            ("dmy", DateOrder::DayFirst),
            ("mdy", DateOrder::MonthFirst),
            ("ymd", DateOrder::YearFirst),
        ];
        let marks = [("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];
        if self
            .first_year
            .is_some_and(|year| !(1000..=9900).contains(&year))
        {
            return Err(Error::Usage(
                "give a year as first_year, such as 1950".into(),
            ));
        }
        let mut file = self.text.rows()?;
        file.table = Some(self.name);
        file.date_order = self
            .date_order
            .map(|own| one_of("date_order", &own, &orders))
            .transpose()?;
        file.decimal_mark = self
            .decimal_mark
            .map(|own| one_of("decimal_mark", &own, &marks))
            .transpose()?;
        (file.first_year, file.encoding, file.sheet) = (self.first_year, self.encoding, self.sheet);
        Ok(file)
    }
}

impl Settings {
    fn options(self) -> Result<Options, Error> {
        let mut options = Options::default();
        (options.semantics, options.format) = (parsed(self.semantics)?, parsed(self.format)?);
        (options.credulous, options.herbrand) = (self.credulous, self.herbrand);
        (options.constants, options.facts) = (self.constants, self.facts);
        Ok(options)
    }
}

impl Job {
    pub fn request(self, progress: Progress) -> Result<Request, Error> {
        let mut request = Request::new(sources(self.sources)?);
        request.tables = self
            .tables
            .into_iter()
            .map(Table::file)
            .collect::<Result<_, _>>()?;
        request.dataset = self.dataset.map(Dataset::open).transpose()?;
        (request.queries, request.options) = (self.queries, self.settings.options()?);
        (request.max_models, request.progress) = (self.models, progress);
        (request.detach, request.strict) = (self.detach, self.strict);
        let (limits, given) = (&mut request.limits, self.limits);
        limits.max_atoms = given.max_atoms.unwrap_or(limits.max_atoms);
        limits.max_arguments = given.max_arguments.unwrap_or(limits.max_arguments);
        limits.max_candidates = given.max_candidates.unwrap_or(limits.max_candidates);
        limits.max_proof = given.max_proof.unwrap_or(limits.max_proof);
        Ok(request)
    }
}

impl Pins {
    pub fn demands(self, certificate: &[u8]) -> Result<Demands, Error> {
        let mut demands = Demands::default();
        for (query, verdict) in self.expect {
            let unknown = |_| {
                Error::Usage(format!(
                    "`{verdict}` is no verdict: expect true, false, undefined, both, yes, no or vacuous"
                ))
            };
            demands
                .expect
                .push((query, verdict.parse().map_err(unknown)?));
        }
        let is_root =
            |root: &String| root.len() == 64 && root.bytes().all(|own| own.is_ascii_hexdigit());
        if !self.root.as_ref().is_none_or(is_root) {
            return Err(Error::Usage(
                "give as the root the 64 hex digits that `commit` returned".into(),
            ));
        }
        (demands.programs, demands.root) = (sources(self.programs)?, self.root);
        demands.options = self.settings.options()?;
        if self.has_options && demands.expect.is_empty() && demands.options == Options::default() {
            // To name the format that is the default anyway makes the checker compare all the settings.
            let stated = Certificate::from_bytes(certificate).map(|own| own.statement.sources);
            let files = match demands.programs.is_empty() {
                true => &stated.unwrap_or_default(),
                false => &demands.programs,
            };
            demands.options.format = Some(demands.options.settle(files).format);
        }
        demands.max_steps = self.max_steps.unwrap_or(demands.max_steps);
        Ok(demands)
    }
}
