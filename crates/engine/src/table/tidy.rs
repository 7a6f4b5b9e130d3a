//! Finds the header and the runs among titles, notes, blank rows and summary rows.

use super::cell::is_missing;
use super::header::split_header;
use super::lexicon::{is_label, is_summary};
use super::split::is_number;
use super::units::is_unit;
use super::{Role, Table};
use crate::error::refuse;
use crate::format::{list, quoted};
use crate::work::{RUNS_A_STEP, each};
use crate::{Result, limits};

type Row = Vec<String>;

fn filled(row: &[String]) -> usize {
    row.iter().filter(|cell| !cell.is_empty()).count()
}

fn cell(row: &[String], position: usize) -> &str {
    row.get(position).map_or("", String::as_str)
}

fn shown(row: &[String]) -> String {
    quoted(&row.iter().filter(|cell| !cell.is_empty()).cloned().collect::<Vec<_>>().join(" "))
}

/// Builds a table with names and units but no roles. In a `comma_separated` file a row longer than the
/// header is refused, since decimal commas would otherwise shift every later cell.
pub(super) async fn tidy(mut rows: Vec<Row>, comma_separated: bool) -> Result<Table> {
    rows.retain(|row| filled(row) > 0);
    if rows.is_empty() {
        refuse!("The table is empty. Paste a header row and one row for each run.");
    }
    let width = rows.iter().map(Vec::len).max().unwrap_or(0);
    let numeric = numeric_columns(&rows, width);
    let is_run = |row: &Row| {
        let values = || row.iter().zip(&numeric).filter(|(cell, numeric)| **numeric && !is_missing(cell));
        let numbers = values().filter(|(cell, _)| is_number(cell)).count();
        numbers > 0 && numbers * 2 >= values().count()
    };
    let sizes =
        each(rows.len(), RUNS_A_STEP, &mut |at| if is_run(&rows[at]) { filled(&rows[at]) as f64 } else { 0.0 }).await;
    let Some(usual) = crate::stats::median(sizes.into_iter().filter(|size| *size > 0.0)) else {
        refuse!("The table holds no numbers. Paste a header row and one row of settings and results for each run.");
    };
    let is_header = |row: &Row| !is_run(row) && filled(row) as f64 > usual / 2.0;
    let first_full = rows.iter().position(|row| is_run(row) && filled(row) as f64 >= usual).unwrap_or(0);
    let below_header = |&at: &usize| is_run(&rows[at]) && rows[at.saturating_sub(2)..at].iter().any(is_header);
    let first = (1..rows.len().min(first_full + 4)).find(below_header);
    let first = first.or_else(|| rows.iter().position(is_run)).unwrap_or(0);
    let body = rows.split_off(first);

    let lower = rows.iter().rev().take(2).any(is_header).then(|| rows.pop()).flatten().unwrap_or_default();
    let upper = rows.pop_if(|upper| !lower.is_empty() && spans(upper, &lower)).unwrap_or_default();
    let mut aside: Vec<String> = rows.iter().map(|row| shown(row)).collect();
    let mut runs = Vec::new();
    for row in body {
        let lead = row.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
        let sparse = filled(&row) as f64 <= usual / 2.0;
        let starts_with_words =
            numeric[lead] && !row[lead].starts_with(|c: char| c.is_ascii_digit()) && !is_number(&row[lead]);
        let is_note = row[lead].starts_with('#') && !is_run(&row)
            || (sparse || filled(&row) == 1) && (starts_with_words || !row.iter().any(|cell| is_number(cell)));
        if row == lower || row == upper || is_summary(&row[lead]) || is_note && !is_missing(&row[lead]) {
            aside.push(shown(&row));
        } else {
            runs.push(row);
        }
    }
    limits::check_table(runs.len(), width)?;
    let header_width = lower.len().max(upper.len());
    let overlong = |row: &&Row| row.iter().skip(header_width).any(|cell| is_number(cell));
    if let Some(row) = runs.iter().find(overlong).filter(|_| comma_separated && header_width > 0) {
        refuse!(
            "The row {} has {} cells, but the header has {header_width}. If its numbers hold commas, separate the \
             cells with semicolons or tabs; otherwise name every column.",
            quoted(&row.join(",")),
            row.len()
        );
    }
    let mut table = assemble(&headings(&upper, &lower, width), runs);
    if lower.is_empty() {
        table.notes.push("No header row was found, so the columns are numbered. Give them names and units.".into());
    }
    if !aside.is_empty() {
        table.notes.push(format!("Set aside as titles, notes or summaries: {}.", list(aside)));
    }
    Ok(table)
}

