//! The attack graph around some literals, with the labelling of the model in hand.

use std::collections::{BTreeSet, HashMap};

use disputa_cert_format::internal::{Guards, LiteralId};
use disputa_cert_format::{Format, Verdict};

use super::Rendering;
use super::document::{Edge, Graph, Vertex, count};
use super::unfold::Unfolder;

/// How many literals are shown by default, and how many can be laid out in a moment.
const DEFAULT: usize = 30;
const DRAWABLE: usize = 120;
const DRAWABLE_EDGES: usize = 300;

impl Unfolder<'_> {
    /// For a whole model, the false literals that have an argument are shown too.
    pub fn draw(&mut self, mut roots: Vec<LiteralId>, is_whole: bool) {
        let is_drawn = matches!(self.request.rendering, Rendering::Svg | Rendering::Html);
        let limit = if self.bounds.nodes < usize::MAX {
            DEFAULT
        } else if is_drawn {
            DRAWABLE
        } else {
            usize::MAX
        };
        if is_whole {
            let record = &self.record;
            let is_framework = record.program().format != Format::Lp;
            let others = record.listing.members.iter().filter(|&&l| {
                record.program().shows(record.predicate(l)) && (is_framework || record.is_false(l))
            });
            roots.extend(others.take(limit.saturating_add(1)));
        }
        let mut literals = Vec::new();
        let mut places = HashMap::new();
        let mut edges = BTreeSet::new();
        let mut is_cut = false;
        let mut place =
            |literal: LiteralId, depth: usize, literals: &mut Vec<(LiteralId, usize)>| {
                if !places.contains_key(&literal)
                    && literals.len() < limit
                    && depth <= self.bounds.depth
                {
                    places.insert(literal, literals.len());
                    literals.push((literal, depth));
                }
                places.get(&literal).copied()
            };
        for root in roots {
            is_cut |= place(root, 0, &mut literals).is_none();
        }
        let kind = self
            .record
            .game
            .proponent
            .max(self.record.falsity())
            .min(Guards::Seminormal);
        let mut to = 0;
        while let Some(&(literal, depth)) = literals.get(to) {
            for attempt in self
                .record
                .instances(literal, limit.saturating_mul(10), &|_, _| true)
            {
                let Some(rule) = attempt.instance() else {
                    continue;
                };
                let mut sources: Vec<_> = self
                    .record
                    .guards(rule.head, &rule.body, kind)
                    .iter()
                    .map(|g| (g.literal, Some(g.thrust)))
                    .collect();
                sources.extend(
                    rule.body
                        .iter()
                        .filter(|part| !part.negated)
                        .map(|part| (part.literal, None)),
                );
                for (source, thrust) in sources {
                    // A plain fact among the premises, or a guard that nothing could give, takes no part in any dispute.
                    let is_plain = self.record.verdict(source) == Verdict::True
                        && self.record.fact_position(source).is_some();
                    let is_idle = if thrust.is_none() {
                        is_plain
                    } else {
                        !self.record.is_member(source)
                            && self.record.instances(source, 1, &|_, _| true).is_empty()
                    };
                    match (!is_idle).then(|| place(source, depth + 1, &mut literals)) {
                        Some(Some(from)) if !is_drawn || edges.len() < DRAWABLE_EDGES => {
                            edges.extend([Edge { from, to, thrust }])
                        }
                        Some(_) => is_cut = true,
                        None => {}
                    }
                }
            }
            to += 1;
        }
        if is_cut {
            let advice = if limit == DRAWABLE || edges.len() == DRAWABLE_EDGES {
                "use -q, or --full with --format dot"
            } else {
                "use -q, --depth or --full"
            };
            self.document.notes.push(format!(
                "The graph shows {} and {}, and the rest is left out: {advice}.",
                count(literals.len(), "literal"),
                count(edges.len(), "edge")
            ));
        }
        if self.record.program().format == Format::Theory {
            self.document.notes.push(
                "#out(a) says that the others in one of a's conflicts are all accepted.".into(),
            );
        }
        let vertices = literals
            .into_iter()
            .map(|(literal, _)| self.vertex(literal))
            .collect();
        self.document.graph = Some(Graph {
            vertices,
            edges: edges.into_iter().collect(),
        });
    }

    /// An argument is IN where it is true, and the assumption `not p` where p is false.
    fn vertex(&self, literal: LiteralId) -> Vertex {
        let verdict = self.record.verdict(literal);
        let is_assumption = self.record.program().format == Format::Lp;
        let label = match if is_assumption {
            verdict.swapped()
        } else {
            verdict
        } {
            Verdict::True => "IN",
            Verdict::False => "OUT",
            Verdict::Both => "IN and OUT",
            _ => "UNDEC",
        };
        Vertex {
            name: self.record.text(literal),
            wording: self.wording(&self.record.goal(literal)),
            verdict,
            label,
            is_assumption,
        }
    }
}
