//! A JSON array of objects, and JSON Lines. A number keeps its digits, and never becomes a float.

use std::borrow::Cow;
use std::fmt;

use disputa_cert_format::internal::{Field, brief, narrow};
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::header::{folded, trimmed};
use super::records::{Cell, Fault, MAX_ROW, Mark, Records, Visit, too_long};

pub struct Json<'a> {
    fields: &'a [Field],
    paths: Vec<String>,
    /// Each with its number.
    rows: Vec<(Mark, &'a RawValue)>,
    is_seen: Vec<bool>,
}

/// The members of an object, with folded keys. A map would lose one of two with the same key.
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Members(Vec::new()))
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Members<'a>;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry::<String, _>()? {
            self.0.push((folded(&key), value));
        }
        Ok(self)
    }
}

impl<'a> Members<'a> {
    /// Adds each value that a path with dots leads to. A key may have dots too.
    fn find(&self, path: &str, found: &mut Vec<&'a RawValue>) {
        for &(ref key, value) in &self.0 {
            match path.strip_prefix(key.as_str()) {
                Some("") => found.push(value),
                Some(rest) if rest.starts_with('.') => {
                    if let Ok(inner) = serde_json::from_str::<Members>(value.get()) {
                        inner.find(&rest[1..], found);
                    }
                }
                _ => {}
            }
        }
    }
}

fn not_json(error: serde_json::Error) -> Fault {
    Fault::new(
        format!("it is not JSON: {}", brief(error, 200)),
        "give an array of objects, or an object on each line",
    )
}

/// The content of a string, and the text of any other value.
fn text(value: &RawValue) -> Result<Cow<'_, str>, Fault> {
    match value.get().starts_with('"') {
        true => serde_json::from_str(value.get())
            .map(Cow::Owned)
            .map_err(not_json),
        false => Ok(value.get().into()),
    }
}

fn cell<'a>(value: &RawValue, text: &'a str) -> Cell<'a> {
    match value.get().as_bytes()[0] {
        b'n' => Cell::Text(""),
        b'"' | b't' | b'f' => Cell::Text(trimmed(text)),
        b'[' | b'{' => Cell::Faulty(
            text,
            "is not one value",
            "name a part of an object by a path with dots, and give a list a table of its own",
        ),
        _ => Cell::Number(text),
    }
}

impl<'a> Json<'a> {
    pub fn open(text: &'a str, fields: &'a [Field]) -> Result<Self, Fault> {
        let rows = match text.trim_start().as_bytes() {
            [] => {
                return Err(Fault::new(
                    "it is empty",
                    "write [] for a table with no rows",
                ));
            }
            [b'[', ..] => {
                let rows: Vec<&RawValue> = serde_json::from_str(text).map_err(not_json)?;
                (1..).map(Mark).zip(rows).collect()
            }
            _ => lines(text)?,
        };
        Ok(Json {
            fields,
            paths: fields.iter().map(|field| folded(&field.name)).collect(),
            rows,
            is_seen: vec![false; fields.len()],
        })
    }

    fn visit_row(&mut self, mark: Mark, row: &RawValue, visit: &mut Visit) -> Result<(), Fault> {
        if row.get().len() > MAX_ROW {
            return Err(too_long());
        }
        let members: Members = serde_json::from_str(row.get()).map_err(|_| {
            Fault::new(
                "is not an object",
                "write each row as {\"column\": value, …}",
            )
            .of_cell(row.get())
        })?;
        let mut values = Vec::new();
        for (number, field) in self.fields.iter().enumerate() {
            let mut found = Vec::new();
            members.find(&self.paths[number], &mut found);
            self.is_seen[number] |= !found.is_empty();
            let fault = match found[..] {
                [] if field.is_optional => Ok(RawValue::NULL),
                [value] => Ok(value),
                [] => {
                    let keys: Vec<&str> = members.0.iter().map(|(key, _)| key.as_str()).collect();
                    let problem = format!(
                        "the row has no such key, but only `{}`",
                        brief(keys.join(" | "), 300)
                    );
                    Err(Fault::new(
                        problem,
                        "name it in #data as the rows do, or write ? after its type",
                    ))
                }
                _ => Err(Fault::new("the row has this key twice", "keep one")),
            };
            let value = fault.and_then(|value| Ok((value, text(value)?)));
            values.push(value.map_err(|fault| fault.in_column(&field.name))?);
        }
        let cells = values.iter().map(|(value, text)| cell(value, text));
        visit(mark, &Vec::from_iter(cells))
    }
}

/// Each value, with the line on which it starts.
fn lines(text: &str) -> Result<Vec<(Mark, &RawValue)>, Fault> {
    let mut rows = Vec::new();
    let (mut line, mut counted) = (1, 0);
    for row in serde_json::Deserializer::from_str(text).into_iter::<&RawValue>() {
        let row = row.map_err(not_json)?;
        let start = row.get().as_ptr().addr() - text.as_ptr().addr();
        line += text[counted..start].matches('\n').count();
        counted = start;
        rows.push((Mark(narrow(line)), row));
    }
    Ok(rows)
}

impl Records for Json<'_> {
    fn each(&mut self, visit: &mut Visit) -> Result<(), Fault> {
        for number in 0..self.rows.len() {
            let (mark, row) = self.rows[number];
            self.visit_row(mark, row, visit)
                .map_err(|fault| fault.at(mark))?;
        }
        Ok(())
    }

    fn unseen(&self) -> Vec<usize> {
        let columns = 0..self.fields.len();
        columns
            .filter(|&own| !self.is_seen[own] && !self.rows.is_empty())
            .collect()
    }
}
