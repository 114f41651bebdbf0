//! Gives each cell its x: near its neighbours', in the order of its row, and clear of the others.

use super::grid::{Grid, Side};

const ROUNDS: usize = 20;
/// An edge that passes holds its course harder than a box, so that long edges run straight.
const EDGE_WEIGHT: f64 = 4.0;
/// A cell with no edge gives way to all others.
const LONE_WEIGHT: f64 = 0.001;

/// Cells that touch, and so move as one.
struct Block {
    cells: usize,
    weight: f64,
    /// Where its row would start, were all of the row packed with it.
    start: f64,
}

pub fn spread(grid: &mut Grid) {
    for cell in &mut grid.cells {
        cell.x = 0.0;
    }
    for side in [Side::Above, Side::Below].repeat(ROUNDS) {
        for row in grid.sweep(side) {
            settle(grid, row);
        }
    }
    let left_edges = grid.cells.iter().map(|cell| cell.x - cell.reach_left());
    let left = left_edges.fold(f64::INFINITY, f64::min);
    for cell in &mut grid.cells {
        cell.x -= left;
    }
}

/// The least squares fit of a row to where its cells would like to be, by pooling those that would
/// overlap.
fn settle(grid: &mut Grid, row: usize) {
    let mut blocks: Vec<Block> = Vec::new();
    let mut offsets = Vec::new();
    let mut width = 0.0;
    for &number in &grid.rows[row] {
        let cell = &grid.cells[number];
        let offset = width + cell.reach_left();
        width = offset + cell.reach_right();
        offsets.push(offset);
        let neighbours = [cell.neighbours(Side::Above), cell.neighbours(Side::Below)].concat();
        let pull = if cell.is_box() { 1.0 } else { EDGE_WEIGHT };
        let mut block = Block {
            cells: 1,
            weight: LONE_WEIGHT + pull * neighbours.len() as f64,
            start: grid.middle(&neighbours).unwrap_or(0.0) - offset,
        };
        while let Some(before) = blocks.pop_if(|before| before.start > block.start) {
            let weight = before.weight + block.weight;
            block = Block {
                cells: before.cells + block.cells,
                weight,
                start: (before.start * before.weight + block.start * block.weight) / weight,
            };
        }
        blocks.push(block);
    }
    let starts = blocks
        .iter()
        .flat_map(|block| std::iter::repeat_n(block.start, block.cells));
    for ((&cell, offset), start) in grid.rows[row].iter().zip(offsets).zip(starts) {
        grid.cells[cell].x = start + offset;
    }
}
