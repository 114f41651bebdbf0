//! The first stage: from the text of the sources and the queries to a program.

mod calls;

use disputa_cert_format::internal::{
    self, Builtin, Class, Problem, Program, Settings, TextTest, Token, brief,
};
use disputa_cert_format::{InputError, Options, Source};

pub use self::calls::tokens;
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
    let read = |mut settings: Settings| -> Result<_, InputError> {
        let reader = Reader {
            texts: &texts,
            max_atoms,
        };
        let program = reader.read(queries, &mut settings).map_err(with_nearest)?;
        Ok((program, settings))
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
    max_atoms: u64,
}

impl Reader<'_> {
    /// Leaves the facts in the settings as the statement is to have them.
    fn read(&self, queries: &[String], settings: &mut Settings) -> Result<Program, InputError> {
        let mut queries = queries.to_vec();
        let mut facts = std::mem::take(&mut settings.facts);
        let literals = queries.iter_mut().chain(&mut facts);
        for literal in literals.filter(|_| settings.format.is_program()) {
            while let Some(call) = calls::first(literal) {
                let value = self.value(&literal[call.clone()], settings)?;
                literal.replace_range(call, &value);
            }
        }
        let read = |queries, settings: &Settings| {
            internal::read(self.texts, settings, [queries, &[], &[]], self.max_atoms)
        };
        settings.facts = facts;
        let program = read(&queries, settings)?;

        // The statement has `7` for `7.0` or `0x7`, which can change its numbers and its format.
        let stated = Vec::from_iter(program.queries.iter().map(|own| program.query_source(own)));
        let facts = program
            .given
            .iter()
            .map(|&own| program.literal(own).to_string());
        let facts = std::mem::replace(&mut settings.facts, facts.collect());
        let is_plainer =
            |written, stated| has_newer_spelling(written) && !has_newer_spelling(stated);
        match program.is_extended
            && (is_plainer(&queries, &stated) || is_plainer(&facts, &settings.facts))
        {
            true => read(&stated, settings),
            false => Ok(program),
        }
    }

    /// It is read as a rule beside the sources, since it may use their constants.
    fn value(&self, call: &str, settings: &Settings) -> Result<String, InputError> {
        let rule = format!("'#value'({call}).");
        let texts = [self.texts, &[("-q", rule.as_bytes())]].concat();
        let mut program = internal::read(&texts, settings, [&[], &[], &[]], self.max_atoms)?;
        let is_one = program
            .rules
            .iter()
            .filter(|own| own.at >= program.texts.parts[self.texts.len()].1.start)
            .count()
            == 1;
        calls::value(&mut program)
            .filter(|_| is_one)
            .ok_or_else(|| {
                let message = format!("`{}` has no one value", brief(call, 100));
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
