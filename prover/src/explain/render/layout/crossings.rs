//! Orders each row so that few edges cross. Here a cell's x is only its place in its row.

use super::grid::{Grid, Side};

const ROUNDS: usize = 8;

/// Sweeps down and up, moving each cell to the middle of its neighbours, and keeps the best order
/// that it meets.
pub fn reduce(grid: &mut Grid) {
    for row in 0..grid.rows.len() {
        number(grid, row);
    }
    let mut fewest = count(grid);
    let mut best = grid.rows.clone();
    for side in [Side::Above, Side::Below].repeat(ROUNDS) {
        for row in grid.sweep(side) {
            sort(grid, row, side);
        }
        let crossings = count(grid);
        if crossings < fewest {
            fewest = crossings;
            best.clone_from(&grid.rows);
        }
    }
    grid.rows = best;
}

fn number(grid: &mut Grid, row: usize) {
    for (place, &cell) in grid.rows[row].iter().enumerate() {
        grid.cells[cell].x = place as f64;
    }
}

/// A cell with no neighbour on that side keeps its place.
fn sort(grid: &mut Grid, row: usize, side: Side) {
    let mut places = Vec::new();
    let mut movers = Vec::new();
    for (place, &cell) in grid.rows[row].iter().enumerate() {
        if let Some(middle) = grid.middle(grid.cells[cell].neighbours(side)) {
            places.push(place);
            movers.push((middle, cell));
        }
    }
    movers.sort_by(|one, other| one.0.total_cmp(&other.0));
    for (place, (_, cell)) in places.into_iter().zip(movers) {
        grid.rows[row][place] = cell;
    }
    number(grid, row);
}

fn count(grid: &Grid) -> usize {
    let mut crossings = 0;
    for row in &grid.rows {
        // Where the edges from the cells so far end, in order.
        let mut ends: Vec<f64> = Vec::new();
        for &cell in row {
            let own = grid.cells[cell].neighbours(Side::Below).iter();
            let own = own.map(|&below| grid.cells[below].x);
            for end in own.clone() {
                crossings += ends.len() - ends.partition_point(|&other| other <= end);
            }
            for end in own {
                ends.insert(ends.partition_point(|&other| other <= end), end);
            }
        }
    }
    crossings
}
