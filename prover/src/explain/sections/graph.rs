//! The attack graph around some literals, with the labelling of the model in hand.

use std::collections::{BTreeSet, HashMap};

use disputa_cert_format::internal::{Guards, LiteralId};
use disputa_cert_format::{Format, Verdict};

use crate::explain::attempts::Attempt;
use crate::explain::document::{Edge, Graph, Vertex, count};
use crate::explain::request::{Rendering, View};
use crate::explain::trees::Unfolder;
use crate::solve::catalogue::Thrust;

/// How many literals are shown by default, and how many can be laid out in a moment.
const DEFAULT: usize = 30;
const DRAWABLE: usize = 120;
const DRAWABLE_EDGES: usize = 300;

/// A graph that grows breadth first, within its limits.
#[derive(Default)]
struct Sketch {
    most_literals: usize,
    most_edges: usize,
    deepest: usize,
    /// Each with its distance from a root.
    literals: Vec<(LiteralId, usize)>,
    places: HashMap<LiteralId, usize>,
    edges: BTreeSet<Edge>,
    is_cut: bool,
}

impl Sketch {
    /// `None` if there is no room for it.
    fn place(&mut self, literal: LiteralId, depth: usize) -> Option<usize> {
        if !self.places.contains_key(&literal)
            && self.literals.len() < self.most_literals
            && depth <= self.deepest
        {
            self.places.insert(literal, self.literals.len());
            self.literals.push((literal, depth));
        }
        let place = self.places.get(&literal).copied();
        self.is_cut |= place.is_none();
        place
    }

    fn connect(&mut self, edge: Edge) {
        if self.edges.len() < self.most_edges {
            self.edges.insert(edge);
        } else {
            self.is_cut = true;
        }
    }

    fn note(&self) -> String {
        let advice = if self.most_literals == DRAWABLE || self.edges.len() == DRAWABLE_EDGES {
            "use -q, or --full with --format dot"
        } else {
            "use -q, --depth or --full"
        };
        format!(
            "The graph shows {} and {}, and the rest is left out: {advice}.",
            count(self.literals.len(), "literal"),
            count(self.edges.len(), "edge")
        )
    }
}

impl Unfolder<'_> {
    /// For a whole model, the false literals that have an argument are shown too.
    pub fn draw(&mut self, mut roots: Vec<LiteralId>, is_whole: bool) {
        let mut sketch = self.empty_sketch();
        if is_whole {
            let record = &self.record;
            let is_framework = record.program().format != Format::Lp;
            let others = record.listing.members.iter().filter(|&&literal| {
                record.program().shows(record.predicate(literal))
                    && (is_framework || record.is_false(literal))
            });
            roots.extend(others.take(sketch.most_literals.saturating_add(1)));
        }
        for root in roots {
            sketch.place(root, 0);
        }
        let mut to = 0;
        while let Some(&(literal, depth)) = sketch.literals.get(to) {
            for (source, thrust) in
                self.bearing_on(literal, sketch.most_literals.saturating_mul(10))
            {
                if !self.is_idle(source, thrust)
                    && let Some(from) = sketch.place(source, depth + 1)
                {
                    sketch.connect(Edge { from, to, thrust });
                }
            }
            to += 1;
        }
        if sketch.is_cut {
            self.document.notes.push(sketch.note());
        }
        if self.record.program().format == Format::Theory {
            self.document.notes.push(
                "#out(a) says that the others in one of a's conflicts are all accepted.".into(),
            );
        }
        let vertices = sketch
            .literals
            .iter()
            .map(|&(literal, _)| self.vertex(literal))
            .collect();
        let edges = sketch.edges.into_iter().collect();
        self.document.graph = Some(Graph { vertices, edges });
    }

    /// The graph of the first query, or of its first case.
    pub fn draw_once(&mut self, literals: Vec<LiteralId>) {
        if self.request.view == View::Graph && self.document.graph.is_none() {
            self.draw(literals, false);
        }
    }

    /// A refutation is about every model at once, so its graph has no model to take labels from.
    pub fn draw_open(&mut self, literals: Vec<LiteralId>) {
        if self.request.view == View::Graph && self.document.graph.is_none() {
            let note = "The labels show what is settled before any case is taken. The refutation is about what is UNDEC.";
            self.document.notes.push(note.into());
        }
        self.draw_once(literals);
    }

    fn empty_sketch(&self) -> Sketch {
        let is_drawn = matches!(self.request.rendering, Rendering::Svg | Rendering::Html);
        let most_literals = if self.bounds.nodes < usize::MAX {
            DEFAULT
        } else if is_drawn {
            DRAWABLE
        } else {
            usize::MAX
        };
        Sketch {
            most_literals,
            most_edges: if is_drawn { DRAWABLE_EDGES } else { usize::MAX },
            deepest: self.bounds.depth,
            ..Sketch::default()
        }
    }

    /// The guards of a literal's instances, each with its thrust, and their premises.
    fn bearing_on(
        &mut self,
        literal: LiteralId,
        most_instances: usize,
    ) -> Vec<(LiteralId, Option<Thrust>)> {
        if self.is_stage() {
            let attackers = self.attackers_in_stage(literal).into_iter();
            return attackers.map(|own| (own, Some(Thrust::Undercut))).collect();
        }
        let kind = self
            .record
            .game
            .proponent
            .max(self.record.falsity())
            .min(Guards::Seminormal);
        let mut sources = Vec::new();
        let attempts = self.record.instances(literal, most_instances, &|_, _| true);
        for rule in attempts.iter().filter_map(Attempt::instance) {
            for guard in self.record.guards(rule.head, &rule.body, kind) {
                sources.push((guard.literal, Some(guard.thrust)));
            }
            for premise in rule.body.iter().filter(|part| !part.negated) {
                sources.push((premise.literal, None));
            }
        }
        sources
    }

    /// A plain fact among the premises, or a guard that nothing could give, takes no part in any
    /// dispute.
    fn is_idle(&mut self, source: LiteralId, thrust: Option<Thrust>) -> bool {
        let record = &mut self.record;
        match thrust {
            None => {
                record.verdict(source) == Verdict::True && record.fact_position(source).is_some()
            }
            Some(_) => {
                !record.is_member(source) && record.instances(source, 1, &|_, _| true).is_empty()
            }
        }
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
