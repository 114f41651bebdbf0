//! The first stage: from the text of the sources and the queries to a program.

use disputa_cert_format::Source;
use disputa_cert_format::internal::{self, Program, Settings};

use crate::error::Error;

/// With no `queries`, the program has those that its sources ask with `?-`.
pub fn read(
    sources: &[Source],
    queries: &[String],
    settings: &Settings,
    max_atoms: u64,
) -> Result<Program, Error> {
    let mut texts = Vec::new();
    for source in sources {
        let name = source.name();
        let Some(bytes) = source.bytes() else {
            return Err(Error::Usage(format!("the source {name} is detached")));
        };
        texts.push((name, bytes));
    }
    let mut program = internal::read(&texts, settings, [queries, &[]], max_atoms)?;
    if program.queries.is_empty() {
        program.queries = program.written_queries.clone();
    }
    Ok(program)
}
