//! Reads the values of Excel's binary .xlsb workbooks.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible};

use super::archive::Archive;
use super::sheet::{Position, Sheet};
use super::shown::Shown;
use super::xlsx::text_of;
use super::{Tab, TabKind, Workbook, damaged};
use crate::Result;

pub(super) struct Xlsb<'a>(calamine::Xlsb<Cursor<&'a [u8]>>);

impl<'a> Xlsb<'a> {
    pub fn open(bytes: &'a [u8], mut archive: Archive) -> Result<Self> {
        for path in ["xl/workbook.bin", "xl/styles.bin", "xl/sharedStrings.bin"] {
            if archive.has(path) && !has_whole_records(&archive.bytes(path)?) {
                return Err(damaged("a record is cut short"));
            }
        }
        calamine::Xlsb::new(Cursor::new(bytes))
            .map(Self)
            .map_err(damaged)
    }
}

/// Whether each record is as long as calamine trusts it to be. The names are those of [MS-XLSB].
fn has_whole_records(mut part: &[u8]) -> bool {
    while !part.is_empty() {
        let Some(kind) = take_number(&mut part, 2) else {
            return false;
        };
        let Some(length) = take_number(&mut part, 4) else {
            return false;
        };
        let is_whole = match kind {
            0x013 | 0x02c | 0x02f | 0x267 | 0x269 => length >= 4, // SSTItem, Fmt, XF, BeginFmts, BeginCellXFs
            0x09f => length >= 8,                                 // BeginSst
            0x16a => length % 12 == 4,                            // ExternSheet
            _ => true,
        };
        if !is_whole || part.split_off(..length).is_none() {
            return false;
        }
    }
    true
}

/// A number of seven bits to the byte, in which the eighth says that more follow.
fn take_number(part: &mut &[u8], most_bytes: usize) -> Option<usize> {
    let mut number = 0;
    for place in 0..most_bytes {
        let byte = part.split_off_first()?;
        number |= usize::from(byte & 0x7f) << (7 * place);
        if byte & 0x80 == 0 {
            break;
        }
    }
    Some(number)
}

impl Workbook for Xlsb<'_> {
    fn tabs(&self) -> Vec<Tab> {
        let tab = |sheet: &calamine::Sheet| {
            let kind = match (sheet.typ, sheet.visible) {
                (SheetType::WorkSheet, SheetVisible::Visible) => TabKind::Visible,
                (SheetType::WorkSheet, _) => TabKind::Hidden,
                _ => TabKind::WithoutCells,
            };
            Tab {
                name: sheet.name.clone(),
                kind,
            }
        };
        self.0.sheets_metadata().iter().map(tab).collect()
    }

    fn read(&mut self, index: usize, sheet: &mut Sheet) -> Result<()> {
        let name = self.0.sheets_metadata()[index].name.clone();
        let from_1904 = self.0.has_1904_epoch();
        let mut cells = self.0.worksheet_cells_reader(&name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell().map_err(damaged)? {
            let shown = match cell.get_value() {
                DataRef::DateTime(stamp) if stamp.is_duration() || stamp.as_f64() < 1.0 => {
                    Shown::Time
                }
                DataRef::DateTime(_) => Shown::Date,
                _ => Shown::Number,
            };
            let (row, column) = cell.get_position();
            sheet.put(
                Position { row, column },
                &text_of(cell.get_value(), shown, from_1904),
            )?;
        }
        Ok(())
    }
}
