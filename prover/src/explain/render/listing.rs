//! A source on a page. Other people's facts can share its lines, so by default it has only the
//! statements that the page cites.

use std::collections::BTreeMap;
use std::fmt::{self, Formatter};

use disputa_cert_format::internal::{Escaped, Program, brief};

use super::markup::Markup;
use super::subject::Subject;
use crate::explain::document::Cited;
use crate::read::tokens;

/// A rule as it is written, on one line. A fact is as it is cited, since a pool holds several.
fn written(rule: &Cited, program: &Program) -> String {
    let (_, source) = &program.texts.parts[rule.source.0];
    let (mut text, mut end, mut has_body) = (String::new(), 0, false);
    for token in tokens(program.texts.get(rule.at..source.end)) {
        text.extend((token.at > end).then_some(' '));
        text.push_str(token.text);
        end = token.span().end;
        has_body |= matches!(token.text, ":-" | ":~" | ":" | "{");
        if token.text == "." {
            break;
        }
    }
    match has_body && program.format.is_program() {
        true => Escaped(&text).to_string(),
        false => rule.text.clone(),
    }
}

pub fn write(out: &mut Formatter, source: usize, subject: &Subject) -> fmt::Result {
    let (document, program) = (subject.document, &subject.report.program);
    let rules = document.nodes.iter().flat_map(|node| &node.rules);
    let rules = rules.chain(document.sections.iter().flat_map(|section| &section.rules));
    let mut cited: BTreeMap<usize, Vec<String>> = BTreeMap::new();
    for rule in rules.filter(|rule| rule.source.0 == source) {
        let (texts, text) = (cited.entry(rule.line).or_default(), written(rule, program));
        texts.extend((!texts.contains(&text)).then_some(text));
    }

    let name = Escaped(subject.report.statement.sources[source].name()).to_string();
    writeln!(out, "<section><h3>{}</h3>", Markup(&name))?;
    let lines: Vec<(usize, String)> = if subject.request.whole_sources {
        let text = |line| {
            subject
                .sources
                .line(program, source, line)
                .replace('\t', "    ")
                .replace('\u{ffff}', "\u{fffd}")
        };
        let lines = 1..=subject.sources.line_count(source);
        lines
            .map(|line| (line, Escaped(&text(line)).to_string()))
            .collect()
    } else {
        writeln!(
            out,
            r#"<p class="note">Only what the reasons cite is shown.</p>"#
        )?;
        cited
            .iter()
            .map(|(&line, texts)| (line, texts.join(" ")))
            .collect()
    };
    writeln!(out, r#"<ol class="source">"#)?;
    for (line, text) in lines {
        let is_marked = subject.request.whole_sources && cited.contains_key(&line);
        let class = if is_marked { r#" class="cited""# } else { "" };
        writeln!(
            out,
            r#"<li id="f{source}-{line}" value="{line}"{class}><code>{}</code></li>"#,
            Markup(&brief(text, 1000))
        )?;
    }
    writeln!(out, "</ol></section>")
}
