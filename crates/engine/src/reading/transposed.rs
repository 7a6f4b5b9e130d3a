//! Tables that have a row for each setting or result, and a column for each run.

use super::heading::split_header;
use super::quantities::guess_meaning;
use super::split::{Row, is_number};
use crate::limits;
use crate::table::Meaning;

/// Turns the table if its first column names settings and results, each once. Returns the remark that says so.
pub(super) fn turn(rows: &mut Vec<Row>) -> Option<String> {
    const FEWEST_RUNS: usize = 4;
    let start = rows.iter().position(|row| row.filled() > FEWEST_RUNS)?;
    let end = rows.iter().rposition(|row| row.filled() > FEWEST_RUNS)? + 1;
    let body = &rows[start..end];
    let width = body.iter().map(Row::width).max()?;
    let left = (0..width).find(|&position| !body[body.len() - 1].cell(position).is_empty())?;
    if body.len() > limits::COLUMNS || body.iter().any(|row| is_number(row.cell(left))) {
        return None;
    }
    let mut meanings: Vec<Meaning> = Vec::new();
    for row in body {
        let (name, unit) = split_header(row.cell(left));
        let numbers = row.cells.iter().filter(|cell| is_number(cell)).count();
        match guess_meaning(&name, &unit).filter(|_| numbers * 2 > row.filled()) {
            // A long table names the same quantity in row after row.
            Some(meaning) if meaning.is_setting() && meanings.contains(&meaning) => return None,
            meaning => meanings.extend(meaning),
        }
    }
    let settings = meanings
        .iter()
        .filter(|meaning| meaning.is_setting())
        .count();
    if settings < 2 || settings == meanings.len() || meanings.len() * 2 < body.len() {
        return None;
    }
    let column = |position: usize| Row {
        line: position + 1,
        cells: body.iter().map(|row| row.cell(position).into()).collect(),
    };
    let turned: Vec<Row> = (left..width).map(column).collect();
    rows.splice(start..end, turned);
    Some(
        "The first column names settings and results, so each further column was read as a run."
            .into(),
    )
}
