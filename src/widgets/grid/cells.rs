//! What the grid's cells show, and in which order.

use std::ops::{Range, RangeInclusive};

use chipfit_engine::format::significant;
use chipfit_engine::sort::Sort;
use chipfit_engine::table::{Cell, ColumnId, Role};
use chipfit_engine::{Analysis, Severity};
use chipfit_report::render::escape;

use super::Place;

/// A cell as entered, or the value of a derived one.
pub fn text(analysis: &Analysis, run: usize, column: usize) -> String {
    let table = &analysis.study().table;
    match table.columns.get(column) {
        Some(own) if own.formula.is_some() => analysis
            .data()
            .ok()
            .and_then(|data| data.numbers[column][run])
            .map(|value| significant(value, 8))
            .unwrap_or_default(),
        Some(_) => table.runs[run].cells[column].clone(),
        None => String::new(),
    }
}

/// Numbers come before text, and empty cells last either way.
pub fn order(analysis: &Analysis, sort: Option<(ColumnId, bool)>) -> Vec<usize> {
    let table = &analysis.study().table;
    let mut order: Vec<usize> = (0..table.runs.len()).collect();
    let Some((at, descending)) = sort.and_then(|(id, descending)| Some((table.position(id)?, descending))) else {
        return order;
    };
    let key = |run: usize| {
        let text = text(analysis, run, at);
        let number =
            analysis.data().map_or_else(|_| table.columns[at].read(&text).number(), |data| data.numbers[at][run]);
        (text.trim().is_empty(), number.unwrap_or(f64::INFINITY), text)
    };
    let keys: Vec<_> = order.iter().map(|&run| key(run)).collect();
    order.order_by(|&a, &b| {
        let ascending = keys[a].1.total_cmp(&keys[b].1).then_with(|| keys[a].2.cmp(&keys[b].2));
        keys[a].0.cmp(&keys[b].0).then(if descending { ascending.reverse() } else { ascending })
    });
    order
}

/// The HTML of some rows.
pub fn rows(
    analysis: &Analysis,
    order: &[usize],
    drawn: Range<usize>,
    selection: (RangeInclusive<usize>, RangeInclusive<usize>),
    cursor: Place,
) -> String {
    let table = &analysis.study().table;
    let refused = analysis.data().err().map(|error| (error.row, error.column, error.message));
    let warned = analysis
        .findings()
        .iter()
        .filter(|finding| finding.severity == Severity::Warning && finding.code != "left-out");
    let warnings: Vec<_> =
        warned.map(|finding| (finding.row, finding.column, finding.message.clone())).chain(refused).collect();
    let mut html = String::new();
    for (row, &index) in order.iter().enumerate().skip(drawn.start).take(drawn.len()) {
        let run = &table.runs[index];
        let warning = |column: Option<ColumnId>| {
            warnings.iter().find(|own| own.0 == Some(index + 1) && own.1 == column).map(|own| &own.2)
        };
        let title = |message: Option<&String>| {
            message.map(|message| format!(" title=\"{}\"", escape(message))).unwrap_or_default()
        };
        let (class, state) = if run.left_out { (" class=\"out\"", " out") } else { ("", "") };
        let flagged = if warning(None).is_some() { " class=\"flagged\"" } else { "" };
        html += &format!(
            "<tr{class} aria-rowindex=\"{}\"><th scope=\"row\"{flagged}{}>{}{state}</th>",
            row + 2,
            title(warning(None)),
            index + 1
        );
        for (at, column) in table.columns.iter().enumerate() {
            let text = text(analysis, index, at);
            let is_text = matches!(column.read(&text), Cell::Text(_));
            let classes = [
                (!is_text, "number"),
                (warning(Some(column.id)).is_some() || is_text && column.role == Role::Response, "flagged"),
                (column.formula.is_some() || column.role == Role::Ignored, "faint"),
                (selection.0.contains(&row) && selection.1.contains(&at), "chosen"),
                ((row, at) == cursor, "active"),
            ];
            let classes: Vec<&str> = classes.iter().filter(|class| class.0).map(|class| class.1).collect();
            html += &format!(
                "<td class=\"{}\"{}>{}</td>",
                classes.join(" "),
                title(warning(Some(column.id))),
                escape(&text)
            );
        }
        html += "</tr>";
    }
    html
}
