//! Reads .xlsx workbooks, cell by cell: a dense range with one far-off cell would take gigabytes.

use std::io::Cursor;

use calamine::{Data, DataRef, Reader};

use super::archive::Archive;
use super::sheet::{Position, Sheet};
use super::shown::{self, Shown};
use super::xlsx_layout::{Treatment, scan};
use super::xlsx_parts::Parts;
use super::{Tab, Workbook, damaged};
use crate::Result;

pub(super) struct Xlsx<'a> {
    values: calamine::Xlsx<Cursor<&'a [u8]>>,
    archive: Archive<'a>,
    parts: Parts,
}

impl<'a> Xlsx<'a> {
    pub fn open(bytes: &'a [u8], mut archive: Archive<'a>) -> Result<Self> {
        let parts = Parts::find(&mut archive)?;
        let values = calamine::Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
        Ok(Self {
            values,
            archive,
            parts,
        })
    }
}

impl Workbook for Xlsx<'_> {
    fn tabs(&self) -> Vec<Tab> {
        self.parts.tabs.clone()
    }

    fn read(&mut self, index: usize, sheet: &mut Sheet) -> Result<()> {
        let text = self.archive.text(&self.parts.paths[index])?;
        sheet.source_bytes = text.len();
        let mut treatments = scan(&text, &self.parts, sheet)?.into_iter();
        drop(text);
        let from_1904 = self.values.has_1904_epoch();
        let mut cells = self
            .values
            .worksheet_cells_reader(&self.parts.tabs[index].name)
            .map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let (row, column) = cell.get_position();
            let position = Position { row, column };
            match treatments
                .next()
                .ok_or_else(|| damaged("its cells are out of place"))?
            {
                Treatment::Uncomputed => sheet.put_uncomputed(position)?,
                Treatment::Show(shown) | Treatment::ZeroFormula(shown) => {
                    sheet.put(position, &text_of(cell.get_value(), shown, from_1904))?;
                }
            }
        }
        Ok(())
    }
}

pub(super) fn text_of(value: &DataRef, shown: Shown, from_1904: bool) -> String {
    match value {
        DataRef::Int(value) => shown.text(*value as f64, from_1904),
        DataRef::Float(value) => shown.text(*value, from_1904),
        DataRef::DateTime(stamp) => shown.text(stamp.as_f64(), from_1904),
        DataRef::DateTimeIso(stamp) => match shown::iso_seconds(stamp) {
            Some(seconds) => shown::duration(seconds),
            None if stamp.contains('-') => shown::iso_date(stamp),
            None => stamp.trim_start_matches('T').into(),
        },
        other => Data::from(other.clone()).to_string(),
    }
}
