//! SVG, with no other program: trees as indented cards, and the graph in layers.

use std::fmt::{self, Formatter, Write};

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use super::layout::{self, Point, Size};
use super::markup::Markup;
use super::phrases::{DEEPEST_INDENT, mark};
use super::subject::Subject;
use crate::explain::document::{Cited, Graph, Node};
use crate::explain::request::View;
use crate::solve::catalogue::Thrust;

/// All text is monospaced, so that its width is known without a font.
const CHARACTER: f64 = 7.9;
const LINE: f64 = 18.0;
const PAD: f64 = 9.0;
const INDENT: f64 = 26.0;
const COLUMNS: usize = 104;

const STYLE: &str = "\
.disputa text{font:13px 'DejaVu Sans Mono',Menlo,Consolas,monospace;fill:#1c2230;white-space:pre}\
.disputa .b{font-weight:700}.disputa .i{font-style:italic}.disputa .m{fill:#4d5668}\
.disputa rect{stroke-width:1.5}.disputa .holds{fill:#eef8f0;stroke:#1a6b34}.disputa .fails{fill:#fdf1ef;stroke:#a32a1e}\
.disputa .open{fill:#fff9e6;stroke:#7a5a00;stroke-dasharray:5 3}.disputa .both{fill:#f6effd;stroke:#6b2fa0;stroke-width:3}\
.disputa path{fill:none;stroke:#4d5668;stroke-width:1.5}.disputa .support{stroke-dasharray:5 4}\
.disputa .rebuttal{stroke-width:3}.disputa marker path{fill:#4d5668;stroke:none}";

