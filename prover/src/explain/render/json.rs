//! One line of JSON.

use std::fmt::{self, Display, Formatter};

use disputa_cert_format::internal::{Json, joined};

use super::subject::Subject;
use crate::explain::document::{Cited, Graph, Link, Node, Role};
use crate::explain::request::View;

fn strings<'a>(texts: impl Iterator<Item = &'a String> + Clone) -> String {
    format!("[{}]", joined(texts.map(Json), ","))
}

fn optional(out: &mut Formatter, key: &str, value: Option<impl Display>) -> fmt::Result {
    value.map_or(Ok(()), |value| write!(out, r#","{key}":{}"#, Json(value)))
}

pub fn write(out: &mut Formatter, subject: &Subject) -> fmt::Result {
    let document = subject.document;
    let view = subject.request.view;
    write!(
        out,
        r#"{{"semantics":{},"sections":["#,
        Json(&subject.report.statement.settings.semantics)
    )?;
    for (number, section) in document.sections.iter().enumerate() {
        write!(
            out,
            r#"{}{{"title":{}"#,
            if number > 0 { "," } else { "" },
            Json(&section.title)
        )?;
        optional(out, "verdict", section.verdict)?;
        optional(out, "wording", section.wording.as_ref())?;
        write_rules(out, &section.rules)?;
        let roots = subject
            .nodes(section)
            .iter()
            .filter(|node| node.depth == 0)
            .map(|node| node.see.map_or(node.id, |see| see.id));
        write!(
            out,
            r#","remarks":{},"roots":[{}]}}"#,
            strings(section.remarks.iter()),
            joined(roots, ",")
        )?;
    }
    write!(out, r#"],"notes":{}"#, strings(document.notes.iter()))?;
    match &document.graph {
        Some(graph) => write_graph(out, graph)?,
        None => write_forests(out, &document.nodes, view)?,
    }
    writeln!(out, "}}")
}

/// `trees` holds arguments alone, and `why_not` the trees of rules that fail. Each gives a node
/// before it refers to it.
fn write_forests(out: &mut Formatter, nodes: &[Node], view: View) -> fmt::Result {
    let places: Vec<usize> = (0..nodes.len())
        .filter(|&place| nodes[place].see.is_none())
        .collect();
    let mut children = vec![Vec::new(); nodes.len()];
    let mut path: Vec<usize> = Vec::new();
    let mut trees = Vec::new();
    let mut why_not = Vec::new();
    for (place, node) in nodes.iter().enumerate() {
        path.truncate(node.depth);
        match (path.last(), node.role) {
            (Some(&parent), _) => children[parent].push(place),
            (None, Role::Literal(_)) => why_not.push(place),
            (None, _) => trees.push(place),
        }
        path.push(place);
    }
    let mut is_given = vec![false; places.len()];
    for (key, roots) in [("trees", trees), ("why_not", why_not)] {
        write!(out, r#","{key}":["#)?;
        let mut stack = vec![roots.iter().enumerate()];
        while let Some(siblings) = stack.last_mut() {
            let Some((number, &place)) = siblings.next() else {
                stack.pop();
                out.write_str(if stack.is_empty() { "]" } else { "]}" })?;
                continue;
            };
            let id = nodes[place].see.map_or(nodes[place].id, |see| see.id);
            out.write_str(if number > 0 { "," } else { "" })?;
            if std::mem::replace(&mut is_given[id - 1], true) {
                write!(out, r#"{{"see":{id}}}"#)?;
            } else {
                write_node(out, &nodes[places[id - 1]], &nodes[place], view)?;
                stack.push(children[places[id - 1]].iter().enumerate());
            }
        }
    }
    Ok(())
}

/// Leaves the list of replies open. `occurrence` says how the node stands to its parent here.
fn write_node(out: &mut Formatter, node: &Node, occurrence: &Node, view: View) -> fmt::Result {
    write!(out, r#"{{"id":{}"#, node.id)?;
    let (key, value) = match node.role {
        Role::Proponent => ("player", "proponent".into()),
        Role::Opponent | Role::Defensible => ("player", "opponent".into()),
        Role::Literal(verdict) => ("verdict", verdict.to_string()),
        Role::FailedRule => ("rule", "fails".into()),
        Role::OpenRule => ("rule", "open".into()),
        Role::Signed(_) => ("literal", node.conclusion.clone()),
    };
    write!(
        out,
        r#","{key}":{},"conclusion":{}"#,
        Json(value),
        Json(&node.conclusion)
    )?;
    optional(
        out,
        "sign",
        node.sign()
            .filter(|_| view != View::Dialogue)
            .map(|sign| if sign { "+" } else { "-" }),
    )?;
    if view == View::AttackTree {
        let mut assumptions: Vec<String> = node
            .assumptions
            .iter()
            .map(|name| format!("not {name}"))
            .collect();
        assumptions.sort();
        assumptions.dedup();
        write!(out, r#","assumptions":{}"#, strings(assumptions.iter()))?;
    }
    optional(out, "link", occurrence.link_name())?;
    optional(
        out,
        "target",
        if let Some(Link::Attack(_, target)) = &occurrence.link {
            Some(target)
        } else {
            None
        },
    )?;
    optional(out, "wording", node.wording.as_ref())?;
    optional(out, "cut", node.cut.as_ref())?;
    write_rules(out, &node.rules)?;
    write!(
        out,
        r#","remarks":{},"replies":["#,
        strings(node.remarks.iter())
    )
}

fn write_rules(out: &mut Formatter, rules: &[Cited]) -> fmt::Result {
    let place = |rule: &Cited| {
        let title = rule
            .title
            .as_ref()
            .map(|title| format!(r#","title":{}"#, Json(title)))
            .unwrap_or_default();
        let working = match &rule.working[..] {
            [] => String::new(),
            steps => format!(r#","working":[{}]"#, joined(steps.iter().map(Json), ",")),
        };
        format!(
            r#"{{"file":{},"line":{}{title}{working}}}"#,
            Json(&rule.source.1),
            rule.line
        )
    };
    write!(
        out,
        r#","rules":{},"places":[{}]"#,
        strings(rules.iter().map(|rule| &rule.text)),
        joined(rules.iter().map(place), ",")
    )
}

fn write_graph(out: &mut Formatter, graph: &Graph) -> fmt::Result {
    let nodes = graph.vertices.iter().zip(1..).map(|(vertex, id)| {
        let labelled = if vertex.is_assumption { format!("not {}", vertex.name) } else { vertex.name.clone() };
let name = Json(&vertex.name);
let verdict = vertex.verdict;
let label = vertex.label;
        format!(r#"{{"id":{id},"literal":{name},"verdict":"{verdict}","labelled":{},"label":"{label}"}}"#, Json(labelled))
    });
    let edges = graph.edges.iter().map(|edge| {
        format!(
            r#"{{"from":{},"to":{},"kind":"{}"}}"#,
            edge.from + 1,
            edge.to + 1,
            edge.kind()
        )
    });
    write!(
        out,
        r#","nodes":[{}],"edges":[{}]"#,
        joined(nodes, ","),
        joined(edges, ",")
    )
}
