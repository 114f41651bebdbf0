//! The height of each row, and the curve of each edge: straight down through a row, and bending
//! only between rows.

use super::grid::{Cell, Chain, Grid, Point, Side};

const MARGIN: f64 = 14.0;
/// The gap under a row grows with how far its edges run sideways.
const GAP: std::ops::Range<f64> = 52.0..150.0;
const GAP_PER_RUN: f64 = 0.2;
/// A curve ends straight for the length of an arrowhead.
const TIP: f64 = 10.0;

pub struct Curve {
    pub edge: usize,
    /// As SVG writes a path, from the top down.
    pub path: String,
    pub points_up: bool,
}

/// The top and the bottom of each row.
pub struct Bands(Vec<std::ops::Range<f64>>);

impl Bands {
    pub fn new(grid: &Grid) -> Bands {
        let mut bands = Vec::new();
        let mut top = MARGIN;
        for row in &grid.rows {
            let mut height: f64 = 0.0;
            let mut run: f64 = 0.0;
            for cell in row.iter().map(|&cell| &grid.cells[cell]) {
                height = height.max(cell.size.height);
                for &below in cell.neighbours(Side::Below) {
                    run = run.max((grid.cells[below].x - cell.x).abs());
                }
            }
            bands.push(top..top + height);
            top += height + (run * GAP_PER_RUN).clamp(GAP.start, GAP.end);
        }
        Bands(bands)
    }

    pub fn bottom(&self) -> f64 {
        self.0.last().map_or(0.0, |band| band.end + MARGIN)
    }

    pub fn corner(&self, cell: &Cell) -> Point {
        let band = &self.0[cell.row];
        Point {
            x: cell.x - cell.size.width / 2.0,
            y: (band.start + band.end - cell.size.height) / 2.0,
        }
    }
}

pub fn route(grid: &Grid, bands: &Bands) -> Vec<Curve> {
    let starts = ports(grid, Side::Below);
    let ends = ports(grid, Side::Above);
    let curve = |(number, chain): (usize, &Chain)| {
        let top = &grid.cells[chain.cells[0]];
        let bottom = &grid.cells[chain.cells[chain.cells.len() - 1]];
        let mut x = starts[number];
        let mut path = format!("M{x:.0} {:.0}", bands.corner(top).y + top.size.height);
        for cell in chain.cells[1..].iter().map(|&cell| &grid.cells[cell]) {
            let next = if cell.is_box() { ends[number] } else { cell.x };
            let from = bands.0[cell.row - 1].end + TIP;
            let to = bands.0[cell.row].start - TIP;
            let middle = (from + to) / 2.0;
            path +=
                &format!("V{from:.0}C{x:.0} {middle:.0} {next:.0} {middle:.0} {next:.0} {to:.0}");
            x = next;
        }
        path += &format!("V{:.0}", bands.corner(bottom).y);
        Curve {
            edge: chain.edge,
            path,
            points_up: chain.points_up,
        }
    };
    grid.chains.iter().enumerate().map(curve).collect()
}

/// For each chain, the x at which it meets that side of a box. Those at one box are spread in the
/// order that they come.
fn ports(grid: &Grid, side: Side) -> Vec<f64> {
    let mut arrivals: Vec<Vec<(f64, usize)>> = vec![Vec::new(); grid.cells.len()];
    for (number, chain) in grid.chains.iter().enumerate() {
        let (end, neighbour) = match (side, &chain.cells[..]) {
            (Side::Below, &[end, neighbour, ..]) | (Side::Above, &[.., neighbour, end]) => {
                (end, neighbour)
            }
            _ => unreachable!("a chain has two ends"),
        };
        arrivals[end].push((grid.cells[neighbour].x, number));
    }
    let mut ports = vec![0.0; grid.chains.len()];
    for (cell, mut arrivals) in grid.cells.iter().zip(arrivals) {
        arrivals.sort_by(|one, other| one.0.total_cmp(&other.0));
        let step = cell.size.width / (arrivals.len() + 1) as f64;
        for (place, (_, chain)) in arrivals.into_iter().enumerate() {
            ports[chain] = cell.x - cell.size.width / 2.0 + step * (place + 1) as f64;
        }
    }
    ports
}
