//! The lines that `disputa decide` reads.

use std::io::{self, BufRead, Read};

use disputa::Question;
use disputa_cert_format::internal::{Json, brief};
use serde::Deserialize;
use serde_json::value::RawValue;

/// No request may be longer, in bytes.
const LONGEST: u64 = 1 << 20;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Line {
    #[serde(default, rename = "id")]
    _id: serde::de::IgnoredAny,
    query: Option<String>,
    queries: Option<Vec<String>>,
    facts: Option<Vec<String>>,
}

/// Read apart, so that a line that is wrong in another way still gets its id back.
#[derive(Deserialize)]
struct Identified<'a> {
    #[serde(borrow)]
    id: &'a RawValue,
}

pub struct Request {
    /// As JSON, on one line.
    pub id: String,
    pub question: Result<Question, String>,
}

/// A number keeps its digits. Anything else is written afresh, so that nothing in it can end a line.
fn id(line: &[u8]) -> Option<String> {
    let text = serde_json::from_slice::<Identified>(line).ok()?.id.get();
    if !text.starts_with(['"', '[', '{']) {
        return Some(text.into());
    }
    Some(match serde_json::from_str(text).ok()? {
        serde_json::Value::String(text) => Json(text).to_string(),
        other => other.to_string().chars().map(escaped).collect(),
    })
}

/// Outside its strings, JSON that was written afresh has only ASCII.
fn escaped(character: char) -> String {
    match character {
        ' '..='~' => character.into(),
        _ => character
            .encode_utf16(&mut [0; 2])
            .iter()
            .map(|unit| format!("\\u{unit:04x}"))
            .collect(),
    }
}

fn question(line: &[u8]) -> Result<Question, String> {
    const FORM: &str = r#"write {"id": …, "query": "…", "facts": ["…"]} on one line"#;
    if !line.trim_ascii_start().starts_with(b"{") {
        return Err(format!("the line is no JSON object; {FORM}"));
    }
    let line: Line =
        serde_json::from_slice(line).map_err(|error| format!("{}; {FORM}", brief(error, 300)))?;
    let queries: Vec<String> = line
        .query
        .into_iter()
        .chain(line.queries.unwrap_or_default())
        .collect();
    let mut question = Question::new(
        queries
            .first()
            .ok_or_else(|| format!("it has no query; {FORM}"))?,
    );
    question.queries = queries;
    question.facts = line.facts.unwrap_or_default();
    Ok(question)
}

/// `None` at the end of the input.
pub fn next(input: &mut impl BufRead) -> io::Result<Option<Request>> {
    let mut line = Vec::new();
    if input.take(LONGEST + 1).read_until(b'\n', &mut line)? == 0 {
        return Ok(None);
    }
    if line.len() as u64 > LONGEST && !line.ends_with(b"\n") {
        input.skip_until(b'\n')?;
        return Ok(Some(Request {
            id: "null".into(),
            question: Err("the line passes the limit of 1 MiB".into()),
        }));
    }
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&line);
    Ok(Some(Request {
        id: id(line).unwrap_or_else(|| "null".into()),
        question: question(line),
    }))
}
