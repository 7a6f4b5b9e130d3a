//! Reads the tables of a web page, which many programs save under the name .xls. Each table counts as a sheet.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::sheet::{Position, Sheet, span};
use super::shown;
use super::{Tab, TabKind, Workbook};
use crate::base::refuse;
use crate::reading::split::is_number;
use crate::sort::unique;
use crate::{Result, limits};

const MOST_TABLES: usize = 10_000;

/// Spreadsheets save formatted empty rows too.
const MOST_EMPTY_ROWS: usize = 70_000;

/// Cells that span rows are followed up to this column, which is beyond the limit for a table.
const MOST_SPANNED: u32 = 256;

#[derive(Default)]
pub(super) struct Page {
    /// The finished tables that hold numbers.
    tables: Vec<Finished>,
    /// The tables that are being read, the innermost last.
    open: Vec<OpenTable>,
    tables_seen: usize,
    /// In a script or a style sheet.
    in_code: bool,
    in_superscript: bool,
}

struct Finished {
    sheet: Sheet,
    /// Has several rows of numbers, and is no frame around a table that has more.
    looks_like_runs: bool,
}

#[derive(Default)]
struct OpenTable {
    sheet: Sheet,
    /// `None` between rows.
    row: Option<u32>,
    rows_begun: u32,
    next_column: u32,
    /// How many columns `<col>` tags have described.
    described_columns: u32,
    /// For each column, the first row that no cell from above reaches into.
    free_from: Vec<u32>,
    /// The first merge of the current head, body or foot.
    first_merge_of_section: usize,
    cell: Option<OpenCell>,
    /// The most numbers in any table within this one.
    numbers_within: usize,
}

struct OpenCell {
    position: Position,
    text: String,
    /// The unrounded number that Excel and LibreOffice save beside the text.
    stored: Option<f64>,
}

fn attribute(tag: &StartTag<()>, name: &str) -> Option<String> {
    tag.attributes
        .get(name.as_bytes())
        .map(|value| String::from_utf8_lossy(value).into_owned())
}

fn count(tag: &StartTag<()>, name: &str) -> Option<u32> {
    attribute(tag, name)?.trim().parse().ok()
}

fn is_hidden(tag: &StartTag<()>) -> bool {
    let style = attribute(tag, "style")
        .unwrap_or_default()
        .to_ascii_lowercase()
        .replace(' ', "");
    attribute(tag, "hidden").is_some()
        || style.contains("display:none")
        || style.contains("visibility:collapse")
}

fn is_time(text: &str) -> bool {
    text.contains(':')
        && text
            .trim()
            .chars()
            .all(|character| character.is_ascii_digit() || ":.,".contains(character))
}

/// Raises digits, so that 10<sup>3</sup> does not become 103.
fn raised(character: char) -> char {
    match character.to_digit(10) {
        Some(digit) => ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'][digit as usize],
        None if matches!(character, '-' | '−') => '⁻',
        None => character,
    }
}

impl Page {
    /// `None` if the text has no table.
    pub fn open(text: &str) -> Result<Option<Self>> {
        let mut page = Self::default();
        let mut emitter = DefaultEmitter::default();
        emitter.naively_switch_states(true);
        for Ok(token) in Tokenizer::new_with_emitter(text, emitter) {
            match token {
                Token::StartTag(tag) => page.start(&tag)?,
                Token::EndTag(tag) => page.end(&tag.name)?,
                Token::String(text) if !page.in_code => page.write(&String::from_utf8_lossy(&text)),
                _ => {}
            }
        }
        while !page.open.is_empty() {
            page.end_table()?;
        }
        Ok(if page.tables_seen == 0 {
            None
        } else {
            Some(page)
        })
    }

    fn start(&mut self, tag: &StartTag<()>) -> Result<()> {
        match (&tag.name[..], self.open.last_mut()) {
            (b"script" | b"style", _) => self.in_code = true,
            (b"sup", _) => self.in_superscript = true,
            (b"frameset", _) => refuse!(
                "This web page only points to the files that hold its sheets. Save the workbook as .xlsx, or paste \
                 the cells."
            ),
            (b"table", _) => {
                self.tables_seen += 1;
                if self.tables_seen > MOST_TABLES {
                    refuse!(
                        "The web page has more than the limit of 10,000 tables. Paste the cells of the run table."
                    );
                }
                self.open.push(OpenTable::default());
            }
            (b"col", Some(table)) => table.describe_columns(tag),
            (b"thead" | b"tbody" | b"tfoot", Some(table)) => table.end_section()?,
            (b"tr", Some(table)) => {
                let row = table.start_row()?;
                if is_hidden(tag) {
                    table.sheet.hidden_rows.push(span(row, 1));
                }
            }
            (b"td" | b"th", Some(table)) => {
                self.in_superscript = false;
                table.start_cell(tag)?;
            }
            (b"br" | b"p" | b"div" | b"li", _) => self.break_line(),
            _ => {}
        }
        Ok(())
    }

    fn end(&mut self, name: &[u8]) -> Result<()> {
        match (name, self.open.last_mut()) {
            (b"script" | b"style", _) => self.in_code = false,
            (b"sup", _) => self.in_superscript = false,
            (b"table", _) => self.end_table()?,
            (b"thead" | b"tbody" | b"tfoot", Some(table)) => table.end_section()?,
            (b"tr", Some(table)) => table.row = None,
            (b"td" | b"th", Some(table)) => table.end_cell()?,
            (b"p" | b"div" | b"li", _) => self.break_line(),
            _ => {}
        }
        Ok(())
    }

