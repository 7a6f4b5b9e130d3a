//! Reads Excel 2003 XML spreadsheets, which programs often save under the name .xls.

use std::collections::BTreeMap;
use std::ops::Range;

use super::sheet::{Position, Sheet, span};
use super::shown::{self, SECONDS_A_DAY, Shown};
use super::xml::{Element, Xml};
use super::{Tab, TabKind, Workbook};
use crate::Result;

#[derive(Default)]
pub(super) struct Xml2003<'a> {
    tabs: Vec<Tab>,
    /// The XML of each tab's table.
    sources: Vec<&'a str>,
    styles: BTreeMap<String, Shown>,
}

/// Columns that lend their format to cells without one.
struct StyledColumns {
    columns: Range<u32>,
    shown: Shown,
}

impl<'a> Xml2003<'a> {
    pub fn open(text: &'a str) -> Result<Self> {
        let mut workbook = Self::default();
        let mut xml = Xml::new(text);
        while let Some(element) = xml.element()? {
            match element.name() {
                "Style" => workbook.add_style(&mut xml, &element)?,
                "Worksheet" => workbook.add_tab(&mut xml, &element)?,
                _ => {}
            }
        }
        Ok(workbook)
    }

    fn add_style(&mut self, xml: &mut Xml, style: &Element) -> Result<()> {
        let mut shown = self
            .styles
            .get(&style.text("Parent"))
            .copied()
            .unwrap_or_default();
        while let Some(part) = xml.element_in(style)? {
            if part.name() == "NumberFormat" {
                shown = named_format(&part.text("Format"));
            }
        }
        self.styles.insert(style.text("ID"), shown);
        Ok(())
    }

    fn add_tab(&mut self, xml: &mut Xml<'a>, worksheet: &Element) -> Result<()> {
        let mut kind = TabKind::Visible;
        let mut source = "";
        while let Some(part) = xml.element_in(worksheet)? {
            match part.name() {
                "Table" => source = xml.source_of(&part)?,
                "Visible" if xml.text_in(&part)?.contains("Hidden") => kind = TabKind::Hidden,
                _ => {}
            }
        }
        self.tabs.push(Tab {
            name: worksheet.text("Name"),
            kind,
        });
        self.sources.push(source);
        Ok(())
    }

    fn style(&self, element: &Element) -> Option<Shown> {
        self.styles.get(&*element.get("StyleID")?).copied()
    }
}

impl Workbook for Xml2003<'_> {
    fn tabs(&self) -> Vec<Tab> {
        self.tabs.clone()
    }

    fn read(&mut self, index: usize, sheet: &mut Sheet) -> Result<()> {
        let mut xml = Xml::new(self.sources[index]);
        let mut rows = 0..0;
        let mut columns = 0..0;
        let mut row_style = None;
        let mut styled = Vec::new();
        while let Some(element) = xml.element()? {
            match element.name() {
                "Column" => {
                    columns = extent(&element, columns.end, "Span");
                    if element.is_set("Hidden") {
                        sheet.hidden_columns.push(columns.clone());
                    }
                    if let Some(shown) = self.style(&element) {
                        styled.push(StyledColumns {
                            columns: columns.clone(),
                            shown,
                        });
                    }
                }
                "Row" => {
                    rows = extent(&element, rows.end, "Span");
                    columns = 0..0;
                    row_style = self.style(&element);
                    if element.is_set("Hidden") {
                        sheet.hidden_rows.push(rows.clone());
                    }
                }
                "Cell" => {
                    columns = extent(&element, columns.end, "MergeAcross");
                    let position = Position {
                        row: rows.start,
                        column: columns.start,
                    };
                    let shown = self
                        .style(&element)
                        .or(row_style)
                        .or(column_style(&styled, position.column));
                    match value(&mut xml, &element, shown.unwrap_or_default())? {
                        Some(text) => sheet.put(position, &text)?,
                        None if element.get("Formula").is_some() => {
                            sheet.put_uncomputed(position)?
                        }
                        None => {}
                    }
                    sheet.merge(
                        span(position.row, length(&element, "MergeDown")),
                        columns.clone(),
                    )?;
                }
                _ => {}
            }
        }
        Ok(())
    }
}

fn column_style(styled: &[StyledColumns], column: u32) -> Option<Shown> {
    let nearest = styled.get(styled.partition_point(|styled| styled.columns.end <= column))?;
    if nearest.columns.contains(&column) {
        Some(nearest.shown)
    } else {
        None
    }
}

/// One more than the attribute `further` says.
fn length(element: &Element, further: &str) -> u32 {
    element
        .number::<u32>(further)
        .unwrap_or(0)
        .saturating_add(1)
}

/// The rows or columns of an element, which starts at `next` unless it has an index.
fn extent(element: &Element, next: u32, further: &str) -> Range<u32> {
    let first = element
        .number::<u32>("Index")
        .map_or(next, |index| index.saturating_sub(1));
    span(first, length(element, further))
}

fn named_format(format: &str) -> Shown {
    match format {
        "Percent" => Shown::Percent,
        "Short Time" | "Medium Time" | "Long Time" => Shown::Time,
        "General Date" | "Short Date" | "Medium Date" | "Long Date" => Shown::Date,
        "Fixed" | "Scientific" | "Currency" | "Euro Currency" | "Yes/No" | "True/False" => {
            Shown::Number
        }
        code => Shown::from_code(code),
    }
}

/// The text of a cell, or `None` if nothing is saved for it.
fn value(xml: &mut Xml, cell: &Element, shown: Shown) -> Result<Option<String>> {
    while let Some(child) = xml.element_in(cell)? {
        let text = xml.text_in(&child)?;
        if child.name() != "Data" {
            continue;
        }
        let stored = match child.text("Type").as_str() {
            "Number" if text.is_empty() => return Ok(None),
            "Number" => text
                .trim()
                .parse()
                .ok()
                .map(|value| shown.text(value, false)),
            "DateTime" => Some(match seconds_from_zero(&text) {
                Some(seconds) if shown != Shown::Date => shown::duration(seconds),
                _ => shown::iso_date(&text),
            }),
            "Boolean" => Some((text == "1").to_string()),
            _ => None,
        };
        return Ok(Some(stored.unwrap_or(text)));
    }
    Ok(None)
}

/// A duration is saved as a moment shortly after the start of the calendar.
fn seconds_from_zero(stamp: &str) -> Option<f64> {
    let (date, time) = stamp.split_once('T')?;
    let (month, day) = date.rsplit_once('-')?;
    let day: f64 = day.parse().ok()?;
    let days = match month {
        "1899-12" => 0.0,
        "1900-01" => day,
        "1900-02" => day + 31.0,
        "1904-01" => day - 1.0,
        _ => return None,
    };
    let seconds = time.split(':').try_fold(0.0, |sum, field| {
        Some(sum * 60.0 + field.parse::<f64>().ok()?)
    })?;
    Some(days * SECONDS_A_DAY + seconds)
}
