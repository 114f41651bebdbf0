//! Graphviz's DOT. An arrow runs from what attacks or supports to what it bears on.

use std::fmt::{self, Formatter};

use super::phrases::mark;
use super::subject::Subject;
use crate::explain::document::{Graph, Node};
use crate::explain::request::View;

/// Lines of text as a label. Graphviz reads backslashes and entities even in a quoted string, which
/// has a limited size.
fn label(lines: impl IntoIterator<Item = String>) -> String {
    let escape = |line: String| {
        line.replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    };
    let lines: Vec<String> = lines
        .into_iter()
        .map(|line| format!("\"{}\\l\"", escape(line)))
        .collect();
    lines.join(" + ")
}

fn look(class: &str) -> &'static str {
    match class {
        "holds" => r##"style="rounded,filled", fillcolor="#e6f4ea", color="#1a6b34""##,
        "fails" => r##"style="filled", fillcolor="#fdecea", color="#a32a1e""##,
        "both" => r##"style="filled", peripheries=2, fillcolor="#f3e8fd", color="#6b2fa0""##,
        _ => r##"style="dashed,filled", fillcolor="#fff6dd", color="#7a5a00""##,
    }
}

fn arrow(kind: Option<&str>) -> String {
    format!(
        "label=\"{}\"{}",
        kind.unwrap_or(""),
        if kind == Some("support") {
            ", style=dashed"
        } else {
            ""
        }
    )
}

pub fn write(out: &mut Formatter, subject: &Subject) -> fmt::Result {
    writeln!(
        out,
        "digraph explanation {{\n  graph [fontname=Helvetica, labeljust=l];\n  node [shape=box, fontname=Helvetica];"
    )?;
    writeln!(out, "  edge [fontname=Helvetica, fontsize=10];")?;
    let document = subject.document;
    let view = subject.request.view;
    for (number, section) in document
        .sections
        .iter()
        .enumerate()
        .filter(|_| document.graph.is_none())
    {
        let rules = section
            .rules
            .iter()
            .map(|rule| format!("{}  ({})", rule.text, rule.place()));
        let lines = [section.title.clone()]
            .into_iter()
            .chain(section.words())
            .chain(section.remarks.clone())
            .chain(rules);
        writeln!(out, "  s{number} [shape=note, label={}];", label(lines))?;
        let mut path = vec![format!("s{number}")];
        for node in subject.nodes(section) {
            path.truncate(node.depth + 1);
            let own = format!("n{}", node.see.map_or(node.id, |see| see.id));
            if node.see.is_none() {
                writeln!(
                    out,
                    "  {own} [label={}, {}];",
                    label(lines_of(node, view)),
                    look(node.mark().class)
                )?;
            }
            let loops = if node.see.is_some_and(|see| see.is_loop) {
                ", constraint=false"
            } else {
                ""
            };
            writeln!(
                out,
                "  {} -> {own} [dir=back, {}{loops}];",
                path[node.depth],
                arrow(node.link_name())
            )?;
            path.push(own);
        }
    }
    if let Some(graph) = &document.graph {
        write_graph(out, graph)?;
    }
    if !document.notes.is_empty() {
        writeln!(out, "  label={};", label(document.notes.clone()))?;
    }
    writeln!(out, "}}")
}

fn lines_of(node: &Node, view: View) -> Vec<String> {
    let (lead, about) = node.headline(view);
    let rules = node.shown_rules(view).iter().flat_map(|rule| {
        rule.title
            .iter()
            .map(|title| format!("% {title}"))
            .chain([format!("{}  ({})", rule.text, rule.place())])
            .chain(rule.working.clone())
    });

    [format!("[{}] {lead} {about}", node.id)]
        .into_iter()
        .chain(node.words())
        .chain(rules)
        .chain(node.remarks.clone())
        .chain(node.cut.clone())
        .collect()
}

fn write_graph(out: &mut Formatter, graph: &Graph) -> fmt::Result {
    for (number, vertex) in graph.vertices.iter().enumerate() {
        let lines = [vertex.name.clone()]
            .into_iter()
            .chain(vertex.words())
            .chain([vertex.labelling()]);
        writeln!(
            out,
            "  v{number} [label={}, {}];",
            label(lines),
            look(mark(vertex.verdict).class)
        )?;
    }
    for edge in &graph.edges {
        writeln!(
            out,
            "  v{} -> v{} [{}];",
            edge.from,
            edge.to,
            arrow(Some(edge.kind()))
        )?;
    }
    Ok(())
}