/// A line of text, and its class.
type Line = (String, &'static str);

/// Breaks text after a space or a comma where it can.
fn wrap(text: &str, class: &'static str, columns: usize, lines: &mut Vec<Line>) {
    let mut line = String::new();
    let mut width = 0;
    for word in text.split_inclusive([' ', ',']) {
        let is_long = word.width() + 2 > columns;
        for (position, character) in word.char_indices() {
            let needed = if position == 0 && !is_long {
                word.trim_end().width()
            } else {
                character.width().unwrap_or(1)
            };
            if width + needed > columns && character != ' ' {
                lines.push((std::mem::replace(&mut line, "  ".into()), class));
                width = 2;
            }
            line.push(character);
            width += character.width().unwrap_or(1);
        }
    }
    lines.push((line, class));
}

fn size(lines: &[Line]) -> Size {
    let columns = lines.iter().map(|line| line.0.width()).max().unwrap_or(0);
    Size {
        width: columns as f64 * CHARACTER + 2.0 * PAD,
        height: lines.len() as f64 * LINE + PAD,
    }
}

#[derive(Default)]
struct Canvas {
    body: String,
    width: f64,
    y: f64,
}

impl Canvas {
    /// Text, in a box if it has a class. What holds has round corners.
    fn card(&mut self, (x, y): (f64, f64), lines: &[Line], class: Option<&str>) -> fmt::Result {
        let Size { width, height } = size(lines);
        if let Some(class) = class {
            let radius = if class == "holds" { 9 } else { 0 };
            writeln!(
                self.body,
                r#"<rect class="{class}" x="{x:.0}" y="{y:.0}" width="{width:.0}" height="{height:.0}" rx="{radius}"/>"#
            )?;
        }
        for (number, (text, class)) in lines.iter().enumerate() {
            writeln!(
                self.body,
                r#"<text class="{class}" x="{:.0}" y="{:.0}">{}</text>"#,
                x + PAD,
                y + LINE * (number + 1) as f64,
                Markup(text)
            )?;
        }
        self.width = self.width.max(x + width);
        self.y = self.y.max(y + height + PAD);
        Ok(())
    }

    fn paragraphs<'a>(
        &mut self,
        texts: impl Iterator<Item = (&'a String, &'static str)>,
        rules: &[Cited],
    ) -> fmt::Result {
        let mut lines = Vec::new();
        for (text, class) in texts {
            wrap(text, class, COLUMNS, &mut lines);
        }
        rule_lines(rules, &mut lines);
        if lines.is_empty() {
            Ok(())
        } else {
            self.card((0.0, self.y), &lines, None)
        }
    }

    fn trees(&mut self, nodes: &[Node], view: View) -> fmt::Result {
        // The left edge and the bottom of each card above the one in hand.
        let mut path: Vec<(f64, f64)> = Vec::new();
        for node in nodes {
            path.truncate(node.depth);
            let x = PAD + INDENT * node.depth.min(DEEPEST_INDENT) as f64;
            let y = self.y;
            let lines = node_lines(node, view);
            if let Some(&(left, bottom)) = path.last() {
                let class = if node.link_name() == Some("support") {
                    "support"
                } else {
                    ""
                };
                writeln!(
                    self.body,
                    r#"<path class="{class}" d="M{x:.0} {:.0}H{:.0}V{bottom:.0}"/>"#,
                    y + 14.0,
                    left.min(x - INDENT) + 12.0
                )?;
            }
            self.card((x, y), &lines, Some(node.mark().class))?;
            path.push((x, y + size(&lines).height));
        }
        self.y += PAD;
        Ok(())
    }

    fn graph(&mut self, graph: &Graph) -> fmt::Result {
        let cards: Vec<Vec<Line>> = graph
            .vertices
            .iter()
            .map(|vertex| {
                let mut lines = Vec::new();
                wrap(
                    &format!("{} {}", mark(vertex.verdict).symbol, vertex.name),
                    "b",
                    34,
                    &mut lines,
                );
                if let Some(words) = &vertex.words() {
                    wrap(words, "i", 34, &mut lines);
                }
                lines.push((vertex.labelling(), "m"));
                lines
            })
            .collect();
        let sizes = cards.iter().map(|lines| size(lines)).collect::<Vec<_>>();
        let top = self.y;
        let placed = layout::place(&sizes, &graph.edges);
        writeln!(self.body, r#"<g transform="translate(0 {top:.0})">"#)?;
        for curve in &placed.curves {
            let edge = graph.edges[curve.edge];
            let end = if curve.points_up { "start" } else { "end" };
            writeln!(
                self.body,
                r#"<path class="{}" d="{}" marker-{end}="url(#tip)"/>"#,
                edge.kind(),
                curve.path
            )?;
        }
        for edge in graph.edges.iter().filter(|edge| edge.from == edge.to) {
            let x = placed.corners[edge.to].x + sizes[edge.to].width;
            let y = placed.corners[edge.to].y + 8.0;
            writeln!(
                self.body,
                r#"<path class="{}" d="M{x:.0} {y:.0}c36 -14 36 42 0 28" marker-end="url(#tip)"/>"#,
                edge.kind()
            )?;
        }
        writeln!(self.body, "</g>")?;
        for ((vertex, lines), &Point { x, y }) in
            graph.vertices.iter().zip(&cards).zip(&placed.corners)
        {
            self.card((x, top + y), lines, Some(mark(vertex.verdict).class))?;
        }
        self.width = self.width.max(placed.size.width);
        self.y = self.y.max(top + placed.size.height) + PAD;
        let kinds = [
            (Some(Thrust::Undercut), "thin arrow: attack by undercut"),
            (Some(Thrust::Rebuttal), "thick arrow: rebuttal"),
            (None, "dashed arrow: support"),
        ];
        let legend: Vec<String> = kinds
            .iter()
            .filter(|kind| graph.edges.iter().any(|edge| edge.thrust == kind.0))
            .map(|kind| kind.1.into())
            .collect();
        self.paragraphs(legend.iter().map(|line| (line, "m")), &[])
    }

    fn finish(self, out: &mut Formatter, title: &str) -> fmt::Result {
        let width = self.width + PAD;
        let height = self.y + PAD;
        writeln!(
            out,
            r#"<svg xmlns="http://www.w3.org/2000/svg" class="disputa" role="img" width="{width:.0}" height="{height:.0}" viewBox="0 0 {width:.0} {height:.0}">"#
        )?;
        writeln!(
            out,
            "<title>{}</title><style>{STYLE}</style>",
            Markup(title)
        )?;
        let marker = r#"id="tip" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="11" markerHeight="11" markerUnits="userSpaceOnUse" orient="auto-start-reverse""#;
        writeln!(
            out,
            r##"<marker {marker}><path d="M0 0L10 5L0 10z"/></marker><rect width="100%" height="100%" fill="#fff"/>"##
        )?;
        writeln!(out, "{}</svg>", self.body)
    }
}

fn rule_lines(rules: &[Cited], lines: &mut Vec<Line>) {
    for rule in rules {
        if let Some(title) = &rule.title {
            wrap(&format!("% {title}"), "m", COLUMNS, lines);
        }
        wrap(
            &format!("{}  ({})", rule.text, rule.place()),
            "",
            COLUMNS,
            lines,
        );
        for step in &rule.working {
            wrap(step, "i", COLUMNS, lines);
        }
    }
}

fn node_lines(node: &Node, view: View) -> Vec<Line> {
    let (lead, about) = node.headline(view);
    let mut lines = Vec::new();
    let depth = if node.depth > DEEPEST_INDENT {
        format!("(depth {}) ", node.depth)
    } else {
        String::new()
    };
    match node.see {
        Some(see) => wrap(
            &format!(
                "{} {depth}{lead} {about}: {}",
                node.mark().symbol,
                see.phrase()
            ),
            "",
            COLUMNS,
            &mut lines,
        ),
        None => wrap(
            &format!("{} {depth}[{}] {lead} {about}", node.mark().symbol, node.id),
            "b",
            COLUMNS,
            &mut lines,
        ),
    }
    if let Some(words) = &node.words() {
        wrap(words, "i", COLUMNS, &mut lines);
    }
    rule_lines(node.shown_rules(view), &mut lines);
    for remark in node.remarks.iter().chain(&node.cut) {
        wrap(remark, "i", COLUMNS, &mut lines);
    }
    lines
}

/// The graph alone, for a page.
pub fn write_graph(out: &mut Formatter, graph: &Graph) -> fmt::Result {
    let mut canvas = Canvas::default();
    canvas
        .graph(graph)
        .and_then(|()| canvas.finish(out, "The attack graph. The table below it says the same."))
}

pub fn write(out: &mut Formatter, subject: &Subject) -> fmt::Result {
    let mut canvas = Canvas {
        y: PAD,
        ..Canvas::default()
    };
    let document = subject.document;
    // Over a graph, which labels every literal, the first heading is enough, unless several were
    // asked for.
    let is_brief = document.graph.is_some() && subject.request.questions().len() < 2;
    let shown = if is_brief { 1 } else { usize::MAX };
    for section in document.sections.iter().take(shown) {
        let words = section.words();
        let texts = [(&section.title, "b")]
            .into_iter()
            .chain(words.iter().map(|words| (words, "i")));
        canvas.paragraphs(
            texts.chain(section.remarks.iter().map(|remark| (remark, ""))),
            &section.rules,
        )?;
        canvas.trees(subject.nodes(section), subject.request.view)?;
    }
    if let Some(graph) = &document.graph {
        canvas.graph(graph)?;
    }
    canvas.paragraphs(document.notes.iter().map(|note| (note, "m")), &[])?;
    canvas.finish(
        out,
        document
            .sections
            .first()
            .map_or("An explanation", |section| &section.title),
    )
}
