//! Holds a workbook to its limits before it is opened.

use std::io::{self, Cursor, Read};

use zip::ZipArchive;

use super::records::Fault;

/// The most that the parts of a workbook may inflate to.
const MAX_INFLATED: u64 = 1 << 30;

pub fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::new(
        format!("it is no xlsx workbook, or a damaged one: {error}"),
        "save it again as xlsx with no password, or as CSV",
    )
}

pub fn check(bytes: &[u8]) -> Result<(), Fault> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut total = 0u64;
    for number in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(number).map_err(damaged)?.size());
    }
    if total > MAX_INFLATED {
        let problem = "the workbook inflates past the limit of 1 GiB";
        return Err(Fault::new(problem, "save the sheet as CSV"));
    }
    // A part need not stop at the size that it states.
    for number in 0..archive.len() {
        let part = archive.by_index(number).map_err(damaged)?;
        let stated = part.size();
        let mut part = part.take(stated + 1);
        let mut opening = Vec::new();
        (&mut part)
            .take(1 << 16)
            .read_to_end(&mut opening)
            .map_err(damaged)?;
        let rest = io::copy(&mut part, &mut io::sink()).map_err(damaged)?;
        if opening.len() as u64 + rest > stated || stated_strings(&opening) > stated {
            return Err(damaged("a part does not have the size that it states"));
        }
    }
    Ok(())
}

/// How many shared strings a part says that it has. `calamine` takes memory for them on its word.
fn stated_strings(opening: &[u8]) -> u64 {
    let text = String::from_utf8_lossy(opening);
    let count = |after: &str| {
        let digits = after.trim_start_matches(|own: char| !own.is_ascii_digit() && own != '>');
        digits
            .split(|own: char| !own.is_ascii_digit())
            .next()?
            .parse()
            .ok()
    };
    let tag = text.split('<').find(|tag| {
        tag.split_whitespace()
            .next()
            .is_some_and(|name| name.ends_with("sst"))
    });
    tag.and_then(|tag| count(tag.split_once("uniqueCount")?.1))
        .unwrap_or(0)
}
