//! What the check of a whole dataset finds.

use std::fmt::{self, Display};

use crate::certificate::source::hex;
use crate::dataset::layout::{Key, Layout, root};
use crate::language::display::{Escaped, Json, Shown, joined};

/// A dataset in which every key finds just its rows. It prints as text.
#[derive(Clone, Debug)]
pub struct DatasetReport {
    root: String,
    tables: Vec<Layout>,
    rows: Vec<usize>,
}

fn names<'a>(table: &'a Layout, key: &'a Key) -> impl Iterator<Item = &'a str> + Clone {
    key.columns
        .iter()
        .map(|&column| table.columns[column as usize].name.as_str())
}

impl DatasetReport {
    #[doc(hidden)]
    pub fn new(tables: Vec<Layout>, rows: Vec<usize>) -> DatasetReport {
        DatasetReport {
            root: hex(&root(&tables)),
            tables,
            rows,
        }
    }

    /// In hex.
    pub fn root(&self) -> &str {
        &self.root
    }

    /// Each table's name, and how many rows it has.
    pub fn tables(&self) -> impl Iterator<Item = (&str, usize)> {
        self.tables
            .iter()
            .map(|table| table.name.as_str())
            .zip(self.rows.iter().copied())
    }

    #[doc(hidden)]
    pub fn json_fields(&self) -> impl Display {
        let tables = self.tables.iter().zip(&self.rows).map(|(table, rows)| {
            let keys = table
                .keys
                .iter()
                .map(|key| format!("[{}]", joined(names(table, key).map(Json), ",")));
            Shown(move |out| {
                write!(
                    out,
                    r#"{{"name":{},"rows":{rows},"keys":[{}]}}"#,
                    Json(&table.name),
                    joined(keys.clone(), ",")
                )
            })
        });
        Shown(move |out| {
            write!(
                out,
                r#""root":{},"tables":[{}]"#,
                Json(&self.root),
                joined(tables.clone(), ",")
            )
        })
    }
}

impl Display for DatasetReport {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        writeln!(out, "  root       {}", self.root)?;
        let lines = self.tables.iter().zip(&self.rows).map(|(table, rows)| {
            let keys = table
                .keys
                .iter()
                .map(|key| format!("({})", joined(names(table, key).map(Escaped), ",")));
            format!(
                "  table      {}: {rows} row{}, by {}\n",
                Escaped(&table.name),
                if *rows == 1 { "" } else { "s" },
                joined(keys, " and ")
            )
        });
        joined(lines, "").fmt(out)
    }
}
