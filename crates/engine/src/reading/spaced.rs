//! Text copied from a PDF, whose cells only spaces separate.

use super::split::{Row, SPARE_ROWS, is_number};
use super::words::{Mark, is_caption, is_label, is_marked};
use crate::base::refuse;
use crate::format::quoted;
use crate::stats::median;
use crate::table::cell::{is_missing, numeral, trim};
use crate::table::units::is_unit;
use crate::work::{RUNS_A_STEP, each};
use crate::{Result, limits};

/// The words of a line, with a unit kept beside its number and quoted words kept together.
pub(super) fn words(line: &str) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    let is_paired = line.matches('"').count().is_multiple_of(2);
    for word in line
        .split([' ', '\t'])
        .map(trim)
        .filter(|word| !word.is_empty())
        .take(2 * limits::COLUMNS + 2)
    {
        let joins = |last: &str| {
            let is_open =
                is_paired && last.len() > 1 && last.starts_with('"') && !last.ends_with('"');
            // A single letter may be a level, such as tool C.
            let is_its_unit = (word.len() > 1 || word == "N")
                && numeral(last).is_some()
                && numeral(word).is_none()
                && is_unit(word);
            is_open || is_its_unit || last.ends_with('±') || word.starts_with('±')
        };
        match cells.last_mut() {
            Some(last) if joins(last) => *last = format!("{last} {word}"),
            _ => cells.push(word.into()),
        }
    }
    for cell in cells
        .iter_mut()
        .filter(|cell| cell.len() > 1 && cell.contains('"'))
    {
        *cell = cell.trim_matches('"').into();
    }
    cells
}

/// Whether a line gives the types of the columns, as R prints them under the names: `<dbl> <chr>`.
fn gives_types(line: &str) -> bool {
    line.split_whitespace().all(|word| {
        word.starts_with('<') && word.ends_with('>') && !word.contains(|c: char| c.is_ascii_digit())
    })
}

fn numbers(row: &Row) -> usize {
    row.cells
        .iter()
        .filter(|cell| is_number(cell) || is_missing(cell))
        .count()
}

/// With no mark for an empty cell, every run must have all its cells. A line that is no run or header is one cell.
pub(super) async fn rows(text: &str, header_line: Option<usize>) -> Result<Vec<Row>> {
    let lines: Vec<(&str, usize)> = text
        .lines()
        .zip(1..)
        .filter(|(line, _)| line.chars().any(char::is_alphanumeric) && !gives_types(line))
        .collect();
    limits::check_table(lines.len().saturating_sub(SPARE_ROWS), 0)?;
    let is_above_runs = |text: &str, line: usize| {
        is_caption(text) || header_line.is_some_and(|header| line <= header)
    };
    let mut rows = each(lines.len(), RUNS_A_STEP, &mut |index| {
        let (text, line) = lines[index];
        Row {
            line,
            cells: if is_above_runs(text, line) {
                vec![]
            } else {
                words(text)
            },
        }
    })
    .await;
    let with_numbers = || rows.iter().filter(|row| numbers(row) > 0);
    let width = median(with_numbers().map(|row| row.cells.len() as f64))
        .unwrap_or(1.0)
        .ceil() as usize;
    let usual_numbers =
        median(with_numbers().map(|row| numbers(row) as f64)).unwrap_or(1.0) as usize;
    limits::check_table(0, width)?;
    let is_run = |row: &Row| {
        row.cells.len() == width && numbers(row) > 0 && numbers(row) * 2 >= usual_numbers
    };
    let first = rows.iter().position(is_run).unwrap_or(0);
    let last = rows.iter().rposition(is_run).unwrap_or(0);
    let mut has_header = header_line == Some(0);
    for (index, (row, &(text, line))) in rows.iter_mut().zip(&lines).enumerate().rev() {
        let is_among_runs = (first..=last).contains(&index);
        if is_among_runs && is_run(row) {
            continue;
        }
        let count = row.cells.len();
        let mostly_numbers = numbers(row) * 2 > count && count * 2 > width;
        // A level of several words makes a run too long, and it must not pass for a note.
        let too_long = count > width
            && numbers(row) >= usual_numbers.max(2)
            && (is_among_runs || row.cells.last().is_some_and(|cell| is_number(cell)))
            && (index > first || is_number(row.cell(0)));
        if (mostly_numbers || too_long) && !is_marked(row.cell(0), Mark::Summary) {
            let remedy = if count < width {
                "Put a dash for each missing value"
            } else {
                "Write each name as one word"
            };
            refuse!(
                "The line {} has {count} cells where the others have {width}. {remedy}, or separate the cells with tabs or semicolons.",
                quoted(text),
            );
        }
        let is_units = count > 0
            && row
                .cells
                .iter()
                .all(|word| is_unit(word.trim_matches(['(', ')', '[', ']'])));
        let is_given = header_line == Some(line);
        let may_be_header = is_given || index < first && !has_header && count > 0;
        let mut header = if may_be_header {
            header_cells(text, width, is_units)
        } else {
            None
        };
        if may_be_header
            && header.is_none()
            && index + 1 == first
            && count + 1 == width
            && count > 1
        {
            // R writes no name over its row names.
            header = Some(row.cells.clone());
        }
        if may_be_header
            && header.is_none()
            && (is_given || index + 1 == first && count >= width)
            && width > 1
        {
            refuse!(
                "The header {} cannot be divided into {width} columns. Put two spaces or a tab between the names.",
                quoted(text)
            );
        }
        has_header |= header.is_some() && !is_units;
        row.cells = header.unwrap_or_else(|| vec![text.trim().into()]);
    }
    Ok(rows)
}

/// Divides a header line into `width` cells, if that can be done in one clear way.
fn header_cells(line: &str, width: usize, is_units: bool) -> Option<Vec<String>> {
    let parts = |mark: &str| -> Vec<String> {
        line.split(mark)
            .map(trim)
            .filter(|cell| !cell.is_empty())
            .map(String::from)
            .collect()
    };
    if let Some(cells) = [parts("\""), parts("  ")]
        .into_iter()
        .find(|cells| cells.len() == width)
    {
        return Some(cells);
    }
    let mut words: Vec<String> = line.split_whitespace().map(String::from).collect();
    if is_units {
        // The run number has no unit.
        if words.len() + 1 == width {
            words.insert(0, String::new());
        }
        return (words.len() == width).then_some(words);
    }
    let is_closed = |cell: &str| cell.ends_with([')', ']']);
    let unit_follows: fn(&str, &str) -> bool = |_, word| word.starts_with(['(', '[']);
    let same_label: fn(&str, &str) -> bool = |last, word| is_label(&format!("{last} {word}"));
    let same_name: fn(&str, &str) -> bool = |last, word| {
        let is_word = last
            .rsplit(' ')
            .next()
            .is_some_and(|end| end.chars().count() > 2 || end == "of" || end == "de");
        is_word
            && !last.ends_with([')', ']'])
            && !is_label(last)
            && word.starts_with(char::is_lowercase)
    };
    let any_words: fn(&str, &str) -> bool =
        |last, _| !last.ends_with([')', ']']) && !is_label(last);
    for joins in [unit_follows, same_label, same_name, any_words] {
        let mut cells: Vec<String> = Vec::new();
        for word in words {
            match cells.last_mut() {
                Some(last)
                    if joins(last, &word) || last.contains(['(', '[']) && !is_closed(last) =>
                {
                    *last = format!("{last} {word}");
                }
                _ => cells.push(word),
            }
        }
        if cells.len() <= width {
            return (cells.len() == width).then_some(cells);
        }
        words = cells;
    }
    None
}
