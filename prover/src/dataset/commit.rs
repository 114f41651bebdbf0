//! From the rows of some tables to the bytes of a dataset.

use std::io::{self, Write};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fmt, thread};

use disputa_cert_format::internal::{
    Digest, Extent, Header, Index, Key, Layout, Program, Table, hex, read_row, root, sha256,
};

use super::session::check_unmixed;
use super::store::Dataset;
use crate::error::{Error, Warning};

/// A dataset that is not yet written. Its bytes hold the secret, and all the rows.
pub struct Committed {
    header: Header,
    indexes: Vec<Index>,
    pub warnings: Vec<Warning>,
}

impl Committed {
    /// In hex. This is what the office publishes.
    pub fn root(&self) -> String {
        hex(&root(&self.header.tables))
    }

    pub fn write_to(&self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(&self.header.to_bytes())?;
        self.indexes
            .iter()
            .try_for_each(|index| out.write_all(&index.bytes))
    }
}

/// It leaves the secret out.
impl fmt::Debug for Committed {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_tuple("Committed").field(&self.root()).finish()
    }
}

/// What the salts of a dataset come of.
#[derive(Clone, Copy)]
pub struct Secret(Digest);

impl Secret {
    /// From the system's source of randomness.
    pub fn random() -> Result<Secret, Error> {
        let mut secret = Digest::default();
        let filled = getrandom::fill(&mut secret);
        filled
            .map_err(|error| Error::Usage(format!("the system gives no random secret: {error}")))?;
        Ok(Secret(secret))
    }

    /// Whoever can guess these bytes can test guesses at the rows that a certificate hides.
    pub fn from_bytes(bytes: &[u8]) -> Secret {
        Secret(sha256(bytes))
    }

    /// That of an earlier commit, so that the same rows give the same root.
    pub fn of(dataset: &Dataset) -> Secret {
        Secret(
            dataset
                .secret()
                .expect("a caller has only datasets in files"),
        )
    }
}

impl fmt::Debug for Secret {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("Secret")
    }
}

/// The rows of a table, each as `(cell,…).`, from the program's sections and from a source of facts.
fn rows<'a>(table: &Table, program: &'a Program, facts: &'a str) -> Vec<&'a str> {
    let signature = program.signature(table.predicate);
    let (name, _) = signature.rsplit_once('/').expect("it has an arity");
    let heading = format!("#rows {signature}.");
    let lines = facts.lines().skip_while(|line| *line != heading).skip(1);
    let mut rows: Vec<&str> = lines
        .take_while(|line| !line.starts_with('#'))
        .map(|line| &line[name.len()..])
        .collect();
    let mut cells = Vec::new();
    for &(_, at) in program
        .facts
        .iter()
        .filter(|&&(fact, _)| program.literals.predicate(fact) == table.predicate)
    {
        let text = &program.texts.get(at..program.texts.length())[name.len()..];
        let after = read_row(text, &mut cells).expect("it has been read");
        rows.push(&text[..text.len() - after.len()]);
    }
    rows
}

/// Each job's result in its place, with a job at a time on each core.
fn in_parallel<J: Sync, R: Send>(jobs: &[J], work: impl Fn(&J) -> R + Sync) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let take = || {
        let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        Vec::from_iter(numbers.map_while(|number| Some((number, work(jobs.get(number)?)))))
    };
    let mut done = thread::scope(|scope| {
        let others = 1..thread::available_parallelism()
            .map_or(1, usize::from)
            .min(jobs.len());
        let others: Vec<_> = others
            .filter_map(|_| thread::Builder::new().spawn_scoped(scope, take).ok())
            .collect();
        let mut done = take();
        done.extend(
            others
                .into_iter()
                .flat_map(|other| other.join().expect("the work does not panic")),
        );
        done
    });
    done.sort_by_key(|&(number, _)| number);
    done.into_iter().map(|(_, result)| result).collect()
}

/// `facts` has the rows of each table that the program has none for.
pub fn build(
    program: &Program,
    facts: &str,
    Secret(secret): Secret,
    warnings: Vec<Warning>,
) -> Result<Committed, Error> {
    let mut tables = Vec::new();
    for table in &program.tables {
        check_unmixed(table, program, true)?;
        let layout = Layout {
            name: program
                .terms
                .name(program.predicate(table.predicate).name)
                .into(),
            columns: table.fields.clone(),
            keys: Vec::new(),
        };
        if !layout.has_short_names() {
            return Err(Error::Usage(format!(
                "in a dataset, the name of a table or of a column may have at most {} bytes",
                Layout::LONGEST_NAME
            )));
        }
        let mut keys = table.keys.clone();
        keys.sort();
        tables.push((layout, keys, rows(table, program, facts)));
    }
    tables.sort_by(|one, other| one.0.name.cmp(&other.0.name));

    let jobs = tables
        .iter()
        .flat_map(|(layout, keys, rows)| keys.iter().map(move |key| (layout, key, rows)));
    let indexes = in_parallel(&Vec::from_iter(jobs), |&(layout, key, rows)| {
        let unfit = || {
            Error::Usage(format!(
                "a row of {} does not have the types that #data declares",
                layout.name
            ))
        };
        Index::build(layout, key, rows, &secret).ok_or_else(unfit)
    });
    let indexes: Vec<Index> = indexes.into_iter().collect::<Result<_, _>>()?;

    let mut tries = indexes.iter().map(|index| index.hash(1).into());
    let with_keys = |(layout, keys, _): (Layout, Vec<Vec<u32>>, _)| Layout {
        keys: keys
            .into_iter()
            .zip(&mut tries)
            .map(|(columns, trie)| Key { columns, trie })
            .collect(),
        ..layout
    };
    let extent = |index: &Index| Extent {
        depth: index.geometry.depth,
        length: index.bytes.len() as u64,
    };
    let header = Header {
        tables: tables.into_iter().map(with_keys).collect(),
        secret: secret.into(),
        indexes: indexes.iter().map(extent).collect(),
    };
    Ok(Committed {
        header,
        indexes,
        warnings,
    })
}
