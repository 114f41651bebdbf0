//! From files of rows, as people save them, to one canonical source of facts.
//!
//! Whatever is guessed is guessed here, and is not trusted: a certificate holds only the source.

mod file;
mod records;

// From bytes to rows of cells.
mod archive;
mod delimited;
mod encoding;
mod header;
mod json;
mod quotes;
mod stored;
mod workbook;

// From cells to terms.
mod column;
mod convention;
mod dates;
mod numbers;

// From terms to the source.
mod lines;
mod load;
mod totals;

use disputa_cert_format::internal::{Problem, Program, Table, brief};

pub use self::file::{DateOrder, DecimalMark, MAX_FILE, TableFile, is_table};
use self::header::folded;
use self::load::Load;
use self::records::Fault;
use crate::error::{Error, Warning};
use crate::progress::{Phase, Progress};
use crate::warnings::nearest;

fn name<'a>(table: &Table, program: &'a Program) -> &'a str {
    program.terms.name(program.predicate(table.predicate).name)
}

fn has_rows(table: &Table, program: &Program) -> bool {
    program
        .sections
        .iter()
        .any(|section| section.predicate == table.predicate)
}

/// The table of a file. A name in the very same case comes first.
fn owner<'a>(file: &TableFile, program: &'a Program) -> Result<&'a Table, Fault> {
    let own = file.table_name();
    let tables = || program.tables.iter();
    let exact = tables().find(|table| name(table, program) == own);
    match exact.or_else(|| tables().find(|table| folded(name(table, program)) == folded(own))) {
        Some(table) if has_rows(table, program) => {
            let problem = format!("a source has the rows of {} already", name(table, program));
            Err(Fault::new(
                problem,
                "give the source or the file, and not both",
            ))
        }
        Some(table) => Ok(table),
        None => {
            let names = tables().map(|table| (name(table, program), name(table, program)));
            let remedy = match nearest(&folded(own), names) {
                Some(meant) => format!("did you mean --data {meant}=FILE?"),
                None => "declare it with #data, or name its table with --data NAME=FILE".into(),
            };
            Err(Fault::new(
                format!("no table is named `{}`", brief(own, 60)),
                remedy,
            ))
        }
    }
}

/// Under `not`, a table that was left out would grant everything.
fn missing(table: &Table, program: &Program) -> Error {
    let message = format!("the table {} has no file", brief(name(table, program), 60));
    let remedy = "give a file with the table's name, or name one with --data NAME=FILE";
    program
        .texts
        .error(table.span.clone(), Problem::Invalid(message, remedy))
        .into()
}

/// The source that gives the rows of each table that the program has none for, in the order of
/// their names. It is empty if there is no such table.
pub fn facts(
    program: &Program,
    files: &[TableFile],
    progress: &Progress,
) -> Result<(String, Vec<Warning>), Error> {
    let mut tables: Vec<(&Table, Vec<&TableFile>)> = Vec::new();
    tables.extend(
        program
            .tables
            .iter()
            .filter(|own| !has_rows(own, program))
            .map(|own| (own, Vec::new())),
    );
    tables.sort_by_key(|(table, _)| name(table, program));
    for file in files {
        let owner = owner(file, program).map_err(|fault| fault.in_file(&file.name))?;
        let mut entries = tables.iter_mut();
        let (_, own) = entries
            .find(|(table, _)| table.predicate == owner.predicate)
            .expect("it has no rows");
        own.push(file);
    }
    if let Some((table, _)) = tables.iter().find(|(_, files)| files.is_empty()) {
        return Err(missing(table, program));
    }
    let (mut source, mut warnings) = (String::new(), Vec::new());
    for (table, files) in tables {
        progress.enter(Phase::Loading);
        let signature = program.signature(table.predicate);
        source.extend(["#rows ", &signature, ".\n"]);
        let load = Load {
            name: signature.rsplit_once('/').expect("it has an arity").0,
            fields: &table.fields,
            progress,
        };
        warnings.extend(load.run(&files, &mut source)?);
    }
    Ok((source, warnings))
}
