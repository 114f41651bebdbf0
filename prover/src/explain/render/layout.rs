//! Where a graph's boxes and arrows go, by Sugiyama's method. Each stage makes a fixed number of
//! passes, so it always ends soon.

mod crossings;
mod grid;
mod layers;
mod routes;
mod spacing;

use self::grid::Grid;
pub use self::grid::{Point, Size};
use self::routes::Bands;
pub use self::routes::Curve;
use crate::explain::document::Edge;

pub struct Placed {
    /// The top left corner of each box.
    pub corners: Vec<Point>,
    pub curves: Vec<Curve>,
    pub size: Size,
}

/// An edge from a box to itself is left to the caller, with room on the box's right.
pub fn place(sizes: &[Size], edges: &[Edge]) -> Placed {
    let mut grid = Grid::new(sizes, edges, &layers::assign(sizes.len(), edges));
    crossings::reduce(&mut grid);
    spacing::spread(&mut grid);
    let bands = Bands::new(&grid);
    let right_edges = grid.cells.iter().map(|cell| cell.x + cell.reach_right());
    Placed {
        corners: grid.cells[..sizes.len()]
            .iter()
            .map(|cell| bands.corner(cell))
            .collect(),
        curves: routes::route(&grid, &bands),
        size: Size {
            width: right_edges.fold(0.0, f64::max),
            height: bands.bottom(),
        },
    }
}
