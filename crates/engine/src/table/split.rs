//! Splits text into rows of cells, finding what separates them.

use super::cell::{is_missing, trim, with_unit};
use super::header::split_spaced_header;
use super::units::is_unit;
use crate::error::refuse;
use crate::format::quoted;
use crate::work::{RUNS_A_STEP, Steps, each, finish};
use crate::{Error, Result, limits};

/// Rows allowed beyond the limit on runs, for titles, headers and notes.
pub(super) const SPARE_ROWS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Separator {
    Character(u8),
    Markdown,
    Spaces,
}

pub(super) fn is_number(cell: &str) -> bool {
    with_unit(trim(cell)).is_some()
}

pub(super) async fn split(text: &str) -> Result<(Vec<Vec<String>>, Separator)> {
    let text = text.replace("\r\n", "\n").replace(['\r', '\u{85}', '\u{2028}'], "\n");
    let text = text.trim_start_matches('\u{feff}');
    let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
    let declared = first.trim_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    let (text, separator) = match declared.filter(u8::is_ascii) {
        Some(character) => (rest, Separator::Character(character)),
        None => (text, detect(text)),
    };
    Ok((rows(text, separator).await?, separator))
}

async fn rows(text: &str, separator: Separator) -> Result<Vec<Vec<String>>> {
    match separator {
        Separator::Character(character) => delimited(text, character).await,
        Separator::Markdown => collect(text, &mut text.lines().filter_map(markdown_row).map(Ok)).await,
        Separator::Spaces => spaced(text).await,
    }
}

/// The separator that yields the most numbers in the first lines; the rarer one wins a tie.
fn detect(text: &str) -> Separator {
    let sample: Vec<&str> = text.lines().filter(|line| line.contains(|c: char| c.is_ascii_digit())).take(60).collect();
    let in_most = |mark: char| sample.iter().filter(|line| line.trim().contains(mark)).count() * 2 > sample.len();
    let numbers = |separator: Separator| {
        let count = |line: &&str| {
            let cells = match separator {
                Separator::Spaces => words(line),
                _ => finish(rows(line, separator)).ok().and_then(|mut rows| rows.pop()).unwrap_or_default(),
            };
            cells.iter().filter(|cell| is_number(cell)).count()
        };
        sample.iter().map(count).sum::<usize>()
    };
    let marks = [('\t', Separator::Character(b'\t')), (';', Separator::Character(b';')), ('|', Separator::Markdown)];
    if let Some((_, separator)) = marks.into_iter().find(|&(mark, separator)| in_most(mark) && numbers(separator) > 0) {
        return separator;
    }
    let commas = Separator::Character(b',');
    let has_spaces = sample.iter().any(|line| line.contains([' ', '\t']));
    let is_spaced = !text.contains(',') || has_spaces && numbers(Separator::Spaces) > numbers(commas);
    if is_spaced { Separator::Spaces } else { commas }
}

/// The `rows` of `text`, up to the limits.
async fn collect(text: &str, rows: &mut dyn Iterator<Item = Result<Vec<String>>>) -> Result<Vec<Vec<String>>> {
    let (mut kept, mut filled) = (Vec::new(), 0usize);
    let mut steps = Steps::new(text.lines().count().div_ceil(RUNS_A_STEP));
    for (index, row) in rows.enumerate() {
        if index % RUNS_A_STEP == 0 {
            steps.begin().await;
        }
        let row = row?;
        let width = row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        filled += usize::from(width > 0);
        limits::check_table(filled.saturating_sub(SPARE_ROWS), width)?;
        if width > 0 || kept.len() < limits::RUNS {
            kept.push(row);
        }
    }
    Ok(kept)
}

pub(super) async fn delimited(text: &str, delimiter: u8) -> Result<Vec<Vec<String>>> {
    // The reader takes a quote only at the very start of a cell.
    let mark = char::from(delimiter);
    let text = text.replace(&format!("{mark} \""), &format!("{mark}\""));
    // Without quotes there is nothing to parse, and starting a reader takes longer than fitting a small table.
    if !text.contains('"') {
        let lines = text.split(['\n', '\r']).filter(|line| !line.is_empty());
        return collect(&text, &mut lines.map(|line| cells(line.split(mark)))).await;
    }
    let mut reader =
        csv::ReaderBuilder::new().delimiter(delimiter).has_headers(false).flexible(true).from_reader(text.as_bytes());
    let mut rows = reader.records().map(|record| {
        let record = record.map_err(|cause| Error::new(format!("The table cannot be read: {cause}.")))?;
        if let Some(cell) = record.iter().find(|cell| cell.lines().filter(|line| line.contains(mark)).count() > 1) {
            refuse!("A quotation mark before {} is never closed, and swallows rows. Close or remove it.", quoted(cell));
        }
        cells(record.iter())
    });
    collect(&text, &mut rows).await
}

