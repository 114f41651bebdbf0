//! An overview as a table.

use std::fmt::{self, Formatter};

use disputa_cert_format::Verdict;
use disputa_cert_format::internal::{brief, joined};
use unicode_width::UnicodeWidthStr;

use super::rows::{Move, Rows, UNCERTIFIED};
use crate::solve::Standing;

/// The columns that are aligned. The rules come after them.
const COLUMNS: usize = 5;
/// A longer cell shifts the rest of its own line, and no other.
const WIDEST: usize = 48;

type Cells = [String; COLUMNS];

pub fn write(rows: &Rows, out: &mut Formatter) -> fmt::Result {
    let grade = if rows.is_graded { "grade" } else { "" };
    let header = ["#", "conclusion", "status", grade, "attacked by"].map(String::from);
    let lines: Vec<Cells> = rows.arguments().map(|own| cells(rows, own)).collect();
    let widths = std::array::from_fn(|column| {
        let widths = lines.iter().map(|line| line[column].width());
        widths.fold(header[column].width(), usize::max).min(WIDEST)
    });
    let count = lines.len();
    let semantics = &rows.semantics;
    writeln!(out, "{count} arguments under {semantics}. {UNCERTIFIED}\n")?;
    write_line(&header, widths, "rules", out)?;
    for (line, argument) in lines.iter().zip(rows.arguments()) {
        write_line(line, widths, &rows.rules(argument).join(" "), out)?;
    }
    Ok(())
}

fn cells(rows: &Rows, argument: u32) -> Cells {
    let standing = rows.standing(argument);
    let attack = |own: Move| format!("A{} ({})", own.attacker + 1, own.thrust.name());
    let grade = standing.grade.map(|grade| grade.to_string());
    [
        format!("A{}", argument + 1),
        brief(rows.conclusion(argument), 200),
        status(standing).into(),
        grade.unwrap_or_default(),
        joined(rows.attacks_on(argument).into_iter().map(attack), ", ").to_string(),
    ]
}

fn status(standing: &Standing) -> &'static str {
    match Verdict::of(standing.is_justified, standing.is_overruled) {
        Verdict::True => "justified",
        Verdict::False => "overruled",
        Verdict::Both => "justified and overruled",
        _ => "defensible",
    }
}

fn write_line(
    cells: &Cells,
    widths: [usize; COLUMNS],
    last: &str,
    out: &mut Formatter,
) -> fmt::Result {
    for (cell, width) in cells.iter().zip(widths) {
        if width > 0 {
            let padding = width.saturating_sub(cell.width());
            write!(out, "{cell}{:padding$}  ", "")?;
        }
    }
    writeln!(out, "{last}")
}
