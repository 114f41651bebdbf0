//! What the sources say to people: line numbers, the titles of rules, and the wording of
//! predicates.

use std::collections::HashMap;

use disputa_cert_format::Format;
use disputa_cert_format::internal::{Escaped, Kind, PredicateId, Program, Term, TermId, brief};

use super::document::Cited;
use super::figures::figure;

/// A comment `%! allowed(P,R): {P} may open {R}`.
struct Wording {
    parameters: Vec<String>,
    template: String,
}

/// What a wording is for.
#[derive(PartialEq, Eq, Hash)]
struct Signature {
    name: String,
    arity: usize,
    negated: bool,
}

pub struct Sources {
    /// For each source, where each of its lines starts, and then where it ends.
    starts: Vec<Vec<u32>>,
    wordings: HashMap<Signature, Wording>,
    /// How many are files. The rest are the facts of the request, the rows of a dataset and the like.
    files: usize,
}

impl Sources {
    pub fn new(program: &Program, files: usize) -> Sources {
        let mut starts = Vec::new();
        let mut wordings = HashMap::new();
        for (number, (_, span)) in program.texts.parts.iter().enumerate() {
            let text = program.texts.get(span.clone());
            let breaks = text
                .bytes()
                .zip(span.start + 1..)
                .filter(|&(byte, _)| byte == b'\n')
                .map(|(_, next)| next);
            starts.push(
                [span.start]
                    .into_iter()
                    .chain(breaks)
                    .chain([span.end + 1])
                    .collect(),
            );
            if number < files && text.contains("%!") {
                wordings.extend(
                    text.lines()
                        .filter_map(|line| Wording::parse(line.trim().strip_prefix("%!")?)),
                );
            }
        }
        Sources {
            starts,
            wordings,
            files,
        }
    }

    pub fn is_file(&self, source: usize) -> bool {
        source < self.files
    }

    pub fn line_count(&self, source: usize) -> usize {
        self.starts[source].len() - 1
    }

    /// Lines count from 1.
    pub fn line<'a>(&self, program: &'a Program, source: usize, line: usize) -> &'a str {
        program
            .texts
            .get(self.starts[source][line - 1]..self.starts[source][line] - 1)
    }

    pub fn cite(&self, program: &Program, text: String, at: u32) -> Cited {
        let source = self.starts.partition_point(|starts| starts[0] <= at) - 1;
        let line = self.starts[source]
            .partition_point(|&start| start <= at)
            .min(self.line_count(source));
        let is_first = program
            .texts
            .get(self.starts[source][line - 1]..at)
            .bytes()
            .all(|byte| byte.is_ascii_whitespace());
        let begun = program
            .sections
            .partition_point(|section| section.span.start <= at);
        let table = program.sections[..begun]
            .last()
            .filter(|section| section.span.contains(&at))
            .map(|section| {
                let name = program
                    .terms
                    .name(program.predicate(section.predicate).name);
                format!("From the table {}", brief(Escaped(name), 100))
            });
        let title = (is_first && matches!(program.format, Format::Lp | Format::Theory))
            .then(|| self.title(program, source, line))
            .flatten();
        Cited {
            text,
            source: (source, Escaped(&program.texts.parts[source].0).to_string()),
            line: if self.is_file(source) { line } else { 0 },
            at,
            title: table.or(title),
            working: Vec::new(),
        }
    }

    /// The comment lines just above a rule, or a block comment on the line above it.
    fn title(&self, program: &Program, source: usize, line: usize) -> Option<String> {
        let above = (1..line)
            .rev()
            .map(|line| self.line(program, source, line).trim());
        let block = |line: &'_ str| {
            line.starts_with("/*") && line.ends_with("*/")
                || line.starts_with("%*") && line.ends_with("*%")
        };
        let comments = above
            .take_while(|line| line.starts_with('%') && !line.starts_with("%*") || block(line))
            .take(20);
        let bare = comments
            .filter(|line| !line.starts_with("%!"))
            .map(|line| match block(line) {
                true => line.trim_matches(['/', '*', '%']).trim(),
                false => line.trim_start_matches('%').trim(),
            });
        let mut words: Vec<&str> = bare
            .filter(|line| line.contains(char::is_alphanumeric))
            .collect();
        words.reverse();
        (!words.is_empty()).then(|| {
            brief(
                Escaped(&words.join(" ").replace('\u{ffff}', "\u{fffd}")),
                400,
            )
        })
    }

    /// A literal in the user's words. An argument that is `None` is any term.
    pub fn wording(
        &self,
        program: &Program,
        id: PredicateId,
        arguments: &[Option<TermId>],
    ) -> Option<String> {
        let predicate = program.predicate(id);
        let key = Signature {
            name: program.terms.name(predicate.name).to_owned(),
            arity: predicate.arity,
            negated: predicate.kind == Kind::Negative,
        };
        let wording = self
            .wordings
            .get(&key)
            .filter(|_| matches!(predicate.kind, Kind::Positive | Kind::Negative))?;
        let value = |name: &str| {
            let term = arguments[wording
                .parameters
                .iter()
                .position(|parameter| parameter == name.trim())?];
            Some(match term.map(|term| (term, program.terms.get(term))) {
                None => format!("(any {})", name.trim()),
                Some((_, Term::String(text))) => brief(program.terms.name(text), 400),
                Some((_, Term::Compound(functor, []))) if !functor.negated => {
                    brief(program.terms.name(functor.name), 400)
                }
                Some((term, _)) => brief(figure(term, program), 400),
            })
        };
        // In one pass, so that a brace in a value is never read as a place to fill.
        let mut pieces = wording.template.split('{');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces.take(100) {
            match piece
                .split_once('}')
                .and_then(|(name, rest)| Some((value(name)?, rest)))
            {
                Some((value, rest)) => text.extend([&value, rest]),
                None => text.extend(["{", piece]),
            }
        }
        Some(brief(Escaped(&text), 2000))
    }
}

impl Wording {
    fn parse(comment: &str) -> Option<(Signature, Wording)> {
        let (head, template) = comment.split_once(':')?;
        let negated = head.trim().starts_with('-');
        let head = &head.trim()[usize::from(negated)..];
        let (name, parameters) = match head.split_once('(') {
            Some((name, rest)) => (
                name,
                rest.strip_suffix(')')?
                    .split(',')
                    .map(|name| name.trim().to_owned())
                    .collect(),
            ),
            None => (head, Vec::new()),
        };
        let key = Signature {
            name: name.trim().trim_matches('\'').to_owned(),
            arity: parameters.len(),
            negated,
        };
        Some((
            key,
            Wording {
                parameters,
                template: template.trim().replace('\u{ffff}', "\u{fffd}"),
            },
        ))
    }
}
