//! A graph in rows. An edge has a cell of its own in each row that it passes, so that it runs
//! behind no box.

use crate::explain::document::Edge;

/// The room at each side of a box, and of an edge that passes.
const BOX_MARGIN: f64 = 14.0;
const EDGE_MARGIN: f64 = 6.0;
/// More room on the right, for an edge from a box to itself.
const LOOP_MARGIN: f64 = 24.0;

#[derive(Clone, Copy)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

#[derive(Clone, Copy, Default)]
pub struct Size {
    pub width: f64,
    pub height: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Above,
    Below,
}

#[derive(Default)]
pub struct Cell {
    pub row: usize,
    /// Nothing, where an edge passes.
    pub size: Size,
    /// Its middle.
    pub x: f64,
    has_loop: bool,
    above: Vec<usize>,
    below: Vec<usize>,
}

/// The cells of an edge, from the top down.
pub struct Chain {
    pub edge: usize,
    pub cells: Vec<usize>,
    pub points_up: bool,
}

pub struct Grid {
    /// The vertices come first.
    pub cells: Vec<Cell>,
    /// The cells of each row, from left to right.
    pub rows: Vec<Vec<usize>>,
    pub chains: Vec<Chain>,
}

impl Cell {
    pub fn is_box(&self) -> bool {
        self.size.width > 0.0
    }

    /// The cells in the next row that it has an edge with.
    pub fn neighbours(&self, side: Side) -> &[usize] {
        match side {
            Side::Above => &self.above,
            Side::Below => &self.below,
        }
    }

    pub fn reach_left(&self) -> f64 {
        self.size.width / 2.0
            + if self.is_box() {
                BOX_MARGIN
            } else {
                EDGE_MARGIN
            }
    }

    pub fn reach_right(&self) -> f64 {
        self.reach_left() + if self.has_loop { LOOP_MARGIN } else { 0.0 }
    }
}

impl Grid {
    pub fn new(sizes: &[Size], edges: &[Edge], layers: &[usize]) -> Grid {
        let mut grid = Grid {
            cells: Vec::new(),
            rows: vec![Vec::new(); layers.iter().max().map_or(0, |last| last + 1)],
            chains: Vec::new(),
        };
        for (&size, &row) in sizes.iter().zip(layers) {
            grid.add_cell(row, size);
        }
        for (number, &edge) in edges.iter().enumerate() {
            if edge.from == edge.to {
                grid.cells[edge.from].has_loop = true;
            } else {
                grid.add_chain(number, edge);
            }
        }
        grid
    }

    fn add_cell(&mut self, row: usize, size: Size) -> usize {
        self.rows[row].push(self.cells.len());
        self.cells.push(Cell {
            row,
            size,
            ..Cell::default()
        });
        self.cells.len() - 1
    }

    fn add_chain(&mut self, number: usize, edge: Edge) {
        let points_up = self.cells[edge.from].row > self.cells[edge.to].row;
        let top = if points_up { edge.to } else { edge.from };
        let bottom = if points_up { edge.from } else { edge.to };
        let mut cells = vec![top];
        for row in self.cells[top].row + 1..self.cells[bottom].row {
            cells.push(self.add_cell(row, Size::default()));
        }
        cells.push(bottom);
        for pair in cells.windows(2) {
            self.cells[pair[0]].below.push(pair[1]);
            self.cells[pair[1]].above.push(pair[0]);
        }
        self.chains.push(Chain {
            edge: number,
            cells,
            points_up,
        });
    }

    /// The rows, starting from one side.
    pub fn sweep(&self, from: Side) -> Vec<usize> {
        let rows = 0..self.rows.len();
        match from {
            Side::Above => rows.collect(),
            Side::Below => rows.rev().collect(),
        }
    }

    /// The mean x of some cells, if there are any.
    pub fn middle(&self, cells: &[usize]) -> Option<f64> {
        let sum: f64 = cells.iter().map(|&cell| self.cells[cell].x).sum();
        (!cells.is_empty()).then(|| sum / cells.len() as f64)
    }
}
