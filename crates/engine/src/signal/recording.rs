//! A file's samples, whatever its format.

use std::io::{Cursor, Read, Seek, SeekFrom};

use super::axis::Axis;
use super::channel::{Channel, name_apart};
use super::layout::Layout;
use super::{tdms, text};
use crate::base::{ReadOptions, refuse};
use crate::reading::{Unpacked, is_workbook, unpack};
use crate::work::finish;
use crate::{Error, Result, limits};

/// Fewer samples than this hold no air cut and steady cut.
const FEWEST_SAMPLES: usize = 20;

/// A file that can be read piece by piece.
pub trait Source: Read + Seek {}

impl<T: Read + Seek> Source for T {}

/// What a reader of one format gives. Its channels are of one length.
pub(super) struct Samples {
    pub channels: Vec<Channel>,
    pub axis: Axis,
    /// What was set aside or had to be decided.
    pub notes: Vec<String>,
}

/// The samples of one file, with the cuts that were found in them.
pub struct Recording {
    pub(super) channels: Vec<Channel>,
    pub(super) axis: Axis,
    pub(super) notes: Vec<String>,
    pub(super) layout: Layout,
}

impl Recording {
    /// Tells the format by the bytes, whatever the file is called. A `rate` in Hz outranks the file's own time.
    pub fn read(source: &mut dyn Source, options: &ReadOptions, rate: Option<f64>) -> Result<Self> {
        finish(Self::read_in_steps(source, options, rate))
    }

    /// The same as long work, which pauses after each megabyte of text.
    pub async fn read_in_steps(
        source: &mut dyn Source,
        options: &ReadOptions,
        rate: Option<f64>,
    ) -> Result<Self> {
        let (size, start) = size_and_start(source)?;
        let samples = if tdms::is_tdms(&start) {
            tdms::read(source, size, rate)
        } else if is_workbook(&start) || is_markup(&start) {
            of_workbook(source, size, options, rate)
        } else {
            text::read(source, size, options, rate, text::in_any_code_page).await
        };
        samples.map(Self::of)
    }

    /// The same without workbooks and code pages, which would double the size of the JavaScript module.
    pub(crate) fn read_plain(
        source: &mut dyn Source,
        options: &ReadOptions,
        rate: Option<f64>,
    ) -> Result<Self> {
        let (size, start) = size_and_start(source)?;
        if is_workbook(&start) {
            refuse!(
                "It is a workbook, which only the page and the command read. Give its cells as text."
            );
        }
        let samples = if tdms::is_tdms(&start) {
            tdms::read(source, size, rate)
        } else {
            finish(text::read(
                source,
                size,
                options,
                rate,
                text::in_utf8_or_latin,
            ))
        };
        samples.map(Self::of)
    }

    fn of(mut samples: Samples) -> Self {
        name_apart(&mut samples.channels);
        Self {
            layout: Layout::of(&samples.channels, samples.axis.rate),
            channels: samples.channels,
            axis: samples.axis,
            notes: samples.notes,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.channels[0].samples.len()
    }

    /// The times of its first and last sample, in seconds.
    pub(super) fn span(&self) -> (f64, f64) {
        (self.axis.time(0), self.axis.time(self.len() - 1))
    }
}

/// A file's size, if that is within the limit, and its first bytes. It is left at its start.
fn size_and_start(source: &mut dyn Source) -> Result<(u64, Vec<u8>)> {
    let size = source.seek(SeekFrom::End(0)).map_err(unreadable)?;
    limits::check_recording(size)?;
    source.rewind().map_err(unreadable)?;
    let mut start = Vec::new();
    let mut opening = (&mut *source).take(8);
    opening.read_to_end(&mut start).map_err(unreadable)?;
    source.rewind().map_err(unreadable)?;
    Ok((size, start))
}

/// Whether a file that begins with these bytes is surely a recording, and no run table.
pub fn looks_like_recording(bytes: &[u8]) -> bool {
    tdms::is_tdms(bytes) || text::is_recording(bytes)
}

/// Some loggers write their "workbook" as HTML or XML.
fn is_markup(start: &[u8]) -> bool {
    let start = start
        .strip_prefix(b"\xef\xbb\xbf")
        .unwrap_or(start)
        .to_ascii_lowercase();
    [b"<html", b"<?xml", b"<!doc", b"<tabl"]
        .iter()
        .any(|mark| start.starts_with(*mark))
}

fn of_workbook(
    source: &mut dyn Source,
    size: u64,
    options: &ReadOptions,
    rate: Option<f64>,
) -> Result<Samples> {
    if size > limits::FILE_BYTES as u64 {
        refuse!(
            "It is a workbook larger than the limit of 20 MB. Save it as CSV, which may have 200 MB."
        );
    }
    let mut bytes = Vec::new();
    source.read_to_end(&mut bytes).map_err(unreadable)?;
    let (rows, notes) = match unpack(&bytes, options)? {
        Unpacked::Sheet(rows) => (rows, vec![]),
        Unpacked::NotedSheet(rows, notes) => (rows, notes),
        Unpacked::Text(..) => return Err(no_recording()),
    };
    let mut lines = String::new();
    for row in rows {
        for cell in row {
            lines.extend(cell.chars().map(|c| if c.is_control() { ' ' } else { c }));
            lines.push('\t');
        }
        lines.push('\n');
    }
    let size = lines.len() as u64;
    let plain = ReadOptions::default();
    let mut samples = finish(text::read(
        &mut Cursor::new(lines),
        size,
        &plain,
        rate,
        text::in_utf8_or_latin,
    ))?;
    samples.notes.extend(notes);
    Ok(samples)
}

pub(super) fn unreadable(cause: std::io::Error) -> Error {
    Error::new(format!(
        "It cannot be read ({cause}). Close it in other programs, and try again."
    ))
}

pub(super) fn no_recording() -> Error {
    Error::new(
        "It is no recording: it does not hold rows of numbers. Export the signal as text, .lvm, TDMS or a workbook.",
    )
}

/// Refuses a recording with too few samples, or too many channels.
pub(super) fn check_size(channels: usize, samples: usize) -> Result<()> {
    if channels > limits::CHANNELS {
        refuse!(
            "It has {channels} channels, and the limit is 64. Export only those that are needed."
        );
    }
    if channels == 0 || samples == 0 {
        return Err(no_recording());
    }
    if samples < FEWEST_SAMPLES {
        refuse!(
            "It is no recording: it has fewer than {FEWEST_SAMPLES} samples. If it is a run table, open it as one."
        );
    }
    Ok(())
}
