//! One page that needs nothing else. It has no script, and its policy forbids any script or
//! request.

use std::fmt::{self, Formatter};

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{Escaped, brief, hex, sha256};

use super::markup::Markup;
use super::phrases::{DEEPEST_INDENT, Mark, mark};
use super::subject::Subject;
use super::{commands, listing, svg};
use crate::explain::document::{Cited, Graph, Node, Section};
use crate::explain::request::View;

/// Deeper steps start folded.
const OPEN_DEPTH: usize = 4;

const HEAD: &str = r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">"#;

pub fn write(out: &mut Formatter, subject: &Subject) -> fmt::Result {
    if subject.request.is_fragment {
        writeln!(out, "<h2>Reasons</h2>")?;
        write_summary(out, subject)?;
        return write_reasons(out, subject);
    }
    let names: Vec<&str> = subject
        .report
        .statement
        .sources
        .iter()
        .map(|source| source.name())
        .collect();
    let title = brief(
        format_args!("Verdicts on {}", Escaped(&names.join(", "))),
        200,
    );
    writeln!(
        out,
        "{HEAD}\n<title>{}</title>\n<style>\n{}</style>\n</head>\n<body>",
        Markup(&title),
        include_str!("page.css")
    )?;
    writeln!(
        out,
        r#"<header><p class="kicker">Disputa · checked certificate</p><h1>{}</h1></header>"#,
        Markup(&title)
    )?;
    writeln!(out, "<main>")?;
    write_summary(out, subject)?;
    write_identity(out, subject)?;
    writeln!(out, "<h2>Reasons</h2>")?;
    write_reasons(out, subject)?;
    writeln!(
        out,
        "</main>\n<footer>The certificate shows that these verdicts follow from these sources. It does not show that the sources are right.</footer>\n</body>\n</html>"
    )
}

/// And then the sources.
fn write_reasons(out: &mut Formatter, subject: &Subject) -> fmt::Result {
    writeln!(
        out,
        r#"<p class="guide">{}</p>"#,
        guide(subject.request.view)
    )?;
    if let Some(graph) = &subject.document.graph {
        write_graph(out, graph)?;
    }
    for (number, section) in subject.document.sections.iter().enumerate() {
        write_section(out, number, section, subject)?;
    }
    writeln!(out, "<h2>Sources</h2>")?;
    let mut sources = 0..subject.report.statement.sources.len();
    sources.try_for_each(|source| listing::write(out, source, subject))
}

fn guide(view: View) -> &'static str {
    match view {
        View::Dialogue => {
            "The <b>proponent</b> gives an argument: some rules and facts. The <b>opponent</b> raises each objection that the rules allow, \
             and the proponent answers it. To <b>undercut</b> an argument is to show an exception that it assumed away; to <b>rebut</b> it is \
             to show the opposite of its conclusion. Where something does not hold, each rule that could have given it is shown with what it lacks."
        }
        View::AttackTree => {
            "Each step is an argument: its assumptions, then ⊢, then its conclusion. Under an argument that stands (+) are all its attackers. \
             Under one that falls (−) is the attack that it falls to."
        }
        View::Literals => {
            "Each step is a statement that holds (+) or fails (−), with the statements that support it or are in conflict with it."
        }
        View::Graph => {
            "An arrow runs from a statement to one that it attacks or supports. IN is accepted, OUT is rejected, and UNDEC is undecided."
        }
    }
}

fn badge(verdict: Verdict) -> String {
    let Mark { symbol, class } = mark(verdict);
    format!(
        r#"<span class="badge {class}"><span aria-hidden="true">{symbol}</span> {verdict}</span>"#
    )
}

