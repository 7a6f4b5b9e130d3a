//! Recordings as text: DynoWare's exports, LabVIEW's .lvm, power meters' logs and any other rows of numbers.

mod fields;
mod plain;
mod preamble;
mod rows;
mod shape;
mod wide;

use std::io::Read;

use self::plain::is_line_end;
use self::preamble::Preamble;
use self::rows::{Rows, TimeField};
use self::shape::{Kind, Shape};
use super::axis::Axis;
use super::channel::Channel;
use super::recording::{Samples, check_size, no_recording, unreadable};
use crate::Result;
use crate::base::{ReadOptions, refuse};
use crate::format::count;
use crate::reading::{Counts, counts, guess_meaning};
use crate::stats::distinct;
use crate::table::Meaning;
use crate::work::Steps;

/// How much is read at a time. The numbers must begin within the first half of the first piece.
const PIECE: u64 = 1 << 20;

/// Turns the lines above the numbers into text.
pub(super) type Decode = fn(&[u8], &ReadOptions) -> Result<String>;

/// In whatever code page makes sense of them.
pub(super) fn in_any_code_page(bytes: &[u8], options: &ReadOptions) -> Result<String> {
    match crate::reading::decode(bytes, options.encoding.as_deref()) {
        Ok((text, _)) => Ok(text),
        Err(error) if options.encoding.is_some() => Err(error),
        Err(_) => Err(no_recording()),
    }
}

/// As UTF-8, or else as Latin-1.
pub(super) fn in_utf8_or_latin(bytes: &[u8], _: &ReadOptions) -> Result<String> {
    let latin = |_| bytes.iter().map(|&byte| char::from(byte)).collect();
    Ok(str::from_utf8(bytes).map_or_else(latin, String::from))
}

/// The start of a file, with the place where its rows begin.
struct Opening {
    shape: Shape,
    /// The offset of the first row.
    start: usize,
    /// Each field's values in the first rows.
    values: Vec<Vec<f64>>,
    bytes_a_row: f64,
}

impl Opening {
    /// `text` holds whole lines.
    fn of(text: &[u8], options: &ReadOptions) -> Option<Self> {
        let mut offsets = Vec::new();
        let mut lines = Vec::new();
        let mut offset = 0;
        for line in text.split(is_line_end) {
            if !line.iter().all(|byte| b" \t,;".contains(byte)) {
                offsets.push(offset);
                lines.push(line);
            }
            offset += line.len() + 1;
        }
        let shape = Shape::of(&lines, options.decimal)?;
        let first = shape.first_row(&lines)?;
        let split = |line: &&'_ [u8]| -> Vec<Option<f64>> {
            let fields = fields::split(line, shape.separator);
            (0..shape.kinds.len())
                .map(|position| shape.value(&fields, position))
                .collect()
        };
        let rows: Vec<Vec<Option<f64>>> = lines[first..].iter().take(1000).map(split).collect();
        let of_field = |position: usize| rows.iter().filter_map(|row| row[position]).collect();
        Some(Self {
            start: offsets[first],
            values: (0..shape.kinds.len()).map(of_field).collect(),
            bytes_a_row: (text.len() - offsets[first]) as f64 / (lines.len() - first) as f64,
            shape,
        })
    }

    /// Whether a field's values rise by equal steps, but for rounding.
    fn rises_evenly(&self, position: usize) -> bool {
        let values = &self.values[position];
        let [first, .., last] = values[..] else {
            return false;
        };
        let step = (last - first) / (values.len() - 1) as f64;
        let slack = (1.01 * step).max(0.02 * (last - first));
        let is_on_line =
            |(index, value): (usize, &f64)| (value - first - index as f64 * step).abs() <= slack;
        step > 0.0 && values.is_sorted() && values.iter().enumerate().all(is_on_line)
    }

    /// The field that holds the time, and those that hold channels.
    fn sort_fields(&self, columns: &[Channel], has_rate: bool) -> (Option<TimeField>, Vec<usize>) {
        let kinds = &self.shape.kinds;
        let mut numbers: Vec<usize> = (0..kinds.len())
            .filter(|&p| kinds[p] == Kind::Number)
            .collect();
        let says = |position: usize| counts(&columns[position].name, &columns[position].unit);
        let is_named_time = |position: &usize| {
            says(*position) == Some(Counts::Time) && self.values[*position].is_sorted()
        };
        let is_ruler = |position: &usize| {
            is_named_time(position)
                || columns[*position].meaning.is_none()
                    && (Some(position) == numbers.first() || says(*position).is_some())
                    && self.rises_evenly(*position)
        };
        let rulers: Vec<usize> = numbers.iter().copied().filter(is_ruler).collect();
        let may_be_time = |position: &usize| {
            let values = &self.values[*position];
            let only_counts = values.windows(2).all(|pair| pair[1] - pair[0] == 1.0);
            says(*position) != Some(Counts::Rows) && !(only_counts && has_rate)
        };
        let time = (rulers.iter().copied().find(is_named_time))
            .or(kinds.iter().position(|kind| *kind == Kind::Clock))
            .or(rulers.iter().copied().find(may_be_time));
        numbers.retain(|position| !rulers.contains(position));
        let field = |position: usize| TimeField {
            position,
            seconds: seconds_in(
                &columns[position].unit,
                self.values[position].first().copied(),
            ),
        };
        (time.map(field), numbers)
    }
}

/// The size of a time column's unit. Without one, its `first` value may show that it counts from 1970 in finer steps.
fn seconds_in(unit: &str, first: Option<f64>) -> f64 {
    match (Meaning::ToolLife.scale(unit), first) {
        (Some(minutes), _) if !unit.is_empty() => 60.0 * minutes,
        (_, Some(1e17..)) => 1e-9,
        (_, Some(1e14..)) => 1e-6,
        (_, Some(1e11..)) => 1e-3,
        _ => 1.0,
    }
}