/// A row's cells, trimmed. Only empty ones may lie beyond the limit on columns.
fn cells<'a>(mut texts: impl Iterator<Item = &'a str>) -> Result<Vec<String>> {
    let row = texts.by_ref().take(limits::COLUMNS).map(|cell| trim(cell).to_string()).collect();
    let beyond = texts.enumerate().filter(|(_, cell)| !trim(cell).is_empty()).last();
    limits::check_table(0, beyond.map_or(0, |(at, _)| limits::COLUMNS + at + 1))?;
    Ok(row)
}

fn markdown_row(line: &str) -> Option<Vec<String>> {
    let line = line.trim();
    if line.contains("--") && line.chars().all(|c| "|-:+= ".contains(c)) {
        return None;
    }
    let line = line.replace("\\|", "\0");
    let inner = line.strip_prefix('|').unwrap_or(&line);
    let cell = |cell: &str| trim(cell).replace("**", "").trim_matches('`').replace('\0', "|");
    Some(inner.strip_suffix('|').unwrap_or(inner).split('|').take(limits::COLUMNS + 1).map(cell).collect())
}

/// The words of a line, with a unit kept beside its number.
fn words(line: &str) -> Vec<String> {
    let mut cells: Vec<String> = Vec::new();
    for word in line.split([' ', '\t']).map(trim).filter(|word| !word.is_empty()).take(2 * limits::COLUMNS + 2) {
        match cells.last_mut() {
            Some(last) if last.ends_with('±') || word.starts_with('±') => *last = format!("{last} {word}"),
            // A single letter may be a level, such as tool C.
            Some(last) if (word.len() > 1 || word == "N") && is_unit(word) && super::cell::numeral(last).is_some() => {
                *last = format!("{last} {word}");
            }
            _ => cells.push(word.trim_matches('"').into()),
        }
    }
    cells
}

/// Text copied from a PDF. With no mark for an empty cell, every run must have all its cells.
async fn spaced(text: &str) -> Result<Vec<Vec<String>>> {
    let lines: Vec<&str> = text.lines().filter(|line| line.chars().any(char::is_alphanumeric)).collect();
    limits::check_table(lines.len().saturating_sub(SPARE_ROWS), 0)?;
    let numbers = |cells: &[String]| cells.iter().filter(|cell| is_number(cell) || is_missing(cell)).count();
    let mut rows = each(lines.len(), RUNS_A_STEP, &mut |at| words(lines[at])).await;
    let widths = rows.iter().filter(|row| numbers(row) > 0).map(|row| row.len() as f64);
    let width = crate::stats::median(widths).unwrap_or(1.0).ceil() as usize;
    limits::check_table(0, width)?;
    let is_run = |row: &Vec<String>| row.len() == width && numbers(row) > 0 && numbers(row) * 4 >= width;
    let first = rows.iter().position(is_run).unwrap_or(0);
    let last = rows.iter().rposition(is_run).unwrap_or(0);
    let usual_numbers = rows.get(first).map_or(0, |row| numbers(row)).max(2);
    let mut has_header = false;
    for (index, (row, line)) in rows.iter_mut().zip(&lines).enumerate().rev() {
        let mostly_numbers = numbers(row) * 2 > row.len() && row.len() * 2 > width;
        if (first..=last).contains(&index) && is_run(row) {
            continue;
        }
        // A level of several words makes a run too long, and it must not pass for a note.
        let ends_like_a_run = row.last().is_some_and(|cell| is_number(cell)) || (first..=last).contains(&index);
        let too_long = row.len() > width
            && numbers(row) >= usual_numbers
            && ends_like_a_run
            && (index > first || is_number(&row[0]));
        if (mostly_numbers || too_long) && !super::lexicon::is_summary(&row[0]) {
            let remedy =
                if row.len() < width { "Put a dash for each missing value" } else { "Write each name as one word" };
            refuse!(
                "The line {} has {} cells where the others have {width}. {remedy}, or separate the cells with tabs or semicolons.",
                quoted(line),
                row.len()
            );
        }
        let is_units = row.iter().all(|word| is_unit(word.trim_matches(['(', ')', '[', ']'])));
        let header = (index < first && !has_header).then(|| split_spaced_header(line, width, is_units)).flatten();
        if header.is_none() && index + 1 == first && row.len() >= width && width > 1 {
            refuse!(
                "The header {} cannot be divided into {width} columns. Put two spaces or a tab between the names.",
                quoted(line)
            );
        }
        has_header |= header.is_some() && !is_units;
        *row = header.unwrap_or_else(|| vec![line.trim().into()]);
    }
    Ok(rows)
}
