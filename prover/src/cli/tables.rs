//! The flags that name files of rows, and say how they were saved.

use std::io;
use std::path::{Path, PathBuf};

use disputa::internal::{MAX_FILE, is_table};
use disputa::{Dataset, DateOrder, DecimalMark, Request, Source, TableFile};
use disputa_cert_format::internal::decode;

use super::failure::Failure;
use super::files;

/// A flag's value, for one table or for all.
#[derive(Clone)]
struct Scoped<T> {
    table: Option<String>,
    value: T,
}

fn scoped<T>(
    text: &str,
    read: impl Fn(&str) -> Result<T, &'static str>,
) -> Result<Scoped<T>, &'static str> {
    let (table, value) = text
        .split_once('=')
        .map_or((None, text), |(table, value)| (Some(table.into()), value));
    Ok(Scoped {
        table,
        value: read(value)?,
    })
}

fn word(text: &str) -> Result<Scoped<String>, &'static str> {
    scoped(text, |value| Ok(value.into()))
}

fn data(text: &str) -> Result<(String, PathBuf), &'static str> {
    let (name, path) = text.split_once('=').ok_or("write NAME=FILE")?;
    Ok((name.into(), path.into()))
}

fn date_order(text: &str) -> Result<Scoped<DateOrder>, &'static str> {
    scoped(text, |value| match &*value.to_lowercase() {
        "dmy" | "day-first" => Ok(DateOrder::DayFirst),
        "mdy" | "month-first" => Ok(DateOrder::MonthFirst),
        "ymd" | "year-first" => Ok(DateOrder::YearFirst),
        _ => Err("write dmy, mdy or ymd"),
    })
}

fn decimal_mark(text: &str) -> Result<Scoped<DecimalMark>, &'static str> {
    scoped(text, |value| match &*value.to_lowercase() {
        "point" | "dot" | "." => Ok(DecimalMark::Point),
        "comma" | "," => Ok(DecimalMark::Comma),
        _ => Err("write point or comma"),
    })
}

fn year(text: &str) -> Result<Scoped<i16>, &'static str> {
    let is_year = |year: &i16| (1000..=9900).contains(year);
    scoped(text, |value| {
        value
            .parse()
            .ok()
            .filter(is_year)
            .ok_or("write a year, such as 1950")
    })
}

#[derive(clap::Args)]
#[command(next_help_heading = "Tables")]
pub struct TableFlags {
    /// Read a table from a file that does not have its name
    #[arg(long, value_name = "NAME=FILE", value_parser = data)]
    data: Vec<(String, PathBuf)>,
    /// Take the rows of every table from a dataset, and disclose only those that the verdict needs
    #[arg(long, value_name = "FILE")]
    dataset: Option<PathBuf>,
    /// dmy, mdy or ymd, where a column of dates does not show it
    #[arg(long, value_name = "[TABLE=]ORDER", value_parser = date_order)]
    date_order: Vec<Scoped<DateOrder>>,
    /// point or comma, where a column of numbers does not show it
    #[arg(long, value_name = "[TABLE=]MARK", value_parser = decimal_mark)]
    decimal_mark: Vec<Scoped<DecimalMark>>,
    /// Read a year of two digits as one of the hundred years from this one
    #[arg(long, value_name = "[TABLE=]YEAR", value_parser = year)]
    first_year: Vec<Scoped<i16>>,
    /// The encoding, if it is not UTF-8, UTF-16 or Windows-1252
    #[arg(long, value_name = "[TABLE=]LABEL", value_parser = word)]
    encoding: Vec<Scoped<String>>,
    /// The sheet of a workbook, where several have the table's columns
    #[arg(long, value_name = "[TABLE=]SHEET", value_parser = word)]
    sheet: Vec<Scoped<String>>,
}

/// No more is read than it takes to refuse it.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    let most = MAX_FILE as u64;
    match path.metadata().is_ok_and(|own| own.len() > most) {
        true => Err(io::Error::other(
            "it passes the limit of 512 MiB for a table",
        )),
        false => files::read_at_most(path, most + 1),
    }
}

/// Gives a flag's value to each file that it is for. One for a table comes before one for all.
fn apply<T: Clone>(
    flag: &str,
    values: &[Scoped<T>],
    files: &mut [TableFile],
    place: fn(&mut TableFile) -> &mut Option<T>,
) -> Result<(), Failure> {
    let (for_one, for_all): (Vec<_>, Vec<_>) = values.iter().partition(|own| own.table.is_some());
    for Scoped { table, value } in for_all.into_iter().chain(for_one) {
        let is_for = |file: &&mut TableFile| {
            table
                .as_ref()
                .is_none_or(|own| own.to_lowercase() == file.table_name().to_lowercase())
        };
        let given = files
            .iter_mut()
            .filter(is_for)
            .map(|file| *place(file) = Some(value.clone()));
        if let (0, Some(table)) = (given.count(), table) {
            return Err(Failure::Usage(format!(
                "{flag} names the table {table}, which has no file"
            )));
        }
    }
    Ok(())
}

impl TableFlags {
    /// A request with the sources and the tables among some files, and the paths of all that was read.
    pub fn request(&self, paths: &[PathBuf]) -> Result<(Request, Vec<PathBuf>), Failure> {
        let (mut unnamed, sources): (Vec<_>, Vec<_>) =
            paths.iter().cloned().partition(|path| is_table(path));
        let named = self
            .data
            .iter()
            .map(|(name, path)| (Some(name.clone()), path.clone()));
        if paths
            .iter()
            .chain(self.data.iter().map(|(_, path)| path))
            .filter(|path| files::is_standard(path))
            .count()
            > 1
        {
            return Err(Failure::Usage(
                "standard input can be read only once".into(),
            ));
        }
        let (mut read_paths, mut sources) = files::read_with_includes(&sources)?;
        // With no table to be read into, a file is a source whatever its name.
        if !unnamed.is_empty() && !sources.iter().any(may_declare) {
            if paths.iter().any(|path| files::is_standard(path)) {
                let (more_paths, more) = files::read_with_includes(&unnamed)?;
                read_paths.extend(more_paths);
                sources.extend(more);
            } else {
                (read_paths, sources) = files::read_with_includes(paths)?;
            }
            unnamed.clear();
        }
        let mut request = Request::new(sources);
        for (table, path) in unnamed.into_iter().map(|path| (None, path)).chain(named) {
            let bytes = read(&path).map_err(|error| files::unreadable(&path, error))?;
            let mut file = TableFile::new(&path.to_string_lossy(), bytes);
            file.table = table;
            request.tables.push(file);
            read_paths.push(path);
        }
        request.dataset = self.dataset.as_ref().map(Dataset::open).transpose()?;
        read_paths.extend(self.dataset.clone());
        let files = &mut request.tables;
        apply("--date-order", &self.date_order, files, |file| {
            &mut file.date_order
        })?;
        apply("--decimal-mark", &self.decimal_mark, files, |file| {
            &mut file.decimal_mark
        })?;
        apply("--first-year", &self.first_year, files, |file| {
            &mut file.first_year
        })?;
        apply("--encoding", &self.encoding, files, |file| {
            &mut file.encoding
        })?;
        apply("--sheet", &self.sheet, files, |file| &mut file.sheet)?;
        Ok((request, read_paths))
    }
}

fn may_declare(source: &Source) -> bool {
    decode(source.bytes().unwrap_or_default()).contains("#data")
}