/// Adds a piece to `buffer`, and gives the length of its whole lines. At the end of the file that is all of it.
fn fill(source: &mut dyn Read, buffer: &mut Vec<u8>) -> Result<usize> {
    let read = source.take(PIECE).read_to_end(buffer).map_err(unreadable)?;
    if (read as u64) < PIECE {
        return Ok(buffer.len());
    }
    let last_end = buffer.iter().rposition(is_line_end);
    last_end.map(|end| end + 1).ok_or_else(no_recording)
}

pub(super) async fn read(
    source: &mut dyn Read,
    size: u64,
    options: &ReadOptions,
    rate: Option<f64>,
    decode: Decode,
) -> Result<Samples> {
    let mut source = wide::narrow(source).map_err(unreadable)?;
    let mut buffer = Vec::new();
    let mut whole = fill(&mut source, &mut buffer)?;
    let opening = Opening::of(&buffer[..whole], options).ok_or_else(no_recording)?;
    let above = decode(&buffer[..opening.start], options)?;
    let preamble = Preamble::of(&above.replace('\r', "\n"), &opening.shape);
    if opening.shape.separator == b','
        && preamble.is_narrower
        && !buffer[opening.start..whole].contains(&b'.')
    {
        refuse!(
            "Its commas stand both between the columns and inside the numbers. Export it again with semicolons or tabs."
        );
    }
    let has_rate = rate.or(preamble.rate).is_some();
    let (time, positions) = opening.sort_fields(&preamble.columns, has_rate);
    let mut notes = Vec::new();
    if let Some(time) = time.filter(|time| opening.shape.kinds[time.position] == Kind::Number)
        && let column = &preamble.columns[time.position]
        && counts(&column.name, &column.unit).is_none()
        && !has_rate
    {
        notes.push("The column that rises evenly is taken as the time in seconds.".into());
    }
    check_size(positions.len(), usize::MAX)?;

    let expected = (1.1 * size as f64 / opening.bytes_a_row) as usize;
    let mut rows = Rows::new(opening.shape, time, positions.clone(), expected);
    buffer.drain(..opening.start);
    whole -= opening.start;
    let mut steps = Steps::new((size / PIECE) as usize + 1);
    while !buffer.is_empty() {
        rows.take(&mut buffer[..whole]);
        buffer.drain(..whole);
        steps.begin().await;
        whole = fill(&mut source, &mut buffer)?;
    }
    let length = rows.samples[0].len();
    check_size(positions.len(), length)?;
    if rows.skipped_lines > length {
        refuse!(
            "Most of its lines are not rows of numbers like the first ones. Export one recording to a file."
        );
    }
    if rows.skipped_lines > 0 {
        notes.push(format!(
            "Passed over as no row of numbers: {}.",
            count(rows.skipped_lines, "line")
        ));
    }
    if rows.missing_values > 0 {
        notes.push(format!(
            "Missing, and taken as the value before: {}.",
            count(rows.missing_values, "value")
        ));
    }
    let axis = Axis::new(rows.stamps, preamble.rate, rate, &mut notes)?;
    let columns = preamble.columns.into_iter().enumerate();
    let channels = columns
        .filter(|(position, _)| positions.contains(position))
        .zip(rows.samples);
    Ok(Samples {
        channels: channels
            .map(|((_, column), samples)| Channel { samples, ..column })
            .collect(),
        axis,
        notes,
    })
}

/// Whether the text holds samples. No column may be a setting. Then an even time axis and a force, torque or power
/// suffice, and so do many rows of ever different numbers, if they have a time or no names.
pub(super) fn is_recording(bytes: &[u8]) -> bool {
    const MANY_ROWS: usize = 50;
    const VERY_MANY_ROWS: usize = 500;
    if bytes.starts_with(b"DynoWare") || bytes.starts_with(b"LabVIEW Measurement") {
        return true;
    }
    let head = &bytes[..bytes.len().min(1 << 16)];
    let Some(opening) = Opening::of(head, &ReadOptions::default()) else {
        return false;
    };
    let preamble = Preamble::of(
        &String::from_utf8_lossy(&head[..opening.start]),
        &opening.shape,
    );
    let (time, positions) = opening.sort_fields(&preamble.columns, false);
    let channels = || {
        positions
            .iter()
            .map(|&position| &preamble.columns[position])
    };
    let is_load = |channel: &Channel| {
        channel.is_force() || matches!(channel.meaning, Some(Meaning::Torque | Meaning::Power))
    };
    let is_setting = |channel: &Channel| {
        channel.meaning.is_none()
            && guess_meaning(&channel.name, &channel.unit).is_some_and(Meaning::is_setting)
    };
    let is_timed = time.is_some_and(|time| {
        let clock = &preamble.columns[time.position];
        let is_named = opening.shape.kinds[time.position] == Kind::Clock
            || counts(&clock.name, &clock.unit).is_some();
        is_named
            && opening.values[time.position].len() >= MANY_ROWS
            && opening.rises_evenly(time.position)
    });
    let is_signal = |&position: &usize| {
        let values = &opening.values[position];
        values.len() >= VERY_MANY_ROWS && distinct(values.iter().copied()).len() > 20
    };
    let are_signals = !positions.is_empty() && positions.iter().all(is_signal);
    !channels().any(is_setting)
        && (is_timed && channels().any(is_load) || are_signals && (is_timed || opening.start == 0))
}
