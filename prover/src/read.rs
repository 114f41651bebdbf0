//! The first stage: from the text of the sources and the queries to a program.

use disputa_cert_format::internal::{self, Problem, Program, Settings};
use disputa_cert_format::{InputError, Options, Source};

use crate::error::Error;

/// Also fills in the options. With no `queries`, the program has those that its sources ask with
/// `?-`.
pub fn read(
    sources: &[Source],
    queries: &[String],
    options: &Options,
    max_atoms: u64,
) -> Result<(Program, Settings), Error> {
    let mut texts = Vec::new();
    for source in sources {
        let name = source.name();
        let Some(bytes) = source.bytes() else {
            return Err(Error::Usage(format!("the source {name} is detached")));
        };
        texts.push((name, bytes));
    }
    let read = |settings: Settings| -> Result<_, InputError> {
        Ok((
            internal::read(&texts, &settings, [queries, &[]], max_atoms)?,
            settings,
        ))
    };
    let settings = options.settle(sources);
    let may_be_stable = options.semantics.is_none() && settings.format.is_program();
    let stable = Settings {
        semantics: "stable".parse().expect("a known name"),
        ..settings.clone()
    };
    // Only the text says whether it needs `stable`, which is then the default.
    let (mut program, settings) = match read(settings) {
        Err(error) if may_be_stable && matches!(error.problem, Problem::NeedsStable(..)) => {
            read(stable)?
        }
        Err(error) if may_be_stable && options.credulous => Some(read(stable)?)
            .filter(|(program, _)| program.needs_stable)
            .ok_or(error)?,
        other => other?,
    };
    if program.queries.is_empty() {
        program.queries = program.written_queries.clone();
    }
    Ok((program, settings))
}