fn numeric_columns(rows: &[Row], width: usize) -> Vec<bool> {
    let is_numeric = |position: usize| {
        let from_first_number = rows.iter().map(|row| cell(row, position)).skip_while(|cell| !is_number(cell));
        let values: Vec<bool> = from_first_number.filter(|cell| !is_missing(cell)).take(200).map(is_number).collect();
        !values.is_empty() && values.iter().filter(|&&number| number).count() * 2 >= values.len()
    };
    (0..width).map(is_numeric).collect()
}

fn is_unit_row(row: &[String]) -> bool {
    let is_unit_cell = |cell: &&String| is_unit(cell) || cell.starts_with(['(', '[']) && cell.ends_with([')', ']']);
    let cells = row.iter().filter(|cell| !is_missing(cell));
    cells.clone().filter(is_unit_cell).count() * 2 > cells.count()
}

/// Whether `upper` is a first header row, and no title.
fn spans(upper: &[String], lower: &[String]) -> bool {
    let fills_a_gap =
        (0..upper.len()).any(|at| !upper[at].is_empty() && cell(lower, at).is_empty() && at < lower.len());
    let has_units = upper.iter().any(|cell| is_unit(&split_header(cell).1));
    filled(upper) >= 2 && (fills_a_gap || has_units || is_unit_row(lower) && filled(upper) >= filled(lower))
        || cell(upper, 0).is_empty() && has_units
        || fills_a_gap && is_label(cell(upper, 0))
}

/// The name and unit of each column. A heading merged over several columns lends them its unit.
fn headings(upper: &[String], lower: &[String], width: usize) -> Vec<(String, String)> {
    let units_below = !upper.is_empty() && is_unit_row(lower);
    let mut above = (String::new(), String::new());
    let heading = |position: usize| {
        let (top, bottom) = (cell(upper, position), cell(lower, position));
        if !top.is_empty() || bottom.is_empty() {
            above = split_header(top);
        }
        let (name, unit) = match split_header(bottom) {
            _ if !upper.is_empty() && is_missing(bottom) => Default::default(),
            (name, unit) if units_below && unit.is_empty() => (String::new(), name),
            _ if units_below && is_unit(bottom) => (String::new(), bottom.into()),
            parts => parts,
        };
        let or = |own: String, lent: &String| if own.is_empty() { lent.clone() } else { own };
        (or(name, &above.0), or(unit, &above.1))
    };
    (0..width).map(heading).collect()
}

fn assemble(headings: &[(String, String)], runs: Vec<Row>) -> Table {
    let mut table = Table::default();
    let in_use = |&at: &usize| !headings[at].0.is_empty() || runs.iter().any(|row| !cell(row, at).is_empty());
    let kept: Vec<usize> = (0..headings.len()).filter(in_use).collect();
    for (position, &at) in kept.iter().enumerate() {
        let (name, unit) = &headings[at];
        let wanted = if name.is_empty() { format!("Column {}", position + 1) } else { name.clone() };
        let given = table.insert_column(position, &wanted, unit, Role::Ignored).name.clone();
        if given != wanted {
            table.notes.push(format!("More than one column is called {wanted}, so one is now {given}."));
        }
    }
    for (position, mut row) in runs.into_iter().enumerate() {
        let cells = kept.iter().map(|&at| row.get_mut(at).map(std::mem::take).unwrap_or_default()).collect();
        table.insert_run(position, cells);
    }
    table
}