    fn cell_text(&mut self) -> Option<&mut String> {
        Some(&mut self.open.last_mut()?.cell.as_mut()?.text)
    }

    fn write(&mut self, text: &str) {
        let in_superscript = self.in_superscript;
        let Some(cell) = self.cell_text() else { return };
        for character in text.chars() {
            if !character.is_whitespace() {
                cell.push(if in_superscript {
                    raised(character)
                } else {
                    character
                });
            } else if !cell.ends_with([' ', '\n']) {
                cell.push(' ');
            }
        }
    }

    fn break_line(&mut self) {
        if let Some(cell) = self.cell_text() {
            cell.truncate(cell.trim_end().len());
            cell.push('\n');
        }
    }

    fn end_table(&mut self) -> Result<()> {
        let Some(mut table) = self.open.pop() else {
            return Ok(());
        };
        table.end_section()?;
        let numbers = table
            .sheet
            .cells
            .iter()
            .filter(|cell| is_number(&cell.text));
        let numeric_rows: Vec<u32> = numbers.map(|cell| cell.position.row).collect();
        if let Some(outer) = self.open.last_mut() {
            outer.numbers_within = outer
                .numbers_within
                .max(table.numbers_within)
                .max(numeric_rows.len());
        }
        // A table of one short cell only dresses the cell that it stands in.
        if let [only] = &table.sheet.cells[..]
            && let Some(outer_text) = self.cell_text()
            && only.text.len() < 1_000
        {
            outer_text.push_str(&only.text);
        } else if !numeric_rows.is_empty() {
            let looks_like_runs =
                numeric_rows.len() > table.numbers_within && unique(numeric_rows).len() > 1;
            self.tables.push(Finished {
                sheet: table.sheet,
                looks_like_runs,
            });
        }
        Ok(())
    }
}

impl OpenTable {
    fn describe_columns(&mut self, tag: &StartTag<()>) {
        let columns = span(self.described_columns, count(tag, "span").unwrap_or(1));
        self.described_columns = columns.end;
        if is_hidden(tag) {
            self.sheet.hidden_columns.push(columns);
        }
    }

    fn start_row(&mut self) -> Result<u32> {
        self.end_cell()?;
        let row = self.rows_begun;
        self.row = Some(row);
        self.rows_begun += 1;
        limits::check_table((row as usize).saturating_sub(MOST_EMPTY_ROWS), 0)?;
        self.next_column = 0;
        Ok(row)
    }

    /// No cell reaches from a table's head into its body, or from its body into its foot.
    fn end_section(&mut self) -> Result<()> {
        self.row = None;
        self.free_from.clear();
        for merge in &mut self.sheet.merges[self.first_merge_of_section..] {
            merge.rows.end = merge.rows.end.min(self.rows_begun);
        }
        self.first_merge_of_section = self.sheet.merges.len();
        self.end_cell()
    }

    fn start_cell(&mut self, tag: &StartTag<()>) -> Result<()> {
        self.end_cell()?;
        let row = match self.row {
            Some(row) => row,
            None => self.start_row()?,
        };
        while self
            .free_from
            .get(self.next_column as usize)
            .is_some_and(|&free| free > row)
        {
            self.next_column += 1;
        }
        let columns = span(
            self.next_column,
            count(tag, "colspan").unwrap_or(1).clamp(1, MOST_SPANNED),
        );
        let rows = match count(tag, "rowspan") {
            Some(0) => row..u32::MAX,
            height => span(row, height.unwrap_or(1)),
        };
        if rows.len() > 1 && columns.start < MOST_SPANNED {
            self.free_from
                .resize(self.free_from.len().max(columns.end as usize), 0);
            self.free_from[columns.start as usize..columns.end as usize].fill(rows.end);
        }
        if is_hidden(tag) {
            self.sheet.hidden_columns.push(columns.clone());
        }
        let stored = attribute(tag, "x:num")
            .or_else(|| attribute(tag, "sdval"))
            .and_then(|text| text.parse().ok());
        self.cell = Some(OpenCell {
            position: Position {
                row,
                column: columns.start,
            },
            text: String::new(),
            stored,
        });
        self.next_column = columns.end;
        self.sheet.merge(rows, columns)
    }

    fn end_cell(&mut self) -> Result<()> {
        let Some(cell) = self.cell.take() else {
            return Ok(());
        };
        let text = match cell.stored {
            Some(value) if cell.text.trim_end().ends_with('%') => shown::percent(value),
            Some(value) if is_number(&cell.text) => shown::number(value),
            Some(days) if is_time(&cell.text) => shown::Shown::Time.text(days, false),
            _ => cell.text,
        };
        self.sheet.put(cell.position, &text)
    }
}

impl Workbook for Page {
    fn tabs(&self) -> Vec<Tab> {
        let tab = |(index, table): (usize, &Finished)| Tab {
            name: format!("Table {}", index + 1),
            kind: if table.looks_like_runs {
                TabKind::Visible
            } else {
                TabKind::Layout
            },
        };
        self.tables.iter().enumerate().map(tab).collect()
    }

    fn read(&mut self, index: usize, sheet: &mut Sheet) -> Result<()> {
        sheet.clone_from(&self.tables[index].sheet);
        Ok(())
    }
}
