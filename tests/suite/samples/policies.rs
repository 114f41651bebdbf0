//! Random policies over random tables, with keys and inputs.

use std::fmt;

use disputa::{Request, Source, TableFile};
use quickcheck::{Arbitrary, Gen};

use super::below;

pub const TABLES: [(&str, &[&str]); 3] = [("t", &["x", "y"]), ("u", &["x", "y"]), ("v", &["x"])];
const DERIVED: [(&str, usize); 5] = [("p", 1), ("q", 1), ("r", 2), ("-p", 1), ("s", 0)];
const VALUES: [&str; 4] = ["a", "b", "c", "d"];
const VARIABLES: [&str; 3] = ["X", "Y", "Z"];

/// For each table, its rows.
pub type Rows = [Vec<String>; 3];

#[derive(Clone)]
pub struct Policy {
    pub lines: Vec<String>,
    pub rows: Rows,
    pub facts: Vec<String>,
    pub query: String,
}

fn pick<T: Copy>(random: &mut Gen, all: &[T]) -> T {
    all[below(random, all.len())]
}

fn atom(random: &mut Gen, (name, arity): (&str, usize), arguments: &[&str]) -> String {
    let arguments = Vec::from_iter((0..arity).map(|_| pick(random, arguments)));
    match arity {
        0 => name.into(),
        _ => format!("{name}({})", arguments.join(",")),
    }
}

fn table(random: &mut Gen) -> (&'static str, usize) {
    let (name, columns) = pick(random, &TABLES);
    (name, columns.len())
}

fn predicate(random: &mut Gen, derived: &[(&'static str, usize)]) -> (&'static str, usize) {
    match below(random, 10) {
        0 => ("i", 1),
        1..7 => table(random),
        _ => pick(random, derived),
    }
}

fn rule(random: &mut Gen, derived: &[(&'static str, usize)]) -> String {
    let premise = |random: &mut Gen| {
        let own = predicate(random, derived);
        atom(random, own, &["X", "X", "X", "Y", "Y", "Z", "a", "_"])
    };
    let mut body = Vec::from_iter((0..=below(random, 2)).map(|_| premise(random)));
    let is_bound = |name: &&str| body.iter().any(|premise| premise.contains(name));
    let bound = Vec::from_iter(VARIABLES.into_iter().filter(is_bound));
    let known = [&bound[..], &bound, &bound, &[pick(random, &VALUES)]].concat();
    for _ in 0..below(random, 3) {
        let (own, counted) = (predicate(random, derived), pick(random, &["t", "u"]));
        let holes = if own.0.starts_with('-') { 0 } else { 1 };
        let [one, other] = [(); 2].map(|()| pick(random, &known));
        body.push(match below(random, 6) {
            0 => format!("#count {{ W : {counted}({one},W), not v(W) }} >= 2"),
            1 => format!("{one} != {other}"),
            _ => {
                let arguments = [&known[..], &["_"][..holes]].concat();
                format!("not {}", atom(random, own, &arguments))
            }
        });
    }
    let head = pick(random, derived);
    format!("{} :- {}.", atom(random, head, &known), body.join(", "))
}

fn row(random: &mut Gen, table: usize) -> String {
    let cells = TABLES[table].1.iter().map(|_| pick(random, &VALUES));
    Vec::from_iter(cells).join(",")
}

impl Arbitrary for Policy {
    fn arbitrary(random: &mut Gen) -> Policy {
        let derived = &DERIVED[..3 + 2 * usize::from(below(random, 3) == 0)];
        let mut lines = Vec::from_iter((0..2 + below(random, 6)).map(|_| rule(random, derived)));
        for _ in 0..below(random, 3) {
            let key = pick(random, &["t(y)", "t(x,y)", "t(x)", "u(y)", "u()", "v()"]);
            lines.push(format!("#key {key}."));
        }
        lines.extend(
            (below(random, 3) == 0).then(|| format!("{}.", atom(random, ("q", 1), &VALUES))),
        );
        let rows = [0, 1, 2].map(|table| {
            let count = below(random, 4 * TABLES[table].1.len());
            let mut rows = Vec::from_iter((0..count).map(|_| row(random, table)));
            rows.sort();
            rows.dedup();
            rows
        });
        let facts = (0..below(random, 3)).map(|_| atom(random, ("i", 1), &VALUES));
        let facts = facts.collect();
        let has_rule = |own: &(&str, usize)| lines.iter().any(|line| line.starts_with(own.0));
        let heads = Vec::from_iter(derived.iter().copied().filter(has_rule));
        let asked = match below(random, 12) {
            0 => table(random),
            1 => pick(random, &DERIVED),
            _ => pick(random, &heads),
        };
        Policy {
            query: atom(
                random,
                asked,
                &["a", "a", "a", "b", "b", "c", "d", "e", "X"],
            ),
            lines,
            rows,
            facts,
        }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Policy>> {
        let without = |line| {
            let mut smaller = self.clone();
            smaller.lines.remove(line);
            smaller
        };
        Box::new(Vec::from_iter((0..self.lines.len()).map(without)).into_iter())
    }
}

impl Policy {
    /// With one row more, or one fewer.
    pub fn altered(&self, random: &mut Gen) -> Policy {
        let (mut other, table) = (self.clone(), below(random, 3));
        let (row, rows) = (row(random, table), &mut other.rows[table]);
        match rows.binary_search(&row) {
            Ok(place) => drop(rows.remove(place)),
            Err(place) => rows.insert(place, row),
        }
        other
    }

    /// With its tables as files.
    pub fn request(&self, semantics: &str) -> Request {
        let mut text = String::from("#input i/1.\n");
        let mut files = Vec::new();
        for ((name, columns), rows) in TABLES.iter().zip(&self.rows) {
            text += &format!("#data {name}({}: symbol).\n", columns.join(": symbol, "));
            let content = format!("{}\n{}", columns.join(","), rows.join("\n"));
            files.push(TableFile::new(&format!("{name}.csv"), content));
        }
        let mut request = Request::new([Source::new("a.lp", text + &self.lines.join("\n"))]);
        request.tables = files;
        request.queries = vec![self.query.clone()];
        request.options.facts = self.facts.clone();
        request.options.semantics = Some(semantics.parse().unwrap());
        request
    }
}

impl fmt::Debug for Policy {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Policy {
            rows, facts, query, ..
        } = self;
        write!(
            out,
            "\n{}\n{rows:?} {facts:?} {query}",
            self.lines.join("\n")
        )
    }
}