fn in_words(words: Option<String>) -> String {
    words
        .map(|words| format!(r#"<span class="words">{}</span>"#, Markup(&words)))
        .unwrap_or_default()
}

fn write_summary(out: &mut Formatter, subject: &Subject) -> fmt::Result {
    writeln!(out, r#"<ul class="verdicts">"#)?;
    for (number, section) in subject
        .document
        .sections
        .iter()
        .enumerate()
        .filter(|(_, section)| !section.is_part)
    {
        let wording = in_words(section.words());
        let badge = section.verdict.map_or("<span></span>".into(), badge);
        writeln!(
            out,
            r##"<li>{badge}<span>{wording}<a href="#s{number}">{}</a></span></li>"##,
            Markup(&section.title)
        )?;
    }
    writeln!(out, "</ul>")?;
    for note in &subject.document.notes {
        writeln!(out, r#"<p class="note">{}</p>"#, Markup(note))?;
    }
    Ok(())
}

fn write_identity(out: &mut Formatter, subject: &Subject) -> fmt::Result {
    let statement = &subject.report.statement;
    let semantics = &statement.settings.semantics;
    let meaning = subject.meaning();
    writeln!(
        out,
        "<dl>\n<dt>Semantics</dt><dd><b>{semantics}</b>. {}</dd>",
        Markup(&meaning)
    )?;
    let hashed = |name: &str, hash: String| {
        format!(
            r#"{}<code class="hash">SHA-256 {hash}</code>"#,
            Markup(&Escaped(name).to_string())
        )
    };
    for source in &statement.sources {
        writeln!(
            out,
            "<dt>Source</dt><dd>{}</dd>",
            hashed(source.name(), source.sha256())
        )?;
    }
    if let Some(root) = statement.root() {
        writeln!(
            out,
            r#"<dt>Dataset</dt><dd>The rows below are from the dataset with this root, and none of its other rows changes a verdict.<code class="hash">{root}</code></dd>"#
        )?;
    }
    for fact in &statement.settings.facts {
        writeln!(
            out,
            "<dt>Given</dt><dd><code>{}</code></dd>",
            Markup(&Escaped(fact).to_string())
        )?;
    }
    writeln!(
        out,
        "<dt>Certificate</dt><dd>{}</dd>",
        hashed(
            &subject.request.name,
            hex(&sha256(&subject.certificate.to_bytes()))
        )
    )?;
    if subject.request.is_unsaved {
        writeln!(
            out,
            "<dt>To write it</dt><dd><code class=\"command\">{}</code></dd>",
            Markup(&commands::prove(subject))
        )?;
    }
    writeln!(
        out,
        "<dt>To check it</dt><dd><code class=\"command\">{}</code></dd>\n</dl>",
        Markup(&commands::check(subject))
    )
}

fn write_section(
    out: &mut Formatter,
    number: usize,
    section: &Section,
    subject: &Subject,
) -> fmt::Result {
    let level = if section.is_part { 4 } else { 3 };
    let badge = section.verdict.map(badge).unwrap_or_default();
    writeln!(
        out,
        r#"<section id="s{number}"><h{level}>{badge} {}</h{level}>"#,
        Markup(&section.title)
    )?;
    for remark in &section.remarks {
        writeln!(out, "<p>{}</p>", Markup(remark))?;
    }
    write_rules(out, &section.rules)?;
    let nodes = subject.nodes(section);
    let mut open = 0;
    for node in nodes {
        // Browsers nest only so deep.
        let depth = node.depth.min(DEEPEST_INDENT);
        for _ in depth..open {
            out.write_str("</div></details>")?;
        }
        open = depth + usize::from(write_node(out, node, subject.request.view, nodes.len())?);
    }
    for _ in 0..open {
        out.write_str("</div></details>")?;
    }
    writeln!(out, "</section>")
}

/// Returns whether it left an element open for its children.
fn write_node(
    out: &mut Formatter,
    node: &Node,
    view: View,
    total: usize,
) -> Result<bool, fmt::Error> {
    let Mark { symbol, class } = node.mark();
    let (lead, about) = node.headline(view);
    let depth = if node.depth > DEEPEST_INDENT {
        format!("(depth {}) ", node.depth)
    } else {
        String::new()
    };
    let line = format!(
        r#"<span class="mark" aria-hidden="true">{symbol}</span> {depth}{} <code>{}</code>"#,
        Markup(&lead),
        Markup(&about)
    );
    if let Some(see) = node.see {
        let arrow = if see.is_loop { "↺" } else { "↑" };
        return writeln!(
            out,
            r##"<p class="step {class}">{line} <a href="#n{}">{arrow} {}</a></p>"##,
            see.id,
            see.phrase()
        )
        .map(|()| false);
    }
    let open = if node.depth < OPEN_DEPTH || total <= 12 {
        " open"
    } else {
        ""
    };
    let wording = in_words(node.words());
    write!(
        out,
        r#"<details class="step {class}"{open}><summary id="n{0}"><span class="id">[{0}]</span> {line}{wording}</summary><div>"#,
        node.id
    )?;
    write_rules(out, node.shown_rules(view))?;
    for remark in &node.remarks {
        writeln!(out, "<p>{}</p>", Markup(remark))?;
    }
    if let Some(cut) = &node.cut {
        writeln!(out, r#"<p class="note">… {}.</p>"#, Markup(cut))?;
    }
    Ok(true)
}

fn write_rules(out: &mut Formatter, rules: &[Cited]) -> fmt::Result {
    if rules.is_empty() {
        return Ok(());
    }
    out.write_str(r#"<ul class="rules">"#)?;
    for rule in rules {
        let title = rule
            .title
            .as_ref()
            .map(|title| format!(r#"<span class="title">{}</span>"#, Markup(title)))
            .unwrap_or_default();
        let place = match (rule.source.0, rule.line) {
            (_, 0) => Markup(&rule.place()).to_string(),
            (source, line) => format!(
                r##"<a href="#f{source}-{line}">{}</a>"##,
                Markup(&rule.place())
            ),
        };
        let step = |step: &String| format!(r#"<span class="working">{}</span>"#, Markup(step));
        writeln!(
            out,
            "<li>{title}<code>{}</code> {place}{}</li>",
            Markup(&rule.text),
            String::from_iter(rule.working.iter().map(step))
        )?;
    }
    out.write_str("</ul>")
}

fn write_graph(out: &mut Formatter, graph: &Graph) -> fmt::Result {
    writeln!(
        out,
        r#"<div class="figure" tabindex="0" role="group" aria-label="The attack graph">"#
    )?;
    svg::write_graph(out, graph)?;
    writeln!(
        out,
        "</div>\n<details class=\"step\"><summary>The graph as a table</summary><table><tr><th>Statement</th><th>Label</th><th>Bearing on it</th></tr>"
    )?;
    for (place, vertex) in graph.vertices.iter().enumerate() {
        let edges = graph
            .edges
            .iter()
            .filter(|edge| edge.to == place)
            .map(|edge| format!("{} by {}", edge.kind(), graph.vertices[edge.from].name));
        let edges = edges.collect::<Vec<_>>().join("; ");
        writeln!(
            out,
            "<tr><td><code>{}</code></td><td>{}</td><td>{}</td></tr>",
            Markup(&vertex.name),
            Markup(&vertex.labelling()),
            Markup(&edges)
        )?;
    }
    writeln!(out, "</table></details>")
}
