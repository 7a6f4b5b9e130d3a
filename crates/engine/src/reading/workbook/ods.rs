//! Reads OpenDocument spreadsheets. calamine would spell out every empty cell up to the farthest filled one.

use std::collections::BTreeSet;
use std::ops::Range;

use super::sheet::{Position, Sheet, span};
use super::shown;
use super::xml::{Element, Node, Xml};
use super::{Tab, TabKind, Workbook, damaged};
use crate::Result;

pub(super) struct Ods<'a> {
    tabs: Vec<Tab>,
    /// The XML of each tab.
    sources: Vec<&'a str>,
}

impl<'a> Ods<'a> {
    pub fn open(content: &'a str) -> Result<Self> {
        let mut ods = Self {
            tabs: Vec::new(),
            sources: Vec::new(),
        };
        let mut hidden_styles = BTreeSet::new();
        let mut style = String::new();
        let mut xml = Xml::new(content);
        while let Some(element) = xml.element()? {
            match element.name() {
                "style" => style = element.text("name"),
                "table-properties" if element.text("display") == "false" => {
                    _ = hidden_styles.insert(style.clone())
                }
                "dde-links" | "tracked-changes" => xml.skip(&element)?,
                "table" => {
                    let is_hidden = hidden_styles.contains(&element.text("style-name"));
                    let kind = if is_hidden {
                        TabKind::Hidden
                    } else {
                        TabKind::Visible
                    };
                    ods.tabs.push(Tab {
                        name: element.text("name"),
                        kind,
                    });
                    ods.sources.push(xml.source_of(&element)?);
                }
                _ => {}
            }
        }
        if ods.tabs.is_empty() {
            return Err(damaged("it has no sheets"));
        }
        Ok(ods)
    }
}

impl Workbook for Ods<'_> {
    fn tabs(&self) -> Vec<Tab> {
        self.tabs.clone()
    }

    fn read(&mut self, index: usize, sheet: &mut Sheet) -> Result<()> {
        let mut xml = Xml::new(self.sources[index]);
        let mut rows = 0..0;
        let mut columns = 0..0;
        while let Some(element) = xml.element()? {
            match element.name() {
                "table-column" => {
                    columns = span(columns.end, count(&element, "number-columns-repeated"));
                    if is_hidden(&element) {
                        sheet.hidden_columns.push(columns.clone());
                    }
                }
                "table-row" => {
                    rows = span(rows.end, count(&element, "number-rows-repeated"));
                    if is_hidden(&element) {
                        sheet.hidden_rows.push(rows.clone());
                    }
                    read_row(&mut xml, &element, &rows, sheet)?;
                }
                "shapes" => xml.skip(&element)?,
                _ => {}
            }
        }
        Ok(())
    }
}

fn count(element: &Element, attribute: &str) -> u32 {
    element.number(attribute).unwrap_or(1).max(1)
}

fn is_hidden(line: &Element) -> bool {
    matches!(
        line.get("visibility").as_deref(),
        Some("collapse" | "filter")
    )
}

/// Reads a row that stands for each of `rows`.
fn read_row(xml: &mut Xml, row: &Element, rows: &Range<u32>, sheet: &mut Sheet) -> Result<()> {
    let mut columns = 0..0;
    while let Some(cell) = xml.element_in(row)? {
        if !matches!(cell.name(), "table-cell" | "covered-table-cell") {
            continue;
        }
        columns = span(columns.end, count(&cell, "number-columns-repeated"));
        let text = value(&cell, paragraphs(xml, &cell)?);
        let is_uncomputed = text.is_none() && cell.get("formula").is_some();
        let text = text.unwrap_or_default();
        if columns.is_empty() || rows.is_empty() || text.is_empty() && !is_uncomputed {
            continue;
        }
        let height = count(&cell, "number-rows-spanned");
        let width = count(&cell, "number-columns-spanned");
        for position in rows
            .clone()
            .flat_map(|row| columns.clone().map(move |column| Position { row, column }))
        {
            if is_uncomputed {
                sheet.put_uncomputed(position)?;
            }
            sheet.put(position, &text)?;
            sheet.merge(span(position.row, height), span(position.column, width))?;
        }
    }
    Ok(())
}

/// What a cell displays, without its comment and drawings. `None` if it has no paragraph.
fn paragraphs(xml: &mut Xml, cell: &Element) -> Result<Option<String>> {
    let mut lines = Vec::new();
    while let Some(child) = xml.element_in(cell)? {
        if !matches!(child.name(), "p" | "h") {
            xml.skip(&child)?;
            continue;
        }
        let mut line = String::new();
        while let Some(node) = xml.node_in(&child)? {
            match node {
                Node::Text(text) => line.push_str(&text),
                Node::Element(element) => match element.name() {
                    "s" | "tab" => line.push(' '),
                    "line-break" => line.push('\n'),
                    "annotation" | "ruby-text" => xml.skip(&element)?,
                    _ => {}
                },
            }
        }
        lines.push(line);
    }
    Ok(if lines.is_empty() {
        None
    } else {
        Some(lines.join("\n"))
    })
}

/// The text of a cell, or `None` if nothing is saved for it.
fn value(cell: &Element, displayed: Option<String>) -> Option<String> {
    let display = displayed.as_deref().unwrap_or_default();
    // An error is saved with the value 0 or with an empty string.
    let is_error = cell.values("value-type").any(|kind| kind == "error")
        || display.starts_with("Err:")
        || display.starts_with('#') && !display.starts_with("##");
    let stored = match cell.get("value-type").as_deref() {
        _ if is_error => None,
        Some("float" | "currency") => cell.number("value").map(shown::number),
        Some("percentage") => cell.number("value").map(shown::percent),
        Some("date") => cell.get("date-value").map(|stamp| shown::iso_date(&stamp)),
        Some("time") => shown::iso_seconds(&cell.text("time-value"))
            .map(|seconds| shown::Shown::Time.text(seconds / shown::SECONDS_A_DAY, false)),
        Some("boolean") => cell.get("boolean-value").map(String::from),
        _ if display.is_empty() => cell.get("string-value").map(String::from),
        _ => None,
    };
    stored
        .or(displayed)
        .map(|text| crate::table::cell::trim(&text).into())
}
