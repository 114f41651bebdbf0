//! The first stage: from the text of the sources and the queries to a program.

mod calls;

use disputa_cert_format::internal::{
    self, Builtin, Class, Problem, Program, Settings, TextTest, Token, brief,
};
use disputa_cert_format::{InputError, Options, Source};

use crate::error::Error;
use crate::warnings::nearest;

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
        let reader = Reader {
            texts: &texts,
            settings: &settings,
            max_atoms,
        };
        Ok((reader.read(queries).map_err(with_nearest)?, settings))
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

struct Reader<'a> {
    texts: &'a [(&'a str, &'a [u8])],
    settings: &'a Settings,
    max_atoms: u64,
}

impl Reader<'_> {
    fn read(&self, queries: &[String]) -> Result<Program, InputError> {
        let mut queries = queries.to_vec();
        for query in queries
            .iter_mut()
            .filter(|_| self.settings.format.is_program())
        {
            while let Some(call) = calls::first(query) {
                let value = self.value(&query[call.clone()])?;
                query.replace_range(call, &value);
            }
        }
        let read =
            |queries| internal::read(self.texts, self.settings, [queries, &[]], self.max_atoms);
        let program = read(&queries)?;
        // The statement has `7` for `7.0` or `0x7`, and may then need an earlier format.
        let stated: Vec<String> = program
            .queries
            .iter()
            .map(|own| program.query_source(own))
            .collect();
        match program.is_extended && has_newer_spelling(&queries) && !has_newer_spelling(&stated) {
            true => read(&stated),
            false => Ok(program),
        }
    }

    /// It is read as a rule beside the sources, since it may use their constants.
    fn value(&self, call: &str) -> Result<String, InputError> {
        let rule = format!("value({call}).");
        let texts = [self.texts, &[("-q", rule.as_bytes())]].concat();
        let mut program = internal::read(&texts, self.settings, [&[], &[]], self.max_atoms)?;
        let is_one = program
            .rules
            .iter()
            .filter(|own| own.at >= program.texts.parts[self.texts.len()].1.start)
            .count()
            == 1;
        calls::value(&mut program)
            .filter(|_| is_one)
            .ok_or_else(|| {
                let message = format!("`{}` in the query has no one value", brief(call, 100));
                Problem::Invalid(message, "check its arguments, or write the value").into()
            })
    }
}

/// Whether some query has a token that certificate format 1 lacks.
fn has_newer_spelling(queries: &[String]) -> bool {
    let is_newer = |token: Token| match token.class {
        Class::Number => !token.text.bytes().all(|byte| byte.is_ascii_digit()),
        class => class == Class::Name && token.text.starts_with('_'),
    };
    queries
        .iter()
        .any(|query| calls::tokens(query).any(is_newer))
}

fn with_nearest(mut error: InputError) -> InputError {
    let Problem::UnknownFunction(name) = &error.problem else {
        return error;
    };
    let functions = Builtin::ALL.map(Builtin::signature);
    let signatures = functions
        .into_iter()
        .chain(TextTest::ALL.map(TextTest::signature));
    let likeness = |own: &&str| (strsim::jaro_winkler(name, own) * 1000.0) as u32;
    let names = signatures.map(|(own, _)| own);
    let meant = nearest(name, names.clone().map(|own| (own, own))).or(names.max_by_key(likeness));
    let message = format!(
        "{}: the nearest is @{}",
        error.message(),
        meant.unwrap_or_default()
    );
    error.problem = Problem::Invalid(message, error.remedy());
    error
}
