//! Plain text, with trees drawn in lines.

use std::fmt::{self, Formatter};

use super::phrases::DEEPEST_INDENT;
use super::subject::Subject;
use crate::explain::document::{Cited, Graph, Node};
use crate::explain::request::View;

pub fn write(out: &mut Formatter, subject: &Subject) -> fmt::Result {
    writeln!(
        out,
        "The certificate is valid.\n{}",
        subject.report.heading()
    )?;
    for section in &subject.document.sections {
        writeln!(
            out,
            "{} {}",
            if section.is_part { "--" } else { "==" },
            section.title
        )?;
        if let Some(words) = &section.words() {
            writeln!(out, "   {words}")?;
        }
        for remark in &section.remarks {
            writeln!(out, "   {remark}")?;
        }
        write_rules(out, "     ", &section.rules)?;
        write_trees(out, subject.nodes(section), subject.request.view)?;
        writeln!(out)?;
    }
    if let Some(graph) = &subject.document.graph {
        write_graph(out, graph)?;
    }
    for note in &subject.document.notes {
        writeln!(out, "{note}")?;
    }
    Ok(())
}

fn write_rules(out: &mut Formatter, indent: &str, rules: &[Cited]) -> fmt::Result {
    for rule in rules {
        if let Some(title) = &rule.title {
            writeln!(out, "{indent}% {title}")?;
        }
        writeln!(out, "{indent}{}  ({})", rule.text, rule.place())?;
        for step in &rule.working {
            writeln!(out, "{indent}    {step}")?;
        }
    }
    Ok(())
}

fn write_trees(out: &mut Formatter, nodes: &[Node], view: View) -> fmt::Result {
    let mut has_sibling = vec![false; nodes.len()];
    let mut later = Vec::new();
    for (place, node) in nodes.iter().enumerate().rev() {
        later.resize(node.depth + 1, false);
        has_sibling[place] = std::mem::replace(&mut later[node.depth], true);
    }
    // For each level above the node in hand, whether its line runs on.
    let mut runs_on: Vec<bool> = Vec::new();
    for (place, node) in nodes.iter().enumerate() {
        runs_on.truncate(node.depth);
        runs_on.push(has_sibling[place]);
        let rails = |levels: &[bool]| {
            levels
                .iter()
                .skip(1)
                .take(DEEPEST_INDENT)
                .map(|&on| if on { "│  " } else { "   " })
                .collect::<String>()
        };
        let fork = if node.depth == 0 {
            "\n"
        } else if has_sibling[place] {
            "├─ "
        } else {
            "└─ "
        };
        let (lead, about) = node.headline(view);
        let depth = if node.depth > DEEPEST_INDENT {
            format!("(depth {}) ", node.depth)
        } else {
            String::new()
        };
        if let Some(see) = node.see {
            writeln!(
                out,
                "{}{fork}{depth}{lead} {about}: {}",
                rails(&runs_on[..node.depth]),
                see.phrase()
            )?;
            continue;
        }
        writeln!(
            out,
            "{}{fork}{depth}[{}] {lead} {about}",
            rails(&runs_on[..node.depth]),
            node.id
        )?;
        let has_children = nodes
            .get(place + 1)
            .is_some_and(|next| next.depth > node.depth);
        let indent = format!(
            "{}{}",
            rails(&runs_on),
            if has_children { "│   " } else { "    " }
        );
        if let Some(words) = &node.words() {
            writeln!(out, "{indent}{words}")?;
        }
        write_rules(out, &indent, node.shown_rules(view))?;
        for remark in &node.remarks {
            writeln!(out, "{indent}{remark}")?;
        }
        if let Some(cut) = &node.cut {
            writeln!(out, "{indent}… {cut}.")?;
        }
    }
    Ok(())
}

fn write_graph(out: &mut Formatter, graph: &Graph) -> fmt::Result {
    let mut edges = graph.edges.iter().peekable();
    for (place, vertex) in graph.vertices.iter().enumerate() {
        writeln!(out, "{}: {}", vertex.name, vertex.labelling())?;
        while let Some(edge) = edges.next_if(|edge| edge.to == place) {
            writeln!(
                out,
                "    {} by {}",
                edge.kind(),
                graph.vertices[edge.from].name
            )?;
        }
    }
    writeln!(out)
}
