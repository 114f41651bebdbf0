//! Where a graph's boxes and arrows go, as the `layout` crate places them.

use layout::core::base::Orientation;
use layout::core::format::{ClipHandle, RenderBackend};
use layout::core::geometry::Point;
use layout::core::style::StyleAttr;
use layout::std_shapes::shapes::{Arrow, Element, ShapeKind};
use layout::topo::layout::VisualGraph;

use crate::explain::document::Edge;

pub struct Curve {
    pub edge: usize,
    /// As SVG writes a path.
    pub path: String,
    /// An edge that closes a cycle is laid out backwards.
    pub is_reversed: bool,
}

#[derive(Default)]
pub struct Placed {
    /// The top left corner of each box.
    pub corners: Vec<(f64, f64)>,
    pub curves: Vec<Curve>,
    pub size: (f64, f64),
}

/// An edge from a box to itself is left to the caller.
pub fn place(sizes: &[(f64, f64)], edges: &[Edge]) -> Placed {
    let (mut graph, mut placed) = (
        VisualGraph::new(Orientation::TopToBottom),
        Placed::default(),
    );
    let element = |&(width, height): &(f64, f64)| {
        Element::create(
            ShapeKind::new_box(""),
            StyleAttr::simple(),
            Orientation::TopToBottom,
            Point::new(width, height),
        )
    };
    let handles: Vec<_> = sizes
        .iter()
        .map(|size| graph.add_node(element(size)))
        .collect();
    for (number, edge) in edges
        .iter()
        .enumerate()
        .filter(|(_, edge)| edge.from != edge.to)
    {
        graph.add_edge(
            Arrow::simple_with_properties("", number.to_string()),
            handles[edge.from],
            handles[edge.to],
        );
    }
    if !handles.is_empty() {
        graph.do_it(false, false, false, &mut placed);
    }
    for handle in handles {
        let (corner, opposite) = graph.pos(handle).bbox(false);
        placed.corners.push((corner.x, corner.y));
        placed.reach(opposite);
    }
    placed
}

impl Placed {
    fn reach(&mut self, point: Point) {
        self.size = (self.size.0.max(point.x), self.size.1.max(point.y));
    }
}

impl RenderBackend for Placed {
    fn draw_arrow(
        &mut self,
        points: &[(Point, Point)],
        _: bool,
        head: (bool, bool),
        _: &StyleAttr,
        edge: Option<String>,
        _: &str,
    ) {
        let Some(edge) = edge.and_then(|edge| edge.parse().ok()) else {
            return;
        };
        let pair = |(one, other): &(Point, Point)| {
            format!("{:.0} {:.0} {:.0} {:.0}", one.x, one.y, other.x, other.y)
        };
        let (start, control) = points[0];
        let mut path = format!(
            "M{:.0} {:.0}C{:.0} {:.0} {}",
            start.x,
            start.y,
            control.x,
            control.y,
            pair(&points[1])
        );
        path.extend(
            points[2..]
                .iter()
                .map(|points| format!("S{}", pair(points))),
        );
        points
            .iter()
            .for_each(|&(one, other)| [one, other].into_iter().for_each(|point| self.reach(point)));
        self.curves.push(Curve {
            edge,
            path,
            is_reversed: head.0,
        });
    }

    fn draw_rect(
        &mut self,
        _: Point,
        _: Point,
        _: &StyleAttr,
        _: Option<String>,
        _: Option<ClipHandle>,
    ) {
    }
    fn draw_line(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}
    fn draw_circle(&mut self, _: Point, _: Point, _: &StyleAttr, _: Option<String>) {}
    fn draw_text(&mut self, _: Point, _: &str, _: &StyleAttr) {}

    fn create_clip(&mut self, _: Point, _: Point, _: usize) -> ClipHandle {
        0
    }
}
