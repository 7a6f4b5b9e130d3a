//! Tables in parts, each under a title such as "Dry" or "MQL". The titles become a column.

use super::split::Row;
use super::words::is_caption;
use crate::sort::unique;
use crate::table::{Doubt, Role, Table};

/// The heading of that column.
pub(super) const HEADING: &str = "Section";

/// The title over each run, if the runs stand in parts of like size that each have one. `aside` holds all other rows.
pub(super) fn titles(runs: &[Row], aside: &[Row]) -> Option<Vec<String>> {
    const MOST_PARTS: usize = 12;
    let titles: Vec<&Row> = aside.iter().filter(|row| row.filled() == 1).collect();
    if titles.len() > 4 * MOST_PARTS {
        return None;
    }
    let title_of = |run: &Row| {
        let above = titles.iter().filter(|title| title.line < run.line);
        Some(above.max_by_key(|title| title.line)?.text())
    };
    let over: Vec<String> = runs.iter().map(title_of).collect::<Option<_>>()?;
    let sizes = unique(over.chunk_by(|a, b| a == b).map(<[String]>::len));
    let names = unique(&over);
    let are_alike = *sizes.first()? >= 3 && sizes.last()? <= &(2 * sizes[0]);
    // "Table 2" and "Table 2 (continued)" are one table.
    let is_continued = |name: &&String| is_caption(name) && name.starts_with(names[0].as_str());
    let are_parts = (2..=MOST_PARTS).contains(&names.len()) && !names[1..].iter().any(is_continued);
    (are_alike && are_parts).then_some(over)
}

/// Takes the column of titles as a setting, and asks whether it is one.
pub(super) fn ask(table: &mut Table, position: Option<usize>) {
    let Some(position) = position else { return };
    let column = &mut table.columns[position];
    // If the parts differ in a setting that the table has, the titles only repeat it.
    if column.role == Role::Factor {
        column.doubts = vec![Doubt::Counter];
        column.reason = "It holds the title over each part of the table.".into();
    }
}
